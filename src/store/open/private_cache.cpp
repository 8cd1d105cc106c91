#include "store/open/private_cache.h"

#include <utility>

#include "pg/settings.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {

CachedGraph::CachedGraph(std::shared_ptr<const ReadPlan> read_plan)
    : read_plan_(std::move(read_plan)), built_at_(GetCurrentTimestamp()) {}

CachedGraphs& cached_graphs() {
  constexpr std::size_t kMostEntries = 32;
  // Never destroyed, since that would be after the backend has shut down.
  static auto* const graphs = new CachedGraphs(kMostEntries);
  return *graphs;
}

void put_cached_graph(std::unique_ptr<CachedGraph> entry) {
  cached_graphs().erase_if(is_graph_for<CachedGraph>(entry->read_plan()));
  cached_graphs().put(std::move(entry), pg::max_cache_size(),
                      [](const auto& kept) { return kept->private_bytes(); });
}

void drop_cached_graphs(bool (*is_unwanted)(const CachedGraph&)) {
  cached_graphs().erase_if([is_unwanted](const auto& entry) { return is_unwanted(*entry); });
}

void drop_obsolete_graphs() {
  drop_cached_graphs([](const CachedGraph& entry) { return entry.is_obsolete(); });
}

}  // namespace pg_paths::store
