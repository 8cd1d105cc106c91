#pragma once

#include <cstdint>
#include <limits>

#include "search/core/costs.h"
#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

inline constexpr std::uint32_t kAnyHops = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint64_t kAnyCount = std::numeric_limits<std::uint64_t>::max();

// Whether a path whose steps each cost 1 costs its number of hops.
bool counts_hops(const Request& request);

// Zero where the request's own rules nothing out: distinct ends are at least a hop apart.
std::uint32_t binding_min_hops(const Request& request);

// What a request asks of each pair, in the simplest form that has the same answers. Hops include
// the exit of a projection.
struct Criteria {
  Criteria(const Space& space, const Request& request);

  bool is_unsatisfiable() const { return count == 0 || min_hops > max_hops; }
  bool wants_one_path() const { return selector == Selector::kCheapest && count == 1; }
  bool bounds_hops() const { return max_hops != kAnyHops; }
  bool bounds_cost() const { return max_cost != kInfinity; }
  bool costs_matter() const { return objective == Objective::kCost || bounds_cost(); }
  bool allows_endless_walks() const { return mode == Mode::kWalk && !bounds_hops(); }

  // Whether there is a bound on the quantity that is not being measured.
  bool bounds_other_objective() const {
    return objective == Objective::kCost ? bounds_hops() : bounds_cost();
  }

  // The upper bound on the quantity that is.
  double objective_limit() const {
    return objective == Objective::kCost ? pruning_limit(max_cost) : max_hops;
  }

  bool admits(const Path& path) const {
    return path.hops.size() >= min_hops && path.hops.size() <= max_hops &&
           value_within(measure, path.cost, max_cost);
  }

  Mode mode;
  Measure measure;
  std::uint32_t min_hops;
  std::uint32_t max_hops = kAnyHops;
  double max_cost;
  Selector selector;  // kAny only without a count
  std::uint64_t count;
  Objective objective;
  bool negative_costs;     // there are some, they are summed, and they matter
  bool distance_suffices;  // a distance in `objective` is all that the caller reads
};

[[noreturn]] void throw_no_finite_answer(const char* detail);

}  // namespace pg_paths::search
