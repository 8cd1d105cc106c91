#include "query/gql/gql_operators.h"

#include <algorithm>

#include "query/bind/functions.h"
#include "query/bind/numbers.h"
#include "query/gql/comparisons.h"
#include "query/gql/gql_expressions.h"
#include "query/gql/path_values.h"
#include "query/gql/semantics.h"
#include "query/gql/temporal.h"
#include "query/sql/sql.h"

namespace pg_paths::query::gql {
namespace {

// In arithmetic on a date, a time or a duration, a string that spells one stands for it.
Value temporal_operand(Expressions& expressions, const Value& value, const Value& other) {
  if (!is_temporal(other) || !value.is(TEXTOID)) return value;
  for (const Oid type : {Oid{INTERVALOID}, other.type}) {
    if (spells(value, type)) return expressions.parameters().rebind(value, type);
  }
  return value;
}

// One of the two is a list. The other is an item to add, unless it is or may be a list too.
Value join_lists(Expressions& expressions, const Value& left, const Value& right) {
  if (left.is(JSONBOID) || right.is(JSONBOID)) {
    return list(sql::own("add", {expressions.json(left), expressions.json(right)}), {});
  }
  Values lists{left, right};
  for (Value& operand : lists) {
    if (operand.shape == Shape::kList) continue;
    operand = expressions.with_value(expressions.as_item(operand), [&](const Value& item) {
      return expressions.list_of({item});
    });
  }
  const Value kind = expressions.unify(lists);
  return like(kind, sql::own("add", {lists[0].sql, lists[1].sql}));
}

Value concatenate(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  if (left.shape == Shape::kList || right.shape == Shape::kList) {
    return join_lists(expressions, left, right);
  }
  if (left.shape == Shape::kPath || right.shape == Shape::kPath) {
    return join_two_paths(expressions, left, right);
  }
  if (left.is_typed() && right.is_typed()) {
    const auto spelled = [&](const Value& value) {
      return value.is(FLOAT8OID) && semantics(expressions).has_binary_floats
                 ? sql::own("text", {expressions.json(value)})
                 : sql::cast(value.sql, TEXTOID);
    };
    return scalar(sql::own("concat", {spelled(left), spelled(right)}), TEXTOID);
  }
  for (const Value* operand : {&left, &right}) {
    if (operand->shape != Shape::kScalar) fail_type("a number, a string or a list", *operand);
  }
  const auto add = [&](const Sql& first, const Value& second) {
    return sql::own("add", {first, expressions.json(second)});
  };
  if (kind == Kind::kAdd || left.is(TEXTOID) || right.is(TEXTOID)) {
    return scalar(add(expressions.json(left), right), JSONBOID);
  }
  // Unlike `+`, this makes a string of two numbers.
  return expressions.once_each({left, right}, [&](Values& known) {
    sql::Fragments are_lists;
    for (const Value& operand : known) {
      if (operand.is(JSONBOID)) are_lists.push_back(has_json_type(operand, "array"));
    }
    const Sql start = sql::when(sql::any_of(are_lists), "'[]'", sql::cast(R"('""')", JSONBOID));
    return scalar(add(add(start, known[0]), known[1]), JSONBOID);
  });
}

// Wide enough not to overflow or round sooner than the language's own numbers would.
Value widened(Expressions& expressions, const Value& value, Kind kind) {
  Value operand = value.is_typed() ? value : expressions.as_number(value);
  if (!operand.is_number()) return operand;
  Oid type = operand.is_integer() ? INT8OID : operand.type;
  if (kind == Kind::kPower) type = FLOAT8OID;
  if (kind == Kind::kModulo && !operand.is_integer()) type = NUMERICOID;
  if (type == operand.type) return operand;
  return scalar(
      type == NUMERICOID ? exact_value(expressions, operand) : sql::cast(operand.sql, type), type);
}

Value calculate(Expressions& expressions, Kind kind, const Value& one, const Value& other) {
  if (one.is_null() || other.is_null()) return {};
  const auto is_sequence = [](const Value& value) {
    return value.is(TEXTOID) || value.is(JSONBOID) || value.shape == Shape::kList;
  };
  if (kind == Kind::kConcatenate ||
      (kind == Kind::kAdd && (is_sequence(one) || is_sequence(other)))) {
    return concatenate(expressions, kind, one, other);
  }
  const char* name = operator_name(kind);
  const Value left = widened(expressions, one, kind);
  const Value right = widened(expressions, other, kind);
  const Oid type = result_type(name, left.type, right.type);
  if (!OidIsValid(type)) fail_type("a number", left.is_number() ? right : left);
  const Sql result = sql::infix(left.sql, name, right.sql);

  // Whether the result is an integer is then known only when the query runs.
  const auto may_be_whole = [](const Value& value) {
    return value.is(JSONBOID) || value.is_integer();
  };
  if (type == NUMERICOID && may_be_whole(one) && may_be_whole(other)) {
    const Sql number = kind == Kind::kDivide ? sql::own("divide", {left.sql, right.sql}) : result;
    return scalar(sql::builtin("to_jsonb", {number}), JSONBOID);
  }
  const Semantics& rules = semantics(expressions);
  if (kind == Kind::kDivide && type == FLOAT8OID && rules.has_binary_floats) {
    return scalar(
        sql::own("divide_floats", {sql::cast(left.sql, type), sql::cast(right.sql, type)}), type);
  }
  if (kind == Kind::kModulo && rules.has_binary_floats && (one.is_float() || other.is_float())) {
    return scalar(sql::own("modulo_floats", {left.sql, right.sql}), FLOAT8OID);
  }
  if (type == TIMESTAMPOID && rules.keeps_dates && (left.is(DATEOID) || right.is(DATEOID)) &&
      (left.is(INTERVALOID) || right.is(INTERVALOID))) {
    const Sql days = sql::builtin(
        "date_trunc",
        {"'day'", sql::builtin("justify_hours", {left.is(DATEOID) ? right.sql : left.sql})});
    return scalar(
        sql::cast(sql::infix(left.is(DATEOID) ? left.sql : right.sql, name, days), DATEOID),
        DATEOID);
  }
  const bool is_padded = kind == Kind::kDivide && type == NUMERICOID;
  return from_sql(is_padded ? sql::builtin("trim_scale", {result}) : result, type);
}

// Null for a value that is no string.
Sql string_operand(const Value& value) {
  if (value.is(JSONBOID)) return sql::own("string", {value.sql});
  const bool is_string = value.is(TEXTOID) || is_written_as_string(value);
  return is_string ? sql::cast(value.sql, TEXTOID) : sql::null_of(TEXTOID);
}

}  // namespace

Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  if (is_comparison(kind)) return boolean(compare(expressions, kind, left, right));
  const auto truths = [&] {
    return sql::Fragments{expressions.truth(left), expressions.truth(right)};
  };
  const auto texts = [&] { return sql::Fragments{string_operand(left), string_operand(right)}; };
  const auto short_texts = [&] {
    return sql::Fragments{short_text(left, string_operand(left)),
                          short_text(right, string_operand(right))};
  };
  switch (kind) {
    case Kind::kAnd:
      return boolean(sql::all_of(truths()));
    case Kind::kOr:
      return boolean(sql::any_of(truths()));
    case Kind::kXor:
      return boolean(sql::builtin("boolne", truths()));
    case Kind::kIsDistinct:
      return boolean(is_distinct(expressions, left, right));
    case Kind::kIn:
      return boolean(is_in(expressions, left, right));
    case Kind::kStartsWith:
      return boolean(sql::builtin("starts_with", texts()));
    case Kind::kEndsWith:
      return boolean(sql::own("ends_with", short_texts()));
    case Kind::kContains:
      return boolean(sql::infix(sql::own("position", texts()), ">", "0"));
    case Kind::kMatches:
      return boolean(sql::own("matches_whole", short_texts()));
    case Kind::kAdd:
    case Kind::kSubtract:
      return calculate(expressions, kind, left, temporal_operand(expressions, right, left));
    default:
      return calculate(expressions, kind, left, right);
  }
}

Value unify_choices(Expressions& expressions, Values& choices) {
  const auto typed = std::find_if(choices.begin(), choices.end(), is_written_as_string);
  if (typed == choices.end()) return expressions.unify(choices);
  const Oid type = typed->type;
  for (Value& choice : choices) {
    if (choice.is(TEXTOID) && spells(choice, type)) {
      choice = expressions.parameters().rebind(choice, type_of_text(choice, type));
    } else if (type == INTERVALOID && choice.is_number()) {
      choice = scalar(
          sql::builtin("make_interval", {"secs => " + sql::cast(choice.sql, FLOAT8OID)}), type);
    }
  }
  return expressions.unify(choices);
}

}  // namespace pg_paths::query::gql
