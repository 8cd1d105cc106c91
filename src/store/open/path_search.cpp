#include "store/open/path_search.h"

#include <algorithm>
#include <ctime>
#include <utility>

#include "base/assertion.h"
#include "pg/settings.h"
#include "search/find_matches.h"
#include "search/find_paths.h"
#include "search/methods/listing/path_count.h"
#include "search/methods/listing/traversal.h"
#include "store/indexing/open_index.h"
#include "store/turns/row_turns.h"

extern "C" {
#include "miscadmin.h"
}

namespace pg_paths::store {
namespace {

std::optional<SearchReport> last_report;

}  // namespace

PathSearch::PathSearch(const GraphRequest& request, FunctionCallInfo call)
    : user_(GetUserId()),
      opened_(open_graph(request, call)),
      open_time_(Clock::now() - started_),
      context_(pg::make_context()) {}

PathSearch::~PathSearch() {
  const bool has_scanned = graph().scan_count() > scans_at_start_;
  last_report = {user_,
                 has_scanned ? Origin::kLoaded : opened_.origin,
                 has_scanned ? "the search went so far that a scan was cheaper" : opened_.reason,
                 statistics_,
                 path_count_,
                 open_time_,
                 search_time_};
  if (opened_.index) opened_.index->note_search(statistics_.vertices_visited);
}

search::Turns& PathSearch::open_turns(std::shared_ptr<const TurnPlan> plan,
                                      const GraphRequest& request, FunctionCallInfo call) {
  turns_ = std::make_unique<RowTurns>(std::move(plan), request, graph(), call, context_);
  return *turns_;
}

const search::PathIndex* PathSearch::index() {
  if (opened_.index && !index_) index_ = opened_.index->current(graph().graph(0));
  return index_.get();
}

std::unique_ptr<search::PathIterator> PathSearch::find(search::Request request) {
  request.index = index();
  return search::find_paths(graph().graph(0), request, context_, statistics_);
}

std::unique_ptr<search::Traversal> PathSearch::find(const search::Request& request,
                                                    graph::VertexId source, search::Visits visits) {
  search::Space guided = space();
  if (request.targets) guided.lower_bounds = index();
  return std::make_unique<search::Traversal>(guided, request, source, visits);
}

std::unique_ptr<search::MatchIterator> PathSearch::find(search::Request request,
                                                        const ChainedPattern& pattern) {
  PG_PATHS_ASSERT(!pattern.is_within_first_graph || pattern.rules_of_ends == 0);
  if (pattern.is_within_first_graph) request.index = index();
  return search::find_matches(graph().graph(pattern.rules_of_ends), pattern.elements, request,
                              context_, statistics_);
}

std::optional<std::uint64_t> PathSearch::count(const search::Request& request) {
  return search::count_short_paths(space(), request);
}

void PathSearch::start(const search::Request& request) {
  paths_ = timed([&] { return find(request); });
  has_cheap_costs_ = request.is_plain() && !request.max_hops && request.min_hops == 0 &&
                     graph().graph(0).cost_range() != graph::CostRange::kSomeNegative;
}

const search::Path* PathSearch::next() {
  if (!paths_) return nullptr;
  const search::Path* path = next_of(*paths_);
  if (path != nullptr && !path->hops.empty()) graph().prefetch_keys(path->hops);
  return path;
}

const search::Path* PathSearch::next_cost() {
  if (!has_cheap_costs_) return next_of(*paths_);
  return next_of(*paths_, costs_, [](const search::Path& path) -> search::Hop {
    return {path.target, {}, path.cost};
  });
}

std::size_t PathSearch::batch_size() const {
  constexpr std::size_t kMostRows = 512;
  const graph::Graph& searched = graph().graph(0);
  // These could meet an error in a row that the caller never needs.
  if (searched.is_lazy() || searched.evaluates_per_row()) return 1;
  return std::min<std::size_t>(path_count_ / 16 + 1, kMostRows);
}

// Reading the precise clock twice takes longer than many a row. So after the first rows a coarse
// one takes over, whose ticks add up to the same on average.
std::chrono::nanoseconds PathSearch::read_clock() const {
#ifdef CLOCK_MONOTONIC_COARSE
  constexpr std::uint64_t kRowsTimedPrecisely = 1000;
  if (timespec time;
      path_count_ >= kRowsTimedPrecisely && clock_gettime(CLOCK_MONOTONIC_COARSE, &time) == 0) {
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  }
#endif
  return Clock::now().time_since_epoch();
}

// The counts tell of rows that a search in a SECURITY DEFINER function read, so they stay its own.
const SearchReport* last_search_report() {
  return last_report && last_report->user == GetUserId() ? &*last_report : nullptr;
}

}  // namespace pg_paths::store
