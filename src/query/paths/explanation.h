#pragma once

// What EXPLAIN returns: each search of a query in words.

#include "query/bind/expressions.h"
#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// Of a pattern after its rewrites, and the plan that was made of it.
Explanation explain_search(const Lowering& lowering, const BoundPattern& pattern,
                           const SearchPlan& search);

// A row for each of the plan's searches: one object, or with `row_type` the fields that it names.
sql::Select select_explanations(Expressions& expressions, TupleDesc row_type);

}  // namespace pg_paths::query
