#include <algorithm>

#include "peers/kuzu.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

Answer path_row_costs(const client::Result& paths, std::size_t /*question*/) {
  constexpr int kCost = 4;
  Answer costs;
  for (int row = 0; row < paths.rows(); ++row) costs.push_back(paths.real(row, kCost));
  if (!std::is_sorted(costs.begin(), costs.end())) {
    throw std::runtime_error("k_cheapest_paths did not return its paths by rising cost");
  }
  return costs;
}

// pgRouting ends each path with a row whose edge is -1.
Answer pgr_ksp_costs(const client::Result& steps, std::size_t /*question*/) {
  const int edge = PQfnumber(steps.get(), "edge");
  const int total = PQfnumber(steps.get(), "agg_cost");
  Answer costs;
  for (int row = 0; row < steps.rows(); ++row) {
    if (steps.integer(row, edge) == -1) costs.push_back(steps.real(row, total));
  }
  std::sort(costs.begin(), costs.end());
  return costs;
}

Series cheapest_only(Series series) {
  for (Trial& trial : series) {
    if (trial.answer && !trial.answer->empty()) trial.answer->resize(1);
  }
  return series;
}

// Summed in the server, so that sending a row for each vertex does not slow the baseline.
Series one_to_all(Workload& workload, Report& report) {
  const auto source = [&](std::size_t question) -> client::Parameters {
    return {workload.key(workload.pair(question).source)};
  };
  Series ours = workload.ask_ours({"SELECT sum(cost) FROM path_costs('" + workload.named_graph() +
                                       "', ARRAY[$1::bigint], weight => 'cost')",
                                   source, all_values});
  Series theirs;
  for (std::size_t question = 0; question < ours.size(); ++question) {
    const Vertex from = workload.pair(question).source;
    theirs.push_back({0, Answer{workload.boost_graph().sum_of_least_costs(from)}});
  }
  report.check("one to all against Boost Graph", ours, theirs);
  return ours;
}

// Goes through the index on the source, visits no vertex twice, and stops at the target.
Query recursive_cte(const Workload& workload, const std::string& more_conditions) {
  return workload.pair_query(
      "WITH RECURSIVE walk (vertex, hops, visited) AS ("
      "  SELECT $1::bigint, 0, ARRAY[$1::bigint]"
      "  UNION ALL"
      "  SELECT e.target, hops + 1, visited || e.target"
      "  FROM walk JOIN " +
      workload.table() +
      " e ON e.source = vertex"
      "  WHERE hops < 3 AND vertex <> $2::bigint AND e.target <> ALL (visited)" +
      more_conditions + ") SELECT count(*) FROM walk WHERE vertex = $2::bigint");
}

Query counted_k_paths(const Workload& workload, const std::string& max_hops) {
  return workload.pair_query("SELECT count(*) FROM k_paths('" + workload.named_graph() +
                             "', $1::bigint, $2::bigint, 1, " + max_hops + ")");
}

// With ACYCLIC in the pattern instead, Kuzu 0.11 counts some paths that repeat a vertex. The filter
// prunes early, and the empty projections spare it from reading properties.
std::string counted_in_cypher(const std::string& max_hops) {
  return "MATCH p = (a:V {id: $source})-[:E*1.." + max_hops +
         " (r, n | WHERE n.id <> $source AND n.id <> $target | {}, {})]->(b:V {id: $target})"
         " WHERE is_acyclic(p) RETURN count(*) AS answer";
}

}  // namespace

void ten_cheapest(Workload& workload, Report& report) {
  workload.warm();
  Query query = workload.pair_query("SELECT * FROM k_cheapest_paths('" + workload.named_graph() +
                                    "', $1::bigint, $2::bigint, 10, weight => 'cost')");
  query.answer = path_row_costs;
  const std::string work = "10 cheapest paths";
  Series ours;
  if (workload.role() == Role::kRoad) {
    const Series baseline = one_to_all(workload, report);
    ours = workload.ask_ours(query);
    report.add({work, "one to all", at_most(10)}, ours, baseline);
  } else {
    Query ksp = workload.pair_query("SELECT * FROM pgr_KSP(" + workload.edges_sql() +
                                    ", $1::bigint, $2::bigint, 10)");
    ksp.answer = pgr_ksp_costs;
    const Series theirs = workload.ask_peer(ksp);
    ours = workload.ask_ours(query, theirs);
    report.add_checked({work, "pgr_KSP", faster_by(100)}, ours, theirs);
  }
  report.check("the first of 10 against Boost Graph", cheapest_only(ours), workload.boost_costs());
}

void counted_paths(Workload& workload, Report& report) {
  workload.warm();
  const std::string work = "count paths of 1..3 hops";
  const Series cte = workload.ask_peer(recursive_cte(workload, ""));
  const Series three_hops = workload.ask_ours(counted_k_paths(workload, "3"), cte);
  report.add_checked({work, "recursive CTE", faster_by(1000)}, three_hops, cte);
  report.add_checked(
      {work, "CTE, last hop pinned", faster_by()}, three_hops,
      workload.ask_peer(recursive_cte(workload, " AND (hops < 2 OR e.target = $2)")));

  Series kuzu_four_hops;
  if (!workload.options().kuzu_peer.empty()) {
    Kuzu kuzu(workload);
    report.add_checked({work, "Kuzu", faster_by()}, three_hops, kuzu.ask(counted_in_cypher("3")));
    kuzu_four_hops = kuzu.ask(counted_in_cypher("4"));
  }
  report.add_checked({"count paths of 1..4 hops", "Kuzu", faster_by(50)},
                     workload.ask_ours(counted_k_paths(workload, "4"), kuzu_four_hops),
                     kuzu_four_hops);
}

}  // namespace pg_paths::bench
