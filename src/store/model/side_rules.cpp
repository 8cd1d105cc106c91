#include "store/model/side_rules.h"

namespace pg_paths::store {

Rules budget_rules(const Rules& searched, const std::string& budget) {
  const auto way = [&](const std::optional<WalkRule>& own) {
    return own ? std::optional(WalkRule{own->filter, budget}) : std::nullopt;
  };
  Rules rules;
  for (const EdgeRules& table : searched.edges) {
    rules.edges.push_back({way(table.forward), way(table.reverse)});
  }
  rules.vertex_filters = searched.vertex_filters;
  rules.parameters = searched.parameters;
  rules.default_weight = 0;
  rules.weight_name = "budget";
  return rules;
}

Rules value_rules(std::span<const Rules> searched, const std::string& value) {
  Rules rules;
  rules.edges.resize(searched.front().edges.size());
  for (const Rules& own : searched) {
    for (std::size_t table = 0; table < rules.edges.size(); ++table) {
      if (own.edges[table].forward) rules.edges[table].forward = {std::nullopt, value};
      if (own.edges[table].reverse) rules.edges[table].reverse = {std::nullopt, value};
    }
  }
  rules.null_weight = NullWeight::kClosed;
  rules.allow_negative = true;
  rules.allow_times = true;
  return rules;
}

}  // namespace pg_paths::store
