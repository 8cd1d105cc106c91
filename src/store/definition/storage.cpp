#include "store/definition/storage.h"

#include <string>
#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/guard.h"
#include "store/definition/stored_row.h"

extern "C" {
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
}

namespace pg_paths::store {
namespace {

using Kind = StoredObject::Kind;

// Columns are read and written in the order of sql/install/10_definitions.sql. Those for composite
// keys came last, and are NULL for a key of one column.

void read_member(StoredRowReader& row, MemberDefinition& member) {
  member.label = row.text();
  const StoredObject table = row.object();
  member.relation = table.kind == Kind::kTable ? table.id : InvalidOid;
  member.is_awaited = table.kind == Kind::kAwaited;
}

void write_member(StoredRowWriter& row, const MemberDefinition& member) {
  row.text(member.label);
  row.object(
      {member.relation, InvalidAttrNumber, member.is_awaited ? Kind::kAwaited : Kind::kTable});
}

void read_if_composite(StoredRowReader& row, Oid relation, ColumnList& columns) {
  if (ColumnList all = row.columns(relation); !all.empty()) columns = std::move(all);
}

void write_if_composite(StoredRowWriter& row, Oid relation, const ColumnList& columns) {
  if (columns.size() > 1) pg::require_updated_extension("a named graph with composite keys");
  columns.size() > 1 ? row.columns(relation, columns) : row.null();
}

void write_vertices(StoredRowWriter& row, const VertexDefinition& vertices) {
  write_member(row, vertices);
  row.column(vertices.relation, vertices.key.back());
  row.flag(vertices.key_is_guessed);
  row.flag(vertices.came_with_edges);
  row.flag(vertices.holds_documents);
  write_if_composite(row, vertices.relation, vertices.key);
  row.texts(vertices.extra_labels);
  vertices.handle != vertices.label ? row.text(vertices.handle) : row.null();
}

void write_edges(StoredRowWriter& row, const EdgeDefinition& edges) {
  write_member(row, edges);
  for (const EndDefinition* end : {&edges.source, &edges.target}) {
    row.column(edges.relation, end->columns.back());
    row.value(CharGetDatum(static_cast<char>(end->link)));
    row.optional_text(end->vertex_handle);
  }
  row.columns(edges.relation, edges.key);
  edges.label_column ? row.column(edges.relation, *edges.label_column) : row.null();
  write_if_composite(row, edges.relation, edges.source.columns);
  write_if_composite(row, edges.relation, edges.target.columns);
  row.texts(edges.extra_labels);
}

std::optional<StoredObject> read_owner_at(const LatestState& state, std::string_view graph) {
  std::optional<StoredObject> owner;
  StoredTable(kGraphs).read(
      state, graph, [&](StoredValues row) { owner = StoredRowReader(row.subspan(1)).object(); });
  return owner;
}

}  // namespace

VertexDefinition read_vertices(StoredRowReader& row) {
  VertexDefinition vertices;
  read_member(row, vertices);
  vertices.key = {row.column(vertices.relation)};
  vertices.key_is_guessed = row.flag();
  vertices.came_with_edges = row.flag();
  vertices.holds_documents = row.flag();
  read_if_composite(row, vertices.relation, vertices.key);
  vertices.extra_labels = row.texts();
  vertices.handle = row.optional_text().value_or(vertices.label);
  return vertices;
}

EdgeDefinition read_edges(StoredRowReader& row) {
  EdgeDefinition edges;
  read_member(row, edges);
  for (EndDefinition* end : {&edges.source, &edges.target}) {
    end->columns = {row.column(edges.relation)};
    end->link = static_cast<Link>(DatumGetChar(row.value()));
    end->vertex_handle = row.optional_text();
  }
  edges.key = row.columns(edges.relation);
  edges.label_column = row.optional_column(edges.relation);
  read_if_composite(row, edges.relation, edges.source.columns);
  read_if_composite(row, edges.relation, edges.target.columns);
  edges.extra_labels = row.texts();
  return edges;
}

std::optional<Definition> read_definition(std::string_view graph) {
  const LatestState state;
  const std::optional<StoredObject> owner = read_owner_at(state, graph);
  if (!owner) return std::nullopt;
  return Definition{std::string(graph), owner->role(),
                    read_list(kVertexTables, state, graph, read_vertices),
                    read_list(kEdgeTables, state, graph, read_edges)};
}

void throw_unknown_graph(std::string_view graph) {
  throw Error(sqlstate::kUndefinedObject, "graph " + in_quotes(graph) + " does not exist",
              "The view path_graphs lists the named graphs, and create_graph() makes one.");
}

std::optional<StoredObject> read_owner(std::string_view graph) {
  return read_owner_at(LatestState(), graph);
}

void watch_definitions(pg::CatalogWatch& watch) {
  for (const char* table : kDefinitionTables) watch.add_relation(pg::own_relation(table));
}

std::set<Oid> tables_in_use() {
  const LatestState state;
  std::set<Oid> relations;
  for (const auto& vertices : read_list(kVertexTables, state, std::nullopt, read_vertices)) {
    relations.insert(vertices.relation);
  }
  for (const auto& edges : read_list(kEdgeTables, state, std::nullopt, read_edges)) {
    relations.insert(edges.relation);
  }
  return relations;
}

void lock_definitions(const char* command) {
  const Oid graphs = pg::own_relation(kGraphs);
  pg::call([&] {
    PreventCommandIfReadOnly(command);
    PreventCommandIfParallelMode(command);
    LockRelationOid(graphs, ShareRowExclusiveLock);
  });
}

void write_owner(std::string_view graph, StoredObject owner) {
  const StoredTable graphs(kGraphs);
  graphs.erase(graph);
  StoredRowWriter row(graphs);
  row.text(graph);
  row.object(owner);
  row.insert();
}

void write_definition(const Definition& definition) {
  const std::string& graph = definition.name.value();
  const std::optional<StoredObject> owner = read_owner(graph);
  if (!owner || owner->kind == Kind::kReplicatedRole || owner->kind == Kind::kRestoringRole) {
    write_owner(graph, {definition.owner, InvalidAttrNumber, Kind::kRole});
  }
  write_list(kVertexTables, graph, definition.vertices, write_vertices);
  write_list(kEdgeTables, graph, definition.edges, write_edges);
  pg::call(CommandCounterIncrement);
}

void erase_definition(std::string_view graph) {
  for (const char* table : kDefinitionTables) StoredTable(table).erase(graph);
  pg::call(CommandCounterIncrement);
}

}  // namespace pg_paths::store
