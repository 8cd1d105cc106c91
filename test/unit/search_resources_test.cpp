#include <gtest/gtest.h>

#include <functional>
#include <new>

#include "search/find_paths.h"
#include "support/search_fixture.h"

namespace pg_paths::test {
namespace {

using search::Mode;
using search::Pattern;
using Search = std::function<std::size_t(Context&)>;  // returns the number of paths

struct Cancelled {};

// One search for each method, between opposite corners of a grid.
std::vector<Search> searches_on_grid(int side) {
  const Query pair(grid(side), "v0", numbered("v", side * side - 1));
  Query unweighted = pair;
  unweighted.sketch.spec.weighted = false;
  Query to_all = pair;
  to_all.question.targets = std::nullopt;
  Query negative = pair;
  negative.sketch.spec.edges[0].cost = -1;
  Query negative_cycle = pair;
  negative_cycle.sketch.spec.edges[0].cost = -2;
  Query widest = pair;
  widest.question.request.measure = search::Measure::kMin;
  Query remembering = pair;
  remembering.question.charges.emplace(pair.sketch.spec.edges.size(), 1);
  remembering.question.request.max_budget = 3 * side;
  remembering.question.turns.emplace().listed = {{{0, 1}, kShut}, {{1, 4}, 2}};

  std::vector<Search> searches;
  for (const Query& query :
       {pair, unweighted, to_all, Query(to_all).hops(0, side), Query(pair).cheapest(5),
        Query(pair).all_cheapest(), Query(pair).every_path(), negative, widest, remembering,
        Query(remembering).every_path(),
        Query(negative_cycle).mode(Mode::kWalk).hops(0, 3 * side)}) {
    const auto graphs = std::make_shared<TestGraphs>(query.sketch.spec, false);
    searches.emplace_back([graphs, question = query.question](Context& context) {
      return graphs->ask(question, context, 2000).paths.size();
    });
  }

  const auto graphs = std::make_shared<TestGraphs>();
  Pattern pattern;
  const Pattern::Element step = pattern.step(graphs->add(pair.sketch.spec));
  pattern.sequence({pattern.repeat(step, 1, 2), pattern.repeat(step, 0, {})});
  searches.emplace_back([graphs, pattern, question = pair.question](Context& context) {
    return graphs->match(pattern, question, context).paths.size();
  });
  return searches;
}

TEST(SearchResources, EachMethodCanBeCancelled) {
  for (const Search& search : searches_on_grid(60)) {
    Context context(MemoryBudget::kUnlimited, [] { throw Cancelled(); });
    EXPECT_THROW(search(context), Cancelled);
    EXPECT_EQ(context.memory().used(), 0U);
  }
}

TEST(SearchResources, EachMethodKeepsToTheMemoryLimit) {
  for (const Search& search : searches_on_grid(60)) {
    Context context(40'000);
    EXPECT_THROW(search(context), MemoryLimitError);
    EXPECT_EQ(context.memory().used(), 0U);
  }
}

TEST(SearchResources, AFailedAllocationLeaksNothingAndSpoilsNoLaterSearch) {
  for (const Search& search : searches_on_grid(3)) {
    Context context;
    const std::size_t expected = search(context);
    int failures = 0;
    for (;; ++failures) {
      MemoryBudget::fail_after(failures + 1);
      try {
        EXPECT_EQ(search(context), expected);
        break;
      } catch (const std::bad_alloc&) {
        EXPECT_EQ(context.memory().used(), 0U);
      }
    }
    MemoryBudget::fail_after(0);
    EXPECT_GT(failures, 0);
  }
}

TEST(SearchResources, OpenSearchesDoNotDisturbEachOther) {
  TestGraphs graphs;
  graph::Graph& graph = graphs.add(grid(4).spec);
  const graph::VertexId corner{0};
  search::Request request;
  request.sources = std::span(&corner, 1);
  Context context;
  std::vector<std::unique_ptr<search::PathIterator>> searches(20);
  for (auto& paths : searches) paths = find_paths(graph, request, context, graphs.statistics);
  std::vector<double> totals(searches.size());
  for (int target = 0; target < 16; ++target) {
    for (std::size_t i = 0; i < searches.size(); ++i) totals[i] += searches[i]->next()->cost;
  }
  EXPECT_EQ(totals, std::vector<double>(searches.size(), 2 * 4 * (0 + 1 + 2 + 3)));
}

TEST(SearchResources, OneSearchServesAllEndsFromTheSmallerSide) {
  for (const bool to_all : {false, true}) {
    Query query(grid(20), "v0", "v0");
    (to_all ? query.question.targets : query.question.sources) = std::nullopt;
    TestGraphs graphs(query.sketch.spec, false);
    Context context;
    EXPECT_EQ(graphs.ask(query.question, context).paths.size(), 400U);
    EXPECT_LE(graphs.statistics.vertices_visited, 400U);
  }
}

TEST(SearchResources, NearbyEndsReadLittleOfALazyGraph) {
  Sketch sketch = grid(100);
  sketch.add("v5053", "leaf");
  const Query pair(sketch, "v5050", "v5053");
  Query to_all = pair;
  to_all.question.targets = std::nullopt;
  for (const Query& query :
       {pair, Query(pair).cheapest(5), Query(pair).all_cheapest(), Query(pair).hops(5, {}),
        Query(pair).every_path().hops(1, 5), to_all.hops(0, 3),
        Query(sketch, "v5053", "leaf").cheapest(2), Query(sketch, "leaf", "v5053").cheapest(2)}) {
    TestGraphs graphs(query.sketch.spec, true);
    Context context;
    EXPECT_FALSE(graphs.ask(query.question, context).paths.empty());
    EXPECT_LT(graphs.lists_read, 300U) << query.question;
  }
}

TEST(SearchResources, ALazyGraphIsReadInBatches) {
  for (const bool weighted : {false, true}) {
    Query query(grid(60), "v0", "v3599");
    query.sketch.spec.weighted = weighted;
    TestGraphs graphs(query.sketch.spec, true);
    Context context;
    EXPECT_EQ(graphs.ask(query.question, context).paths.at(0).cost, 118);
    EXPECT_LT(graphs.round_trips * 10, graphs.lists_read);
  }
}

TEST(SearchResources, AHugeQuantifierIsFreeWhereItCannotBindAndElseRefused) {
  Query query("a>b, b>c", "a", "c");
  TestGraphs graphs;
  Pattern pattern;
  pattern.repeat(pattern.step(graphs.add(query.sketch.spec)), 1, 2'000'000'000);
  Context context;
  EXPECT_EQ(graphs.match(pattern, query.mode(Mode::kTrail).question, context).paths.size(), 1U);
  try {
    graphs.match(pattern, query.mode(Mode::kWalk).question, context);
    ADD_FAILURE() << "no error";
  } catch (const Error& error) {
    EXPECT_EQ(error.state(), sqlstate::kProgramLimitExceeded);
  }
}

}  // namespace
}  // namespace pg_paths::test
