#pragma once

// Conditions on a whole path become what a search can test on its way: filters on edges, vertices
// and turns, bounds, a budget, or a test as the path grows.

#include "query/rewrite/path_terms.h"

namespace pg_paths::query {

// Takes them from the pattern's `on_paths`, and leaves there what must still be tested.
void prune_by_conditions(const PathTerms& terms);

// How well the search's weights, which are doubles, can stand for the terms.
enum class WeightFit : std::uint8_t { kNone, kDependsOnRows, kExact };
WeightFit fit_as_weights(const PathTerms& terms, const PerElement& values);

}  // namespace pg_paths::query
