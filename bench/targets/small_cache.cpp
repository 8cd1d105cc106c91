// Naming a graph should not slow it down where the cache has no room for it.

#include <array>

#include "near_pairs.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

using Names = std::array<std::string, 2>;

// The keys are uuids, so that the graph is larger than its number of rows suggests.
void copy_with_wide_keys(Workload& workload, const std::string& table) {
  client::Connection& connection = workload.connection();
  connection.execute("DROP TABLE IF EXISTS " + table + "; CREATE TABLE " + table +
                     " AS SELECT md5(id::text)::uuid AS id, md5(source::text)::uuid AS source,"
                     " md5(target::text)::uuid AS target, cost FROM " +
                     workload.table() + "; CREATE INDEX ON " + table +
                     " (source); CREATE INDEX ON " + table + " (target); ALTER TABLE " + table +
                     " ADD PRIMARY KEY (id)");
  connection.execute("VACUUM (ANALYZE) " + table);
}

// On one new connection, which takes the graphs in turn.
Series ask_within(const Workload& workload, const NearPairs& pairs, const Names& graphs,
                  double cache_bytes) {
  client::Connection connection = connect();
  connection.execute("SET pg_paths.max_cache_size = " +
                     std::to_string(static_cast<std::int64_t>(cache_bytes / 1024)));
  const std::array queries{pairs.query(graphs[0], "", "md5(@)::uuid"),
                           pairs.query(graphs[1], "", "md5(@)::uuid")};
  const auto search = [&](std::size_t question) {
    return time_unprepared(connection, queries.at(question % 2), question);
  };
  return ask_once(search, {workload.options().seconds, pairs.size()});
}

}  // namespace

void small_cache(Workload& workload, Report& report) {
  const Names tables{"uuid_edges_a", "uuid_edges_b"};
  const Names graphs{"bench_uuid_a", "bench_uuid_b"};
  client::Connection& connection = workload.connection();
  workload.cool();
  for (const std::string& graph : graphs) drop_graph(connection, graph);
  for (const std::string& table : tables) copy_with_wide_keys(workload, table);
  recreate_graph(connection, graphs[0], tables[0]);
  warm_graph(connection, graphs[0]);
  const double bytes = cached_bytes(connection, graphs[0]);

  const NearPairs pairs(workload, workload.graph().edges, workload.options().scale.pairs / 2);
  const auto measure = [&](const std::string& work, std::size_t second, double cache_bytes) {
    for (std::size_t i = 0; i < graphs.size(); ++i)
      recreate_graph(connection, graphs[i], tables[i]);
    const Series bare = ask_within(workload, pairs, {tables[0], tables.at(second)}, cache_bytes);
    const Series named = ask_within(workload, pairs, {graphs[0], graphs.at(second)}, cache_bytes);
    report.check(work + " against Boost Graph", named, pairs.expected(named.size()));
    report.add_checked({work, "the bare table", at_most(2)}, named, bare);
  };
  measure("near pair, in a cache of 0.8× the graph", 0, 0.8 * bytes);
  measure("near pair on two graphs in turn, in a cache of 1.5× one", 1, 1.5 * bytes);

  for (const std::string& graph : graphs) drop_graph(connection, graph);
  connection.execute("DROP TABLE " + tables[0] + ", " + tables[1]);
}

}  // namespace pg_paths::bench
