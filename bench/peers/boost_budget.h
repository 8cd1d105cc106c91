#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "graphs/edge_list.h"

namespace pg_paths::bench {

// Boost Graph's r_c_shortest_paths in this process, with a toll for each edge as the one resource.
class BoostBudget {
 public:
  BoostBudget(std::size_t vertex_count, const std::vector<Edge>& edges,
              const std::vector<std::int32_t>& tolls);
  ~BoostBudget();

  // Labels are taken by rising cost, and the search stops at the first that reaches the target.
  std::optional<double> least_cost(Vertex source, Vertex target, double max_toll) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pg_paths::bench
