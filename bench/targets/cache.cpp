#include <algorithm>

#include "graphs/generate.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

std::size_t count_vertices_with_edges(const EdgeList& graph) {
  std::vector<bool> used(graph.keys.size());
  for (const Edge& edge : graph.edges) used[edge.source] = used[edge.target] = true;
  return std::count(used.begin(), used.end(), true);
}

Trial time_load(const std::string& graph, const std::string& table) {
  client::Connection connection = connect();
  recreate_graph(connection, graph, table);
  const Stopwatch watch;
  warm_graph(connection, graph);
  return {watch.milliseconds(), Answer()};
}

// Closes a twentieth of the edges, enough to change many answers. The text differs by question.
constexpr std::size_t kFilterModulus = 20;

std::string filter_text(std::size_t question) {
  return "(id + " + std::to_string(question) + ") % " + std::to_string(kFilterModulus) + " <> 0";
}

std::vector<Edge> filtered_edges(const EdgeList& graph, std::size_t question) {
  std::vector<Edge> edges;
  for (std::size_t id = 1; id <= graph.edges.size(); ++id) {
    if ((id + question) % kFilterModulus != 0) edges.push_back(graph.edges[id - 1]);
  }
  return edges;
}

}  // namespace

void first_query(Workload& workload, Report& report) {
  const Contender first = on_new_connections(workload.weighted_path(workload.named_graph()));
  const auto first_of_all = [&](std::size_t question) {
    const double load = workload.time_load();
    Trial trial = first(question);
    trial.milliseconds += load;
    return trial;
  };
  const Series cold = ask_once(first_of_all, {workload.options().seconds / 2, 50});
  workload.warm();
  const Series ours = ask_once(first, {workload.options().seconds / 5, 200, cold.size()});
  report.add_checked({"new connection's first pair", "a load and that pair", at_most(0.05)}, ours,
                     cold);
  // What the server alone takes to answer a new connection.
  const Query look_up{
      "SELECT * FROM " + workload.table() + " WHERE id = $1",
      [](std::size_t question) { return client::Parameters{std::to_string(question + 1)}; },
      all_values};
  report.add(
      {"new connection's first key look-up", "a load and that pair", at_most()},
      ask_once(on_new_connections(look_up), {workload.options().seconds / 5, 200, cold.size()}),
      cold);
  report.check("first pair against Boost Graph", ours, workload.boost_costs());
}

void cache_size(Workload& workload, Report& report) {
  constexpr std::size_t kBytesPerEdge = 48;
  constexpr std::size_t kBytesPerVertex = 32;
  workload.cool();
  workload.warm();
  const std::string graph = workload.named_graph();
  const double bytes = cached_bytes(workload.connection(), graph);
  const std::size_t allowance = kBytesPerEdge * workload.graph().edges.size() +
                                kBytesPerVertex * count_vertices_with_edges(workload.graph());
  report.add({"cache with one weight", "48 B/edge + 32 B/vertex", at_most(1)},
             {.ours = bytes, .baseline = static_cast<double>(allowance), .unit = Unit::kBytes});

  client::Connection other = connect();
  const Query query = workload.weighted_path(graph);
  other.execute(query.sql, query.parameters(0));
  const client::Result shared =
      other.execute("SELECT bool_and(shared) FROM path_cache WHERE graph = $1", {graph});
  if (shared.text() != "t" || cached_bytes(other, graph) != bytes) {
    report.fail("a second connection does not share the first one's cache");
  }
}

void tenfold_edges(Workload& workload, Report& report) {
  constexpr int kRounds = 3;
  const Scale& scale = workload.options().scale;
  const std::string small_graph = "bench_tenth";
  const std::string small_table = "tenth_edges";
  client::Connection& connection = workload.connection();
  drop_graph(connection, small_graph);
  load_edges(connection, small_table, generate_rmat(scale.rmat_bits - 3, scale.rmat_edges / 10));

  workload.spoil();
  Series small;
  Series large;
  for (int round = 0; round < kRounds; ++round) {
    small.push_back(time_load(small_graph, small_table));
    large.push_back(time_load(workload.named_graph(), workload.table()));
  }
  const std::string baseline = "a tenth of the edges";
  report.add({"load time", baseline, at_most(13)}, large, small);
  report.add({"cache size", baseline, at_most(13)},
             {.ours = cached_bytes(connection, workload.named_graph()),
              .baseline = cached_bytes(connection, small_graph),
              .unit = Unit::kBytes});
  drop_graph(connection, small_graph);
}

void new_filter(Workload& workload, Report& report) {
  workload.warm();
  workload.spoil();
  Query query = workload.weighted_path(workload.named_graph(), ", edge_filter => $3");
  query.parameters = [ends = query.parameters](std::size_t question) {
    client::Parameters parameters = ends(question);
    parameters.emplace_back(filter_text(question));
    return parameters;
  };
  const Contender search = prepared(query);
  search(
      workload.budget().most);  // untimed, like the first plain scan, and with a filter of its own
  const Series ours = ask_once(search, {workload.options().seconds / 2, kFilterModulus});
  report.add({"pair with a new edge_filter", "plain scan", at_most(2)},
             {.ours = mean_milliseconds(ours),
              .baseline = mean_milliseconds(workload.plain_scans()),
              .questions = ours.size()});

  Series theirs;
  for (std::size_t question = 0; question < ours.size(); ++question) {
    BoostGraph peer(workload.graph().keys.size(), filtered_edges(workload.graph(), question));
    const Pair pair = workload.pair(question);
    theirs.push_back({0, answer_of(peer.least_cost(pair.source, pair.target))});
  }
  report.check("filtered pair against Boost Graph", ours, theirs);
}

}  // namespace pg_paths::bench
