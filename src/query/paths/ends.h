#pragma once

// The vertices that a pattern's end may be, found before the search starts.

#include <optional>

#include "query/bind/pipeline.h"
#include "query/pattern/bound_pattern.h"

namespace pg_paths::query {

// SQL for an array of them, or null for every vertex. Appends to `left_over` the conditions that
// must still be tested.
std::optional<Sql> select_ends(Expressions& expressions, BoundPattern& pattern,
                               const PatternEnd& end, Expressed& left_over);

// Joins the pipeline to those vertices, without a search, and defines the end's variables. The
// graph has vertex tables.
void bind_vertices(Pipeline& pipeline, const PatternEnd& end);

}  // namespace pg_paths::query
