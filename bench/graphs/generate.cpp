#include "graphs/generate.h"

#include <algorithm>
#include <array>
#include <cmath>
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

// Rivers, railways and parks divide a country into parts, those into smaller ones and so on, down
// to districts of a few blocks. Few streets cross a border: about as many as on a map of New York.
class RoadModel {
 public:
  explicit RoadModel(Vertex side)
      : side_(side), graph_(without_edges("roads", std::size_t{side} * side)) {}

  EdgeList build() && {
    divide({0, 0}, {side_, side_});
    return std::move(graph_);
  }

 private:
  using Point = std::array<Vertex, 2>;

  void divide(Point low, Point high) {
    constexpr Vertex kLargestDistrict = 6;
    const std::size_t axis = high[0] - low[0] >= high[1] - low[1] ? 0 : 1;
    const Vertex length = high[axis] - low[axis];
    if (length <= kLargestDistrict) {
      lay_out_district(low, high);
      return;
    }
    Point near_high = high;
    Point far_low = low;
    near_high[axis] = far_low[axis] = low[axis] + length / 3 + random_.below(length / 3 + 1);
    divide(low, near_high);
    divide(far_low, high);

    const Vertex border = high[1 - axis] - low[1 - axis];
    const auto crossings = static_cast<Vertex>(std::ceil(std::sqrt(border)));
    for (Vertex i = 0; i < crossings; ++i) {
      Point bank = far_low;
      --bank[axis];
      bank[1 - axis] += i * border / crossings + random_.below(border / crossings);
      pave(bank, axis);
    }
  }

  // Whole streets one way, and a few that join them.
  void lay_out_district(Point low, Point high) {
    const std::size_t along = random_.below(2);
    for (Point at = low; at[0] < high[0]; ++at[0]) {
      for (at[1] = low[1]; at[1] < high[1]; ++at[1]) {
        if (at[along] + 1 < high[along]) pave(at, along);
        const bool joins = at[along] == low[along] || random_.below(100) < 45;
        if (joins && at[1 - along] + 1 < high[1 - along]) pave(at, 1 - along);
      }
    }
  }

  // To the next crossing on the axis, both ways.
  void pave(Point at, std::size_t axis) {
    constexpr Vertex kBlocksBetweenAvenues = 16;
    const bool avenue = at[1 - axis] % kBlocksBetweenAvenues == 0;
    const std::int32_t cost = avenue ? random_.between(300, 900) : random_.between(500, 2000);
    const Vertex from = at[0] * side_ + at[1];
    const Vertex to = from + (axis == 0 ? side_ : 1);
    graph_.edges.push_back({from, to, cost});
    graph_.edges.push_back({to, from, cost});
  }

  Vertex side_;
  EdgeList graph_;
  Random random_{kSeed};
};

}  // namespace

EdgeList generate_roads(Vertex side) {
  return RoadModel(side).build();
}

EdgeList join_copies(const EdgeList& roads, std::size_t count) {
  constexpr int kJoiningRoads = 20;
  const auto size = static_cast<Vertex>(roads.keys.size());
  EdgeList graph = without_edges(roads.name, count * size);
  Random random(kSeed);
  const auto draw_edge = [&] { return roads.edges[random.below(roads.edges.size())]; };
  for (Vertex first = 0; first < graph.keys.size(); first += size) {
    for (const Edge& edge : roads.edges) {
      graph.edges.push_back({first + edge.source, first + edge.target, edge.cost});
    }
    for (int road = 0; first > 0 && road < kJoiningRoads; ++road) {
      const Vertex earlier = first - size + draw_edge().source;
      const Edge later = draw_edge();
      graph.edges.push_back({earlier, first + later.source, later.cost});
      graph.edges.push_back({first + later.source, earlier, later.cost});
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
