// What happens in the middle of a build.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

// Until the gate is opened, a load stops at its 20,000th row: that of an image as it fetches the
// row's long key, and that of a layer in the weight gated(km).
class CacheBuilding : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    add_far_roads(30000);
    db.execute(R"(
      ALTER TABLE roads ADD code text, ALTER code SET STORAGE EXTERNAL;
      SELECT drop_graph('cached');
      CREATE TEMP TABLE kept AS TABLE roads;
      TRUNCATE roads;
      INSERT INTO roads SELECT source, target, km, CASE km WHEN 20000 THEN repeat('x', 9000) END FROM kept;
      SELECT create_graph('cached'), add_edge_table('cached', 'roads', key => 'code');
      ANALYZE roads;
      CREATE FUNCTION gated(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
      BEGIN
        IF km = 20000 THEN PERFORM pg_advisory_xact_lock_shared(1); END IF;
        RETURN km;
      END $$;
      SELECT pg_advisory_lock(1))");
  }

  void TearDown() override {
    gate.execute("ROLLBACK");
    CacheTest::TearDown();
  }

  void start_search(Connection& searcher, const std::string& weight) {
    searcher.send(costs_sql(weight));
    wait_for(
        "SELECT FROM pg_stat_activity WHERE wait_event_type IN ('Lock', 'Extension') AND pid = " +
        std::to_string(searcher.backend_pid()));
  }

  void start_layer(Connection& searcher) { start_search(searcher, "gated(km)"); }

  void start_image(Connection& searcher) {
    if (PQtransactionStatus(gate.get()) == PQTRANS_IDLE) {
      const std::string index = db.execute(R"(
        SELECT indexrelid::regclass FROM pg_index JOIN pg_class c ON indrelid = reltoastrelid
        WHERE c.oid = 'roads'::regclass)")
                                    .text();
      gate.execute("BEGIN; REINDEX INDEX " + index);
    }
    start_search(searcher, "km");
  }

  void open_gate() {
    gate.execute("ROLLBACK");
    db.execute("SELECT pg_advisory_unlock(1)");
  }

  Connection gate = connect();
  Connection builder = connect();
  Connection waiter = connect();
};

TEST_F(CacheBuilding, ConnectionsThatMissTogetherBuildOnce) {
  Connection third = connect();
  third.execute("SET lock_timeout = 1");
  start_image(builder);
  start_image(waiter);
  start_image(third);
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(waiter.receive().text(), "2=10 3=20 (shared cache)");
  EXPECT_EQ(third.receive().text(), "2=10 3=20 (shared cache)");
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheBuilding, ALayerIsSharedByOneBuilderAndHoldsUpNobody) {
  costs(db);
  start_layer(builder);
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|building", "layer|ready"));
  EXPECT_EQ(costs(db, "km * 2"), "2=20 3=40 (loaded)");
  EXPECT_THAT(costs(db, "gated(km)"), testing::StartsWith("2=10 3=20"));
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(waiter, "gated(km)"), "2=10 3=20 (shared cache)");
}

TEST_F(CacheBuilding, AnImageIsSharedBeforeItsBuildersWeightRuns) {
  start_layer(builder);
  db.execute("SET lock_timeout = 1");
  EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
  db.execute("RESET lock_timeout");
  open_gate();
  builder.receive();
}

TEST_F(CacheBuilding, OthersSeeTheProgress) {
  start_image(builder);
  EXPECT_THAT(listing(), ElementsAre("image|building"));
  const double progress = db.execute("SELECT max(progress) FROM path_cache").real();
  EXPECT_THAT(progress, testing::AllOf(testing::Gt(0.3), testing::Lt(0.7)));
  open_gate();
  builder.receive();
}

TEST_F(CacheBuilding, WritersDoNotWaitAndAreNotMissed) {
  start_image(builder);
  db.execute("SET lock_timeout = 1; UPDATE roads SET km = 5 WHERE source = 1; RESET lock_timeout");
  start_image(waiter);
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(waiter.receive().text(), "2=5 3=15 (shared cache)");
}

TEST_F(CacheBuilding, AWaiterTakesOverFromACancelledBuilder) {
  start_image(builder);
  start_image(waiter);
  builder.cancel();
  EXPECT_EQ(outcome(builder), "57014");
  open_gate();
  EXPECT_EQ(waiter.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(builder), "2=10 3=20 (shared cache)");
  EXPECT_THAT(files(".draft"), IsEmpty());
}

TEST_F(CacheBuilding, ACancelInASavepointFreesTheBuildLock) {
  builder.execute("BEGIN; SAVEPOINT searching");
  start_image(builder);
  builder.cancel();
  EXPECT_EQ(outcome(builder), "57014");
  builder.execute("ROLLBACK TO searching");
  open_gate();
  EXPECT_EQ(costs(waiter), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(builder), "2=10 3=20 (shared cache)");
  builder.execute("COMMIT");
}

TEST_F(CacheBuilding, AWaiterCanBeCancelled) {
  start_image(builder);
  start_image(waiter);
  waiter.cancel();
  EXPECT_EQ(outcome(waiter), "57014");
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
}

TEST_F(CacheBuilding, ATerminatedBuilderLeavesNothing) {
  start_image(builder);
  db.execute("SELECT pg_terminate_backend($1, 60000)", {std::to_string(builder.backend_pid())});
  EXPECT_THAT(listing(), IsEmpty());
  EXPECT_THAT(files(), IsEmpty());
  open_gate();
  EXPECT_EQ(costs(waiter), "2=10 3=20 (loaded)");
}

TEST_F(CacheBuilding, TheImageIsEvictedWhileALayerIsBuilt) {
  costs(db);
  start_layer(builder);
  db.execute("SET pg_paths.max_cache_size = 0");
  costs(db);
  EXPECT_THAT(files(".image"), IsEmpty());
  db.execute("RESET pg_paths.max_cache_size; UPDATE roads SET km = 5 WHERE source = 1");
  EXPECT_EQ(costs(db), "2=5 3=15 (loaded)");
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(builder, "gated(km)"), "2=5 3=15 (loaded)");
  EXPECT_THAT(files(".image"), SizeIs(1));
}

TEST_F(CacheBuilding, TheDraftIsDeleted) {
  start_image(builder);
  std::filesystem::remove(files(".draft").at(0));
  open_gate();
  EXPECT_EQ(builder.receive().text(), "2=10 3=20 (loaded)");
  EXPECT_EQ(costs(builder), "2=10 3=20 (private cache)");
}

// Nothing can hold up an index's build, but this one takes seconds. If it ends before the searches
// all the same, they prove nothing, and are tried again.
TEST_F(CacheTest, NobodyWaitsForAnIndexBuild) {
  db.execute(R"(
    INSERT INTO roads SELECT i, i + step, 1 + (hashint4(i + step * 7) & 7)
    FROM generate_series(1000, 60000) i, unnest('{1, -1, 40, -40, 900}'::int[]) step)");
  Connection builder = connect();
  for (int trial = 0; trial < 10; ++trial) {
    builder.send("BEGIN; SELECT create_path_index('cached', 'km')");
    wait_for("SELECT FROM path_cache WHERE kind = 'index' AND state IN ('building', 'ready')");
    db.execute("SET lock_timeout = 1");
    EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
    db.execute("UPDATE roads SET km = 5 WHERE source = 1");
    EXPECT_EQ(costs(db), "2=5 3=15 (shared cache)");
    db.execute("RESET lock_timeout");
    builder.cancel();
    const std::string state = outcome(builder);
    builder.execute("ROLLBACK");
    if (files(".index").empty()) {
      EXPECT_EQ(state, "57014");
      EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
      return;
    }
    db.execute("UPDATE roads SET km = 10 WHERE source = 1");
    for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
  }
  FAIL() << "each build ended before the searches did";
}

}  // namespace
}  // namespace pg_paths::cache_test
