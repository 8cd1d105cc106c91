#include "store/definition/builder.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/guard.h"
#include "store/definition/columns.h"
#include "store/definition/table_labels.h"

namespace pg_paths::store {
namespace {

bool has_lost_column(const Table& table, const EdgeDefinition& edges) {
  return !has_columns(table, edges.key) || !has_columns(table, edges.source.columns) ||
         !has_columns(table, edges.target.columns) ||
         (edges.label_column && table.column(*edges.label_column) == nullptr);
}

bool is_document_end(const Table& table, const EndDefinition& end) {
  const Column* column = end.columns.size() == 1 ? table.column(end.columns.front()) : nullptr;
  return column != nullptr &&
         (equal_in_any_case(column->name, "_from") || equal_in_any_case(column->name, "_to"));
}

std::string describe_end(const Table& table, const EndDefinition& end) {
  return (end.columns.size() == 1 ? "column " : "end ") + describe_columns(table, end.columns) +
         " of " + in_quotes(table.rows.name);
}

bool are_same_columns(const ColumnList& one, const ColumnList& other) {
  return std::is_permutation(one.begin(), one.end(), other.begin(), other.end());
}

// The columns of a foreign key that refer to these, in their order. Empty if some has none.
ColumnList columns_for(const ForeignKey& key, const ColumnList& referenced) {
  ColumnList columns;
  for (const AttrNumber wanted : referenced) {
    const auto found = std::find(key.referenced.begin(), key.referenced.end(), wanted);
    if (found == key.referenced.end()) return {};
    columns.push_back(key.columns[found - key.referenced.begin()]);
  }
  return columns;
}

// For an end whose foreign key was shortened to the primary key, where the user keys by more.
bool widen_to_key(const Table& table, const VertexDefinition& vertices, EndDefinition& end) {
  for (const ForeignKey& key : table.foreign_keys) {
    if (key.referenced_table != vertices.relation) continue;
    const ColumnList columns = columns_for(key, vertices.key);
    if (std::count(columns.begin(), columns.end(), end.columns.front()) == 0) continue;
    end.columns = columns;
    return true;
  }
  return false;
}

}  // namespace

DefinitionBuilder::DefinitionBuilder(Definition definition, Tables& tables)
    : definition_(std::move(definition)), tables_(tables) {
  const auto is_absent = [&](const MemberDefinition& member) {
    return tables_.find(member.relation) == nullptr;
  };
  std::copy_if(definition_.edges.begin(), definition_.edges.end(),
               std::back_inserter(absent_edges_), is_absent);
  std::erase_if(definition_.vertices, is_absent);
  std::erase_if(definition_.edges, is_absent);
}

VertexDefinition* DefinitionBuilder::find_vertex_table(Oid relation) {
  for (VertexDefinition& vertices : definition_.vertices) {
    if (vertices.relation == relation) return &vertices;
  }
  return nullptr;
}

// A table that comes in place of a dropped one gets the handle that its ends still hold.
std::string DefinitionBuilder::choose_handle(const Table& table, const std::string& label) const {
  const auto is_taken = [&](const std::string& handle) {
    return std::any_of(definition_.vertices.begin(), definition_.vertices.end(),
                       [&](const VertexDefinition& other) { return other.handle == handle; });
  };
  std::string handle = label + "/" + table.bare_name;
  std::vector<std::string> vacant;
  for (const EdgeDefinition& edges : definition_.edges) {
    for (const EndDefinition* end : {&edges.source, &edges.target}) {
      const std::string wanted = end->vertex_handle.value_or("");
      if ((wanted != label && !wanted.starts_with(label + "/")) || is_taken(wanted)) continue;
      if (wanted == handle) return handle;
      vacant.push_back(wanted);
    }
  }
  if (!is_taken(label)) return label;
  if (!vacant.empty()) return vacant.front();
  while (is_taken(handle)) handle += '\'';
  return handle;
}

bool DefinitionBuilder::is_in_use(const VertexDefinition& vertices) const {
  return vertices.holds_documents ||
         std::any_of(definition_.edges.begin(), definition_.edges.end(),
                     [&](const EdgeDefinition& edges) {
                       return edges.source.vertex_handle == vertices.handle ||
                              edges.target.vertex_handle == vertices.handle;
                     });
}

bool DefinitionBuilder::try_to_key_by(VertexDefinition& vertices, const ColumnList& key) const {
  const bool is_free = vertices.key.empty() || !is_in_use(vertices);
  if (vertices.key_is_guessed && is_free) vertices.key = key;
  return vertices.key == key;
}

// A key that is settled may have the referenced columns in another order, or only some of them.
bool DefinitionBuilder::fit_to_key(EndDefinition& end, const ForeignKey& key,
                                   VertexDefinition& vertices) const {
  try_to_key_by(vertices, key.referenced);
  ColumnList columns = columns_for(key, vertices.key);
  if (columns.empty()) return false;
  end.columns = std::move(columns);
  return true;
}

void DefinitionBuilder::add_vertex_table(Oid relation, const VertexOptions& options) {
  pg::check_interrupts();
  const Table& table = tables_.get(relation);
  VertexDefinition added;
  added.relation = relation;
  added.key = options.key ? named_columns(table, *options.key) : guess_vertex_key(table);
  added.key_is_guessed = !options.key;

  std::optional<std::string> label = options.label;
  std::optional<std::string> old_handle;
  if (const VertexDefinition* old = find_vertex_table(relation)) {
    const bool has_key = !old->key.empty() && has_columns(table, old->key);
    if (has_key && !old->came_with_edges) {
      throw Error(sqlstate::kDuplicateObject,
                  in_quotes(table.rows.name) + " is already a vertex table of the graph",
                  "To change it, define the graph anew with create_graph(..., replace => true).");
    }
    if (has_key && !options.key) added.key = old->key;
    added.holds_documents = old->holds_documents && added.key == old->key;
    if (!label) label = old->label;
    old_handle = old->handle;
    std::erase_if(definition_.vertices,
                  [&](const VertexDefinition& other) { return other.relation == relation; });
  }
  added.label = choose_label(members_of(definition_.vertices), table, label);
  added.extra_labels = distinct_extra_labels(added.label, options.extra_labels);
  added.handle = choose_handle(table, added.label);
  definition_.vertices.push_back(added);
  added_.insert(relation);
  link_again(added, old_handle.value_or(added.handle));
}

// For the ends that led to the table's old entry or to a dropped table, whose foreign keys have a
// say in the new key.
void DefinitionBuilder::link_again(const VertexDefinition& vertices,
                                   const std::string& old_handle) {
  std::vector<std::pair<const Table*, EndDefinition*>> ends;
  for (EdgeDefinition& edges : definition_.edges) {
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      if (end->vertex_handle != old_handle && end->vertex_handle != vertices.handle) continue;
      end->vertex_handle.reset();
      ends.emplace_back(&tables_.get(edges.relation), end);
    }
  }
  for (const auto& [table, end] : ends) link_to_table(*table, *end, vertices.relation);
}

// An end may have several. One that leads to a vertex key of the graph comes first.
const ForeignKey* DefinitionBuilder::choose_foreign_key(const Table& table,
                                                        const ColumnList& columns,
                                                        std::optional<Oid> vertex_table) {
  const ForeignKey* whole = columns.size() == 1 ? composite_key_of(table, columns[0]) : nullptr;
  const ForeignKey* chosen = nullptr;
  for (const ForeignKey& key : table.foreign_keys) {
    if (&key != whole && !are_same_columns(key.columns, columns)) continue;
    if (vertex_table && key.referenced_table != *vertex_table) continue;
    const VertexDefinition* vertices = find_vertex_table(key.referenced_table);
    if (vertices != nullptr && are_same_columns(vertices->key, key.referenced)) return &key;
    if (chosen == nullptr || vertices != nullptr) chosen = &key;
  }
  return chosen;
}

void DefinitionBuilder::link_to_table(const Table& table, EndDefinition& end, Oid vertex_table) {
  VertexDefinition& vertices = *find_vertex_table(vertex_table);
  const Table& referenced = tables_.get(vertex_table);
  if (const ForeignKey* key = choose_foreign_key(table, end.columns, vertex_table)) {
    if (!fit_to_key(end, *key, vertices) && !widen_to_key(table, vertices, end)) {
      throw Error(sqlstate::kInvalidParameterValue,
                  describe_end(table, end) + " does not reference the vertex key of " +
                      in_quotes(referenced.rows.name),
                  "A vertex table has one key. Use a view or query that joins these edges to it.");
    }
  } else if (is_document_end(table, end)) {
    // Documents name each other by `_id`, whatever their primary key is.
    if (const Column* id = referenced.column_like("_id")) try_to_key_by(vertices, {id->number});
  } else if (end.columns.size() > 1 && end.columns.size() == referenced.primary_key.size()) {
    try_to_key_by(vertices, referenced.primary_key);
  }
  if (!vertices.key.empty() && end.columns.size() != vertices.key.size()) {
    throw Error(sqlstate::kInvalidParameterValue,
                describe_end(table, end) + " does not match the vertex key " +
                    describe_columns(referenced, vertices.key) + " of " +
                    in_quotes(referenced.rows.name),
                "Name as many columns in source and target of add_edge_table() as in key of "
                "add_vertex_table(), as in 'tenant, id'.");
  }
  end.vertex_handle = vertices.handle;
}

void DefinitionBuilder::declare_link(const Table& table, EndDefinition& end,
                                     std::optional<Oid> vertex_table) {
  if (const ForeignKey* key = choose_foreign_key(table, end.columns, vertex_table)) {
    vertex_table = key->referenced_table;
  }
  if (!vertex_table) return;
  if (find_vertex_table(*vertex_table) == nullptr) {
    add_vertex_table(*vertex_table, {});
    definition_.vertices.back().came_with_edges = true;
  }
  end.link = Link::kDeclared;
  link_to_table(table, end, *vertex_table);
}

EndColumns DefinitionBuilder::add_edge_table(Oid relation, const EdgeOptions& options) {
  pg::check_interrupts();
  const Table& table = tables_.get(relation);
  std::erase_if(definition_.edges, [&](const EdgeDefinition& edges) {
    return edges.relation == relation && edges.label == options.label.value_or(table.bare_name) &&
           has_lost_column(table, edges);
  });
  EndColumns ends = choose_ends(table, options.source, options.target);

  EdgeDefinition added;
  // A list may name a table once for each pair of ends.
  const auto listed_before =
      std::find_if(definition_.edges.begin(), definition_.edges.end(),
                   [&](const EdgeDefinition& edges) { return edges.relation == relation; });
  added.label = !definition_.name && listed_before != definition_.edges.end()
                    ? listed_before->label
                    : choose_label(members_of(definition_.edges), table, options.label);
  added.extra_labels = distinct_extra_labels(added.label, options.extra_labels);
  added.relation = relation;
  added.source.columns = ends.source;
  added.target.columns = ends.target;
  added.key = options.key ? named_columns(table, *options.key) : guess_edge_key(table);
  if (options.label_column) added.label_column = named_column(table, *options.label_column);
  added.listed = options.listed;

  std::erase_if(absent_edges_,
                [&](const EdgeDefinition& absent) { return absent.label == added.label; });
  added_.insert(relation);
  added_edges_.push_back({&table, ends});
  EdgeDefinition& edges = definition_.edges.emplace_back(std::move(added));
  declare_link(table, edges.source, options.source_table);
  declare_link(table, edges.target, options.target_table);
  return ends;
}

void DefinitionBuilder::remove_table(Oid relation) {
  const auto is_removed = [&](const MemberDefinition& other) { return other.relation == relation; };
  const bool had_edges = std::erase_if(definition_.edges, is_removed) > 0;
  const VertexDefinition* found = find_vertex_table(relation);
  if (found == nullptr) {
    if (had_edges) return;
    throw Error(sqlstate::kUndefinedObject,
                in_quotes(tables_.get(relation).rows.name) + " is not a table of the graph",
                "The view path_graphs lists the tables of each graph.");
  }
  const std::string handle = found->handle;
  std::erase_if(definition_.vertices, is_removed);

  for (EdgeDefinition& edges : definition_.edges) {
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      const bool leads_there = end->vertex_handle == handle;
      if (definition_.vertices.empty() && end->link != Link::kDeclared) {
        *end = {end->columns, Link::kNone, std::nullopt};
      } else if (leads_there) {
        throw Error(sqlstate::kDependentObjectsStillExist,
                    "vertex table " + in_quotes(tables_.get(relation).rows.name) +
                        " is used by edge table " +
                        in_quotes(tables_.get(edges.relation).rows.name),
                    "Remove the edge table first.");
      }
    }
  }
}

// Tables that join the graph later are taken in too.
bool DefinitionBuilder::link_to_documents(const Table& table, EndDefinition& end) {
  if (end.link != Link::kDocuments && !is_document_end(table, end)) return false;
  for (VertexDefinition& vertices : definition_.vertices) {
    const Column* id = tables_.get(vertices.relation).column_like("_id");
    if (id != nullptr && try_to_key_by(vertices, {id->number})) vertices.holds_documents = true;
    if (vertices.holds_documents) end.link = Link::kDocuments;
  }
  return end.link == Link::kDocuments;
}

void DefinitionBuilder::imply_link(const Table& table, EndDefinition& end) {
  if (end.vertex_handle || !has_columns(table, end.columns) || definition_.vertices.empty()) return;
  // The foreign key may be younger than the edge table's entry.
  const ForeignKey* key = choose_foreign_key(table, end.columns, std::nullopt);
  if (key != nullptr && find_vertex_table(key->referenced_table) != nullptr) {
    declare_link(table, end, key->referenced_table);
    return;
  }
  if (link_to_documents(table, end)) return;

  const VertexDefinition* vertices = find_vertex_table(table.rows.relation);
  const bool is_own_key = vertices != nullptr && vertices->key == end.columns;
  if (!is_own_key && definition_.vertices.size() > 1) {
    throw Error(sqlstate::kAmbiguousColumn,
                "cannot tell which vertex table " + describe_end(table, end) + " refers to",
                "Give the column a foreign key, or add its table to a named graph with "
                "add_edge_table(..., source_table => ..., target_table => ...). If the graph has "
                "it already, call remove_graph_table() first.");
  }
  end.link = Link::kImplied;
  link_to_table(table, end, is_own_key ? vertices->relation : definition_.vertices[0].relation);
}

Definition DefinitionBuilder::finish() {
  for (EdgeDefinition& edges : definition_.edges) {
    pg::check_interrupts();
    const Table& table = tables_.get(edges.relation);
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      imply_link(table, *end);
      const EdgeDefinition& first = definition_.edges.front();
      if (end->link != Link::kNone || end->columns.size() == first.source.columns.size()) continue;
      throw Error(sqlstate::kInvalidParameterValue,
                  describe_end(table, *end) + " does not match " +
                      describe_end(tables_.get(first.relation), first.source),
                  "Name as many columns for each end, or give the ends vertex tables.");
    }
  }
  for (const VertexDefinition& vertices : definition_.vertices) {
    if (!vertices.key.empty()) continue;
    throw Error(sqlstate::kUndefinedColumn,
                "cannot tell which column of " +
                    in_quotes(tables_.get(vertices.relation).rows.name) + " is the vertex key",
                "Name it with add_vertex_table(..., key => 'column'), and leave the table out of "
                "create_graph().");
  }
  const bool has_edges = !definition_.edges.empty();
  for (EdgeDefinition& absent : absent_edges_) {
    if (absent.is_awaited || !has_edges) definition_.edges.push_back(std::move(absent));
  }
  return std::move(definition_);
}

}  // namespace pg_paths::store
