#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "search/core/path.h"

namespace pg_paths::search {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kLargestCost = std::numeric_limits<double>::max();
inline constexpr double kTieTolerance = 1e-12;

inline bool is_whole(double cost) {
  return cost == std::floor(cost);
}

// Whole numbers compare exactly, others within a relative tolerance.
inline bool costs_tie(double a, double b) {
  if (a == b) return true;
  return std::abs(a - b) <= kTieTolerance * std::min(std::abs(a), std::abs(b)) &&
         !(is_whole(a) && is_whole(b));
}

inline bool cost_within(double cost, double limit) {
  return cost <= limit || costs_tie(cost, limit);
}

// What to prune against: no estimate of a cost within `limit` exceeds this, in whatever order it
// was summed. `magnitude` is the size of any terms that may have cancelled out.
inline double pruning_limit(double limit, double magnitude = 0) {
  return std::isinf(limit) ? limit : limit + 4 * kTieTolerance * (std::abs(limit) + magnitude);
}

// The sum of two finite costs. It stops at the largest number, so that infinity always means "no
// route", and an overflow is reported only for a path that is in the answer.
inline double add_costs(double a, double b) {
  return std::max(std::min(a + b, kLargestCost), -kLargestCost);
}

// Whether a sum is below `known` by more than rounding. `magnitude` is the size of the terms that
// may have cancelled out. Without this, a cycle of 0.3, -0.1 and -0.2 would count as negative.
inline bool clearly_less(double sum, double known, double magnitude) {
  if (sum >= known) return false;
  return known - sum > kTieTolerance * std::max(std::abs(sum), std::abs(magnitude)) ||
         (is_whole(sum) && is_whole(known));
}

[[noreturn]] void throw_cost_overflow();

// What rounding may add to a sum for this term or partial sum, with room for a weight that is
// itself the result of a few operations.
inline double rounding_error(double number) {
  return 2 * std::numeric_limits<double>::epsilon() * std::abs(number);
}

// All that is left of 0.3 + 4.1 - 4.4 is rounding, which no relative tolerance would excuse.
inline double without_residue(double sum, double error) {
  return std::abs(sum) <= error && std::abs(sum) < 1 ? 0 : sum;
}

// The sum in path order. Infinite if it overflows.
double total_cost(std::span<const Hop> hops);

}  // namespace pg_paths::search
