#include "query/paths/widest_step.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace pg_paths::query {
namespace {

using store::Rules;
using store::WalkRule;

bool passes_all_of(const std::optional<std::string>& wide,
                   const std::optional<std::string>& narrow) {
  return !wide || wide == narrow;
}

bool walks_all_of(const std::optional<WalkRule>& wide, const std::optional<WalkRule>& narrow) {
  if (!narrow) return true;
  return wide && wide->weight == narrow->weight && passes_all_of(wide->filter, narrow->filter);
}

// Then the same text means the same in both. A value that the statement computes is not known yet.
bool shares_parameters(const Rules& wide, const Rules& narrow) {
  const auto is_known = [](const store::Parameter& one) { return one.value.has_value(); };
  return std::ranges::all_of(wide.parameters, is_known) &&
         std::ranges::mismatch(wide.parameters, narrow.parameters).in1 == wide.parameters.end();
}

bool allows_all_of(const Rules& wide, const Rules& narrow) {
  const auto weight_policy = [](const Rules& rules) {
    return std::tuple(rules.null_weight, rules.default_weight, rules.allow_negative);
  };
  const auto walks_table = [](const store::EdgeRules& own, const store::EdgeRules& other) {
    return walks_all_of(own.forward, other.forward) && walks_all_of(own.reverse, other.reverse);
  };
  return weight_policy(wide) == weight_policy(narrow) && shares_parameters(wide, narrow) &&
         std::ranges::equal(wide.edges, narrow.edges, walks_table) &&
         (wide.vertex_filters.empty() ||
          std::ranges::equal(wide.vertex_filters, narrow.vertex_filters, passes_all_of));
}

void swap_with_first(SearchPlan& plan, std::size_t other) {
  const auto renumber = [other](std::optional<std::size_t>& rules) {
    if (rules == 0U || rules == other) rules = other - *rules;
  };
  std::swap(plan.graphs.rules[0], plan.graphs.rules[other]);
  for (PatternNode& node : plan.pattern) renumber(node.rules);
  for (SearchPlan::Argument& argument : plan.arguments) renumber(argument.rules);
  renumber(plan.budget);
}

}  // namespace

void put_widest_step_first(SearchPlan& plan) {
  std::vector<std::size_t> steps;
  for (const PatternNode& node : plan.pattern) {
    if (node.kind == search::Pattern::Kind::kStep && node.rules) steps.push_back(*node.rules);
  }
  if (steps.empty()) return;
  const std::vector<Rules>& rules = plan.graphs.rules;
  // The relation is transitive, so one pass finds the only candidate.
  std::size_t widest = steps.front();
  for (const std::size_t step : steps) {
    if (step != widest && !allows_all_of(rules[widest], rules[step])) widest = step;
  }
  plan.first_rules_allow_all_steps = std::ranges::all_of(steps, [&](std::size_t step) {
    return step == widest || allows_all_of(rules[widest], rules[step]);
  });
  if (plan.first_rules_allow_all_steps && widest != 0) swap_with_first(plan, widest);
}

}  // namespace pg_paths::query
