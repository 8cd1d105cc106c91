#include "query/bind/functions.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "query/bind/aggregates.h"
#include "query/bind/operators.h"
#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

using Values = std::vector<Value>;
using Lower = Value (*)(Expressions&, Values&);

// A function that SQL has, or the install script.
struct SqlFunction {
  std::string_view name;
  // For each argument: Text, Number as it is, Decimal, Float, Integer, Json or List. Those in lower
  // case are optional.
  std::string_view arguments;
  std::string_view sql_name;  // one of the extension's if it starts with an underscore
  Oid result;                 // invalid for that of the first argument
};

// One that depends on what its arguments are.
struct SpecialFunction {
  std::string_view name;
  std::size_t least;
  std::size_t most;
  Lower lower;
};

constexpr std::size_t kAnyNumber = FUNC_MAX_ARGS;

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
    {"replace", "TTT", "replace", TEXTOID},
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

template <Value::PathPart Part>
Value path_part(Expressions& /*expressions*/, Values& arguments) {
  if (arguments[0].is_null()) return {};
  // A path that has been through a list or a CASE.
  if (arguments[0].is(JSONBOID)) {
    constexpr std::array kFields{"'vertices'", "'edges'", "'edges'", "'cost'"};
    const std::string field = sql::infix(arguments[0].sql, "->", kFields[Part]);
    if (Part == Value::kCost) return scalar(sql::cast(field, FLOAT8OID), FLOAT8OID);
    return Part == Value::kHops ? scalar(sql::own("size", {field}), INT4OID) : list(field, {});
  }
  if (arguments[0].shape != Shape::kPath) fail_type("a path", arguments[0]);
  return arguments[0].parts[Part];
}

Value size(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  const bool is_aql = expressions.lowering().is_aql();
  if (!value.size.empty()) return scalar(value.size, INT8OID);
  if (value.shape == Shape::kPath && !is_aql) return value.parts[Value::kHops];
  if (value.is_number() && !is_aql) fail_type("a list or a string", value);
  // References count as well as documents do.
  const std::string json = value.shape == Shape::kList ? value.sql : expressions.json(value);
  return scalar(sql::own(is_aql ? "aql_length" : "size", {json}), INT4OID);
}

template <int Position>
Value item(Expressions& expressions, Values& arguments) {
  return expressions.item_at(expressions.as_list(arguments[0]), std::to_string(Position));
}

Value tail(Expressions& expressions, Values& arguments) {
  const Value whole = expressions.as_list(arguments[0]);
  return list(sql::own("slice", {whole.sql, "1", "2147483647"}), whole.item());
}

Value reverse(Expressions& expressions, Values& arguments) {
  if (arguments[0].is(TEXTOID)) return scalar(sql::builtin("reverse", {arguments[0].sql}), TEXTOID);
  if (arguments[0].is(JSONBOID)) return scalar(sql::own("reverse", {arguments[0].sql}), JSONBOID);
  const Value whole = expressions.as_list(arguments[0]);
  return list(sql::own("reverse", {whole.sql}), whole.item());
}

Value range(Expressions& expressions, Values& arguments) {
  std::vector<std::string> bounds;
  for (const Value& bound : arguments) {
    bounds.push_back(sql::cast(as_number(expressions, bound).sql, INT8OID));
  }
  return list(sql::own("range", {sql::join(bounds, ", ")}), scalar({}, INT8OID));
}

Value coalesce(Expressions& expressions, Values& arguments) {
  return moved(unify_choices(expressions, arguments), [&](const Value&) {
    std::vector<std::string> choices;
    for (const Value& choice : arguments) choices.push_back(choice.sql);
    return "COALESCE(" + sql::join(choices, ", ") + ")";
  });
}

Value null_if(Expressions& expressions, Values& arguments) {
  const std::string same = apply(expressions, Kind::kEqual, arguments[0], arguments[1]).sql;
  return moved(expressions.as_item(arguments[0]), [&](const Value& value) {
    return "CASE WHEN " + same + " THEN NULL ELSE " + value.sql + " END";
  });
}

Value type(Expressions& expressions, Values& arguments) {
  return expressions.label(arguments[0]);
}

Value labels(Expressions& expressions, Values& arguments) {
  const Value label = expressions.label(arguments[0]);
  return list(sql::builtin("to_jsonb",
                           {sql::builtin("array_remove", {"ARRAY[" + label.sql + "]", "NULL"})}),
              label);
}

Value id(Expressions& expressions, Values& arguments) {
  return expressions.property(arguments[0], {Kind::kName, "_id", 0, 0, 1, {}});
}

Value join_texts(Expressions& expressions, const std::string& separator,
                 std::span<const Value> parts) {
  std::vector<std::string> items;
  for (const Value& part : parts) items.push_back(expressions.json(part));
  const std::string joined = sql::join(items, ", ");
  return scalar(sql::own("aql_join", {separator, sql::builtin("jsonb_build_array", {joined})}),
                TEXTOID);
}

Value concat(Expressions& expressions, Values& arguments) {
  return join_texts(expressions, "''", arguments);
}

Value concat_separator(Expressions& expressions, Values& arguments) {
  return join_texts(expressions, as_text(expressions, arguments[0]),
                    std::span(arguments).subspan(1));
}

constexpr auto kGqlSpecial = std::to_array<SpecialFunction>({
    {"cardinality", 1, 1, size},
    {"coalesce", 1, kAnyNumber, coalesce},
    {"edges", 1, 1, path_part<Value::kEdges>},
    {"element_id", 1, 1, id},
    {"head", 1, 1, item<0>},
    {"id", 1, 1, id},
    {"labels", 1, 1, labels},
    {"last", 1, 1, item<-1>},
    {"length", 1, 1, size},
    {"nodes", 1, 1, path_part<Value::kVertices>},
    {"nullif", 2, 2, null_if},
    {"path_cost", 1, 1, path_part<Value::kCost>},
    {"path_length", 1, 1, path_part<Value::kHops>},
    {"range", 2, 3, range},
    {"relationships", 1, 1, path_part<Value::kEdges>},
    {"reverse", 1, 1, reverse},
    {"size", 1, 1, size},
    {"tail", 1, 1, tail},
    {"type", 1, 1, type},
});

constexpr auto kAqlSpecial = std::to_array<SpecialFunction>({
    {"CONCAT", 1, kAnyNumber, concat},
    {"CONCAT_SEPARATOR", 2, kAnyNumber, concat_separator},
    {"COUNT", 1, 1, size},
    {"FIRST", 1, 1, item<0>},
    {"LAST", 1, 1, item<-1>},
    {"LENGTH", 1, 1, size},
    {"NOT_NULL", 1, kAnyNumber, coalesce},
    {"REVERSE", 1, 1, reverse},
});

std::string convert(Expressions& expressions, const Value& value, char letter) {
  switch (lower_ascii(letter)) {
    case 't':
      return as_text(expressions, value);
    case 'j':
      return expressions.json(value);
    case 'l':
      return expressions.json(expressions.as_list(value));
    case 'd':
      return sql::cast(as_number(expressions, value).sql, NUMERICOID);
    case 'f':
      return sql::cast(as_number(expressions, value).sql, FLOAT8OID);
    case 'i':
      return sql::cast(as_number(expressions, value).sql, INT4OID);
    default:
      return as_number(expressions, value).sql;
  }
}

Values lower_arguments(Expressions& expressions, const Syntax& call, std::size_t least,
                       std::size_t most) {
  const Lowering& lowering = expressions.lowering();
  if (call.has(Kind::kDistinct) || call.has(Kind::kStar)) {
    lowering.fail(call, sqlstate::kWrongObjectType,
                  "function " + in_quotes(call[0].text) + " is not an aggregate",
                  "Only an aggregate takes DISTINCT or *.");
  }
  const std::size_t count = call.children.size() - 1;
  if (count < least || count > most) {
    const std::string range = std::to_string(least) + " to " + std::to_string(most);
    lowering.fail(call, sqlstate::kUndefinedFunction,
                  "wrong number of arguments for " + in_quotes(call[0].text),
                  "It takes " + (least == most ? std::to_string(least) : range) + ".");
  }
  Values arguments;
  for (std::size_t i = 1; i <= count; ++i) arguments.push_back(expressions.lower(call[i]));
  return arguments;
}

Value call_sql(Expressions& expressions, const SqlFunction& function, const Syntax& call) {
  const std::string_view letters = function.arguments;
  const auto is_required = [](char letter) { return letter != lower_ascii(letter); };
  const Values arguments =
      lower_arguments(expressions, call, std::count_if(letters.begin(), letters.end(), is_required),
                      letters.size());
  std::vector<std::string> texts;
  for (const Value& argument : arguments) {
    texts.push_back(convert(expressions, argument, letters[texts.size()]));
  }
  const std::string joined = sql::join(texts, ", ");
  return scalar(
      function.sql_name.starts_with('_') ? sql::own(function.sql_name.substr(1), {joined})
                                         : sql::builtin(function.sql_name, {joined}),
      OidIsValid(function.result) ? function.result : as_number(expressions, arguments[0]).type);
}

}  // namespace

Value lower_call(Expressions& expressions, const Syntax& call) {
  const Lowering& lowering = expressions.lowering();
  if (!lowering.is_aql() && is_aggregate(call)) return aggregate_list(expressions, call);

  using Plain = std::span<const SqlFunction>;
  using Special = std::span<const SpecialFunction>;
  const Plain plain = lowering.is_aql() ? Plain(kAqlSql) : Plain(kGqlSql);
  const Special special = lowering.is_aql() ? Special(kAqlSpecial) : Special(kGqlSpecial);
  for (const SpecialFunction& function : special) {
    if (!equal_in_any_case(function.name, call[0].text)) continue;
    Values arguments = lower_arguments(expressions, call, function.least, function.most);
    return function.lower(expressions, arguments);
  }
  for (const SqlFunction& function : plain) {
    if (equal_in_any_case(function.name, call[0].text)) {
      return call_sql(expressions, function, call);
    }
  }

  std::vector<std::string> known =
      lowering.is_aql() ? std::vector<std::string>() : aggregate_names();
  for (const SpecialFunction& function : special) known.emplace_back(function.name);
  for (const SqlFunction& function : plain) known.emplace_back(function.name);
  lowering.refuse(call, "function " + in_quotes(call[0].text),
                  "The nearest supported one is " + in_quotes(nearest(call[0].text, known)) + ".");
}

}  // namespace pg_paths::query
