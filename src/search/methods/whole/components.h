#pragma once

#include <cstdint>

#include "base/array.h"
#include "search/core/space.h"

namespace pg_paths::search {

// For each vertex, one member of its component, which is the same for all of them; kNoVertex for a
// vertex that the graph does not contain. The graph must not be lazy. Both take about linear time,
// and neither recurses.

// Open steps join their ends, whichever way they lead. By union and find (Tarjan 1975).
Array<graph::VertexId> find_weak_components(const Space& space);

// Each member can reach every other. By Tarjan's depth-first search (1972), with the single number
// for each vertex that Pearce (2016) showed to be enough.
Array<graph::VertexId> find_strong_components(const Space& space);

}  // namespace pg_paths::search
