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
#include "pg/restricted_role.h"
#include "pg/settings.h"
#include "pg/sql_text.h"
#include "store/definition/resolve.h"
#include "store/indexing/index_files.h"
#include "store/indexing/order_file.h"
#include "store/read/function_versions.h"
#include "store/upkeep/rebuilding_role.h"
#include "store/upkeep/warming.h"
#include "store/upkeep/worker.h"

extern "C" {
#include "catalog/namespace.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

std::vector<Oid> tables_of(const Schema& schema) {
  std::vector<Oid> tables;
  for (const EdgeTable& table : schema.edge_tables) tables.push_back(table.rows.relation);
  for (const VertexTable& table : schema.vertex_tables) tables.push_back(table.rows.relation);
  return tables;
}

Oid find_schema(const std::string& name) {
  return pg::call([&] { return get_namespace_oid(name.c_str(), true); });
}

std::vector<Oid> own_search_path() {
  const List* schemas = pg::call([] { return fetch_search_path(false); });
  std::vector<Oid> path;
  for (int i = 0; i < list_length(schemas); ++i) {
    if (!isTempNamespace(list_nth_oid(schemas, i))) path.push_back(list_nth_oid(schemas, i));
  }
  return path;
}

std::vector<Oid> trusted_part(const std::vector<Oid>& path, Oid owner) {
  std::vector<Oid> trusted;
  for (const Oid schema : path) {
    if (std::ranges::count(trusted, schema) == 0 && pg::is_trusted_by(owner, schema))
      trusted.push_back(schema);
  }
  return trusted;
}

// The definition's, or else where the owner's functions are likely to be. An owner whose own path
// has all that keeps it, since an index on a function whose body is a string serves only the path
// that it was built with.
std::vector<Oid> search_path_for(const Schema& schema, const IndexDefinition& index, Oid owner) {
  std::vector<Oid> path;
  for (const std::string& name : index.search_path) path.push_back(find_schema(name));
  path.push_back(find_schema(pg::call([&] { return GetUserNameFromId(owner, false); })));
  for (const Oid table : tables_of(schema))
    path.push_back(pg::call([&] { return get_rel_namespace(table); }));
  path.push_back(find_schema("public"));
  // A schema that has been renamed is one of those others, with luck.
  const std::size_t named = index.search_path.size();
  if (named > 0 && std::find(path.begin(), path.end(), InvalidOid) >= path.begin() + named)
    path.resize(named);
  path = trusted_part(path, owner);
  if (GetUserId() != owner) return path;
  const std::vector<Oid> own = trusted_part(own_search_path(), owner);
  const auto is_own = [&](Oid wanted) { return std::ranges::count(own, wanted) > 0; };
  return std::ranges::all_of(path, is_own) ? own : path;
}

std::unique_ptr<TrackedGraph> open_indexed(std::string_view graph, const IndexDefinition& index,
                                           Freshness freshness) {
  std::unique_ptr<TrackedGraph> tracked = open_for_upkeep(
      whole_graph_request(resolve_named_graph(graph), options_of(index)), freshness);
  if (tracked) return tracked;
  throw Error(sqlstate::kObjectNotInPrerequisiteState,
              "graph " + in_quotes(graph) + " cannot have an index for " + describe_index(index),
              "An index needs permanent tables with their pg_paths triggers and no row security, "
              "and an immutable weight that reads no other table.");
}

// Whether it is shared. The usual hint about memory is for searches.
bool build_index(std::string_view graph, TrackedGraph& tracked, const IndexDefinition& index) {
  try {
    return tracked.index()->build(describe_index(index));
  } catch (const MemoryLimitError&) {
    throw Error(sqlstate::kOutOfMemory,
                "building a path index of graph " + in_quotes(graph) + " needs more than " +
                    std::to_string(pg::work_mem_limit() / 1024) + " kB of memory",
                "Raise pg_paths.work_mem.");
  }
}

// Returns its description, which is another if the same weight was indexed as spelled otherwise.
std::string build_now(std::string_view graph, const IndexDefinition& index) {
  std::unique_ptr<TrackedGraph> tracked = open_indexed(graph, index, Freshness::kNoChanges);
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

void build_in_background(std::string_view graph, const IndexDefinition& index) {
  const std::unique_ptr<TrackedGraph> tracked = open_indexed(graph, index, Freshness::kAny);
  try {
    build_index(graph, *tracked, index);
  } catch (const Error& error) {
    if (error.state() == sqlstate::kProgramLimitExceeded)
      tracked->index()->give_up(describe_index(index));
    throw;
  }
}

std::optional<CacheLabel> image_label(std::string_view graph) {
  return CacheFile::read_label(cache_path(graph, CacheKind::kImage));
}

// The graph may have got a new image while they were being built.
void discard_outdated_indexes(std::string_view graph) {
  for (const std::string& path : list_cache_files(graph)) {
    const std::optional<CacheLabel> label =
        path.ends_with(kind_name(CacheKind::kIndex)) ? CacheFile::read_label(path) : std::nullopt;
    if (label && !is_on_current_image(*label)) remove_cache_file(path);
  }
}

// The server's own error would not tell that the weight is an index's.
template <typename Build>
void build_as_owner(std::string_view graph, const IndexDefinition& index, Build build) {
  const Oid owner = graph_owner(graph).value_or(InvalidOid);
  if (pg::call([&] { return GetUserNameFromId(owner, true); }) == nullptr) {
    throw Error(
        sqlstate::kObjectNotInPrerequisiteState,
        "the owner of graph " + in_quotes(graph) + " has been dropped",
        "Its path indexes are built as its owner. Drop the graph, and create it and them again.");
  }
  std::string reason;
  try {
    const std::shared_ptr<const Schema> schema = resolve_named_graph(graph);
    const pg::RestrictedRole role(rebuilding_role(owner, *schema),
                                  search_path_for(*schema, index, owner));
    build(graph, index);
    return;
  } catch (const pg::ServerError& error) {
    const int state = error.data()->sqlerrcode;
    const bool is_in_weight =
        (index.weight || index.reverse_weight) && state != ERRCODE_INSUFFICIENT_PRIVILEGE &&
        ERRCODE_TO_CATEGORY(state) == ERRCODE_SYNTAX_ERROR_OR_ACCESS_RULE_VIOLATION;
    if (!is_in_weight) throw;
    reason = error.what();
  }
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

// Those that are automatic, were dropped or rolled back, or were built with a column's former name
// or a function's former definition.
void discard_undefined_indexes(std::string_view graph) {
  std::set<std::string> defined;
  for (const IndexDefinition& index : index_definitions(graph))
    defined.insert(describe_index(index));
  if (defined.empty()) discard_order_file(graph);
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

StepOptions options_of(const IndexDefinition& index) {
  StepOptions options;
  options.weight = index.weight;
  options.direction = index.direction;
  options.reverse_weight = index.reverse_weight;
  options.default_weight = index.default_weight;
  options.one_way = index.one_way;
  return options;
}

// The build comes first, since adding the definition makes other changes of definitions wait.
void create_path_index(std::string_view graph, IndexDefinition index) {
  pg::call([] { PreventCommandIfReadOnly("create_path_index()"); });
  check_graph_owner(graph);
  for (const Oid schema : pg::is_extension_updated() ? own_search_path() : std::vector<Oid>()) {
    if (const char* name = pg::call([&] { return get_namespace_name(schema); }))
      index.search_path.emplace_back(name);
  }
  const std::string built = build_now(graph, index);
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

void rebuild_path_indexes(std::string_view graph) {
  discard_undefined_indexes(graph);
  for (const IndexDefinition& index : index_definitions(graph))
    build_as_owner(graph, index, build_now);
}

// A weight that no longer fits must not keep the other indexes from being built, so each is tried
// before the first failure is repeated for the log.
bool build_missing_indexes(const std::string& graph) {
  const auto missing = [&] {
    const std::optional<CacheLabel> image = image_label(graph);
    return image ? take_index_census(*image).missing : index_definitions(graph);
  };
  const std::vector<IndexDefinition> wanted = missing();
  if (wanted.empty()) return true;
  const std::optional<CacheLabel> first_image = image_label(graph);
  give_way_on(tables_of(*resolve_named_graph(graph)));
  for (std::size_t i = 0; wanted.size() > 1 && i < wanted.size(); ++i) {
    pg::attempt([&] { build_as_owner(graph, wanted[i], build_in_background); });
  }
  for (const IndexDefinition& index : missing()) build_as_owner(graph, index, build_in_background);
  discard_outdated_indexes(graph);
  return missing().empty() || (first_image && !is_on_current_image(*first_image));
}

}  // namespace pg_paths::store
