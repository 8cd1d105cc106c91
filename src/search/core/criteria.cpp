#include "search/core/criteria.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "search/core/turns.h"

namespace pg_paths::search {
namespace {

std::uint32_t hop_bound(double hops) {
  return static_cast<std::uint32_t>(std::min<double>(hops, kAnyHops - 1));
}

bool may_pair_a_vertex_with_itself(const Request& request) {
  if (request.pairing == Pairing::kDistinctEnds) return false;
  const bool one_pair = request.sources && request.sources->size() == 1 && request.targets &&
                        request.targets->size() == 1;
  return !one_pair || request.sources->front() == request.targets->front();
}

}  // namespace

bool counts_hops(const Request& request) {
  return request.measure == Measure::kSum &&
         (request.turns == nullptr || !request.turns->has_weights());
}

std::uint32_t binding_min_hops(const Request& request) {
  return request.min_hops == 1 && !may_pair_a_vertex_with_itself(request) ? 0 : request.min_hops;
}

Criteria::Criteria(const Space& space, const Request& request)
    : mode(request.mode),
      measure(request.measure),
      min_hops(binding_min_hops(request)),
      max_cost(request.max_cost.value_or(kInfinity)),
      selector(request.selector),
      count(request.count.value_or(kAnyCount)),
      objective(request.objective) {
  const bool sums = request.measure == Measure::kSum;
  graph::CostRange range = space.graph.cost_range();
  if (!counts_hops(request)) range = std::max(range, graph::CostRange::kNonNegative);
  const auto exit_hops = static_cast<double>(space.exit_hops());
  if (min_hops > 0) min_hops = hop_bound(min_hops + exit_hops);
  if (request.max_hops) max_hops = hop_bound(*request.max_hops + exit_hops);

  if (selector == Selector::kAny) {
    objective = bounds_cost() ? Objective::kCost : Objective::kHops;
    if (request.count) selector = Selector::kCheapest;
  }

  const double least_cost = range == graph::CostRange::kSomeNegative || !sums ? -kLargestCost : 0;
  if (!(max_cost >= least_cost) || !(request.max_budget >= 0)) count = 0;

  if (range == graph::CostRange::kUnit && count > 0) {
    if (bounds_cost()) {
      const double above = std::ceil(max_cost);
      max_hops = std::min(max_hops, hop_bound(cost_within(above, max_cost) ? above : above - 1));
    }
    max_cost = kInfinity;
    objective = Objective::kHops;
  }

  negative_costs = sums && range == graph::CostRange::kSomeNegative && costs_matter();
  distance_suffices =
      request.costs_only && (objective == Objective::kCost || range == graph::CostRange::kUnit);
}

void throw_no_finite_answer(const char* detail) {
  throw Error(sqlstate::kDataException, "path query has no finite answer",
              "Limit the number of hops, or use a mode other than walk.", detail);
}

}  // namespace pg_paths::search
