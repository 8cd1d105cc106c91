#include "search/methods/guide.h"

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
void Guide::PacedSweep::keep_pace(VertexId vertex, std::uint32_t arcs) {
  if (sweep_.distance(vertex) <= horizon_) return;
  unguided_work_ += arcs + 1;
  if (unguided_work_ < next_growth_) return;
  next_growth_ = 2 * unguided_work_;
  while (!sweep_.exhausted() && sweep_.horizon() <= limit_ &&
         sweep_.work_after_next() <= 2 * next_growth_) {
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
  if (!criteria.negative_costs) {
    if (criteria.costs_matter())
      by_cost_.emplace(space, back, Objective::kCost, cost_limit_, goals);
    return;
  }

  goal_ = goals.front();
  Potentials& potentials = potentials_.emplace(space, back, goal_, nullptr);
  if (!potentials.converge(max_hops_)) {
    constexpr std::uint32_t kFewHops = 16;
    depends_on_start_ = max_hops_ > std::min(kFewHops, space.graph.vertex_count());
    if (!depends_on_start_) potentials.index_by_hops(max_hops_);
  }
  cost_limit_ = limit_for(criteria.max_cost);
}

void Guide::narrow_to(VertexId start) {
  max_hops_ = criteria_.max_hops;
  Sweep reach(space_, side_, Objective::kHops);
  reach.add_root(start);
  while (reach.radius() < max_hops_) reach.scan();

  Potentials& potentials = potentials_.emplace(space_, opposite(side_), goal_, &reach.labels());
  if (!potentials.converge(max_hops_)) {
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
