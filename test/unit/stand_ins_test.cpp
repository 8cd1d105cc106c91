// Labels that wait behind a stand-in, on graphs too large for brute force. A budget that nothing
// spends changes no answer, but makes the search judge every turn.

#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "support/random_search.h"
#include "support/test_graph.h"

namespace pg_paths::test {
namespace {

GraphSpec draw_streets() {
  GraphSpec graph;
  graph.vertex_count = draw(8, 24);
  graph.direction = one_in(3) ? Direction::kAny : Direction::kOutbound;
  for (int i = 0; i < 5 * graph.vertex_count / 2; ++i) {
    const int source = draw(0, graph.vertex_count - 1);
    graph.edges.push_back(
        {source, std::clamp(source + draw(-3, 4), 0, graph.vertex_count - 1), draw(0, 9)});
  }
  return graph;
}

TurnSpec draw_turns(const GraphSpec& graph) {
  TurnSpec turns;
  const int edge_count = static_cast<int>(graph.edges.size());
  for (int i = draw(1, 4) * edge_count * edge_count / 16; i > 0; --i) {
    turns.listed[{draw(0, edge_count - 1), draw(0, edge_count - 1)}] =
        one_in(3) ? draw(1, 9) : kShut;
  }
  return turns;
}

// Each path's target and what is measured of it.
std::vector<std::pair<int, double>> values(const GraphSpec& graph, const Question& question) {
  TestGraphs graphs(graph, false);
  Context context;
  std::vector<std::pair<int, double>> found;
  for (const FoundPath& path : graphs.ask(question, context).paths) {
    const bool counts_hops = question.request.objective == search::Objective::kHops;
    found.emplace_back(path.target,
                       counts_hops ? static_cast<double>(path.moves.size()) : path.cost);
  }
  std::ranges::sort(found);
  return found;
}

TEST(StandIns, ChangeNoAnswer) {
  const std::string fault = check_property(400, [] {
    const GraphSpec graph = draw_streets();
    Question question;
    question.sources = {draw(0, 3)};
    if (!one_in(4)) question.targets = {graph.vertex_count - draw(1, 4)};
    question.request.mode = static_cast<search::Mode>(draw(0, 3));
    question.request.count = draw(1, 3);
    question.request.min_hops = draw(0, 2);
    if (one_in(4)) question.request.objective = search::Objective::kHops;
    question.turns = draw_turns(graph);
    const auto with_stand_ins = values(graph, question);
    question.charges.emplace(graph.edges.size(), 0);
    question.request.max_budget = 1;
    std::ostringstream report;
    if (values(graph, question) != with_stand_ins) report << graph << question;
    return report.str();
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

}  // namespace
}  // namespace pg_paths::test
