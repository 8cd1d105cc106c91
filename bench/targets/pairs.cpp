#include <algorithm>
#include <future>

#include "peers/kuzu.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

double warm_speed_up(Role role) {
  if (role == Role::kRoad) return 75;
  return role == Role::kSocial ? 1000 : 5000;
}

// pgr_dijkstra takes all the pairs in one call, so that it loads the graph only once.
void check_many_pairs(Workload& workload, Report& report) {
  constexpr std::size_t kPairs = 100;
  const client::Result totals = workload.connection().execute(
      "WITH pairs AS (SELECT * FROM unnest($1::bigint[], $2::bigint[])"
      "               WITH ORDINALITY AS pair (source, target, position))"
      "SELECT agg_cost FROM pairs LEFT JOIN pgr_dijkstra(" +
          workload.edges_sql() +
          ", format('SELECT DISTINCT * FROM unnest(%L::bigint[], %L::bigint[]) AS pair (source, "
          "target)', $1, $2))"
          " ON (start_vid, end_vid, edge) = (source, target, -1) ORDER BY position",
      workload.key_arrays(0, kPairs));
  Series theirs;
  for (int row = 0; row < totals.rows(); ++row) {
    theirs.push_back({0, totals.is_null(row) ? Answer() : Answer{totals.real(row)}});
  }
  workload.warm();
  const Query query = workload.weighted_path(workload.named_graph());
  report.check("100 pairs against pgr_dijkstra", ask_once(prepared(query), {0, kPairs, kPairs}),
               theirs);
}

// Calls a second, with each connection going round the reference's questions from its own start.
double calls_per_second(const Workload& workload, const Series& reference,
                        std::size_t connections) {
  std::vector<Contender> callers;
  for (std::size_t caller = 0; caller < connections; ++caller) {
    callers.push_back(prepared(workload.weighted_path(workload.named_graph())));
    callers.back()(caller);
  }
  const Stopwatch watch;
  const auto keep_calling = [&](std::size_t caller) {
    std::size_t calls = 0;
    do {
      const std::size_t question =
          (caller * reference.size() / connections + calls) % reference.size();
      if (callers[caller](question).answer != reference[question].answer) {
        throw std::runtime_error("question " + std::to_string(question) +
                                 " has another answer at " + std::to_string(connections) +
                                 " connections");
      }
      ++calls;
    } while (watch.seconds() < workload.options().seconds / 3);
    return calls;
  };
  std::vector<std::future<std::size_t>> threads;
  for (std::size_t caller = 0; caller < connections; ++caller) {
    threads.push_back(std::async(std::launch::async, keep_calling, caller));
  }
  std::size_t calls = 0;
  for (auto& thread : threads) calls += thread.get();
  return static_cast<double>(calls) / watch.seconds();
}

}  // namespace

void cold_pair(Workload& workload, Report& report) {
  constexpr std::size_t kLeastCalls = 3;
  drop_graph(workload.connection(), workload.named_graph());
  workload.spoil();
  const Series& theirs = workload.pgr_dijkstra();
  const Budget budget{workload.options().seconds / 3, workload.budget().most,
                      std::max(kLeastCalls, theirs.size())};
  const Query query = workload.weighted_path(workload.table());

  // Like the peer, on one connection. Any committed write makes it read an unnamed graph again.
  client::Connection connection = connect();
  connection.prepare("cold", query.sql);
  const auto after_a_write = [&](std::size_t question) -> Trial {
    workload.connection().execute("SELECT pg_current_xact_id()");
    const Stopwatch watch;
    const client::Result result = connection.execute_prepared("cold", query.parameters(question));
    const double milliseconds = watch.milliseconds();
    if (connection.execute("SELECT origin FROM last_path_search()").text().ends_with("cache")) {
      report.fail("a cold pair came from a cache");
    }
    return {milliseconds, query.answer(result, question)};
  };
  const Series ours = ask_once(after_a_write, budget);
  report.add_checked({"cold weighted pair", "pgr_dijkstra", faster_by(4)}, ours, theirs);
  report.check("cold weighted pair against Boost Graph", ours, workload.boost_costs());
  report.add_checked({"the same, only ours on new connections", "pgr_dijkstra", faster_by()},
                     ask_once(on_new_connections(query), budget), theirs);
}

void warm_pair(Workload& workload, Report& report) {
  const Series& ours = workload.warm_pairs();
  const std::string work = "warm weighted pair";
  report.add_checked({work, "pgr_dijkstra", faster_by(warm_speed_up(workload.role()))}, ours,
                     workload.pgr_dijkstra());
  report.add_checked({work, "Boost Graph", faster_by(1)}, ours, workload.boost_costs());
  if (workload.role() == Role::kRoad && workload.options().peers)
    check_many_pairs(workload, report);
  if (workload.role() != Role::kSocial) return;

  if (!workload.options().kuzu_peer.empty()) {
    report.add_checked({work, "Kuzu", faster_by()}, ours,
                       Kuzu(workload).ask("MATCH (a:V {id: $source})-[e:E* WSHORTEST(cost)]->"
                                          "(b:V {id: $target}) RETURN cost(e) AS answer"));
  }
  workload.warm();
  const Query query = workload.weighted_path(workload.named_graph());
  report.add_checked({"the same, unprepared", "prepared", at_most()},
                     ask_in_passes(unprepared(query), workload.budget()), ours);
}

void unweighted_pair(Workload& workload, Report& report) {
  workload.warm();
  const Series ours = workload.ask_ours(workload.unweighted_path(workload.named_graph()));
  const auto random_id = [&](std::size_t question) -> client::Parameters {
    return {std::to_string(Random(question).below(workload.graph().edges.size()) + 1)};
  };
  const Series look_ups = workload.ask_ours(
      {"SELECT * FROM " + workload.table() + " WHERE id = $1", random_id, all_values});
  report.add({"warm unweighted pair", "key look-up", at_most(4)}, ours, look_ups);
  report.check("warm unweighted pair against Boost Graph", ours, workload.boost_hops());
}

void uncached_pair(Workload& workload, Report& report) {
  const Contender search =
      prepared(workload.unweighted_path(workload.table(), ", use_cache => false"));
  // The plain scan is timed with its pages in memory. Other pairs do that for the table and
  // indexes.
  const Budget budget = workload.budget();
  const Series first =
      ask_once([&](std::size_t question) { return search(budget.most + question); }, budget);
  const Series ours = ask_in_passes(search, budget);
  report.add({"uncached unweighted pair", "plain scan", faster_by(20)},
             {.ours = mean_milliseconds(ours),
              .baseline = mean_milliseconds(workload.plain_scans()),
              .questions = ours.size()});
  report.add({"the same, on a connection's first pairs", "plain scan", faster_by()},
             {.ours = mean_milliseconds(first),
              .baseline = mean_milliseconds(workload.plain_scans()),
              .questions = first.size()});
  report.check("uncached unweighted pair against Boost Graph", ours, workload.boost_hops());
}

void query_languages(Workload& workload, Report& report) {
  // AQL names a vertex by its table, so this graph has one.
  const std::string graph = workload.warm_with_vertices();
  const std::string vertices = workload.vertex_table();

  const auto ask = [&](std::string sql, const std::string& before_key,
                       const std::string& after_key) {
    const auto ends = [&](std::size_t question) -> client::Parameters {
      const Pair pair = workload.pair(question);
      return {R"({"source": )" + before_key + workload.key(pair.source) + after_key +
              R"(, "target": )" + before_key + workload.key(pair.target) + after_key + "}"};
    };
    const auto number_in_json = [](const client::Result& result, std::size_t /*question*/) {
      Answer costs;
      for (const std::string& json : result.lines()) {
        costs.push_back(std::stod(json.substr(json.find(':') + 1)));
      }
      return costs;
    };
    return workload.ask_ours({std::move(sql), ends, number_in_json});
  };
  const Series function = workload.ask_ours(workload.cost_alone(graph));
  report.check("path_costs against Boost Graph", function, workload.boost_costs());
  report.add_checked({"gql(), cost of a pair", "path_costs", at_most(3)},
                     ask("SELECT * FROM gql('" + graph +
                             "', 'MATCH p = ANY CHEAPEST (a {_id: $source})-[e COST e.cost]->+"
                             "(b {_id: $target}) RETURN path_cost(p) AS cost', $1)",
                         "", ""),
                     function);
  report.add_checked(
      {"aql(), cost of a pair", "path_costs", at_most(3)},
      ask("SELECT * FROM aql($$FOR p IN OUTBOUND K_SHORTEST_PATHS @source TO @target"
          " GRAPH '" +
              graph + "' OPTIONS {weightAttribute: 'cost'} LIMIT 1 RETURN p.weight$$, $1)",
          "\"" + vertices + "/", "\""),
      function);
  drop_graph(workload.connection(), graph);
}

void throughput(Workload& workload, Report& report) {
  const Series& reference = workload.warm_pairs();
  report.check("warm weighted pair against Boost Graph", reference, workload.boost_costs());
  workload.warm();
  const double alone = calls_per_second(workload, reference, 1);
  for (const std::size_t connections : {2, 32}) {
    report.add(
        {"warm pairs, " + std::to_string(connections) + " connections", "1 connection", at_most()},
        {.ours = calls_per_second(workload, reference, connections),
         .baseline = alone,
         .unit = Unit::kCallsPerSecond});
  }
}

}  // namespace pg_paths::bench
