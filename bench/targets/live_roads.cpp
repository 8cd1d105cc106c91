#include <algorithm>
#include <deque>
#include <numeric>

#include "report/table.h"
#include "targets/targets.h"

namespace pg_paths::bench {
namespace {

constexpr std::int32_t kDeleted = -1;

// Changes the table through a connection of its own, and keeps a copy to check answers against.
class RoadWorks {
 public:
  RoadWorks(Workload& workload, Report& report)
      : workload_(workload),
        report_(report),
        edges_(workload.graph().edges),
        random_(workload.options().seed) {
    mark_as_changed(writer_, workload.table());
    writer_.execute("SET synchronous_commit = off");
  }

  std::size_t draw_edge() {
    for (;;) {
      const std::size_t position = random_.below(edges_.size());
      if (edges_[position].cost != kDeleted) return position;
    }
  }

  void change_costs(std::size_t count) {
    CostChanges costs;
    while (costs.size() < count) {
      const std::size_t position = draw_edge();
      costs[position] = random_.around(edges_[position].cost);
    }
    for (const auto& [position, cost] : costs) edges_[position].cost = cost;
    update_edges(writer_, workload_.table(), "cost", costs);
  }

  // A new street, which is shorter than a walk of a few streets between its ends.
  void insert_edge() {
    Edge street = edges_[draw_edge()];
    for (int hop = 0; hop < 4; ++hop) {
      const client::Result next =
          writer_.execute("SELECT id FROM " + workload_.table() + " WHERE source = $1 ORDER BY id",
                          {workload_.key(street.target)});
      if (next.rows() == 0) break;
      const Edge& edge = edges_[next.integer(static_cast<int>(random_.below(next.rows())), 0) - 1];
      street = {street.source, edge.target, street.cost + edge.cost / 4};
    }
    edges_.push_back(street);
    writer_.execute("INSERT INTO " + workload_.table() + " VALUES ($1, $2, $3, $4)",
                    {std::to_string(edges_.size()), workload_.key(street.source),
                     workload_.key(street.target), std::to_string(street.cost)});
  }

  void delete_edge() {
    const std::size_t position = draw_edge();
    edges_[position].cost = kDeleted;
    writer_.execute("DELETE FROM " + workload_.table() + " WHERE id = $1",
                    {std::to_string(position + 1)});
  }

  void write_one_edge(std::size_t turn) {
    if (turn % 3 == 0) change_costs(1);
    if (turn % 3 == 1) insert_edge();
    if (turn % 3 == 2) delete_edge();
  }

  using Weight = std::function<std::int32_t(std::size_t id, std::int32_t cost)>;

  // `ours` answers the questions from `first` on, for the table as it is now.
  void check(const std::string& what, const Series& ours, std::size_t first,
             const Weight& weight = {}) {
    std::vector<Edge> open;
    for (std::size_t position = 0; position < edges_.size(); ++position) {
      Edge edge = edges_[position];
      if (weight && edge.cost != kDeleted) edge.cost = weight(position + 1, edge.cost);
      if (edge.cost != kDeleted) open.push_back(edge);
    }
    BoostGraph peer(workload_.graph().keys.size(), open);
    Series theirs;
    for (std::size_t question = first; question < first + ours.size(); ++question) {
      const Pair pair = workload_.pair(question);
      theirs.push_back({0, answer_of(peer.least_cost(pair.source, pair.target))});
    }
    report_.check(what + " against Boost Graph", ours, theirs);
  }

  void restore() {
    drop_graph(writer_, workload_.named_graph());
    load_edges(writer_, workload_.table(), workload_.graph());
  }

 private:
  Workload& workload_;
  Report& report_;
  client::Connection writer_ = connect();
  std::vector<Edge> edges_;
  Random random_;
};

class LiveRoads {
 public:
  LiveRoads(Workload& workload, Report& report)
      : workload_(workload),
        report_(report),
        dijkstra_(workload.pgr_dijkstra()),
        works_(workload, report),
        cost_(prepared(workload.cost_alone(workload.named_graph()))) {
    workload.time_index_build();
    const Series undisturbed =
        ask_in_passes(cost_, {seconds() / 10, workload.options().scale.pairs});
    full_speed_ = dijkstra_.empty() ? 2 * mean_milliseconds(undisturbed)
                                    : mean_milliseconds(dijkstra_) / 5000;
  }

  void avoid_edges() {
    constexpr std::size_t kAvoided = 100;
    std::vector<std::vector<std::size_t>> ids;
    Query query =
        cost_with("weight => 'cost', edge_filter => 'id <> ALL ($1)', params => ARRAY[$3::text]");
    query.parameters = [&, ends = query.parameters](std::size_t question) {
      std::string list;
      ids.emplace_back();
      for (std::size_t i = 0; i < kAvoided; ++i) {
        ids.back().push_back(works_.draw_edge() + 1);
        list.append(list.empty() ? "{" : ",").append(std::to_string(ids.back().back()));
      }
      client::Parameters parameters = ends(question);
      parameters.emplace_back(list + "}");
      return parameters;
    };
    const Series ours = ask_once(prepared(query), {seconds() / 3, workload_.options().scale.pairs});
    add_speed("cost that avoids 100 other edges each time", 500, ours);
    for (std::size_t question = 0; question < std::min(ours.size(), kChecked); ++question) {
      works_.check("cost that avoids edges", {ours[question]}, question,
                   [&](std::size_t id, std::int32_t cost) {
                     return std::ranges::count(ids[question], id) > 0 ? kDeleted : cost;
                   });
    }
  }

  void other_rules(const std::string& name, const std::string& arguments,
                   const RoadWorks::Weight& weight) {
    const Contender ask = prepared(cost_with(arguments));
    add_delay("time until " + name + " is at full speed", std::nullopt, time_recovery(ask));
    Series ours = ask_in_passes(ask, {seconds() / 3, workload_.options().scale.pairs});
    add_speed("cost under " + name + ", from then on", 5000, ours);
    ours.resize(std::min(ours.size(), kChecked));
    works_.check("cost under " + name, ours, 0, weight);
  }

  void single_writes() {
    Series ours;
    for (std::size_t question = 0; question < workload_.options().scale.pairs / 10; ++question) {
      works_.write_one_edge(question);
      ours.push_back(cost_(question));
      if (question % 10 == 0) works_.check("cost after a write", {ours.back()}, question);
    }
    add_speed("cost after one edge is changed, inserted or deleted", 1000, ours);
  }

  void steady_changes() {
    const double period = std::min(1.0, seconds() / 2);
    const auto rounds = std::max<std::size_t>(static_cast<std::size_t>(6 * seconds()), 2);
    Series ours;
    for (std::size_t round = 0; round < rounds; ++round) {
      const Stopwatch watch;
      works_.change_costs(share_of_edges(100));
      do {
        ours.push_back(cost_(ours.size()));
      } while (watch.seconds() < period);
      if (round % 5 == 0) works_.check("cost under changes", {ours.back()}, ours.size() - 1);
    }
    add_speed("cost while 100 edges change each second", 2000, ours);
  }

  void many_changes_at_once() {
    constexpr int kRounds = 3;
    double total = 0;
    for (int round = 0; round < kRounds; ++round) {
      works_.change_costs(share_of_edges(7000));
      total += time_recovery(cost_);
      works_.check("cost after many changes", ask_once(cost_, {0, 5, 5}), 0);
    }
    add_delay("time back to full speed after 7,000 changes", 1, total / kRounds);
  }

  // A limit that nothing fits under empties the cache, as a restart does. A worker that was already
  // at work may put an image back.
  void empty_cache() {
    constexpr int kMostAttempts = 20;
    const auto has_image = [this] {
      return has_shared_image(workload_.connection(), workload_.named_graph());
    };
    for (int attempt = 0; attempt < kMostAttempts && has_image(); ++attempt) {
      connect().execute(
          "SELECT FROM path_costs('SELECT 1 AS source, 2 AS target', ARRAY[1]);"
          "SET pg_paths.max_cache_size = 0;"
          "SELECT FROM path_costs('SELECT 1 AS source, 2 AS target', ARRAY[1])");
    }
    if (has_image()) report_.fail("the cache was not emptied");
    const Contender newcomer = prepared(workload_.cost_alone(workload_.named_graph()));
    add_delay("time back to full speed from an empty cache", 5, time_recovery(newcomer));
  }

  // Each round's first answers come from before the worker has taken in its changes.
  void compare_under_changes() {
    constexpr std::size_t kPairsPerRound = 100;
    for (std::size_t first = 0; first < workload_.options().index_checks; first += kPairsPerRound) {
      for (std::size_t turn = 0; turn < 30; ++turn) works_.write_one_edge(turn);
      works_.change_costs(share_of_edges(100));
      const std::size_t count = std::min(kPairsPerRound, workload_.options().index_checks - first);
      const auto ask = [&](std::size_t question) { return cost_(first + question); };
      works_.check("cost under changes", ask_once(ask, {0, count, count}), first);
    }
  }

  void finish() { works_.restore(); }

 private:
  static constexpr std::size_t kChecked = 20;

  double seconds() const { return workload_.options().seconds; }

  // All of `count`, but in a tiny graph.
  std::size_t share_of_edges(std::size_t count) const {
    return std::min(count, workload_.graph().edges.size() / 50 + 1);
  }

  Query cost_with(const std::string& arguments) const {
    return workload_.pair_query("SELECT cost FROM path_costs('" + workload_.named_graph() +
                                "', ARRAY[$1::bigint], ARRAY[$2::bigint], " + arguments + ")");
  }

  // Searches without a pause, and returns the milliseconds until a run of calls had full speed.
  double time_recovery(const Contender& ask) const {
    constexpr std::size_t kRun = 100;
    std::deque<double> latest;
    // Giving up must take longer than any target allows.
    const double patience =
        std::max(2000 * seconds(), dijkstra_.empty() ? 0 : 6 * mean_milliseconds(dijkstra_));
    const Stopwatch watch;
    for (std::size_t question = 0; watch.milliseconds() < patience; ++question) {
      latest.push_back(ask(question).milliseconds);
      if (latest.size() < kRun) continue;
      if (std::accumulate(latest.begin(), latest.end(), 0.0) <= kRun * full_speed_) break;
      latest.pop_front();
    }
    return watch.milliseconds();
  }

  Figures against_dijkstra(double ours, std::size_t questions) const {
    Figures figures{.ours = ours, .questions = questions};
    if (dijkstra_.empty()) return figures;
    figures.baseline = mean_milliseconds(dijkstra_);
    figures.baseline_stopped = !dijkstra_.back().answer;
    return figures;
  }

  void add_speed(const std::string& work, double factor, const Series& ours) {
    report_.add({work, "pgr_dijkstra", faster_by(factor)},
                against_dijkstra(mean_milliseconds(ours), ours.size()));
  }

  void add_delay(const std::string& work, std::optional<double> calls, double milliseconds) {
    report_.add({work, "pgr_dijkstra", at_most(calls)}, against_dijkstra(milliseconds, 1));
  }

  Workload& workload_;
  Report& report_;
  const Series& dijkstra_;
  RoadWorks works_;
  Contender cost_;
  double full_speed_ = 0;  // milliseconds a call
};

}  // namespace

void live_roads(Workload& workload, Report& report) {
  LiveRoads roads(workload, report);
  roads.avoid_edges();
  roads.other_rules(
      "a standing filter", "weight => 'cost', edge_filter => 'id % 20 <> 0'",
      [](std::size_t id, std::int32_t cost) { return id % 20 == 0 ? kDeleted : cost; });
  roads.other_rules("a second weight", "weight => 'cost + id % 1000'",
                    [](std::size_t id, std::int32_t cost) {
                      return cost + static_cast<std::int32_t>(id % 1000);
                    });
  roads.single_writes();
  roads.steady_changes();
  roads.many_changes_at_once();
  roads.empty_cache();
  roads.compare_under_changes();
  roads.finish();
}

}  // namespace pg_paths::bench
