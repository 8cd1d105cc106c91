// Requests that the cache has not seen: new filters and weights, policies, and tables without a
// name.

#include <algorithm>
#include <memory>

#include "graphs/generate.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

constexpr std::size_t kModulus = 20;
constexpr const char* kReader = "paths_bench_reader";

// Each closes the same twentieth of the edges for a given $1.
constexpr const char* kNewFilter = "(id + $1::bigint) % 20 <> 0";
constexpr const char* kFilterWithNow = "(id + $1::bigint) % 20 <> 0 AND now() IS NOT NULL";
constexpr const char* kFilterWithSubSelect =
    "(id + $1::bigint) % 20 NOT IN (SELECT remainder FROM closures)";

// Adds `params`, with the number that `value` gives for each question.
Query with_value(Query query, const std::function<std::size_t(std::size_t)>& value) {
  query.sql.insert(query.sql.size() - 1, ", params => ARRAY[$3]");
  query.parameters = [ends = query.parameters, value](std::size_t question) {
    client::Parameters parameters = ends(question);
    parameters.emplace_back(std::to_string(value(question)));
    return parameters;
  };
  return query;
}

std::size_t own_number(std::size_t question) {
  return question;
}

Query filtered(const Workload& workload, const std::string& filter) {
  return workload.weighted_path(workload.named_graph(), ", edge_filter => '" + filter + "'");
}

// The same costs, in another expression for each $1.
Query reweighted(const Workload& workload) {
  Query query = workload.weighted_path(workload.named_graph());
  const std::string usual = "'cost'";
  query.sql.replace(query.sql.find(usual), usual.size(), "'greatest(cost, -$1::integer)'");
  return query;
}

// `before` is not timed, and runs ahead of each call.
Contender in_session(const std::string& setup, const std::string& before, Query query) {
  auto connection = std::make_shared<client::Connection>(connect());
  connection->execute(setup);
  connection->prepare("timed", query.sql);
  return [connection, before, query = std::move(query)](std::size_t question) -> Trial {
    if (!before.empty()) connection->execute(before);
    const client::Parameters parameters = query.parameters(question);
    const Stopwatch watch;
    const client::Result result = connection->execute_prepared("timed", parameters);
    return {watch.milliseconds(), query.answer(result, question)};
  };
}

Contender after_write(const std::string& setup, Query query) {
  return in_session(setup, "UPDATE closures SET remainder = remainder", std::move(query));
}

// One untimed call, as the plain scan has, and then each question once.
Series ask(const Workload& workload, const Contender& contender) {
  const Budget budget{workload.options().seconds / 3, workload.budget().most};
  contender(budget.most);
  return ask_once(contender, budget);
}

Figures against(const Series& ours, const Series& baseline) {
  return {.ours = mean_milliseconds(ours),
          .baseline = mean_milliseconds(baseline),
          .questions = ours.size()};
}

// Each takes a graph of its own, so only the first few.
Series filtered_costs(const Workload& workload) {
  constexpr std::size_t kQuestions = 3;
  const EdgeList& graph = workload.graph();
  Series costs;
  for (std::size_t question = 0; question < kQuestions; ++question) {
    std::vector<Edge> edges;
    for (std::size_t id = 1; id <= graph.edges.size(); ++id) {
      if ((id + question) % kModulus != 0) edges.push_back(graph.edges[id - 1]);
    }
    const Pair pair = workload.pair(question);
    BoostGraph peer(graph.keys.size(), edges);
    costs.push_back({0, answer_of(peer.least_cost(pair.source, pair.target))});
  }
  return costs;
}

class RowSecurity {
 public:
  explicit RowSecurity(Workload& workload) : workload_(workload) {
    const std::string table = workload.table();
    workload.connection().execute(
        "DO $$ BEGIN CREATE ROLE " + std::string(kReader) +
        "; EXCEPTION WHEN duplicate_object THEN END $$; GRANT USAGE ON SCHEMA paths_bench TO " +
        kReader + "; GRANT ALL ON closures, " + table + " TO " + kReader +
        "; DROP POLICY IF EXISTS cheap ON " + table + "; CREATE POLICY cheap ON " + table +
        " USING (cost < current_setting('bench.most')::bigint); ALTER TABLE " + table +
        " ENABLE ROW LEVEL SECURITY");
  }

  void lift() {
    workload_.connection().execute("ALTER TABLE " + workload_.table() +
                                   " DISABLE ROW LEVEL SECURITY");
  }

  static std::string session() {
    return "SET bench.most = 9999999999; SET ROLE " + std::string(kReader);
  }

 private:
  Workload& workload_;
};

// Where a search touches little of the graph, rows are held to a warm pair or a scan. On roads it
// touches most, and all are held to a load and a search.
class AnyRequest {
 public:
  AnyRequest(Workload& workload, Report& report) : workload_(workload), report_(report) {
    workload.connection().execute(
        "DROP TABLE IF EXISTS closures; CREATE TABLE closures AS SELECT 0::bigint AS remainder;"
        "ANALYZE closures");
    warm_pairs_ = workload.warm_pairs();
    workload.warm();
    workload.spoil();
    if (workload.role() != Role::kRoad) return;
    loads_ = ask(workload, after_write("SET pg_paths.debug_scan_price = 0",
                                       workload.weighted_path(workload.table())));
  }

  void new_filters() {
    const Series expected = filtered_costs(workload_);
    for (const auto& [work, filter] : {std::pair{"pair with a new filter value", kNewFilter},
                                       {"the same with now()", kFilterWithNow},
                                       {"the same with a sub-select", kFilterWithSubSelect}}) {
      const Series ours =
          ask(workload_, prepared(with_value(filtered(workload_, filter), own_number)));
      report_.check(work, ours, expected);
      if (!add_for_roads(work, ours)) {
        report_.add({work, "warm pair", at_most(10)}, ours, warm_pairs_);
      }
    }
  }

  void new_weight() {
    const Series ours = ask(workload_, prepared(with_value(reweighted(workload_), own_number)));
    add_against_scan("pair with a new weight", ours, workload_.boost_costs(), 5);
  }

  void without_cache() {
    const Query query = workload_.unweighted_path(workload_.table());
    add_probes("unweighted pair on the bare table, after a write", after_write("", query));
    add_against_scan("weighted pair on the bare table, after a write",
                     ask(workload_, after_write("", workload_.weighted_path(workload_.table()))),
                     workload_.boost_costs(), std::nullopt);
    RowSecurity policy(workload_);
    add_probes("unweighted pair under row security", in_session(RowSecurity::session(), "", query));
    policy.lift();
  }

  void habits() {
    constexpr std::size_t kFewCalls = 8;
    const auto always = [](std::size_t /*question*/) { return kModulus * 1000000; };
    for (const auto& [work, query] :
         {std::pair{"the same filter, after 8 calls", filtered(workload_, kNewFilter)},
          {"the same weight, after 8 calls", reweighted(workload_)}}) {
      const Contender contender = prepared(with_value(query, always));
      for (std::size_t call = 0; call < kFewCalls; ++call)
        contender(workload_.budget().most + call);
      report_.add({work, "warm pair", at_most(1.5)}, ask_in_passes(contender, workload_.budget()),
                  warm_pairs_);
    }
  }

 private:
  // The plain scan is timed on a connection that has touched all of the table's pages. Other pairs
  // do that for ours, and get a row of their own.
  void add_probes(const std::string& work, const Contender& contender) {
    if (loads_.empty()) {
      const Budget budget = workload_.budget();
      const Series first =
          ask_once([&](std::size_t question) { return contender(budget.most + 1 + question); },
                   {budget.seconds / 2, budget.most});
      report_.add({work + ", on a new connection", "plain scan", faster_by()},
                  against(first, workload_.plain_scans()));
    }
    add_against_scan(work, ask(workload_, contender), workload_.boost_hops(), 50);
  }

  bool add_for_roads(const std::string& work, const Series& ours) {
    if (!loads_.empty()) report_.add({work, "load and search", at_most(2)}, ours, loads_);
    return !loads_.empty();
  }

  void add_against_scan(const std::string& work, const Series& ours, const Series& expected,
                        std::optional<double> factor) {
    report_.check(work, ours, expected);
    if (add_for_roads(work, ours)) return;
    report_.add({work, "plain scan", faster_by(factor)}, against(ours, workload_.plain_scans()));
  }

  Workload& workload_;
  Report& report_;
  Series warm_pairs_;
  Series loads_;
};

constexpr std::size_t kTenants = 100;

// All have the same vertex ids, but each its own edges: the ids are shifted, and the costs too.
Edge edge_of_tenant(const EdgeList& graph, std::size_t position, std::size_t tenant) {
  const Edge& edge = graph.edges[position];
  const auto shifted = [&](Vertex end) {
    return static_cast<Vertex>((end + tenant) % graph.keys.size());
  };
  Edge own = edge;
  own.source = shifted(edge.source);
  own.target = shifted(edge.target);
  own.cost += tenant;
  return own;
}

void load_tenants(client::Connection& connection, const EdgeList& graph) {
  const std::string mark = std::to_string(graph.edges.size());
  if (connection.execute("SELECT obj_description(to_regclass('tenant_edges'))").text() == mark)
    return;
  std::string text;
  for (std::size_t tenant = 0; tenant < kTenants; ++tenant) {
    for (std::size_t position = 0; position < graph.edges.size(); ++position) {
      const Edge edge = edge_of_tenant(graph, position, tenant);
      text += std::to_string(tenant) + "\t" + std::to_string(graph.keys[edge.source]) + "\t" +
              std::to_string(graph.keys[edge.target]) + "\t" + std::to_string(edge.cost) + "\n";
    }
  }
  connection.execute(
      "BEGIN; DROP TABLE IF EXISTS tenant_edges;"
      "CREATE TABLE tenant_edges (tenant integer, source bigint, target bigint, cost integer)");
  connection.copy_in("COPY tenant_edges FROM STDIN (FREEZE)", text);
  connection.execute(
      "CREATE INDEX ON tenant_edges (tenant, source); CREATE INDEX ON tenant_edges (tenant, "
      "target);"
      "COMMENT ON TABLE tenant_edges IS '" +
      mark + "'; COMMIT");
  connection.execute("VACUUM (ANALYZE) tenant_edges");
}

void tenants(Workload& workload, Report& report) {
  const Scale& scale = workload.options().scale;
  const EdgeList graph =
      generate_rmat(std::max(scale.rmat_bits - 7, 4), scale.rmat_edges / kTenants);
  client::Connection& connection = workload.connection();
  drop_graph(connection, "bench_tenants");
  load_tenants(connection, graph);
  recreate_graph(connection, "bench_tenants", "tenant_edges");
  warm_graph(connection, "bench_tenants");

  const Query scan{
      "SELECT count(tenant), count(source), count(target), count(cost) FROM tenant_edges",
      [](std::size_t) { return client::Parameters(); }, all_values};
  const Series scans =
      ask(workload, in_session("SET max_parallel_workers_per_gather = 0", "", scan));

  // Uniform among the vertices with an edge out, and those with an edge in.
  const auto distinct = [&](Vertex Edge::*end) {
    std::vector<std::size_t> firsts;
    std::vector<bool> seen(graph.keys.size());
    for (std::size_t position = 0; position < graph.edges.size(); ++position) {
      if (!seen[graph.edges[position].*end]) firsts.push_back(position);
      seen[graph.edges[position].*end] = true;
    }
    return firsts;
  };
  const auto pair = [&, sources = distinct(&Edge::source),
                     targets = distinct(&Edge::target)](std::size_t question) {
    Random random(workload.options().seed + question);
    return Pair{
        edge_of_tenant(graph, sources[random.below(sources.size())], question % kTenants).source,
        edge_of_tenant(graph, targets[random.below(targets.size())], question % kTenants).target};
  };
  Series expected;
  for (std::size_t tenant = 0; tenant < kTenants; ++tenant) {
    std::vector<Edge> edges;
    for (std::size_t position = 0; position < graph.edges.size(); ++position) {
      edges.push_back(edge_of_tenant(graph, position, tenant));
    }
    BoostGraph peer(graph.keys.size(), edges);
    expected.push_back({0, answer_of(peer.least_cost(pair(tenant).source, pair(tenant).target))});
  }
  for (const auto& [work, name] :
       {std::pair{"pair of one tenant in 100, bare table", "tenant_edges"},
        {"pair of one tenant in 100, named graph", "bench_tenants"}}) {
    const Query query{
        "SELECT max(total_cost) FROM shortest_path('" + std::string(name) +
            "', $1::bigint, $2::bigint, weight => 'cost', edge_filter => 'tenant = $1')",
        [&](std::size_t question) {
          return client::Parameters{std::to_string(graph.keys[pair(question).source]),
                                    std::to_string(graph.keys[pair(question).target])};
        },
        all_values};
    const Series ours =
        ask(workload,
            prepared(with_value(query, [](std::size_t question) { return question % kTenants; })));
    report.check(work, ours, expected);
    report.add({work, "plain scan", faster_by(20)}, against(ours, scans));
  }
  drop_graph(connection, "bench_tenants");
}

}  // namespace

void any_request(Workload& workload, Report& report) {
  AnyRequest rows(workload, report);
  rows.new_filters();
  rows.habits();
  if (workload.role() == Role::kSocial) return;
  rows.new_weight();
  rows.without_cache();
  if (workload.role() == Role::kRmat) tenants(workload, report);
}

}  // namespace pg_paths::bench
