#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "graphs/timetable.h"
#include "peers/boost_budget.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

using Turn = std::pair<std::size_t, std::size_t>;  // positions of two edges

Answer last_total(const client::Result& steps, std::size_t /*question*/) {
  if (steps.rows() == 0) return {};
  return {steps.real(steps.rows() - 1, steps.columns() - 1)};
}

Series answers_of(std::size_t count, const std::function<std::optional<double>(std::size_t)>& ask) {
  Series series;
  for (std::size_t question = 0; question < count; ++question) {
    const Stopwatch watch;
    const std::optional<double> answer = ask(question);
    series.push_back({watch.milliseconds(), answer_of(answer)});
  }
  return series;
}

std::vector<std::vector<std::size_t>> edges_by_source(const EdgeList& graph) {
  std::vector<std::vector<std::size_t>> leaving(graph.keys.size());
  for (std::size_t i = 0; i < graph.edges.size(); ++i) leaving[graph.edges[i].source].push_back(i);
  return leaving;
}

std::set<Turn> ban_turns(Workload& workload) {
  const EdgeList& graph = workload.graph();
  const auto leaving = edges_by_source(graph);
  const std::size_t count = std::min<std::size_t>(5000, graph.edges.size() / 20);
  Random random(count);
  std::set<Turn> bans;
  std::string rows;
  for (std::size_t tries = 0; bans.size() < count && tries < 100 * count; ++tries) {
    const std::size_t from = random.below(graph.edges.size());
    const std::vector<std::size_t>& next = leaving[graph.edges[from].target];
    if (next.empty()) continue;
    const std::size_t to = next[random.below(next.size())];
    if (bans.emplace(from, to).second)
      rows += std::to_string(from + 1) + '\t' + std::to_string(to + 1) + '\n';
  }
  client::Connection& connection = workload.connection();
  connection.execute(
      "DROP TABLE IF EXISTS bans;"
      "CREATE TABLE bans (from_id bigint, to_id bigint, PRIMARY KEY (from_id, to_id))");
  connection.copy_in("COPY bans FROM STDIN", rows);
  connection.execute("VACUUM ANALYZE bans");
  return bans;
}

// A plain search on the graph of turns, which has a vertex for each edge, and one to set out from
// and one to arrive at for each vertex.
Series costs_by_turns(const Workload& workload, const std::set<Turn>& bans, std::size_t count) {
  const EdgeList& graph = workload.graph();
  const auto leaving = edges_by_source(graph);
  const auto start = [&](Vertex vertex) {
    return static_cast<Vertex>(graph.edges.size() + vertex);
  };
  const auto end = [&](Vertex vertex) {
    return static_cast<Vertex>(start(vertex) + graph.keys.size());
  };
  std::vector<Edge> turns;
  for (Vertex from = 0; from < graph.edges.size(); ++from) {
    const Edge& edge = graph.edges[from];
    turns.push_back({start(edge.source), from, edge.cost});
    turns.push_back({from, end(edge.target), 0});
    for (const std::size_t to : leaving[edge.target]) {
      if (!bans.contains({from, to}))
        turns.push_back({from, static_cast<Vertex>(to), graph.edges[to].cost});
    }
  }
  BoostGraph peer(graph.edges.size() + 2 * graph.keys.size(), turns);
  return answers_of(count, [&](std::size_t question) {
    const Pair pair = workload.pair(question);
    return peer.least_cost(start(pair.source), end(pair.target));
  });
}

struct Journeys {
  Series ours;
  Series scans;
};

Journeys travel(const Options& options, std::size_t connection_count, Report& report) {
  const Timetable timetable(connection_count);
  client::Connection connection = connect();
  drop_graph(connection, "bench_legs");
  connection.execute(
      "DROP TABLE IF EXISTS legs; CREATE TABLE legs (id bigint PRIMARY KEY, source bigint,"
      " target bigint, trip integer, dep time, arr time)");
  connection.copy_in("COPY legs FROM STDIN", timetable.copy_text());
  connection.execute("VACUUM ANALYZE legs");
  recreate_graph(connection, "bench_legs", "legs");

  // No start time comes twice, not even in another pass.
  struct Journey {
    Vertex source;
    Vertex target;
    int start;
  };
  const auto journey = [&](std::size_t question) {
    Random random(options.seed + question);
    const std::size_t stops = timetable.stop_count();
    const std::size_t source = random.below(stops);
    return Journey{static_cast<Vertex>(source),
                   static_cast<Vertex>((source + 1 + random.below(stops - 1)) % stops),
                   6 * 3600 + static_cast<int>(question * 7919 % 43'200)};
  };
  const Contender contender =
      prepared({"SELECT * FROM shortest_path('bench_legs', $1::bigint, $2::bigint, weight => 'arr',"
                " measure => 'max', edge_filter => 'dep >= $1', params => ARRAY[$3], turn_filter =>"
                " $$e.trip = prev.trip AND e.dep >= prev.arr OR e.dep >= prev.arr + '5 min'$$)",
                [&](std::size_t question) -> client::Parameters {
                  const Journey asked = journey(question);
                  return {std::to_string(asked.source), std::to_string(asked.target),
                          Timetable::clock_text(asked.start)};
                },
                last_total});
  constexpr std::size_t kWarmUps = 10;
  for (std::size_t i = 0; i < kWarmUps; ++i) contender(options.scale.pairs + i);
  Journeys journeys{ask_once(contender, {options.seconds, options.scale.pairs}), {}};
  report.check("earliest arrivals against a connection scan", journeys.ours,
               answers_of(journeys.ours.size(), [&](std::size_t question) {
                 const Journey asked = journey(question);
                 return timetable.earliest_arrival(asked.source, asked.target, asked.start);
               }));

  connection.execute("SET max_parallel_workers_per_gather = 0; SET jit = off");
  journeys.scans = answers_of(20, [&](std::size_t /*question*/) {
    return connection
        .execute("SELECT count(id), count(source), count(target), count(arr) FROM legs")
        .real();
  });
  drop_graph(connection, "bench_legs");
  return journeys;
}

void earliest_arrivals(const Options& options, Report& report) {
  const std::size_t count = options.scale.copied_rows;
  const Journeys few = travel(options, count / 10, report);
  const Journeys many = travel(options, count, report);
  const double ours = mean_milliseconds(many.ours);
  const std::string work = "earliest arrival, a new start each time";
  report.add({work, "plain scan", faster_by(1)},
             {ours, mean_milliseconds(many.scans), many.ours.size()});
  report.add({work, "a tenth of the connections", at_most(15)},
             {ours, mean_milliseconds(few.ours), many.ours.size()});
}

void within_a_budget(const Options& options, Report& report) {
  const auto side = static_cast<Vertex>(options.scale.matrix_side);
  const Vertex vertex_count = side * side;
  Random random(side);
  std::vector<Edge> edges;
  std::vector<Edge> by_toll;
  std::vector<std::int32_t> tolls;
  std::string rows;
  const auto add = [&](Vertex source, Vertex target) {
    edges.push_back({source, target, random.between(1, 100)});
    by_toll.push_back({source, target, tolls.emplace_back(random.between(1, 100))});
    rows += std::to_string(edges.size()) + '\t' + std::to_string(source) + '\t' +
            std::to_string(target) + '\t' + std::to_string(edges.back().cost) + '\t' +
            std::to_string(tolls.back()) + '\n';
  };
  for (Vertex vertex = 0; vertex < vertex_count; ++vertex) {
    for (const Vertex stride : {Vertex{1}, side}) {
      if (vertex / stride % side == 0) continue;
      add(vertex, vertex - stride);
      add(vertex - stride, vertex);
    }
  }
  client::Connection connection = connect();
  drop_graph(connection, "bench_tolls");
  create_edge_table(connection, "toll_roads");
  connection.execute("ALTER TABLE toll_roads ADD toll integer");
  connection.copy_in("COPY toll_roads FROM STDIN", rows);
  recreate_graph(connection, "bench_tolls", "toll_roads");

  struct Trip {
    Pair ends;
    double max_toll;
  };
  BoostGraph toll_graph(vertex_count, by_toll);
  const auto trip = [&](std::size_t question) {
    Random own(options.seed + question);
    const Pair ends{static_cast<Vertex>(own.below(vertex_count)),
                    static_cast<Vertex>(own.below(vertex_count))};
    return Trip{ends,
                std::floor(1.1 * toll_graph.least_cost(ends.source, ends.target).value_or(0))};
  };
  const BoostBudget peer(vertex_count, edges, tolls);
  const Budget budget{options.seconds, options.scale.pairs};
  const Series theirs = ask_once(
      [&](std::size_t question) -> Trial {
        const Trip asked = trip(question);
        const Stopwatch watch;
        const auto cost = peer.least_cost(asked.ends.source, asked.ends.target, asked.max_toll);
        return {watch.milliseconds(), answer_of(cost)};
      },
      budget);
  const Series ours = ask_in_passes(
      prepared(
          {"SELECT * FROM shortest_path('bench_tolls', $1::bigint, $2::bigint, weight => 'cost',"
           " budget => 'toll', max_budget => $3)",
           [&](std::size_t question) -> client::Parameters {
             const Trip asked = trip(question);
             return {std::to_string(asked.ends.source), std::to_string(asked.ends.target),
                     std::to_string(asked.max_toll)};
           },
           last_total}),
      {budget.seconds, budget.most, theirs.size()});
  report.add_checked({"pair within 1.1× the least toll", "Boost r_c_shortest_paths", faster_by(1)},
                     ours, theirs);
  drop_graph(connection, "bench_tolls");
}

}  // namespace

void banned_turns(Workload& workload, Report& report) {
  const std::set<Turn> bans = ban_turns(workload);
  // pgRouting takes a ban as a high cost. Its routes are not always the least, so Boost judges
  // ours.
  const Series theirs =
      workload.ask_peer(workload.pair_query("SELECT * FROM pgr_trsp(" + workload.edges_sql() +
                                            ", 'SELECT ARRAY[from_id, to_id] AS path, 1e9::float8 "
                                            "AS cost FROM bans', $1::bigint, $2::bigint)"));
  const Query query = workload.weighted_path(
      workload.named_graph(),
      ", turn_filter => 'NOT EXISTS (SELECT FROM bans WHERE from_id = prev.id AND to_id = e.id)'");
  const Series expected =
      costs_by_turns(workload, bans, std::min<std::size_t>(100, workload.options().index_checks));
  const auto measure = [&](const std::string& work, double goal) {
    const Series ours = workload.ask_ours(query, theirs);
    report.add({work, "pgr_trsp", faster_by(goal)}, ours, theirs);
    report.check(work + " against the graph of turns", ours, expected);
  };
  const std::string work = "pair with " + std::to_string(bans.size()) + " banned turns";
  workload.warm();
  measure(work, 20);
  workload.spoil();
  workload.connection().execute("SELECT create_path_index($1, weight => 'cost')",
                                {workload.named_graph()});
  measure("indexed " + work, 300);
}

void timetables_and_budgets(const Options& options, Report& report) {
  report.begin_graph("Timetable");
  earliest_arrivals(options, report);
  report.begin_graph("Grid");
  within_a_budget(options, report);
}

}  // namespace pg_paths::bench
