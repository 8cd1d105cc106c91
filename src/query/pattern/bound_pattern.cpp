#include "query/pattern/bound_pattern.h"

#include <algorithm>

namespace pg_paths::query {

std::vector<std::string> names_of(const std::vector<StepVariable>& variables) {
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const StepVariable& variable : variables) names.push_back(variable.name);
  return names;
}

HopRange count_hops(const Sequence& sequence) {
  const auto capped = [](std::uint64_t hops) {
    return std::min<std::uint64_t>(hops, graph::kMaxCount);
  };
  HopRange sum{0, 0};
  for (const PatternElement& element : sequence) {
    if (element.is_vertex()) continue;
    const HopRange round =
        element.kind == Kind::kGroup ? count_hops(element.parts) : HopRange{1, 1};
    sum.least = capped(sum.least + round.least * element.min);
    if (sum.most && round.most && element.max) {
      sum.most = capped(*sum.most + *round.most * *element.max);
    } else {
      sum.most.reset();
    }
  }
  return sum;
}

}  // namespace pg_paths::query
