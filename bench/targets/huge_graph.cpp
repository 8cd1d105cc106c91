#include "graphs/generate.h"
#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {

void huge_graph(const Options& options, Report& report) {
  constexpr double kBytesPerEdge = 35;
  const std::string graph = "bench_huge";
  const std::string table = "huge_edges";
  const std::size_t edges = options.scale.rmat_edges * 10;
  client::Connection connection = connect();
  drop_graph(connection, graph);
  load_edges(connection, table, generate_rmat(options.scale.rmat_bits + 3, edges));
  recreate_graph(connection, graph, table);

  const std::string scan =
      "SELECT count(id), count(source), count(target), count(cost) FROM " + table;
  connection.execute("SET max_parallel_workers_per_gather = 0; SET jit = off;" + scan);
  const Stopwatch scanning;
  connection.execute(scan);
  const double scan_time = scanning.milliseconds();
  const Stopwatch loading;
  warm_graph(connection, graph);
  const std::string work = format_count(edges) + " edges with default settings";
  report.add({"loading " + work, "plain scan", at_most(3.5)},
             {.ours = loading.milliseconds(), .baseline = scan_time, .questions = 1});
  report.add({"their cache with one weight", "35 B/edge", at_most(1)},
             {.ours = cached_bytes(connection, graph),
              .baseline = kBytesPerEdge * static_cast<double>(edges),
              .unit = Unit::kBytes});
  drop_graph(connection, graph);
}

}  // namespace pg_paths::bench
