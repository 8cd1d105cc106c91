#include <algorithm>
#include <atomic>
#include <future>
#include <random>
#include <thread>

#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

// Raises the costs of random edges, and can put them back.
class Writer {
 public:
  explicit Writer(Workload& workload)
      : workload_(workload),
        raised_(workload.graph().edges.size()),
        random_(workload.options().seed) {
    mark_as_changed(connection_, workload.table());
    workload.spoil();
    connection_.execute("SET synchronous_commit = off");
  }

  // In one transaction.
  void update(std::size_t count) {
    std::vector<std::size_t> positions(count);
    for (std::size_t& position : positions) position = random_() % raised_.size();
    std::sort(positions.begin(), positions.end());
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    for (const std::size_t position : positions) ++raised_[position];
    add_to_costs(positions, "1");
  }

  // What Boost Graph answers on the edges as they are now.
  Series expected_costs(std::size_t questions) const {
    std::vector<Edge> edges = workload_.graph().edges;
    for (std::size_t i = 0; i < edges.size(); ++i) edges[i].cost += raised_[i];
    BoostGraph peer(workload_.graph().keys.size(), edges);
    Series costs;
    for (std::size_t question = 0; question < questions; ++question) {
      const Pair pair = workload_.pair(question);
      costs.push_back({0, answer_of(peer.least_cost(pair.source, pair.target))});
    }
    return costs;
  }

  void restore() {
    drop_graph(connection_, workload_.named_graph());
    for (std::vector<std::size_t> positions{0}; !positions.empty(); add_to_costs(positions, "-1")) {
      positions.clear();
      for (std::size_t i = 0; i < raised_.size(); ++i) {
        if (raised_[i] == 0) continue;
        --raised_[i];
        positions.push_back(i);
      }
    }
    connection_.execute("VACUUM " + workload_.table());
    mark_as_loaded(connection_, workload_.table(), workload_.graph());
  }

 private:
  void add_to_costs(const std::vector<std::size_t>& positions, const char* amount) {
    std::string ids;
    for (const std::size_t position : positions) {
      ids += (ids.empty() ? "" : ",") + std::to_string(position + 1);
    }
    connection_.execute(
        "UPDATE " + workload_.table() + " SET cost = cost + $2 WHERE id = ANY ($1::bigint[])",
        {"{" + ids + "}", amount});
  }

  Workload& workload_;
  client::Connection connection_ = connect();
  std::vector<std::uint16_t> raised_;  // by edge
  std::mt19937_64 random_;
};

double percentile(Series series, double share) {
  const auto place =
      series.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(series.size() - 1));
  std::nth_element(series.begin(), place, series.end(),
                   [](const Trial& a, const Trial& b) { return a.milliseconds < b.milliseconds; });
  return place->milliseconds;
}

Series ask_for(const Contender& search, double seconds) {
  return ask_once(search, {seconds, std::numeric_limits<std::size_t>::max()});
}

Series ask_under_writes(const Contender& search, Writer& writer, double seconds,
                        std::size_t rows_a_second) {
  constexpr std::size_t kTransactionsASecond = 100;
  std::atomic<bool> is_over = false;
  std::future<void> writes = std::async(std::launch::async, [&] {
    for (auto next = std::chrono::steady_clock::now(); !is_over;
         std::this_thread::sleep_until(next)) {
      writer.update(rows_a_second / kTransactionsASecond);
      next += std::chrono::milliseconds(1000 / kTransactionsASecond);
    }
  });
  try {
    Series series = ask_for(search, seconds);
    is_over = true;
    writes.get();
    return series;
  } catch (...) {
    is_over = true;
    throw;
  }
}

}  // namespace

void under_writes(Workload& workload, Report& report) {
  constexpr std::size_t kChecked = 3;
  constexpr std::size_t kRowsASecond = 5000;
  constexpr double kLengthOfRun = 18;  // three minutes, as a rule
  const double seconds = workload.options().seconds;
  const std::size_t edges = workload.graph().edges.size();
  const double load = workload.time_load();
  const Contender search = prepared(workload.weighted_path(workload.named_graph()));
  const Contender hops = prepared(workload.unweighted_path(workload.named_graph()));
  const Series quiet = ask_for(search, seconds / 2);
  Writer writer(workload);

  for (const auto& [rows, share] : {std::pair{edges / 500, 0.1}, std::pair{edges / 100, 0.25}}) {
    warm_graph(workload.connection(), workload.named_graph());
    search(0);
    hops(0);
    writer.update(rows);
    const double unread = hops(1).milliseconds;
    const Series first = ask_once(search, {0, kChecked, kChecked});
    const std::string update = " after an UPDATE of " + format_count(rows) + " rows";
    report.add({"first pair" + update, "a load", at_most(share)},
               {.ours = first[0].milliseconds, .baseline = load, .questions = 1});
    report.add({"unweighted pair" + update, "a load", at_most()},
               {.ours = unread, .baseline = load, .questions = 1});
    report.check("pairs" + update + " against Boost Graph", first, writer.expected_costs(kChecked));
  }

  warm_graph(workload.connection(), workload.named_graph());
  search(0);
  const Series busy = ask_under_writes(search, writer, seconds * kLengthOfRun, kRowsASecond);
  const auto add = [&](const std::string& work, double share, const char* baseline, double figure,
                       Goal goal) {
    report.add({work, baseline, goal},
               {.ours = percentile(busy, share), .baseline = figure, .questions = busy.size()});
  };
  add("median pair under " + format_count(kRowsASecond) + " updates a second", 0.5,
      "with no writer", percentile(quiet, 0.5), at_most(4));
  add("the 99th percentile", 0.99, "with no writer", percentile(quiet, 0.99), at_most());
  add("the slowest", 1, "a load", load, at_most(0.1));
  report.check("pairs after steady writes against Boost Graph",
               ask_once(search, {0, kChecked, kChecked}), writer.expected_costs(kChecked));
  writer.restore();
}

}  // namespace pg_paths::bench
