#pragma once

#include <memory>

#include "search/methods/labels/label_search.h"

namespace pg_paths::search {

// Every path from `start` to a goal, depth first, pruned by the guide. When much work has passed
// without a path, a LabelSearch cuts the stack back to where one can still be completed, so dead
// ends take polynomial time.
//
// `only_goal` is kNoVertex if there are several. The criteria and guide must outlive the iterator.
std::unique_ptr<PathIterator> enumerate_paths(const Space& space, const Criteria& criteria,
                                              Guide& guide, graph::VertexId start,
                                              graph::VertexId only_goal, GoalTest is_goal);

}  // namespace pg_paths::search
