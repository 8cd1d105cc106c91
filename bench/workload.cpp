#include "workload.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace pg_paths::bench {
namespace {

std::vector<Vertex> distinct_ends(const EdgeList& graph, Vertex Edge::*end) {
  std::vector<bool> seen(graph.keys.size());
  std::vector<Vertex> vertices;
  for (const Edge& edge : graph.edges) {
    if (!seen[edge.*end]) vertices.push_back(edge.*end);
    seen[edge.*end] = true;
  }
  return vertices;
}

std::vector<Pair> draw_pairs(const EdgeList& graph, std::size_t count, std::uint64_t seed) {
  const std::vector<Vertex> sources = distinct_ends(graph, &Edge::source);
  const std::vector<Vertex> targets = distinct_ends(graph, &Edge::target);
  Random random(seed);
  std::vector<Pair> pairs;
  while (pairs.size() < count) {
    const Pair pair{sources[random.below(sources.size())], targets[random.below(targets.size())]};
    if (pair.source != pair.target) pairs.push_back(pair);
  }
  return pairs;
}

Answer last_value(const client::Result& result, std::size_t /*question*/) {
  if (result.rows() == 0) return {};
  return {result.real(result.rows() - 1, result.columns() - 1)};
}

}  // namespace

Workload::Workload(const Options& options, Role role, EdgeList graph, const std::string& name)
    : options_(options),
      role_(role),
      name_(name.empty() ? name_of(role) : name),
      graph_(std::move(graph)) {
  // Enough for no two cost matrices, nor the warm-up and the measurement, to share a pair.
  const std::size_t count = 2 * options.scale.pairs * options.scale.matrix_side;
  pairs_ = draw_pairs(graph_, std::max(count, options.index_checks), options.seed);
  drop_graph(connection_, named_graph());
  load_edges(connection_, table(), graph_);
}

BoostGraph& Workload::boost_graph() {
  if (!boost_graph_) boost_graph_ = std::make_unique<BoostGraph>(graph_.keys.size(), graph_.edges);
  return *boost_graph_;
}

void Workload::reconnect() {
  connection_ = connect();
  fresh_ = false;
}

double Workload::time_load() {
  cool();
  const Stopwatch watch;
  warm_graph(connection_, named_graph());
  return watch.milliseconds();
}

double Workload::time_index_build() {
  cool();
  const Stopwatch watch;
  connection_.execute("SELECT create_path_index($1, weight => 'cost')", {named_graph()});
  const double milliseconds = watch.milliseconds();
  const client::Result indexes = connection_.execute(
      "SELECT FROM path_cache WHERE graph = $1 AND kind = 'index' AND bytes > 0", {named_graph()});
  if (indexes.rows() == 0)
    throw std::runtime_error("create_path_index left no index in path_cache");
  return milliseconds;
}

void Workload::cool() {
  recreate_graph(connection_, named_graph(), table());
  fresh_ = false;
}

std::string Workload::warm_with_vertices() {
  std::string graph = named_graph() + "_documents";
  const std::string vertices = vertex_table();
  drop_graph(connection_, graph);
  connection_.execute("DROP TABLE IF EXISTS " + vertices + "; CREATE TABLE " + vertices +
                      " (id bigint PRIMARY KEY); INSERT INTO " + vertices + " SELECT source FROM " +
                      table() + " UNION SELECT target FROM " + table());
  connection_.execute("VACUUM (ANALYZE) " + vertices);
  recreate_graph(connection_, graph, table(), vertices);
  warm_graph(connection_, graph);
  return graph;
}

void Workload::warm() {
  if (fresh_) return;
  cool();
  warm_graph(connection_, named_graph());
  fresh_ = true;
}

client::Parameters Workload::key_arrays(std::size_t first_pair, std::size_t count) const {
  std::string sources;
  std::string targets;
  for (std::size_t question = first_pair; question < first_pair + count; ++question) {
    const char* before = question == first_pair ? "{" : ",";
    sources.append(before).append(key(pair(question).source));
    targets.append(before).append(key(pair(question).target));
  }
  return {sources + "}", targets + "}"};
}

Query Workload::pair_query(std::string sql) const {
  const auto keys = [this](std::size_t question) -> client::Parameters {
    return {key(pair(question).source), key(pair(question).target)};
  };
  return {std::move(sql), keys, all_values};
}

Query Workload::weighted_path(const std::string& graph, const std::string& more_arguments) const {
  return path_query(graph, ", weight => 'cost'" + more_arguments, true);
}

Query Workload::unweighted_path(const std::string& graph, const std::string& more_arguments) const {
  return path_query(graph, more_arguments, false);
}

Query Workload::path_query(const std::string& graph, const std::string& arguments,
                           bool weighted) const {
  Query query = pair_query("SELECT * FROM shortest_path('" + graph + "', $1::bigint, $2::bigint" +
                           arguments + ")");
  query.answer = [this, weighted](const client::Result& steps, std::size_t question) {
    check_steps(steps, pair(question), weighted);
    return last_value(steps, question);
  };
  return query;
}

void Workload::check_steps(const client::Result& steps, Pair ends, bool weighted) const {
  enum Column { kStep, kVertex, kEdge, kCost, kTotalCost };
  if (steps.rows() == 0) return;
  Vertex at = ends.source;
  double total = 0;
  bool sound = true;
  for (int row = 1; row < steps.rows(); ++row) {
    const Edge& edge = graph_.edges.at(steps.integer(row, kEdge) - 1);
    total += weighted ? steps.real(row, kCost) : 1;
    sound = sound && edge.source == at && graph_.keys[edge.target] == steps.integer(row, kVertex) &&
            total == steps.real(row, kTotalCost);
    at = edge.target;
  }
  if (!sound || at != ends.target) {
    throw std::runtime_error("the steps from " + key(ends.source) + " to " + key(ends.target) +
                             " are not a path of the graph");
  }
}

Query Workload::cost_alone(const std::string& graph) const {
  return pair_query("SELECT cost FROM path_costs('" + graph +
                    "', ARRAY[$1::bigint], ARRAY[$2::bigint], weight => 'cost')");
}

Series Workload::ask_peer(Query query) const {
  if (!options_.peers) return {};
  return ask_once(prepared_peer(std::move(query), options_.timeout_seconds),
                  {options_.peer_seconds, options_.scale.pairs});
}

Series Workload::ask_ours(Query query, const Series& peer) const {
  Budget enough = budget();
  enough.least = std::max(enough.least, peer.size());
  return ask_in_passes(prepared(std::move(query)), enough);
}

const Series& Workload::remembered(const std::string& name,
                                   const std::function<Series()>& measure) {
  if (!remembered_.contains(name)) remembered_.emplace(name, measure());
  return remembered_.at(name);
}

const Series& Workload::warm_pairs() {
  return remembered("warm", [this] {
    warm();
    return ask_ours(weighted_path(named_graph()));
  });
}

const Series& Workload::pgr_dijkstra() {
  return remembered("pgr_dijkstra", [this] {
    Query query =
        pair_query("SELECT * FROM pgr_dijkstra(" + edges_sql() + ", $1::bigint, $2::bigint)");
    query.answer = last_value;
    return ask_peer(query);
  });
}

Series Workload::ask_boost(std::optional<double> (BoostGraph::*search)(Vertex, Vertex)) {
  BoostGraph& peer = boost_graph();
  const auto contender = [&](std::size_t question) -> Trial {
    const Stopwatch watch;
    const std::optional<double> cost = (peer.*search)(pair(question).source, pair(question).target);
    return {watch.milliseconds(), answer_of(cost)};
  };
  return ask_once(contender, budget());
}

const Series& Workload::boost_costs() {
  return remembered("costs", [this] { return ask_boost(&BoostGraph::least_cost); });
}

const Series& Workload::boost_hops() {
  return remembered("hops", [this] { return ask_boost(&BoostGraph::fewest_hops); });
}

const Series& Workload::plain_scans() {
  return remembered("scans", [this] {
    client::Connection scanner = connect();
    scanner.execute("SET max_parallel_workers_per_gather = 0; SET jit = off");
    scanner.prepare("scan",
                    "SELECT count(id), count(source), count(target), count(cost) FROM " + table());
    scanner.execute_prepared("scan");
    const auto scan = [&](std::size_t /*question*/) -> Trial {
      const Stopwatch watch;
      scanner.execute_prepared("scan");
      return {watch.milliseconds(), Answer()};
    };
    return ask_once(scan, {options_.seconds / 3, 20});
  });
}

}  // namespace pg_paths::bench
