// Bulk writes, updates of unread columns, and the background worker that renews images.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// Built in, and over at once for a short road. For kEndless it is one call that takes hours.
const std::string kSlowWeight = R"(km + (repeat(''a'', km) ~ ''^(aa+)\1+$'')::int * 0)";
const std::string kEndless = "10000019";

class CacheRenewal : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    db.execute(kAllowWorkers);
    db.execute("SET pg_paths.debug_carry_timeout = '10min'; ALTER TABLE roads ADD note text");
  }

  void TearDown() override {
    db.execute("BEGIN; LOCK roads; COMMIT");
    await_workers();
    CacheTest::TearDown();
  }

  // A search asks for the worker, if it need not rest.
  void renew(const std::string& weight = "km") {
    Connection asker = connect();
    asker.execute(kAllowWorkers);
    asker.execute("SET pg_paths.debug_renew_after = 1; SET pg_paths.debug_carry_timeout = '10min'");
    wait_for("SELECT FROM path_cache WHERE kind = 'image' AND pending_changes > 0");
    for (int look = 0; look < 3000 && pending() != "0"; ++look) {
      costs(asker, weight);
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    ASSERT_EQ(pending(), "0");
  }

  // Searches until a worker has been at the endless road for a while.
  static void keep_worker_busy(Connection& asker) {
    const std::string busy = std::string(kWorkers) +
                             " AND datname = current_database() AND query NOT LIKE 'freeing%' "
                             "AND backend_start < clock_timestamp() - interval '200 ms'";
    for (int look = 0; asker.execute(busy).rows() == 0; ++look) {
      ASSERT_LT(look, 3000);
      asker.execute("SELECT FROM path_costs('cached', ARRAY[1], ARRAY[2])");
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
  }

  static void start_endless_renewal(Connection& asker) {
    asker.execute("SELECT warm_graph('cached', '" + kSlowWeight + "')");
    asker.execute("INSERT INTO roads VALUES (3, 4, " + kEndless +
                  "); SET pg_paths.debug_renew_after = 1");
    keep_worker_busy(asker);
    asker.execute("RESET pg_paths.debug_renew_after");
  }

  void start_endless_index() {
    db.execute("SELECT create_path_index('cached', '" + kSlowWeight + "')");
    db.execute("INSERT INTO roads VALUES (3, 4, " + kEndless + ")");
    for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
    keep_worker_busy(db);
  }

  void partition_roads() {
    db.execute(R"(
      SELECT drop_graph('cached'); DROP TABLE roads;
      CREATE TABLE roads (source int, target int, km int) PARTITION BY LIST (source);
      CREATE TABLE all_roads PARTITION OF roads DEFAULT;
      INSERT INTO roads VALUES (1, 2, 10), (2, 3, 10);
      SELECT create_graph('cached', '{roads}'))");
  }

  std::string pending() {
    return db
        .execute(
            "SELECT max(pending_changes) FROM path_cache WHERE graph = 'cached' AND kind = 'image'")
        .text();
  }

  std::int64_t pages_read(const std::string& sql) {
    const std::string count = "SELECT pg_stat_get_xact_blocks_fetched('roads'::regclass)";
    db.execute("BEGIN");
    const std::int64_t before = db.execute(count).integer();
    db.execute(sql);
    const std::int64_t after = db.execute(count).integer();
    db.execute("COMMIT");
    return after - before;
  }
};

TEST_F(CacheRenewal, ABulkWriteIsFollowedAndThenFoldedIn) {
  add_far_roads(150000);
  db.execute("SELECT warm_graph('cached', 'km')");
  db.execute("SET pg_paths.max_workers = 0; UPDATE roads SET km = km + 1 WHERE source < 15000");
  EXPECT_EQ(costs(db), "2=11 3=22 (shared cache)");
  EXPECT_EQ(pending(), "29802");

  // The writer asks by itself.
  db.execute(kAllowWorkers);
  db.execute("UPDATE roads SET km = km + 1 WHERE source < 4500");
  wait_for("SELECT FROM path_cache WHERE kind = 'image' AND pending_changes = 0");
  await_workers();
  EXPECT_EQ(costs(db), "2=12 3=24 (shared cache)");
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheRenewal, AnUpdateOfAnUnreadColumnMakesASearchReadNothing) {
  add_far_roads(5000);
  db.execute("SELECT warm_graph('cached', 'km')");
  db.execute("UPDATE roads SET note = 'seen', km = km");
  EXPECT_LT(pages_read(costs_sql()), 3);
  Connection other = connect();
  EXPECT_EQ(costs(other), "2=10 3=20 (shared cache)");
  db.execute("UPDATE roads SET note = 'again' WHERE source < 3");
  db.execute("UPDATE roads SET km = 5 WHERE source = 1; DELETE FROM roads WHERE source = 2");
  EXPECT_LT(pages_read(costs_sql()), 10);
  EXPECT_EQ(costs(db), "2=5 (shared cache)");
  EXPECT_EQ(costs(other), "2=5 (shared cache)");
  EXPECT_THAT(costs(db, "length(note) + 2"), testing::StartsWith("2=7 ("));
}

TEST_F(CacheRenewal, ALayerThatIsYoungerThanAMoveKnowsTheMovedRow) {
  costs(db);
  db.execute("UPDATE roads SET note = 'moved'");
  EXPECT_EQ(costs(db, "km * 2"), "2=20 3=40 (loaded)");
  Connection other = connect();
  EXPECT_EQ(costs(other, "km * 2"), "2=20 3=40 (shared cache)");
  renew();
  EXPECT_EQ(costs(other, "km * 2"), "2=20 3=40 (shared cache)");
}

TEST_F(CacheRenewal, AnOldSnapshotFollowsTheNewImageBack) {
  costs(db);
  Connection old = connect();
  old.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  db.execute("DELETE FROM roads WHERE source = 2; INSERT INTO roads VALUES (1, 4, NULL)");
  renew();
  EXPECT_EQ(costs(db), "2=10 4=1 (shared cache)");
  EXPECT_EQ(costs(old), "2=10 3=20 (shared cache)");
  EXPECT_EQ(db.execute("SELECT cost FROM path_costs('cached', ARRAY[1], ARRAY[4], weight => 'km', "
                       "default_weight => 6)")
                .text(),
            "6");
}

TEST_F(CacheRenewal, TextKeysAndVertexRowsAreFolded) {
  db.execute(R"(
    SELECT drop_graph('cached');
    CREATE TABLE towns (name text PRIMARY KEY, open boolean);
    CREATE TABLE lanes (code text, part int, source text, target text, PRIMARY KEY (code, part));
    INSERT INTO towns VALUES ('a', true), ('b', true), ('gone', true), ('shut', false);
    INSERT INTO lanes VALUES ('x', 1, 'a', 'b'), ('x', 2, 'b', 'late'), ('y', 1, 'a', 'gone'),
      ('y', 2, 'a', 'shut'), ('z', 1, NULL, 'a');
    SELECT create_graph('cached', '{lanes}', '{towns}'))");
  const std::string sql =
      "SELECT target, edges FROM cheapest_paths('cached', '{a}'::text[], vertex_filter => 'open') "
      "WHERE hops > 0 ORDER BY 1";
  for (int use = 0; use < 20; ++use) db.execute(sql);
  db.execute(R"(
    DELETE FROM towns WHERE name = 'gone';
    INSERT INTO towns VALUES ('late', true), ('new', false);
    INSERT INTO lanes VALUES ('z', 2, 'a', NULL), ('z', 3, 'a', 'new');
    SET pg_paths.debug_renew_after = 1)");
  const std::vector<std::string> before = db.execute(sql).lines();
  EXPECT_THAT(before, ElementsAre(R"x(b|{"(x,1)"})x", R"x(late|{"(x,1)","(x,2)"})x"));
  for (int look = 0; look < 3000 && pending() != "0"; ++look) {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    EXPECT_EQ(db.execute(sql).lines(), before);
  }
  await_workers();
  EXPECT_EQ(pending(), "0");
  EXPECT_EQ(db.execute(sql).lines(), before);
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheRenewal, OnlyBuiltInLayersThatStillWorkAreCarried) {
  db.execute(R"(
    CREATE FUNCTION parsed(km int) RETURNS int IMMUTABLE RETURN km + 1;
    CREATE FUNCTION procedural(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN km; END')");
  for (const char* weight : {"km", "parsed(km)", "procedural(km)", "100 / km"}) costs(db, weight);
  db.execute("INSERT INTO roads VALUES (3, 4, 7), (8, 9, 0)");
  renew();
  await_workers();
  EXPECT_THAT(db.execute("SELECT description FROM path_cache WHERE kind = 'layer' AND state = "
                         "'ready' ORDER BY 1")
                  .lines(),
              ElementsAre("weight: km", "weight: parsed(km)"));
  EXPECT_EQ(costs(db, "parsed(km)"), "2=11 3=22 4=30 (shared cache)");
}

TEST_F(CacheRenewal, ALayerIsLeftBehindOnceItsColumnHasAnotherType) {
  db.execute("ALTER TABLE roads ADD tags int[]");
  costs(db, "cardinality(coalesce(tags, ''{1}''))");
  db.execute(
      "ALTER TABLE roads DROP tags, ADD tags text; INSERT INTO roads VALUES (3, 4, 1, NULL, 'x')");
  renew();
  await_workers();
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheRenewal, ALayerIsCarriedUnderItsOwnSettings) {
  const std::string weight = "(km / 3.0)::float8::text::numeric";
  db.execute("SET extra_float_digits = -14");
  costs(db, weight);
  db.execute("INSERT INTO roads VALUES (3, 4, 20)");
  renew();
  await_workers();
  EXPECT_EQ(
      db.execute("SELECT cost = 7 FROM path_costs('cached', ARRAY[3], ARRAY[4], weight => $1)",
                 {weight})
          .text(),
      "t");
  EXPECT_EQ(db.execute("SELECT origin FROM last_path_search()").text(), "shared cache");
}

TEST_F(CacheRenewal, TheWorkerShowsAndHoldsUpNoReader) {
  start_endless_renewal(db);
  EXPECT_THAT(db.execute(kWorkers).lines(),
              testing::Contains("renewing the image of graph \"cached\""));
  EXPECT_THAT(listing(), ElementsAre("image|building", "image|ready", "layer|ready"));
  db.execute("SET lock_timeout = 1; SELECT warm_graph('cached', 'km'); RESET lock_timeout");
  EXPECT_EQ(costs(db), "2=10 3=20 4=10000039 (shared cache)");
}

TEST_F(CacheRenewal, AnExpressionThatNeverEndsCostsOnlyItsLayer) {
  costs(db);
  db.execute("SET pg_paths.debug_carry_timeout = '500ms'; SELECT warm_graph('cached', '" +
             kSlowWeight + "')");
  db.execute("INSERT INTO roads VALUES (3, 4, " + kEndless +
             "); SET pg_paths.debug_renew_after = 1");
  wait_for("SELECT FROM path_cache WHERE kind = 'image' AND pending_changes = 0", costs_sql());
  await_workers();
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
  EXPECT_EQ(costs(db), "2=10 3=20 4=10000039 (shared cache)");
}

TEST_F(CacheRenewal, AnIndexThatNeverEndsCostsItsWorkerOnlyItsTime) {
  db.execute("SET pg_paths.debug_carry_timeout = '2s'");
  start_endless_index();
  await_workers();
  EXPECT_THAT(listing(), testing::Contains("index|not built"));
}

// Each of these would wait for hours, and so run into the statement's timeout.
TEST_F(CacheRenewal, ARenewalGivesWayToALockOnAPartition) {
  partition_roads();
  start_endless_renewal(db);
  EXPECT_NO_THROW(db.execute("BEGIN; LOCK all_roads; COMMIT"));
}

TEST_F(CacheRenewal, AnIndexBuildGivesWayToALockOnAPartition) {
  partition_roads();
  start_endless_index();
  EXPECT_NO_THROW(db.execute("BEGIN; LOCK all_roads; COMMIT"));
}

TEST_F(CacheRenewal, TheWorkerGivesWayToWhoeverWaitsForItsSnapshot) {
  db.execute("CREATE TABLE unrelated (id int)");
  start_endless_renewal(db);
  EXPECT_NO_THROW(db.execute("CREATE INDEX CONCURRENTLY ON unrelated (id)"));
}

TEST_F(CacheRenewal, TheWorkerGivesWayToCopyingAndDroppingItsDatabase) {
  db.execute("CREATE DATABASE doomed");
  Connection("dbname=doomed").execute(R"(
    CREATE EXTENSION pg_paths;
    CREATE TABLE roads AS SELECT 1 AS source, 2 AS target, 1 AS km;
    SELECT create_graph('cached', '{roads}'))");
  for (const char* command : {"CREATE DATABASE copy TEMPLATE doomed", "DROP DATABASE doomed"}) {
    {
      Connection doomed("dbname=doomed");
      doomed.execute(kAllowWorkers);
      doomed.execute(
          "SET pg_paths.debug_carry_timeout = '10min'; DELETE FROM roads WHERE source = 3");
      start_endless_renewal(doomed);
    }
    EXPECT_NO_THROW(db.execute(command));
  }
  db.execute("DROP DATABASE copy");
}

TEST_F(CacheRenewal, AGraphThatCannotFitIsRefusedBeforeItIsRead) {
  add_far_roads(50000);
  db.execute("ANALYZE roads; SET pg_paths.work_mem = '1MB'; SET pg_paths.max_cache_size = '1MB'");
  try {
    costs(db);
    FAIL();
  } catch (const client::SqlError& error) {
    EXPECT_EQ(error.sqlstate(), "53200");
    EXPECT_THAT(
        error.hint(),
        testing::StartsWith("Raise pg_paths.work_mem and pg_paths.max_cache_size to about 4MB"));
  }
  db.execute("RESET pg_paths.work_mem");
}

}  // namespace
}  // namespace pg_paths::cache_test
