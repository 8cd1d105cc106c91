#include "query/gql/aggregates.h"

#include <algorithm>
#include <array>

#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr auto kNames = std::to_array<std::string_view>(
    {"avg", "collect", "collect_list", "count", "max", "min", "stddev_pop", "stddev_samp", "sum"});

// Empty for any other node.
std::string_view aggregate_name(const Syntax& node) {
  if (node.kind != Kind::kCall) return {};
  for (const std::string_view name : kNames) {
    if (equal_in_any_case(name, node[0].text)) return name;
  }
  return {};
}

// A variable under a quantifier of which the expression reads a property.
const Syntax* find_group(const Expressions& expressions, const Syntax& node) {
  if (is_aggregate(node)) return nullptr;
  if (node.kind == Kind::kProperty && node[0].kind == Kind::kVariable) {
    const Value* value = expressions.find(node[0].text);
    if (value != nullptr && value->is_group) return &node[0];
  }
  for (const Syntax& child : node.children) {
    if (const Syntax* found = find_group(expressions, child)) return found;
  }
  return nullptr;
}

// Lists cannot be added up across rows, so this can only mean their items.
bool sums_a_list(const Expressions& expressions, const Syntax& call) {
  if (aggregate_name(call) != "sum" && aggregate_name(call) != "avg") return false;
  const Syntax& argument = call.children.back();
  const Value* value = argument.kind == Kind::kVariable ? expressions.find(argument.text) : nullptr;
  return argument.kind == Kind::kMap || argument.kind == Kind::kList ||
         (value != nullptr && value->shape == Shape::kList);
}

const Syntax& only_argument(const Expressions& expressions, const Syntax& call) {
  const bool is_star = call.has(Kind::kStar);
  if (call.children.size() != (call.has(Kind::kDistinct) ? 3U : 2U) ||
      (is_star && (aggregate_name(call) != "count" || call.has(Kind::kDistinct)))) {
    expressions.lowering().fail(call, sqlstate::kUndefinedFunction,
                                "wrong arguments for " + in_quotes(call[0].text),
                                "It takes one expression.");
  }
  return call.children.back();
}

Value extreme(std::string_view name, const Value& value) {
  if (value.is_number() || value.is(TEXTOID)) {
    return scalar(sql::builtin(name, {value.sql}), value.type);
  }
  // SQL has min() and max() for only some of the types that it can sort.
  const Sql key = value.is(JSONBOID) ? sql::own("sort_key", {value.sql}) : value.sql;
  const std::string order = name == "max" ? " DESC NULLS LAST" : "";
  return scalar("(" + sql::builtin("array_agg", {value.sql + " ORDER BY " + key + order}) + ")[1]",
                value.type);
}

Value aggregate(Expressions& expressions, const Syntax& call, const Value& argument,
                const std::optional<Sql>& place = {}) {
  const std::string_view name = aggregate_name(call);
  const std::string distinct = call.has(Kind::kDistinct) ? "DISTINCT " : "";
  if (name == "count") {
    const Sql counted = argument.is_null() ? sql::null_of(TEXTOID)
                        : argument.shape == Shape::kPath && distinct.empty()
                            ? argument.parts[Value::kHops].sql
                            : argument.sql;
    return scalar(sql::builtin("count", {distinct + counted}), INT8OID);
  }
  if (name.starts_with("collect")) {
    const Value item = expressions.as_item(argument);
    const Sql json = expressions.stored(item);
    const Sql items =
        sql::own("collect_values", {place ? json + " ORDER BY " + *place : distinct + json});
    return list(place && !distinct.empty() ? sql::own("distinct", {items}) : items, item);
  }
  if (name == "min" || name == "max") {
    return extreme(name,
                   argument.is_typed() ? argument : scalar(expressions.json(argument), JSONBOID));
  }
  const bool is_duration = argument.is(INTERVALOID) && !name.starts_with("stddev");
  const Value number = is_duration ? argument : expressions.as_number(argument);
  Oid type = number.is_integer() ? INT8OID : number.type;
  if (name != "sum" && !is_duration) type = FLOAT8OID;
  return scalar(sql::cast(sql::builtin(name, {distinct + number.sql}), type), type);
}

}  // namespace

bool is_aggregate(const Syntax& node) {
  return !aggregate_name(node).empty();
}

std::vector<std::string> aggregate_names() {
  return {kNames.begin(), kNames.end()};
}

bool is_aggregate_of_rows(const Expressions& expressions, const Syntax& node) {
  return is_aggregate(node) && find_group(expressions, node.children.back()) == nullptr &&
         !sums_a_list(expressions, node);
}

Value aggregate_rows(Expressions& expressions, const Syntax& call,
                     const std::optional<Sql>& place) {
  const Syntax& argument = only_argument(expressions, call);
  if (argument.kind == Kind::kStar) return scalar(sql::builtin("count", {"*"}), INT8OID);
  return aggregate(expressions, call, expressions.lower(argument), place);
}

Value aggregate_list(Expressions& expressions, const Syntax& call) {
  const Syntax& argument = only_argument(expressions, call);
  if (is_aggregate_of_rows(expressions, call)) {
    expressions.lowering().fail(call, sqlstate::kGroupingError,
                                "aggregate " + in_quotes(call[0].text) + " is not allowed here",
                                "Rows are aggregated in RETURN, and only once.");
  }
  const Syntax* group = find_group(expressions, argument);
  sql::Rows items = expressions.lowering().new_rows();
  const Value looped =
      expressions.loop_over(items, expressions.lower(group != nullptr ? *group : argument));
  const Expressions::Block block(expressions);
  if (group != nullptr) expressions.define(group->text, looped);
  const Value item = expressions.as_item(group != nullptr ? expressions.lower(argument) : looped);

  // An aggregate that named no column of its own query would belong to the outer one.
  const Value result = aggregate(expressions, call, like(item, items.project(item.sql)));
  const auto columns = std::make_shared<sql::ColumnList>(expressions.lowering().column_ids());
  items.group(columns);
  return like(result, items.only(columns->add(result.sql)));
}

}  // namespace pg_paths::query::gql
