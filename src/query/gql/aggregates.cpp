#include "query/gql/aggregates.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "query/bind/numbers.h"
#include "query/gql/identity.h"
#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

enum class Method : std::uint8_t {
  kCount,
  kCollect,
  kExtreme,
  kSum,
  kAverage,
  kSpread,
  kPercentile
};

struct AggregateFunction {
  std::string_view name;
  Method method;
  std::string_view sql_name = name;
};

constexpr auto kAggregates = std::to_array<AggregateFunction>({
    {"array_agg", Method::kCollect},
    {"avg", Method::kAverage},
    {"collect", Method::kCollect},
    {"collect_list", Method::kCollect},
    {"count", Method::kCount},
    {"max", Method::kExtreme},
    {"min", Method::kExtreme},
    {"percentile_cont", Method::kPercentile},
    {"percentile_disc", Method::kPercentile},
    {"percentileCont", Method::kPercentile, "percentile_cont"},
    {"percentileDisc", Method::kPercentile, "percentile_disc"},
    {"stddev_pop", Method::kSpread},
    {"stddev_samp", Method::kSpread},
    {"stDev", Method::kSpread, "stddev_samp"},
    {"stDevP", Method::kSpread, "stddev_pop"},
    {"sum", Method::kSum},
});

// Null for any other node.
const AggregateFunction* find_aggregate(const Syntax& node) {
  if (node.kind != Kind::kCall) return nullptr;
  for (const AggregateFunction& function : kAggregates) {
    if (equal_in_any_case(function.name, node[0].text)) return &function;
  }
  return nullptr;
}

// A variable under a quantifier of which the expression reads a property.
const Syntax* find_group(const Expressions& expressions, const Syntax& node) {
  if (is_aggregate(node) || node.kind == Kind::kQuery) return nullptr;
  if (node.kind == Kind::kProperty && node[0].kind == Kind::kVariable) {
    const Value* value = expressions.find(node[0].text);
    if (value != nullptr && value->is_group) return &node[0];
  }
  const bool is_loop = node.kind == Kind::kMap || node.kind == Kind::kQuantified;
  const Syntax* own = is_loop ? node.find(Kind::kName) : nullptr;
  for (const Syntax& child : node.children) {
    const Syntax* found = find_group(expressions, child);
    if (found != nullptr && (own == nullptr || own->text != found->text)) return found;
  }
  return nullptr;
}

// The first, or the Name if there is none.
const Syntax& aggregated(const Syntax& call) {
  return call[std::min<std::size_t>(call.has(Kind::kDistinct) ? 2 : 1, call.children.size() - 1)];
}

// Lists cannot be added up across rows, so this can only mean their items.
bool sums_a_list(const Expressions& expressions, const Syntax& call) {
  const Method method = find_aggregate(call)->method;
  if (method != Method::kSum && method != Method::kAverage) return false;
  const Syntax& argument = aggregated(call);
  const Value* value = argument.kind == Kind::kVariable ? expressions.find(argument.text) : nullptr;
  return argument.kind == Kind::kMap || argument.kind == Kind::kList ||
         argument.kind == Kind::kPatternMap || (value != nullptr && value->shape == Shape::kList);
}

void check_arguments(const Expressions& expressions, const Syntax& call) {
  const Method method = find_aggregate(call)->method;
  const bool is_distinct = call.has(Kind::kDistinct);
  const bool is_percentile = method == Method::kPercentile;
  if (call.children.size() != (is_distinct || is_percentile ? 3U : 2U) ||
      (is_distinct && is_percentile) ||
      (call.has(Kind::kStar) && (method != Method::kCount || is_distinct))) {
    expressions.lowering().fail(
        call, sqlstate::kUndefinedFunction, "wrong arguments for " + in_quotes(call[0].text),
        is_percentile ? "It takes an expression and a fraction." : "It takes one expression.");
  }
}

Value extreme(Expressions& expressions, const Syntax& call, const Value& value) {
  const std::string_view name = find_aggregate(call)->name;
  if (value.is_number() || value.is(TEXTOID) || is_temporal(value)) {
    return like(value, sql::builtin(name, {value.sql}));
  }
  const bool is_max = name == "max";
  if (value.is(BOOLOID)) return boolean(sql::builtin(is_max ? "bool_or" : "bool_and", {value.sql}));
  if (value.is_mixed()) {
    Syntax key = made_node(Kind::kSortKey, call, {made_node(Kind::kNullsLast, call)});
    if (is_max) key.children.push_back(made_node(Kind::kDescending, call));
    const Sql sorted = value.sql + " ORDER BY " + expressions.sort_key(value, key);
    return like(value, "(" + sql::builtin("array_agg", {sorted}) + ")[1]");
  }
  if (!value.is_typed()) {
    const Sql json = sql::own(is_max ? "greatest" : "least", {expressions.json(value)});
    return value.is_packed() || value.is_null() ? scalar(json, JSONBOID) : like(value, json);
  }
  // SQL has min() and max() for only some of the types that it can sort.
  const Sql sorted = value.sql + " ORDER BY " + value.sql + (is_max ? " DESC NULLS LAST" : "");
  return like(value, "(" + sql::builtin("array_agg", {sorted}) + ")[1]");
}

Value percentile(Expressions& expressions, const Syntax& call, const Value& argument) {
  const Value fraction = expressions.lower(call[2]);
  const double given =
      fraction.is_number() ? std::strtod(fraction.constant.value_or("-1").c_str(), nullptr) : -1;
  if (given < 0 || given > 1) {
    expressions.lowering().fail(
        call[2], sqlstate::kNumericValueOutOfRange,
        "invalid percentile: " +
            fraction.constant.value_or(std::string(expressions.lowering().text_of(call[2]))),
        "Give a number from 0 to 1, as a literal or a parameter.");
  }
  const std::string_view name = find_aggregate(call)->sql_name;
  const Value number = expressions.as_number(argument);
  const Oid type = name == "percentile_cont" ? FLOAT8OID : number.type;
  return scalar(sql::builtin(name, {sql::cast(fraction.sql, FLOAT8OID)}) +
                    " WITHIN GROUP (ORDER BY " + sql::cast(number.sql, type) + ")",
                type);
}

// Of the type that adding them one by one would give.
Value sum_of_mixed(Expressions& expressions, const Sql& distinct, const Value& numbers) {
  const Sql exact = expressions.as_number(numbers).sql;
  Values totals;
  sql::Fragments widest;
  for (const Oid type : {FLOAT8OID, NUMERICOID, INT8OID}) {
    sql::Fragments found;
    for (const Value& part : numbers.parts) {
      if ((part.is_float() ? FLOAT8OID : part.type) != type) continue;
      found.push_back(sql::infix(sql::builtin("count", {part.sql}), ">", "0"));
    }
    if (found.empty()) continue;
    const Sql term = type == FLOAT8OID ? sql::cast(exact, FLOAT8OID) : exact;
    const Sql total = sql::cast(sql::builtin("sum", {distinct + term}), type);
    totals.push_back(scalar(sql::when(sql::negation(sql::any_of(widest)), total), type));
    widest.push_back(sql::any_of(found));
  }
  if (semantics(expressions).sums_nothing_to_zero) {
    totals.back().sql = sql::when(sql::any_of(widest), totals.back().sql, "0");
  }
  return totals.size() == 1 ? totals.front() : expressions.mix(totals);
}

Value aggregate(Expressions& expressions, const Syntax& call, const Value& argument,
                const std::optional<Sql>& place = {}) {
  const auto& [name, method, sql_name] = *find_aggregate(call);
  const Sql distinct = call.has(Kind::kDistinct) ? "DISTINCT " : "";
  if (method == Method::kCount) {
    const bool counts_paths = argument.shape == Shape::kPath && distinct.empty();
    const Sql counted =
        counts_paths ? argument.parts[Value::kHops].sql : identity_of(expressions, argument);
    return scalar(sql::builtin("count", {distinct + counted}), INT8OID);
  }
  if (method == Method::kCollect) {
    const Value item = expressions.as_item(argument);
    const Sql json = expressions.stored(item);
    const bool is_left_to_sql = !place && !has_own_identity(expressions, item);
    const Sql all = place ? json + " ORDER BY " + *place : is_left_to_sql ? distinct + json : json;
    const Value items = list(sql::own("collect_values", {all}), item);
    return distinct.empty() || is_left_to_sql ? items : distinct_items(expressions, items);
  }
  if (method == Method::kExtreme) return extreme(expressions, call, argument);
  if (method == Method::kPercentile) return percentile(expressions, call, argument);

  if (method == Method::kSum && argument.is_mixed() && is_any_number(argument)) {
    return sum_of_mixed(expressions, distinct, argument);
  }
  const bool is_duration = argument.is(INTERVALOID) && method != Method::kSpread;
  const Value number = is_duration ? argument : expressions.as_number(argument);
  Oid type = number.is_integer() ? INT8OID : number.type;
  if (method != Method::kSum && !is_duration) type = FLOAT8OID;
  Value result = scalar(sql::cast(sql::builtin(sql_name, {distinct + number.sql}), type), type);
  const bool is_cyphers_spread = method == Method::kSpread && name != sql_name;
  if (is_cyphers_spread ||
      (method == Method::kSum && semantics(expressions).sums_nothing_to_zero)) {
    result.sql = sql::coalesce({result.sql, "'0'"});
  }
  // A sum of integers is one.
  return method == Method::kSum && argument.type == JSONBOID
             ? scalar(expressions.json(result), JSONBOID)
             : result;
}

}  // namespace

bool is_aggregate(const Syntax& node) {
  return find_aggregate(node) != nullptr;
}

std::vector<std::string> aggregate_names() {
  std::vector<std::string> names;
  names.reserve(kAggregates.size());
  for (const AggregateFunction& function : kAggregates) names.emplace_back(function.name);
  return names;
}

bool is_aggregate_of_rows(const Expressions& expressions, const Syntax& node) {
  return is_aggregate(node) && find_group(expressions, aggregated(node)) == nullptr &&
         !sums_a_list(expressions, node);
}

Value aggregate_rows(Expressions& expressions, const Syntax& call, const RowColumns& columns) {
  if (const auto sum = expressions.lowering().sum_of_counts(call)) return scalar(*sum, INT8OID);
  check_arguments(expressions, call);
  if (call.has(Kind::kStar)) return scalar(sql::builtin("count", {"*"}), INT8OID);
  Value argument = expressions.lower(aggregated(call));
  if (!columns.marker.is_true()) {
    argument =
        moved(argument, [&](const Value& part) { return sql::when(columns.marker, part.sql); });
  }
  return aggregate(expressions, call, argument, columns.place);
}

Value aggregate_list(Expressions& expressions, const Syntax& call) {
  check_arguments(expressions, call);
  if (is_aggregate_of_rows(expressions, call)) {
    expressions.lowering().fail(
        call, sqlstate::kGroupingError,
        "aggregate " + in_quotes(call[0].text) + " is not allowed here",
        "Compute it in a WITH before, and use the name that AS gives it there.");
  }
  const Syntax& argument = aggregated(call);
  const Syntax* group = find_group(expressions, argument);
  sql::Rows items = expressions.lowering().new_rows();
  const Value looped = expressions.loop_over(
      items, expressions.as_list(expressions.lower(group != nullptr ? *group : argument)));
  const Expressions::Block block(expressions);
  if (group != nullptr) expressions.define(group->text, looped);
  const Value item = expressions.as_item(group != nullptr ? expressions.lower(argument) : looped);

  Value result;
  const Sql column = items.aggregate(item.sql, [&](const Sql& each) {
    result = aggregate(expressions, call, like(item, each));
    return result.sql;
  });
  return like(result, items.only(column));
}

}  // namespace pg_paths::query::gql
