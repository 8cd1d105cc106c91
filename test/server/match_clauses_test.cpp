// Random runs of MATCH and OPTIONAL MATCH against a matcher that takes each pattern as it is
// written. The compiler reorders patterns, cuts them at known vertices and tests some ends late.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "support/connection.h"

namespace pg_paths {
namespace {

// Vertices 0 to 2 are the rows of table `a`, and 3 to 5 those of `b`, with the same keys.
constexpr int kRowsPerTable = 3;
constexpr int kUnbound = -2;
constexpr int kNull = -1;
constexpr std::array kNames{"p", "q", "r", "s"};
constexpr std::array kEdgeTables{"aa", "ab", "ba"};

using Bindings = std::array<int, kNames.size()>;

struct StoredEdge {
  int table;
  int source;
  int target;
};

// A vertex and the edge that leads to it. -1 leaves a part out.
struct Leg {
  int edge_table;
  int arrow;  // 0 left, 1 right, 2 either
  int least;
  int most;
  int name;
  int table;
  int key;
};
using Legs = std::vector<Leg>;

struct Partial {
  Bindings bindings;
  unsigned used_edges;
};

class MatchClauses : public testing::Test {
 protected:
  int below(int count) { return static_cast<int>(random_() % count); }
  int perhaps(int count, int one_in) { return below(one_in) == 0 ? below(count) : -1; }

  void make_graph() {
    std::string sql =
        "DROP SCHEMA IF EXISTS match_clauses CASCADE; CREATE SCHEMA match_clauses;"
        "SET search_path = match_clauses, public;"
        "CREATE TABLE a (id int PRIMARY KEY, n int); INSERT INTO a VALUES (0, 0), (1, 1), (2, 2);"
        "CREATE TABLE b (id int PRIMARY KEY, n int); INSERT INTO b VALUES (0, 3), (1, 4), (2, 5);";
    edges_.clear();
    for (int table = 0; table < 3; ++table) {
      const std::string name = kEdgeTables.at(table);
      sql += "CREATE TABLE " + name + " (source int REFERENCES " + name[0] +
             ", target int REFERENCES " + name[1] + ");";
      for (int i = 0; i < 3; ++i) {
        const int source = below(kRowsPerTable);
        const int target = below(kRowsPerTable);
        sql += "INSERT INTO " + name + " VALUES (" + std::to_string(source) + ", " +
               std::to_string(target) + ");";
        edges_.push_back({table, source + (name[0] - 'a') * kRowsPerTable,
                          target + (name[1] - 'a') * kRowsPerTable});
      }
    }
    server_.execute(sql);
  }

  Legs make_pattern(std::string& text) {
    Legs legs(1 + below(4));
    for (Leg& leg : legs) {
      const int least = below(4) == 0 ? 0 : 1;
      leg = {perhaps(3, 2),
             below(3),
             least,
             least == 0 ? 2 : 1,
             below(5) - 1,
             perhaps(2, 2),
             perhaps(kRowsPerTable, 3)};
      if (&leg != &legs.front()) {
        text += leg.arrow == 0 ? "<-[" : "-[";
        if (leg.edge_table >= 0) text += std::string(":") + kEdgeTables.at(leg.edge_table);
        if (least == 0) text += "*0..2";
        text += leg.arrow == 1 ? "]->" : "]-";
      }
      text += std::string("(") + (leg.name >= 0 ? kNames.at(leg.name) : "");
      if (leg.table >= 0) text += leg.table == 0 ? ":a" : ":b";
      text += leg.key >= 0 ? " {id: " + std::to_string(leg.key) + "})" : ")";
    }
    return legs;
  }

  void arrive(const Legs& legs, std::size_t position, int vertex, Partial partial,
              std::vector<Partial>& found) const {
    const Leg& leg = legs[position];
    if ((leg.table >= 0 && vertex / kRowsPerTable != leg.table) ||
        (leg.key >= 0 && vertex % kRowsPerTable != leg.key))
      return;
    if (leg.name >= 0) {
      int& bound = partial.bindings.at(leg.name);
      if (bound != kUnbound && bound != vertex) return;
      bound = vertex;
    }
    if (position + 1 == legs.size()) return found.push_back(partial);
    walk(legs, position + 1, vertex, 0, partial, found);
  }

  void walk(const Legs& legs, std::size_t position, int vertex, int hops, const Partial& partial,
            std::vector<Partial>& found) const {
    const Leg& leg = legs[position];
    if (hops >= leg.least) arrive(legs, position, vertex, partial, found);
    for (std::size_t i = 0; hops < leg.most && i < edges_.size(); ++i) {
      const StoredEdge& edge = edges_[i];
      if ((partial.used_edges >> i & 1U) != 0 ||
          (leg.edge_table >= 0 && edge.table != leg.edge_table))
        continue;
      const bool goes_on = leg.arrow != 0 && edge.source == vertex;
      if (!goes_on && (leg.arrow == 1 || edge.target != vertex)) continue;
      walk(legs, position, goes_on ? edge.target : edge.source, hops + 1,
           {partial.bindings, partial.used_edges | 1U << i}, found);
    }
  }

  std::vector<Partial> match(const std::vector<Legs>& patterns, const Bindings& row,
                             bool shares_edges) const {
    std::vector<Partial> matches{{row, 0}};
    for (const Legs& legs : patterns) {
      std::vector<Partial> longer;
      for (Partial partial : matches) {
        if (shares_edges) partial.used_edges = 0;
        for (int vertex = 0; vertex < 2 * kRowsPerTable; ++vertex)
          arrive(legs, 0, vertex, partial, longer);
      }
      matches = std::move(longer);
    }
    return matches;
  }

  // Appends a clause to the query, and applies it to the rows.
  void add_clause(std::string& query, std::vector<Bindings>& rows, std::set<int>& names,
                  bool shares_edges) {
    const bool is_optional = below(3) == 0;
    query += is_optional ? " OPTIONAL MATCH " : " MATCH ";
    std::vector<Legs> patterns{make_pattern(query)};
    if (below(3) == 0) patterns.push_back(make_pattern(query += ", "));
    for (const Legs& legs : patterns) {
      for (const Leg& leg : legs) names.insert(leg.name);
    }
    names.erase(-1);
    const int tested = names.empty() || below(3) != 0 ? -1 : *names.rbegin();
    if (tested >= 0) query += std::string(" WHERE ") + kNames.at(tested) + ".n <> 1";

    std::vector<Bindings> joined;
    for (Bindings row : rows) {
      const std::size_t before = joined.size();
      for (const Partial& found : match(patterns, row, shares_edges)) {
        const int vertex = tested >= 0 ? found.bindings.at(tested) : 0;
        if (vertex != 1 && vertex != kNull) joined.push_back(found.bindings);
      }
      if (!is_optional || joined.size() > before) continue;
      for (const int name : names) row.at(name) = std::max(row.at(name), kNull);
      joined.push_back(row);
    }
    rows = std::move(joined);
  }

  // False if the query has no rows, or too many to be worth asking for.
  bool check_query(bool is_gql) {
    constexpr std::size_t kMostRows = 500;
    std::string query;
    std::vector<Bindings> rows{{kUnbound, kUnbound, kUnbound, kUnbound}};
    std::set<int> names;
    for (int clauses = 1 + below(2); clauses > 0; --clauses) {
      add_clause(query, rows, names, is_gql);
      if (rows.size() > kMostRows) return false;
    }
    query += " RETURN ''";
    for (const int name : names) query += std::string(" + coalesce(") + kNames.at(name) + ".n, -1)";

    std::multiset<std::string> expected;
    for (const Bindings& row : rows) {
      std::string text;
      for (const int name : names) text += std::to_string(row.at(name));
      expected.insert(text);
    }
    const std::string function = is_gql ? "gql" : "opencypher";
    const std::vector<std::string> actual =
        server_.execute("SELECT " + function + "('aa, ab, ba', $1) ->> 'row'", {query + " AS row"})
            .lines();
    EXPECT_EQ(std::multiset(actual.begin(), actual.end()), expected) << function << query;
    return !rows.empty();
  }

 private:
  client::Connection server_;
  std::mt19937 random_{1};
  std::vector<StoredEdge> edges_;
};

TEST_F(MatchClauses, AgreeWithMatchingAsWritten) {
  constexpr int kGraphs = 5;
  constexpr int kQueriesPerGraph = 80;
  int telling = 0;
  for (int graph = 0; graph < kGraphs; ++graph) {
    make_graph();
    for (int i = 0; i < kQueriesPerGraph && !HasFailure(); ++i)
      telling += check_query(i % 2 == 0) ? 1 : 0;
  }
  EXPECT_GT(telling, kGraphs * kQueriesPerGraph / 3);
}

}  // namespace
}  // namespace pg_paths
