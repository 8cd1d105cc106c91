#pragma once

// No operator of AQL fails or yields "unknown": null is the least of all values, and operands are
// converted as needed.

#include "query/bind/expressions.h"

namespace pg_paths::query::aql {

Value apply(Expressions& expressions, Kind kind, const Value& left, const Value& right);
Sql truth(Expressions& expressions, const Value& value);

}  // namespace pg_paths::query::aql
