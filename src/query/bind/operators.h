#pragma once

// Operators and conversions. GQL's follow SQL: null is unknown, and types must fit. AQL's take
// any values, as ArangoDB's do.

#include <string>
#include <string_view>
#include <vector>

#include "query/bind/expressions.h"

namespace pg_paths::query {

// A binary operator.
Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right);

// Expressions::unify() for the results of a CASE or coalesce(). Beside a date or the like, a string
// that spells one is one, and beside a duration a number is seconds.
Value unify_choices(Expressions& expressions, std::vector<Value>& choices);

// SQL's boolean, a number of some type, and text.
std::string truth(Expressions& expressions, const Value& value);
Value as_number(Expressions& expressions, const Value& value);
std::string as_text(Expressions& expressions, const Value& value);

// The items of an ORDER BY for a SortKey node.
std::string sort_key(Expressions& expressions, const Value& value, const Syntax& key);

[[noreturn]] void fail_type(std::string_view expected, const Value& actual);

// The name of SQL's operator for a comparison or arithmetic.
const char* operator_name(Kind kind);
bool is_comparison(Kind kind);

namespace aql {
Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right);
std::string truth(Expressions& expressions, const Value& value);
}  // namespace aql

}  // namespace pg_paths::query
