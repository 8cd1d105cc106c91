#include "graphs/generate.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace pg_paths::bench {
namespace {

constexpr std::uint64_t kSeed = 1;

EdgeList without_edges(std::string name, std::size_t vertex_count) {
  EdgeList graph{std::move(name), std::vector<std::int64_t>(vertex_count), {}};
  std::iota(graph.keys.begin(), graph.keys.end(), 1);
  return graph;
}

// Draws edges by the recursive-matrix model with the Graph500 odds: 57, 19, 19 and 5 in 100.
class RmatModel {
 public:
  RmatModel(int scale, Random& random)
      : scale_(scale), random_(random), shuffled_(std::size_t{1} << scale) {
    // Unshuffled, the hubs would have the lowest keys, a locality that real data lacks.
    std::iota(shuffled_.begin(), shuffled_.end(), 0);
    for (std::size_t left = shuffled_.size(); left > 1; --left) {
      std::swap(shuffled_[left - 1], shuffled_[random.below(left)]);
    }
  }

  std::size_t vertex_count() const { return shuffled_.size(); }

  Edge draw(std::int32_t max_cost) {
    Vertex row = 0;
    Vertex column = 0;
    for (int level = 0; level < scale_; ++level) {
      const std::size_t roll = random_.below(100);
      const Vertex quadrant = Vertex{roll >= 57} + Vertex{roll >= 76} + Vertex{roll >= 95};
      row = row * 2 + quadrant / 2;
      column = column * 2 + quadrant % 2;
    }
    return {shuffled_[row], shuffled_[column], random_.between(1, max_cost)};
  }

 private:
  int scale_;
  Random& random_;
  std::vector<Vertex> shuffled_;
};

}  // namespace

EdgeList generate_roads(Vertex side) {
  constexpr Vertex kBlocksBetweenAvenues = 16;
  constexpr std::size_t kStreetsPerHundredBlocks = 68;

  EdgeList graph = without_edges("roads", std::size_t{side} * side);
  Random random(kSeed);
  const auto pave = [&](Vertex from, Vertex to, Vertex line) {
    const bool avenue = line % kBlocksBetweenAvenues == 0;
    if (!avenue && random.below(100) >= kStreetsPerHundredBlocks) return;
    const std::int32_t cost = avenue ? random.between(300, 900) : random.between(500, 2000);
    graph.edges.push_back({from, to, cost});
    graph.edges.push_back({to, from, cost});
  };
  for (Vertex row = 0; row < side; ++row) {
    for (Vertex column = 0; column < side; ++column) {
      const Vertex crossing = row * side + column;
      if (column + 1 < side) pave(crossing, crossing + 1, row);
      if (row + 1 < side) pave(crossing, crossing + side, column);
    }
  }
  return graph;
}

EdgeList generate_rmat(int scale, std::size_t edge_count) {
  Random random(kSeed);
  RmatModel model(scale, random);
  EdgeList graph = without_edges("R-MAT", model.vertex_count());
  graph.edges.resize(edge_count);
  for (Edge& edge : graph.edges) edge = model.draw(255);
  return graph;
}

EdgeList generate_social(int scale, std::size_t tie_count) {
  Random random(kSeed);
  RmatModel model(scale, random);
  EdgeList graph = without_edges("social", model.vertex_count());
  std::set<std::pair<Vertex, Vertex>> ties;
  while (ties.size() < tie_count) {
    const Edge edge = model.draw(kMaxSocialCost);
    if (edge.source == edge.target) continue;
    if (!ties.emplace(std::minmax(edge.source, edge.target)).second) continue;
    graph.edges.push_back(edge);
    graph.edges.push_back({edge.target, edge.source, random.between(1, kMaxSocialCost)});
  }
  return graph;
}

}  // namespace pg_paths::bench
