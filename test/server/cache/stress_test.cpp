// Several connections write, roll back and search one graph at once, under several roles, settings
// and search paths, also from triggers and cursors. Another runs maintenance on the graph's tables
// and on the extension's, and background workers renew the image. Every answer is checked.
//
// PG_PATHS_STRESS_SECONDS sets the duration of each test, and PG_PATHS_STRESS_SEED the choices.

#include <cstdlib>
#include <future>
#include <iostream>
#include <set>
#include <thread>
#include <utility>

#include "stress_client.h"

namespace pg_paths::stress {
namespace {

// No foreign keys, so that edges dangle. An edge changes partition when its id changes sign, and
// that partition numbers its columns otherwise.
constexpr const char* kTables = R"(
  CREATE ROLE stress_owner;
  CREATE ROLE stress_reader BYPASSRLS;
  CREATE ROLE stress_tenant;
  CREATE SCHEMA stress AUTHORIZATION stress_owner;
  CREATE SCHEMA stress_dear AUTHORIZATION stress_owner;
  SET ROLE stress_owner;
  SET search_path = stress, public;
  CREATE TABLE towns (id int PRIMARY KEY, toll int NOT NULL, open boolean NOT NULL, visits int DEFAULT 0);
  CREATE TABLE roads (id int PRIMARY KEY, source int, target int, km int, note int NOT NULL DEFAULT 1)
    PARTITION BY RANGE (id);
  CREATE TABLE old_roads (note int NOT NULL DEFAULT 1, km int, target int, source int, id int NOT NULL);
  ALTER TABLE roads ATTACH PARTITION old_roads FOR VALUES FROM (MINVALUE) TO (0);
  CREATE TABLE new_roads PARTITION OF roads FOR VALUES FROM (0) TO (2000000000);
  CREATE TABLE spare_roads PARTITION OF roads FOR VALUES FROM (2000000000) TO (MAXVALUE);
  INSERT INTO spare_roads SELECT 2000000000 + i, i, i * 5 % 64, 2 FROM generate_series(1, 20) i;
  INSERT INTO roads VALUES (1000000000, 0, 1, 1);
  CREATE INDEX ON roads (source);
  CREATE INDEX ON roads (target);
  CREATE INDEX ON roads (note, source);
  CREATE INDEX ON roads (note, target);
  CREATE VIEW open_roads WITH (security_invoker) AS SELECT * FROM roads WHERE km IS DISTINCT FROM 5;
  CREATE FUNCTION stress.fare(km int) RETURNS int IMMUTABLE RETURN km + 1;
  CREATE FUNCTION stress_dear.fare(km int) RETURNS int IMMUTABLE RETURN km * km;
  GRANT USAGE ON SCHEMA stress, stress_dear TO PUBLIC;
  GRANT SELECT ON towns, roads, open_roads TO stress_reader, stress_tenant;
  ALTER TABLE roads ENABLE ROW LEVEL SECURITY;
  CREATE POLICY tenants ON roads USING (abs(id) % 4 <> current_setting('stress.hidden')::int);
  SELECT create_graph('stress', '{roads}', '{towns}');
)";

// One write in ten searches from a trigger of some kind.
constexpr const char* kTriggers = R"(
  CREATE FUNCTION compare(start int, place text) RETURNS boolean LANGUAGE plpgsql AS $$
  BEGIN
    IF (WITH RECURSIVE r(v) AS (
          SELECT id FROM towns WHERE id = start
          UNION SELECT t.id FROM r JOIN roads e ON e.source = v JOIN towns t ON t.id = e.target)
        SELECT ARRAY(SELECT v::bigint FROM r WHERE v <> start ORDER BY 1) <> ARRAY(
          SELECT target FROM path_costs('stress', ARRAY[start]) WHERE target <> start ORDER BY 1)) THEN
      RAISE 'wrong answer in %', place;
    END IF;
    RAISE NOTICE 'compared in %', place;
    RETURN false;
  END $$;
  CREATE FUNCTION compare_row() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    PERFORM compare(coalesce(NEW.source, 0), TG_WHEN || ' triggers');
    RETURN NEW;
  END $$;
  CREATE TRIGGER before_row BEFORE INSERT ON roads FOR EACH ROW
    WHEN (NEW.km IN (27, 28)) EXECUTE FUNCTION compare_row();
  CREATE TRIGGER after_row AFTER INSERT OR UPDATE OF source ON roads FOR EACH ROW
    WHEN (NEW.km IN (25, 26)) EXECUTE FUNCTION compare_row();
  CREATE TRIGGER before_ours AFTER INSERT OR UPDATE OF source ON old_roads FOR EACH ROW
    WHEN (CASE WHEN NEW.km > 20 THEN compare(coalesce(NEW.source, 0), 'conditions') END)
    EXECUTE FUNCTION compare_row();
)";

// Who waits for whom. A blocker of 0 is a prepared transaction.
constexpr const char* kWaits = R"(
  SELECT string_agg(line, E'\n') FROM (
    SELECT concat_ws(' ', pid, backend_type, state, 'for', clock_timestamp() - xact_start, wait_event,
                     'blocked by', pg_blocking_pids(pid), (
        SELECT string_agg(concat_ws(' ', 'wants', mode, locktype, relation::regclass, virtualxid), ', ')
        FROM pg_locks l WHERE l.pid = a.pid AND NOT granted), left(query, 100))
    FROM pg_stat_activity a WHERE datname = current_database() AND pid <> pg_backend_pid()
    UNION ALL
    SELECT concat_ws(' ', 'prepared', gid, 'for', clock_timestamp() - prepared) FROM pg_prepared_xacts
  ) AS lines(line))";

// The graph's own statements would not wait for ATTACH, and so might differ from their SELECT.
constexpr std::array kMaintenance{
    "VACUUM towns, roads, _pg_paths._pg_paths_changes",
    "ANALYZE towns, roads",
    "VACUUM FULL towns",
    "VACUUM FULL _pg_paths._pg_paths_changes",
    "CLUSTER new_roads USING new_roads_source_idx",
    "CLUSTER _pg_paths._pg_paths_changes USING _pg_paths_changes_index",
    "REINDEX TABLE CONCURRENTLY new_roads",
    "REINDEX SCHEMA CONCURRENTLY _pg_paths",
    "SELECT warm_graph('stress', 'km')",
    R"(DO $$ BEGIN
         LOCK roads;
         IF (SELECT relispartition FROM pg_class WHERE oid = 'spare_roads'::regclass) THEN
           ALTER TABLE roads DETACH PARTITION spare_roads;
         ELSE
           ALTER TABLE roads ATTACH PARTITION spare_roads FOR VALUES FROM (2000000000) TO (MAXVALUE);
         END IF;
       END $$)",
    R"(DO $$ DECLARE tracker text := 'pg_paths_update_' || 'roads'::regclass::oid; BEGIN
         EXECUTE 'ALTER TABLE new_roads DISABLE TRIGGER ' || tracker;
         UPDATE new_roads SET target = (target + 7) % 64 WHERE id = 1000000000;
         EXECUTE 'ALTER TABLE new_roads ENABLE ALWAYS TRIGGER ' || tracker;
       END $$)",
};

int setting(const char* name, int usual) {
  const char* value = std::getenv(name);
  return value != nullptr ? std::stoi(value) : usual;
}

// REINDEX CONCURRENTLY waits dozens of times for the transactions that are open, which can add up
// to minutes. So a command has no time limit, but any one of its waits has.
void run_maintenance(Connection& db, Connection& observer, const std::string& command) {
  constexpr std::chrono::minutes kLongestWait{3};
  const std::string awaited_sql =
      "SELECT string_agg(concat_ws(' ', virtualxid, transactionid, relation), ' ') FROM pg_locks "
      "WHERE NOT granted AND pid = " +
      to_string(db.backend_pid());
  const std::string cancel_sql = "SELECT pg_cancel_backend(" + to_string(db.backend_pid()) + ")";
  auto running = std::async(std::launch::async, [&] { db.execute(command); });
  std::string awaited;
  Clock::time_point since = Clock::now();
  while (running.wait_for(std::chrono::seconds(1)) != std::future_status::ready) {
    const std::string latest = observer.execute(awaited_sql).text();
    if (std::exchange(awaited, latest) != latest) since = Clock::now();
    if (Clock::now() - since < kLongestWait) continue;
    ADD_FAILURE() << command << " is stuck:\n" << observer.execute(kWaits).text();
    observer.execute(cancel_sql);
  }
  running.get();
}

// It gives up on a lock soon, since a client may be waiting behind it with a prepared transaction.
Counts maintain_until(Clock::time_point end, int seed) {
  Connection db;
  Connection observer;
  db.execute("SET search_path = stress, public");
  std::mt19937 random(seed);
  Counts counts;
  while (Clock::now() < end && !testing::Test::HasFailure()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(random() % 500));
    const std::string command = kMaintenance.at(random() % kMaintenance.size());
    db.execute(command.starts_with("REINDEX") ? "RESET lock_timeout"
                                              : "SET lock_timeout = '400ms'");
    try {
      run_maintenance(db, observer, command);
      ++counts["maintenance commands"];
    } catch (const SqlError& error) {
      EXPECT_THAT(error.sqlstate(), testing::AnyOf("55P03", "40P01"))
          << command << ": " << error.what();
      ++counts["maintenance commands that gave up"];
    }
  }
  return counts;
}

// The parameter is the number of roads that no search reaches. With many, a search evaluates its
// expressions on demand and probes indexes, where it would scan a small graph.
class CacheStress : public testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    db.execute(kTables);
    db.execute("INSERT INTO towns SELECT i, i % 9, true FROM generate_series(0, $1 - 1) i",
               {to_string(kVertices)});
    db.execute(
        "INSERT INTO roads SELECT i, i % $2, i * i / 7 % $2, i % 30 FROM generate_series(0, $1 - "
        "1) i",
        {to_string(kEdges), to_string(kVertices)});
    db.execute(
        "INSERT INTO roads SELECT $1::int + i, 1000 + i, 1001 + i, 1 FROM generate_series(1, $2) i",
        {to_string(kFarId), to_string(GetParam())});
    db.execute(kTriggers);
    db.execute("SELECT create_path_index('stress', 'km')");
    db.execute("RESET ROLE; ANALYZE towns, roads");
  }

  void TearDown() override {
    db.execute(
        "SELECT drop_graph('stress'); DROP SCHEMA stress, stress_dear CASCADE;"
        "DROP ROLE stress_owner, stress_reader, stress_tenant");
  }

  void watch(Counts& counts) {
    const auto keep_most = [&](const std::string& name, const std::string& sql) {
      counts[name] = std::max(counts[name], db.execute(sql).integer());
    };
    try {
      keep_most("most files", "SELECT count(*) FROM path_cache WHERE graph = 'stress' AND shared");
      keep_most("most change records of a table",
                "SELECT coalesce(max(n), 0) FROM (SELECT count(*) FROM _pg_paths._pg_paths_changes "
                "GROUP BY relation) AS tables(n)");
      keep_most("most background workers",
                "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'");
    } catch (const SqlError& error) {
      EXPECT_EQ(error.sqlstate(), "40P01") << error.what();
    }
  }

  Connection db;
};

TEST_P(CacheStress, EveryAnswerMatchesAPlainSelect) {
  const int seed = setting("PG_PATHS_STRESS_SEED", 1);
  const auto end = Clock::now() + std::chrono::seconds(setting("PG_PATHS_STRESS_SECONDS", 6));
  std::vector<std::future<Counts>> runs;
  runs.push_back(std::async(std::launch::async, maintain_until, end, seed));
  for (int number = 0; number < kConnections; ++number) {
    runs.push_back(std::async(std::launch::async, [=] {
      Client client(number, seed);
      Counts counts = client.run_until(end);
      counts["kB of private memory, all backends"] = client.private_kilobytes();
      return counts;
    }));
  }

  Counts counts;
  while (runs.back().wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) {
    watch(counts);
  }
  for (auto& run : runs) {
    for (const auto& [name, count] : run.get()) counts[name] += count;
  }
  for (const auto& [name, count] : counts) std::cout << count << "\t" << name << "\n";

  EXPECT_GT(counts["answers from: shared cache"], 0);
  EXPECT_LT(counts["most files"], 200);
  EXPECT_LT(counts["most change records of a table"], 40000);
  EXPECT_LT(counts["kB of private memory, all backends"], kConnections * 96 * 1024);
}

INSTANTIATE_TEST_SUITE_P(FarRoads, CacheStress, testing::Values(0, 12000));

}  // namespace
}  // namespace pg_paths::stress
