// Small searches while nothing is cached, as after a restart. None should have to wait for a load.

#include <algorithm>
#include <cmath>

#include "near_pairs.h"
#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// The median of three. Leaves nothing cached.
double time_typical_load(Workload& workload) {
  std::vector<double> loads{workload.time_load(), workload.time_load(), workload.time_load()};
  workload.cool();
  std::ranges::sort(loads);
  return loads[1];
}

// One that has loaded the library, and has no graph yet.
client::Connection connect_for_searches() {
  client::Connection connection = connect();
  connection.execute("SELECT FROM path_costs('SELECT 1 AS source, 2 AS target', ARRAY[1])");
  return connection;
}

}  // namespace

void cold_timeout(Workload& workload, Report& report) {
  constexpr double kLoadsUntilGivingUp = 20;
  const NearPairs pairs(workload, workload.graph().edges, workload.options().scale.pairs / 10);
  const double load = time_typical_load(workload);
  const Contender search = prepared_with_timeout(
      connect_for_searches(), pairs.query(workload.named_graph()), std::ceil(load / 4));

  Series ours;
  std::optional<double> cached_after;
  const Stopwatch watch;
  while (ours.size() < pairs.size() ||
         (!cached_after && watch.milliseconds() < kLoadsUntilGivingUp * load)) {
    ours.push_back(search(ours.size()));
    if (!cached_after && has_shared_image(workload.connection(), workload.named_graph())) {
      cached_after = watch.milliseconds();
    }
  }
  const double waited = watch.milliseconds();
  report.check("near pairs under a timeout", ours, pairs.expected(ours.size()));
  const auto failures = std::ranges::count_if(ours, [](const Trial& call) { return !call.answer; });
  report.add({"near pairs that time out at a quarter of a load", "all calls", at_most(0)},
             share_of_calls(failures, ours.size()));
  report.add(
      {"time until the graph is cached", "a load", at_most(2)},
      {.ours = cached_after.value_or(waited), .baseline = load, .ours_stopped = !cached_after});
}

void cold_stalls(Workload& workload, Report& report) {
  const std::size_t count = workload.options().scale.pairs / 2;
  const double load = time_typical_load(workload);
  const auto measure = [&](const std::string& where, const std::vector<Edge>& edges,
                           const std::string& graph, const std::string& more_arguments) {
    const NearPairs pairs(workload, edges, count);
    const Series ours = ask_once(
        prepared_on(connect_for_searches(), pairs.query(graph, more_arguments)), {0, count, count});
    report.check("near pairs " + where, ours, pairs.expected(count));
    report.add(
        {"slowest of " + format_count(count) + " near pairs " + where, "a load", at_most(0.1)},
        {.ours = std::ranges::max(ours, {}, &Trial::milliseconds).milliseconds,
         .baseline = load,
         .questions = count});
  };
  const std::vector<Edge>& edges = workload.graph().edges;
  measure("on the bare table", edges, workload.table(), "");

  std::vector<Edge> open;
  for (std::size_t id = 1; id <= edges.size(); ++id) {
    if (id % 20 != 0) open.push_back(edges[id - 1]);
  }
  measure("with a standing filter", open, workload.named_graph(),
          ", edge_filter => 'id % 20 <> 0'");
}

}  // namespace pg_paths::bench
