#include "query/aql/aql_functions.h"

#include <array>

#include "query/bind/functions.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

Value size(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  if (!value.size.empty()) return scalar(value.size, INT8OID);
  // References count as well as documents do.
  const Sql json = value.shape == Shape::kList ? value.sql : expressions.json(value);
  return scalar(sql::own("aql_length", {json}), INT4OID);
}

Value coalesce(Expressions& expressions, Values& arguments) {
  return first_not_null(expressions.unify(arguments), arguments);
}

Value join_texts(Expressions& expressions, const Sql& separator, std::span<const Value> parts) {
  sql::Fragments items;
  for (const Value& part : parts) items.push_back(expressions.json(part));
  return scalar(sql::own("aql_join", {separator, sql::json_array(sql::array(items, JSONBOID))}),
                TEXTOID);
}

Value concat(Expressions& expressions, Values& arguments) {
  return join_texts(expressions, "''", arguments);
}

Value concat_separator(Expressions& expressions, Values& arguments) {
  return join_texts(expressions, expressions.as_text(arguments[0]),
                    std::span(arguments).subspan(1));
}

constexpr auto kAqlSpecial = std::to_array<SpecialFunction>({
    {"CONCAT", 1, kAnyNumber, concat},
    {"CONCAT_SEPARATOR", 2, kAnyNumber, concat_separator},
    {"COUNT", 1, 1, size},
    {"FIRST", 1, 1, first_item},
    {"LAST", 1, 1, last_item},
    {"LENGTH", 1, 1, size},
    {"NOT_NULL", 1, kAnyNumber, coalesce},
    {"REVERSE", 1, 1, reversed},
});

constexpr auto kAqlSql = std::to_array<SqlFunction>({
    {"ABS", "D", "abs", NUMERICOID},
    {"AVERAGE", "L", "_aql_average", NUMERICOID},
    {"AVG", "L", "_aql_average", NUMERICOID},
    {"CEIL", "D", "ceil", NUMERICOID},
    {"FLOOR", "D", "floor", NUMERICOID},
    {"LOWER", "T", "lower", TEXTOID},
    {"MAX", "L", "_aql_max", JSONBOID},
    {"MIN", "L", "_aql_min", JSONBOID},
    {"ROUND", "D", "_aql_round", NUMERICOID},
    {"SUM", "J", "_aql_sum", NUMERICOID},
    {"TO_NUMBER", "J", "_aql_number", NUMERICOID},
    {"TO_STRING", "T", "concat", TEXTOID},
    {"UPPER", "T", "upper", TEXTOID},
});

}  // namespace

Value lower_call(Expressions& expressions, const Syntax& call) {
  static constexpr std::array kTables{FunctionTable{kAqlSpecial, kAqlSql}};
  return query::lower_call(expressions, call, kTables);
}

}  // namespace pg_paths::query::aql
