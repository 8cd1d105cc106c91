#pragma once

// The terms of a total as weights of a search. A term may be a 64-bit integer, a long decimal,
// infinite or NaN, or fail; a weight is a finite double. The statement computes the total itself,
// so the search has only to find no fewer paths than the answer needs.

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// Null where the term is. The edge's row is defined under the name `row`.
Sql term_as_weight(Expressions& expressions, const Syntax& term, const std::string& row,
                   const TermUse& use);

}  // namespace pg_paths::query
