#pragma once

// Counts the paths of a few hops from some sources to anywhere. Most paths are in the last hop, and
// that is only counted, never taken.

#include <cstdint>
#include <optional>

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Null for any other request, whose paths have to be listed.
std::optional<std::uint64_t> count_short_paths(const Space& space, const Request& request);

}  // namespace pg_paths::search
