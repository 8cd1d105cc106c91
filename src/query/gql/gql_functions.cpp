#include "query/gql/gql_functions.h"

#include <array>

#include "query/bind/functions.h"
#include "query/gql/aggregates.h"
#include "query/gql/gql_operators.h"
#include "query/gql/labels.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr auto kGqlSql = std::to_array<SqlFunction>({
    {"abs", "N", "abs", InvalidOid},
    {"acos", "F", "acos", FLOAT8OID},
    {"asin", "F", "asin", FLOAT8OID},
    {"atan", "F", "atan", FLOAT8OID},
    {"atan2", "FF", "atan2", FLOAT8OID},
    {"ceil", "D", "ceil", NUMERICOID},
    {"ceiling", "D", "ceil", NUMERICOID},
    {"char_length", "T", "length", INT4OID},
    {"cos", "F", "cos", FLOAT8OID},
    {"degrees", "F", "degrees", FLOAT8OID},
    {"exp", "F", "exp", FLOAT8OID},
    {"floor", "D", "floor", NUMERICOID},
    {"keys", "J", "_keys", JSONBOID},
    {"left", "TI", "left", TEXTOID},
    {"ln", "F", "ln", FLOAT8OID},
    {"log", "F", "ln", FLOAT8OID},
    {"log10", "F", "log10", FLOAT8OID},
    {"lower", "T", "lower", TEXTOID},
    {"ltrim", "T", "ltrim", TEXTOID},
    {"mod", "DD", "mod", NUMERICOID},
    {"pi", "", "pi", FLOAT8OID},
    {"power", "FF", "power", FLOAT8OID},
    {"properties", "J", "to_jsonb", JSONBOID},
    {"radians", "F", "radians", FLOAT8OID},
    {"replace", "TTT", "_replace", TEXTOID},
    {"right", "TI", "right", TEXTOID},
    {"round", "Di", "round", NUMERICOID},
    {"rtrim", "T", "rtrim", TEXTOID},
    {"sign", "D", "sign", NUMERICOID},
    {"sin", "F", "sin", FLOAT8OID},
    {"split", "TT", "_split", JSONBOID},
    {"sqrt", "F", "sqrt", FLOAT8OID},
    {"substring", "TIi", "_substring", TEXTOID},
    {"tan", "F", "tan", FLOAT8OID},
    {"toFloat", "T", "_to_float", FLOAT8OID},
    {"toInteger", "T", "_to_integer", INT8OID},
    {"toLower", "T", "lower", TEXTOID},
    {"toString", "J", "_text", TEXTOID},
    {"toUpper", "T", "upper", TEXTOID},
    {"trim", "T", "btrim", TEXTOID},
    {"upper", "T", "upper", TEXTOID},
});

template <Value::PathPart Part>
Value path_part(Expressions& /*expressions*/, Values& arguments) {
  if (arguments[0].is_null()) return {};
  // A path that has been through a list or a CASE.
  if (arguments[0].is(JSONBOID)) {
    constexpr std::array kFields{"'vertices'", "'edges'", "'edges'", "'cost'"};
    const Sql field = sql::infix(arguments[0].sql, "->", kFields[Part]);
    if (Part == Value::kCost) return scalar(sql::cast(field, FLOAT8OID), FLOAT8OID);
    return Part == Value::kHops ? scalar(sql::own("size", {field}), INT4OID) : list(field, {});
  }
  if (arguments[0].shape != Shape::kPath) fail_type("a path", arguments[0]);
  return arguments[0].parts[Part];
}

Value size(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  if (!value.size.empty()) return scalar(value.size, INT8OID);
  if (value.shape == Shape::kPath) return value.parts[Value::kHops];
  if (value.is_number()) fail_type("a list or a string", value);
  // References count as well as documents do.
  const Sql json = value.shape == Shape::kList ? value.sql : expressions.json(value);
  return scalar(sql::own("size", {json}), INT4OID);
}

Value tail(Expressions& expressions, Values& arguments) {
  const Value whole = expressions.as_list(arguments[0]);
  return list(sql::own("slice", {whole.sql, "1", "2147483647"}), whole.item());
}

Value range(Expressions& expressions, Values& arguments) {
  sql::Fragments bounds;
  for (const Value& bound : arguments) {
    bounds.push_back(sql::cast(expressions.as_number(bound).sql, INT8OID));
  }
  return list(sql::own("range", bounds), scalar({}, INT8OID));
}

Value coalesce(Expressions& expressions, Values& arguments) {
  return first_not_null(unify_choices(expressions, arguments), arguments);
}

Value null_if(Expressions& expressions, Values& arguments) {
  const Sql same = expressions.apply(Kind::kEqual, arguments[0], arguments[1]).sql;
  const Value kept = expressions.as_item(arguments[0]);
  return like(kept, sql::when(same, Sql::null(), kept.sql));
}

Value type(Expressions& expressions, Values& arguments) {
  return label_of(expressions, arguments[0]);
}

Value labels(Expressions& expressions, Values& arguments) {
  const Value label = label_of(expressions, arguments[0]);
  return list(sql::builtin("to_jsonb",
                           {sql::builtin("array_remove", {"ARRAY[" + label.sql + "]", "NULL"})}),
              label);
}

Value id(Expressions& expressions, Values& arguments) {
  return expressions.property(arguments[0], "_id");
}

constexpr auto kGqlSpecial = std::to_array<SpecialFunction>({
    {"cardinality", 1, 1, size},
    {"coalesce", 1, kAnyNumber, coalesce},
    {"edges", 1, 1, path_part<Value::kEdges>},
    {"element_id", 1, 1, id},
    {"head", 1, 1, first_item},
    {"id", 1, 1, id},
    {"labels", 1, 1, labels},
    {"last", 1, 1, last_item},
    {"length", 1, 1, size},
    {"nodes", 1, 1, path_part<Value::kVertices>},
    {"nullif", 2, 2, null_if},
    {"path_cost", 1, 1, path_part<Value::kCost>},
    {"path_length", 1, 1, path_part<Value::kHops>},
    {"range", 2, 3, range},
    {"relationships", 1, 1, path_part<Value::kEdges>},
    {"reverse", 1, 1, reversed},
    {"size", 1, 1, size},
    {"tail", 1, 1, tail},
    {"type", 1, 1, type},
});

}  // namespace

Value lower_call(Expressions& expressions, const Syntax& call) {
  if (is_aggregate(call)) return aggregate_list(expressions, call);
  static constexpr std::array kTables{FunctionTable{kGqlSpecial, kGqlSql}};
  return query::lower_call(expressions, call, kTables, aggregate_names());
}

}  // namespace pg_paths::query::gql
