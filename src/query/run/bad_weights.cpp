#include "query/run/bad_weights.h"

#include <deque>
#include <unordered_map>

#include "search/core/criteria.h"

namespace pg_paths::query {
namespace {

using graph::Side;
using graph::VertexId;
using Distances = std::pmr::unordered_map<VertexId, std::uint32_t>;

// In hops from the roots, for all vertices nearer than `limit`.
Distances measure_reach(graph::Graph& graph, Side side, std::span<const VertexId> roots,
                        std::uint32_t limit, Context& context) {
  Distances distances(&context.memory());
  std::pmr::deque<VertexId> queue(&context.memory());
  const auto reach = [&](VertexId vertex, std::uint32_t hops) {
    context.poll();
    if (hops < limit && distances.emplace(vertex, hops).second) queue.push_back(vertex);
  };
  for (const VertexId root : roots) {
    if (graph.contains(root)) reach(root, 0);
  }
  for (; !queue.empty(); queue.pop_front()) {
    const graph::Arcs arcs = graph.arcs(side, queue.front());
    const std::uint32_t hops = distances[queue.front()] + 1;
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      if (arcs.cost(i) != graph::kClosed) reach(arcs.neighbour(i), hops);
    }
  }
  return distances;
}

}  // namespace

bool may_be_about_a_weight(const Error& error) {
  return error.state() == sqlstate::kNullValueNotAllowed ||
         error.state() == sqlstate::kInvalidParameterValue;
}

void set_bad_weights_apart(const SearchPlan& plan, store::GraphRequest& graphs) {
  store::Rules& searched = graphs.rules.front();
  store::Rules marked = searched;
  for (std::size_t table = 0; table < searched.edges.size(); ++table) {
    for (const auto way : {&store::EdgeRules::forward, &store::EdgeRules::reverse}) {
      std::optional<store::WalkRule>& rule = searched.edges[table].*way;
      const std::optional<store::WalkRule>& test = plan.bad_weight_tests[table].*way;
      if (!rule || !test) continue;
      const std::string is_bad = test->filter.value_or("false");
      marked.edges[table].*way = {rule->filter, "CASE WHEN " + is_bad + " THEN 1 ELSE 0 END"};
      rule->filter = "CASE WHEN " + rule->filter.value_or("true") + " THEN NOT " + is_bad + " END";
    }
  }
  graphs.rules.push_back(std::move(marked));
}

bool is_bad_weight_on_the_way(graph::Graph& marked, const search::Request& request,
                              Context& context) {
  if (!request.sources && !request.targets) return true;
  const std::uint32_t most_hops = request.max_hops.value_or(search::kAnyHops);
  const Side side = request.sources ? Side::kForward : Side::kBackward;
  const Distances near = measure_reach(
      marked, side, request.sources ? *request.sources : *request.targets, most_hops, context);
  std::optional<Distances> far;
  if (request.sources && request.targets) {
    far = measure_reach(marked, Side::kBackward, *request.targets, most_hops, context);
  }
  for (const auto& [vertex, hops] : near) {
    const graph::Arcs arcs = marked.arcs(side, vertex);
    context.poll(arcs.size + 1);
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      if (arcs.cost(i) != 1) continue;
      if (!far) return true;
      const auto rest = far->find(arcs.neighbour(i));
      if (rest != far->end() && rest->second < most_hops - hops) return true;
    }
  }
  return false;
}

}  // namespace pg_paths::query
