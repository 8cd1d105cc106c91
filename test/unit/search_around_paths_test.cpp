// Trees, nearest targets, components and totals, each held to a plainer way of finding the same.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "search/methods/whole/components.h"
#include "search/methods/whole/forest.h"
#include "search/methods/whole/totals.h"
#include "support/random_search.h"
#include "support/search_fixture.h"

namespace pg_paths::test {
namespace {

using graph::kNoVertex;
using graph::VertexId;
using search::Measure;
using search::Mode;

struct CycleFound {
  std::vector<VertexId> vertices;
};

[[noreturn]] void throw_cycle(std::span<const VertexId> cycle) {
  throw CycleFound{{cycle.begin(), cycle.end()}};
}

template <typename... Parts>
std::string describe(const char* fault, const Parts&... parts) {
  std::ostringstream text;
  ((text << fault << '\n') << ... << parts);
  return text.str();
}

// Calls `visit` on each acyclic path from a source.
void for_each_path(const GraphSpec& graph, const Question& question, int source,
                   const std::function<void(const FoundPath&)>& visit) {
  if (!graph.contains(source)) return;
  FoundPath path = empty_path(question, source);
  const std::function<void()> go_on = [&] {
    visit(path);
    for_each_extension(graph, question, path, go_on);
  };
  go_on();
}

std::set<int> draw_sources(const GraphSpec& graph, Question& question) {
  std::vector<int>& sources = question.sources.emplace(draw(0, 3));
  for (int& source : sources) source = draw(0, graph.vertex_count - 1);
  return {sources.begin(), sources.end()};
}

bool has_negative_cycle_in_reach(const GraphSpec& graph, const std::set<int>& sources) {
  bool found = false;
  const Question acyclic;
  for (const int source : sources) {
    for_each_path(graph, acyclic, source, [&](const FoundPath& way_in) {
      for_each_path(graph, acyclic, way_in.target, [&](const FoundPath& path) {
        for (const Move& move : moves_from(graph, path.target)) {
          const FoundPath round{path.source, move.to, path.cost + move.cost, {}, {}};
          found = found || (move.to == path.source && value_of(acyclic, round) < 0);
        }
      });
    });
  }
  return found;
}

std::string check_forest(const GraphSpec& graph, const Question& question,
                         const std::set<int>& sources) {
  Question unbounded = question;
  unbounded.request.max_cost.reset();
  std::map<int, std::int64_t> least;
  std::set<int> wanted;  // those within max_cost, and later their parents
  for (const int source : sources) {
    for_each_path(graph, unbounded, source, [&](const FoundPath& path) {
      if (!is_asked_for(unbounded, path)) return;
      if (is_asked_for(question, path)) wanted.insert(path.target);
      const std::int64_t value = value_of(question, path);
      least[path.target] = std::min(least.try_emplace(path.target, value).first->second, value);
    });
  }

  TestGraphs graphs(one_in(3));
  graph::Graph& searched = graphs.add(graph);
  Context context;
  search::Forest forest(searched, graphs.request_for(question), context, graphs.statistics);
  std::map<int, search::ForestVertex> found;
  std::vector<std::int64_t> values;
  while (const search::ForestVertex* row = forest.next()) {
    const int vertex = graphs.vertex_of(row->vertex);
    values.push_back(value_of(question, {vertex, vertex, row->cost, {}, {}}));
    if (!found.emplace(vertex, *row).second) return "a vertex comes twice";
    if (!least.contains(vertex) || least[vertex] != values.back()) return "not the least cost";
    if (row->parent != kNoVertex) wanted.insert(graphs.vertex_of(row->parent));
  }
  const auto is_found = [&](int vertex) { return found.contains(vertex); };
  if (!std::ranges::all_of(wanted, is_found)) return "a vertex is missing";
  if (found.size() != wanted.size()) return "a vertex is above max_cost, and no parent";
  if (!std::is_sorted(values.begin(), values.end())) return "not by rising cost";

  for (const auto& [vertex, row] : found) {
    if (row.parent == kNoVertex) {
      if (row.root != row.vertex || row.hops != 0 || !sources.contains(vertex)) return "a bad root";
      continue;
    }
    const int parent = graphs.vertex_of(row.parent);
    const search::ForestVertex& above = found.at(parent);
    bool follows = false;
    FoundPath path{parent, parent, above.cost, {}, {}};
    for_each_extension(graph, question, path, [&, &row = row, vertex = vertex] {
      const bool cancels =
          question.request.measure == Measure::kSum && value_of(question, path) == 0;
      follows = follows || (path.moves[0].edge == static_cast<int>(edge_of(row.step)) &&
                            path.target == vertex && row.cost == (cancels ? 0 : path.cost));
    });
    if (!follows || above.root != row.root || above.hops + 1 != row.hops) return "a bad parent";
  }
  return {};
}

TEST(AroundPaths, AForestHasTheCheapestPathFromAnySource) {
  const std::string fault = check_property(1500, [] {
    const GraphSpec graph = draw_graph(6, 8, draw_weights());
    Question question;
    const std::set<int> sources = draw_sources(graph, question);
    search::Request& request = question.request;
    if (one_in(3)) request.measure = static_cast<Measure>(draw(1, 2));
    if (one_in(3) && request.measure != Measure::kMin) request.max_cost = draw(-2, 8) / 2.0;
    if (!graph.weighted && request.measure == Measure::kSum) request.max_hops = draw(0, 5);

    const bool is_endless =
        request.measure == Measure::kSum && has_negative_cycle_in_reach(graph, sources);
    std::string fault;
    try {
      fault = check_forest(graph, question, sources);
      if (is_endless) fault = "a negative cycle went unnoticed";
    } catch (const Error& error) {
      if (!is_endless || error.state() != sqlstate::kDataException) fault = error.what();
    }
    return fault.empty() ? fault : describe(fault.c_str(), graph, question);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

// The paths of all pairs are judged by the oracle in the property test.
TEST(AroundPaths, TheNearestTargetsAreTheFirstOfAllByCost) {
  const std::string fault = check_property(2000, [] {
    SearchCase drawn = draw_search_case();
    if (one_in(2)) add_memory(drawn);
    Question& question = drawn.question;
    question.request.selector = search::Selector::kCheapest;
    question.request.count = 1;
    question.request.costs_only = false;
    if (question.request.mode == Mode::kWalk) question.request.max_hops = 6;
    const auto values_by_source = [&] {
      Context context;
      std::map<int, std::vector<std::int64_t>> values;
      for (const FoundPath& path : TestGraphs(drawn.graph, false).ask(question, context).paths) {
        values[path.source].push_back(value_of(question, path));
      }
      return values;
    };
    auto expected = values_by_source();
    const std::size_t count = draw(1, 4);
    for (auto& [source, values] : expected) {
      std::sort(values.begin(), values.end());
      values.resize(std::min(values.size(), count));
    }
    question.request.nearest = count;
    return values_by_source() == expected ? "" : describe("not the nearest", drawn.graph, question);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

TEST(AroundPaths, TheSearchStopsAtTheNearestTargets) {
  Query query(grid(60), "v0", "v2");
  for (const char* far : {"v1", "v3599", "v3000"}) {
    query.question.targets->push_back(query.sketch.vertex(far));
  }
  query.question.request.nearest = 2;
  TestGraphs graphs(query.sketch.spec, false);
  Context context;
  EXPECT_EQ(graphs.ask(query.question, context).paths.size(), 2U);
  EXPECT_LT(graphs.statistics.vertices_visited, 10U);
}

std::vector<std::vector<bool>> reachability(const GraphSpec& graph, bool both_ways) {
  const int n = graph.vertex_count;
  std::vector<std::vector<bool>> reaches(n, std::vector<bool>(n));
  for (int from = 0; from < n; ++from) {
    reaches[from][from] = graph.contains(from);
    for (const Move& move : moves_from(graph, from)) {
      reaches[from][move.to] = true;
      if (both_ways) reaches[move.to][from] = true;
    }
  }
  for (int via = 0; via < n; ++via) {
    for (int from = 0; from < n; ++from) {
      for (int to = 0; to < n; ++to) {
        if (reaches[from][via] && reaches[via][to]) reaches[from][to] = true;
      }
    }
  }
  return reaches;
}

TEST(AroundPaths, AComponentHoldsTheVerticesThatReachEachOther) {
  const std::string fault = check_property(1000, []() -> std::string {
    const GraphSpec graph = draw_graph(12, 18, draw_weights());
    const bool strong = one_in(2);
    const auto reaches = reachability(graph, !strong);
    TestGraphs graphs;
    Context context;
    const search::Space space{graphs.add(graph), context, graphs.statistics};
    const Array<VertexId> members =
        strong ? find_strong_components(space) : find_weak_components(space);
    for (int a = 0; a < graph.vertex_count; ++a) {
      for (int b = 0; b < graph.vertex_count; ++b) {
        const bool together = members[a] != kNoVertex && members[a] == members[b];
        if (together != (reaches[a][b] && reaches[b][a]) ||
            (together && members[index(members[a])] != members[a])) {
          return describe(strong ? "strong" : "weak", graph);
        }
      }
    }
    return {};
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

bool is_cycle(const GraphSpec& graph, const TestGraphs& graphs,
              const std::vector<VertexId>& cycle) {
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const int next = graphs.vertex_of(cycle[(i + 1) % cycle.size()]);
    const std::vector<Move> moves = moves_from(graph, graphs.vertex_of(cycle[i]));
    if (std::none_of(moves.begin(), moves.end(),
                     [&](const Move& move) { return move.to == next; })) {
      return false;
    }
  }
  return !cycle.empty();
}

TEST(AroundPaths, TotalsAddUpTheProductsOfAllPaths) {
  const std::string fault = check_property(1500, []() -> std::string {
    GraphSpec graph = draw_graph(7, 12, one_in(2) ? Weights::kWhole : Weights::kManyNegative);
    if (!one_in(4)) {
      graph.direction = static_cast<Direction>(draw(0, 1));
      std::erase_if(graph.edges, [](const EdgeSpec& edge) { return edge.source >= edge.target; });
    }
    Question question;
    std::map<std::pair<int, int>, std::pair<std::int64_t, double>> expected;
    bool has_cycle = false;
    for (const int source : draw_sources(graph, question)) {
      for_each_path(graph, question, source, [&](const FoundPath& path) {
        std::set<int> on_path{source};
        double product = 1;
        for (const Move& move : path.moves) {
          on_path.insert(move.to);
          product *= move.cost;
        }
        for (const Move& move : moves_from(graph, path.target))
          has_cycle |= on_path.contains(move.to);
        if (path.moves.empty()) return;
        ++expected[{source, path.target}].first;
        expected[{source, path.target}].second += product;
      });
    }

    TestGraphs graphs(one_in(3));
    Context context;
    const search::Space space{graphs.add(graph), context, graphs.statistics};
    search::Totals totals(space, graphs.request_for(question).sources, throw_cycle);
    decltype(expected) found;
    try {
      while (const search::PairTotal* row = totals.next()) {
        auto& sums = found[{graphs.vertex_of(row->source), graphs.vertex_of(row->target)}];
        sums = {sums.first + row->paths->small().value_or(-1), sums.second + row->total};
      }
    } catch (const CycleFound& cycle) {
      return has_cycle && is_cycle(graph, graphs, cycle.vertices)
                 ? ""
                 : describe("no cycle", graph, question);
    }
    return !has_cycle && found == expected ? "" : describe("wrong totals", graph, question);
  });
  EXPECT_TRUE(fault.empty()) << fault;
}

GraphSpec chain(int length, int edges_per_link) {
  GraphSpec spec;
  spec.vertex_count = length + 1;
  for (int i = 0; i < length * edges_per_link; ++i) {
    spec.edges.push_back({i / edges_per_link, i / edges_per_link + 1});
  }
  return spec;
}

TEST(AroundPaths, PathsAreCountedBeyondAnyInteger) {
  TestGraphs graphs;
  Context context;
  const VertexId first{0};
  search::Totals totals({graphs.add(chain(128, 2)), context, graphs.statistics},
                        std::span(&first, 1), throw_cycle);
  std::vector<std::string> counts;
  while (const search::PairTotal* row = totals.next()) counts.push_back(row->paths->digits());
  EXPECT_EQ(counts.at(59), "1152921504606846976");                       // 2^60
  EXPECT_EQ(counts.at(127), "340282366920938463463374607431768211456");  // 2^128
}

// Each returns the number of vertices that it found.
std::vector<std::function<std::size_t(Context&)>> searches_along(const GraphSpec& spec) {
  const auto graphs = std::make_shared<TestGraphs>();
  graph::Graph* const graph = &graphs->add(spec);
  static constexpr VertexId kFirst{0};
  const auto count_rows = [](auto&& rows) {
    std::size_t count = 0;
    while (rows.next() != nullptr) ++count;
    return count;
  };
  return {[=](Context& context) {
            return search::find_weak_components({*graph, context, graphs->statistics}).size();
          },
          [=](Context& context) {
            return search::find_strong_components({*graph, context, graphs->statistics}).size();
          },
          [=](Context& context) {
            search::Request request;
            request.sources = std::span(&kFirst, 1);
            return count_rows(search::Forest(*graph, request, context, graphs->statistics));
          },
          [=](Context& context) {
            return 1 + count_rows(search::Totals({*graph, context, graphs->statistics},
                                                 std::span(&kFirst, 1), throw_cycle));
          }};
}

TEST(AroundPaths, ALongChainNeedsNoStackAndHonoursCancelsAndLimits) {
  struct Cancelled {};
  constexpr int kLength = 300'000;
  for (const auto& search : searches_along(chain(kLength, 1))) {
    Context free;
    EXPECT_EQ(search(free), kLength + 1U);
    Context cancelled(MemoryBudget::kUnlimited, [] { throw Cancelled(); });
    EXPECT_THROW(search(cancelled), Cancelled);
    Context tight(100'000);
    EXPECT_THROW(search(tight), MemoryLimitError);
    EXPECT_EQ(free.memory().used() + cancelled.memory().used() + tight.memory().used(), 0U);
  }
}

}  // namespace
}  // namespace pg_paths::test
