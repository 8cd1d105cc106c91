#include "targets/targets.h"

namespace pg_paths::bench {

// Both patterns match the same paths. The second reads a vertex between its parts, so it cannot be
// rewritten as the first.
void chained_pattern(Workload& workload, Report& report) {
  workload.time_index_build();
  const auto ask = [&](const std::string& steps, const std::string& more_results) {
    return workload.ask_ours(workload.pair_query(
        "SELECT r ->> 'cost' FROM gql('" + workload.named_graph() +
        "', 'MATCH p = ANY CHEAPEST ({_id: $source})" + steps +
        "({_id: $target}) RETURN path_cost(p) AS cost" + more_results +
        "', jsonb_build_object('source', $1::bigint, 'target', $2::bigint)) AS r"));
  };
  const Series plain = ask("-[e COST e.cost]->+", "");
  const Series chained = ask("-[f COST f.cost]->(m)-[e COST e.cost]->*", ", m._id AS second");
  report.check("chained pattern against Boost Graph", chained, workload.boost_costs());
  report.add_checked({"indexed pair by a chained pattern", "the plain pattern", at_most(5)},
                     chained, plain);
}

}  // namespace pg_paths::bench
