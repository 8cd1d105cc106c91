#pragma once

// Conditions on a whole path become what a search can test on its way: filters on edges, vertices
// and turns, bounds, a budget, or a test as the path grows.

#include "query/rewrite/path_terms.h"

namespace pg_paths::query {

// Takes them from the pattern's `on_paths`, and leaves there what must still be tested.
void prune_by_conditions(const PathTerms& terms);

// Whether the search can take the terms as weights.
bool are_numbers(const PathTerms& terms, const PerElement& values);

}  // namespace pg_paths::query
