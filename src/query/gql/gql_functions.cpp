#include "query/gql/gql_functions.h"

#include <array>

#include "query/bind/draws.h"
#include "query/bind/functions.h"
#include "query/bind/numbers.h"
#include "query/gql/aggregates.h"
#include "query/gql/cypher_functions.h"
#include "query/gql/gql_expressions.h"
#include "query/gql/gql_operators.h"
#include "query/gql/graph_functions.h"
#include "query/gql/path_values.h"
#include "query/gql/semantics.h"
#include "query/gql/subqueries.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

constexpr auto kPlain = std::to_array<SqlFunction>({
    {"acos", "F", "acos", FLOAT8OID},
    {"apoc.coll.sum", "L", "_list_sum", FLOAT8OID},
    {"apoc.math.round", "Di", "round", NUMERICOID},
    {"asin", "F", "asin", FLOAT8OID},
    {"atan", "F", "atan", FLOAT8OID},
    {"atan2", "FF", "atan2", FLOAT8OID},
    {"ceil", "D", "ceil", NUMERICOID},
    {"ceiling", "D", "ceil", NUMERICOID},
    {"char_length", "T", "length", INT4OID},
    {"character_length", "T", "length", INT4OID},
    {"cos", "F", "cos", FLOAT8OID},
    {"cosh", "F", "cosh", FLOAT8OID},
    {"cot", "F", "cot", FLOAT8OID},
    {"degrees", "F", "degrees", FLOAT8OID},
    {"e", "", "_e", FLOAT8OID},
    {"exp", "F", "exp", FLOAT8OID},
    {"floor", "D", "floor", NUMERICOID},
    {"gds.similarity.jaccard", "LL", "_jaccard", FLOAT8OID},
    {"haversin", "F", "_haversin", FLOAT8OID},
    {"isNaN", "F", "_is_nan", BOOLOID},
    {"left", "TI", "left", TEXTOID},
    {"ln", "F", "ln", FLOAT8OID},
    {"log", "F", "ln", FLOAT8OID},
    {"log10", "F", "log10", FLOAT8OID},
    {"lower", "T", "lower", TEXTOID},
    {"mod", "DD", "mod", NUMERICOID},
    {"pi", "", "pi", FLOAT8OID},
    {"power", "FF", "power", FLOAT8OID},
    {"radians", "F", "radians", FLOAT8OID},
    {"replace", "SSS", "_replace", TEXTOID},
    {"right", "TI", "right", TEXTOID},
    {"round", "Di", "round", NUMERICOID},
    {"sin", "F", "sin", FLOAT8OID},
    {"sinh", "F", "sinh", FLOAT8OID},
    {"sqrt", "F", "sqrt", FLOAT8OID},
    {"substring", "TIi", "_substring", TEXTOID},
    {"tan", "F", "tan", FLOAT8OID},
    {"tanh", "F", "tanh", FLOAT8OID},
    {"to_json", "J", "to_jsonb", JSONBOID},
    {"toLower", "T", "lower", TEXTOID},
    {"toUpper", "T", "upper", TEXTOID},
    {"trim", "T", "btrim", TEXTOID},
    {"upper", "T", "upper", TEXTOID},
});

Value absolute(Expressions& expressions, Values& arguments) {
  const Value number = expressions.as_number(arguments[0]);
  const Value result = like(number, sql::builtin("abs", {number.sql}));
  return arguments[0].is(JSONBOID) ? scalar(expressions.json(result), JSONBOID) : result;
}

Value sign(Expressions& expressions, Values& arguments) {
  const Sql number = sql::cast(expressions.as_number(arguments[0]).sql, NUMERICOID);
  return scalar(sql::builtin("sign", {number}), NUMERICOID);
}

Value random(Expressions& expressions, Values& /*arguments*/) {
  return scalar(draw_anew(expressions.scope(), sql::builtin("random", {})), FLOAT8OID);
}

Value random_uuid(Expressions& expressions, Values& /*arguments*/) {
  const Sql uuid = draw_anew(expressions.scope(), sql::builtin("gen_random_uuid", {}));
  return scalar(sql::cast(uuid, TEXTOID), TEXTOID);
}

Value length(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  if (value.shape == Shape::kPath) return value.parts[Value::kHops];
  if (value.shape == Shape::kList) return scalar(sql::cast(size_of(value), INT8OID), INT8OID);
  if (value.is(TEXTOID)) return scalar(sql::builtin("length", {value.sql}), INT4OID);
  if (value.is_number() || value.is(BOOLOID) || value.shape != Shape::kScalar) {
    fail_type("a list or a string", value);
  }
  return scalar(sql::own("size", {expressions.json(value)}), INT4OID);
}

Value size(Expressions& expressions, Values& arguments) {
  if (arguments[0].shape == Shape::kPath && semantics(expressions).rejects_wrong_types) {
    throw Error(sqlstate::kDatatypeMismatch, "expected a list or a string, not a path",
                "Use length().");
  }
  return length(expressions, arguments);
}

Value is_empty(Expressions& expressions, Values& arguments) {
  if (arguments[0].shape == Shape::kList || arguments[0].is(TEXTOID)) {
    return boolean(sql::infix(length(expressions, arguments).sql, "=", "0"));
  }
  const Sql json = arguments[0].shape == Shape::kMap
                       ? arguments[0].sql
                       : expected(arguments[0], "a list, a map or a string");
  return boolean(sql::own("is_empty", {json}));
}

Value tail(Expressions& expressions, Values& arguments) {
  const Value whole = expressions.as_list(arguments[0]);
  return list(sql::own("slice", {whole.sql, "1", "2147483647"}), whole.item());
}

Value split(Expressions& expressions, Values& arguments) {
  const char* name = semantics(expressions).uses_cypher_functions ? "parts" : "split";
  return list(
      sql::own(name, {expressions.as_text(arguments[0]), expressions.as_text(arguments[1])}),
      scalar({}, TEXTOID));
}

template <bool AtStart, bool AtEnd>
Value trim(Expressions& expressions, Values& arguments) {
  const char* blanks = semantics(expressions).uses_cypher_functions ? kWhiteSpace : " ";
  return trimmed(expressions, arguments, blanks, AtStart, AtEnd);
}

Value concat(Expressions& expressions, Values& arguments) {
  Value whole = arguments[0];
  for (const Value& part : std::span(arguments).subspan(1)) {
    whole = expressions.apply(Kind::kConcatenate, whole, part);
  }
  return whole;
}

Value range(Expressions& expressions, Values& arguments) {
  sql::Fragments bounds;
  for (const Value& bound : arguments) {
    if (bound.is_float() && semantics(expressions).rejects_wrong_types) {
      throw Error(sqlstate::kDatatypeMismatch, "expected an integer, not a float",
                  "Convert it with toInteger().");
    }
    bounds.push_back(sql::cast(expressions.as_number(bound).sql, INT8OID));
  }
  return list(sql::own("range", bounds), scalar({}, INT8OID));
}

Value coalesce(Expressions& expressions, Values& arguments) {
  return first_not_null(unify_choices(expressions, arguments), arguments);
}

Value null_if(Expressions& expressions, Values& arguments) {
  return drawn_once(expressions, arguments[0], [&](const Value& value) {
    const Sql same = expressions.apply(Kind::kEqual, value, arguments[1]).sql;
    const Value kept = expressions.as_item(value);
    return like(kept, sql::when(same, Sql::null(), kept.sql));
  });
}

Value exists(Expressions& /*expressions*/, Values& arguments) {
  return boolean(sql::negation(is_null(arguments[0])));
}

// Conversions

// The value as text, for a conversion that takes the `kinds`. Any other is an error or null.
Sql convertible(Expressions& expressions, const Value& value, const char* kinds, bool or_null) {
  if (value.shape != Shape::kScalar && or_null) return sql::null_of(TEXTOID);
  if (value.is(JSONBOID) && !or_null && semantics(expressions).rejects_wrong_types) {
    return sql::own("text", {expected(value, kinds)});
  }
  if (value.shape != Shape::kScalar) fail_type(kinds, value);
  return expressions.as_text(value);
}

template <bool OrNull>
Value to_float(Expressions& expressions, Values& arguments) {
  const Value value = without_currency(arguments[0]);
  if (value.is_number() && !value.is(FLOAT4OID))
    return scalar(sql::cast(value.sql, FLOAT8OID), FLOAT8OID);
  const char* kinds = "a number or a string";
  if (value.is(BOOLOID) && !OrNull && semantics(expressions).rejects_wrong_types)
    fail_type(kinds, value);
  return scalar(sql::own("to_float", {convertible(expressions, value, kinds, OrNull)}), FLOAT8OID);
}

template <bool OrNull>
Value to_integer(Expressions& expressions, Values& arguments) {
  const Value value = without_currency(arguments[0]);
  if (value.is_integer()) return scalar(sql::cast(value.sql, INT8OID), INT8OID);
  if (value.is(BOOLOID)) return scalar(sql::cast(sql::cast(value.sql, INT4OID), INT8OID), INT8OID);
  const auto of_text = [](const Sql& text) { return sql::own("to_integer", {text}); };
  if (value.is_float()) {
    return scalar(of_text(sql::cast(exact_value(expressions, value), TEXTOID)), INT8OID);
  }
  const char* kinds = "a number, a string or a boolean";
  if (!value.is(JSONBOID))
    return scalar(of_text(convertible(expressions, value, kinds, OrNull)), INT8OID);
  return expressions.once(value, [&](const Value& known) {
    const Sql of_boolean = sql::cast(sql::cast(known.sql, BOOLOID), INT4OID);
    return scalar(sql::when(has_json_type(known, "boolean"), of_boolean,
                            of_text(convertible(expressions, known, kinds, OrNull))),
                  INT8OID);
  });
}

template <bool OrNull>
Value to_boolean(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  if (value.is(BOOLOID)) return value;
  if (value.is_integer()) return boolean(sql::infix(value.sql, "<>", "0"));
  const char* kinds = "a boolean or a string";
  if (value.is_number() && !OrNull) fail_type(kinds, value);
  const auto of_text = [&](const Value& known) {
    return sql::own("to_boolean", {convertible(expressions, known, kinds, OrNull)});
  };
  if (!value.is(JSONBOID)) return boolean(of_text(value));
  return expressions.once(value, [&](const Value& known) {
    const Sql is_integer = sql::infix(sql::cast(known.sql, TEXTOID), "~", "'^-?[0-9]+$'");
    return boolean(sql::when(is_integer, sql::infix(known.sql, "<>", "'0'"), of_text(known)));
  });
}

template <bool OrNull>
Value to_string(Expressions& expressions, Values& arguments) {
  const Value& value = arguments[0];
  const bool takes_all = !OrNull && !semantics(expressions).rejects_wrong_types;
  if (value.is_typed() || takes_all)
    return scalar(sql::own("text", {expressions.json(value)}), TEXTOID);
  if (OrNull && value.is(JSONBOID)) return scalar(sql::own("scalar_text", {value.sql}), TEXTOID);
  return scalar(convertible(expressions, value, "a number, a string or a boolean", OrNull),
                TEXTOID);
}

template <Value (*Convert)(Expressions&, Values&)>
Value each_item(Expressions& expressions, Values& arguments) {
  return expressions.map(expressions.as_list(arguments[0]), [&](const Value& item) {
    return expressions.for_each_type(Values{item},
                                     [&](Values& one) { return Convert(expressions, one); });
  });
}

constexpr auto kSpecial = std::to_array<SpecialFunction>({
    {"abs", 1, 1, absolute},
    {"array_length", 1, 1, size},
    {"btrim", 1, 2, trim<true, true>},
    {"cardinality", 1, 1, length},
    {"coalesce", 1, kAnyNumber, coalesce},
    {"concat", 1, kAnyNumber, concat},
    {"exists", 1, 1, exists},
    {"head", 1, 1, first_item},
    {"isEmpty", 1, 1, is_empty},
    {"last", 1, 1, last_item},
    {"length", 1, 1, length},
    {"ltrim", 1, 2, trim<true, false>},
    {"nullif", 2, 2, null_if},
    {"rand", 0, 0, random},
    {"randomUUID", 0, 0, random_uuid},
    {"range", 2, 3, range},
    {"reverse", 1, 1, reversed},
    {"rtrim", 1, 2, trim<false, true>},
    {"sign", 1, 1, sign},
    {"size", 1, 1, size},
    {"split", 2, 2, split},
    {"tail", 1, 1, tail},
    {"toBoolean", 1, 1, to_boolean<false>},
    {"toBooleanList", 1, 1, each_item<to_boolean<true>>},
    {"toBooleanOrNull", 1, 1, to_boolean<true>},
    {"toFloat", 1, 1, to_float<false>},
    {"toFloatList", 1, 1, each_item<to_float<true>>},
    {"toFloatOrNull", 1, 1, to_float<true>},
    {"toInteger", 1, 1, to_integer<false>},
    {"toIntegerList", 1, 1, each_item<to_integer<true>>},
    {"toIntegerOrNull", 1, 1, to_integer<true>},
    {"toString", 1, 1, to_string<false>},
    {"toStringList", 1, 1, each_item<to_string<true>>},
    {"toStringOrNull", 1, 1, to_string<true>},
});

}  // namespace

Value lower_call(Expressions& expressions, const Syntax& call) {
  if (is_aggregate(call)) return aggregate_list(expressions, call);
  const std::string& name = call[0].text;
  if (call.children.size() == 2 && call[1].kind == Kind::kPatternTest &&
      !call[1][0].has(Kind::kSelector)) {
    if (equal_in_any_case(name, "exists")) return expressions.lower(call[1]);
    if (equal_in_any_case(name, "size") || equal_in_any_case(name, "length")) {
      return count_matches(expressions, call[1]);
    }
  }
  // An older name, which stays out of the tables so that no hint suggests it.
  if (equal_in_any_case(name, "toInt")) {
    Syntax renamed = call;
    renamed.children[0].text = "toInteger";
    return lower_call(expressions, renamed);
  }
  static const std::array kTables{cypher_functions(), FunctionTable{kSpecial, kPlain},
                                  path_functions(), graph_functions(), temporal_functions()};
  const std::size_t first = semantics(expressions).uses_cypher_functions ? 0 : 1;
  return query::lower_call(expressions, call, std::span(kTables).subspan(first), aggregate_names());
}

}  // namespace pg_paths::query::gql
