// statement_timeout stops work that would not end, and the connection stays usable.

#include <gtest/gtest.h>

#include <string>

#include "support/connection.h"

namespace pg_paths::test {
namespace {

class SearchCancel : public testing::Test {
 protected:
  SearchCancel() {
    connection_.execute(R"(
      CREATE TEMP TABLE clique AS
        SELECT source, target, (source * 37 + target * target * 11) % 101 AS w
        FROM generate_series(1, 40) source, generate_series(1, 40) target WHERE source <> target;
      CREATE TEMP TABLE line AS SELECT n AS source, n + 1 AS target FROM generate_series(1, 20000) n;
      CREATE INDEX ON line (source);
      CREATE INDEX ON line (target))");
  }

  void expect_timeout(const std::string& call) {
    try {
      connection_.execute("SET LOCAL statement_timeout = '100ms'; SELECT count(*) FROM " + call);
      ADD_FAILURE() << call << " came to an end";
    } catch (const client::SqlError& error) {
      EXPECT_EQ(error.sqlstate(), "57014") << call << ": " << error.what();
    }
    EXPECT_EQ(connection_.execute("SELECT count(*) FROM k_paths('clique', 1, 2, 2)").integer(), 38);
  }

 private:
  client::Connection connection_;
};

TEST_F(SearchCancel, StopsALoad) {
  expect_timeout("shortest_path('SELECT generate_series(1, 1e12::bigint) source, 0 target', 1, 0)");
  expect_timeout("shortest_path('clique', 1, 2, weight => 'length(pg_sleep(1)::text)')");
}

TEST_F(SearchCancel, StopsIndexProbes) {
  expect_timeout(
      "shortest_path('line', 1, 20000, use_cache => false,"
      " weight => 'length(pg_sleep(0.01)::text)')");
}

TEST_F(SearchCancel, StopsEndlessLists) {
  expect_timeout("k_paths('clique', 1, 2, 1, 30)");
  expect_timeout("k_cheapest_paths('clique', 1, 2, NULL, weight => 'w')");
  expect_timeout("k_cheapest_paths('clique', 1, 2, NULL, mode => 'walk')");
  expect_timeout("all_cheapest_paths('clique', 1, 2, weight => '0')");
  expect_timeout("path_costs('line')");
}

TEST_F(SearchCancel, StopsSearchesThatGiveNoRow) {
  expect_timeout("shortest_path('clique', 1, 2, weight => '-w', allow_negative => true)");
  expect_timeout(
      "cheapest_paths('clique', weight => '-w', allow_negative => true, mode => 'trail')");
  expect_timeout("shortest_path('clique', 1, 2, weight => 'w', min_hops => 39)");
  expect_timeout("shortest_path('clique', 1, 2, mode => 'walk', min_hops => 2000000000)");
}

}  // namespace
}  // namespace pg_paths::test
