#pragma once

// The order in which the patterns of one MATCH are joined. A search starts from its ends, so it is
// quick when one of them is known, and slow when only a vertex in its middle is.

#include <deque>
#include <optional>

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query::gql {

// Takes the pattern to join next out of `patterns`, which must not be empty.
Syntax take_next_pattern(const Expressions& expressions, std::deque<Syntax>& patterns);

// If the pattern is better searched from an inner vertex, cuts it there and returns the rest.
std::optional<Syntax> cut_at_known_vertex(Expressions& expressions, Syntax& pattern);

// Where one end is known, listing all that the other may be would cost more than the search. Lets
// the search find those, and tests them afterwards.
void start_from_known_end(const Expressions& expressions, const Syntax& syntax,
                          BoundPattern& pattern);

// As in shortestPath().
bool is_shortest_function(const Syntax& pattern);

}  // namespace pg_paths::query::gql
