#include "query/bind/numbers.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "query/sql/sql.h"

namespace pg_paths::query {
namespace {

// From here on, the type lacks some integers.
double first_gap(Oid float_type) {
  return float_type == FLOAT4OID ? 0x1p24 : 0x1p53;
}

const Value& number_in(const Value& value) {
  return value.shape == Shape::kList ? value.item() : value;
}

}  // namespace

Sql as_decimal(const Value& number) {
  return sql::cast(number.is_float() ? sql::cast(number.sql, TEXTOID) : number.sql, NUMERICOID);
}

Sql exact_value(Expressions& expressions, const Value& number) {
  if (!number.is_float() || number.sql.is_volatile()) return as_decimal(number);
  const auto convert = [](const Value& known) {
    const Sql wide = sql::cast(known.sql, FLOAT8OID);
    const Sql size = sql::builtin("abs", {wide});
    const Sql is_big = sql::all_of({sql::infix(size, ">=", std::to_string(first_gap(known.type))),
                                    sql::infix(size, "<=", "9223372036854775808")});
    // All of these are even, and half of 2^63 still fits a bigint.
    const Sql half = sql::cast(sql::cast(sql::infix(wide, "/", "2"), INT8OID), NUMERICOID);
    return scalar(sql::when(is_big, sql::infix(half, "*", "2"), as_decimal(known)), NUMERICOID);
  };
  return expressions.once(number, convert).sql;
}

bool is_small_constant(const Value& numbers, Oid float_type) {
  if (!numbers.constant) return false;
  const double least = float_type == FLOAT4OID ? 1e-37 : 1e-307;
  const std::string& text = *numbers.constant;
  constexpr const char* kDigits = "0123456789.";
  for (std::size_t at = text.find_first_of(kDigits); at != std::string::npos;) {
    char* end = nullptr;
    const double size = std::strtod(&text[at], &end);
    const std::size_t next = std::max<std::size_t>(end - text.data(), at + 1);
    const bool is_zero = text.find_first_not_of("0.", at) >= next;
    if (size >= first_gap(float_type) || (size < least && !is_zero)) return false;
    at = text.find_first_of(kDigits, next);
  }
  return true;
}

bool compare_exactly(const Value& left, const Value& right) {
  if (number_in(left).is_float() == number_in(right).is_float()) return true;
  if (!number_in(left).is_float()) return compare_exactly(right, left);
  const Value& exact = number_in(right);
  return exact.is(INT2OID) || exact.is(INT4OID) || is_small_constant(right, FLOAT8OID) ||
         (exact.is(INT8OID) && is_small_constant(left, FLOAT8OID));
}

std::pair<Value, Value> comparable_numbers(Expressions& expressions, const Value& left,
                                           const Value& right) {
  if (!left.is_number() || !right.is_number() || compare_exactly(left, right)) return {left, right};
  return {scalar(exact_value(expressions, left), NUMERICOID),
          scalar(exact_value(expressions, right), NUMERICOID)};
}

Sql costs_tie(const Value& left, const Value& right) {
  // In numeric, where no step can overflow.
  const Sql one = as_decimal(left);
  const Sql other = as_decimal(right);
  const auto size = [](const Sql& number) { return sql::builtin("abs", {number}); };
  const auto is_fraction = [](const Sql& number) {
    return sql::infix(number, "<>", sql::builtin("trunc", {number}));
  };
  return sql::all_of({sql::any_of({is_fraction(left.sql), is_fraction(right.sql)}),
                      sql::infix(sql::infix(size(sql::infix(one, "-", other)), "*", "1e12"),
                                 "<=", "LEAST(" + size(one) + ", " + size(other) + ")")});
}

Value without_currency(const Value& value) {
  return value.is(MONEYOID) ? scalar(sql::cast(value.sql, NUMERICOID), NUMERICOID) : value;
}

bool is_any_number(const Value& value) {
  return value.is_number() ||
         (value.is_mixed() &&
          std::all_of(value.parts.begin(), value.parts.end(), std::mem_fn(&Value::is_number)));
}

}  // namespace pg_paths::query
