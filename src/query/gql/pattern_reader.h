#pragma once

// A Pattern node to a bound pattern.

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query::gql {

// Takes those of `where` that define the candidates, as they do beside shortestPath(). Returns an
// end that must be bound before the pattern can be read, or null.
const PatternEnd* read_pattern(Expressions& expressions, const Syntax& syntax, Expressed& where,
                               BoundPattern& pattern);

}  // namespace pg_paths::query::gql
