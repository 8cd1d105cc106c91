#include "search/sweep.h"

#include <array>
#include <utility>

namespace pg_paths::search {

Sweep::Sweep(const Space& space, graph::Side side, Measure measure)
    : space_(space),
      side_(side),
      breadth_first_(measure == Measure::kHops ||
                     space.graph.cost_range() == graph::CostRange::kUnit),
      lazy_(space.graph.is_lazy()),
      labels_(space.memory(), space.graph.vertex_count()),
      heap_(make_heap<Entry>(space.memory())) {}

void Sweep::add_root(graph::VertexId root) {
  relax({0, root, kNoSlot, 0, false});
}

void Sweep::announce_frontier() {
  std::array<graph::VertexId, kMaxPrefetch> vertices{};
  std::size_t count = 0;
  const auto announce = [&](Label& label) {
    if (!std::exchange(label.announced, true)) vertices[count++] = label.vertex;
  };
  const std::size_t wanted = prefetch_size(scanned_);
  if (breadth_first_) {
    for (Slot slot = scanned_;
         slot < labels_.size() && count < wanted && labels_[slot].distance == radius(); ++slot) {
      announce(labels_[slot]);
    }
  } else {
    for (auto entry = heap_.ordered_begin(); entry != heap_.ordered_end() && count < wanted;
         ++entry) {
      space_.context.poll();
      announce(labels_[entry->slot]);
    }
  }
  space_.graph.prefetch(side_, std::span(vertices).first(count));
}

void Sweep::trace(Slot slot, Vector<Hop>& hops) const {
  for (; labels_[slot].parent != kNoSlot; slot = labels_[slot].parent) {
    space_.context.poll();
    const Label& label = labels_[slot];
    const graph::VertexId parent = labels_[label.parent].vertex;
    const graph::Arcs arcs = space_.graph.arcs(side_, parent);
    hops.push_back({parent, arcs.step(label.arc), arcs.cost(label.arc)});
  }
}

void turn_round(graph::VertexId start, std::span<Hop> hops) {
  for (Hop& hop : hops) std::swap(hop.to, start);
  std::reverse(hops.begin(), hops.end());
}

}  // namespace pg_paths::search
