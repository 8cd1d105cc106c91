#pragma once

// One search on behalf of a SQL call, whichever language asked for it.

#include <chrono>
#include <memory>
#include <optional>
#include <vector>

#include "base/context.h"
#include "search/core/path.h"
#include "search/core/request.h"
#include "search/core/space.h"
#include "search/core/visits.h"
#include "search/pattern/pattern.h"
#include "store/model/open_graph.h"
#include "store/open/graph_source.h"

namespace pg_paths::search {
class Traversal;
}  // namespace pg_paths::search

namespace pg_paths::store {

class RowTurns;
class TurnPlan;

struct SearchReport {
  Oid user;
  Origin origin;
  const char* reason;
  search::Statistics statistics;
  std::uint64_t paths;
  std::chrono::duration<double, std::milli> open_time;
  std::chrono::duration<double, std::milli> search_time;
};

// Of the search that ended last, if it was the current user's.
const SearchReport* last_search_report();

// Rows that a search has found, and that are still to be given.
template <typename Row>
struct RowsAhead {
  std::vector<Row> rows;
  std::size_t given = 0;
  bool are_last = false;
};

struct ChainedPattern {
  search::Pattern elements;
  std::size_t rules_of_ends;  // their graph contains each vertex that a match may start or end at
  // Whether that is the first graph, and has each step of the pattern at the same cost.
  bool is_within_first_graph;
};

// The only way into a search. It owns the graph, the memory budget and the iterator, hands each
// search the path index, and keeps the figures that last_path_search() shows.
class PathSearch {
 public:
  PathSearch(const GraphRequest& request, FunctionCallInfo call);
  PathSearch(const PathSearch&) = delete;
  PathSearch& operator=(const PathSearch&) = delete;
  ~PathSearch();

  OpenGraph& graph() const { return *opened_.graph; }
  Context& context() { return context_; }

  // Where the graph of these rules is searched. Methods that yield no paths, and so have no use for
  // an index, run on this.
  search::Space space(std::size_t rules = 0) {
    return {graph().graph(rules), context_, statistics_};
  }

  // For a Request. `request` is the one that this was made with, and that `plan` has added to.
  search::Turns& open_turns(std::shared_ptr<const TurnPlan> plan, const GraphRequest& request,
                            FunctionCallInfo call);

  // Each searches with the path index of the first graph, if that has one. The result must not
  // outlive this. They give the paths in that graph; the same as a traversal from one source meets
  // them; and the matches of a pattern whose steps are in any of the graphs.
  std::unique_ptr<search::PathIterator> find(search::Request request);
  std::unique_ptr<search::Traversal> find(const search::Request& request, graph::VertexId source,
                                          search::Visits visits);
  std::unique_ptr<search::MatchIterator> find(search::Request request,
                                              const ChainedPattern& pattern);

  // How many paths find() would give. Null if they have to be listed.
  std::optional<std::uint64_t> count(const search::Request& request);

  // Finds paths for next().
  void start(const search::Request& request);
  const search::Path* next();

  // In place of next(), for a caller that reads no hops.
  const search::Path* next_cost();

  // For a search that yields something else than paths: does some of its work, or gets its next
  // row.
  template <typename Work>
  auto timed(Work work) {
    const std::chrono::nanoseconds before = read_clock();
    auto result = work();
    search_time_ += read_clock() - before;
    return result;
  }

  template <typename Rows>
  auto next_of(Rows& rows) {
    const auto* row = timed([&] { return rows.next(); });
    if (row != nullptr) ++path_count_;
    return row;
  }

  // Likewise, for many rows that each take little work and point to nothing. A search runs faster
  // undisturbed, so this finds some at a time, and meanwhile fetches the keys of each one's
  // `last_hop`. A LIMIT wastes a sixteenth at most.
  template <typename Rows, typename Row, typename LastHop>
  const Row* next_of(Rows& rows, RowsAhead<Row>& ahead, LastHop last_hop) {
    if (ahead.given == ahead.rows.size()) {
      if (ahead.are_last) return nullptr;
      ahead.rows.clear();
      ahead.given = 0;
      ahead.are_last = timed([&] {
        for (std::size_t count = batch_size(); count > 0; --count) {
          const Row* row = rows.next();
          if (row == nullptr) return true;
          const search::Hop hop = last_hop(ahead.rows.emplace_back(*row));
          graph().prefetch_keys({&hop, 1});
        }
        return false;
      });
      if (ahead.rows.empty()) return nullptr;
    }
    ++path_count_;
    return &ahead.rows[ahead.given++];
  }

 private:
  using Clock = std::chrono::steady_clock;

  const search::PathIndex* index();
  std::chrono::nanoseconds read_clock() const;
  std::size_t batch_size() const;

  Clock::time_point started_ = Clock::now();
  Oid user_;
  Opened opened_;
  unsigned scans_at_start_ = opened_.graph->scan_count();
  std::shared_ptr<const search::PathIndex> index_;
  Clock::duration open_time_;
  Clock::duration search_time_{};
  std::uint64_t path_count_ = 0;
  Context context_;
  search::Statistics statistics_;
  std::unique_ptr<RowTurns> turns_;
  std::unique_ptr<search::PathIterator> paths_;
  bool has_cheap_costs_ = false;
  RowsAhead<search::Path> costs_;
};

}  // namespace pg_paths::store
