#include "store/definition/name_rights.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "pg/guard.h"
#include "store/definition/builder.h"
#include "store/definition/table_list.h"

extern "C" {
#include "catalog/pg_class.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// Only a table's owner can add it, so such a graph was made by an earlier owner of these tables.
bool was_made_by_owner(const Definition& graph, const Table& hidden, Tables& tables) {
  const std::set<Oid> members = graph.relations();
  return members.contains(hidden.rows.relation) &&
         std::all_of(members.begin(), members.end(), [&](Oid member) {
           const Table* table = tables.find(member);
           return table == nullptr ||
                  (table->owner == hidden.owner &&
                   (table->kind == RELKIND_RELATION || table->kind == RELKIND_PARTITIONED_TABLE));
         });
}

// As with a graph that only gives a view its own name, which anyone who may read it can make.
bool changes_nothing(const Definition& graph, const Table& hidden, Tables& tables) {
  if (!graph.vertices.empty() || graph.edges.size() != 1) return false;
  const EdgeDefinition& edges = graph.edges.front();
  if (edges.relation != hidden.rows.relation || edges.label != hidden.bare_name) return false;
  try {
    DefinitionBuilder builder({}, tables);
    builder.add_edge_table(edges.relation, {});
    const EdgeDefinition usual = builder.finish().edges.front();
    return usual.source.columns == edges.source.columns && usual.source.link == Link::kNone &&
           usual.target.columns == edges.target.columns && usual.target.link == Link::kNone &&
           usual.key == edges.key && !edges.label_column;
  } catch (const Error&) {
    // By itself the view is no graph, so there is no search to take over.
    return true;
  }
}

}  // namespace

bool is_meant_by_name(const Definition& graph, Tables& tables) {
  if (graph.owner == GetUserId()) return true;
  const std::string& name = graph.name.value();
  for (const Oid relation : relations_named_like(name, tables.watch())) {
    if (!has_rows(pg::call([&] { return get_rel_relkind(relation); }))) continue;
    const Table& hidden = tables.get(relation);
    if (pg::call([&] { return has_privs_of_role(graph.owner, hidden.owner); }) ||
        was_made_by_owner(graph, hidden, tables) ||
        (name == hidden.bare_name && changes_nothing(graph, hidden, tables))) {
      continue;
    }
    // Or a second graph could block the way that the hint shows.
    if (name.find('.') != std::string::npos) return false;
    throw Error(sqlstate::kAmbiguousAlias,
                in_quotes(name) + " is both a graph and another user's table",
                "Write " + hidden.rows.from_item +
                    " for the table. The graph needs another name to be searched from here.");
  }
  return true;
}

}  // namespace pg_paths::store
