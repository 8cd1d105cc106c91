// One role's expressions, and what others get or wait for meanwhile.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

class CacheExpressions : public CacheTest {
 protected:
  // A weight of 1 that waits for as long as the test holds the advisory lock.
  void add_slow_weight() {
    db.execute(R"(
      CREATE FUNCTION slow(int) RETURNS int IMMUTABLE LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(7); RETURN 1; END';
      SELECT pg_advisory_lock(7))");
  }

  void wait_until_blocked(int count) {
    wait_for(
        "SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = 7 AND NOT granted "
        "HAVING count(*) = " +
        std::to_string(count));
  }
};

TEST_F(CacheExpressions, NobodyWaitsForAnothersWeight) {
  add_slow_weight();
  Connection slow = connect();
  slow.send(costs_sql("slow(km)"));
  wait_until_blocked(1);

  EXPECT_THAT(costs(db), testing::StartsWith("2=10 3=20 "));
  // The lock is this connection's own, so the same weight runs through here.
  EXPECT_THAT(costs(db, "slow(km)"), testing::StartsWith("2=1 3=2 "));
  db.execute("SELECT pg_advisory_unlock(7)");
  EXPECT_EQ(outcome(slow), "00000");
}

TEST_F(CacheExpressions, AnIndexThatWasBuiltWithoutTheSharedLayerIsFoundWithIt) {
  add_slow_weight();
  Connection slow = connect();
  slow.send(costs_sql("slow(km)"));
  wait_until_blocked(1);
  db.execute("SELECT create_path_index('cached', 'slow(km)')");
  db.execute("SELECT pg_advisory_unlock(7)");
  slow.receive();

  slow.execute("SELECT FROM shortest_path('cached', 1, 3, weight => 'slow(km)')");
  EXPECT_EQ(slow.execute("SELECT method FROM last_path_search()").text(), "contraction hierarchy");
  slow.execute("SELECT warm_graph('cached')");
  EXPECT_THAT(listing(), testing::ElementsAre("image|ready", "index|ready", "layer|ready"));
}

TEST_F(CacheExpressions, ANameThatChangesItsMeaningAfterAnalysisChangesNoLayer) {
  db.execute("CREATE FUNCTION wrong(int, int) RETURNS int IMMUTABLE RETURN 777");
  costs(db);
  Connection other = connect();
  other.execute("SET search_path = cached, pg_catalog, public");

  // The search has analysed its weight by the time it needs the list of changes.
  Connection blocker = connect();
  db.execute("INSERT INTO roads VALUES (3, 4, 10)");
  blocker.execute("BEGIN; LOCK _pg_paths._pg_paths_changes");
  other.send(costs_sql("km * 2"));
  wait_for(
      "SELECT FROM pg_locks WHERE relation = '_pg_paths._pg_paths_changes'::regclass AND NOT "
      "granted");
  blocker.execute("CREATE OPERATOR * (leftarg = int, rightarg = int, function = wrong); COMMIT");
  EXPECT_EQ(outcome(other), "00000");

  EXPECT_EQ(costs(db, "km * 2"), "2=20 3=40 4=60 (shared cache)");
  EXPECT_THAT(costs(other, "km * 2"), testing::StartsWith("2=777 3=1554 4=2331 "));
}

TEST_F(CacheExpressions, AnotherSessionsTemporaryChildIsPassedOver) {
  Connection other = connect();
  other.execute(
      "CREATE TEMP TABLE detours () INHERITS (roads); INSERT INTO detours VALUES (1, 3, 1)");
  EXPECT_THAT(costs(other), testing::StartsWith("2=10 3=1 "));
  EXPECT_THAT(costs(db), testing::StartsWith("2=10 3=20 "));
  other.execute("DROP TABLE detours");
}

TEST_F(CacheExpressions, ConnectionsPayTogetherTowardsALayer) {
  const auto layers = [&] {
    return db.execute("SELECT count(*) FROM path_cache WHERE graph = 'cached' AND kind = 'layer'")
        .text();
  };
  // Each search fetches two rows, at ten each.
  const auto search_once = [] {
    Connection once = connect();
    once.execute("SET pg_paths.debug_scan_price = 55");
    return costs(once, "km + 1");
  };
  EXPECT_EQ(search_once(), "2=11 3=22 (loaded)");
  for (int call = 0; call < 2; ++call) EXPECT_EQ(search_once(), "2=11 3=22 (shared cache)");
  EXPECT_EQ(layers(), "0");
  EXPECT_EQ(search_once(), "2=11 3=22 (loaded)");
  EXPECT_EQ(layers(), "1");
}

}  // namespace
}  // namespace pg_paths::cache_test
