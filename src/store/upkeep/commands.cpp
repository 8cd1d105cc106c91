#include "store/upkeep/commands.h"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/notices.h"
#include "pg/sql_text.h"
#include "pg/table_access.h"
#include "store/cache/folder.h"
#include "store/definition/columns.h"
#include "store/definition/named_graphs.h"
#include "store/definition/storage.h"
#include "store/definition/table_list.h"
#include "store/indexing/order_file.h"
#include "store/tracking/triggers.h"

extern "C" {
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "utils/acl.h"
}

namespace pg_paths::store {
namespace {

// Whether some partition or child belongs to both, counting each as its own.
bool share_rows(Oid one, Oid other) {
  return pg::call([&] {
    const List* members = find_all_inheritors(one, AccessShareLock, nullptr);
    const List* others = find_all_inheritors(other, AccessShareLock, nullptr);
    for (int i = 0; i < list_length(members); ++i) {
      if (list_member_oid(others, list_nth_oid(members, i))) return true;
    }
    return false;
  });
}

// Stops tracking those of the relations that no graph uses any more.
void release_tables(const std::set<Oid>& relations, Tables& tables) {
  const std::set<Oid> in_use = tables_in_use();
  for (const Oid relation : relations) {
    if (in_use.contains(relation) || tables.find(relation) == nullptr) continue;
    stop_tracking(relation);
    if (!pg::call([&] { return has_subclass(relation) || has_superclass(relation); })) continue;
    for (const Oid used : in_use) {
      if (tables.find(used) != nullptr && share_rows(relation, used)) start_tracking(used);
    }
  }
}

void tell_direction(const std::string& graph, const Table& table, const EndColumns& ends) {
  if (!ends.by_column_order) return;
  const std::string arguments =
      "(" + pg::quote_text(graph) + ", " + pg::quote_text(table.written_name);
  const std::string remedy = "To turn them round, call remove_graph_table" + arguments +
                             "), and then add_edge_table" + arguments + ", source => " +
                             pg::quote_text(column_names(table, ends.target)) + ", target => " +
                             pg::quote_text(column_names(table, ends.source)) + ").";
  if (names_say_the_opposite(table, ends)) {
    pg::warning(describe_direction(table, ends) + ", though the names say the opposite", remedy,
                kColumnOrderDecides);
  } else {
    pg::notice(describe_direction(table, ends), remedy);
  }
}

// `before` are the graph's tables so far, which `definition` need not have.
void edit_and_store(Definition definition, const std::set<Oid>& before, const GraphEdit& edit) {
  const std::string name = definition.name.value();
  // Their weights follow the renames in the old tables.
  const std::vector<IndexDefinition> indexes = index_definitions(name);
  Tables tables;
  if (!pg::is_extension_updated()) tables.ignore_composite_keys();
  DefinitionBuilder builder(std::move(definition), tables);
  edit(builder);
  const Definition edited = builder.finish();
  for (const Oid relation : builder.added_tables()) check_may_add(tables.get(relation));

  write_definition(edited);
  write_indexes(name, indexes);
  release_tables(before, tables);
  for (const Oid relation : builder.added_tables()) track_if_heap(relation);
  discard_cached_graph(name);
  for (const AddedEdges& added : builder.added_edges()) {
    tell_direction(name, *added.table, added.ends);
  }
}

}  // namespace

void check_graph_name(std::string_view name) {
  if (name.empty() || name.size() >= NAMEDATALEN || looks_like_query(name)) {
    throw Error(sqlstate::kInvalidName, "invalid graph name " + in_quotes(name),
                "Use 1 to " + std::to_string(NAMEDATALEN - 1) +
                    " bytes that cannot be taken for the start of a query.");
  }
}

void check_may_add(const Table& table) {
  const Oid relation = table.rows.relation;
  if (table.kind == RELKIND_RELATION || table.kind == RELKIND_PARTITIONED_TABLE) {
    if (pg::call([&] { return has_privs_of_role(GetUserId(), table.owner); })) return;
    throw Error(sqlstate::kInsufficientPrivilege,
                "must be owner of table " + in_quotes(table.rows.name),
                "A named graph puts triggers on its tables. Search the table by its name instead, "
                "or add a view of it.");
  }
  const bool may_read = pg::call([&] {
    return pg_class_aclcheck(relation, GetUserId(), ACL_SELECT) == ACLCHECK_OK ||
           pg_attribute_aclcheck_all(relation, GetUserId(), ACL_SELECT, ACLMASK_ANY) == ACLCHECK_OK;
  });
  if (!may_read) {
    throw Error(sqlstate::kInsufficientPrivilege,
                "permission denied for " + in_quotes(table.rows.name),
                "Ask its owner for the SELECT privilege.");
  }
}

void track_if_heap(Oid table) {
  if (pg::table_access(table) == pg::TableAccess::kHeap) start_tracking(table);
}

void create_graph(std::string_view name, bool replace, const GraphEdit& edit) {
  check_graph_name(name);
  lock_definitions("create_graph()");
  const std::optional<Definition> old = read_definition(name);
  if (!old) {
    // A restore that failed halfway may have left rows under this name.
    erase_definition(name);
    edit_and_store({std::string(name), GetUserId(), {}, {}}, {}, edit);
  } else if (replace) {
    check_graph_owner(name);
    edit_and_store({std::string(name), old->owner, {}, {}}, old->relations(), edit);
  } else {
    throw Error(sqlstate::kDuplicateObject, "graph " + in_quotes(name) + " already exists",
                "Pass replace => true to define it anew, or choose another name.");
  }
}

void alter_graph(std::string_view name, const char* command, const GraphEdit& edit) {
  lock_definitions(command);
  check_graph_owner(name);
  const Definition old = read_definition(name).value();
  edit_and_store(old, old.relations(), edit);
}

void drop_graph(std::string_view name, bool if_exists) {
  lock_definitions("drop_graph()");
  const std::optional<Definition> definition = read_definition(name);
  if (!definition && if_exists) {
    pg::notice("graph " + in_quotes(name) + " does not exist, skipping");
    return;
  }
  check_graph_owner(name);
  erase_definition(name);
  Tables tables;
  release_tables(definition.value().relations(), tables);
  discard_cached_graph(name);
  discard_order(name);
}

}  // namespace pg_paths::store
