#include "store/upkeep/warming.h"

#include <memory>
#include <set>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/definition/resolve.h"
#include "store/indexing/order_file.h"
#include "store/open/tracked_graph.h"
#include "store/read/function_versions.h"
#include "store/tracking/triggers.h"

extern "C" {
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

GraphRequest make_request(std::shared_ptr<const Schema> schema, const StepOptions& options) {
  GraphRequest request;
  request.rules.push_back(make_rules(*schema, options));
  request.schema = std::move(schema);
  request.needs_all_vertices = true;
  return request;
}

// Null if the graph cannot be shared.
std::unique_ptr<TrackedGraph> open_fresh(const GraphRequest& request) {
  // The graph may have been made earlier in this very statement.
  pg::call([] {
    CommandCounterIncrement();
    PushCopiedSnapshot(GetActiveSnapshot());
    UpdateActiveSnapshotCommandId();
  });
  const std::shared_ptr<const ReadPlan> read_plan = ReadPlan::get(request);
  std::unique_ptr<TrackedGraph> graph;
  if (read_plan->schema()->name && read_plan->is_trackable()) {
    take_cached_graph<CachedGraph>(*read_plan);
    Origin origin = Origin::kLoaded;
    graph = TrackedGraph::open(read_plan, nullptr, Freshness::kNoChanges, origin);
  }
  pg::call(PopActiveSnapshot);
  return graph;
}

void repair_tracking(const Schema& schema) {
  if (!schema.name || XactReadOnly) return;
  for (const VertexTable& table : schema.vertex_tables) start_tracking(table.rows.relation);
  for (const EdgeTable& table : schema.edge_tables) start_tracking(table.rows.relation);
}

// The server's own error would not tell that the weight is an index's.
void rebuild_path_index(std::string_view graph, const IndexDefinition& index) {
  std::string reason;
  try {
    build_path_index(graph, index);
    return;
  } catch (const pg::ServerError& error) {
    const int state = error.data()->sqlerrcode;
    const bool is_in_weight =
        index.weight && state != ERRCODE_INSUFFICIENT_PRIVILEGE &&
        ERRCODE_TO_CATEGORY(state) == ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION;
    if (!is_in_weight) throw;
    reason = error.what();
  }
  const std::string weight = index.weight.value_or("");
  throw Error(
      sqlstate::kObjectNotInPrerequisiteState,
      "weight " + in_quotes(weight) + " of a path index no longer fits graph " + in_quotes(graph),
      "Call drop_path_index(" + pg::quote_text(graph) + ", " + pg::quote_text(weight) + ", '" +
          direction_name(index.direction) +
          "'), then create_path_index() with the weight as it is written now.",
      "The weight fails with: " + reason + ".");
}

}  // namespace

void warm_graph(std::string_view graph, const std::optional<std::string>& weight) {
  repair_tracking(*resolve_graph(graph));
  StepOptions options;
  options.weight = weight;
  options.allow_negative = true;
  const GraphRequest request = make_request(resolve_graph(graph), options);
  std::unique_ptr<TrackedGraph> tracked = open_fresh(request);
  if (!tracked) {
    options.allow_negative = false;
    open_graph(make_request(request.schema, options), nullptr);
    return;
  }
  put_cached_graph(std::move(tracked));
  discard_undefined_indexes(graph);
  for (const IndexDefinition& index : index_definitions(graph)) rebuild_path_index(graph, index);
}

std::string build_path_index(std::string_view graph, const IndexDefinition& index) {
  StepOptions options;
  options.weight = index.weight;
  options.direction = index.direction;
  std::unique_ptr<TrackedGraph> tracked =
      open_fresh(make_request(resolve_named_graph(graph), options));
  if (!tracked) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "graph " + in_quotes(graph) + " cannot have an index for " + describe_index(index),
                "An index needs permanent tables with their pg_paths triggers and no row security, "
                "and an immutable weight that reads no other table.");
  }
  if (!tracked->index()->build(describe_index(index))) {
    const std::string name = in_quotes(graph);
    pg::call([&] {
      ereport(NOTICE, errmsg("the path index of graph %s is not shared yet", name.c_str()),
              errhint("Call warm_graph() after this transaction has committed, and check that "
                      "pg_paths.max_cache_size leaves room for it."));
    });
  }
  std::string description = tracked->index()->description().value_or(describe_index(index));
  put_cached_graph(std::move(tracked));
  return description;
}

void discard_undefined_indexes(std::string_view graph) {
  std::set<std::string> defined;
  for (const IndexDefinition& index : index_definitions(graph))
    defined.insert(describe_index(index));
  for (const std::string& path : list_cache_files()) {
    const std::optional<CacheLabel> label = CacheFile::read_label(path);
    if (label && label->facts.kind == CacheKind::kIndex && label->graph == graph &&
        (!defined.contains(label->description) || names_replaced_functions(label->key))) {
      remove_cache_file(path);
    }
  }
  if (defined.empty()) discard_order_file(graph);
  // A private index has no file.
  drop_cached_graphs([](const CachedGraph& entry) {
    const auto* tracked = dynamic_cast<const TrackedGraph*>(&entry);
    return tracked != nullptr && tracked->index()->private_bytes() > 0;
  });
}

std::string describe_index(const IndexDefinition& index) {
  return (index.weight ? "weight: " + *index.weight + "; " : "") +
         "direction: " + direction_name(index.direction);
}

}  // namespace pg_paths::store
