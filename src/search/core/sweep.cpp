#include "search/core/sweep.h"

#include <utility>

namespace pg_paths::search {

Sweep::Sweep(const Space& space, graph::Side side, Objective objective)
    : space_(space),
      side_(side),
      breadth_first_(objective == Objective::kHops ||
                     space.graph.cost_range() == graph::CostRange::kUnit),
      lazy_(space.graph.is_lazy()),
      labels_(space.memory(), space.graph.vertex_count()),
      heap_(space.memory()) {}

void Sweep::add_root(graph::VertexId root) {
  space_.context.poll();
  relax(root, 0, kNoSlot, 0);
}

void Sweep::scan() {
  scan([](graph::VertexId, double) { return true; },
       [](std::uint32_t, graph::VertexId, double) { return Verdict::kFollow; });
}

void Sweep::announce_frontier() {
  Announcement batch(scanned_);
  const auto announce = [&](Slot slot) {
    space_.context.poll();
    if (!std::exchange(labels_[slot].flagged, true)) batch.add(labels_[slot].vertex);
    return batch.has_room();
  };
  if (breadth_first_) {
    Slot slot = scanned_;
    while (slot < labels_.size() && labels_[slot].distance == radius() && announce(slot)) ++slot;
  } else {
    heap_.peek([&](const Entry& entry) { return announce(entry.slot); });
  }
  batch.send(space_.graph, side_);
}

}  // namespace pg_paths::search
