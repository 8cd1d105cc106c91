#pragma once

// The distances between some goals and all other vertices. A vertex's distance is the least of its
// own upward label, if the goals have one there, and of those of its upper neighbours plus the
// arcs.

#include <span>

#include "base/context.h"
#include "search/core/lower_bounds.h"
#include "search/core/vertex_map.h"
#include "search/index/climb.h"

namespace pg_paths::search {

// Works out a vertex and its ancestors when it is first asked for (CH-Potentials: Strasser and
// Zeitz, 2021).
class LazyDescent final : public DistanceBound {
 public:
  // Paths are built on `side`, and the goals have climbed on the other.
  LazyDescent(const Metric& metric, graph::Side side, std::span<const UpwardLabel> goals,
              Context& context);

  double at(graph::VertexId vertex) override;

 private:
  struct Label {
    double cost;
    bool is_final;  // then so are those of all ancestors
  };

  const Metric& metric_;
  graph::Side side_;
  Context& context_;
  VertexMap<Label> labels_;  // by rank
  Vector<Rank> pending_;
};

// Works out every vertex, from the top down, reading the arcs in the order in which they are stored
// (PHAST: Delling, Goldberg, Nowatzyk and Werneck, 2013).
class FullDescent {
 public:
  struct Reached {
    graph::VertexId vertex;
    double cost;
  };

  FullDescent(const Metric& metric, graph::Side side, UpwardLabels goals, Context& context,
              Statistics& statistics);

  // Some more of the vertices that have a distance. Empty at the end.
  std::span<const Reached> next();

 private:
  double take_goal_cost(Rank rank);

  const Metric& metric_;
  graph::Side side_;
  Context& context_;
  Statistics& statistics_;
  UpwardLabels goals_;  // by rising rank
  Rank remaining_;
  Vector<double> ancestors_;  // the costs of those of the latest vertex, by depth
  Vector<Reached> batch_;
};

}  // namespace pg_paths::search
