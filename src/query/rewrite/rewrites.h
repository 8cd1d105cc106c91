#pragma once

// Rewrites of a bound pattern, shared by all dialects. Each makes the search do less, and none
// changes an answer.

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// `following` has the clauses that will read the pattern's rows, as far as they are known.
void rewrite(Expressions& expressions, BoundPattern& pattern, Clauses following);

}  // namespace pg_paths::query
