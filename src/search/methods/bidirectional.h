#pragma once

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Finds one least path that measures at most `limit`, by two sweeps that meet in the middle. It
// repeats no vertex, and its hops lead from `start` to `goal` on `side`. False if there is none;
// `hops` must start empty.
bool meet_in_the_middle(const Space& space, graph::Side side, graph::VertexId start,
                        graph::VertexId goal, Objective objective, double limit, Vector<Hop>& hops);

}  // namespace pg_paths::search
