#pragma once

#include <memory>

#include "base/context.h"
#include "graph/graph.h"
#include "search/core/request.h"
#include "search/pattern/pattern.h"

namespace pg_paths::search {

// Like find_paths(), with the pattern's matches as the candidates. Mode, bounds, selector, turns
// and a budget span the whole path. A path whose hops can be shared out among elements and rounds
// in several ways is a match for each way. `costs_only` is ignored.
//
// `vertices` contains every vertex that a path may start or end at, and lists them where an end is
// null. If the request has an index, that is one of `vertices`, which must then have each step of
// the pattern at the same cost.
//
// The graphs, context and statistics must outlive the iterator; the pattern need not. Bounded
// repeats are written out, so bounds in the tens of thousands may raise SQLSTATE 54000.
std::unique_ptr<MatchIterator> find_matches(graph::Graph& vertices, const Pattern& pattern,
                                            const Request& request, Context& context,
                                            Statistics& statistics);

}  // namespace pg_paths::search
