#pragma once

// The least number of hops between each root and many far ends.
//
// One breadth-first search serves 64 roots, with a bit for each at every vertex (Then and others,
// 2014). While its frontier is a large part of the graph, it turns round: each vertex that still
// lacks a bit looks for it among its own neighbours, and stops when it has all (Beamer, Asanović
// and Patterson, 2012).

#include <memory>

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// For a plain request. Null unless it asks for nothing but the least costs to many ends, and each
// step costs 1.
std::unique_ptr<PathIterator> find_hop_counts(const Space& space, const Request& request);

}  // namespace pg_paths::search
