#pragma once

#include "search/request.h"
#include "search/space.h"

namespace pg_paths::search {

// Finds one least path that measures at most `limit` (give or take rounding), by two sweeps that
// meet in the middle. It repeats no vertex. False if there is none; `hops` must start empty.
bool meet_in_the_middle(const Space& space, graph::VertexId source, graph::VertexId target,
                        Measure measure, double limit, Vector<Hop>& hops);

}  // namespace pg_paths::search
