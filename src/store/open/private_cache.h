#pragma once

// The graphs that this backend has open, most recently used first.

#include <cstddef>
#include <list>
#include <memory>
#include <optional>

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

// An entry is out of the cache while it is used, so that an error cannot leave one half updated.
std::unique_ptr<CachedGraph> take_cached_graph(const ReadPlan& read_plan);

// Evicts others, or this one, to stay under pg_paths.max_cache_size.
void put_cached_graph(std::unique_ptr<CachedGraph> entry);

void drop_cached_graphs(bool (*is_unwanted)(const CachedGraph&));

// Worth calling before a load.
void drop_obsolete_graphs();

const std::list<std::unique_ptr<CachedGraph>>& cached_graphs();

// What a statement has opened serves it to its end, even if nothing else may keep it.
std::optional<Opened> find_statement_graph(FunctionCallInfo call, const ReadPlan& read_plan);
void keep_for_statement(FunctionCallInfo call, const ReadPlan& read_plan, Opened opened);

}  // namespace pg_paths::store
