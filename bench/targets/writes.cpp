#include <algorithm>
#include <array>

#include "graphs/generate.h"
#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// For each question, the position of the cheapest edge out of its source. That edge is often on
// the path, so a stale answer shows.
std::vector<std::size_t> edges_to_change(const Workload& workload, std::size_t count) {
  const std::vector<Edge>& edges = workload.graph().edges;
  std::vector<std::size_t> cheapest(workload.graph().keys.size(), edges.size());
  for (std::size_t position = 0; position < edges.size(); ++position) {
    std::size_t& best = cheapest[edges[position].source];
    if (best == edges.size() || edges[position].cost < edges[best].cost) best = position;
  }
  std::vector<std::size_t> positions(count);
  for (std::size_t question = 0; question < count; ++question) {
    positions[question] = cheapest[workload.pair(question).source];
  }
  return positions;
}

Series replay_in_boost(const Workload& workload, const std::vector<std::size_t>& changed) {
  std::vector<Edge> edges = workload.graph().edges;
  BoostGraph peer(workload.graph().keys.size(), edges);
  const auto change_and_search = [&](std::size_t question) -> Trial {
    Edge& edge = edges[changed[question]];
    peer.raise_cost(edge);
    ++edge.cost;
    const Pair pair = workload.pair(question);
    return {0, answer_of(peer.least_cost(pair.source, pair.target))};
  };
  return ask_once(change_and_search, {workload.options().seconds, changed.size()});
}

// Two tables that differ only in that a named graph tracks one.
class Twins {
 public:
  Twins() {
    connection_.execute("SET synchronous_commit = off");
    drop_graph(connection_, kGraph);
    for (const char* table : kTables) create_edge_table(connection_, table);
    recreate_graph(connection_, kGraph, kTables[0]);
  }

  client::Connection& connection() { return connection_; }

  // The tables take turns at going first. `write` returns the milliseconds that its work took.
  Figures compare(std::size_t rounds,
                  const std::function<double(const std::string& table, std::size_t round)>& write) {
    std::array<double, 2> totals{};
    for (std::size_t round = 0; round < rounds; ++round) {
      for (const std::size_t twin : {round % 2, 1 - round % 2}) {
        totals.at(twin) += write(kTables.at(twin), round) / static_cast<double>(rounds);
      }
    }
    return {.ours = totals[0], .baseline = totals[1], .questions = rounds};
  }

  void warm() { warm_graph(connection_, kGraph); }

  // Whether the named graph followed the writes.
  void check(Report& report, const std::string& source) {
    const auto costs_in = [&](const std::string& graph) -> Series {
      const auto sums = connection_.execute(
          "SELECT count(*), sum(cost) FROM path_costs($1, ARRAY[$2::bigint], weight => 'cost')",
          {graph, source});
      return {{0, all_values(sums, 0)}};
    };
    report.check("tracked against untracked table", costs_in(kGraph), costs_in(kTables[1]));
  }

  void drop() {
    drop_graph(connection_, kGraph);
    for (const char* table : kTables) connection_.execute(std::string("DROP TABLE ") + table);
  }

 private:
  static constexpr const char* kGraph = "bench_tracked";
  static constexpr std::array<const char*, 2> kTables{"tracked_edges", "untracked_edges"};

  client::Connection connection_ = connect();
};

// `after_table` takes an id as $1. Ids count on from `first_id` through the rounds.
Figures one_row_transactions(Twins& twins, std::size_t per_round, std::size_t first_id,
                             const std::string& before_table, const std::string& after_table) {
  constexpr std::size_t kRounds = 10;
  client::Connection& connection = twins.connection();
  Figures figures = twins.compare(kRounds, [&](const std::string& table, std::size_t round) {
    connection.execute("DEALLOCATE ALL");
    connection.prepare("write", before_table + table + after_table);
    const Stopwatch watch;
    for (std::size_t row = round * per_round; row < (round + 1) * per_round; ++row) {
      connection.execute_prepared("write", {std::to_string(first_id + row)});
    }
    return watch.milliseconds() / static_cast<double>(per_round);
  });
  figures.questions *= per_round;
  return figures;
}

}  // namespace

void pair_after_write(Workload& workload, Report& report) {
  constexpr std::size_t kMostWrites = 200;
  const Series& warm = workload.warm_pairs();
  workload.warm();
  const Contender search = prepared(workload.weighted_path(workload.named_graph()));
  ask_once([&](std::size_t question) { return search(workload.budget().most + question); },
           {workload.options().seconds / 20, workload.budget().most});

  client::Connection& writer = workload.connection();
  std::vector<std::size_t> changed = edges_to_change(workload, std::min(kMostWrites, warm.size()));
  const auto add_to_cost = [&](std::size_t position, const char* amount) {
    writer.execute("UPDATE " + workload.table() + " SET cost = cost + $2 WHERE id = $1",
                   {std::to_string(position + 1), amount});
  };
  const auto write_and_search = [&](std::size_t question) {
    add_to_cost(changed[question], "1");
    return search(question);
  };
  mark_as_changed(writer, workload.table());
  workload.spoil();
  const Series ours = ask_once(write_and_search, {workload.options().seconds, changed.size()});
  changed.resize(ours.size());
  for (const std::size_t position : changed) add_to_cost(position, "-1");
  mark_as_loaded(writer, workload.table(), workload.graph());

  report.add({"pair after a one-row write", "warm pair", at_most(3)}, ours, warm);
  report.check("pair after a write against Boost Graph", ours, replay_in_boost(workload, changed));
}

void tracked_writes(const Options& options, Report& report) {
  constexpr std::size_t kCopyRounds = 4;
  const Scale& scale = options.scale;
  const EdgeList graph = generate_rmat(scale.rmat_bits - 3, scale.copied_rows);
  const std::string rows = copy_text(graph, graph.edges.size());
  const std::string source = std::to_string(graph.keys[graph.edges[0].source]);
  Twins twins;
  client::Connection& connection = twins.connection();

  report.add(
      {"COPY of " + format_count(scale.copied_rows) + " rows", "untracked table", at_most(1.3)},
      twins.compare(kCopyRounds, [&](const std::string& table, std::size_t /*round*/) {
        connection.execute("TRUNCATE " + table + "; CHECKPOINT");
        const Stopwatch watch;
        connection.copy_in("COPY " + table + " FROM STDIN", rows);
        return watch.milliseconds();
      }));
  twins.check(report, source);

  const auto measure = [&](const std::string& command, const std::string& before_table,
                           const std::string& after_table) {
    twins.warm();
    report.add({"one-row " + command, "untracked table", at_most(1.5)},
               one_row_transactions(twins, scale.transactions, scale.copied_rows + 1,
                                    command + before_table, after_table));
    twins.check(report, source);
  };
  measure("INSERT", " INTO ", " VALUES ($1::bigint, " + source + ", $1::bigint, 1)");
  measure("UPDATE", " ", " SET cost = cost + 1 WHERE id = $1");
  measure("DELETE", " FROM ", " WHERE id = $1");
  twins.drop();
}

}  // namespace pg_paths::bench
