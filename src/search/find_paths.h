#pragma once

#include <memory>

#include "base/context.h"
#include "graph/graph.h"
#include "search/core/path.h"
#include "search/core/request.h"

namespace pg_paths::search {

// Picks the cheapest method that is exact for the request. The graph, context, statistics and
// index must outlive the iterator; the request and its ends are copied.
std::unique_ptr<PathIterator> find_paths(graph::Graph& graph, const Request& request,
                                         Context& context, Statistics& statistics);

}  // namespace pg_paths::search
