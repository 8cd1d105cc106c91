#pragma once

// Selects among the paths of all pairs together, as if the sources were one vertex and the targets
// another. One search finds each pair's least cost, and a pair's own search starts only when that
// cost comes up. So the work follows the paths that are read, however many pairs there are.

#include <functional>
#include <memory>

#include "base/context.h"
#include "search/core/path.h"
#include "search/core/request.h"

namespace pg_paths::search {

using SearchPairs = std::function<std::unique_ptr<PathIterator>(const Request&)>;

// The request selects by cost, and `find` answers such requests pair by pair.
std::unique_ptr<PathIterator> merge_pairs(const Request& request, SearchPairs find,
                                          Context& context);

}  // namespace pg_paths::search
