#include "search/methods/labels/guide.h"

#include "base/assertion.h"
#include "base/error.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

Guide::PacedSweep::PacedSweep(const Space& space, Side side, Objective objective, double limit,
                              std::span<const VertexId> roots)
    : sweep_(space, side, objective), limit_(limit) {
  for (const VertexId root : roots) sweep_.add_root(root);
  horizon_ = sweep_.horizon();
}

// Grows in doubling bursts, so that the guided search seldom finds its estimates outdated.
void Guide::PacedSweep::keep_pace(VertexId vertex, double work) {
  if (sweep_.distance(vertex) <= horizon_) return;
  unguided_work_ += work;
  if (unguided_work_ < next_growth_) return;
  next_growth_ = 2 * unguided_work_;
  while (!sweep_.exhausted() && sweep_.horizon() <= limit_ &&
         static_cast<double>(sweep_.work_after_next()) <= 2 * next_growth_) {
    sweep_.scan();
  }
  horizon_ = sweep_.horizon();
}

Guide::Guide(const Space& space, const Criteria& criteria, Side side,
             std::span<const VertexId> goals)
    : space_(space),
      criteria_(criteria),
      side_(side),
      max_hops_(criteria.max_hops),
      cost_limit_(pruning_limit(criteria.max_cost)) {
  if (goals.empty()) return;
  const Side back = opposite(side);
  if (criteria.objective == Objective::kHops || criteria.bounds_hops()) {
    by_hops_.emplace(space, back, Objective::kHops, max_hops_ - 1.0, goals);
  }
  use_base_graph(goals);
  if (!criteria.negative_costs) {
    // Without their order, the legs of a timetable tell next to nothing about a time of arrival.
    const bool is_timetable = space.measure != Measure::kSum && space.state_rules != nullptr &&
                              space.state_rules->has_order();
    if (criteria.costs_matter() && !is_timetable)
      by_cost_.emplace(space, back, Objective::kCost, cost_limit_, goals);
    return;
  }

  PG_PATHS_ASSERT(goals.size() == 1);
  goal_ = goals.front();
  Potentials& potentials = potentials_.emplace(space, back, std::span(&goal_, 1), nullptr);
  if (!potentials.converge(max_hops_)) {
    depends_on_start_ =
        max_hops_ > std::min(tuning::kMostHopsForSharedPotentials, space.graph.vertex_count());
    if (!depends_on_start_) potentials.index_by_hops(max_hops_);
  }
  cost_limit_ = limit_for(criteria.max_cost);
}

bool Guide::can_use_index(const Space& space, const Criteria& criteria) {
  if (space.lower_bounds == nullptr) return false;
  return criteria.costs_matter() ? space.measure == Measure::kSum && !criteria.negative_costs
                                 : space.has_unit_steps();
}

// The bounds that need no projection: on the budget, and from a path index.
void Guide::use_base_graph(std::span<const VertexId> goals) {
  Vector<VertexId> base_goals(&space_.memory());
  for (const VertexId goal : goals) base_goals.push_back(space_.base_vertex(goal));

  const StateRules* rules = space_.state_rules;
  if (rules != nullptr && rules->has_turns() && !rules->has_order())
    pace_ = tuning::kGuidePaceUnderTurns;
  if (rules != nullptr && rules->budget() != nullptr) {
    budget_limit_ = std::min(pruning_limit(rules->max_budget()), kLargestCost);
    by_budget_.emplace(Space{*rules->budget(), space_.context, space_.statistics}, opposite(side_),
                       Objective::kCost, budget_limit_, base_goals);
  }

  if (!can_use_index(space_, criteria_)) return;
  by_index_ = space_.lower_bounds->toward(side_, base_goals, space_.context, space_.statistics);
  const bool index_bounds_all = !by_budget_ && !criteria_.bounds_other_objective();
  if (by_index_ && index_bounds_all && space_.projection == nullptr)
    pace_ = tuning::kGuidePaceWithIndex;
}

void Guide::narrow_to(VertexId start) {
  PG_PATHS_ASSERT(depends_on_start_);
  max_hops_ = criteria_.max_hops;
  Sweep reach(space_, side_, Objective::kHops);
  reach.add_root(start);
  while (reach.radius() < max_hops_) reach.scan();

  Potentials& potentials =
      potentials_.emplace(space_, opposite(side_), std::span(&goal_, 1), &reach.labels());
  if (!potentials.converge(max_hops_)) {
    if (criteria_.allows_endless_walks() && space_.state_rules != nullptr) {
      throw Error(sqlstate::kFeatureNotSupported,
                  "cannot search endless walks round a negative cycle under turns or a budget",
                  "Limit the number of hops, or use a mode other than walk.");
    }
    if (criteria_.allows_endless_walks()) {
      throw_no_finite_answer("A cycle of negative cost lies on a route.");
    }
    if (criteria_.mode != Mode::kWalk) {
      const std::uint64_t longest =
          criteria_.mode == Mode::kTrail ? reach.work() - reach.scanned() : reach.labels().size();
      max_hops_ = static_cast<std::uint32_t>(std::min<std::uint64_t>(max_hops_, longest));
    }
    potentials.index_by_hops(max_hops_);
  }
  cost_limit_ = limit_for(criteria_.max_cost);
}

}  // namespace pg_paths::search
