#pragma once

// Finds a cheapest path where the index's own is closed or beaten, by A* (Hart, Nilsson and
// Raphael, 1968) with the index's distances as the bound.

#include <cstdint>

#include "search/core/lower_bounds.h"
#include "search/core/space.h"

namespace pg_paths::search {

enum class Outcome : std::uint8_t {
  kFound,
  kNoPath,
  kGaveUp,  // the plain search is likely to be faster
};

// Replaces `hops` if it finds a path that costs at most `limit`. The ends must differ.
Outcome find_detour(const Space& space, DistanceBound& bound, graph::VertexId source,
                    graph::VertexId target, double limit, Vector<Hop>& hops);

}  // namespace pg_paths::search
