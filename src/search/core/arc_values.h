#pragma once

#include <memory_resource>

#include "search/core/key_table.h"
#include "search/core/space.h"

namespace pg_paths::search {

// Tells one list of arcs from another, since a graph keeps each in its place for life.
inline std::uint64_t list_key(graph::Side side, const graph::Arcs& arcs) {
  return reinterpret_cast<std::uintptr_t>(arcs.arcs) | static_cast<std::uintptr_t>(side);
}

// A second number for each arc of the searched graph, such as its toll: the cost of the same step
// in another graph. Two views of one image share their lists, and then this copies nothing.
class ArcValues {
 public:
  ArcValues(const Space& space, graph::Graph& values);

  // Lines up with `arcs`, the whole list of `vertex`, so that cost(i) is the number for its arc i.
  // That is kClosed for a step that has none, and 0 for an exit. Valid as long as this is.
  graph::Arcs beside(graph::Side side, graph::VertexId vertex, const graph::Arcs& arcs);

 private:
  struct EdgeValue {
    graph::EdgeId edge;
    double value;
  };

  bool match_in_order(const graph::Arcs& arcs, const graph::Arcs& values, double* list);
  void match_by_edge(const graph::Arcs& arcs, const graph::Arcs& values, double* list);

  Context& context_;
  const Projection* projection_;
  graph::Graph& values_;
  KeyTable positions_;  // in `matched_`, by list_key()
  Vector<const double*> matched_;
  Vector<EdgeValue> by_edge_;
  std::pmr::monotonic_buffer_resource lists_;
};

}  // namespace pg_paths::search
