#pragma once

// Rewrites of a bound pattern, shared by all dialects. Each makes the search do less, and none
// changes an answer. path_terms.h recognizes expressions, path_conditions.h hands conditions to the
// search, and lookahead.h finds out how little of the paths the rest of the query needs.

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// `following` has the clauses that will read the pattern's rows, as far as they are known.
void rewrite(Expressions& expressions, BoundPattern& pattern, Clauses following);

// The hidden setting pg_paths.rewrite_queries. Tests turn it off to get the answer that a rewritten
// query must have.
void define_rewrite_setting();
bool are_rewrites_on();

}  // namespace pg_paths::query
