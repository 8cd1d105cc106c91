#include "search/core/sweep.h"

#include <utility>

#include "base/assertion.h"

namespace pg_paths::search {

Sweep::Sweep(const Space& space, graph::Side side, Objective objective)
    : space_(space),
      side_(side),
      measure_(objective == Objective::kHops ? Measure::kSum : space.measure),
      breadth_first_(
          objective == Objective::kHops ||
          (measure_ == Measure::kSum && space.graph.cost_range() == graph::CostRange::kUnit)),
      lazy_(space.graph.is_lazy()),
      labels_(space.memory(), space.graph.vertex_count()),
      heap_(space.memory()) {}

void Sweep::add_root(graph::VertexId root) {
  PG_PATHS_ASSERT(scanned_ == 0);
  space_.context.poll();
  relax(root, empty_value(measure_), kNoSlot, 0);
}

void Sweep::scan() {
  if (measure_ != Measure::kSum) return scan_for_extremes();
  scan([](graph::VertexId, double) { return true; },
       [](std::uint32_t, graph::VertexId, double) { return ArcAction::kFollow; });
}

void Sweep::scan_for_extremes() {
  const Slot slot = next();
  if (lazy_ && !labels_[slot].flagged) announce_frontier();
  const double start = labels_[slot].distance;
  const graph::Arcs arcs = space_.visit(side_, labels_[slot].vertex);
  heap_.pop();
  ++scanned_;
  work_ += arcs.size + 1;
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const double cost = arcs.cost(i);
    if (cost == graph::kClosed) continue;
    relax(arcs.neighbour(i), extend_value(measure_, start, cost), slot, i);
  }
  drop_outdated_entries();
}

void Sweep::announce_frontier() {
  PrefetchBatch batch(scanned_);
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
