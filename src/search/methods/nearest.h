#pragma once

#include <cstdint>
#include <memory>

#include "search/methods/root_search.h"

namespace pg_paths::search {

// The `count` least of a root's paths, in rising order. Ends come up in the order of their least
// walks, and a path may be dearer than that where the walk breaks the mode. So each waits until
// nothing that is still to come can beat it, which as a rule is at once.
std::unique_ptr<PathIterator> keep_nearest(std::unique_ptr<RootPaths> paths, std::uint64_t count,
                                           Objective objective, Context& context);

}  // namespace pg_paths::search
