#pragma once

// Lower bounds on what is left of a path, from something that knows the graph in advance.

#include <memory>
#include <span>

#include "base/context.h"
#include "graph/graph.h"
#include "search/core/path.h"

namespace pg_paths::search {

// Belongs to one set of goals.
class DistanceBound {
 public:
  DistanceBound() = default;
  DistanceBound(const DistanceBound&) = delete;
  DistanceBound& operator=(const DistanceBound&) = delete;
  virtual ~DistanceBound() = default;

  // At most the cost of any walk between `vertex` and a goal, and most often just that. Infinity
  // only if there is none. It never changes, and falls along a step by no more than the step costs.
  // Both hold exactly for whole costs, and otherwise up to the rounding of sums.
  virtual double at(graph::VertexId vertex) = 0;
};

class LowerBounds {
 public:
  // For paths that are built on `side`: forward they lead to the goals, backward from them. Takes
  // about as long as visiting a hundred vertices for each goal. Null if that would not pay.
  virtual std::unique_ptr<DistanceBound> toward(graph::Side side,
                                                std::span<const graph::VertexId> goals,
                                                Context& context, Statistics& statistics) const = 0;

 protected:
  ~LowerBounds() = default;
};

}  // namespace pg_paths::search
