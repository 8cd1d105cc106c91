#pragma once

#include <memory>
#include <optional>

#include "graphs/edge_list.h"

namespace pg_paths::bench {

// The Boost Graph Library in this process, on a compressed sparse row graph.
class BoostGraph {
 public:
  BoostGraph(std::size_t vertex_count, const std::vector<Edge>& edges);
  ~BoostGraph();

  // Both record predecessors, and stop as soon as the target's distance is known.
  std::optional<double> least_cost(Vertex source, Vertex target);
  std::optional<double> fewest_hops(Vertex source, Vertex target);

  // Over every vertex that the source reaches.
  double sum_of_least_costs(Vertex source);

  // Adds one to the cost of an edge, or of a parallel edge with the same cost.
  void raise_cost(const Edge& edge);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pg_paths::bench
