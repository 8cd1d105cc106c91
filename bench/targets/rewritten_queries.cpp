// Queries written the plain way, each beside the SQL that asks the same thing directly.

#include <algorithm>
#include <string>
#include <vector>

#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// In the query, $a and $b are the keys of a pair. In the SQL they are $1 and $2, and @ is the
// graph.
struct Rewrite {
  const char* work;
  const char* query;
  const char* baseline;
  std::string sql;
  double at_most = 3;
};

std::vector<Rewrite> rewrites(const std::string& table) {
  const std::string pair = "SELECT cost FROM path_costs(@, ARRAY[$1::bigint], ARRAY[$2::bigint], ";
  const std::string reach = "SELECT count(*) FROM path_costs(@, ARRAY[$1::bigint]";
  return {
      {"distinct ends of 1..3 hops", "MATCH ({id: $a})-[]->{1,3}(b) RETURN count(DISTINCT b)",
       "path_costs", reach + ", max_hops => 3)"},
      {"distinct ends of any hops", "MATCH ({id: $a})-[]->+(b) RETURN count(DISTINCT b)",
       "path_costs", reach + ")"},
      {"all() on edges",
       "MATCH p = CHEAPEST (({id: $a})-[e COST e.cost]->+({id: $b}) "
       "WHERE all(x IN e WHERE x.cost > 5)) RETURN path_cost(p)",
       "path_costs", pair + "weight => 'cost', edge_filter => 'cost > 5')"},
      {"all() on turns",
       "MATCH p = CHEAPEST (({id: $a})-[e COST e.cost]->+({id: $b}) "
       "WHERE all(i IN range(0, size(e) - 2) WHERE e[i].cost <> e[i + 1].cost)) "
       "RETURN path_cost(p)",
       "path_costs", pair + "weight => 'cost', turn_filter => 'prev.cost <> e.cost')"},
      {"a bound on a sum",
       "MATCH p = ANY SHORTEST (({id: $a})-[e]->+({id: $b}) WHERE sum(e.cost) <= 100) "
       "RETURN length(p)",
       "path_costs", pair + "budget => 'cost', max_budget => 100)"},
      {"allReduce()",
       "MATCH p = ANY SHORTEST (({id: $a})-[e]->+({id: $b}) "
       "WHERE allReduce(s = 0, x IN e | s + x.cost, s <= 100)) RETURN length(p)",
       "path_costs", pair + "budget => 'cost', max_budget => 100)"},
      {"another condition",
       "MATCH p = CHEAPEST ACYCLIC (({id: $a})-[e COST e.cost]->{1,8}({id: $b}) "
       "WHERE length(p) % 3 <> 0) RETURN path_cost(p)",
       "k_cheapest_paths",
       "SELECT cost FROM k_cheapest_paths(@, $1::bigint, $2::bigint, NULL, weight => 'cost', "
       "max_hops => 8) WHERE hops % 3 <> 0 LIMIT 1"},
      {"ORDER BY a sum, LIMIT 10",
       "MATCH ({id: $a})-[e]->+({id: $b}) RETURN sum(e.cost) AS total ORDER BY total LIMIT 10",
       "k_cheapest_paths",
       "SELECT cost FROM k_cheapest_paths(@, $1::bigint, $2::bigint, 10, weight => 'cost', "
       "mode => 'trail')"},
      {"DISTINCT, LIMIT 1,000",
       "MATCH ({id: $a})-[]->+(b) WITH DISTINCT b LIMIT 1000 RETURN count(*)", "path_costs",
       "SELECT count(*) FROM (SELECT FROM path_costs(@, ARRAY[$1::bigint]) LIMIT 1000) AS s"},
      {"two hops, counted", "MATCH ({id: $a})-[]->()-[]->(b) RETURN count(*)", "SQL join",
       "SELECT count(*) FROM " + table + " a JOIN " + table +
           " b ON b.source = a.target WHERE a.source = $1::bigint",
       1},
  };
}

// Of rows that are objects with one field.
Answer numbers_in_json(const client::Result& result, std::size_t /*question*/) {
  Answer numbers;
  for (const std::string& json : result.lines()) {
    numbers.push_back(std::stod(json.substr(json.rfind(':') + 1)));
  }
  return numbers;
}

std::string in_gql(const std::string& graph, const std::string& query) {
  return "SELECT * FROM gql('" + graph + "', $q$" + query + "$q$, $1)";
}

}  // namespace

void rewritten_queries(Workload& workload, Report& report) {
  const std::string graph = workload.warm_with_vertices();
  const auto ends = [&](std::size_t question) -> client::Parameters {
    const Pair pair = workload.pair(question);
    return {R"({"a": )" + workload.key(pair.source) + R"(, "b": )" + workload.key(pair.target) +
            "}"};
  };
  const auto source = [&](std::size_t question) -> client::Parameters {
    return {workload.key(workload.pair(question).source)};
  };
  for (Rewrite& rewrite : rewrites(workload.table())) {
    if (const std::size_t place = rewrite.sql.find('@'); place != std::string::npos) {
      rewrite.sql.replace(place, 1, "'" + graph + "'");
    }
    Query direct = workload.pair_query(rewrite.sql);
    if (rewrite.sql.find("$2") == std::string::npos) direct.parameters = source;
    const Series baseline = workload.ask_ours(direct);
    report.add_checked({rewrite.work, rewrite.baseline, at_most(rewrite.at_most)},
                       workload.ask_ours({in_gql(graph, rewrite.query), ends, numbers_in_json}),
                       baseline);
  }
  drop_graph(workload.connection(), graph);
}

// With 20 edges out of each vertex at random times, about 20^6 / 6! paths have six in order.
void time_ordered_paths(Workload& workload, Report& report) {
  constexpr std::size_t kVertices = 5000;
  const std::string graph = "bench_calls";
  const std::string vertices = std::to_string(kVertices);
  client::Connection& connection = workload.connection();
  drop_graph(connection, graph);
  connection.execute("DROP TABLE IF EXISTS calls; CREATE TABLE calls AS SELECT i AS id, i % " +
                     vertices + " AS source, abs(hashint4(i) % " + vertices +
                     ") AS target, abs(hashint4(-i) % 1000000) AS at"
                     " FROM generate_series(1, 20 * " +
                     vertices +
                     ") AS i;"
                     "ALTER TABLE calls ADD PRIMARY KEY (id); CREATE INDEX ON calls (source, at) "
                     "INCLUDE (target)");
  connection.execute("VACUUM (ANALYZE) calls");
  recreate_graph(connection, graph, "calls");

  const auto key = [](std::size_t question) { return std::to_string(question % kVertices); };
  const Series cte = workload.ask_peer(
      {"WITH RECURSIVE walk (vertex, at, hops) AS ("
       "  SELECT target, at, 1 FROM calls WHERE source = $1::integer"
       "  UNION ALL"
       "  SELECT target, c.at, hops + 1 FROM walk JOIN calls c ON source = vertex AND c.at > "
       "walk.at"
       "  WHERE hops < 6) SELECT count(*) FROM walk",
       [&](std::size_t question) -> client::Parameters { return {key(question)}; }, all_values});
  const Series ours = workload.ask_ours(
      {in_gql(graph,
              "MATCH ({_id: $a})-[e]->{1,6}() "
              "WHERE all(i IN range(0, size(e) - 2) WHERE e[i].at < e[i + 1].at) RETURN count(*)"),
       [&](std::size_t question) -> client::Parameters {
         return {R"({"a": )" + key(question) + "}"};
       },
       numbers_in_json},
      cte);
  report.begin_graph("Generated");
  report.add_checked({"time-ordered paths, counted", "recursive CTE", faster_by(3)}, ours, cte);
  report.begin_graph(workload.graph().name);
  drop_graph(connection, graph);
  connection.execute("DROP TABLE calls");
}

}  // namespace pg_paths::bench
