#include "store/upkeep/index_commands.h"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "base/error.h"
#include "pg/attempt.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/notices.h"
#include "pg/settings.h"
#include "pg/sql_text.h"
#include "store/cache/room.h"
#include "store/definition/resolve.h"
#include "store/indexing/index_files.h"
#include "store/indexing/order_file.h"
#include "store/indexing/order_table.h"
#include "store/indexing/stored_index.h"
#include "store/read/function_versions.h"
#include "store/upkeep/warming.h"

extern "C" {
#include "catalog/namespace.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

std::vector<std::string> own_search_path() {
  const List* schemas = pg::call([] { return fetch_search_path(false); });
  std::vector<std::string> path;
  for (int i = 0; i < list_length(schemas); ++i) {
    const Oid schema = list_nth_oid(schemas, i);
    const char* name = pg::call([&] { return get_namespace_name(schema); });
    if (name != nullptr && !isTempNamespace(schema)) path.emplace_back(name);
  }
  return path;
}

// For a weight that the current call has named.
std::shared_ptr<const ReadPlan> analyse_named(std::string_view graph, const StepOptions& options) {
  return ReadPlan::get(whole_graph_request(resolve_named_graph(graph), options));
}

// Whether it is shared. The usual hint about memory is for searches.
bool build_index(std::string_view graph, TrackedGraph& tracked, const IndexDefinition& index) {
  try {
    return tracked.index()->build(describe_index(index), OrderKeeping::kInTable);
  } catch (const MemoryLimitError&) {
    throw Error(sqlstate::kOutOfMemory,
                "building a path index of graph " + in_quotes(graph) + " needs more than " +
                    std::to_string(pg::work_mem_limit() / 1024) + " kB of memory",
                "Raise pg_paths.work_mem.");
  }
}

// Returns its description, which is another if the same weight was indexed as spelled otherwise.
std::string build_now(const std::shared_ptr<const ReadPlan>& read_plan,
                      const IndexDefinition& index) {
  const UserRequestScope on_request;
  const std::string& graph = read_plan->schema()->name.value();
  std::unique_ptr<TrackedGraph> tracked = open_for_upkeep(read_plan, Freshness::kNoChanges);
  if (!tracked) {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "graph " + in_quotes(graph) + " cannot have an index for " + describe_index(index),
                "An index needs permanent tables with their pg_paths triggers and no row security, "
                "and an immutable weight that reads no other table.");
  }
  if (!build_index(graph, *tracked, index)) {
    const std::string name = in_quotes(graph);
    pg::call([&] {
      ereport(NOTICE, errmsg("the path index of graph %s is not shared yet", name.c_str()),
              errhint("Once this transaction has committed, warm_graph() or the next search builds "
                      "a shared one, if pg_paths.max_cache_size leaves room."));
    });
  }
  std::string description = tracked->index()->description().value_or(describe_index(index));
  put_cached_graph(std::move(tracked));
  return description;
}

// The server's own error would not tell that the weight is an index's.
[[noreturn]] void throw_outdated_weight(std::string_view graph, const IndexDefinition& index,
                                        const std::string& reason) {
  std::string arguments = (index.weight ? pg::quote_text(*index.weight) : "NULL") + ", '" +
                          direction_name(index.direction) + "'";
  if (index.reverse_weight)
    arguments += ", reverse_weight => " + pg::quote_text(*index.reverse_weight);
  if (index.default_weight != 1)
    arguments += ", default_weight => " + describe_default_weight(index);
  if (index.one_way) arguments += ", one_way => true";
  std::string weights = index.weight ? in_quotes(*index.weight) : "";
  if (index.reverse_weight)
    weights += (index.weight ? " or " : "") + in_quotes(*index.reverse_weight);
  throw Error(sqlstate::kObjectNotInPrerequisiteState,
              "weight " + weights + " of a path index no longer fits graph " + in_quotes(graph),
              "Call drop_path_index(" + pg::quote_text(graph) + ", " + arguments +
                  "), then create_path_index() with the weight as it is written now.",
              "The weight fails with: " + reason + ".");
}

// Null if the current user is not to run the weight.
std::shared_ptr<const ReadPlan> analyse_for_rebuild(std::string_view graph,
                                                    const IndexDefinition& index) {
  const std::shared_ptr<const SourcePlans> sources = analyse_named(graph, {})->shared_sources();
  std::shared_ptr<const ReadPlan> stored;
  const auto analyse = [&] {
    try {
      stored = analyse_stored_index(sources, index);
    } catch (const pg::ServerError& error) {
      const int state = error.data()->sqlerrcode;
      if (state == ERRCODE_INSUFFICIENT_PRIVILEGE ||
          ERRCODE_TO_CATEGORY(state) != ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION) {
        throw;
      }
      throw_outdated_weight(graph, index, error.what());
    }
  };
  if (!pg::attempt(analyse, [](int state) { return state == ERRCODE_INSUFFICIENT_PRIVILEGE; })) {
    return nullptr;
  }
  if (is_built_in(stored->plans().front())) return stored;
  stored = analyse_own_index(sources, index);
  if (!stored) {
    pg::warning("the path index for " + describe_index(index) + " was not rebuilt",
                "Pass its weight to warm_graph(), or to a search.",
                "A weight that is not built in runs only for a call that names it.");
  }
  return stored;
}

// Those that are automatic, were dropped or rolled back, or were built with a column's former name
// or a function's former definition.
void discard_undefined_indexes(std::string_view graph) {
  std::set<std::string> defined;
  for (const IndexDefinition& index : index_definitions(graph))
    defined.insert(describe_index(index));
  defined.empty() ? discard_order(graph) : erase_unused_orders();
  for (const std::string& path : list_cache_files(graph)) {
    const std::optional<CacheLabel> label = CacheFile::read_label(path);
    if (label && label->facts.kind == CacheKind::kIndex && label->graph == graph &&
        !is_draft(path) &&
        (!defined.contains(label->description) || names_replaced_functions(label->key))) {
      remove_cache_file(path);
    }
  }
  drop_cached_graphs([](const CachedGraph& entry) {
    const auto* tracked = dynamic_cast<const TrackedGraph*>(&entry);
    return tracked != nullptr && tracked->index()->is_disposable();
  });
}

}  // namespace

// The build comes first, since adding the definition makes other changes of definitions wait.
void create_path_index(std::string_view graph, IndexDefinition index) {
  pg::call([] { PreventCommandIfReadOnly("create_path_index()"); });
  check_graph_owner(graph);
  if (pg::is_extension_updated()) index.search_path = own_search_path();
  const std::string built = build_now(analyse_named(graph, options_of(index)), index);
  if (built == describe_index(index)) {
    add_index_definition(graph, index);
    return;
  }
  const std::string name = in_quotes(graph);
  pg::call([&] {
    ereport(NOTICE, errmsg("graph %s has this index already, as %s", name.c_str(), built.c_str()));
  });
}

void drop_path_index(std::string_view graph, const IndexDefinition& index) {
  if (!remove_index_definition(graph, index)) {
    throw Error(sqlstate::kUndefinedObject,
                "graph " + in_quotes(graph) + " has no index for " + describe_index(index),
                "Pass the weight, direction and other options as the view path_cache shows them.");
  }
  discard_undefined_indexes(graph);
}

void rebuild_path_indexes(std::string_view graph, const StepOptions& named) {
  discard_undefined_indexes(graph);
  for (const IndexDefinition& index : index_definitions(graph)) {
    const bool is_named =
        index.weight == named.weight && index.reverse_weight == named.reverse_weight;
    const std::shared_ptr<const ReadPlan> read_plan =
        is_named ? analyse_named(graph, options_of(index)) : analyse_for_rebuild(graph, index);
    if (read_plan) build_now(read_plan, index);
  }
}

}  // namespace pg_paths::store
