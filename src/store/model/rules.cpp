#include "store/model/rules.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "pg/expression_syntax.h"
#include "pg/notices.h"
#include "store/model/key_sql.h"
#include "store/model/label_choice.h"

extern "C" {
#include "access/xact.h"
}

namespace pg_paths::store {
namespace {

// How rows that have this direction are walked one way, with no filter yet.
std::optional<WalkRule> way_of(const StepOptions& options, Direction direction, bool reversed) {
  const bool goes_along =
      direction == Direction::kAny || (direction == Direction::kInbound) == reversed;
  WalkRule rule;
  rule.weight = options.weight;
  if (!options.one_way || !options.reverse_weight) {
    rule.is_reverse_weight = reversed && options.reverse_weight;
    if (rule.is_reverse_weight) rule.weight = options.reverse_weight;
    return goes_along ? std::optional(rule) : std::nullopt;
  }
  rule.weight = options.weight.value_or("1");
  rule.other_weight = options.reverse_weight;
  rule.other_is_for_loops = direction != Direction::kAny;
  rule.is_reverse_weight = !goes_along;
  if (!goes_along) std::swap(rule.weight, rule.other_weight);
  return rule;
}

// For one-way roads whose labels give them different directions: each of the two weights is NULL,
// and so closed, for the rows that cannot be walked at it.
WalkRule way_by_label(const Schema& schema, const EdgeTable& table, const LabelChoice& choice,
                      const StepOptions& options, bool reversed) {
  const auto unless_walked = [&](Direction barred, const std::string& weight, const char* role) {
    pg::check_expression_syntax(weight, role);
    std::vector<std::string> values;
    for (const auto& [value, direction] : choice.by_value) {
      if (direction != barred) values.push_back(value);
    }
    return "CASE WHEN " + label_condition(table.label_column.value(), values) + " OR " +
           loop_condition(schema, table) + " THEN (" + weight + "\n) END";
  };
  const Direction against = reversed ? Direction::kOutbound : Direction::kInbound;
  const Direction along = reversed ? Direction::kInbound : Direction::kOutbound;
  WalkRule rule;
  rule.weight = unless_walked(against, options.weight.value_or("1"), "weight");
  rule.other_weight = unless_walked(along, options.reverse_weight.value(), "reverse_weight");
  return rule;
}

std::optional<WalkRule> walk_rule(const Schema& schema, const EdgeTable& table,
                                  const LabelChoice& choice, const StepOptions& options,
                                  bool reversed) {
  std::optional<WalkRule> rule;
  if (choice.all_rows) rule = way_of(options, *choice.all_rows, reversed);
  std::vector<std::string> values;
  bool is_mixed = false;
  for (const auto& [value, direction] : choice.by_value) {
    std::optional<WalkRule> own = way_of(options, direction, reversed);
    if (!own) continue;
    is_mixed |= rule && rule != own;
    rule = std::move(own);
    values.push_back(value);
  }
  if (!rule) return std::nullopt;
  if (is_mixed) rule = way_by_label(schema, table, choice, options, reversed);
  rule->filter = options.edge_filter;
  if (values.empty()) return rule;
  std::string condition = label_condition(table.label_column.value(), values);
  if (options.edge_filter) {
    pg::check_expression_syntax(*options.edge_filter, "edge_filter");
    condition += " AND (" + *options.edge_filter + "\n)";
  }
  rule->filter = std::move(condition);
  return rule;
}

// Once in a statement, which may search for each row of a join.
void warn_if_never_reversed(const Rules& rules, const std::string& reverse_weight) {
  static TimestampTz warned_in = 0;
  const auto goes_back = [](const EdgeRules& table) { return table.reverse.has_value(); };
  const auto goes_on = [](const EdgeRules& table) { return table.forward.has_value(); };
  if (std::any_of(rules.edges.begin(), rules.edges.end(), goes_back) ||
      std::none_of(rules.edges.begin(), rules.edges.end(), goes_on) ||
      warned_in == GetCurrentStatementStartTimestamp()) {
    return;
  }
  warned_in = GetCurrentStatementStartTimestamp();
  pg::warning("reverse_weight " + in_quotes(reverse_weight) +
                  " has no effect, since no edge is walked backwards",
              "Pass one_way => true if a negative or NULL weight closes a way, or direction => "
              "'any' if all edges go both ways.");
}

}  // namespace

Rules make_rules(const Schema& schema, const StepOptions& options) {
  Rules rules;
  rules.null_weight = options.default_weight ? NullWeight::kDefault : NullWeight::kClosed;
  rules.default_weight = options.default_weight.value_or(1);
  rules.allow_negative = options.allow_negative;

  if (options.one_way) {
    rules.one_way = true;
    rules.null_weight = NullWeight::kClosed;
    rules.default_weight = 1;
  }

  const std::vector<LabelChoice> choices =
      choose_by_labels(schema, options.labels, options.direction);
  for (std::size_t i = 0; i < choices.size(); ++i) {
    const EdgeTable& table = schema.edge_tables[i];
    rules.edges.push_back({walk_rule(schema, table, choices[i], options, false),
                           walk_rule(schema, table, choices[i], options, true)});
  }
  if (options.reverse_weight && !options.one_way) {
    warn_if_never_reversed(rules, *options.reverse_weight);
  }
  if (options.vertex_filter) {
    if (schema.vertex_tables.empty() && !schema.edge_tables.empty()) {
      throw Error(sqlstate::kInvalidParameterValue,
                  "vertex_filter " + in_quotes(*options.vertex_filter) + " needs a vertex table",
                  "Give the ends foreign keys, name the table in create_graph(), or test the end "
                  "columns in edge_filter.");
    }
    rules.vertex_filters.assign(schema.vertex_tables.size(), options.vertex_filter);
  }
  return rules;
}

}  // namespace pg_paths::store
