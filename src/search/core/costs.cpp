#include "search/core/costs.h"

#include "base/error.h"

namespace pg_paths::search {

void throw_cost_overflow() {
  throw Error(sqlstate::kNumericValueOutOfRange, "path cost is out of range for type float8",
              "Scale the weights down, or close an edge with the weight 'Infinity'.");
}

double total_cost(std::span<const Hop> hops) {
  double total = 0;
  double error = 0;
  for (const Hop& hop : hops) {
    total += hop.cost;
    error += rounding_error(hop.cost) + rounding_error(total);
  }
  return without_residue(total, error);
}

}  // namespace pg_paths::search
