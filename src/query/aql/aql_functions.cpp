#include "query/aql/aql_functions.h"

#include <algorithm>
#include <array>

#include "query/aql/aql_dates.h"
#include "query/aql/aql_loops.h"
#include "query/bind/draws.h"
#include "query/bind/functions.h"
#include "query/bind/numbers.h"
#include "query/model/collections.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

// A string literal as a template argument.
template <std::size_t Size>
struct Word {
  // NOLINTNEXTLINE(google-explicit-constructor,modernize-avoid-c-arrays)
  constexpr Word(const char (&literal)[Size]) : letters(std::to_array(literal)) {}
  std::array<char, Size> letters;
};

Sql json_list(Expressions& expressions, std::span<const Value> values) {
  sql::Fragments items;
  for (const Value& value : values) items.push_back(expressions.json(value));
  return sql::json_array(sql::array(items, JSONBOID));
}

// Hands a function of the install script its first `Single` arguments, and a list of the others.
template <Word Name, std::size_t Single = 0, Oid Result = JSONBOID>
Value variadic(Expressions& expressions, Values& arguments) {
  sql::Fragments texts;
  for (std::size_t i = 0; i < Single; ++i) texts.push_back(expressions.json(arguments[i]));
  texts.push_back(json_list(expressions, std::span(arguments).subspan(Single)));
  return scalar(sql::own(Name.letters.data(), texts), Result);
}

template <Word Type>
Value has_type(Expressions& expressions, Values& arguments) {
  const Sql type = sql::own("aql_typename", {expressions.json(arguments[0])});
  return definite_boolean(sql::infix(type, "=", sql::name_as_text(Type.letters.data())));
}

// Null where SQL's function would raise an error.
template <Word Name>
Value real_function(Expressions& expressions, Values& arguments) {
  const Sql number = expressions.as_number(arguments[0]).sql;
  return scalar(sql::own("aql_real", {sql::name_as_text(Name.letters.data()), number}), FLOAT8OID);
}

template <bool IsSample, bool TakesRoot>
Value spread(Expressions& expressions, Values& arguments) {
  const Sql variance =
      sql::own("aql_variance", {expressions.json(arguments[0]), Sql::truth(IsSample)});
  return scalar(TakesRoot ? sql::builtin("sqrt", {variance}) : variance, FLOAT8OID);
}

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

Value concat(Expressions& expressions, Values& arguments) {
  return scalar(sql::own("aql_join", {"''", json_list(expressions, arguments)}), TEXTOID);
}

Value concat_separator(Expressions& expressions, Values& arguments) {
  const Sql separator = expressions.as_text(arguments[0]);
  return scalar(
      sql::own("aql_join", {separator, json_list(expressions, std::span(arguments).subspan(1))}),
      TEXTOID);
}

template <bool AtStart>
Value trim_one_end(Expressions& expressions, Values& arguments) {
  return trimmed(expressions, arguments, " \t\r\n", AtStart, !AtStart);
}

Value to_bool(Expressions& expressions, Values& arguments) {
  return definite_boolean(expressions.truth(arguments[0]));
}

Value random(Expressions& expressions, Values& /*arguments*/) {
  return scalar(draw_anew(expressions.scope(), sql::builtin("random", {})), FLOAT8OID);
}

// JSON has no infinities, so a list of floats is read as what it is.
bool holds_floats(const Value& list) {
  return list.shape == Shape::kList && is_any_number(list.item()) &&
         (list.item().is_float() || list.item().is_mixed());
}

Value sum(Expressions& expressions, Values& arguments) {
  if (!holds_floats(arguments[0])) {
    return scalar(sql::own("aql_sum", {expressions.json(arguments[0])}), NUMERICOID);
  }
  return expressions.with_value(arguments[0], [&](const Value& whole) {
    sql::Rows items = expressions.lowering().new_rows();
    const Value number = expressions.as_number(expressions.loop_over(items, whole));
    const Sql total = items.aggregate(number.sql, [](const Sql& each) {
      return sql::builtin("trim_scale", {sql::coalesce({sql::builtin("sum", {each}), "0"})});
    });
    return scalar(items.only(total), NUMERICOID);
  });
}

template <bool IsMax>
Value extreme(Expressions& expressions, Values& arguments) {
  const Value items = expressions.as_list(arguments[0]);
  if (!holds_floats(items)) {
    return scalar(sql::own(IsMax ? "aql_max" : "aql_min", {expressions.json(items)}), JSONBOID);
  }
  sql::Rows rows = expressions.lowering().new_rows();
  const Value item = expressions.loop_over(rows, items);
  rows.filter(sql::is_not_null(item.sql));
  rows.sort(expressions.as_number(item).sql + (IsMax ? " DESC" : ""));
  rows.page({std::nullopt, "1"});
  return like(item, rows.only(item.sql));
}

Sql id_of(Expressions& expressions, const Value& document) {
  const Value id =
      document.shape == Shape::kElement ? expressions.property(document, "_id") : document;
  return id.is(TEXTOID) ? id.sql : sql::own("aql_id", {expressions.json(id)});
}

Value is_same_collection(Expressions& expressions, Values& arguments) {
  const Sql collection = sql::own("collection", {id_of(expressions, arguments[1])});
  return boolean(sql::infix(collection, "=", expressions.as_text(arguments[0])));
}

template <Word Name, Oid Result>
Value of_id(Expressions& expressions, Values& arguments) {
  return scalar(sql::own(Name.letters.data(), {id_of(expressions, arguments[0])}), Result);
}

// By `_id`, or by a collection and a key, or a list of either.
Value document(Expressions& expressions, Values& arguments) {
  ElementTable& documents = expressions.lowering().tables().add_documents();
  const auto find = [&](const Value& wanted) {
    Sql id = id_of(expressions, wanted);
    if (arguments.size() > 1)
      id = sql::own("aql_in_collection", {expressions.as_text(arguments[0]), id});
    return element(sql::infix(sql::name_as_text(documents.reference_prefix()), "||", id),
                   {&documents});
  };
  const auto find_all = [&](const Value& ids) {
    return expressions.map(
        expressions.map(expressions.as_list(ids), find), [](const Value& found) { return found; },
        [&](const Value& found) { return sql::is_not_null(expressions.json(found)); });
  };
  const Value& wanted = arguments.back();
  if (wanted.shape == Shape::kList) return find_all(wanted);
  if (!wanted.is(JSONBOID)) return find(wanted);
  return expressions.with_value(wanted, [&](const Value& known) {
    return scalar(sql::when(sql::own("aql_is_list", {known.sql}), expressions.json(find_all(known)),
                            expressions.json(find(known))),
                  JSONBOID);
  });
}

constexpr auto kAqlSpecial = std::to_array<SpecialFunction>({
    {"CONCAT", 1, kAnyNumber, concat},
    {"CONCAT_SEPARATOR", 2, kAnyNumber, concat_separator},
    {"COS", 1, 1, real_function<"cos">},
    {"COUNT", 1, 1, size},
    {"DOCUMENT", 1, 2, document},
    {"EXP", 1, 1, real_function<"exp">},
    {"FIRST", 1, 1, first_item},
    {"INTERLEAVE", 2, kAnyNumber, variadic<"aql_interleave">},
    {"INTERSECTION", 2, kAnyNumber, variadic<"aql_intersection">},
    {"IS_ARRAY", 1, 1, has_type<"array">},
    {"IS_BOOL", 1, 1, has_type<"bool">},
    {"IS_DOCUMENT", 1, 1, has_type<"object">},
    {"IS_LIST", 1, 1, has_type<"array">},
    {"IS_NULL", 1, 1, has_type<"null">},
    {"IS_NUMBER", 1, 1, has_type<"number">},
    {"IS_OBJECT", 1, 1, has_type<"object">},
    {"IS_SAME_COLLECTION", 2, 2, is_same_collection},
    {"IS_STRING", 1, 1, has_type<"string">},
    {"KEEP", 2, kAnyNumber, variadic<"aql_keep", 1>},
    {"LAST", 1, 1, last_item},
    {"LENGTH", 1, 1, size},
    {"LOG", 1, 1, real_function<"log">},
    {"LOG10", 1, 1, real_function<"log10">},
    {"LOG2", 1, 1, real_function<"log2">},
    {"LTRIM", 1, 2, trim_one_end<true>},
    {"MAX", 1, 1, extreme<true>},
    {"MERGE", 1, kAnyNumber, variadic<"aql_merge">},
    {"MIN", 1, 1, extreme<false>},
    {"MINUS", 2, kAnyNumber, variadic<"aql_minus", 1>},
    {"NOT_NULL", 1, kAnyNumber, coalesce},
    {"OUTERSECTION", 2, kAnyNumber, variadic<"aql_outersection">},
    {"PARSE_COLLECTION", 1, 1, of_id<"collection", TEXTOID>},
    {"PARSE_IDENTIFIER", 1, 1, of_id<"aql_parse_id", JSONBOID>},
    {"PARSE_KEY", 1, 1, of_id<"aql_key", TEXTOID>},
    {"RAND", 0, 0, random},
    {"REVERSE", 1, 1, reversed},
    {"RTRIM", 1, 2, trim_one_end<false>},
    {"SIN", 1, 1, real_function<"sin">},
    {"SQRT", 1, 1, real_function<"sqrt">},
    {"STDDEV", 1, 1, spread<false, true>},
    {"STDDEV_POPULATION", 1, 1, spread<false, true>},
    {"STDDEV_SAMPLE", 1, 1, spread<true, true>},
    {"SUM", 1, 1, sum},
    {"TAN", 1, 1, real_function<"tan">},
    {"TO_BOOL", 1, 1, to_bool},
    {"UNION", 2, kAnyNumber, variadic<"aql_union">},
    {"UNION_DISTINCT", 2, kAnyNumber, variadic<"aql_union_distinct">},
    {"UNSET", 2, kAnyNumber, variadic<"aql_unset", 1>},
    {"VARIANCE", 1, 1, spread<false, false>},
    {"VARIANCE_POPULATION", 1, 1, spread<false, false>},
    {"VARIANCE_SAMPLE", 1, 1, spread<true, false>},
});

constexpr auto kAqlSql = std::to_array<SqlFunction>({
    {"ABS", "D", "abs", NUMERICOID},
    {"APPEND", "JJj", "_aql_append", JSONBOID},
    {"ATTRIBUTES", "Jjj", "_aql_attributes", JSONBOID},
    {"AVERAGE", "L", "_aql_average", NUMERICOID},
    {"AVG", "L", "_aql_average", NUMERICOID},
    {"CEIL", "D", "ceil", NUMERICOID},
    {"CHAR_LENGTH", "T", "length", INT4OID},
    {"CONTAINS", "TTj", "_aql_contains", JSONBOID},
    {"CONTAINS_ARRAY", "JJj", "_aql_position", JSONBOID},
    {"COUNT_DISTINCT", "J", "_aql_count_distinct", INT4OID},
    {"COUNT_UNIQUE", "J", "_aql_count_distinct", INT4OID},
    {"ENTRIES", "J", "_aql_entries", JSONBOID},
    {"FIND_FIRST", "TTdd", "_aql_find_first", INT4OID},
    {"FLATTEN", "Jd", "_aql_flatten", JSONBOID},
    {"FLOOR", "D", "floor", NUMERICOID},
    {"HAS", "JT", "_aql_has", BOOLOID},
    {"JSON_STRINGIFY", "J", "_aql_stringify", TEXTOID},
    {"KEYS", "Jjj", "_aql_attributes", JSONBOID},
    {"LEFT", "TD", "_aql_left", TEXTOID},
    {"LIKE", "TTj", "_aql_like", BOOLOID},
    {"LOWER", "T", "lower", TEXTOID},
    {"MATCHES", "JJj", "_aql_matches", JSONBOID},
    {"MD5", "T", "md5", TEXTOID},
    {"MEDIAN", "J", "_aql_median", FLOAT8OID},
    {"NTH", "JD", "_aql_nth", JSONBOID},
    {"PI", "", "pi", FLOAT8OID},
    {"POP", "J", "_aql_pop", JSONBOID},
    {"POSITION", "JJj", "_aql_position", JSONBOID},
    {"POW", "DD", "_aql_pow", FLOAT8OID},
    {"PRODUCT", "J", "_aql_product", NUMERICOID},
    {"PUSH", "JJj", "_aql_push", JSONBOID},
    {"RANGE", "DDd", "_aql_steps", JSONBOID},
    {"REGEX_REPLACE", "TTTj", "_aql_regex_replace", TEXTOID},
    {"REGEX_TEST", "TTj", "_aql_regex_test", BOOLOID},
    {"REMOVE_NTH", "JD", "_aql_remove_nth", JSONBOID},
    {"REMOVE_VALUE", "JJd", "_aql_remove_value", JSONBOID},
    {"REMOVE_VALUES", "JJ", "_aql_remove_values", JSONBOID},
    {"RIGHT", "TD", "_aql_right", TEXTOID},
    {"ROUND", "D", "_aql_round", NUMERICOID},
    {"SHIFT", "J", "_aql_shift", JSONBOID},
    {"SLICE", "JDj", "_aql_slice", JSONBOID},
    {"SORTED", "J", "_aql_sorted", JSONBOID},
    {"SORTED_UNIQUE", "J", "_aql_sorted_unique", JSONBOID},
    {"SPLIT", "Tjd", "_aql_split", JSONBOID},
    {"STARTS_WITH", "TJd", "_aql_starts_with", BOOLOID},
    {"SUBSTITUTE", "TJjj", "_aql_substitute", TEXTOID},
    {"SUBSTRING", "TDd", "_aql_substring", TEXTOID},
    {"TO_ARRAY", "J", "_aql_to_array", JSONBOID},
    {"TO_LIST", "J", "_aql_to_array", JSONBOID},
    {"TO_NUMBER", "J", "_aql_number", NUMERICOID},
    {"TO_STRING", "T", "concat", TEXTOID},
    {"TRANSLATE", "JJj", "_aql_translate", JSONBOID},
    {"TRIM", "Tj", "_aql_trim", TEXTOID},
    {"TYPENAME", "J", "_aql_typename", TEXTOID},
    {"UNIQUE", "J", "_aql_unique", JSONBOID},
    {"UNSHIFT", "JJj", "_aql_unshift", JSONBOID},
    {"UPPER", "T", "upper", TEXTOID},
    {"VALUES", "Jj", "_aql_values", JSONBOID},
    {"ZIP", "JJ", "_aql_zip", JSONBOID},
});

bool is_named(const Syntax& call, std::string_view name, std::size_t arguments) {
  return call.children.size() == arguments + 1 && equal_in_any_case(call[0].text, name);
}

// The table that an argument names. A name that is neither is reported as an unknown variable.
std::optional<Oid> table_argument(Expressions& expressions, const Syntax& argument) {
  const bool may_be_table =
      argument.kind == Kind::kParameter ||
      (argument.kind == Kind::kVariable && expressions.find(argument.text) == nullptr &&
       OidIsValid(find_table(argument.text)));
  return may_be_table ? named_table(expressions, argument) : std::nullopt;
}

}  // namespace

bool never_fails(const Syntax& call) {
  static constexpr auto kNames = std::to_array<std::string_view>(
      {"ABS", "CEIL", "CONTAINS", "FLOOR", "HAS", "IS_NULL", "IS_SAME_COLLECTION", "LENGTH",
       "LOWER", "NOT_NULL", "ROUND", "STARTS_WITH", "TO_NUMBER", "TO_STRING", "UPPER"});
  return std::any_of(kNames.begin(), kNames.end(),
                     [&](std::string_view name) { return equal_in_any_case(name, call[0].text); });
}

Value lower_call(Expressions& expressions, const Syntax& call) {
  static const std::array kTables{FunctionTable{kAqlSpecial, kAqlSql}, date_functions()};
  const bool counts = is_named(call, "LENGTH", 1) || is_named(call, "COUNT", 1);
  const bool takes_table =
      counts || is_named(call, "DOCUMENT", 2) || is_named(call, "IS_SAME_COLLECTION", 2);
  const std::optional<Oid> table =
      takes_table ? table_argument(expressions, call[1]) : std::nullopt;
  if (!table) return query::lower_call(expressions, call, kTables);
  if (counts) {
    Pipeline documents(expressions);
    scan_table(documents, *table);
    const Sql count = documents.rows.aggregate(
        "1", [](const Sql& each) { return sql::builtin("count", {each}); });
    return scalar(documents.rows.only(count), INT8OID);
  }
  Syntax by_name = call;
  by_name.children[1] = made_leaf(Kind::kString, call[1], describe_table(*table)->bare_name);
  return query::lower_call(expressions, by_name, kTables);
}

}  // namespace pg_paths::query::aql
