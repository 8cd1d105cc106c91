#include <array>
#include <cmath>
#include <functional>
#include <random>

#include "fixture.h"

namespace pg_paths::cache_test {
namespace {

constexpr const char* kIndexed = "contraction hierarchy";
constexpr int kSide = 12;
constexpr int kTowns = kSide * kSide;
constexpr int kRounds = 150;
constexpr const char* kAllThreeAreReady =
    "SELECT FROM path_cache WHERE graph = 'grid' AND kind = 'index' AND state = 'ready' "
    "HAVING count(*) FILTER (WHERE description LIKE 'weight%') = 3";

// A named graph "grid" on towns(id, open) and streets(id, source, target, km).
class PathIndexUpkeep : public CacheTest {
 protected:
  void SetUp() override {
    CacheTest::SetUp();
    db.execute(kAllowWorkers);
    db.execute("CREATE TABLE towns AS SELECT id, true AS open FROM generate_series(0, " +
               std::to_string(kTowns - 1) + R"() id;
      ALTER TABLE towns ADD PRIMARY KEY (id);
      CREATE TABLE streets (id serial PRIMARY KEY, source int, target int, km int);
      INSERT INTO streets (source, target, km)
        SELECT a.id, b.id, hashint4(a.id * 1000 + b.id) & 7
        FROM towns a JOIN towns b ON abs(a.id - b.id) IN (1, 12);
      SELECT create_graph('grid');
      SELECT add_vertex_table('grid', 'towns');
      SELECT add_edge_table('grid', 'streets', source_table => 'towns', target_table => 'towns'))");
  }

  void TearDown() override {
    db.execute("SELECT drop_graph('grid')");
    await_workers();
    CacheTest::TearDown();
  }

  static std::string method(Connection& searcher) {
    return searcher.execute("SELECT method FROM last_path_search()").text();
  }

  static std::string call(const std::string& arguments) {
    return "SELECT cost FROM path_costs('grid', ARRAY[0], ARRAY[143], " + arguments + ")";
  }

  // Searches until the query returns a row.
  void search_until(const std::string& arguments, const std::string& sql) {
    wait_for(sql, call(arguments));
  }

  void expect_indexed(const std::string& arguments) {
    const std::string plain = db.execute(call(arguments + ", use_cache => false")).text();
    EXPECT_EQ(db.execute(call(arguments)).text(), plain);
    EXPECT_EQ(method(db), kIndexed);
  }

  static std::string is_ready(const std::string& description) {
    return "SELECT FROM path_cache WHERE kind = 'index' AND state = 'ready' AND description = '" +
           description + "'";
  }

  // Counts up `indexed` for each search that the index answers.
  void compare_under_writes(const std::function<void()>& keep_up, int& indexed);
};

// One connection writes and commits, one keeps an old snapshot, and one has writes of its own.
void PathIndexUpkeep::compare_under_writes(const std::function<void()>& keep_up, int& indexed) {
  const std::array<std::string, 3> weights{"km + 1", "km / 10.0", "km / 4"};
  for (const std::string& weight : weights)
    db.execute("SELECT create_path_index('grid', $1)", {weight});
  std::mt19937 random(1);
  const auto below = [&](int bound) { return std::to_string(random() % bound); };
  // Writers keep to rows of their own, so that neither waits.
  const auto write = [&](Connection& writer, int parity) {
    const auto own = [&](int bound) { return std::to_string(random() % (bound / 2) * 2 + parity); };
    const std::array statements{"UPDATE streets SET km = " + below(8) + " WHERE id = " + own(550),
                                "UPDATE streets SET km = abs(7 - km) WHERE id % 40 = " + own(40),
                                "DELETE FROM streets WHERE id = " + own(550),
                                "INSERT INTO streets (source, target, km) VALUES (" +
                                    below(kTowns + 6) + ", " + below(kTowns + 6) + ", " +
                                    below(20) + ")",
                                "DELETE FROM towns WHERE id = " + own(kTowns),
                                "UPDATE towns SET open = NOT open WHERE id = " + own(kTowns),
                                "INSERT INTO towns SELECT id, true FROM generate_series(" +
                                    own(kTowns) + ", 149, 2) id ON CONFLICT DO NOTHING"};
    writer.execute(statements.at(random() % statements.size()));
  };

  Connection frozen = connect();
  Connection drafter = connect();
  frozen.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
  drafter.execute("BEGIN");
  for (int round = 0; round < kRounds; ++round) {
    write(db, 0);
    if (random() % 3 == 0) write(drafter, 1);
    if (random() % 10 == 0)
      drafter.execute(random() % 2 == 0 ? "COMMIT AND CHAIN" : "ROLLBACK AND CHAIN");
    if (random() % 20 == 0) frozen.execute("COMMIT AND CHAIN; SELECT 1");
    if (round % 60 == 59) db.execute("SELECT warm_graph('grid')");
    keep_up();

    const std::array<std::string, 5> filters{
        "", "", ", vertex_filter => 'open'", ", edge_filter => 'id % 9 <> 0'",
        ", edge_filter => 'id % 11 <> " + below(11) + " AND now() IS NOT NULL'"};
    const std::string ends = "ARRAY[" + below(kTowns + 6) + ", " + below(kTowns) + "], ARRAY[" +
                             below(kTowns + 6) + ", " + below(kTowns) + "]";
    const std::string sql = "SELECT source, target, round(cost::numeric, 9) FROM " +
                            std::string(random() % 2 == 0 ? "path_costs" : "cheapest_paths") +
                            "('grid', " + ends + ", weight => '" +
                            weights.at(random() % weights.size()) + "'" +
                            filters.at(random() % filters.size());
    for (Connection* searcher : {&db, &frozen, &drafter}) {
      const std::vector<std::string> plain =
          searcher->execute(sql + ", use_cache => false) ORDER BY 1, 2").lines();
      ASSERT_EQ(searcher->execute(sql + ") ORDER BY 1, 2").lines(), plain)
          << sql << " in round " << round;
      indexed += method(*searcher) == kIndexed ? 1 : 0;
    }
  }
}

// With no worker, nothing but the seed decides which searches the index answers.
TEST_F(PathIndexUpkeep, AnswersAsThePlainSearchUnderWritesFiltersAndSnapshots) {
  db.execute("SET pg_paths.max_workers = 0");
  int indexed = 0;
  const auto rebuild_if_missing = [&] {
    if (db.execute(kAllThreeAreReady).rows() == 0) db.execute("SELECT warm_graph('grid')");
  };
  compare_under_writes(rebuild_if_missing, indexed);
  EXPECT_GT(indexed, 3 * kRounds * 9 / 10);
}

// Which searches come while a file is being replaced is a matter of timing.
TEST_F(PathIndexUpkeep, AnswersAsThePlainSearchWhileTheWorkerKeepsUp) {
  int indexed = 0;
  compare_under_writes([&] { search_until("weight => 'km + 1'", kAllThreeAreReady); }, indexed);
  EXPECT_GT(indexed, 3 * kRounds / 2);
}

TEST_F(PathIndexUpkeep, ComesBackByItself) {
  db.execute("SELECT create_path_index('grid', 'km'), create_path_index('grid', 'km + 1', 'any')");
  for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
  search_until("weight => 'km'", is_ready("weight: km + 1; direction: any"));
  expect_indexed("weight => 'km'");
  expect_indexed("weight => 'km + 1', direction => 'any'");
}

TEST_F(PathIndexUpkeep, AUsersFunctionGivesEachRoleThatNamesItAnIndex) {
  db.execute(R"(
    CREATE ROLE index_guest;
    GRANT USAGE ON SCHEMA cached TO index_guest;
    GRANT SELECT ON towns, streets TO index_guest;
    CREATE FUNCTION by_role(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql
      AS $$ BEGIN RETURN CASE current_user WHEN 'index_guest' THEN 1 ELSE km END; END $$;
    SELECT create_path_index('grid', 'by_role(km)'))");
  for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
  for (const char* role : {"NONE", "index_guest"}) {
    db.execute(std::string("SET ROLE ") + role);
    search_until("weight => 'by_role(km)'",
                 "SELECT FROM last_path_search() WHERE method = 'contraction hierarchy'");
    expect_indexed("weight => 'by_role(km)'");
  }
  db.execute("RESET ROLE; DROP OWNED BY index_guest; DROP ROLE index_guest");
}

TEST_F(PathIndexUpkeep, ANewImageComesWithItsIndex) {
  db.execute("SELECT create_path_index('grid', 'km'); SET pg_paths.debug_renew_after = 1");
  for (int round = 0; round < 3; ++round) {
    db.execute("UPDATE streets SET km = km + 1 WHERE id = 7");
    const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    do {
      ASSERT_LT(std::chrono::steady_clock::now(), limit);
      expect_indexed("weight => 'km'");
    } while (db.execute("SELECT FROM path_cache WHERE graph = 'grid' AND kind = 'image' AND "
                        "pending_changes = 0")
                 .rows() == 0);
    expect_indexed("weight => 'km'");
  }
}

TEST_F(PathIndexUpkeep, TakesInChanges) {
  db.execute("SELECT create_path_index('grid', 'km')");
  const std::string built =
      db.execute("SELECT built_at FROM path_cache WHERE kind = 'index' AND state = 'ready'").text();
  db.execute("UPDATE streets SET km = abs(7 - km) WHERE id % 3 = 0");
  expect_indexed("weight => 'km'");
  search_until("weight => 'km'",
               is_ready("weight: km; direction: outbound") + " AND built_at > '" + built + "'");
  expect_indexed("weight => 'km'");
}

TEST_F(PathIndexUpkeep, AnotherWeightOrAStandingFilterEarnsAnIndex) {
  db.execute("SELECT create_path_index('grid', 'km')");
  search_until("weight => 'km * km'", is_ready("automatic; weight: km * km; walked forwards"));
  expect_indexed("weight => 'km * km'");
  const std::string filtered = "weight => 'km', edge_filter => 'id % 9 <> 0'";
  search_until(filtered,
               is_ready("automatic; weight: km; edge_filter: id % 9 <> 0; walked forwards"));
  expect_indexed(filtered);

  await_workers();
  db.execute("SELECT drop_path_index('grid', 'km')");
  EXPECT_THAT(files(".index"), testing::IsEmpty());
  EXPECT_THAT(files(".order"), testing::IsEmpty());
}

TEST_F(PathIndexUpkeep, AWeightThatNoLongerFitsKeepsNoOtherIndexAway) {
  // Under a name of its own, since a job that fails is refused for a while.
  db.execute(R"(SELECT create_graph('broken', '{streets}');
    ALTER TABLE streets ADD toll int DEFAULT 1;
    SELECT create_path_index('broken', 'toll + 1'), create_path_index('broken', 'km');
    ALTER TABLE streets DROP toll)");
  for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
  db.execute("SELECT FROM path_costs('broken', ARRAY[0], ARRAY[143], weight => 'km')");
  wait_for(is_ready("weight: km; direction: outbound") + " AND graph = 'broken'");
  db.execute("SELECT drop_graph('broken')");
}

}  // namespace
}  // namespace pg_paths::cache_test
