#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <sstream>
#include <tuple>

#include "support/random_search.h"
#include "support/test_graph.h"

namespace pg_paths::test {
namespace {

std::vector<std::tuple<int, int, double>> sorted_costs(const Answer& answer) {
  std::vector<std::tuple<int, int, double>> costs;
  for (const FoundPath& path : answer.paths)
    costs.emplace_back(path.source, path.target, path.cost);
  std::ranges::sort(costs);
  return costs;
}

std::optional<std::vector<int>> draw_ends(int vertex_count) {
  if (one_in(4)) return std::nullopt;
  std::vector<int> ends(one_in(2) ? draw(1, 3) : draw(33, 100));
  for (int& end : ends) end = draw(0, vertex_count - 1);
  return ends;
}

GraphSpec dense_graph(int vertex_count, int edge_count) {
  std::mt19937 random(1);
  GraphSpec spec{
      .vertex_count = vertex_count, .edges = {}, .weighted = false, .closed_vertices = {}};
  const auto pick = [&] { return static_cast<int>(random() % vertex_count); };
  for (int i = 0; i < edge_count; ++i) spec.edges.push_back({pick(), pick()});
  return spec;
}

// Paths with their hops come from a search for each root.
TEST(HopCountsProperty, CostsAloneAgreeWithThoseOfWholePaths) {
  const std::string fault = check_property(150, [] {
    const GraphSpec spec = draw_graph(80, one_in(2) ? 120 : 600, Weights::kNone);
    if (spec.vertex_count == 0) return std::string();
    Question question{draw_ends(spec.vertex_count), draw_ends(spec.vertex_count), {}};
    question.request.pairing = one_in(3) ? search::Pairing::kDistinctEnds : search::Pairing::kAll;
    question.request.min_hops = one_in(4) ? 1 : 0;
    if (one_in(3)) question.request.max_hops = draw(0, 3);
    if (one_in(5)) question.request.max_cost = draw(-1, 6) / 2.0;
    TestGraphs graphs(spec, false);
    Context context;
    const Answer whole = graphs.ask(question, context);
    question.request.costs_only = true;
    std::ostringstream report;
    if (sorted_costs(graphs.ask(question, context)) != sorted_costs(whole))
      report << spec << question;
    return report.str();
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

TEST(HopCounts, RootsShareTheirVisits) {
  constexpr int kVertices = 500;
  TestGraphs graphs(dense_graph(kVertices, 10'000), false);
  Question question{std::vector<int>(), std::nullopt, {}};
  question.request.costs_only = true;
  for (int source = 0; source < 64; ++source) question.sources->push_back(source);
  Context context;
  EXPECT_EQ(graphs.ask(question, context).paths.size(), 64 * kVertices);
  EXPECT_LT(graphs.statistics.vertices_visited, 5 * kVertices);
}

}  // namespace
}  // namespace pg_paths::test
