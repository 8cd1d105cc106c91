#pragma once

// One of the stress test's connections.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <chrono>
#include <random>

#include "stress_questions.h"

namespace pg_paths::stress {

using client::Connection;
using client::SqlError;
using Clock = std::chrono::steady_clock;
using Counts = std::map<std::string, std::int64_t>;

inline constexpr int kConnections = 6;
inline constexpr int kEdges = 320;
inline constexpr int kFarId = 1000000000;  // no client writes the rows from here on

// Who asks, and under which settings. The tenant's policy hides rows according to a setting.
inline constexpr std::array<const char*, 5> kAskers{
    "SET LOCAL ROLE stress_reader; SET LOCAL search_path = stress_dear, stress, public",
    "SET LOCAL ROLE stress_reader; SET LOCAL enable_seqscan = off; SET LOCAL extra_float_digits = "
    "-9",
    "SET LOCAL search_path = stress_dear, stress, public; SET LOCAL TimeZone = 'Asia/Tokyo'",
    "SET LOCAL ROLE stress_tenant; SET LOCAL stress.hidden = 1",
    "SET LOCAL ROLE stress_tenant; SET LOCAL stress.hidden = 2"};
inline constexpr const char* kAsOwner =
    "SET ROLE stress_owner; SET search_path = stress, public; RESET enable_seqscan;"
    "RESET extra_float_digits; RESET TimeZone";

// Writes only the rows whose id is its own number modulo kConnections. So PostgreSQL itself has no
// reason to make it wait or fail, unless it reads in a serializable transaction or meets
// maintenance.
class Client {
 public:
  Client(int number, int seed) : number_(number), random_(seed * kConnections + number) {
    db_.execute("SET jit = off; SET pg_paths.max_workers = 2; SET pg_paths.debug_renew_after = " +
                to_string(number % 2 * 150));
    // Makes searches change over to a scan in the middle.
    if (number % 3 == 2) db_.execute("SET pg_paths.debug_scan_price = 400");
    db_.execute(kAsOwner);
  }

  Counts run_until(Clock::time_point end) {
    // However slow the machine, some answers are checked.
    constexpr int kLeastAnswers = 20;
    while ((Clock::now() < end || counts_["answers compared"] < kLeastAnswers) &&
           !testing::Test::HasFailure()) {
      if (one_in(10)) blind_serializable_write();
      transaction();
    }
    return counts_;
  }

  std::int64_t private_kilobytes() {
    db_.execute("RESET ROLE");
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
    return "id < " + to_string(kFarId) + " AND abs(id) % " + to_string(kConnections) + " = " +
           to_string(number_);
  }
  std::string end() { return one_in(30) ? "NULL::int" : to_string(below(kVertices)); }
  std::string km() { return one_in(20) ? "NULL::int" : to_string(below(30)); }
  std::string ends_and_km() { return end() + ", " + end() + ", " + km(); }

  std::string random_write() {
    const std::string edge = (one_in(4) ? "-" : "") + own_id(kEdges);
    switch (below(15)) {
      case 0:
        return "DELETE FROM roads WHERE id = " + edge + " OR id BETWEEN " + to_string(kEdges) +
               " AND " + to_string(kFarId - 1) + " AND " + own_rows();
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
      case 12:
      case 13:
        return "UPDATE roads SET note = note + 1 WHERE " +
               (one_in(3) ? own_rows() : "id = " + edge);
      case 14:
        return "UPDATE towns SET visits = visits + 1 WHERE id = " + own_id(kVertices);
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

  // Now and then enough rows for a new image.
  void write() {
    db_.execute(random_write());
    if (one_in(100)) db_.execute("UPDATE roads SET km = (km + 7) % 30 WHERE " + own_rows());
    if (one_in(700)) {
      db_.execute("INSERT INTO roads SELECT " + to_string(kConnections) + " * i + " +
                  to_string(number_) + ", 0, 0, 0 FROM generate_series(-" +
                  (one_in(4) ? "5000" : "1700") + ", -1000) i;" + "DELETE FROM roads WHERE id < -" +
                  to_string(kEdges));
      ++counts_["bulk writes"];
    }
    ++counts_["writes"];
    for (const std::string& notice : db_.take_notices()) {
      if (notice.starts_with("compared")) ++counts_["answers " + notice];
    }
  }

  void check(const Result& rows, const std::string& sql, const Ends& ends) {
    EXPECT_TRUE(Comparison(rows, ends).agrees()) << sql;
    ++counts_["answers compared"];
    const Result search = db_.execute("SELECT origin, method FROM last_path_search()");
    if (search.rows() == 0) return;
    ++counts_["answers from: " + search.text(0, 0)];
    ++counts_["answers by: " + search.text(0, 1)];
  }

  // A cursor searches under its own snapshot, after the transaction has moved on.
  void search(bool through_cursor) {
    const Ends ends{below(kVertices), one_in(2) ? std::optional(below(kVertices)) : std::nullopt};
    const std::vector<Question> all = questions(below(1000));
    const std::string sql = comparison_sql(all.at(below(static_cast<int>(all.size()))), ends);
    if (!through_cursor) {
      const std::string asker =
          one_in(2) ? kAskers.at(below(kAskers.size())) + std::string(";") : "";
      check(db_.execute(asker + sql), asker + sql, ends);
      if (!asker.empty()) db_.execute(kAsOwner);
      return;
    }
    db_.execute("DECLARE late NO SCROLL CURSOR FOR " + sql);
    write();
    search(false);
    check(db_.execute("FETCH ALL FROM late"), sql, ends);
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
      try {
        search(false);
      } catch (const SqlError& error) {
        expect_deadlock(error);
      }
      db_.execute(outcome + " PREPARED " + name);
      ++counts_["prepared transactions"];
    } else {
      db_.execute(outcome);
    }
    ++counts_[outcome];
  }

  // Maintenance locks tables in an order of its own.
  void expect_deadlock(const SqlError& error) {
    EXPECT_EQ(error.sqlstate(), "40P01") << error.what();
    ++counts_["deadlocks with maintenance"];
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
      if (level + " " + error.sqlstate() == "SERIALIZABLE 40001") {
        ++counts_["failures of serializable readers"];
      } else {
        expect_deadlock(error);
      }
      db_.execute("ROLLBACK");
    }
  }

  // PostgreSQL fails a transaction that reads nothing for just one reason: the reader that ought to
  // fail is past the point where it can. Any other means that the tracking read on its behalf.
  void blind_serializable_write() {
    const int id = kEdges + ++blind_writes_ * kConnections + number_;
    try {
      db_.execute("BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO roads VALUES (" + to_string(id) +
                  ", " + end() + ", " + end() + ", 0); COMMIT");
    } catch (const SqlError& error) {
      if (error.detail().find("conflict in from prepared pivot") != std::string::npos) {
        ++counts_["serializable writes that gave way to a prepared reader"];
      } else {
        expect_deadlock(error);
      }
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

}  // namespace pg_paths::stress
