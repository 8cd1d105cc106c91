#include "near_pairs.h"

#include <algorithm>

namespace pg_paths::bench {
namespace {

// The ends of random walks that repeat no vertex, and stop early only in a dead end.
std::vector<Pair> draw_walks(std::vector<Edge> edges, std::size_t count, std::uint64_t seed) {
  constexpr std::size_t kHops = 5;
  std::erase_if(edges, [](const Edge& edge) { return edge.source == edge.target; });
  std::ranges::stable_sort(edges, {}, &Edge::source);
  Random random(seed);
  std::vector<Pair> pairs;
  while (pairs.size() < count) {
    std::vector<Vertex> walk{edges.at(random.below(std::max<std::size_t>(edges.size(), 1))).source};
    while (walk.size() <= kHops) {
      std::vector<Vertex> unvisited;
      auto edge = std::ranges::lower_bound(edges, walk.back(), {}, &Edge::source);
      for (; edge != edges.end() && edge->source == walk.back(); ++edge) {
        if (std::ranges::count(walk, edge->target) == 0) unvisited.push_back(edge->target);
      }
      if (unvisited.empty()) break;
      walk.push_back(unvisited[random.below(unvisited.size())]);
    }
    pairs.push_back({walk.front(), walk.back()});
  }
  return pairs;
}

}  // namespace

NearPairs::NearPairs(const Workload& workload, const std::vector<Edge>& edges, std::size_t count)
    : workload_(workload), pairs_(draw_walks(edges, count, workload.options().seed)) {
  BoostGraph peer(workload.graph().keys.size(), edges);
  for (const Pair pair : pairs_) {
    costs_.push_back({0, answer_of(peer.least_cost(pair.source, pair.target))});
  }
}

Query NearPairs::query(const std::string& graph, const std::string& more_arguments,
                       const std::string& key) const {
  const auto end = [&](const char* parameter) {
    return std::string(key).replace(key.find('@'), 1, parameter);
  };
  const auto keys = [this](std::size_t question) -> client::Parameters {
    const Pair pair = pairs_[question % size()];
    return {workload_.key(pair.source), workload_.key(pair.target)};
  };
  return {"SELECT max(total_cost) FROM shortest_path('" + graph + "', " + end("$1") + ", " +
              end("$2") + ", weight => 'cost'" + more_arguments + ")",
          keys, all_values};
}

Series NearPairs::expected(std::size_t count) const {
  Series costs;
  while (costs.size() < count) costs.push_back(costs_[costs.size() % size()]);
  return costs;
}

}  // namespace pg_paths::bench
