#pragma once

#include <memory>

#include "base/context.h"
#include "graph/graph.h"
#include "search/core/request.h"
#include "search/pattern/pattern.h"

namespace pg_paths::search {

// Like find_paths(), with the pattern's matches as the candidates. Mode, bounds and selector span
// the whole path. A path whose hops can be shared out among elements and rounds in several ways is
// a match for each way. `costs_only` and `index` are ignored. Turns and a budget
// span the whole path too, and any lower bounds must hold for the graph of each step.
//
// `vertices` contains every vertex that a path may start or end at, and lists them where an end is
// null. The graphs, context and statistics must outlive the iterator; the pattern need not.
// Bounded repeats are written out, so bounds in the tens of thousands may raise SQLSTATE 54000.
std::unique_ptr<MatchIterator> find_matches(graph::Graph& vertices, const Pattern& pattern,
                                            const Request& request, Context& context,
                                            Statistics& statistics);

}  // namespace pg_paths::search
