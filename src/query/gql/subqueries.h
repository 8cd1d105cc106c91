#pragma once

// Queries and patterns inside expressions.

#include "query/bind/expressions.h"

namespace pg_paths::query::gql {

// For an Exists, Counted, Collected, ValueOf, PatternTest or PatternMap.
Value lower_subquery(Expressions& expressions, const Syntax& node);

// The number of matches of a PatternTest, as in `size((a)-->())`.
Value count_matches(Expressions& expressions, const Syntax& test);

}  // namespace pg_paths::query::gql
