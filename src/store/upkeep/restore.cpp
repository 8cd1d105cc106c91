#include "store/upkeep/restore.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/expression_syntax.h"
#include "pg/notices.h"
#include "store/definition/named_graphs.h"
#include "store/definition/storage.h"
#include "store/definition/table_labels.h"
#include "store/definition/weight_column.h"
#include "store/upkeep/commands.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/acl.h"
}

namespace pg_paths::store {
namespace {

using Kind = StoredObject::Kind;

[[noreturn]] void refuse_row(std::string_view graph, const std::string& fault) {
  throw Error(sqlstate::kInvalidObjectDefinition,
              "the restored definition of graph " + in_quotes(graph) + " has " + fault,
              "Restore the rows as pg_dump wrote them, or make the graph with create_graph().");
}

bool is_claimed(const std::optional<StoredObject>& owner) {
  return owner && owner->kind == Kind::kRestoringRole;
}

void check_own_claim(std::string_view graph, const StoredObject& claim) {
  if (claim.id == GetUserId()) return;
  throw Error(sqlstate::kDuplicateObject,
              "graph " + in_quotes(graph) + " is being restored by another role",
              "If that restore has failed, remove what it left with drop_graph().");
}

// Where the graph exists, its primary key refuses the row.
StoredObject admit_graph(std::string_view graph, StoredObject owner) {
  const std::optional<StoredObject> known = read_owner(graph);
  if (is_claimed(known)) {
    check_own_claim(graph, *known);
    StoredTable(kGraphs).erase(graph);
  } else if (!known) {
    erase_definition(graph);
  }
  if (pg::call([&] { return has_privs_of_role(GetUserId(), owner.role()); })) return owner;
  pg::warning("graph " + in_quotes(graph) + " passes to the current user",
              "To keep its owner, restore it as that role.");
  return {GetUserId(), InvalidAttrNumber, Kind::kRole};
}

void claim_or_check_owner(std::string_view graph) {
  const std::optional<StoredObject> owner = read_owner(graph);
  if (is_claimed(owner)) return check_own_claim(graph, *owner);
  if (owner) return check_graph_owner(graph);
  erase_definition(graph);
  write_owner(graph, {GetUserId(), InvalidAttrNumber, Kind::kRestoringRole});
  pg::call(CommandCounterIncrement);
}

void check_columns(std::string_view graph, const ColumnList& columns) {
  std::set<AttrNumber> seen;
  for (const AttrNumber column : columns) {
    if (column != kLostColumn && !seen.insert(column).second)
      refuse_row(graph, "a column twice in one key");
  }
}

void check_member(std::string_view graph, const MemberDefinition& member) {
  if (member.label.empty()) refuse_row(graph, "an empty label");
  distinct_extra_labels(member.label, member.extra_labels);
  check_columns(graph, member.key);
  Tables tables;
  if (const Table* table = tables.find(member.relation)) check_may_add(*table);
}

void check_edges(std::string_view graph, const EdgeDefinition& edges) {
  check_member(graph, edges);
  for (const EndDefinition* end : {&edges.source, &edges.target}) {
    check_columns(graph, end->columns);
    const bool names_table = end->link == Link::kDeclared || end->link == Link::kImplied;
    if (!names_table && end->link != Link::kNone && end->link != Link::kDocuments) {
      refuse_row(graph, "an unknown kind of end");
    }
    if (names_table && !end->vertex_handle) refuse_row(graph, "an end without its vertex table");
  }
}

// Everybody who lists the indexes parses such a weight, to follow its column.
void check_weight(std::string_view graph, StoredRowReader& row, bool is_before_direction) {
  const std::optional<std::string> weight = row.optional_text();
  if (is_before_direction) row.text();
  const bool has_columns = !row.objects().empty();
  if (!weight || depends_on_string_syntax(*weight)) return;
  pg::check_expression_syntax(*weight, "weight");
  if (has_columns && !is_plain_column(*weight))
    refuse_row(graph, "columns for a weight that is none");
}

void check_index(std::string_view graph, StoredRowReader row) {
  pg::check_may_execute(pg::own_function("create_path_index",
                                         {TEXTOID, TEXTOID, TEXTOID, TEXTOID, FLOAT8OID, BOOLOID}));
  StoredRowReader weights = row;
  check_weight(graph, weights, true);
  check_weight(graph, weights, false);
  if (!(read_index(row).default_weight.value_or(0) >= 0))
    refuse_row(graph, "a negative default_weight");
}

}  // namespace

std::optional<StoredObject> admit_restored_row(std::string_view table, StoredValues row) {
  pg::check_may_execute(
      pg::own_function("create_graph", {TEXTOID, REGCLASSARRAYOID, REGCLASSARRAYOID, BOOLOID}));
  const std::string graph(pg::text_view(row[0].value));
  check_graph_name(graph);
  lock_definitions("restoring a graph");
  if (table == kGraphs) return admit_graph(graph, stored_object_of(row[1].value));

  claim_or_check_owner(graph);
  StoredRowReader reader(row.subspan(2));
  if (table == kVertexTables) {
    check_member(graph, read_vertices(reader));
  } else if (table == kEdgeTables) {
    check_edges(graph, read_edges(reader));
  } else {
    check_index(graph, reader);
  }
  return std::nullopt;
}

}  // namespace pg_paths::store
