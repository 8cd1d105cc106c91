#include "search/index/hierarchy.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <sstream>

#include "support/random_search.h"
#include "support/test_graph.h"

namespace pg_paths::test {
namespace {

constexpr std::string_view kIndexMethod = "contraction hierarchy";

// A graph with its index.
class Indexed {
 public:
  explicit Indexed(const GraphSpec& spec)
      : hierarchy_(search::build_hierarchy(graphs_.add(spec), build_context_, {})) {}

  Answer ask(Question question, Context& context, std::size_t limit = TestGraphs::kNoLimit) {
    question.request.hierarchy = &hierarchy_;
    graphs_.statistics = {};
    return graphs_.ask(question, context, limit);
  }

  Answer ask(const Question& question) {
    Context context;
    return ask(question, context);
  }

  Answer ask_without_index(const Question& question) {
    Context context;
    return graphs_.ask(question, context);
  }

  bool used_index() const { return graphs_.statistics.method == kIndexMethod; }
  std::uint64_t visited() const { return graphs_.statistics.vertices_visited; }

 private:
  TestGraphs graphs_;
  Context build_context_;
  search::Hierarchy hierarchy_;
};

Question between(std::vector<int> sources, std::vector<int> targets) {
  return {std::move(sources), std::move(targets), {}};
}

std::vector<int> vertices(int count, int stride = 1) {
  std::vector<int> listed(count);
  for (int i = 0; i < count; ++i) listed[i] = i * stride;
  return listed;
}

// Streets cost from `least` to `least + spread`, in units of `unit`. Some are one-way.
GraphSpec town(int side, int least, int spread, double unit) {
  std::mt19937 random(1);
  GraphSpec spec{.vertex_count = side * side, .edges = {}, .closed_vertices = {}};
  spec.direction = Direction::kAny;
  const auto street = [&](int from, int to) {
    const double cost = static_cast<double>(least + random() % (spread + 1)) * unit;
    spec.edges.push_back({from, to, cost, random() % 8 == 0 ? kShut : cost});
  };
  for (int vertex = 0; vertex < spec.vertex_count; ++vertex) {
    if (vertex % side + 1 < side) street(vertex, vertex + 1);
    if (vertex + side < spec.vertex_count) street(vertex, vertex + side);
  }
  return spec;
}

GraphSpec tangle(int vertex_count, int edge_count) {
  std::mt19937 random(1);
  const auto pick = [&](int bound) { return static_cast<int>(random() % bound); };
  GraphSpec spec;
  spec.vertex_count = vertex_count;
  for (int i = 0; i < edge_count; ++i) {
    spec.edges.push_back({pick(vertex_count), pick(vertex_count), 1 + pick(100)});
  }
  return spec;
}

bool is_sound(const GraphSpec& spec, const FoundPath& path) {
  int at = path.source;
  double cost = 0;
  for (const Move& move : path.moves) {
    const EdgeSpec& edge = spec.edges.at(move.edge);
    const std::pair ends = move.reversed ? std::pair(move.to, at) : std::pair(at, move.to);
    if (ends != std::pair(edge.source, edge.target)) return false;
    if (move.cost != (move.reversed ? edge.reverse_cost : edge.cost)) return false;
    at = move.to;
    cost += move.cost;
  }
  return at == path.target && cost == path.cost && keeps_mode(search::Mode::kAcyclic, path);
}

// For graphs that are too large for the oracle. Empty if the index changes nothing.
std::string find_difference(const GraphSpec& spec, Indexed& indexed, const Question& question,
                            Context& context) {
  std::map<std::pair<int, int>, double> expected;
  for (const FoundPath& path : indexed.ask_without_index(question).paths) {
    expected[{path.source, path.target}] = path.cost;
  }
  for (const FoundPath& path : indexed.ask(question, context).paths) {
    const std::string ends = std::to_string(path.source) + " to " + std::to_string(path.target);
    const auto plain = expected.extract({path.source, path.target});
    if (plain.empty()) return "extra path from " + ends;
    if (std::abs(path.cost - plain.mapped()) > 1e-13 * path.cost) return "wrong cost from " + ends;
    if (!question.request.costs_only && !is_sound(spec, path)) return "unsound path from " + ends;
  }
  if (!indexed.used_index()) return "the index was not used";
  return expected.empty() ? "" : "a path is missing";
}

Weights draw_indexable_weights() {
  return static_cast<Weights>(draw(0, static_cast<int>(Weights::kDecimal)));
}

TEST(HierarchyProperty, AnswersAgreeWithBruteForce) {
  int indexed_answers = 0;
  const std::string fault = check_property(1500, [&] {
    const GraphSpec spec = draw_graph(6, 8, draw_indexable_weights());
    Question question = draw_question(spec.vertex_count);
    search::Request& request = question.request;
    if (request.mode == search::Mode::kWalk || !one_in(3)) {
      request = {.sources = {},
                 .targets = {},
                 .pairing = request.pairing,
                 .mode = request.mode,
                 .max_hops = {},
                 .max_cost = request.max_cost,
                 .costs_only = one_in(3)};
    }
    Indexed indexed(spec);
    Context context;
    const Answer answer = indexed.ask(question, context);
    indexed_answers += static_cast<int>(indexed.used_index());
    std::ostringstream report;
    report << find_fault(spec, question, answer);
    if (context.memory().used() != 0) report << "memory is still charged";
    if (report.tellp() > 0) report << '\n' << spec << question << answer;
    return report.str();
  });
  EXPECT_TRUE(fault.empty()) << fault;
  EXPECT_GT(indexed_answers, 0);
}

TEST(HierarchyProperty, AllPairsAgreeWithThePlainSearch) {
  const std::string fault = check_property(200, [] {
    const GraphSpec spec = draw_graph(40, 120, draw_indexable_weights());
    Indexed indexed(spec);
    Question question = between(vertices(spec.vertex_count), vertices(spec.vertex_count));
    question.request.costs_only = one_in(4);
    Context context;
    std::ostringstream report;
    report << find_difference(spec, indexed, question, context);
    if (report.tellp() > 0) report << '\n' << spec;
    return report.str();
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

TEST(Hierarchy, AgreesWithThePlainSearchInTowns) {
  for (const GraphSpec& spec : {town(90, 1, 99, 1), town(90, 0, 2, 1), town(90, 0, 9, 0.1),
                                town(30, 0, 0, 1), town(30, 1, 99, 1e15)}) {
    Indexed indexed(spec);
    const int count = spec.vertex_count;
    Context context;
    const Question question = between(vertices(17, count / 17), vertices(41, count / 41));
    EXPECT_EQ(find_difference(spec, indexed, question, context), "");
  }
}

TEST(Hierarchy, AddsFractionsInPathOrder) {
  Sketch chain;
  double total = 0;
  for (int i = 0; i < 200; ++i) {
    chain.add(std::to_string(i), std::to_string(i + 1), 1.0 / (i + 3));
    total += 1.0 / (i + 3);
  }
  Indexed indexed(chain.spec);
  Question question = between({chain.vertex("0")}, {chain.vertex("200")});
  question.request.costs_only = true;
  EXPECT_EQ(indexed.ask(question).paths.at(0).cost, total);
  EXPECT_TRUE(indexed.used_index());
}

TEST(Hierarchy, LeavesSumsThatMayOverflowToThePlainSearch) {
  Sketch sketch;
  sketch.add("a", "b", 1e308);
  sketch.add("b", "c", 1e308);
  Indexed indexed(sketch.spec);
  EXPECT_EQ(indexed.ask(between({0}, {1})).paths.at(0).cost, 1e308);
  try {
    indexed.ask(between({0}, {2}));
    FAIL() << "the sum overflows";
  } catch (const Error& error) {
    EXPECT_EQ(error.state(), sqlstate::kNumericValueOutOfRange);
  }
}

TEST(Hierarchy, IndexesAnEmptyGraph) {
  EXPECT_TRUE(Indexed(GraphSpec()).ask(between({}, {})).paths.empty());
}

TEST(Hierarchy, VisitsLittleAndOnlyOnDemand) {
  const GraphSpec spec = town(60, 1, 99, 1);
  Indexed indexed(spec);
  Context context;
  const Answer first = indexed.ask(between(vertices(200), {spec.vertex_count - 1}), context, 1);
  EXPECT_EQ(first.paths.size(), 1);
  EXPECT_LT(indexed.visited(), spec.vertex_count / 10);
}

TEST(Hierarchy, LeavesLongListsOfTargetsToThePlainSearch) {
  Indexed indexed(town(30, 1, 99, 1));
  EXPECT_FALSE(indexed.ask(between({0}, vertices(900))).paths.empty());
  EXPECT_FALSE(indexed.used_index());
}

TEST(Hierarchy, TakesTargetsInBatchesWhenMemoryIsShort) {
  const GraphSpec spec = town(30, 1, 99, 1);
  Indexed indexed(spec);
  const Question question = between(vertices(5, 170), vertices(250, 3));
  Context ample;
  indexed.ask(question, ample);
  Context tight(ample.memory().peak() / 3);
  EXPECT_EQ(find_difference(spec, indexed, question, tight), "");
}

TEST(HierarchyBuild, ContractsASmallDenseGraph) {
  const GraphSpec spec = tangle(100, 20'000);
  Indexed indexed(spec);
  Context context;
  EXPECT_EQ(find_difference(spec, indexed, between(vertices(20), vertices(100)), context), "");
}

TEST(HierarchyBuild, ContractsAStar) {
  GraphSpec spec = town(1, 0, 0, 1);
  while (spec.vertex_count < 20'000) spec.edges.push_back({0, spec.vertex_count++, 2});
  EXPECT_EQ(Indexed(spec).ask(between({1}, {19'999})).paths.at(0).cost, 4);
}

TEST(HierarchyBuild, GivesUpOnALargeDenseGraph) {
  // The first is refused at sight, the second once shortcuts have made it denser.
  for (const int edge_count : {150'000, 85'000}) {
    try {
      const Indexed indexed(tangle(2000, edge_count));
      ADD_FAILURE() << "built an index of " << edge_count << " edges";
    } catch (const Error& error) {
      EXPECT_EQ(error.state(), sqlstate::kProgramLimitExceeded);
      EXPECT_NE(error.hint().find("road-like"), std::string::npos);
    }
  }
}

TEST(HierarchyBuild, ReportsProgressUpToTheTotal) {
  TestGraphs graphs;
  Context context;
  std::vector<std::uint32_t> reports;
  search::build_hierarchy(graphs.add(town(70, 1, 99, 1)), context,
                          [&](std::uint32_t contracted, std::uint32_t total) {
                            EXPECT_EQ(total, 4900);
                            reports.push_back(contracted);
                          });
  ASSERT_GT(reports.size(), 2);
  EXPECT_TRUE(std::is_sorted(reports.begin(), reports.end()));
  EXPECT_EQ(reports.back(), 4900);
}

TEST(HierarchyBuild, CanBeCancelled) {
  struct Cancelled {};
  static bool armed = false;
  armed = false;
  TestGraphs graphs;
  graph::Graph& graph = graphs.add(town(70, 1, 99, 1));
  Context context(MemoryBudget::kUnlimited, [] {
    if (armed) throw Cancelled();
  });
  const auto arm_midway = [](std::uint32_t contracted, std::uint32_t total) {
    armed = contracted > 0 && contracted < total;
  };
  EXPECT_THROW(search::build_hierarchy(graph, context, arm_midway), Cancelled);
}

TEST(HierarchyBuild, KeepsToTheMemoryBudget) {
  TestGraphs graphs;
  graph::Graph& graph = graphs.add(town(30, 1, 99, 1));
  Context ample;
  search::build_hierarchy(graph, ample, {});
  Context tight(ample.memory().peak() / 2);
  EXPECT_THROW(search::build_hierarchy(graph, tight, {}), MemoryLimitError);
}

}  // namespace
}  // namespace pg_paths::test
