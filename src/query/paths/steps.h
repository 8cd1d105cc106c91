#pragma once

// The conditions and costs of a pattern's elements as rules for the store. Each function adds
// rules to the search and returns their number.

#include <cstddef>
#include <optional>

#include "query/paths/search_call.h"
#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

std::size_t add_edge_rules(Expressions& outer, SearchCall& call, const PatternElement& edge,
                           const Conditions& on_vertices);

// Null if any vertex will do.
std::optional<std::size_t> add_vertex_rules(Expressions& outer, SearchCall& call,
                                            const PatternElement& vertex);

// This one is no rules of a graph, but goes in the plan.
void add_turn_filter(Expressions& outer, SearchCall& call, const Conditions& on_turns);

// For a graph of vertices alone.
std::size_t add_empty_rules(SearchCall& call);

}  // namespace pg_paths::query
