#pragma once

#include <cstdint>

#include "base/array.h"
#include "base/context.h"
#include "search/index/hierarchy.h"
#include "search/index/remainder.h"

namespace pg_paths::search::hierarchy {

// Throws if `links` among the `remaining` of a graph's `total` vertices are too many for the rest
// to contract well. Vertices that never had a link do not count.
void check_density(std::uint64_t links, std::uint32_t remaining, std::uint32_t total);

// Removes every vertex, the least important first, and returns them in that order.
// `linked_vertices` is how many have a link.
Array<std::uint32_t> contract(Remainder& remainder, std::uint32_t linked_vertices, Context& context,
                              const BuildProgress& progress);

}  // namespace pg_paths::search::hierarchy
