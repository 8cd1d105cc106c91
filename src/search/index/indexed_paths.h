#pragma once

#include <memory>

#include "search/core/path.h"
#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Whether the request has a hierarchy that can answer it, and sooner than a plain search would.
bool hierarchy_fits(const graph::Graph& graph, const Request& request);

// The request must fit. Its ends are copied.
std::unique_ptr<PathIterator> find_indexed_paths(const Space& space, const Request& request);

}  // namespace pg_paths::search
