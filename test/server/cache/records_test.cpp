// The record of changes: prepared transactions, reused addresses, and pruning.

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

class CacheRecords : public CacheTest {
 protected:
  // Each transaction records 1,000 addresses. A table keeps about the last 65,000.
  void churn(int transactions) {
    db.execute("DO $$ BEGIN FOR i IN 1.." + std::to_string(transactions) + R"( LOOP
        UPDATE roads SET km = km + 1 WHERE source > 100;
        COMMIT;
      END LOOP; END $$)");
  }

  // Any snapshot can keep a dead row, and a plain VACUUM passes over a page that is being written.
  void free_dead_rows() {
    wait_for(
        "SELECT WHERE NOT EXISTS (SELECT FROM pg_stat_activity WHERE backend_xmin IS NOT NULL "
        "AND pid <> pg_backend_pid())");
    db.execute("VACUUM (FREEZE) roads");
  }

  std::int64_t records_of(const std::string& table) {
    return db
        .execute("SELECT count(*) FROM _pg_paths._pg_paths_changes WHERE relation = $1", {table})
        .integer();
  }

  std::string roads() { return db.execute("SELECT 'roads'::regclass::oid").text(); }
};

TEST_F(CacheRecords, APreparedTransactionShowsOnceItCommits) {
  Connection writer = connect();
  writer.execute("BEGIN; INSERT INTO roads VALUES (3, 4, 1)");
  EXPECT_EQ(costs(writer), "2=10 3=20 4=21 (loaded)");
  writer.execute("PREPARE TRANSACTION 'added'");
  EXPECT_EQ(costs(writer), "2=10 3=20 (shared cache)");
  writer.execute("BEGIN; DELETE FROM roads WHERE source = 2; PREPARE TRANSACTION 'deleted'");
  db.execute("UPDATE roads SET km = 5 WHERE source = 1");
  db.execute("SELECT warm_graph('cached', 'km')");
  EXPECT_EQ(costs(db), "2=5 3=15 (shared cache)");
  db.execute("COMMIT PREPARED 'added'");
  db.execute("ROLLBACK PREPARED 'deleted'");
  EXPECT_EQ(costs(db), "2=5 3=15 4=16 (shared cache)");
  EXPECT_EQ(costs(writer), "2=5 3=15 4=16 (shared cache)");
}

TEST_F(CacheRecords, ASerializableSearchMeetsAPreparedWriter) {
  costs(db);
  Connection first = connect();
  first.execute("BEGIN ISOLATION LEVEL SERIALIZABLE");
  costs(first);
  first.execute("INSERT INTO roads VALUES (3, 4, 1); PREPARE TRANSACTION 'first'");
  Connection second = connect();
  second.send("BEGIN ISOLATION LEVEL SERIALIZABLE; " + costs_sql() +
              "; INSERT INTO roads VALUES (4, 1, 1); COMMIT");
  EXPECT_EQ(outcome(second), "40001");
  db.execute("COMMIT PREPARED 'first'");
}

TEST_F(CacheRecords, AnIndexServesEverySnapshot) {
  const auto search = [](Connection& searcher) {
    const std::string cost =
        searcher
            .execute("SELECT max(total_cost) FROM shortest_path('cached', 1, 3, weight => 'km')")
            .text();
    const std::string method = searcher.execute("SELECT method FROM last_path_search()").text();
    return cost + (method == "contraction hierarchy" ? " by index" : "");
  };
  Connection frozen = connect();
  frozen.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  db.execute("UPDATE roads SET km = 5");
  db.execute("SELECT create_path_index('cached', 'km')");
  EXPECT_EQ(search(db), "10 by index");
  EXPECT_EQ(search(frozen), "20 by index");
  frozen.execute("COMMIT");
  db.execute("BEGIN; UPDATE roads SET km = 1");
  EXPECT_EQ(search(db), "2 by index");
  db.execute("ROLLBACK");
  EXPECT_EQ(search(db), "10 by index");
  EXPECT_EQ(search(frozen), "10 by index");
  frozen.execute("INSERT INTO roads VALUES (1, 3, 4)");
  EXPECT_EQ(search(db), "4 by index");
  frozen.execute("SELECT warm_graph('cached')");
  EXPECT_EQ(search(db), "4 by index");
}

TEST_F(CacheRecords, ANewRowTakesTheAddressOfOneInTheImage) {
  costs(db);
  db.execute("DELETE FROM roads WHERE source = 1");
  free_dead_rows();
  ASSERT_EQ(db.execute("INSERT INTO roads VALUES (1, 4, 3) RETURNING ctid").text(), "(0,1)");
  EXPECT_EQ(costs(db), "4=3 (shared cache)");
  EXPECT_EQ(costs(db, "km * 3"), "4=9 (loaded)");
}

TEST_F(CacheRecords, ANewRowTakesTheAddressThatAnUpdateLeft) {
  db.execute("CREATE INDEX ON roads (km)");  // or the old address would lead on to the new
  costs(db);
  db.execute("UPDATE roads SET km = 5 WHERE source = 1");
  free_dead_rows();
  ASSERT_EQ(db.execute("INSERT INTO roads VALUES (1, 4, 3) RETURNING ctid").text(), "(0,1)");
  EXPECT_EQ(costs(db), "2=5 3=15 4=3 (shared cache)");
}

TEST_F(CacheRecords, ANewRowTakesTheAddressOfAnUpdateThatWasUndone) {
  Connection early = connect();
  costs(db);
  costs(early);
  Connection writer = connect();
  writer.execute("BEGIN; SAVEPOINT s; UPDATE roads SET km = 5 WHERE source = 1; ROLLBACK TO s");
  free_dead_rows();
  ASSERT_EQ(db.execute("INSERT INTO roads VALUES (1, 4, 3) RETURNING ctid").text(), "(0,3)");
  EXPECT_EQ(costs(early), "2=10 3=20 4=3 (shared cache)");
  writer.execute("COMMIT");
  EXPECT_EQ(costs(early), "2=10 3=20 4=3 (shared cache)");
  EXPECT_EQ(costs(db), "2=10 3=20 4=3 (shared cache)");
}

TEST_F(CacheRecords, UpdatesOfManyRowsMayOrMayNotMoveTheirEnds) {
  db.execute("INSERT INTO roads SELECT 3, 4, i FROM generate_series(1, 20) i");
  EXPECT_EQ(costs(db), "2=10 3=20 4=21 (loaded)");
  db.execute("UPDATE roads SET km = km + 1");
  EXPECT_EQ(costs(db), "2=11 3=22 4=24 (shared cache)");
  db.execute("UPDATE roads SET source = 5, km = 1 WHERE source = 3");
  EXPECT_EQ(costs(db), "2=11 3=22 (shared cache)");
  db.execute("UPDATE roads SET source = 2 WHERE source = 5");
  EXPECT_EQ(costs(db), "2=11 3=22 4=12 (shared cache)");
}

TEST_F(CacheRecords, AWriteLargerThanTheGraphLeadsToANewImage) {
  costs(db);
  db.execute("INSERT INTO roads SELECT 3, 4, i FROM generate_series(1, 50000) i");
  EXPECT_EQ(costs(db), "2=10 3=20 4=21 (loaded)");
}

TEST_F(CacheRecords, ManySmallWritesLeadToANewImage) {
  costs(db);
  add_far_roads(600);
  EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
  add_far_roads(600);
  EXPECT_EQ(costs(db), "2=10 3=20 (loaded)");
  EXPECT_EQ(db.execute("SELECT max(pending_changes) FROM path_cache").integer(), 0);
}

// Pruning comes by chance, to one such transaction in eight: the odds against 150 in a row without
// are 300 million to one.
TEST_F(CacheRecords, StayBoundedWithNoReaderAndLeaveNoneBehind) {
  constexpr int kRecordsPerTransaction = 4;
  db.execute("CREATE TABLE dropped (LIKE roads); SELECT create_graph('dropped', '{dropped}')");
  const std::string dropped = db.execute("SELECT 'dropped'::regclass::oid").text();
  db.execute("INSERT INTO dropped VALUES (1, 2)");
  db.execute("DROP TABLE dropped CASCADE; SELECT drop_graph('dropped')");
  add_far_roads(500);

  Connection idle = connect();
  costs(idle);
  db.execute("UPDATE roads SET km = 5 WHERE source = 1");
  churn(250);
  EXPECT_LT(records_of(roads()), (66 + 150) * kRecordsPerTransaction);
  EXPECT_EQ(records_of(dropped), 0);
  EXPECT_EQ(costs(idle), "2=5 3=15 (loaded)");
}

// Each transaction records 9,000 addresses in 36 records, and so is sure to prune first. Seven fit
// in the allowance of 65,536. No partition would fill an allowance of its own.
TEST_F(CacheRecords, PartitionsShareOneAllowance) {
  db.execute(R"(
    CREATE TABLE lanes (source int, target int, km int) PARTITION BY LIST ((source % 8));
    DO $$ BEGIN FOR i IN 0..7 LOOP
      EXECUTE format('CREATE TABLE lanes_%s PARTITION OF lanes FOR VALUES IN (%1$s)', i);
    END LOOP; END $$;
    INSERT INTO lanes SELECT i, i + 1, 1 FROM generate_series(0, 8 * 4500 - 1) i;
    SELECT create_graph('parted', '{lanes}'))");
  Connection idle = connect();
  EXPECT_EQ(costs(idle, "km", "parted"), "2=1 3=2 4=3 (loaded)");
  db.execute(R"(DO $$ BEGIN FOR i IN 0..23 LOOP
      UPDATE lanes SET km = km + 1 WHERE source % 8 = i % 8;
      COMMIT;
    END LOOP; END $$)");
  const std::string records =
      "SELECT count(*) FROM _pg_paths._pg_paths_changes WHERE relation IN "
      "(SELECT relid FROM pg_partition_tree('lanes')) AND xid ";
  EXPECT_EQ(db.execute(records + "< 9223372036854775807").integer(), (7 + 1) * 36);
  EXPECT_EQ(costs(idle, "km", "parted"), "2=4 3=8 4=12 (loaded)");

  // These prune once for each partition that they write, and still leave one horizon for each.
  db.execute("UPDATE lanes SET km = 1");
  db.execute("UPDATE lanes SET km = 2");
  EXPECT_EQ(db.execute(records + "= 9223372036854775807").integer(), 8);
  db.execute("SELECT drop_graph('parted')");
}

TEST_F(CacheRecords, TheEndOfALongTransactionElsewhereOutdatesNothing) {
  add_far_roads(500);
  Connection elsewhere("dbname=postgres");
  elsewhere.execute("BEGIN; SELECT pg_current_xact_id()");
  churn(220);
  ASSERT_EQ(
      db.execute("SELECT count(*) FROM _pg_paths._pg_paths_changes WHERE xid = 9223372036854775807 "
                 "AND relation = 'roads'::regclass")
          .integer(),
      1);
  costs(db);
  elsewhere.execute("COMMIT");
  EXPECT_EQ(costs(db), "2=10 3=20 (shared cache)");
}

// Each of these transactions is large enough to be sure to prune.
TEST_F(CacheRecords, AnOldSnapshotMakesCommitsReadNoMore) {
  add_far_roads(4500);
  Connection report = connect();
  report.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  const auto read_so_far = [&] {
    db.execute("SELECT pg_stat_force_next_flush()");
    return db
        .execute(
            "SELECT sum(idx_tup_read) FROM pg_stat_all_indexes WHERE relname = '_pg_paths_changes'")
        .integer();
  };
  const auto read_by_a_commit = [&] {
    const std::int64_t before = read_so_far();
    churn(1);
    return read_so_far() - before;
  };
  churn(10);
  const std::int64_t early = read_by_a_commit();
  churn(20);
  EXPECT_GT(early, 0);
  EXPECT_LT(read_by_a_commit(), early * 3 / 2);
}

TEST_F(CacheRecords, SerializableClientsOfSeparateComponentsAllCommit) {
  add_far_roads(20000);
  db.execute(
      "DELETE FROM roads WHERE source % 10 = 0; CREATE INDEX ON roads (source);"
      "CREATE INDEX ON roads (target); ANALYZE roads; SELECT warm_graph('cached')");
  std::vector<Connection> clients;
  const auto start = [](std::size_t i) { return std::to_string(1001 + 5000 * i); };
  for (std::size_t i = 0; i < 4; ++i) {
    Connection& client = clients.emplace_back();
    client.execute("BEGIN ISOLATION LEVEL SERIALIZABLE");
    EXPECT_EQ(client.execute("SELECT FROM path_costs('cached', ARRAY[" + start(i) + "])").rows(),
              10);
  }
  for (std::size_t i = 0; i < 4; ++i) {
    clients[i].execute("UPDATE cached.roads SET km = 0 WHERE source = " + start(i));
  }
  for (Connection& client : clients) EXPECT_NO_THROW(client.execute("COMMIT"));
}

TEST_F(CacheRecords, ALongWriterIsNotLostBelowTheHorizon) {
  add_far_roads(500);
  Connection slow = connect();
  slow.execute("BEGIN; INSERT INTO roads VALUES (3, 4, 1)");
  churn(100);
  Connection early = connect();
  Connection late = connect();
  costs(early);
  costs(late);
  slow.execute("COMMIT");
  EXPECT_EQ(costs(early), "2=10 3=20 4=21 (shared cache)");
  churn(100);
  EXPECT_THAT(costs(late), testing::StartsWith("2=10 3=20 4=21"));
}

// Pruning leaves so many records that a small graph would be rebuilt for their number alone. So
// this turns the one record that matters into a horizon by hand.
TEST_F(CacheRecords, ReadersBehindTheHorizonStayRight) {
  Connection idle = connect();
  Connection frozen = connect();
  costs(idle);
  frozen.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  db.execute("INSERT INTO roads VALUES (3, 4, 1)");
  db.execute(R"(
    ALTER TABLE _pg_paths._pg_paths_changes DISABLE TRIGGER skip_row;
    UPDATE _pg_paths._pg_paths_changes SET pruned_through = xid, xid = 9223372036854775807, tids = NULL
      WHERE relation = 'roads'::regclass;
    ALTER TABLE _pg_paths._pg_paths_changes ENABLE ALWAYS TRIGGER skip_row)");
  EXPECT_EQ(costs(idle), "2=10 3=20 4=21 (loaded)");
  EXPECT_EQ(costs(frozen), "2=10 3=20 (loaded)");
  frozen.execute("COMMIT");
  db.execute("UPDATE roads SET km = 2 WHERE source = 3");
  EXPECT_EQ(costs(frozen), "2=10 3=20 4=22 (shared cache)");
}

}  // namespace
}  // namespace pg_paths::cache_test
