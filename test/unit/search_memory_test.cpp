// Turns and budgets where a plain method would be right, but take far too long.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/search_fixture.h"

namespace pg_paths::test {
namespace {

using search::Mode;
using testing::ElementsAre;

// A junction that can be passed only by way of a block, on the far side of a grid with billions of
// equal routes. The way round by the bypass is dearer.
TEST(SearchMemory, AWalkThatBreaksTheModeIsMendedWhereItDoes) {
  Sketch sketch = grid(20);
  const auto add = [&](const char* from, const char* to, double cost) {
    sketch.add(from, to, cost);
    return static_cast<int>(sketch.spec.edges.size()) - 1;
  };
  const int into = add("v399", "junction", 1);
  const int out = add("junction", "t", 1);
  add("junction", "a", 1);
  add("a", "b", 1);
  add("b", "c", 1);
  add("c", "a", 1);
  add("v399", "t", 50);
  Query query(sketch, "v0", "t");
  query.question.turns.emplace().listed = {{{into, out}, kShut}};
  EXPECT_THAT(query.mode(Mode::kWalk).costs(), ElementsAre(38 + 4));
  EXPECT_THAT(query.mode(Mode::kTrail).costs(), ElementsAre(38 + 50));
  EXPECT_THAT(query.mode(Mode::kAcyclic).costs(), ElementsAre(38 + 50));
}

// Many legs lead into a hub, each a little earlier than the last, and as many lead out.
Query through_a_hub(int legs, TurnSpec::Timing timing) {
  Sketch sketch;
  TurnSpec turns{timing, {}, {}, {}};
  for (int i = 0; i < legs; ++i) {
    sketch.add("s", "hub", 1);
    turns.legs.push_back({0, 10 * (legs - i), i});
    sketch.add("hub", "t", 1 + i);
    turns.legs.push_back({10 * (legs - i) + 2, 20 * legs + 10 * i, -1});
  }
  Query query(sketch, "s", "t");
  query.question.turns = turns;
  return query;
}

TEST(SearchMemory, AHubDoesNotCostThePairsOfItsEdges) {
  constexpr int kLegs = 5000;
  for (const auto timing : {TurnSpec::Timing::kChangeTime, TurnSpec::Timing::kShortWait}) {
    static int checks = 0;
    checks = 0;
    const Query query = through_a_hub(kLegs, timing);
    TestGraphs graphs(query.sketch.spec, false);
    Context context(MemoryBudget::kUnlimited, [] { ++checks; });
    EXPECT_EQ(graphs.ask(query.question, context).paths.at(0).cost, 2);
    EXPECT_LE(graphs.turns_judged, 2U * kLegs);
    // There is a check for each 4,096 units of work.
    EXPECT_LT(checks, kLegs * kLegs / 4096 / 10);
  }
}

// Each link is either quick or free, so that the routes number 2^40.
TEST(SearchMemory, ABudgetKeepsOnlyTheLabelsThatNothingBeats) {
  Sketch sketch;
  std::vector<double> tolls;
  for (int i = 0; i < 40; ++i) {
    sketch.add(numbered("v", i), numbered("v", i + 1), 1);
    sketch.add(numbered("v", i), numbered("v", i + 1), 2 + i);
    tolls.insert(tolls.end(), {1, 0});
  }
  Query query(sketch, "v0", "v40");
  query.question.charges = tolls;
  query.question.request.max_budget = 30;
  // The ten links that are the least slow go free.
  EXPECT_THAT(query.cheapest(2).costs(), ElementsAre(40 + 55, 40 + 56));
}

TEST(SearchMemory, TiesForTheGreatestStepAreListedLazily) {
  Query query(grid(30), "v0", "v899");
  query.question.request.measure = search::Measure::kMax;
  const Answer answer = query.all_cheapest().limit(20).answer();
  ASSERT_EQ(answer.paths.size(), 20U);
  EXPECT_EQ(answer.paths.front().moves.size(), 58U);
}

}  // namespace
}  // namespace pg_paths::test
