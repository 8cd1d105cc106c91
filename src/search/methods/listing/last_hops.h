#pragma once

#include <cstdint>

#include "search/core/space.h"

namespace pg_paths::search {

// Finds the arcs from a vertex to the one goal in the goal's own list, so that a path with one hop
// left need not scan a hub's.
class LastHops {
 public:
  // For paths that are built on `side`.
  LastHops(const Space& space, graph::Side side, graph::VertexId goal);

  // At least those of `all`, the arcs of `vertex`, that lead to the goal. Valid as long as this.
  graph::Arcs narrow(graph::VertexId vertex, const graph::Arcs& all);

 private:
  void sort_by_origin();

  Space space_;
  graph::Side side_;
  graph::VertexId goal_;
  // Sorting waits until scanning has cost about as much.
  std::uint64_t scanned_ = 0;
  bool is_sorted_ = false;
  Vector<graph::VertexId> origins_;
  Vector<graph::Arc> arcs_;  // beside their origins, as are the costs
  Vector<double> costs_;
};

}  // namespace pg_paths::search
