#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

client::Parameters no_parameters(std::size_t /*question*/) {
  return {};
}

void tree_from_many_sources(Workload& workload, Report& report) {
  const std::size_t count = 2 * workload.options().scale.matrix_side;
  const auto sources = [&](std::size_t question) -> client::Parameters {
    return {workload.key_arrays(question * count, count).front()};
  };
  const Series theirs =
      workload.ask_peer({"SELECT sum(agg_cost) FROM pgr_drivingDistance(" + workload.edges_sql() +
                             ", $1::bigint[], 1e15, equicost => true)",
                         sources, all_values});
  const Series ours =
      workload.ask_ours({"SELECT sum(cost) FROM path_tree('" + workload.named_graph() +
                             "', $1::bigint[], weight => 'cost')",
                         sources, all_values},
                        theirs);
  report.add({"path_tree from " + std::to_string(count) + " sources, summed", "pgr_drivingDistance",
              faster_by(30)},
             ours, theirs);

  // With equicost, pgRouting gives some vertices more than their least cost. So Boost Graph checks
  // ours, from one more vertex that leads to each source for nothing.
  const auto origin = static_cast<Vertex>(workload.graph().keys.size());
  Series expected;
  for (std::size_t question = 0; question < 3; ++question) {
    std::vector<Edge> edges = workload.graph().edges;
    for (std::size_t i = 0; i < count; ++i) {
      edges.push_back({origin, workload.pair(question * count + i).source, 0});
    }
    expected.push_back({0, Answer{BoostGraph(origin + 1, edges).sum_of_least_costs(origin)}});
  }
  report.check("path_tree against Boost Graph", ours, expected);
}

// Both name a component by its least key, so the sum of the names compares them all.
void components(Workload& workload, Report& report, bool strong) {
  const std::string peer = strong ? "pgr_strongComponents" : "pgr_connectedComponents";
  const std::string select = "SELECT count(*), sum(component) FROM ";
  const Series theirs = workload.ask_peer(
      {select + peer + "(" + workload.edges_sql() + ")", no_parameters, all_values});
  const Series ours =
      workload.ask_ours({select + "connected_components('" + workload.named_graph() + "', " +
                             (strong ? "true" : "false") + ", key_type => NULL::bigint)",
                         no_parameters, all_values},
                        theirs);
  report.add_checked(
      {std::string(strong ? "strong" : "weak") + " components, counted", peer, faster_by(15)}, ours,
      theirs);
}

Answer costs_of(const client::Result& rows, std::size_t /*question*/) {
  Answer costs;
  const int column = PQfnumber(rows.get(), "cost");
  for (int row = 0; row < rows.rows(); ++row) costs.push_back(rows.real(row, column));
  return costs;
}

void nearest_targets(Workload& workload, Report& report) {
  const std::size_t count = 10 * workload.options().scale.matrix_side;
  const client::Parameters::value_type targets = workload.key_arrays(0, count).back();
  const auto ends = [&](std::size_t question) -> client::Parameters {
    return {workload.key(workload.pair(question).source), targets};
  };
  const std::string call = "('" + workload.named_graph() + "', ARRAY[$1::bigint], $2::bigint[]";
  const Series ours = workload.ask_ours(
      {"SELECT * FROM nearest_paths" + call + ", 3, weight => 'cost')", ends, costs_of});
  report.add({"3 nearest of " + std::to_string(count) + " targets", "warm pair", faster_by(20)},
             ours, workload.warm_pairs());
  const Query all{"SELECT cost FROM path_costs" + call + ", weight => 'cost') ORDER BY 1 LIMIT 3",
                  ends, costs_of};
  report.check("the nearest against all targets", ours, ask_once(prepared(all), {0, 20, 20}));
}

}  // namespace

void around_paths(Workload& workload, Report& report) {
  workload.warm();
  tree_from_many_sources(workload, report);
  components(workload, report, false);
  components(workload, report, true);
  nearest_targets(workload, report);
}

}  // namespace pg_paths::bench
