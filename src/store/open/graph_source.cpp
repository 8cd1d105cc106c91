#include "store/open/graph_source.h"

#include <utility>

#include "pg/settings.h"
#include "store/cache/room.h"
#include "store/image/load.h"
#include "store/open/probed_graph.h"
#include "store/open/tracked_graph.h"
#include "store/open/untracked_graph.h"

namespace pg_paths::store {
namespace {

// With integer keys and one weight. Other graphs are found out when they are loaded.
constexpr double kBytesPerRow = 48;

template <typename Kind>
std::unique_ptr<Kind> take_if(std::unique_ptr<CachedGraph>& entry) {
  if (dynamic_cast<Kind*>(entry.get()) == nullptr) return nullptr;
  return std::unique_ptr<Kind>(static_cast<Kind*>(entry.release()));
}

void follow_cache_limit() {
  static std::size_t limit = pg::max_cache_size();
  if (pg::max_cache_size() < std::exchange(limit, pg::max_cache_size())) make_room(0);
}

bool is_too_large_to_cache(const ReadPlan& read_plan) {
  return estimate_rows(*read_plan.schema()) * kBytesPerRow >
         static_cast<double>(pg::max_cache_size());
}

Opened open_cached(const std::shared_ptr<const ReadPlan>& read_plan,
                   std::unique_ptr<CachedGraph> entry) {
  Origin origin = Origin::kPrivateCache;
  std::unique_ptr<CachedGraph> current;
  std::shared_ptr<OpenIndex> index;
  if (read_plan->schema()->name && read_plan->is_trackable()) {
    auto tracked =
        TrackedGraph::open(read_plan, take_if<TrackedGraph>(entry), Freshness::kAny, origin);
    if (tracked) index = tracked->index();
    current = std::move(tracked);
  }
  if (!current) {
    std::unique_ptr<UntrackedGraph> untracked = take_if<UntrackedGraph>(entry);
    if (!untracked || untracked->is_obsolete()) {
      untracked = nullptr;
      entry = nullptr;
      drop_obsolete_graphs();
      untracked = std::make_unique<UntrackedGraph>(read_plan);
      origin = Origin::kLoaded;
      if (!untracked->is_reusable()) return {untracked->graph(), origin};
    }
    current = std::move(untracked);
  }
  Opened opened{current->graph(), origin, std::move(index)};
  put_cached_graph(std::move(current));
  return opened;
}

}  // namespace

Opened open_graph(const GraphRequest& request, FunctionCallInfo call) {
  const std::shared_ptr<const ReadPlan> read_plan = ReadPlan::get(request);
  const auto may_probe = [&] { return !request.needs_all_vertices && can_probe(*read_plan); };
  const auto probe = [&] { return Opened{make_probed_graph(read_plan), Origin::kIndexProbes}; };
  if (!request.use_cache) {
    return may_probe() ? probe() : Opened{UntrackedGraph(read_plan).graph(), Origin::kLoaded};
  }

  if (std::optional<Opened> kept = find_statement_graph(call, *read_plan)) return std::move(*kept);
  follow_cache_limit();
  std::unique_ptr<CachedGraph> entry = take_cached_graph(*read_plan);
  if (!entry && is_too_large_to_cache(*read_plan) && may_probe()) return probe();
  try {
    Opened opened = open_cached(read_plan, std::move(entry));
    keep_for_statement(call, *read_plan, opened);
    return opened;
  } catch (const MemoryLimitError&) {
    if (!may_probe()) throw;
    return probe();
  }
}

}  // namespace pg_paths::store
