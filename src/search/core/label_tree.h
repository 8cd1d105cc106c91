#pragma once

#include <cstdint>
#include <span>

#include "search/core/space.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

struct TreeLabel {
  double distance;
  graph::VertexId vertex;
  Slot parent;        // kNoSlot at a root
  std::uint32_t arc;  // position among the parent's arcs
  bool flagged;       // for the search's own use
};

// The best known way to each vertex that a search has reached.
using LabelTree = VertexMap<TreeLabel>;

// Appends the hops that lead from a label to its root. `side` is the one that grew the tree.
void trace_to_root(const Space& space, graph::Side side, const LabelTree& tree, Slot slot,
                   Vector<Hop>& hops);

// Turns the hops that lead from `start` to some vertex into those that lead back. Steps keep the
// direction of travel.
void turn_round(graph::VertexId start, std::span<Hop> hops);

// Holds the path that an iterator has last returned.
class PathBuffer {
 public:
  // For plain sums.
  explicit PathBuffer(Context& context) : context_(context), hops_(&context.memory()) {}

  explicit PathBuffer(const Space& space)
      : context_(space.context), space_(&space), hops_(&space.memory()) {}

  // `hops` lead away from `start` on `side`, and lack the costs of turns. The path's cost is its
  // value under the measure, and infinite if a sum overflows.
  const Path& assemble(graph::Side side, graph::VertexId start, std::span<const Hop> hops);

  const Path& ends_only(graph::Side side, graph::VertexId start, graph::VertexId end, double cost);

 private:
  void add_turn_costs();

  Context& context_;
  const Space* space_ = nullptr;
  Vector<Hop> hops_;
  Path path_{};
};

}  // namespace pg_paths::search
