#include <gtest/gtest.h>

#include "search/core/costs.h"
#include "support/search_fixture.h"

namespace pg_paths::test {
namespace {

using search::Mode;
using Costs = std::vector<double>;
using Routes = std::vector<std::string>;

constexpr std::uint32_t kHugeHops = 2147483647;

bool overflows(const Query& query) {
  try {
    query.answer();
  } catch (const Error& error) {
    return error.state() == sqlstate::kNumericValueOutOfRange;
  }
  return false;
}

TEST(SearchCases, SameEndsGiveThePathOfNoEdges) {
  for (const bool weighted : {false, true}) {
    Query query("a-b", "a", "a");
    query.sketch.spec.weighted = weighted;
    EXPECT_EQ(query.routes(), Routes{"a"});
    EXPECT_EQ(query.costs(), Costs{0});
  }
  Query several("a-b, a-c", "a", "a");
  several.question.targets = {0, 1, 2, 1};
  EXPECT_EQ(several.routes(), (Routes{"a", "a,b", "a,c"}));
}

TEST(SearchCases, AVertexThatIsNotThereHasNoPathToItself) {
  Query query("", "x", "x");
  query.sketch.spec.closed_vertices = {0};
  EXPECT_EQ(query.costs(), Costs{});
  Context context;
  EXPECT_TRUE(TestGraphs(GraphSpec(), false).ask({}, context).paths.empty());
}

TEST(SearchCases, CyclesAsTheModeAllows) {
  Query triangle("a>b, b>c, c>a", "a", "a");
  EXPECT_EQ(triangle.hops(1, 3).routes(), Routes{});
  EXPECT_EQ(triangle.mode(Mode::kSimple).routes(), Routes{"a,b,c,a"});
  EXPECT_EQ(triangle.hops(1, 2).routes(), Routes{});

  Query there_and_back("a-b", "a", "a");
  EXPECT_EQ(there_and_back.hops(1, {}).mode(Mode::kSimple).routes(), Routes{"a,b,a"});
  EXPECT_EQ(there_and_back.mode(Mode::kTrail).routes(), Routes{});
}

TEST(SearchCases, KCheapest) {
  EXPECT_EQ(Query("s>t 1, s>t 2, s>m 2, m>t 2", "s", "t").cheapest(3).costs(), (Costs{1, 2, 4}));
  Query query("s>a, a>b, b>t 99, s>c, c>d, c>e, d>e, e>t", "s", "t");
  EXPECT_EQ(query.cheapest(3).costs(), (Costs{3, 4, 101}));
  EXPECT_EQ(query.cheapest({}).costs(), (Costs{3, 4, 101}));
  EXPECT_EQ(query.cheapest(0).costs(), Costs{});
}

TEST(SearchCases, TheFirstMeetingIsNotTheCheapest) {
  const Query query("s>a 6, a>t 6, s>b 7, b>t 6, s>c 10, c>t 1", "s", "t");
  EXPECT_EQ(query.routes(), Routes{"s,c,t"});
  EXPECT_EQ(query.costs(), Costs{11});
}

TEST(SearchCases, ZeroCosts) {
  EXPECT_EQ(Query("s-a 0, a-t 7", "s", "t").all_cheapest().costs(), Costs{7});
  Query cycle("a-b 0, b-c 0, c-d 1, d-a 1", "b", "a");
  EXPECT_EQ(cycle.all_cheapest().costs(), Costs{0});
  EXPECT_TRUE(cycle.mode(Mode::kWalk).answer().no_finite_answer);
  EXPECT_EQ(cycle.cheapest({}).limit(4).costs(), Costs(4, 0));
}

TEST(SearchCases, HopBoundsDefineTheCandidates) {
  EXPECT_EQ(Query("s>t, s>a, a>b, b>t", "s", "t").hops(2, 3).routes(), Routes{"s,a,b,t"});
  Query query("s>a, a>b, s>b 5, b>t", "s", "t");
  EXPECT_EQ(query.hops(0, 3).costs(), Costs{3});
  EXPECT_EQ(query.hops(0, 2).costs(), Costs{6});
  EXPECT_EQ(query.hops(0, 1).costs(), Costs{});
}

TEST(SearchCases, ASelfLoopIsOneStep) {
  Query query("b-b, a-b", "a", "a");
  query.question = {};
  EXPECT_EQ(query.every_path().hops(1, 1).mode(Mode::kTrail).routes(),
            (Routes{"a,b", "b,a", "b,b"}));
}

TEST(SearchCases, FractionsTieWithinRoundingAndWholeNumbersDoNot) {
  Query query("s>a 0.1, a>t 0.2, s>t 0.3", "s", "t");
  EXPECT_EQ(query.all_cheapest().routes(), (Routes{"s,a,t", "s,t"}));
  EXPECT_EQ(query.every_path().max_cost(0.3).routes(), (Routes{"s,a,t", "s,t"}));

  Query whole("s>t 1000000000000000, s>t 1000000000000001", "s", "t");
  EXPECT_EQ(whole.all_cheapest().costs(), Costs{1e15});
  EXPECT_EQ(whole.every_path().max_cost(1e15).costs(), Costs{1e15});
  EXPECT_FALSE(search::costs_tie(0.3, 0.3 + 1e-11));
}

TEST(SearchCases, ClosedEdgesAndVertices) {
  EXPECT_EQ(Query("s>a, a>t inf", "s", "t").costs(), Costs{});
  Query dangling("s>t, ghost>t", "s", "t");
  dangling.sketch.spec.closed_vertices = {dangling.sketch.vertex("ghost")};
  EXPECT_EQ(dangling.routes(), Routes{"s,t"});
  Query filtered("s>x, x>t, s>a, a>b, b>t", "s", "t");
  filtered.sketch.spec.closed_vertices = {filtered.sketch.vertex("x")};
  EXPECT_EQ(filtered.routes(), Routes{"s,a,b,t"});
}

TEST(SearchCases, AnOverflowIsAnErrorOnlyInTheAnswer) {
  Query only("s>a 1e308, a>b 1e308, b>t 1e308", "s", "t");
  EXPECT_TRUE(overflows(only));
  EXPECT_TRUE(overflows(Query(only).every_path()));
  EXPECT_TRUE(overflows(Query(only).all_cheapest()));
  EXPECT_EQ(Query(only).max_cost(1e308).costs(), Costs{});
  only.question.targets = std::nullopt;
  only.question.request.costs_only = true;
  EXPECT_TRUE(overflows(only));

  Query second("s>a 1e308, a>t 1e308, s>t 5", "s", "t");
  EXPECT_EQ(second.costs(), Costs{5});
  EXPECT_EQ(second.all_cheapest().costs(), Costs{5});
  EXPECT_TRUE(overflows(second.cheapest(2)));
  EXPECT_TRUE(overflows(Query("s>a -1e308, a>t -1e308, s>t 5", "s", "t")));
}

TEST(SearchCases, NegativeCycles) {
  Query on_route("s>a, a>b -3, b>a, a>t", "s", "t");
  EXPECT_EQ(on_route.costs(), Costs{2});
  EXPECT_EQ(on_route.mode(Mode::kTrail).costs(), Costs{0});
  EXPECT_TRUE(on_route.mode(Mode::kWalk).answer().no_finite_answer);
  EXPECT_EQ(on_route.hops(0, 7).costs(), Costs{-2});

  Query aside("s>t, s>a, a>a -1, b>b -1, b>t", "s", "t");
  EXPECT_EQ(aside.mode(Mode::kWalk).costs(), Costs{1});

  Query rounding("s>a 0.3, a>b -0.1, b>s -0.2, s>t 0", "s", "t");
  EXPECT_EQ(rounding.mode(Mode::kWalk).costs(), Costs{0});
}

TEST(SearchCases, ListingWalksNeedsABoundOnEachCycle) {
  Query query("s>a, a>s, a>t", "s", "t");
  EXPECT_TRUE(query.every_path().mode(Mode::kWalk).answer().no_finite_answer);
  EXPECT_EQ(query.max_cost(4).routes(), (Routes{"s,a,s,a,t", "s,a,t"}));
}

TEST(SearchCases, HugeHopBoundsCostNothing) {
  for (const char* edges : {"s-a, a-b 2, b-s 4, b-t", "s-a, a-b 2, b-s 4, b-t, t-x -1"}) {
    for (const Mode mode : {Mode::kAcyclic, Mode::kSimple, Mode::kTrail}) {
      Query query(edges, "s", "t");
      EXPECT_EQ(query.mode(mode).cheapest(2).hops(0, kHugeHops).costs(), (Costs{4, 5}));
      EXPECT_EQ(query.hops(kHugeHops, kHugeHops).costs(), Costs{});
      EXPECT_EQ(query.every_path().costs(), Costs{});
    }
  }
  EXPECT_EQ(Query("s-t", "s", "t").mode(Mode::kWalk).cheapest(2).hops(0, kHugeHops).costs(),
            (Costs{1, 3}));
  EXPECT_EQ(Query("s>t, s>a, a>a", "s", "t").mode(Mode::kWalk).hops(kHugeHops, {}).costs(),
            Costs{});
}

// Each of the rest would take for ever if the search were exponential.

TEST(SearchCases, TiesAreListedLazily) {
  Sketch diamonds;
  for (int i = 0; i < 60; ++i) {
    for (const char* side : {"upper", "lower"}) {
      diamonds.add(numbered("v", i), numbered(side, i));
      diamonds.add(numbered(side, i), numbered("v", i + 1));
    }
  }
  Query query(diamonds, "v0", "v60");
  EXPECT_EQ(query.all_cheapest().limit(5).costs(), Costs(5, 120));
  EXPECT_EQ(query.every_path().costs(), Costs(5, 120));
  EXPECT_EQ(query.hops(0, 119).costs(), Costs{});
}

TEST(SearchCases, ADeadEndIsLeftAtOnce) {
  for (const double cost : {0.0, 1.0}) {
    Sketch sketch = with_clique(Sketch("s>g"), 30, cost);
    for (int i = 0; i < 30; ++i) {
      sketch.add("g", numbered("c", i), cost);
      sketch.add(numbered("c", i), "g", cost);
    }
    sketch.add("g", "t");
    Query query(sketch, "s", "t");
    EXPECT_EQ(query.cheapest(5).costs(), Costs{2});
    EXPECT_EQ(query.all_cheapest().costs(), Costs{2});
    EXPECT_EQ(query.every_path().hops(1, 20).costs(), Costs{2});
    EXPECT_EQ(query.max_cost(15).mode(Mode::kSimple).costs(), Costs{2});
    query.question.targets->push_back(sketch.vertex("g"));
    EXPECT_EQ(query.routes(), (Routes{"s,g", "s,g,t"}));
  }
}

TEST(SearchCases, ATrailDoesNotCrossABridgeIntoADeadEnd) {
  Query query(with_clique(Sketch("s-g, g-c0, g-t"), 12, 1), "s", "t");
  EXPECT_EQ(query.mode(Mode::kTrail).every_path().costs(), Costs{2});
  EXPECT_EQ(query.cheapest(5).costs(), Costs{2});
}

TEST(SearchCases, CliquesGiveTheirFirstPathsAtOnce) {
  Query query(with_clique(Sketch(), 40, 1), "c0", "c39");
  EXPECT_EQ(query.every_path().hops(1, 30).limit(7).routes().size(), 7U);
  EXPECT_EQ(query.cheapest(2).hops(30, {}).costs(), Costs(2, 30));
  EXPECT_EQ(Query(with_clique(Sketch(), 40, 0), "c0", "c39").all_cheapest().limit(50).costs(),
            Costs(50, 0));
}

TEST(SearchCases, AFewHopsMoreOnAGrid) {
  EXPECT_EQ(Query(grid(40), "v820", "v821").hops(6, {}).costs(), Costs{7});
}

TEST(SearchCases, LongPathsNeedNoStack) {
  constexpr int kLength = 100'000;
  Query query("", "s", "t");
  query.sketch.spec.vertex_count = kLength + 1;
  for (int i = 0; i < kLength; ++i) query.sketch.spec.edges.push_back({i, i + 1});
  query.question.targets = {kLength};
  EXPECT_EQ(query.cheapest(2).answer().paths.at(0).cost, kLength);
  EXPECT_EQ(query.every_path().answer().paths.at(0).cost, kLength);
}

}  // namespace
}  // namespace pg_paths::test
