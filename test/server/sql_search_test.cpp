// Random graphs and arguments through the SQL functions, held to brute force.

#include <gtest/gtest.h>
#include <algorithm>

#include <limits>
#include <map>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "support/connection.h"
#include "support/random_search.h"
#include "support/sql_graph.h"

namespace pg_paths::test {
namespace {

using search::Mode;
using search::Selector;
using Setting = SqlGraph::Setting;

enum class Function : std::uint8_t {
  kShortestPath,
  kKPaths,
  kAllCheapestPaths,
  kKCheapestPaths,
  kCheapestPaths,
  kPathCosts,
};

bool takes_arrays(Function function) {
  return function == Function::kCheapestPaths || function == Function::kPathCosts;
}

// Narrows a question to one that the function can ask.
void fit(Question& question, Function function, int vertex_count) {
  search::Request& request = question.request;
  request.pairing = search::Pairing::kAll;
  request.objective = search::Objective::kCost;
  request.costs_only = function == Function::kPathCosts;
  request.selector = Selector::kCheapest;
  if (function != Function::kKCheapestPaths) request.count = 1;
  if (function == Function::kAllCheapestPaths) request.selector = Selector::kCheapestGroups;
  if (function == Function::kKPaths) {
    request.selector = Selector::kAny;
    request.count = std::nullopt;
    if (!request.max_hops) request.max_hops = request.min_hops + 3;
  }
  if (takes_arrays(function)) return;
  question.sources = {draw(0, vertex_count - 1)};
  question.targets = {draw(0, vertex_count - 1)};
}

std::string ends_sql(const SqlGraph& graph, const std::optional<std::vector<int>>& ends,
                     Function function) {
  if (ends && !takes_arrays(function)) return graph.vertex_sql(ends->front());
  const std::string cast = "::" + graph.vertex_type() + "[]";
  if (!ends) return "NULL" + cast;
  std::string sql = "ARRAY[NULL";
  for (const int vertex : *ends) sql += ", " + graph.vertex_sql(vertex);
  return sql + "]" + cast;
}

// Each row has a source, target and cost, and then lists of vertices and edges.
std::string query_sql(const SqlGraph& graph, const Question& question, Function function) {
  const search::Request& request = question.request;
  const std::vector<std::string> names{"shortest_path",    "k_paths",        "all_cheapest_paths",
                                       "k_cheapest_paths", "cheapest_paths", "path_costs"};
  const std::vector<std::string> modes{"acyclic", "simple", "trail", "walk"};
  std::ostringstream call;
  call << names[static_cast<std::size_t>(function)] << "(" << graph.graph_sql() << ", "
       << ends_sql(graph, question.sources, function) << ", "
       << ends_sql(graph, question.targets, function) << ", min_hops => " << request.min_hops
       << ", mode => '" << modes[static_cast<std::size_t>(request.mode)] << "'";
  if (request.max_hops) call << ", max_hops => " << *request.max_hops;
  if (request.max_cost) call << ", max_cost => " << *request.max_cost;
  if (function == Function::kKCheapestPaths) {
    call << ", k => " << (request.count ? std::to_string(*request.count) : "NULL");
  }
  call << graph.options_sql() << ")";

  if (function == Function::kPathCosts) return "SELECT *, source, '' FROM " + call.str();
  const std::string lists = "array_to_string(vertices, ' '), array_to_string(edges, ' ')";
  if (function != Function::kShortestPath) {
    return "SELECT source, target, cost, " + lists + " FROM " + call.str();
  }
  return "SELECT vertices[1], vertices[cardinality(vertices)], cost, " + lists +
         " FROM (SELECT array_agg(vertex) vertices, array_agg(edge) edges,"
         " (array_agg(total_cost))[count(*)] AS cost FROM " +
         call.str() + " HAVING count(*) > 0) steps";
}

FoundPath read_path(const SqlGraph& graph, const GraphSpec& spec, const Question& question,
                    const client::Result& rows, int row) {
  FoundPath path{
      graph.vertex(rows.text(row, 0)),
      graph.vertex(rows.text(row, 1)),
      rows.is_null(row, 2) ? std::numeric_limits<double>::quiet_NaN() : rows.real(row, 2),
      {},
      {}};
  std::istringstream vertices(rows.text(row, 3));
  std::istringstream edges(rows.text(row, 4));
  std::string name;
  vertices >> name;
  int at = graph.vertex(name);
  for (std::string key; edges >> key && vertices >> name;) {
    // A step that the graph lacks keeps this cost, and the oracle refuses it.
    Move move{SqlGraph::edge(key), false, graph.vertex(name), kShut};
    for (const Move& open : moves_from(spec, at)) {
      if (open.edge == move.edge && open.to == move.to) move = open;
    }
    if (question.turns && !path.moves.empty()) {
      move.cost += question.turns->cost(path.moves.back().edge, at, move.edge);
    }
    path.moves.push_back(move);
    at = move.to;
  }
  return path;
}

class SqlSearchProperty : public testing::Test {
 protected:
  // The tables are made once, since a change of the catalogs would empty the caches under test.
  explicit SqlSearchProperty(Setting setting = Setting::kAlone) : setting_(setting) {
    SqlGraph::create_tables(connection_, setting);
  }
  ~SqlSearchProperty() override { SqlGraph::drop_tables(connection_); }

  std::string check_case(bool remembers) {
    SearchCase drawn = draw_search_case();
    SqlGraph graph(connection_, drawn.graph, setting_);
    const auto function = static_cast<Function>(draw(0, 5));
    // An index serves only plain requests.
    if (graph.has_index() && !one_in(4)) drawn.question.request = {};
    fit(drawn.question, function, drawn.graph.vertex_count);
    if (setting_ == Setting::kHidden && !drawn.question.sources) {
      std::vector<int>& all = drawn.question.sources.emplace(drawn.graph.vertex_count);
      std::iota(all.begin(), all.end(), 0);
    }
    if (remembers) {
      add_memory(drawn);
      graph.remember(connection_, drawn.question);
    }

    const search::Request& request = drawn.question.request;
    const int limit = request.mode == Mode::kWalk && !request.max_hops ? 30 : 500;
    const std::string sql =
        query_sql(graph, drawn.question, function) + " LIMIT " + std::to_string(limit);
    Answer answer;
    try {
      const client::Result rows = connection_.execute(sql);
      for (int row = 0; row < rows.rows(); ++row) {
        answer.paths.push_back(read_path(graph, drawn.graph, drawn.question, rows, row));
      }
      answer.cut_short = rows.rows() == limit;
    } catch (const client::SqlError& error) {
      answer.no_finite_answer = error.message().find("no finite") != std::string::npos;
      answer.refused = error.message().find("negative cycle under") != std::string::npos;
      if (!answer.no_finite_answer && !answer.refused) return sql + "\n" + error.what();
    }
    const client::Result report =
        connection_.execute("SELECT origin, method FROM last_path_search()");
    const auto has_steps = [](const FoundPath& path) { return !path.moves.empty(); };
    ++seen_[report.text(0, 1)];
    if (std::any_of(answer.paths.begin(), answer.paths.end(), has_steps)) {
      ++seen_[report.text(0, 0)];
      if (setting_ == Setting::kHidden && report.text(0, 0).ends_with("cache")) {
        for (const std::string& part : graph.cached_parts(connection_)) ++seen_[part];
      }
    }

    std::ostringstream fault;
    fault << find_fault(drawn.graph, drawn.question, answer);
    if (fault.tellp() > 0) {
      fault << '\n' << graph.setup_sql() << '\n' << sql << '\n' << drawn.graph << answer;
    }
    return fault.str();
  }

  // The number of cases for each origin and method.
  const std::map<std::string, int>& seen() const { return seen_; }

 private:
  Setting setting_;
  client::Connection connection_;
  std::map<std::string, int> seen_;
};

TEST_F(SqlSearchProperty, AnswersAgreeWithBruteForce) {
  const std::string fault = check_property(800, [this] { return check_case(false); });
  ASSERT_TRUE(fault.empty()) << fault;
  for (const char* way : {"loaded", "shared cache", "index probes", "contraction hierarchy"}) {
    EXPECT_TRUE(seen().contains(way)) << way;
  }
  for (const auto& [way, count] : seen()) RecordProperty(way, count);
}

TEST_F(SqlSearchProperty, PathsThatRememberAgreeWithBruteForce) {
  const std::string fault = check_property(500, [this] { return check_case(true); });
  ASSERT_TRUE(fault.empty()) << fault;
  for (const char* way : {"loaded", "shared cache", "index probes", "labels", "depth-first"}) {
    EXPECT_TRUE(seen().contains(way)) << way;
  }
}

class HiddenSearchProperty : public SqlSearchProperty {
 protected:
  HiddenSearchProperty() : SqlSearchProperty(Setting::kHidden) {}
};

TEST_F(HiddenSearchProperty, EachSourceAgreesWithBruteForce) {
  const std::string fault = check_property(500, [this] { return check_case(!one_in(3)); });
  ASSERT_TRUE(fault.empty()) << fault;
  for (const char* source : {"index probes", "on demand", "layer", "overlay"}) {
    EXPECT_TRUE(seen().contains(source)) << source;
  }
  for (const auto& [way, count] : seen()) RecordProperty(way, count);
}

}  // namespace
}  // namespace pg_paths::test
