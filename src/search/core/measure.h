#pragma once

// How the costs of steps combine into that of a path.
//
// Searches always look for the least value. So under kMin they work with negated costs, and what
// they return is turned back by reported_cost().

#include <algorithm>
#include <cstdint>

#include "search/core/costs.h"

namespace pg_paths::search {

enum class Measure : std::uint8_t {
  kSum,
  kMax,  // a path costs its greatest step, and the lowest is best
  kMin,  // a path costs its least step, and the highest is best
};

// The value of the path of no edges.
constexpr double empty_value(Measure measure) {
  return measure == Measure::kSum ? 0 : -kLargestCost;
}

// The cost of a step that leaves every value as it is.
constexpr double neutral_cost(Measure measure) {
  return measure == Measure::kMin ? kLargestCost : empty_value(measure);
}

// The value of two paths, one after the other.
inline double join_values(Measure measure, double first, double second) {
  return measure == Measure::kSum ? add_costs(first, second) : std::max(first, second);
}

// The value of a path after one more open step.
inline double extend_value(Measure measure, double value, double step_cost) {
  return join_values(measure, value, measure == Measure::kMin ? -step_cost : step_cost);
}

// A greatest or least step may be a time, in seconds since 1970, where a relative tolerance spans
// milliseconds. No sum has rounded it, so there a tie is also closer than any two times can be.
inline bool values_tie(Measure measure, double a, double b) {
  constexpr double kHalfMicrosecond = 5e-7;
  return costs_tie(a, b) &&
         (measure == Measure::kSum || a == b || std::abs(a - b) < kHalfMicrosecond);
}

inline bool value_within(Measure measure, double value, double limit) {
  return value <= limit || values_tie(measure, value, limit);
}

constexpr double reported_cost(Measure measure, double value) {
  return measure == Measure::kMin ? -value : value;
}

}  // namespace pg_paths::search
