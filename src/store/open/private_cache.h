#pragma once

// The graphs that this backend has open, most recently used first.

#include <cstddef>
#include <memory>

#include "base/lru.h"
#include "store/image/image_graph.h"
#include "store/open/graph_source.h"
#include "store/read/read_plan.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace pg_paths::store {

class CachedGraph {
 public:
  explicit CachedGraph(std::shared_ptr<const ReadPlan> read_plan);
  CachedGraph(const CachedGraph&) = delete;
  CachedGraph& operator=(const CachedGraph&) = delete;
  virtual ~CachedGraph() = default;

  const ReadPlan& read_plan() const { return *read_plan_; }
  TimestampTz built_at() const { return built_at_; }
  virtual const std::shared_ptr<ImageGraph>& graph() const = 0;

  // Of the arrays that only this backend has.
  virtual std::size_t private_bytes() const = 0;

  // Whether it is unlikely ever to serve again.
  virtual bool is_obsolete() const = 0;

 private:
  std::shared_ptr<const ReadPlan> read_plan_;
  TimestampTz built_at_;
};

using CachedGraphs = Lru<std::unique_ptr<CachedGraph>>;

CachedGraphs& cached_graphs();

template <typename Kind>
auto is_graph_for(const ReadPlan& read_plan) {
  return [&read_plan](const std::unique_ptr<CachedGraph>& entry) {
    return (&entry->read_plan() == &read_plan || entry->read_plan().key() == read_plan.key()) &&
           dynamic_cast<const Kind*>(entry.get()) != nullptr;
  };
}

// An entry is out of the cache while it is changed, so that an error cannot leave one half updated.
template <typename Kind>
std::unique_ptr<Kind> take_cached_graph(const ReadPlan& read_plan) {
  auto entry = cached_graphs().take(is_graph_for<Kind>(read_plan));
  return std::unique_ptr<Kind>(entry ? static_cast<Kind*>(entry->release()) : nullptr);
}

// Null if there is none, or it is obsolete. Valid until the cache is next used.
template <typename Kind>
const Kind* find_cached_graph(const ReadPlan& read_plan) {
  const auto* entry = cached_graphs().find(is_graph_for<Kind>(read_plan));
  return entry != nullptr && !(*entry)->is_obsolete() ? static_cast<Kind*>(entry->get()) : nullptr;
}

// Evicts others, or this one, to stay under pg_paths.max_cache_size.
void put_cached_graph(std::unique_ptr<CachedGraph> entry);

void drop_cached_graphs(bool (*is_unwanted)(const CachedGraph&));

// Worth calling before a load.
void drop_obsolete_graphs();

}  // namespace pg_paths::store
