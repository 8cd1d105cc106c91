#include "peers/boost_graph.h"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/range/iterator_range.hpp>
#include <limits>
#include <utility>

namespace pg_paths::bench {
namespace {

struct Weight {
  std::int32_t cost;
};

using Csr = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Weight,
                                               boost::no_property, Vertex, std::uint32_t>;

constexpr std::int64_t kUnreached = std::numeric_limits<std::int64_t>::max();
constexpr Vertex kNoTarget = std::numeric_limits<Vertex>::max();

// Throwing from a visitor is the library's way to end a search early.
struct Arrived : std::exception {};

template <typename Event>
struct StopAt {
  using event_filter = Event;
  Vertex target;

  void operator()(Vertex vertex, const Csr& /*graph*/) const {
    if (vertex == target) throw Arrived();
  }
};

Csr compress(std::size_t vertex_count, const std::vector<Edge>& edges) {
  std::vector<std::pair<Vertex, Vertex>> ends;
  std::vector<Weight> weights;
  for (const Edge& edge : edges) {
    ends.emplace_back(edge.source, edge.target);
    weights.push_back({edge.cost});
  }
  return {boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), weights.begin(),
          static_cast<Vertex>(vertex_count)};
}

}  // namespace

struct BoostGraph::State {
  Csr graph;
  std::vector<std::int64_t> distances;
  std::vector<Vertex> predecessors;
  std::vector<boost::default_color_type> colours;
};

BoostGraph::BoostGraph(std::size_t vertex_count, const std::vector<Edge>& edges)
    : state_(new State{compress(vertex_count, edges), std::vector<std::int64_t>(vertex_count),
                       std::vector<Vertex>(vertex_count),
                       std::vector<boost::default_color_type>(vertex_count)}) {}

BoostGraph::~BoostGraph() = default;

std::optional<double> BoostGraph::least_cost(Vertex source, Vertex target) {
  try {
    boost::dijkstra_shortest_paths_no_color_map(
        state_->graph, source, state_->predecessors.data(), state_->distances.data(),
        boost::get(&Weight::cost, state_->graph), boost::get(boost::vertex_index, state_->graph),
        std::less<>(), std::plus<>(), kUnreached, std::int64_t{0},
        boost::make_dijkstra_visitor(StopAt<boost::on_examine_vertex>{target}));
  } catch (const Arrived&) {
    return static_cast<double>(state_->distances[target]);
  }
  return std::nullopt;
}

std::optional<double> BoostGraph::fewest_hops(Vertex source, Vertex target) {
  boost::queue<Vertex> queue;
  try {
    boost::breadth_first_search(
        state_->graph, source, queue,
        boost::make_bfs_visitor(std::pair(
            boost::record_predecessors(state_->predecessors.data(), boost::on_tree_edge()),
            StopAt<boost::on_discover_vertex>{target})),
        state_->colours.data());
  } catch (const Arrived&) {
    double hops = 0;
    for (Vertex at = target; at != source; at = state_->predecessors[at]) ++hops;
    return hops;
  }
  return std::nullopt;
}

double BoostGraph::sum_of_least_costs(Vertex source) {
  least_cost(source, kNoTarget);
  double sum = 0;
  for (const std::int64_t distance : state_->distances) {
    if (distance != kUnreached) sum += static_cast<double>(distance);
  }
  return sum;
}

void BoostGraph::raise_cost(const Edge& edge) {
  Csr& graph = state_->graph;
  for (const auto arc : boost::make_iterator_range(boost::out_edges(edge.source, graph))) {
    if (boost::target(arc, graph) == edge.target && graph[arc].cost == edge.cost) {
      ++graph[arc].cost;
      return;
    }
  }
}

}  // namespace pg_paths::bench
