#pragma once

#include <optional>

#include "base/context.h"
#include "graph/graph.h"
#include "search/path.h"

namespace pg_paths::search {

// For a graph that is derived from another one, on whose vertices and edges the mode is judged.
class Projection {
 public:
  virtual graph::VertexId base_vertex(graph::VertexId vertex) const = 0;

  // Null for a step that stays where it is. Each path has exactly one, at its end.
  virtual std::optional<graph::Step> base_step(graph::Step step) const = 0;

 protected:
  ~Projection() = default;
};

// Where a search runs.
struct Space {
  graph::Graph& graph;
  Context& context;
  Statistics& statistics;
  const Projection* projection = nullptr;

  MemoryBudget& memory() const { return context.memory(); }

  graph::VertexId base_vertex(graph::VertexId vertex) const {
    return projection != nullptr ? projection->base_vertex(vertex) : vertex;
  }

  std::optional<graph::Step> base_step(graph::Step step) const {
    return projection != nullptr ? projection->base_step(step) : step;
  }

  // All searches read through this, so that each is counted and can be interrupted.
  graph::Arcs visit(graph::Side side, graph::VertexId vertex) const {
    const graph::Arcs arcs = graph.arcs(side, vertex);
    ++statistics.vertices_visited;
    context.poll(arcs.size + std::size_t{1});
    return arcs;
  }
};

// The most vertices that are announced to a lazy graph at once.
inline constexpr std::size_t kMaxPrefetch = 256;

// How many to announce after `visited` vertices, so that most of what is read is also used.
constexpr std::size_t prefetch_size(std::size_t visited) {
  return visited / 2 + 4 < kMaxPrefetch ? visited / 2 + 4 : kMaxPrefetch;
}

}  // namespace pg_paths::search
