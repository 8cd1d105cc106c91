#pragma once

// Numbers of different types side by side. PostgreSQL would round an integer or a decimal to a
// float, and cut a float to 15 digits on its way to numeric.

#include <utility>

#include "query/bind/expressions.h"

namespace pg_paths::query {

// As a numeric with the digits that it is printed with.
Sql as_decimal(const Value& number);

// Likewise, but a float that is as large as a big integer is that very integer.
Sql exact_value(Expressions& expressions, const Value& number);

// Whether it is a constant, or a constant list, in the range where the type has every integer.
bool is_small_constant(const Value& numbers, Oid float_type);

// Whether SQL's own operators compare the two by their exact values. Either may be a list.
bool compare_exactly(const Value& left, const Value& right);

// The two, in types that they do.
std::pair<Value, Value> comparable_numbers(Expressions& expressions, const Value& left,
                                           const Value& right);

// As search::costs_tie().
Sql costs_tie(const Value& left, const Value& right);

// The number that an amount of money is. Any other value stays as it is.
Value without_currency(const Value& value);

// Whether it is a number, or mixed of nothing else.
bool is_any_number(const Value& value);

}  // namespace pg_paths::query
