#pragma once

#include <map>
#include <memory>
#include <string>

#include "database.h"
#include "graphs/edge_list.h"
#include "options.h"
#include "peers/boost_graph.h"
#include "timing.h"

namespace pg_paths::bench {

struct Pair {
  Vertex source;
  Vertex target;
};

// A graph in its table, its random pairs, and the measurements that several targets share.
class Workload {
 public:
  // A second workload of one role needs a name of its own.
  Workload(const Options& options, Role role, EdgeList graph, const std::string& name = "");

  const Options& options() const { return options_; }
  Role role() const { return role_; }
  const EdgeList& graph() const { return graph_; }
  client::Connection& connection() { return connection_; }
  void reconnect();  // after a restart
  BoostGraph& boost_graph();

  std::string table() const { return name_ + "_edges"; }
  std::string named_graph() const { return "bench_" + name_; }
  void cool();  // leaves the named graph defined, with nothing cached
  void warm();  // leaves it cached with its costs, and nothing else

  // Each gives milliseconds from a cold start, and leaves what it has built.
  double time_load();
  double time_index_build();

  // Defines and warms a second named graph, which has a vertex table too, and returns its name.
  std::string warm_with_vertices();
  std::string vertex_table() const { return name_ + "_vertices"; }

  // To be called before a write, a filter or a path index changes what is cached.
  void spoil() { fresh_ = false; }

  // Two different vertices, uniform among those with an edge out and those with an edge in.
  Pair pair(std::size_t question) const { return pairs_[question % pairs_.size()]; }
  std::string key(Vertex vertex) const { return std::to_string(graph_.keys[vertex]); }

  // SQL arrays of the sources and of the targets of `count` pairs.
  client::Parameters key_arrays(std::size_t first_pair, std::size_t count) const;

  // A query whose $1 and $2 are a pair's keys, and whose answer is all of its values.
  Query pair_query(std::string sql) const;

  // These check that the steps are edges that lead from source to target, and answer the total.
  Query weighted_path(const std::string& graph, const std::string& more_arguments = "") const;
  Query unweighted_path(const std::string& graph, const std::string& more_arguments = "") const;

  Query cost_alone(const std::string& graph) const;

  // The edge query that pgRouting takes, as a literal.
  std::string edges_sql() const { return "'SELECT id, source, target, cost FROM " + table() + "'"; }

  Budget budget() const { return {options_.seconds, options_.scale.pairs}; }

  // A slow peer's series; empty under --no-peers.
  Series ask_peer(Query query) const;

  // Our series, on at least the questions that the peer answered.
  Series ask_ours(Query query, const Series& peer = {}) const;

  // Each is measured on first use.
  const Series& warm_pairs();
  const Series& pgr_dijkstra();
  const Series& boost_costs();
  const Series& boost_hops();
  const Series& plain_scans();

 private:
  Query path_query(const std::string& graph, const std::string& arguments, bool weighted) const;
  void check_steps(const client::Result& steps, Pair ends, bool weighted) const;
  Series ask_boost(std::optional<double> (BoostGraph::*search)(Vertex, Vertex));
  const Series& remembered(const std::string& name, const std::function<Series()>& measure);

  const Options& options_;
  Role role_;
  std::string name_;
  EdgeList graph_;
  std::vector<Pair> pairs_;
  client::Connection connection_ = connect();
  std::unique_ptr<BoostGraph> boost_graph_;
  std::map<std::string, Series> remembered_;
  bool fresh_ = false;  // whether the named graph is as warm() leaves it
};

}  // namespace pg_paths::bench
