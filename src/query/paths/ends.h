#pragma once

// The vertices that a pattern's end may be, found before the search starts.

#include <string>
#include <vector>

#include "query/bind/clauses.h"
#include "query/paths/path_pattern.h"

namespace pg_paths::query {

// SQL for an array of references, or NULL for every vertex. Appends to `left_over` the conditions
// that must still be tested.
std::string select_ends(Pipeline& pipeline, const PatternEnd& end,
                        std::vector<const Syntax*>& left_over);

// Joins the pipeline to those vertices, without a search, and defines the end's variables. The
// graph has vertex tables.
void bind_vertices(Pipeline& pipeline, const PatternEnd& end);

}  // namespace pg_paths::query
