// Bulk writes, updates of unread columns, and the background worker that renews images.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class CacheRenewal : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    db.execute(kAllowWorkers);
    db.execute(R"(
      SET pg_paths.debug_carry_timeout = '10min';
      ALTER TABLE roads ADD note text;
      CREATE FUNCTION in_worker() RETURNS boolean
        RETURN current_setting('application_name') = 'pg_paths worker';
      CREATE FUNCTION gated(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
      BEGIN
        WHILE km = 77 AND in_worker() AND NOT pg_try_advisory_xact_lock_shared(1) LOOP
          PERFORM pg_sleep(0.02);
        END LOOP;
        RETURN km;
      END $$)");
  }

  void TearDown() override {
    db.execute("SELECT pg_advisory_unlock_all()");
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

  // Searches until the worker is at the gate, or the query `or_until` returns a row.
  void start_gated_worker(const std::string& or_until = "SELECT '' WHERE false") {
    db.execute("SELECT warm_graph('cached', 'gated(km)'), pg_advisory_lock(1)");
    db.execute("INSERT INTO roads VALUES (3, 4, 77); SET pg_paths.debug_renew_after = 1");
    wait_for(kWorkers + std::string(" AND wait_event = 'PgSleep' UNION ALL ") + or_until,
             "SELECT FROM path_costs('cached', ARRAY[1])");
    db.execute("RESET pg_paths.debug_renew_after");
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

TEST_F(CacheRenewal, ALayerIsCarriedAsItsBuilderOrLeftBehind) {
  db.execute(R"(
    CREATE ROLE renewal_guest;
    GRANT USAGE ON SCHEMA cached TO renewal_guest;
    GRANT SELECT ON roads TO renewal_guest;
    CREATE FUNCTION as_guest(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
      RETURN CASE current_user WHEN 'renewal_guest' THEN km ELSE 0 END;
    END $$)");
  Connection guest = connect();
  guest.execute("SET ROLE renewal_guest");
  costs(db);
  costs(guest, "as_guest(km)");
  costs(guest, "100 / km");
  db.execute("INSERT INTO roads VALUES (3, 4, 7), (8, 9, 0)");
  renew();
  await_workers();
  EXPECT_THAT(db.execute("SELECT description FROM path_cache WHERE kind = 'layer' AND state = "
                         "'ready' ORDER BY 1")
                  .lines(),
              ElementsAre("weight: as_guest(km)", "weight: km"));
  EXPECT_EQ(costs(guest, "as_guest(km)"), "2=10 3=20 4=27 (shared cache)");
  db.execute("DROP OWNED BY renewal_guest; DROP ROLE renewal_guest");
}

// The table's owner would otherwise choose when its check runs with the rights of the builder.
TEST_F(CacheRenewal, ALayerIsNotEvenAnalysedOnceItsColumnHasAnotherType) {
  db.execute("ALTER TABLE roads ADD tags int[]");
  costs(db, "cardinality(coalesce(tags, ''{1}''))");
  db.execute(R"(
    SELECT pg_advisory_lock(1);
    CREATE DOMAIN tag AS int CHECK (gated(77) > 0);
    ALTER TABLE roads DROP tags, ADD tags tag[];
    INSERT INTO roads VALUES (3, 4, 1))");
  renew();
  await_workers();
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheRenewal, TheWorkerShowsAndHoldsUpNoReader) {
  start_gated_worker();
  EXPECT_THAT(db.execute(kWorkers).lines(),
              testing::Contains("renewing the image of graph \"cached\""));
  EXPECT_EQ(costs(db, "gated(km)"), "2=10 3=20 4=97 (shared cache)");
  EXPECT_THAT(listing(), ElementsAre("image|building", "image|ready", "layer|ready"));
  db.execute("SET lock_timeout = 1; SELECT warm_graph('cached', 'km'); RESET lock_timeout");
  db.execute("SELECT pg_advisory_unlock(1)");
  await_workers();
  EXPECT_EQ(costs(db), "2=10 3=20 4=97 (shared cache)");
  EXPECT_THAT(listing(), ElementsAre("image|ready", "layer|ready"));
}

TEST_F(CacheRenewal, AnExpressionThatNeverEndsCostsOnlyItsLayer) {
  costs(db);
  db.execute("RESET pg_paths.debug_carry_timeout");
  start_gated_worker(
      "SELECT '' FROM path_cache WHERE kind = 'layer' HAVING bool_and(description = 'weight: km')");
  await_workers();
  // A second worker may have got through already.
  db.execute("UPDATE roads SET note = 'pending'");
  renew();
  EXPECT_EQ(costs(db), "2=10 3=20 4=97 (shared cache)");
}

TEST_F(CacheRenewal, AnExpressionThatCancelsTheWorkerCostsOnlyItsLayer) {
  db.execute(R"(
    CREATE FUNCTION balk(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
      IF in_worker() THEN RAISE query_canceled; END IF;
      RETURN km;
    END $$)");
  costs(db);
  costs(db, "balk(km)");
  db.execute("INSERT INTO roads VALUES (3, 4, 7)");
  renew();
  EXPECT_EQ(costs(db), "2=10 3=20 4=27 (shared cache)");
}

TEST_F(CacheRenewal, TheWorkerGivesWayToDropDatabase) {
  db.execute("CREATE DATABASE doomed");
  {
    Connection doomed("dbname=doomed");
    doomed.execute(R"(
      CREATE EXTENSION pg_paths;
      CREATE TABLE roads AS SELECT i AS source, i + 1 AS target, 1 AS km FROM generate_series(1, 400) i;
      CREATE FUNCTION slow(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
        IF current_setting('application_name') = 'pg_paths worker' THEN PERFORM pg_sleep(0.2); END IF;
        RETURN km;
      END $$;
      SELECT create_graph('cached', '{roads}'))");
    costs(doomed, "slow(km)");
    doomed.execute("UPDATE roads SET km = 2");
    doomed.execute(kAllowWorkers);
    doomed.execute(
        "SET pg_paths.debug_renew_after = 1; SET pg_paths.debug_carry_timeout = '10min'");
    costs(doomed, "slow(km)");
  }
  wait_for(std::string(kWorkers) + " AND wait_event = 'PgSleep'");
  db.execute("DROP DATABASE doomed");
  EXPECT_THAT(db.execute(kWorkers + std::string(" AND wait_event = 'PgSleep'")).lines(), IsEmpty());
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
