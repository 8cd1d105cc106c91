#include "search/index/path_index.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <sstream>

#include "search/core/tuning.h"
#include "support/indexed_graph.h"
#include "support/oracle_pattern.h"
#include "support/random_search.h"

namespace pg_paths::test {
namespace {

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

Weights draw_indexable_weights() {
  return static_cast<Weights>(draw(0, static_cast<int>(Weights::kDecimal)));
}

GraphSpec draw_changes(GraphSpec spec, Weights weights) {
  const bool only_better = one_in(3);
  const auto draw_cost = [&] {
    if (weights == Weights::kNone) return 1.0;
    return draw(0, 9) / (weights == Weights::kDecimal ? 10.0 : 1.0);
  };
  const auto draw_vertex = [&] { return draw(0, spec.vertex_count - 1); };
  for (int changes = draw(1, 4); changes > 0; --changes) {
    const int kind = draw(0, only_better ? 2 : 6);
    if (kind == 0 || spec.vertex_count == 0) ++spec.vertex_count;
    if (kind <= 1 || spec.edges.empty()) {
      spec.edges.push_back({draw_vertex(), draw_vertex(), draw_cost(), draw_cost()});
    } else if (kind == 2) {
      spec.closed_vertices.clear();
    } else if (kind == 3) {
      spec.closed_vertices.push_back(draw_vertex());
    } else {
      // An update makes a new edge, often at the same cost.
      EdgeSpec& old = spec.edges[draw(0, static_cast<int>(spec.edges.size()) - 1)];
      EdgeSpec updated = std::exchange(old, {old.source, old.target, std::nullopt});
      if (kind == 4) updated.cost = draw_cost();
      if (kind != 5) spec.edges.push_back(updated);
    }
  }
  return spec;
}

GraphSpec draw_filtered(GraphSpec spec) {
  for (EdgeSpec& edge : spec.edges) {
    if (one_in(5)) edge.cost.reset();
    if (one_in(5)) edge.reverse_cost.reset();
  }
  if (spec.vertex_count > 0 && one_in(3))
    spec.closed_vertices.push_back(draw(0, spec.vertex_count - 1));
  return spec;
}

// Calls `check` with each of some states of a graph, until it finds a fault. A state may be an
// earlier one, as under an old snapshot.
template <typename Check>
std::string check_history(int most_vertices, int most_edges, Check check) {
  const Weights weights = draw_indexable_weights();
  std::vector<GraphSpec> history{draw_graph(most_vertices, most_edges, weights)};
  GraphSpec spec = history[0];
  IndexedGraph indexed(spec);
  std::ostringstream story;
  for (int round = 0; round < 4; ++round) {
    const bool filters = one_in(4);
    const GraphSpec visible = filters ? draw_filtered(spec) : spec;
    story << spec;
    if (filters) indexed.filter_to(visible);
    if (const std::string fault = check(indexed, visible); !fault.empty()) {
      story << "searched as\n" << visible << fault;
      return story.str();
    }
    if (one_in(3)) {
      indexed.refresh();
      story << "refreshed\n";
    }
    if (one_in(5)) {
      GraphSpec earlier = history[draw(0, static_cast<int>(history.size()) - 1)];
      for (std::size_t i = earlier.edges.size(); i < spec.edges.size(); ++i) {
        earlier.edges.push_back({spec.edges[i].source, spec.edges[i].target, std::nullopt});
      }
      earlier.vertex_count = spec.vertex_count;
      spec = earlier;
    } else {
      spec = history.emplace_back(draw_changes(spec, weights));
    }
    indexed.change_to(spec);
  }
  return "";
}

TEST(PathIndexProperty, AnswersAgreeWithBruteForce) {
  std::map<std::pair<bool, bool>, int> indexed_answers;  // with bypasses, and with dearer steps
  const auto check = [&](IndexedGraph& indexed, const GraphSpec& spec) {
    Question question = draw_question(spec.vertex_count);
    search::Request& request = question.request;
    if (request.mode == search::Mode::kWalk || request.mode == search::Mode::kTrail || !one_in(3)) {
      request.selector = search::Selector::kCheapest;
      request.count = 1;
      request.costs_only = one_in(2);
      if (!one_in(4)) {
        request.min_hops = 0;
        request.max_hops.reset();
      } else if (request.mode == search::Mode::kWalk) {
        request.max_hops = 4;
      }
      if (request.mode == search::Mode::kTrail && spec.edges.size() > 8)
        request.mode = search::Mode::kSimple;
    }
    Context context;
    const Answer answer = indexed.ask(question, context);
    const search::Updates& updates = indexed.updates();
    indexed_answers[{updates.bypass_count() > 0, updates.has_dearer_steps()}] +=
        indexed.used_index();
    std::ostringstream report;
    report << find_fault(spec, question, answer);
    if (context.memory().used() != 0) report << "memory is still charged";
    if (report.tellp() > 0) report << '\n' << question << answer;
    return report.str();
  };
  const std::string fault = check_property(600, [&] { return check_history(5, 7, check); });
  EXPECT_TRUE(fault.empty()) << fault;
  EXPECT_EQ(indexed_answers.size(), 4);
  for (const auto& [changes, count] : indexed_answers) EXPECT_GT(count, 0);
}

// Each step of the pattern has a filter of its own.
TEST(PathIndexProperty, MatchesAgreeWithBruteForce) {
  std::set<std::string> methods;
  const auto check = [&](IndexedGraph& indexed, const GraphSpec& spec) {
    TestGraphs made(spec, false);
    std::map<const graph::Graph*, GraphSpec> specs;
    const auto draw_part = [&]() -> graph::Graph& {
      const GraphSpec part = one_in(2) ? spec : draw_filtered(spec);
      graph::Graph& graph = made.add(part);
      specs[&graph] = part;
      return graph;
    };
    search::Pattern pattern;
    const auto draw_run = [&] {
      const auto most = one_in(2) ? std::nullopt : std::optional<std::uint32_t>(draw(1, 3));
      return pattern.repeat(pattern.step(draw_part()), draw(0, 1), most);
    };
    pattern.sequence({draw_run(), pattern.vertex(&draw_part()), draw_run()});

    Question question = draw_question(spec.vertex_count);
    search::Request& request = question.request;
    if (one_in(2)) {
      request.selector = search::Selector::kCheapest;
      request.count = 1;
    }
    if (spec.vertex_count > 0 && one_in(2)) {
      question.sources = {draw(0, spec.vertex_count - 1)};
      question.targets = {draw(0, spec.vertex_count - 1)};
    }
    if (request.mode == search::Mode::kWalk || request.mode == search::Mode::kTrail) {
      request.max_hops = draw(2, 4);
    }
    std::uint64_t extra_work = 0;
    const search::PathIndex index(indexed.updates(), indexed.is_filtered(), extra_work);
    request.index = &index;

    Context context;
    const Answer answer = made.match(pattern, question, context);
    if (!answer.paths.empty()) methods.insert(made.statistics.method);
    std::ostringstream report;
    report << find_match_fault(spec, pattern, specs, question, answer);
    if (report.tellp() > 0) report << '\n' << question << answer;
    return report.str();
  };
  const std::string fault = check_property(600, [&] { return check_history(5, 7, check); });
  EXPECT_TRUE(fault.empty()) << fault;
  for (const char* method :
       {"contraction hierarchy", "labels with index", "deviations with index"}) {
    EXPECT_TRUE(methods.contains(method)) << method;
  }
}

TEST(PathIndexProperty, AllPairsAgreeWithThePlainSearch) {
  const auto check = [](IndexedGraph& indexed, const GraphSpec& spec) {
    Question question =
        between(spaced_vertices(spec.vertex_count), spaced_vertices(spec.vertex_count));
    question.request.costs_only = one_in(2);
    return spec.vertex_count == 0 ? "" : indexed.find_difference(question);
  };
  const std::string fault = check_property(120, [&] { return check_history(30, 70, check); });
  EXPECT_TRUE(fault.empty()) << fault;
}

TEST(PathIndex, AgreesWithThePlainSearchInTownsThatChange) {
  for (GraphSpec spec : {town(40, 1, 99, 1), town(40, 0, 2, 1), town(40, 0, 9, 0.1),
                         town(20, 0, 0, 1), town(20, 1, 99, 1e15)}) {
    IndexedGraph indexed(spec);
    const int count = spec.vertex_count;
    const Question pairs = between(spaced_vertices(7, count / 7), spaced_vertices(11, count / 11));
    Question to_all{{{3, count - 2}}, std::nullopt, {}};
    to_all.request.costs_only = true;
    Question from_all = to_all;
    std::swap(from_all.sources, from_all.targets);
    const auto expect_agreement = [&](const char* when, bool one_to_all) {
      EXPECT_EQ(indexed.find_difference(pairs), "") << when;
      if (!one_to_all) return;
      EXPECT_EQ(indexed.find_difference(to_all), "") << when;
      EXPECT_EQ(indexed.find_difference(from_all), "") << when;
    };
    expect_agreement("as built", true);

    for (std::size_t i = 0; i < spec.edges.size(); i += 97) *spec.edges[i].cost /= 4;
    for (int i = 0; i < 10; ++i) spec.edges.push_back({i == 0 ? 5 : count + i - 1, count + i, 0});
    spec.edges.push_back({count + 9, count - 7, 1});
    spec.vertex_count += 10;
    indexed.change_to(spec);
    expect_agreement("with cheaper streets and a new road", true);

    for (std::size_t i = 1; i < spec.edges.size(); i += 13) spec.edges[i].cost = kShut;
    indexed.change_to(spec);
    expect_agreement("with closures", false);
    indexed.refresh();
    EXPECT_EQ(indexed.updates().size(), 0);
    expect_agreement("refreshed", true);
  }
}

// Each round has hundreds of bypasses, and takes back the last round's. The pairs are 24 blocks
// apart, which is too far for the plain search and near enough to look only around them.
TEST(PathIndex, AnswersNearPairsAmongManyBypasses) {
  constexpr int kSide = 40;
  for (const GraphSpec& built : {town(kSide, 40, 20, 1), town(kSide, 40, 20, 0.1)}) {
    IndexedGraph indexed(built);
    for (std::size_t round = 0; round < 6; ++round) {
      GraphSpec spec = built;
      for (std::size_t i = round; i < spec.edges.size(); i += 11) *spec.edges[i].cost /= 4;
      for (std::size_t i = round + 6; i < spec.edges.size(); i += 77) *spec.edges[i].cost *= 3;
      // A short cut by way of a new vertex
      const int added = spec.vertex_count++;
      spec.edges.push_back({5 * kSide + 5, added, 0});
      spec.edges.push_back({added, 7 * kSide + 7, 0});
      indexed.change_to(spec);
      ASSERT_GT(indexed.updates().bypass_count(), search::tuning::kMostBypassesForNearPairs);
      for (int row = 0; row + 12 < kSide; row += 3) {
        for (int column = 0; column + 12 < kSide; column += 3) {
          const int source = row * kSide + column;
          EXPECT_EQ(indexed.find_difference(between({source}, {source + 12 * kSide + 12})), "");
        }
      }
    }
  }
}

TEST(PathIndex, AddsFractionsInPathOrder) {
  Sketch chain;
  double total = 0;
  for (int i = 0; i < 200; ++i) {
    chain.add(std::to_string(i), std::to_string(i + 1), 1.0 / (i + 3));
    total += 1.0 / (i + 3);
  }
  IndexedGraph indexed(chain.spec);
  Question question = between({chain.vertex("0")}, {chain.vertex("200")});
  question.request.costs_only = true;
  EXPECT_EQ(indexed.ask(question).paths.at(0).cost, total);
  EXPECT_TRUE(indexed.used_index());
}

TEST(PathIndex, ReportsASumThatOverflows) {
  for (const double indexed_cost : {1e308, 1.0, kShut}) {
    GraphSpec spec{.vertex_count = 3,
                   .edges = {{0, 1, indexed_cost}, {1, 2, indexed_cost}},
                   .closed_vertices = {}};
    IndexedGraph indexed(spec);
    for (EdgeSpec& edge : spec.edges) edge.cost = 1e308;
    indexed.change_to(spec);
    EXPECT_EQ(indexed.ask(between({0}, {1})).paths.at(0).cost, 1e308);
    try {
      indexed.ask(between({0}, {2}));
      ADD_FAILURE() << "the sum overflows";
    } catch (const Error& error) {
      EXPECT_EQ(error.state(), sqlstate::kNumericValueOutOfRange);
    }
  }
}

TEST(PathIndex, IndexesAnEmptyGraph) {
  EXPECT_TRUE(IndexedGraph(GraphSpec()).ask(between({}, {})).paths.empty());
}

TEST(PathIndex, VisitsLittleAndOnlyOnDemand) {
  const GraphSpec spec = town(50, 1, 99, 1);
  IndexedGraph indexed(spec);
  Context context;
  const Answer first =
      indexed.ask(between(spaced_vertices(200), {spec.vertex_count - 1}), context, 1);
  EXPECT_EQ(first.paths.size(), 1);
  EXPECT_LT(indexed.visited(), spec.vertex_count / 5);
}

TEST(PathIndex, GivesUpSoonOnATargetThatIsCutOff) {
  GraphSpec spec = town(50, 1, 99, 1);
  IndexedGraph indexed(spec);
  spec.closed_vertices = {1, 50};
  indexed.filter_to(spec);
  EXPECT_TRUE(indexed.ask(between({spec.vertex_count - 1}, {0})).paths.empty());
  EXPECT_TRUE(indexed.used_index());
  EXPECT_LT(indexed.visited(), spec.vertex_count / 4);
}

TEST(PathIndex, LeavesPathsToLongListsToThePlainSearch) {
  IndexedGraph indexed(town(30, 1, 99, 1));
  EXPECT_FALSE(indexed.ask(between({0}, spaced_vertices(900))).paths.empty());
  EXPECT_FALSE(indexed.used_index());
}

TEST(PathIndex, TakesTargetsInBatchesWhenMemoryIsShort) {
  IndexedGraph indexed(town(30, 1, 99, 1));
  Question question = between(spaced_vertices(5, 170), spaced_vertices(250, 3));
  question.request.costs_only = true;
  Context ample;
  indexed.ask(question, ample);
  Context tight(ample.memory().peak() / 3);
  EXPECT_EQ(indexed.find_difference(question, tight), "");
}

TEST(PathIndex, KeepsItsOrderUntilLongEdgesSpoilIt) {
  GraphSpec spec = town(30, 1, 99, 1);
  IndexedGraph indexed(spec);
  spec.edges.push_back({0, 31, 1});
  indexed.change_to(spec);
  indexed.refresh();
  EXPECT_FALSE(indexed.ordering().is_new);
  for (int i = 0; i < 200; ++i) spec.edges.push_back({i * 37 % 900, (i * 401 + 450) % 900, 50});
  indexed.change_to(spec);
  indexed.refresh();
  EXPECT_TRUE(indexed.ordering().is_new);
  EXPECT_EQ(indexed.find_difference(between(spaced_vertices(5, 170), spaced_vertices(9, 99))), "");
}

void build(const GraphSpec& spec, Context& context, const search::OrderProgress& progress = {}) {
  TestGraphs graphs;
  const search::StepTable table(search::StepTable::read(graphs.add(spec), spec.vertex_count,
                                                        graph::Bitmap(context.memory()),
                                                        search::StepTable::Scope::kAll, context));
  search::Ordering ordering{search::VertexOrder(context.memory())};
  search::build_metric(table, ordering, context, progress);
}

TEST(PathIndexBuild, TakesASmallDenseGraph) {
  IndexedGraph indexed(tangle(100, 20'000));
  EXPECT_EQ(indexed.find_difference(between(spaced_vertices(10), spaced_vertices(100))), "");
}

TEST(PathIndexBuild, TakesAStarAndALongChain) {
  GraphSpec star = town(1, 0, 0, 1);
  GraphSpec chain = star;
  for (int vertex = 1; vertex < 70'000; ++vertex) {
    star.edges.push_back({0, vertex, 2});
    chain.edges.push_back({vertex - 1, vertex, 2});
  }
  star.vertex_count = chain.vertex_count = 70'000;
  EXPECT_EQ(IndexedGraph(star).ask(between({1}, {69'999})).paths.at(0).cost, 4);
  EXPECT_EQ(IndexedGraph(chain).ask(between({1}, {69'999})).paths.at(0).cost, 2 * 69'998);
}

TEST(PathIndexBuild, GivesUpOnALargeDenseGraph) {
  for (const GraphSpec& spec : {tangle(2000, 20'000), tangle(20'000, 60'000)}) {
    try {
      Context context;
      build(spec, context);
      ADD_FAILURE() << "built an index of " << spec.vertex_count << " vertices";
    } catch (const Error& error) {
      EXPECT_EQ(error.state(), sqlstate::kProgramLimitExceeded);
      EXPECT_NE(error.hint().find("road-like"), std::string::npos);
    }
  }
}

TEST(PathIndexBuild, ReportsProgressUpToTheTotal) {
  Context context;
  std::vector<double> reports;
  build(town(30, 1, 99, 1), context, [&](std::uint32_t ordered, std::uint32_t total) {
    reports.push_back(static_cast<double>(ordered) / total);
  });
  ASSERT_GT(reports.size(), 2);
  EXPECT_TRUE(std::is_sorted(reports.begin(), reports.end()));
  EXPECT_EQ(reports.back(), 1);
}

TEST(PathIndexBuild, CanBeCancelled) {
  struct Cancelled {};
  static bool armed = false;
  for (const bool while_ordering : {true, false}) {
    armed = false;
    Context context(MemoryBudget::kUnlimited, [] {
      if (armed) throw Cancelled();
    });
    const auto arm = [&](std::uint32_t ordered, std::uint32_t total) {
      armed = while_ordering ? ordered < total : ordered == total;
    };
    EXPECT_THROW(build(town(30, 1, 99, 1), context, arm), Cancelled);
  }
}

TEST(PathIndexBuild, KeepsToTheMemoryBudget) {
  Context ample;
  build(town(30, 1, 99, 1), ample);
  Context tight(ample.memory().peak() / 2);
  EXPECT_THROW(build(town(30, 1, 99, 1), tight), MemoryLimitError);
}

}  // namespace
}  // namespace pg_paths::test
