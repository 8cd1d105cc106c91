#include "peers/boost_budget.h"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <compare>

namespace pg_paths::bench {
namespace {

struct Sums {
  std::int64_t cost = 0;
  std::int64_t toll = 0;
  friend auto operator<=>(const Sums&, const Sums&) = default;
};

struct Road {
  std::size_t number;
  Sums sums;
};

using Roads =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Road>;

struct StopAtTarget : boost::default_r_c_shortest_paths_visitor {
  Vertex target;
  std::optional<double>* cost;

  template <typename Queue>
  bool on_enter_loop(const Queue& queue, const Roads& /*roads*/) {
    if (queue.top()->resident_vertex != target) return true;
    *cost = static_cast<double>(queue.top()->cumulated_resource_consumption.cost);
    return false;
  }
};

}  // namespace

struct BoostBudget::State {
  Roads roads;
};

BoostBudget::BoostBudget(std::size_t vertex_count, const std::vector<Edge>& edges,
                         const std::vector<std::int32_t>& tolls)
    : state_(new State{Roads(vertex_count)}) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    add_edge(edges[i].source, edges[i].target, Road{i, {edges[i].cost, tolls[i]}}, state_->roads);
  }
}

BoostBudget::~BoostBudget() = default;

std::optional<double> BoostBudget::least_cost(Vertex source, Vertex target, double max_toll) const {
  const Roads& roads = state_->roads;
  const auto extend = [max_toll](const Roads& graph, Sums& after, const Sums& before,
                                 Roads::edge_descriptor road) {
    after = {before.cost + graph[road].sums.cost, before.toll + graph[road].sums.toll};
    return static_cast<double>(after.toll) <= max_toll;
  };
  const auto dominates = [](const Sums& a, const Sums& b) {
    return a.cost <= b.cost && a.toll <= b.toll;
  };
  std::vector<std::vector<Roads::edge_descriptor>> paths;
  std::vector<Sums> sums;
  std::optional<double> cost;
  boost::r_c_shortest_paths(roads, get(boost::vertex_index, roads), get(&Road::number, roads),
                            source, target, paths, sums, Sums(), extend, dominates,
                            boost::default_r_c_shortest_paths_allocator(),
                            StopAtTarget{{}, target, &cost});
  return cost;
}

}  // namespace pg_paths::bench
