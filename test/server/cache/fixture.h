#pragma once

// A named graph "cached" on a table roads(source, target, km), and an empty shared cache.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <filesystem>
#include <string>
#include <thread>
#include <vector>

#include "support/connection.h"

namespace pg_paths::cache_test {

using client::Connection;

inline constexpr const char* kWorkers =
    "SELECT query FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'";

// More than the tests before can have left at work.
inline constexpr const char* kAllowWorkers = "SET pg_paths.max_workers = 6";

// Each weight and filter gets its layer at once, and no background worker is asked for.
inline Connection connect() {
  Connection db;
  db.execute(
      "SET search_path = cached, public; SET statement_timeout = '60s';"
      "SET pg_paths.debug_scan_price = 0; SET pg_paths.max_workers = 0");
  return db;
}

// The costs from vertex 1 to the vertices 2 to 4, and where the graph came from.
inline std::string costs_sql(const std::string& weight = "km",
                             const std::string& graph = "cached") {
  return "SELECT string_agg(target || '=' || cost, ' ' ORDER BY target) || "
         "(SELECT ' (' || origin || ')' FROM last_path_search()) FROM path_costs('" +
         graph + "', '{1}'::bigint[], '{2, 3, 4}', weight => '" + weight + "')";
}

inline std::string costs(Connection& db, const std::string& weight = "km",
                         const std::string& graph = "cached") {
  return db.execute(costs_sql(weight, graph)).text();
}

// The SQLSTATE with which the statement that was sent ends.
inline std::string outcome(Connection& db) {
  try {
    db.receive();
    return "00000";
  } catch (const client::SqlError& error) {
    return error.sqlstate();
  }
}

class CacheTest : public testing::Test {
 protected:
  void SetUp() override {
    // A backend outlives its connection for a while, with its locks, snapshot and statistics.
    wait_for(R"(
      SELECT FROM pg_stat_activity own WHERE pid = pg_backend_pid() AND NOT EXISTS (
        SELECT FROM pg_stat_activity WHERE backend_type = 'client backend'
          AND datname = own.datname AND backend_start < own.backend_start))");
    db.execute(R"(
      CREATE SCHEMA cached;
      CREATE TABLE roads (source int, target int, km int) WITH (autovacuum_enabled = false);
      INSERT INTO roads VALUES (1, 2, 10), (2, 3, 10);
      SELECT create_graph('cached', '{roads}'))");
    await_workers();
    for (const std::filesystem::path& file : files()) std::filesystem::remove(file);
  }

  void TearDown() override {
    db.execute(
        "RESET pg_paths.max_cache_size; SELECT pg_advisory_unlock_all();"
        "SELECT drop_graph('cached'); DROP SCHEMA cached CASCADE");
  }

  // A chain that vertex 1 does not reach.
  void add_far_roads(int count) {
    db.execute("INSERT INTO roads SELECT i, i + 1, i FROM generate_series(101, 100 + $1) i",
               {std::to_string(count)});
  }

  std::filesystem::path directory() {
    return db.execute("SHOW data_directory").text() + "/base/pgsql_tmp";
  }

  std::vector<std::filesystem::path> files(const std::string& suffix = "") {
    std::vector<std::filesystem::path> found;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(directory(), missing)) {
      const std::string name = entry.path().filename();
      if (name.starts_with("pgsql_tmp_paths-") && name.ends_with(suffix)) found.push_back(entry);
    }
    return found;
  }

  std::vector<std::string> listing() {
    return db
        .execute(
            "SELECT kind, state FROM path_cache WHERE graph = 'cached' AND shared "
            "AND state <> 'retired' ORDER BY 1, 2")
        .lines();
  }

  // Until the query returns a row. `nudge` is run before each look.
  void wait_for(const std::string& sql, const std::string& nudge = "") {
    const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(60);
    for (;;) {
      if (!nudge.empty()) db.execute(nudge);
      if (db.execute(sql).rows() > 0) return;
      if (std::chrono::steady_clock::now() > limit) throw std::runtime_error("no row from " + sql);
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
  }

  void await_workers() { wait_for(std::string("SELECT WHERE NOT EXISTS (") + kWorkers + ")"); }

  Connection db = connect();
};

}  // namespace pg_paths::cache_test
