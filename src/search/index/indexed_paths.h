#pragma once

#include <functional>
#include <memory>

#include "search/core/request.h"
#include "search/core/space.h"
#include "search/index/path_index.h"

namespace pg_paths::search {

// Answers a request for one pair without the index's paths.
using PlainSearch = std::function<std::unique_ptr<PathIterator>(const Request&)>;

// For a request whose paths cost the sum of their steps, none negative, and are limited by nothing
// but their mode, hops and cost. Null if another method is needed, or would be faster.
std::unique_ptr<PathIterator> find_indexed_paths(const Space& space, const PathIndex& index,
                                                 const Request& request, PlainSearch plain);

}  // namespace pg_paths::search
