// Whether a path index is there when it is needed: under steady updates, and after a restart.

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <map>
#include <thread>

#include "graphs/generate.h"
#include "near_pairs.h"
#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// Searches come by the clock. Back to back, the quick ones would outnumber the rest.
constexpr std::chrono::milliseconds kPeriod{30};
constexpr double kUpdatesASecond = 500;

struct Searcher {
  explicit Searcher(Query asked) : query(std::move(asked)) {}

  // Returns whether the index answered.
  bool ask() {
    const auto next = std::chrono::steady_clock::now() + kPeriod;
    answers.push_back(time_unprepared(connection, query, answers.size()));
    const std::string method = connection.execute("SELECT method FROM last_path_search()").text();
    std::this_thread::sleep_until(next);
    return method == "contraction hierarchy";
  }

  Query query;
  client::Connection connection = connect();
  Series answers;
};

// Sets a column of random edges to between half and twice their first costs, and remembers that.
class UpdateStream {
 public:
  UpdateStream(Workload& workload, std::string column)
      : workload_(workload), column_(std::move(column)), random_(workload.options().seed) {}

  // In one transaction.
  void write(std::size_t count) {
    const std::vector<Edge>& edges = workload_.graph().edges;
    CostChanges& batch = batches_.emplace_back();
    while (batch.size() < std::min(count, edges.size())) {
      const std::size_t position = random_.below(edges.size());
      batch[position] = random_.around(edges[position].cost);
    }
    update_edges(workload_.connection(), workload_.table(), column_, batch);
  }

  // Each question came after the batch with its number. A check takes a new copy of the graph, so
  // only some have one.
  void check(const std::string& what, const Series& answers, Report& report) const {
    constexpr std::size_t kChecks = 40;
    std::vector<Edge> edges = workload_.graph().edges;
    for (std::size_t question = 0; question < answers.size(); ++question) {
      for (const auto& [position, value] : batches_[question]) {
        if (column_ == "cost") edges[position].cost = value;
      }
      if (question % (answers.size() / kChecks + 1) != 0) continue;
      const Pair pair = workload_.pair(question);
      BoostGraph peer(workload_.graph().keys.size(), edges);
      report.check(what, {answers[question]},
                   {{0, answer_of(peer.least_cost(pair.source, pair.target))}});
    }
  }

 private:
  Workload& workload_;
  std::string column_;
  Random random_;
  std::vector<CostChanges> batches_;
};

bool is_worker_running(client::Connection& connection) {
  return connection.execute("SELECT FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'")
             .rows() > 0;
}

void measure_under_updates(Workload& workload, const std::string& column, const std::string& what,
                           Report& report) {
  workload.time_index_build();
  UpdateStream updates(workload, column);
  Searcher searcher(workload.cost_alone(workload.named_graph()));
  std::size_t written = 0;
  std::size_t unindexed = 0;
  double elapsed = 0;
  double busy = 0;
  for (const Stopwatch watch; elapsed < 6000 * workload.options().seconds;) {
    const auto due = static_cast<std::size_t>(watch.seconds() * kUpdatesASecond);
    updates.write(due - std::exchange(written, due));
    if (!searcher.ask()) ++unindexed;
    const double before = std::exchange(elapsed, watch.milliseconds());
    if (is_worker_running(workload.connection())) busy += elapsed - before;
  }
  const std::string under =
      " under " + format_count(kUpdatesASecond) + " updates a second of " + what;
  updates.check("pairs" + under, searcher.answers, report);
  report.add({"pairs without the index" + under, "all calls", at_most(0.01)},
             share_of_calls(unindexed, searcher.answers.size()));
  report.add({"the worker's time" + under, "the whole time", at_most(0.2)},
             {.ours = busy, .baseline = elapsed});
}

}  // namespace

void index_under_updates(Workload& workload, Report& report) {
  Workload copy(workload.options(), workload.role(), workload.graph(), "updated");
  mark_as_changed(copy.connection(), copy.table());
  copy.connection().execute("ALTER TABLE " + copy.table() + " ADD note integer DEFAULT 0");
  measure_under_updates(copy, "note", "an unread column", report);
  measure_under_updates(copy, "cost", "costs", report);
  drop_graph(copy.connection(), copy.named_graph());
  copy.connection().execute("DROP TABLE " + copy.table());
}

void index_after_restart(Workload& workload, Report& report) {
  constexpr double kBuildsUntilGivingUp = 3;
  const Options& options = workload.options();
  if (options.restart_command.empty())
    throw std::runtime_error("this needs scripts/bench, to restart the server");
  Workload joined(options, workload.role(),
                  join_copies(workload.graph(), options.scale.road_copies), "joined");
  // A far pair would take longer than some builds, and so blur the time.
  const NearPairs pairs(joined, joined.graph().edges, options.scale.pairs / 20);
  const double build = joined.time_index_build();

  const int status = std::system(options.restart_command.c_str());
  const Stopwatch watch;
  workload.reconnect();
  joined.reconnect();
  if (status != 0) throw std::runtime_error("could not restart the server");
  Searcher searcher(pairs.query(joined.named_graph()));
  double asked_at = 0;
  bool is_back = false;
  while (!is_back && asked_at < std::max(kBuildsUntilGivingUp * build, 1000.0)) {
    asked_at = watch.milliseconds();
    is_back = searcher.ask();
  }
  const double waited = asked_at + searcher.answers.back().milliseconds;
  // The restored index answers each pair too.
  for (std::size_t more = 0; is_back && more < pairs.size(); ++more) {
    searcher.answers.push_back(
        time_unprepared(searcher.connection, searcher.query, searcher.answers.size()));
  }
  report.check("near pairs after a restart", searcher.answers,
               pairs.expected(searcher.answers.size()));
  report.add({"time until the index is back, on " + format_count(options.scale.road_copies) +
                  " joined copies",
              "the first build", at_most(0.25)},
             {.ours = waited, .baseline = build, .ours_stopped = !is_back});
  drop_graph(joined.connection(), joined.named_graph());
}

}  // namespace pg_paths::bench
