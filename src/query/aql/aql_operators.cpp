#include "query/aql/aql_operators.h"

#include <optional>

#include "query/bind/functions.h"
#include "query/bind/numbers.h"
#include "query/sql/sql.h"

namespace pg_paths::query::aql {
namespace {

bool is_plain(const Value& value) {
  return value.is_number() || value.is(TEXTOID);
}

bool are_alike(const Value& left, const Value& right) {
  return is_plain(left) && is_plain(right) && left.is_number() == right.is_number();
}

bool has_float(const Value& value) {
  return value.is_float() || value.is_mixed();
}

// Never null, and still of use to an index.
Sql definite(const Sql& test, const Value& value) {
  return sql::all_of({test, sql::is_not_null(value.sql)});
}

Sql equals_constant(Expressions& expressions, const Value& value, const Value& constant) {
  Parameters& parameters = expressions.parameters();
  if (value.is(FLOAT4OID) && is_small_constant(constant, FLOAT4OID)) {
    return definite(sql::infix(value.sql, "=", parameters.rebind(constant, FLOAT4OID).sql), value);
  }
  // A `_key` or an `_id` is looked up in the key column that it is made from.
  if (!value.parts.empty() && constant.constant->starts_with(value.key_prefix)) {
    const Value& key = value.parts.front();
    const std::string text = constant.constant->substr(value.key_prefix.size());
    if (is_canonical(text, key.type)) {
      return definite(sql::infix(key.sql, "=", parameters.bind(key.type, text).sql), key);
    }
  }
  return definite(sql::infix(value.sql, "=", constant.sql), value);
}

Sql equals(Expressions& expressions, const Value& left, const Value& right) {
  if (left.constant && !right.constant) return equals(expressions, right, left);
  if (are_alike(left, right) && !compare_exactly(left, right)) {
    const auto [one, other] = comparable_numbers(expressions, left, right);
    return equals(expressions, one, other);
  }
  if (are_alike(left, right)) {
    if (right.constant) return equals_constant(expressions, left, right);
    // In this form the planner can still use an index on either side.
    return sql::any_of({definite(definite(sql::infix(left.sql, "=", right.sql), left), right),
                        sql::all_of({sql::is_null(left.sql), sql::is_null(right.sql)})});
  }
  const Sql left_json = expressions.json(left);
  return sql::own("aql_equal", {left_json, expressions.json(right)});
}

Sql order(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  const char* name = operator_name(kind);
  // A real is the decimal that it is printed as.
  for (const Value* operand : {&left, &right}) {
    if (!operand->is(FLOAT4OID) || !are_alike(left, right)) continue;
    const Value decimal = scalar(exact_value(expressions, *operand), NUMERICOID);
    return order(expressions, kind, operand == &left ? decimal : left,
                 operand == &left ? right : decimal);
  }
  if (are_alike(left, right) && !compare_exactly(left, right)) {
    const auto [one, other] = comparable_numbers(expressions, left, right);
    return order(expressions, kind, one, other);
  }
  if (are_alike(left, right) && !right.constant) {
    return expressions
        .once_each({left, right},
                   [&](Values& known) {
                     const Sql by_nulls = sql::infix(sql::is_not_null(known[0].sql), name,
                                                     sql::is_not_null(known[1].sql));
                     return boolean(
                         sql::coalesce({sql::infix(known[0].sql, name, known[1].sql), by_nulls}));
                   })
        .sql;
  }
  if (are_alike(left, right)) {
    const Sql test = sql::infix(left.sql, name, right.sql);
    const bool holds_for_null = kind == Kind::kLess || kind == Kind::kLessOrEqual;
    return holds_for_null ? sql::any_of({test, sql::is_null(left.sql)}) : definite(test, left);
  }
  const Sql left_json = expressions.json(left);
  return sql::infix(sql::own("aql_compare", {left_json, expressions.json(right)}), name, "0");
}

Sql is_in(Expressions& expressions, const Value& value, const Value& haystack) {
  const bool is_typed_list =
      haystack.constant && haystack.shape == Shape::kList && !haystack.has_null_item;
  if (is_typed_list && are_alike(value, haystack.item()) && !value.is(FLOAT4OID) &&
      compare_exactly(value, haystack)) {
    return definite(
        sql::infix(value.sql, "=", expressions.any_item(haystack, haystack.item().type)), value);
  }
  if (haystack.shape == Shape::kList && (has_float(value) || has_float(haystack.item()))) {
    return expressions
        .once(value,
              [&](const Value& known) {
                sql::Rows equal = expressions.lowering().new_rows();
                const Value item = expressions.loop_over(equal, haystack);
                equal.filter(expressions.apply(Kind::kEqual, known, item).sql);
                return boolean(equal.exists());
              })
        .sql;
  }
  const Sql sought = expressions.json(value);
  return sql::own("aql_in", {sought, expressions.json(haystack)});
}

// `&&` and `||` give one of their operands.
Value connect(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  const Sql left_holds = aql::truth(expressions, left);
  if (left.is_definite && right.is_definite) {
    return definite_boolean(kind == Kind::kAnd ? sql::all_of({left.sql, right.sql})
                                               : sql::any_of({left.sql, right.sql}));
  }
  Values results{left, right};
  const std::size_t if_true = kind == Kind::kAnd ? 1 : 0;
  const Value result = expressions.unify(results);
  return like(result, sql::when(left_holds, results[if_true].sql, results[1 - if_true].sql));
}

Value calculate(Expressions& expressions, Kind kind, const Value& one, const Value& other) {
  const Sql left = expressions.as_number(one).sql;
  const Sql right = expressions.as_number(other).sql;
  if (kind == Kind::kRange) {
    return list(sql::own("aql_range", {left, right}), scalar({}, INT8OID));
  }
  if (kind == Kind::kDivide || kind == Kind::kModulo) {
    return scalar(sql::own(kind == Kind::kDivide ? "aql_divide" : "aql_modulo", {left, right}),
                  NUMERICOID);
  }
  return scalar(sql::builtin("trim_scale", {sql::infix(left, operator_name(kind), right)}),
                NUMERICOID);
}

}  // namespace

Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right) {
  switch (kind) {
    case Kind::kAnd:
    case Kind::kOr:
      return connect(expressions, kind, left, right);
    case Kind::kEqual:
      return definite_boolean(equals(expressions, left, right));
    case Kind::kNotEqual:
      return definite_boolean(sql::negation(equals(expressions, left, right)));
    case Kind::kIn:
      return definite_boolean(is_in(expressions, left, right));
    case Kind::kLike:
    case Kind::kMatches: {
      const Sql text = short_text(left, expressions.as_text(left));
      const Sql pattern = short_text(right, expressions.as_text(right));
      return definite_boolean(kind == Kind::kLike ? sql::own("like", {text, pattern})
                                                  : sql::infix(text, "~", pattern));
    }
    default:
      return is_comparison(kind) ? definite_boolean(order(expressions, kind, left, right))
                                 : calculate(expressions, kind, left, right);
  }
}

Sql truth(Expressions& expressions, const Value& value) {
  if (value.is_definite) return value.sql;
  if (value.is(BOOLOID)) return "(" + value.sql + " IS TRUE)";
  return sql::own("aql_truth", {expressions.json(value)});
}

}  // namespace pg_paths::query::aql
