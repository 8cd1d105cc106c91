// A search does only the work that its own answer needs, and has one outcome whatever is cached.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr const char* kFarSearch =
    "SELECT cost FROM path_costs('cached', '{101}'::bigint[], '{20101}', weight => '1')";

class WhoPays : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    add_far_roads(30000);
    db.execute("ANALYZE roads; RESET pg_paths.debug_scan_price");
  }

  void add_indexes() {
    db.execute("CREATE INDEX ON roads (source); CREATE INDEX ON roads (target)");
  }

  std::string reason() { return db.execute("SELECT last_path_search_reason()").text(); }

  // The cost between two vertices, or the SQLSTATE.
  std::string try_search(const std::string& graph, int source, int target,
                         const std::string& weight) {
    try {
      return db
          .execute("SELECT cost FROM path_costs($1, ARRAY[$2::int], ARRAY[$3::int], weight => $4)",
                   {graph, std::to_string(source), std::to_string(target), weight})
          .text();
    } catch (const client::SqlError& error) {
      return error.sqlstate();
    }
  }
};

TEST_F(WhoPays, AColdSearchProbesAndTheWorkerLoads) {
  add_indexes();
  db.execute(kAllowWorkers);
  EXPECT_EQ(costs(db), "2=10 3=20 (index probes)");
  EXPECT_EQ(reason(), "the graph is not cached yet");
  wait_for("SELECT FROM path_cache WHERE graph = 'cached' AND kind = 'layer' AND state = 'ready'");
  EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
  EXPECT_EQ(reason(), "the graph is cached");
}

TEST_F(WhoPays, AStandingFilterGetsItsLayerFromTheWorker) {
  db.execute("SELECT warm_graph('cached')");
  db.execute(kAllowWorkers);
  for (int i = 0; i < 8; ++i) EXPECT_EQ(costs(db, "km + 1"), "2=11 3=22 (shared cache)");
  wait_for("SELECT FROM path_cache WHERE description = 'weight: km + 1' AND state = 'ready'");
}

TEST_F(WhoPays, ASearchThatNeedsALoadLeavesItToTheWorker) {
  db.execute(kAllowWorkers);
  // Far too little for a load of its own.
  db.execute("SET pg_paths.work_mem = '256kB'");
  EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
  EXPECT_EQ(reason(), "the search needs all rows, or an index on each end");
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(WhoPays, ASearchThatOutgrowsItsProbesStartsOverOnTheImage) {
  add_indexes();
  db.execute(kAllowWorkers);
  EXPECT_EQ(db.execute(kFarSearch).text(), "20000");
  EXPECT_THAT(
      db.execute("SELECT shared FROM path_cache WHERE kind = 'image' AND graph = 'cached'").lines(),
      ElementsAre("t"));
}

TEST_F(WhoPays, SmallSearchesNeverLoadABareTable) {
  add_indexes();
  for (int i = 0; i < 200; ++i) ASSERT_EQ(costs(db, "km", "roads"), "2=10 3=20 (index probes)");
  // One statement with that many has a use for a load.
  db.execute(
      "SELECT FROM generate_series(101, 300) i, shortest_path('roads', i, i + 2, weight => 'km')");
  EXPECT_EQ(db.execute("SELECT origin FROM last_path_search()").text(), "private cache");
}

TEST_F(WhoPays, ALayerThatOutlastsTheTimeoutFailsNoCallAndIsNotTriedAgain) {
  db.execute(R"(
    CREATE FUNCTION slow(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
    BEGIN
      IF km > 10 THEN PERFORM pg_sleep(0.002); END IF;
      RETURN km;
    END $$;
    SELECT warm_graph('cached'); SET statement_timeout = '4s')");
  for (int i = 0; i < 6; ++i) EXPECT_EQ(costs(db, "slow(km)"), "2=10 3=20 (shared cache)");
  // Another try would now go through.
  db.execute("SET statement_timeout = 0");
  for (int i = 0; i < 20; ++i) EXPECT_EQ(costs(db, "slow(km)"), "2=10 3=20 (shared cache)");
  EXPECT_THAT(listing(), ElementsAre("image|ready"));
}

TEST_F(WhoPays, ABadWeightFailsOnlyTheSearchesThatMeetIt) {
  const auto check = [&](const std::string& graph) {
    for (int i = 0; i < 8; ++i) {
      EXPECT_EQ(try_search(graph, 1, 3, "km"), "20");
      EXPECT_EQ(try_search(graph, 1, 3, "10 / (km + 1) + 1"), "2");
      EXPECT_EQ(try_search(graph, 101, 20101, "0 / (km + 1) + 1"), "20000");
      EXPECT_EQ(try_search(graph, 29999, 30002, "km"), "22023");
      EXPECT_EQ(try_search(graph, 29999, 30002, "10 / (km + 1) + 1"), "22012");
    }
  };
  // First in the overlay of layers that were sound.
  db.execute("SELECT warm_graph('cached', 'km'), warm_graph('cached', '10 / (km + 1) + 1')");
  db.execute("UPDATE roads SET km = -1 WHERE source = 30000");
  check("cached");
  db.execute("SELECT warm_graph('cached', 'km')");
  check("cached");
  check("roads");
  add_indexes();
  check("roads");
}

TEST_F(WhoPays, ASearchThatHasGivenRowsChangesOverWithTheSameOutcome) {
  add_indexes();
  const auto reach = [&](const std::string& weight) {
    Connection fresh = connect();
    fresh.execute("SET pg_paths.debug_scan_price = -1");
    return fresh
        .execute("SELECT count(*) FROM path_costs('roads', ARRAY[101], weight => $1)", {weight})
        .integer();
  };
  db.execute("INSERT INTO roads VALUES (900001, 900002, -1)");
  EXPECT_EQ(reach("km"), 30001);
  EXPECT_EQ(reach("1 / (km + 1)"), 30001);
  EXPECT_EQ(db.execute(R"(
    SELECT count(*) FROM path_costs('roads', ARRAY[101], edge_filter =>
      $$CASE WHEN source = 900001 THEN current_setting('no.such') = '' ELSE true END$$))")
                .integer(),
            30001);
  // Probed early, and met only after the load.
  db.execute("INSERT INTO roads VALUES (103, 900001, 2000000000)");
  EXPECT_THAT([&] { reach("km"); },
              testing::ThrowsMessage<client::SqlError>(testing::HasSubstr("negative weight -1")));
}

TEST_F(WhoPays, APatternOutgrowsItsProbesBeforeOrAfterItsFirstMatch) {
  add_indexes();
  const auto ask = [&](const std::string& query) {
    db.execute("UPDATE roads SET km = km WHERE source = 1");
    return db.execute("SELECT n FROM gql_table('roads', $1) AS t(n bigint)", {query}).integer();
  };
  EXPECT_EQ(
      ask("MATCH p = ANY SHORTEST ({_id: 101})-[]->+({_id: 20101}) RETURN path_length(p) AS n"),
      20000);
  EXPECT_EQ(ask("MATCH ({_id: 101})-[]->{1,3000}(b) RETURN sum(b._id - 101) AS n"),
            3000 * 3001 / 2);
}

TEST_F(WhoPays, ALoadOfOpenEdgesDoesNotStandForAllVertices) {
  db.execute("CREATE INDEX ON roads (km); ANALYZE roads");
  EXPECT_THAT(db.execute(R"(
    SELECT (SELECT count(*) FROM shortest_path('roads', 1, 3, edge_filter => 'km = 10')),
           (SELECT count(*) FROM path_costs('roads', NULL::bigint[], edge_filter => 'km = 10', max_hops => 0)))")
                  .lines(),
              ElementsAre("3|30004"));
}

TEST_F(WhoPays, SerializableLocksLittleAfterALargeSearch) {
  add_indexes();
  db.execute("SELECT warm_graph('cached', 'km')");
  db.execute("SET default_transaction_isolation = serializable");
  for (int i = 0; i < 3; ++i) EXPECT_EQ(db.execute(kFarSearch).text(), "20000");
  db.execute("BEGIN");
  EXPECT_EQ(costs(db), "2=10 3=20 (index probes)");
  EXPECT_THAT(db.execute(R"(
    SELECT relation::regclass FROM pg_locks
    WHERE mode = 'SIReadLock' AND locktype = 'relation' AND relation = 'roads'::regclass
      AND virtualtransaction = (SELECT virtualxid FROM pg_locks WHERE locktype = 'virtualxid' AND pid = pg_backend_pid()))")
                  .lines(),
              IsEmpty());
  db.execute("COMMIT; RESET default_transaction_isolation");
}

TEST_F(WhoPays, AnOldSnapshotProbesInPlaceOfAPrivateLoad) {
  add_indexes();
  Connection old = connect();
  old.execute(
      "SET pg_paths.debug_scan_price = -1; BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  db.execute("UPDATE roads SET km = km + 1");
  db.execute("SELECT warm_graph('cached', 'km')");
  EXPECT_EQ(costs(old), "2=10 3=20 (index probes)");
  EXPECT_EQ(costs(db), "2=11 3=22 (shared cache)");
}

TEST_F(WhoPays, ASmallerGraphDoesNotPushOutOneInUse) {
  add_indexes();
  db.execute(R"(
    CREATE TABLE lanes AS SELECT * FROM roads WHERE source < 15000;
    CREATE INDEX ON lanes (source); CREATE INDEX ON lanes (target); ANALYZE lanes;
    SELECT create_graph('lanes', '{lanes}'))");
  db.execute("SELECT warm_graph('cached', 'km')");
  db.execute(
      "SELECT set_config('pg_paths.max_cache_size', (sum(bytes) / 1000 + 50)::int::text, false) "
      "FROM path_cache WHERE shared");
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
    EXPECT_THAT(costs(db, "km", "lanes"), testing::StartsWith("2=10 3=20"));
  }
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
  // Its owner may want it all the same.
  db.execute("SELECT warm_graph('lanes')");
  EXPECT_THAT(listing(), IsEmpty());
  db.execute("SELECT drop_graph('lanes')");
}

}  // namespace
}  // namespace pg_paths::cache_test
