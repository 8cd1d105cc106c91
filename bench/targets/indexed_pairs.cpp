#include <algorithm>
#include <array>

#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// Source, target and cost of each pair in order, but for a vertex paired with itself, which
// pgRouting leaves out.
Answer matrix_entries(const client::Result& rows, std::size_t /*question*/) {
  std::vector<std::array<double, 3>> entries;
  for (int row = 0; row < rows.rows(); ++row) {
    if (rows.text(row, 0) == rows.text(row, 1)) continue;
    entries.push_back({rows.real(row, 0), rows.real(row, 1), rows.real(row, 2)});
  }
  std::sort(entries.begin(), entries.end());
  Answer values;
  for (const auto& entry : entries) values.insert(values.end(), entry.begin(), entry.end());
  return values;
}

Query matrix_query(const Workload& workload, std::string sql) {
  const auto ends = [&workload](std::size_t question) {
    const std::size_t side = workload.options().scale.matrix_side;
    return workload.key_arrays(question * side, side);
  };
  return {std::move(sql), ends, matrix_entries};
}

// Summed in the server, as sending a row for each vertex would take longer than finding it.
Query sum_from_source(const Workload& workload, std::string sql) {
  const auto source = [&workload](std::size_t question) -> client::Parameters {
    return {workload.key(workload.pair(question).source)};
  };
  return {std::move(sql), source, all_values};
}

}  // namespace

void path_index(Workload& workload, Report& report) {
  const std::string graph = workload.named_graph();
  const Query steps = workload.weighted_path(graph);
  const Query cost = workload.cost_alone(graph);
  const Budget checks{0, workload.options().index_checks, workload.options().index_checks};
  workload.warm();
  const Series unindexed = ask_once(prepared(cost), checks);
  report.check("unindexed cost against Boost Graph", unindexed, workload.boost_costs());

  const Query one_to_all = sum_from_source(workload, "SELECT sum(cost) FROM path_costs('" + graph +
                                                         "', ARRAY[$1::bigint], weight => 'cost')");
  const Series driving_distance = workload.ask_peer(
      sum_from_source(workload, "SELECT sum(agg_cost) FROM pgr_drivingDistance(" +
                                    workload.edges_sql() + ", $1::bigint, 1e15)"));
  const Series swept = workload.ask_ours(one_to_all, driving_distance);
  report.add_checked(
      {"one to all, summed, without the index", "pgr_drivingDistance", faster_by(15)}, swept,
      driving_distance);
  const Query three = workload.pair_query("SELECT cost FROM k_cheapest_paths('" + graph +
                                          "', $1::bigint, $2::bigint, 3, weight => 'cost')");
  const Series three_unindexed = workload.ask_ours(three);

  const Series& dijkstra = workload.pgr_dijkstra();
  Figures build{.ours = workload.time_index_build(), .questions = 1};
  if (!dijkstra.empty()) {
    build.baseline = mean_milliseconds(dijkstra);
    build.baseline_stopped = !dijkstra.back().answer;
  }
  report.add({"building the path index", "pgr_dijkstra", at_most(15)}, build);

  report.add_checked({"indexed pair with its steps", "pgr_dijkstra", faster_by(3000)},
                     workload.ask_ours(steps, dijkstra), dijkstra);
  report.add_checked({"indexed pair, cost alone", "pgr_dijkstra", faster_by(12'000)},
                     workload.ask_ours(cost, dijkstra), dijkstra);
  report.check("indexed steps against unindexed", ask_once(prepared(steps), checks), unindexed);
  report.check("indexed cost against unindexed", ask_once(prepared(cost), checks), unindexed);

  const Series descended = workload.ask_ours(one_to_all, driving_distance);
  report.add_checked({"indexed one to all, summed", "pgr_drivingDistance", faster_by(30)},
                     descended, driving_distance);
  report.check("indexed one to all against unindexed", descended, swept);
  report.add_checked({"indexed 3 cheapest paths", "without the index", faster_by(10)},
                     workload.ask_ours(three, three_unindexed), three_unindexed);

  const std::string arrays = ", $1::bigint[], $2::bigint[]";
  const Series theirs = workload.ask_peer(matrix_query(
      workload, "SELECT * FROM pgr_dijkstraCost(" + workload.edges_sql() + arrays + ")"));
  const Series ours =
      workload.ask_ours(matrix_query(workload, "SELECT * FROM path_costs('" + graph + "'" + arrays +
                                                   ", weight => 'cost')"),
                        theirs);
  const std::string side = std::to_string(workload.options().scale.matrix_side);
  report.add_checked(
      {"indexed " + side + " × " + side + " costs", "pgr_dijkstraCost", faster_by(200)}, ours,
      theirs);
}

}  // namespace pg_paths::bench
