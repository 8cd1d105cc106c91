// What one transaction does never reaches the answers of others, and a cache locks as a SELECT
// does.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

using testing::ElementsAre;

// reach() gives the vertices that a search finds from vertex 1, and reach_by_sql() what it should.
class CacheSharing : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    db.execute(R"(
      CREATE FUNCTION reach() RETURNS bigint[] LANGUAGE plpgsql PARALLEL SAFE AS $$ BEGIN
        RETURN ARRAY(SELECT target FROM path_costs('cached', ARRAY[1], weight => 'km') ORDER BY 1);
      END $$;
      CREATE FUNCTION reach_by_sql() RETURNS bigint[] LANGUAGE plpgsql AS $$ BEGIN
        RETURN ARRAY(WITH RECURSIVE r(v) AS (
          SELECT 1 UNION SELECT target FROM r JOIN roads ON source = v) SELECT v FROM r ORDER BY 1);
      END $$;
      CREATE FUNCTION compare(int) RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN
        RAISE NOTICE '%', CASE WHEN reach() = reach_by_sql() THEN reach()::text ELSE 'differs' END;
        RETURN false;
      END $$;
      CREATE FUNCTION idle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END')");
  }

  static std::string reach(Connection& from) { return from.execute("SELECT reach()").text(); }

  static std::string reach_anew() {
    Connection other = connect();
    return reach(other);
  }

  void compare_in_condition_of(const std::string& trigger) {
    db.execute("CREATE TRIGGER " + trigger + " AFTER INSERT OR DELETE ON roads FOR EACH ROW " +
               "WHEN (compare(0)) EXECUTE FUNCTION idle()");
  }

  void partition_roads(int count) {
    db.execute(R"(
      SELECT drop_graph('cached'); DROP TABLE roads;
      CREATE TABLE roads (source int, target int, km int) PARTITION BY LIST (source);
      DO $$ BEGIN FOR i IN 1..)" +
               std::to_string(count) + R"( LOOP
        EXECUTE format('CREATE TABLE roads_%s PARTITION OF roads FOR VALUES IN (%s)', i, i);
      END LOOP; END $$;
      INSERT INTO roads VALUES (1, 2, 10), (2, 3, 10);
      SELECT create_graph('cached', '{roads}'))");
  }
};

TEST_F(CacheSharing, AConditionBeforeOursSeesItsRowAndSharesNone) {
  compare_in_condition_of("early");
  for (const char* cache : {"cold", "warm"}) {
    SCOPED_TRACE(cache);
    db.execute("BEGIN; INSERT INTO roads VALUES (3, 4, 1); DELETE FROM roads WHERE source = 2");
    EXPECT_THAT(db.take_notices(), ElementsAre("{1,2,3,4}", "{1,2}"));
    db.execute("ROLLBACK");
    EXPECT_EQ(reach_anew(), "{1,2,3}");
    EXPECT_EQ(reach(db), "{1,2,3}");
  }
}

TEST_F(CacheSharing, AConditionAfterOursSeesAllThatCopyHasWritten) {
  compare_in_condition_of("very_late");
  reach(db);
  db.execute("BEGIN");
  db.copy_in("COPY roads FROM STDIN", "3\t4\t1\n4\t5\t1\n");
  const std::vector<std::string> seen = db.take_notices();
  EXPECT_THAT(seen, testing::Not(testing::Contains("differs")));
  EXPECT_EQ(seen.at(1), "{1,2,3,4,5}");
  db.execute("ROLLBACK");
  EXPECT_EQ(reach_anew(), "{1,2,3}");
}

TEST_F(CacheSharing, AnIndexExpressionSeesItsRowAndSharesNone) {
  db.execute(R"(
    CREATE FUNCTION indexed(km int) RETURNS boolean IMMUTABLE LANGUAGE plpgsql
    SET search_path FROM CURRENT AS $$ BEGIN
      RETURN CASE WHEN km = 1 THEN compare(km) END;
    END $$;
    CREATE INDEX ON roads (indexed(km)))");
  db.execute("BEGIN; INSERT INTO roads VALUES (3, 4, 1); ROLLBACK");
  EXPECT_THAT(db.take_notices(), ElementsAre("{1,2,3,4}"));
  EXPECT_EQ(reach_anew(), "{1,2,3}");
}

TEST_F(CacheSharing, AParallelWorkerSeesItsLeadersWritesAndSharesNone) {
  const std::string in_worker =
      "SELECT set_config(name, 'on', true) FROM pg_settings "
      "WHERE name IN ('force_parallel_mode', 'debug_parallel_query'); SELECT reach()";
  for (const char* cache : {"cold", "warm"}) {
    SCOPED_TRACE(cache);
    db.execute("BEGIN; INSERT INTO roads VALUES (1, 4, 1); DELETE FROM roads WHERE source = 2");
    EXPECT_EQ(db.execute(in_worker).text(), "{1,2,4}");
    db.execute("ROLLBACK");
    EXPECT_EQ(reach_anew(), "{1,2,3}");
  }
  db.execute("INSERT INTO roads VALUES (3, 5, 1)");
  EXPECT_EQ(db.execute(in_worker).text(), "{1,2,3,5}");
}

TEST_F(CacheSharing, ACursorDoesNotVouchForTriggersThatWereOffSinceItBegan) {
  reach(db);
  db.execute(R"(
    BEGIN;
    DECLARE early CURSOR FOR SELECT count(*) FROM path_costs('cached', ARRAY[1], weight => 'km');
    ALTER TABLE roads DISABLE TRIGGER pg_paths_insert;
    INSERT INTO roads VALUES (3, 4, 1);
    ALTER TABLE roads ENABLE ALWAYS TRIGGER pg_paths_insert)");
  EXPECT_EQ(db.execute("FETCH early").integer(), 3);
  EXPECT_EQ(reach(db), "{1,2,3,4}");
  db.execute("ROLLBACK");
}

TEST_F(CacheSharing, AWeightThatSearchesItsOwnGraphHoldsUpNobody) {
  add_far_roads(5000);
  db.execute(R"(
    CREATE FUNCTION nested(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN
      IF km = 10 THEN PERFORM reach(), pg_advisory_xact_lock_shared(1); END IF;
      RETURN km;
    END $$;
    SELECT pg_advisory_lock(1))");
  Connection guest = connect();
  guest.send(costs_sql("nested(km)"));
  wait_for("SELECT FROM pg_locks WHERE NOT granted");
  Connection reader = connect();
  reader.execute("SET lock_timeout = 1");
  reader.execute("BEGIN; DECLARE far CURSOR FOR SELECT cost FROM path_costs('cached', ARRAY[101])");
  reader.execute("FETCH far");
  db.execute("SELECT pg_advisory_unlock(1)");
  EXPECT_THAT(guest.receive().text(), testing::StartsWith("2=10 3=20"));
  EXPECT_EQ(reader.execute("FETCH ALL FROM far").rows(), 5000);
  EXPECT_THAT(files(".draft"), testing::IsEmpty());
}

TEST_F(CacheSharing, AHitLocksEveryPartition) {
  partition_roads(3);
  costs(db);
  db.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SAVEPOINT first");
  costs(db);
  db.execute("ROLLBACK TO first");
  EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
  Connection other = connect();
  other.send("SET lock_timeout = 1; TRUNCATE roads_2");
  EXPECT_EQ(outcome(other), "55P03");
  db.execute("COMMIT");
}

TEST_F(CacheSharing, AHitWaitsForARewriteOfAPartition) {
  partition_roads(3);
  db.execute(R"(
    INSERT INTO roads VALUES (1, 0, 7);
    CREATE INDEX by_target ON roads_1 (target))");
  const std::string sql = R"(SELECT km FROM gql('cached',
    'MATCH ANY SHORTEST (a WHERE a._id = 1)-[e]->{1,1}(b WHERE b._id = 2) RETURN e') AS g(r),
    jsonb_path_query(r, '$.**.km') AS km LIMIT 1)";
  Connection reader = connect();
  reader.execute(sql);
  ASSERT_EQ(reader.execute(sql).text(), "10");
  db.execute("BEGIN; LOCK roads_1");
  reader.send(sql);
  wait_for("SELECT FROM pg_locks WHERE NOT granted");
  db.execute("CLUSTER roads_1 USING by_target; COMMIT");
  EXPECT_EQ(reader.receive().text(), "10");
}

TEST_F(CacheSharing, APartitionThatIsBeingDetachedGoesWithTheSnapshot) {
  partition_roads(3);
  Connection old = connect();
  old.execute("BEGIN ISOLATION LEVEL REPEATABLE READ");
  EXPECT_EQ(reach(old), "{1,2,3}");
  Connection holder = connect();
  holder.execute("BEGIN; SELECT FROM roads");
  Connection detacher = connect();
  detacher.send("ALTER TABLE roads DETACH PARTITION roads_2 CONCURRENTLY");
  wait_for("SELECT FROM pg_inherits, pg_locks WHERE inhdetachpending AND NOT granted");
  EXPECT_EQ(reach(old), old.execute("SELECT reach_by_sql()").text());
  old.execute("COMMIT");
  EXPECT_EQ(reach(old), "{1,2}");
  holder.execute("COMMIT");
  detacher.receive();
}

TEST_F(CacheSharing, AChildMayComeBackWithOtherColumns) {
  db.execute(R"(
    CREATE TABLE lanes () INHERITS (roads);
    INSERT INTO lanes VALUES (3, 4, 1);
    SELECT warm_graph('cached'))");
  costs(db);
  EXPECT_EQ(costs(db), "2=10 3=20 4=21 (shared cache)");
  db.execute(R"(
    ALTER TABLE lanes NO INHERIT roads;
    ALTER TABLE lanes DROP km;
    ALTER TABLE lanes ADD km int DEFAULT 9;
    ALTER TABLE lanes INHERIT roads)");
  EXPECT_EQ(costs(db), "2=10 3=20 4=29 (loaded)");
}

TEST_F(CacheSharing, WritesToManyPartitionsAreFollowed) {
  partition_roads(100);
  reach(db);
  db.execute("INSERT INTO roads SELECT i, i + 1, 1 FROM generate_series(3, 100) i");
  EXPECT_EQ(db.execute("SELECT cardinality(reach())").integer(), 101);
  EXPECT_EQ(costs(db), "2=10 3=20 4=21 (shared cache)");
}

TEST_F(CacheSharing, WritesDuringAConcurrentReindexAreKept) {
  costs(db);
  Connection report = connect();
  report.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  Connection maintainer = connect();
  maintainer.send("REINDEX TABLE CONCURRENTLY _pg_paths._pg_paths_changes");
  wait_for("SELECT FROM pg_stat_progress_create_index WHERE phase = 'waiting for old snapshots'");
  db.execute("DELETE FROM roads WHERE target = 3; INSERT INTO roads VALUES (1, 4, 1)");
  report.execute("COMMIT");
  maintainer.receive();
  EXPECT_EQ(costs(db), "2=10 4=1 (shared cache)");
}

TEST_F(CacheSharing, AnIndexThatSomebodyAddsToTheChangeTableIsKeptUp) {
  db.execute(R"(
    CREATE FUNCTION needs_a_snapshot(bigint) RETURNS bigint IMMUTABLE LANGUAGE plpgsql
      AS 'BEGIN RETURN (SELECT $1); END';
    CREATE INDEX added ON _pg_paths._pg_paths_changes ((xid % 2), needs_a_snapshot(xid))
      WHERE tids IS NOT NULL;
    INSERT INTO roads VALUES (3, 4, 1))");
  const std::string count =
      "SELECT count(*) FROM _pg_paths._pg_paths_changes WHERE xid % 2 >= 0 AND tids IS NOT NULL";
  const std::int64_t scanned =
      db.execute("SET enable_indexscan = off; SET enable_bitmapscan = off;" + count).integer();
  EXPECT_EQ(db.execute("RESET enable_indexscan; SET enable_seqscan = off;" + count).integer(),
            scanned);
  db.execute("RESET enable_seqscan; RESET enable_bitmapscan; DROP INDEX _pg_paths.added");
}

TEST_F(CacheSharing, AnOpenReaderHoldsUpNoMaintenanceOfTheChangeTable) {
  costs(db);
  db.execute("INSERT INTO roads VALUES (3, 4, 1)");
  Connection reader = connect();
  reader.execute("BEGIN");
  costs(reader);
  reader.execute("SELECT FROM path_cache");
  db.execute("SET lock_timeout = '10s'");
  db.execute("VACUUM FULL _pg_paths._pg_paths_changes");
  db.execute("UPDATE roads SET km = 5 WHERE source = 1");
  db.execute("TRUNCATE _pg_paths._pg_paths_changes; RESET lock_timeout");
  EXPECT_EQ(costs(reader), "2=5 3=15 4=16 (loaded)");
  reader.execute("COMMIT");
}

TEST_F(CacheSharing, ASnapshotThatSeesAPrimaryKeyTwiceAsksToBeRepeated) {
  db.execute(R"(
    CREATE TABLE towns (id int PRIMARY KEY);
    INSERT INTO towns VALUES (1), (2), (3), (9);
    SELECT add_vertex_table('cached', 'towns'))");
  Connection late = connect();
  late.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  db.execute("DELETE FROM towns WHERE id = 9");
  late.execute("INSERT INTO towns VALUES (9)");
  late.send(costs_sql());
  EXPECT_EQ(outcome(late), "40001");
}

TEST_F(CacheSharing, ASafeSnapshotScansNothing) {
  costs(db);
  Connection writer = connect();
  writer.execute("BEGIN; INSERT INTO roads VALUES (3, 4, 1)");
  db.execute("BEGIN ISOLATION LEVEL SERIALIZABLE READ ONLY DEFERRABLE");
  const std::string scans = "SELECT pg_stat_get_xact_numscans('roads'::regclass)";
  const std::int64_t before = db.execute(scans).integer();
  EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
  EXPECT_EQ(db.execute(scans).integer(), before);
  db.execute("COMMIT");
}

TEST_F(CacheSharing, ADatabaseWithTheOidOfADroppedOneGetsItsOwnImage) {
  db.execute("CREATE DATABASE original");
  Connection("dbname=original").execute(R"(
    CREATE EXTENSION pg_paths;
    CREATE TABLE roads (source int, target int, km int);
    INSERT INTO roads VALUES (1, 2, 10);
    SELECT create_graph('cached', '{roads}'))");
  for (const int km : {5, 10}) {
    db.execute("CREATE DATABASE copied TEMPLATE original OID = 4000000000");
    {
      Connection copy("dbname=copied");
      if (km == 5) copy.execute("UPDATE roads SET km = 5");
      EXPECT_EQ(costs(copy), "2=" + std::to_string(km) + " (loaded)");
    }
    db.execute("DROP DATABASE copied");
  }
  db.execute("DROP DATABASE original");
}

}  // namespace
}  // namespace pg_paths::cache_test
