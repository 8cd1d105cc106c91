#include "search/methods/labels/prefix.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assertion.h"
#include "search/core/costs.h"

namespace pg_paths::search {

using graph::kNoVertex;
using graph::VertexId;

Prefix::Prefix(const Space& space, Mode mode, graph::Side side, VertexId start, VertexId goal)
    : space_(space),
      start_(start),
      goal_(goal),
      base_start_(space.base_vertex(start)),
      base_goal_(goal == kNoVertex ? kNoVertex : space.base_vertex(goal)),
      side_(side),
      mode_(mode),
      leading_exits_(side == graph::Side::kBackward ? space.exit_hops() : 0),
      hops_(&space.memory()),
      visits_(1, Visit{empty_value(space.measure), kNoSlot}, &space.memory()),
      states_(space.state_rules != nullptr ? 1 : 0, &space.memory()),
      last_positions_(space.memory(), space.base().vertex_count()) {
  if (mode == Mode::kSimple && goal != kNoVertex && base_goal_ != base_start_) {
    mode_ = Mode::kAcyclic;
  }
  last_positions_.add(base_start_, 0);
}

bool Prefix::may_leave(VertexId vertex, std::uint32_t hops) const {
  if (mode_ == Mode::kAcyclic) return space_.base_vertex(vertex) != base_goal_;
  return mode_ != Mode::kSimple || hops <= leading_exits_ ||
         space_.base_vertex(vertex) != base_start_;
}

bool Prefix::allows(bool leaving, VertexId to, graph::Step step) const {
  if (mode_ == Mode::kWalk) return true;
  const std::optional<graph::Step> base_step = space_.base_step(step);
  if (!base_step) return true;
  const VertexId base_to = space_.base_vertex(to);
  if (mode_ == Mode::kTrail) return !has_used(base_to, edge_of(*base_step));
  return leaving &&
         (last_position(base_to) == kNoSlot || (mode_ == Mode::kSimple && base_to == base_start_));
}

// A used edge lies just before or after a visit to each of its ends.
bool Prefix::has_used(VertexId base_vertex, graph::EdgeId edge) const {
  const auto is_on_edge = [&](Slot position) {
    if (position >= size()) return false;
    const std::optional<graph::Step> step = space_.base_step(hops_[position].step);
    return step && edge_of(*step) == edge;
  };
  for (Slot at = last_position(base_vertex); at != kNoSlot; at = visits_[at].earlier) {
    space_.context.poll();
    if (is_on_edge(at) || is_on_edge(at - 1)) return true;
  }
  return false;
}

Slot Prefix::last_position(VertexId base_vertex) const {
  const Slot slot = last_positions_.find(base_vertex);
  return slot == kNoSlot ? kNoSlot : last_positions_[slot];
}

PathState Prefix::state_after(const Hop& hop) const {
  const graph::Arcs arcs = space_.graph.arcs(side_, end());
  std::uint32_t i = 0;
  while (arcs.step(i) != hop.step) ++i;
  space_.context.poll(i);
  StateRules& rules = *space_.state_rules;
  return rules.after(state(), rules.choices(side_, end(), arcs), i).value_or(state());
}

double Prefix::turn_cost(const PathState& next) const {
  StateRules& rules = *space_.state_rules;
  if (!rules.has_turn_weights() || state().last == kNoStep || next.last == kNoStep) return 0;
  return rules.turn_cost(side_, state().last, space_.base_vertex(end()), next.last);
}

void Prefix::push(const Hop& hop, const PathState* state) {
  PG_PATHS_ASSERT(hop.cost != graph::kClosed && allows(hop));
  space_.context.poll();
  double step_cost = hop.cost;
  if (space_.state_rules != nullptr) {
    const PathState next = state != nullptr ? *state : state_after(hop);
    step_cost = add_costs(step_cost, turn_cost(next));
    states_.push_back(next);
  }
  hops_.push_back(hop);
  Slot& last = last_positions_.find_or_add(space_.base_vertex(hop.to), kNoSlot);
  visits_.push_back({extend_value(space_.measure, cost(), step_cost), std::exchange(last, size())});
}

void Prefix::pop() {
  PG_PATHS_ASSERT(!hops_.empty());
  space_.context.poll();
  last_positions_[last_positions_.find(space_.base_vertex(end()))] = visits_.back().earlier;
  visits_.pop_back();
  hops_.pop_back();
  if (space_.state_rules != nullptr) states_.pop_back();
}

void Prefix::assign(std::span<const Hop> hops) {
  std::size_t common = 0;
  const std::size_t shorter = std::min(hops.size(), hops_.size());
  while (common < shorter && hops[common].step == hops_[common].step) ++common;
  space_.context.poll(common);
  while (size() > common) pop();
  for (const Hop& hop : hops.subspan(common)) push(hop);
}

Slot Prefix::cycle_start() const {
  const auto is_same_place = [&](Slot at) {
    if ((at == 0 ? start_ : hops_[at - 1].to) != end()) return false;
    return states_.empty() ||
           (states_[at].last == state().last && states_[at].spent == state().spent);
  };
  Slot at = visits_.back().earlier;
  while (at != kNoSlot && !is_same_place(at)) {
    space_.context.poll();
    at = visits_[at].earlier;
  }
  return at;
}

bool Prefix::ends_in_free_cycle() const {
  const Slot at = cycle_start();
  if (space_.measure != Measure::kSum) return at != kNoSlot;
  if (at == kNoSlot || cost() == kLargestCost) return false;
  double magnitude = 0;
  for (const Visit& visit : std::span(visits_).subspan(at)) {
    magnitude = std::max(magnitude, std::abs(visit.cost));
  }
  space_.context.poll(visits_.size() - at);
  return !clearly_less(visits_[at].cost, cost(), magnitude);
}

}  // namespace pg_paths::search
