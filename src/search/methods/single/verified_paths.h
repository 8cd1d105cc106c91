#pragma once

// Best paths where a filter is dear to test: search as if there were none, test only the steps of
// the path found, and search again without those that failed. This is the lazy shortest path scheme
// of Dellin and Srinivasa (ICAPS 2016).
//
// The relaxed graph always has every step of the real one, at the same cost, so a best path of it
// that passes is a best path of the real one. After too many failures, the real graph is searched.

#include <memory>

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Whether the graph tests its filters on demand, and the request asks for a few paths of one pair.
bool verifying_fits(graph::Graph& graph, const Request& request);

using FindPaths = std::unique_ptr<PathIterator> (*)(const Space&, const Request&);

std::unique_ptr<PathIterator> find_verified_paths(const Space& space, const Request& request,
                                                  FindPaths find);

}  // namespace pg_paths::search
