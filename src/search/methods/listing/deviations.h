#pragma once

#include <memory>

#include "search/methods/labels/guide.h"

namespace pg_paths::search {

// The paths of one pair in rising order, for any criteria. Each path found splits the remaining
// candidates by where they first deviate from it (Yen 1971, Lawler 1972), and a LabelSearch finds
// the least of a part only when its lower bound comes up. Where that one breaks the mode, it is
// split without being returned, which makes this a branch and bound.
//
// The criteria and guide must outlive the iterator.
std::unique_ptr<PathIterator> rank_paths(const Space& space, const Criteria& criteria, Guide& guide,
                                         graph::VertexId start, graph::VertexId goal);

}  // namespace pg_paths::search
