// Eight connections write, roll back and search one named graph at once. Each answer is compared
// with a search over what a plain SELECT in the same statement returns.
//
// PG_PATHS_STRESS_SECONDS sets the duration.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <chrono>
#include <cstdlib>
#include <future>
#include <iostream>
#include <map>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "support/connection.h"

namespace pg_paths {
namespace {

using client::Connection;
using client::Result;
using client::SqlError;
using std::to_string;
using Clock = std::chrono::steady_clock;
using Counts = std::map<std::string, std::int64_t>;

constexpr int kConnections = 8;
constexpr int kVertices = 64;
constexpr int kEdges = 320;

// No foreign keys, so that edges dangle. An edge changes partition when its id changes sign.
constexpr const char* kTables = R"(
  CREATE SCHEMA stress;
  SET search_path = stress, public;
  CREATE TABLE towns (id int PRIMARY KEY, toll int NOT NULL, open boolean NOT NULL);
  CREATE TABLE roads (id int PRIMARY KEY, source int, target int, km int) PARTITION BY RANGE (id);
  CREATE TABLE old_roads PARTITION OF roads FOR VALUES FROM (MINVALUE) TO (0);
  CREATE TABLE new_roads PARTITION OF roads FOR VALUES FROM (0) TO (MAXVALUE);
  SELECT create_graph('stress', '{roads}', '{towns}');
)";

struct Question {
  const char* arguments;
  const char* cost;
  const char* condition;
  bool both_ways = false;
};

constexpr std::array<Question, 7> kQuestions{{
    {"", "1", "true"},
    {", weight => 'km'", "coalesce(km, 1)", "true"},
    {", weight => 'km', default_weight => NULL", "km", "km IS NOT NULL"},
    {", weight => 'km', direction => 'any'", "coalesce(km, 1)", "true", true},
    {", weight => 'km', edge_filter => 'km % 3 > 0'", "km", "km % 3 > 0"},
    {", weight => 'km', vertex_filter => 'open'", "coalesce(km, 1)", "src.open AND dst.open"},
    {", weight => 'src.toll + 2 * dst.toll'", "src.toll + 2 * dst.toll", "true"},
}};

// Rows of (from, to, cost, edges): first the steps, then the paths, whose `from` is NULL.
std::string comparison_sql(const Question& question, int source) {
  const auto steps = [&](const std::string& from, const std::string& to) {
    return "SELECT src.id, dst.id, " + std::string(question.cost) + ", e.id::text FROM roads e " +
           "JOIN towns src ON src.id = e." + from + " JOIN towns dst ON dst.id = e." + to +
           " WHERE " + question.condition + " UNION ALL ";
  };
  return steps("source", "target") + (question.both_ways ? steps("target", "source") : "") +
         "SELECT NULL, target, cost::int, array_to_string(edges, ' ') " +
         "FROM cheapest_paths('stress', '{" + to_string(source) + "}'::bigint[]" +
         question.arguments + ") WHERE hops > 0";
}

class Comparison {
 public:
  Comparison(const Result& rows, int source) : source_(source) {
    for (int i = 0; i < rows.rows(); ++i) {
      if (rows.is_null(i, 0)) {
        costs_[rows.integer(i, 1)] = rows.integer(i, 2);
        routes_[rows.integer(i, 1)] = rows.text(i, 3);
      } else {
        steps_[{rows.integer(i, 0), rows.text(i, 3)}] = {rows.integer(i, 1), rows.integer(i, 2)};
      }
    }
  }

  bool agrees() const {
    for (const auto& [target, route] : routes_) {
      if (!leads_to(target, route)) return false;
    }
    return costs_ == least_costs();
  }

 private:
  struct Step {
    std::int64_t to;
    std::int64_t cost;
  };

  std::map<std::int64_t, std::int64_t> least_costs() const {
    std::map<std::int64_t, std::int64_t> least{{source_, 0}};
    for (bool improved = true; std::exchange(improved, false);) {
      for (const auto& [start, step] : steps_) {
        const auto from = least.find(start.first);
        if (from == least.end()) continue;
        const std::int64_t cost = from->second + step.cost;
        const auto [to, is_new] = least.try_emplace(step.to, cost);
        improved |= is_new || cost < to->second;
        to->second = std::min(to->second, cost);
      }
    }
    least.erase(source_);
    return least;
  }

  bool leads_to(std::int64_t target, const std::string& route) const {
    Step reached{source_, 0};
    std::istringstream edges(route);
    for (std::string edge; edges >> edge;) {
      const auto step = steps_.find({reached.to, edge});
      if (step == steps_.end()) return false;
      reached = {step->second.to, reached.cost + step->second.cost};
    }
    return reached.to == target && reached.cost == costs_.at(target);
  }

  std::int64_t source_;
  std::map<std::pair<std::int64_t, std::string>, Step> steps_;  // by vertex left and edge
  std::map<std::int64_t, std::int64_t> costs_;
  std::map<std::int64_t, std::string> routes_;
};

// Writes only the rows whose id is its own number modulo kConnections. So PostgreSQL itself has no
// reason to make it wait or fail, unless it reads in a serializable transaction.
class Worker {
 public:
  explicit Worker(int number) : number_(number), random_(number) {
    db_.execute("SET search_path = stress, public; SET jit = off");
  }

  Counts run_until(Clock::time_point end) {
    while (Clock::now() < end && !testing::Test::HasFailure()) {
      if (one_in(10)) blind_serializable_write();
      if (one_in(100))
        db_.execute("VACUUM (TRUNCATE false) towns, roads, _pg_paths._pg_paths_changes");
      if (one_in(300)) db_.execute("SELECT warm_graph('stress', 'km')");
      transaction();
    }
    return counts_;
  }

  std::int64_t private_kilobytes() {
    return db_.execute(R"(SELECT substring(pg_read_file('/proc/self/status'), 'RssAnon:\s*(\d+)'))")
        .integer();
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  bool one_in(int times) { return below(times) == 0; }
  std::string own_id(int limit) {
    return to_string(below(limit / kConnections) * kConnections + number_);
  }
  std::string own_rows() const {
    return "abs(id) % " + to_string(kConnections) + " = " + to_string(number_);
  }
  std::string end() { return one_in(30) ? "NULL::int" : to_string(below(kVertices)); }
  std::string km() { return one_in(20) ? "NULL::int" : to_string(below(30)); }
  std::string ends_and_km() { return end() + ", " + end() + ", " + km(); }

  std::string random_write() {
    const std::string edge = (one_in(4) ? "-" : "") + own_id(kEdges);
    switch (below(12)) {
      case 0:
        return "DELETE FROM roads WHERE id = " + edge + " OR id >= " + to_string(kEdges) + " AND " +
               own_rows();
      case 1:
        return "UPDATE roads SET id = -id WHERE id = " + edge +
               " AND NOT EXISTS (SELECT FROM roads WHERE id = -(" + edge + "))";
      case 2:
        return "UPDATE new_roads SET km = " + km() + " WHERE id = " + edge;
      case 3:
        return "MERGE INTO roads USING (SELECT " + edge + ") AS s(id) ON roads.id = s.id " +
               "WHEN MATCHED AND km < 10 THEN DELETE WHEN MATCHED THEN UPDATE SET target = " +
               end() + " WHEN NOT MATCHED THEN INSERT VALUES (s.id, " + ends_and_km() + ")";
      case 4:
        return "DELETE FROM towns WHERE id = " + own_id(kVertices * 2);
      case 5:
      case 6:
      case 7:
        return "INSERT INTO towns VALUES (" + own_id(kVertices) + ", " + to_string(below(9)) +
               (one_in(6) ? ", false" : ", true") +
               ") ON CONFLICT (id) DO UPDATE SET toll = excluded.toll, open = excluded.open";
      default:
        return "INSERT INTO roads VALUES (" + edge + ", " + ends_and_km() +
               ") ON CONFLICT (id) DO UPDATE SET source = excluded.source, km = excluded.km";
    }
  }

  // Now and then enough rows for a new image, or more than a transaction keeps track of.
  void write() {
    db_.execute(random_write());
    if (one_in(100)) db_.execute("UPDATE roads SET km = (km + 7) % 30 WHERE " + own_rows());
    if (one_in(700)) {
      db_.execute("INSERT INTO roads SELECT " + to_string(kConnections) + " * i + " +
                  to_string(number_) + ", 0, 0, 0 FROM generate_series(-" +
                  (one_in(4) ? "12000" : "1700") + ", -1000) i;" +
                  "DELETE FROM roads WHERE id < -" + to_string(kEdges));
      ++counts_["bulk writes"];
    }
    ++counts_["writes"];
  }

  void check(const Result& rows, const std::string& sql, int source) {
    EXPECT_TRUE(Comparison(rows, source).agrees()) << sql;
    ++counts_["answers compared"];
    ++counts_["answers from: " + db_.execute("SELECT origin FROM last_path_search()").text()];
  }

  // A cursor searches under its own snapshot, after the transaction has moved on.
  void search(bool through_cursor) {
    const int source = below(kVertices);
    const std::string sql = comparison_sql(kQuestions.at(below(kQuestions.size())), source);
    if (!through_cursor) return check(db_.execute(sql), sql, source);
    db_.execute("DECLARE late NO SCROLL CURSOR FOR " + sql);
    write();
    search(false);
    check(db_.execute("FETCH ALL FROM late"), sql, source);
    db_.execute("CLOSE late");
  }

  void act(int& savepoints) {
    const int choice = below(20);
    if (choice < 9) return write();
    if (choice < 16) return search(choice == 15);
    if (choice < 18 || savepoints == 0) {
      db_.execute("SAVEPOINT s");
      ++savepoints;
    } else if (one_in(3)) {
      db_.execute("RELEASE s");
      --savepoints;
    } else {
      db_.execute("ROLLBACK TO s");
      ++counts_["rollbacks to a savepoint"];
    }
  }

  void finish() {
    const std::string outcome = one_in(4) ? "ROLLBACK" : "COMMIT";
    if (one_in(10)) {
      const std::string name = "'stress " + to_string(number_) + "'";
      db_.execute("PREPARE TRANSACTION " + name);
      search(false);
      db_.execute(outcome + " PREPARED " + name);
      ++counts_["prepared transactions"];
    } else {
      db_.execute(outcome);
    }
    ++counts_[outcome];
  }

  void transaction() {
    constexpr std::array<const char*, 3> kLevels{"READ COMMITTED", "REPEATABLE READ",
                                                 "SERIALIZABLE"};
    const std::string level = kLevels.at(below(kLevels.size()));
    try {
      db_.execute("BEGIN ISOLATION LEVEL " + level);
      int savepoints = 0;
      for (int steps = 1 + below(one_in(50) ? 150 : 8); steps > 0; --steps) act(savepoints);
      finish();
    } catch (const SqlError& error) {
      EXPECT_EQ(level + " " + error.sqlstate(), "SERIALIZABLE 40001") << error.what();
      ++counts_["failures of serializable readers"];
      db_.execute("ROLLBACK");
    }
  }

  // PostgreSQL fails a transaction that reads nothing for just one reason: the reader that ought to
  // fail is past the point where it can. Any other means that the tracking read on its behalf.
  void blind_serializable_write() {
    const int id = kEdges + ++blind_writes_ * kConnections + number_;
    try {
      db_.execute("BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO roads VALUES (" + to_string(id) +
                  ", " + ends_and_km() + "); COMMIT");
    } catch (const SqlError& error) {
      EXPECT_THAT(error.detail(), testing::HasSubstr("conflict in from prepared pivot"));
      ++counts_["serializable writes that gave way to a prepared reader"];
      db_.execute("ROLLBACK");
    }
    ++counts_["serializable writes without a read"];
  }

  int number_;
  std::mt19937 random_;
  Connection db_;
  Counts counts_;
  int blind_writes_ = 0;
};

std::chrono::seconds duration() {
  const char* seconds = std::getenv("PG_PATHS_STRESS_SECONDS");
  return std::chrono::seconds(seconds != nullptr ? std::stoi(seconds) : 8);
}

TEST(CacheStress, EveryAnswerMatchesAPlainSelect) {
  Connection db;
  db.execute(kTables);
  db.execute("INSERT INTO towns SELECT i, i % 9, true FROM generate_series(0, $1 - 1) i",
             {to_string(kVertices)});
  db.execute(
      "INSERT INTO roads SELECT i, i % $2, i * i / 7 % $2, i % 30 FROM generate_series(0, $1 - 1) "
      "i",
      {to_string(kEdges), to_string(kVertices)});

  const Clock::time_point end = Clock::now() + duration();
  std::vector<std::future<Counts>> workers;
  workers.reserve(kConnections);
  for (int number = 0; number < kConnections; ++number) {
    workers.push_back(std::async(std::launch::async, [number, end] {
      Worker worker(number);
      Counts counts = worker.run_until(end);
      counts["kB of private memory, all backends"] = worker.private_kilobytes();
      return counts;
    }));
  }

  Counts counts;
  const auto keep_most = [&](const std::string& name, const std::string& sql) {
    counts[name] = std::max(counts[name], db.execute(sql).integer());
  };
  while (workers.front().wait_for(std::chrono::milliseconds(500)) != std::future_status::ready) {
    keep_most("most files", "SELECT count(*) FROM path_cache WHERE graph = 'stress'");
    keep_most("most change records of a table",
              "SELECT coalesce(max(n), 0) FROM (SELECT count(*) FROM _pg_paths._pg_paths_changes "
              "GROUP BY relation) AS tables(n)");
  }
  for (auto& worker : workers) {
    for (const auto& [name, count] : worker.get()) counts[name] += count;
  }
  for (const auto& [name, count] : counts) std::cout << count << "\t" << name << "\n";

  EXPECT_GT(counts["answers from: shared cache"], counts["answers compared"] / 2);
  EXPECT_LT(counts["most files"], 40);
  EXPECT_LT(counts["most change records of a table"], 40000);
  EXPECT_LT(counts["kB of private memory, all backends"], kConnections * 48 * 1024);
  db.execute("SELECT drop_graph('stress'); DROP SCHEMA stress CASCADE");
}

}  // namespace
}  // namespace pg_paths
