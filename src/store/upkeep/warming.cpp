#include "store/upkeep/warming.h"

#include <memory>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/notices.h"
#include "store/cache/build_request.h"
#include "store/cache/room.h"
#include "store/definition/resolve.h"
#include "store/upkeep/commands.h"

extern "C" {
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

void repair_tracking(const Schema& schema) {
  if (!schema.name || XactReadOnly) return;
  for (const VertexTable& table : schema.vertex_tables) track_if_heap(table.rows.relation);
  for (const EdgeTable& table : schema.edge_tables) track_if_heap(table.rows.relation);
}

}  // namespace

GraphRequest whole_graph_request(std::shared_ptr<const Schema> schema, const StepOptions& options) {
  GraphRequest request;
  request.rules.push_back(make_rules(*schema, options));
  request.schema = std::move(schema);
  request.needs_all_vertices = true;
  return request;
}

std::unique_ptr<TrackedGraph> open_for_upkeep(const std::shared_ptr<const ReadPlan>& read_plan,
                                              Freshness freshness) {
  // The graph may have been made earlier in this very statement.
  pg::call([] {
    CommandCounterIncrement();
    PushCopiedSnapshot(GetActiveSnapshot());
    UpdateActiveSnapshotCommandId();
  });

  std::unique_ptr<TrackedGraph> graph;
  if (read_plan->schema()->name && read_plan->is_trackable()) {
    take_cached_graph<CachedGraph>(*read_plan);
    graph = TrackedGraph::open(read_plan, nullptr, freshness).graph;
  }
  pg::call(PopActiveSnapshot);
  return graph;
}

bool warm_graph(std::string_view graph, StepOptions options) {
  const UserRequestScope on_request;
  repair_tracking(*resolve_graph(graph));
  options.allow_negative = true;
  const GraphRequest request = whole_graph_request(resolve_graph(graph), options);
  std::unique_ptr<TrackedGraph> tracked =
      open_for_upkeep(ReadPlan::get(request), Freshness::kNoChanges);
  if (!tracked) {
    options.allow_negative = false;
    open_graph(whole_graph_request(request.schema, options), nullptr);
    return false;
  }
  if (tracked->found_no_room()) {
    pg::warning("graph " + in_quotes(graph) + " found no room in the shared cache",
                "Raise pg_paths.max_cache_size, or see the server's log for a full disk.",
                "Each connection that searches it reads the tables by itself.");
  }
  if (tracked->is_all_shared()) forget_failures(tracked->read_plan());
  put_cached_graph(std::move(tracked));
  return true;
}

}  // namespace pg_paths::store
