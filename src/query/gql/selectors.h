#pragma once

// Which of a pattern's matches are wanted: its mode, and a selector, shortestPath() or one of
// Memgraph's expansions.

#include "query/pattern/bound_pattern.h"

namespace pg_paths::query::gql {

// The Walk, Trail, Simple or Acyclic child of a Pattern or a Group, or null.
const Syntax* find_mode(const Syntax& node);

// The Group that a pattern consists of, if it is nothing else and has no quantifier.
const Syntax* whole_group(const Syntax& pattern);

// Whether an Expansion selects paths, and does not just repeat an edge.
bool selects_paths(const Syntax& expansion);

// Fills in the pattern's request. `expansion` is the one that selects paths, if it has one.
void read_selection(Expressions& expressions, const Syntax& syntax, const Syntax* expansion,
                    BoundPattern& pattern);

}  // namespace pg_paths::query::gql
