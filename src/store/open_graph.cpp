// The one place that decides where a query's graph comes from.

#include "store/open_graph.h"

#include <utility>

#include "pg/settings.h"
#include "store/cache/directory.h"
#include "store/cache/tracked_graph.h"
#include "store/cache/untracked_graph.h"
#include "store/probed_graph.h"
#include "store/read/load.h"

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

bool is_too_large_to_cache(const Reader& reader) {
  return estimate_rows(*reader.schema()) * kBytesPerRow > static_cast<double>(pg::max_cache_size());
}

Opened open_cached(const std::shared_ptr<const Reader>& reader,
                   std::unique_ptr<CachedGraph> entry) {
  Origin origin = Origin::kPrivateCache;
  std::unique_ptr<CachedGraph> current;
  if (reader->schema()->name && reader->is_trackable()) {
    current = TrackedGraph::open(reader, take_if<TrackedGraph>(entry), Freshness::kAny, origin);
  }
  if (!current) {
    std::unique_ptr<UntrackedGraph> untracked = take_if<UntrackedGraph>(entry);
    if (!untracked || untracked->is_obsolete()) {
      untracked = nullptr;
      entry = nullptr;
      drop_obsolete_graphs();
      untracked = std::make_unique<UntrackedGraph>(reader);
      origin = Origin::kLoaded;
      if (!untracked->is_reusable()) return {untracked->graph(), origin};
    }
    current = std::move(untracked);
  }
  Opened opened{current->graph(), origin};
  put_cached_graph(std::move(current));
  return opened;
}

}  // namespace

Opened open_graph(const GraphRequest& request, FunctionCallInfo call) {
  const std::shared_ptr<const Reader> reader = Reader::get(request);
  const auto may_probe = [&] { return !request.needs_all_vertices && can_probe(*reader); };
  const auto probe = [&] { return Opened{make_probed_graph(reader), Origin::kIndexProbes}; };
  if (!request.use_cache) {
    return may_probe() ? probe() : Opened{UntrackedGraph(reader).graph(), Origin::kLoaded};
  }

  if (std::optional<Opened> kept = find_statement_graph(call, *reader)) return std::move(*kept);
  follow_cache_limit();
  std::unique_ptr<CachedGraph> entry = take_cached_graph(*reader);
  if (!entry && is_too_large_to_cache(*reader) && may_probe()) return probe();
  try {
    Opened opened = open_cached(reader, std::move(entry));
    keep_for_statement(call, *reader, opened);
    return opened;
  } catch (const MemoryLimitError&) {
    if (!may_probe()) throw;
    return probe();
  }
}

}  // namespace pg_paths::store
