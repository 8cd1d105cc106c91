#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>

#include "base/assertion.h"
#include "base/context.h"
#include "graph/graph.h"
#include "search/core/measure.h"
#include "search/core/path.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

class LowerBounds;
class StateRules;

// For a graph that is derived from a base graph. Ends are given, and the mode is judged, there.
class Projection {
 public:
  virtual graph::Graph& base() const = 0;
  virtual graph::VertexId base_vertex(graph::VertexId vertex) const = 0;

  // Null for an exit: a step that stays at its base vertex. Each path ends in exactly one.
  virtual std::optional<graph::Step> base_step(graph::Step step) const = 0;

  // Where a search on `side` starts for a base vertex: a source forward, a target backward.
  virtual graph::VertexId origin(graph::Side side, graph::VertexId base_vertex) = 0;
  virtual bool is_origin(graph::Side side, graph::VertexId vertex) const = 0;

  // Whether each step but an exit costs 1.
  virtual bool has_unit_steps() const = 0;

 protected:
  ~Projection() = default;
};

// Where a search runs. Without a projection, the graph is its own base.
struct Space {
  graph::Graph& graph;
  Context& context;
  Statistics& statistics;
  Projection* projection = nullptr;
  Measure measure = Measure::kSum;
  StateRules* state_rules = nullptr;          // null if paths remember nothing
  const LowerBounds* lower_bounds = nullptr;  // on sums, between base vertices

  MemoryBudget& memory() const { return context.memory(); }
  graph::Graph& base() const { return projection != nullptr ? projection->base() : graph; }
  std::uint32_t exit_hops() const { return projection != nullptr ? 1 : 0; }

  bool has_unit_steps() const {
    return projection != nullptr ? projection->has_unit_steps()
                                 : graph.cost_range() == graph::CostRange::kUnit;
  }
  bool is_plain() const { return measure == Measure::kSum && state_rules == nullptr; }

  graph::VertexId base_vertex(graph::VertexId vertex) const {
    return projection != nullptr ? projection->base_vertex(vertex) : vertex;
  }

  std::optional<graph::Step> base_step(graph::Step step) const {
    return projection != nullptr ? projection->base_step(step) : step;
  }

  // kNoVertex if no path may start or end at `base_vertex`.
  graph::VertexId origin(graph::Side side, graph::VertexId base_vertex) const {
    if (!base().contains(base_vertex)) return graph::kNoVertex;
    return projection != nullptr ? projection->origin(side, base_vertex) : base_vertex;
  }

  // All searches read through this, so that each is counted and can be interrupted.
  graph::Arcs visit(graph::Side side, graph::VertexId vertex) const {
    PG_PATHS_ASSERT(index(vertex) < graph.vertex_count());
    const graph::Arcs arcs = graph.arcs(side, vertex);
    ++statistics.vertices_visited;
    context.poll(arcs.size + std::size_t{1});
    return arcs;
  }
};

// The vertices that a search is about to read from a lazy graph. The batch grows with the number
// already visited, so that most of what is read is also used.
class PrefetchBatch {
 public:
  explicit PrefetchBatch(std::size_t visited)
      : wanted_(std::min(visited / 2 + tuning::kLeastVerticesPerProbe,
                         tuning::kMostVerticesPerProbe)) {}

  bool has_room() const { return size_ < wanted_; }
  void add(graph::VertexId vertex) {
    PG_PATHS_ASSERT(has_room());
    vertices_[size_++] = vertex;
  }
  void send(graph::Graph& graph, graph::Side side) const {
    graph.prefetch(side, std::span(vertices_).first(size_));
  }

 private:
  std::array<graph::VertexId, tuning::kMostVerticesPerProbe> vertices_{};
  std::size_t size_ = 0;
  std::size_t wanted_;
};

}  // namespace pg_paths::search
