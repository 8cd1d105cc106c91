#include "search/methods/labels/reach.h"

#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

Reach::Labelling::Labelling(const Space& space, const Criteria& criteria, Side side, VertexId root)
    : guide(space, criteria, side, {}),
      prefix(space, criteria.mode, side, root, kNoVertex),
      search(space, criteria, guide, prefix),
      listed(space.memory(), space.graph.vertex_count()) {
  search.start({{}, criteria.min_hops});
}

Reach::Reach(const Space& space, const Criteria& criteria, Side side, VertexId root)
    : criteria_(criteria),
      has_turns_(space.state_rules != nullptr && space.state_rules->has_turns()) {
  if (criteria.negative_costs) {
    sweep_.emplace(space, side, Objective::kHops).add_root(root);
    limit_ = criteria.max_hops;
  } else if (space.state_rules != nullptr || criteria.bounds_other_objective() ||
             criteria.min_hops > 1 + space.exit_hops()) {
    labelling_.emplace(space, criteria, side, root);
  } else {
    sweep_.emplace(space, side, criteria.objective).add_root(root);
    limit_ = criteria.objective_limit();
  }
}

const char* Reach::method() const {
  if (!sweep_) return "labels";
  return sweep_->is_breadth_first() ? "breadth-first" : "dijkstra";
}

// A least walk repeats a vertex only to gain hops or to avoid a turn, and in that case no step.
bool Reach::keeps_mode() const {
  if (!labelling_ || criteria_.mode == Mode::kWalk) return true;
  if (criteria_.min_hops > 0) return false;
  return !has_turns_ ||
         (criteria_.mode == Mode::kTrail && !labelling_->search.has_gone_both_ways());
}

VertexId Reach::next() {
  return sweep_ ? next_in_sweep() : next_label();
}

VertexId Reach::next_in_sweep() {
  Sweep& sweep = *sweep_;
  if (sweep.is_breadth_first()) {  // labels are final at once
    const Slot slot = current_ + 1;
    while (slot == sweep.labels().size() && sweep.radius() < limit_) sweep.scan();
    if (slot == sweep.labels().size()) return kNoVertex;
    current_ = slot;
  } else {
    if (current_ != kNoSlot) sweep.scan();
    if (sweep.exhausted() || sweep.radius() > limit_) return kNoVertex;
    current_ = sweep.next();
  }
  return sweep.labels()[current_].vertex;
}

VertexId Reach::next_label() {
  LabelSearch& search = labelling_->search;
  for (;;) {
    if (current_ != kNoSlot) search.expand(current_);
    current_ = search.settle();
    if (current_ == kNoSlot) return kNoVertex;
    const VertexId vertex = search.vertex(current_);
    if (search.may_stop(current_) && !labelling_->listed.contains(vertex)) {
      labelling_->listed.add(vertex, vertex);
      return vertex;
    }
  }
}

void Reach::trace(Vector<Hop>& hops) const {
  hops.clear();
  if (sweep_) {
    sweep_->trace(current_, hops);
    turn_round(sweep_->labels()[current_].vertex, hops);
  } else {
    labelling_->search.trace(current_, hops);
  }
}

bool has_room_for_min_hops(const Space& space, const Criteria& criteria, Side side, VertexId root) {
  if (criteria.mode == Mode::kWalk || criteria.min_hops <= tuning::kMostMinHopsUnchecked)
    return true;
  Sweep sweep(space, side, Objective::kHops);
  sweep.add_root(root);
  const auto room = [&]() -> std::uint64_t {
    return criteria.mode == Mode::kTrail ? sweep.work() - sweep.scanned() : sweep.labels().size();
  };
  while (room() < criteria.min_hops && !sweep.exhausted()) sweep.scan();
  return room() >= criteria.min_hops;
}

}  // namespace pg_paths::search
