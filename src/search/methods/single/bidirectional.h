#pragma once

#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Bidirectional search (Pohl 1971). A sweep grows from each end, the one with less work first. Once
// their radii add up to the best meeting so far, no path can be better.
//
// Finds one least path whose objective is at most `limit`. It
// repeats no vertex, and its hops lead from `start` to `goal` on `side`. False if there is none;
// `hops` must start empty.
bool meet_in_the_middle(const Space& space, graph::Side side, graph::VertexId start,
                        graph::VertexId goal, Objective objective, double limit, Vector<Hop>& hops);

}  // namespace pg_paths::search
