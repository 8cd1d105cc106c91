#pragma once

#include <memory>

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Answers a request with one search for each source or each target, whichever are fewer.
std::unique_ptr<PathIterator> search_all_roots(const Space& space, const Request& request);

}  // namespace pg_paths::search
