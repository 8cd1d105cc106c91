#include "store/definition/builder.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/letter_case.h"
#include "pg/guard.h"
#include "store/definition/columns.h"

extern "C" {
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

// Also where `label/key` could be split in two ways.
bool labels_clash(const std::string& one, const std::string& other) {
  return one == other || one.starts_with(other + "/") || other.starts_with(one + "/");
}

template <typename Element>
std::string choose_label(const std::vector<Element>& elements, const Table& table,
                         const std::optional<std::string>& given) {
  const auto holder_of = [&](const std::string& label) {
    return std::find_if(elements.begin(), elements.end(),
                        [&](const Element& element) { return labels_clash(element.label, label); });
  };
  std::string label = given.value_or(table.bare_name);
  if (label.empty()) {
    throw Error(sqlstate::kInvalidParameterValue, "a label cannot be empty",
                "Leave it out to use the table's name.");
  }
  auto holder = holder_of(label);
  if (!given && holder != elements.end() && holder->relation != table.rows.relation) {
    label = pg::call([&] { return get_namespace_name_or_temp(table.schema); }) + ("." + label);
    holder = holder_of(label);
  }
  if (holder != elements.end()) {
    throw Error(sqlstate::kDuplicateObject,
                "label " + in_quotes(label) +
                    (holder->label == label ? " is already in use"
                                            : " clashes with label " + in_quotes(holder->label)),
                "Choose another with label => '...'.");
  }
  return label;
}

bool has_lost_column(const Table& table, const EdgeDefinition& edges) {
  std::vector<AttrNumber> columns = edges.key;
  columns.insert(columns.end(), {edges.source.column, edges.target.column});
  if (edges.label_column) columns.push_back(*edges.label_column);
  return std::any_of(columns.begin(), columns.end(),
                     [&](AttrNumber column) { return table.column(column) == nullptr; });
}

bool is_document_end(const Column& column) {
  return equal_in_any_case(column.name, "_from") || equal_in_any_case(column.name, "_to");
}

std::string describe_end(const Table& table, const EndDefinition& end) {
  return "column " + in_quotes(table.column(end.column)->name) + " of " +
         in_quotes(table.rows.name);
}

}  // namespace

DefinitionBuilder::DefinitionBuilder(Definition definition, Tables& tables)
    : definition_(std::move(definition)), tables_(tables) {
  const auto is_dropped = [&](const auto& element) {
    return tables_.find(element.relation) == nullptr;
  };
  std::erase_if(definition_.vertices, is_dropped);
  std::erase_if(definition_.edges, is_dropped);
}

VertexDefinition* DefinitionBuilder::find_vertex_table(Oid relation) {
  for (VertexDefinition& vertices : definition_.vertices) {
    if (vertices.relation == relation) return &vertices;
  }
  return nullptr;
}

bool DefinitionBuilder::is_in_use(const VertexDefinition& vertices) const {
  return vertices.holds_documents ||
         std::any_of(definition_.edges.begin(), definition_.edges.end(),
                     [&](const EdgeDefinition& edges) {
                       return edges.source.vertex_label == vertices.label ||
                              edges.target.vertex_label == vertices.label;
                     });
}

bool DefinitionBuilder::try_to_key_by(VertexDefinition& vertices, AttrNumber key) const {
  const bool is_free = vertices.key == InvalidAttrNumber || !is_in_use(vertices);
  if (vertices.key_is_guessed && is_free) vertices.key = key;
  return vertices.key == key;
}

void DefinitionBuilder::add_vertex_table(Oid relation, const VertexOptions& options) {
  const Table& table = tables_.get(relation);
  VertexDefinition added;
  added.relation = relation;
  added.key = options.key ? named_column(table, *options.key) : guess_vertex_key(table);
  added.key_is_guessed = !options.key;

  std::optional<std::string> old_label;
  if (const VertexDefinition* old = find_vertex_table(relation)) {
    const bool has_key = table.column(old->key) != nullptr;
    if (has_key && !old->came_with_edges) {
      throw Error(sqlstate::kDuplicateObject,
                  in_quotes(table.rows.name) + " is already a vertex table of the graph",
                  "To change it, call remove_graph_table() first.");
    }
    if (has_key && !options.key) added.key = old->key;
    added.holds_documents = old->holds_documents && added.key == old->key;
    old_label = old->label;
    std::erase_if(definition_.vertices,
                  [&](const VertexDefinition& other) { return other.relation == relation; });
  }
  added.label =
      choose_label(definition_.vertices, table, options.label ? options.label : old_label);
  definition_.vertices.push_back(added);
  link_again(added, old_label.value_or(added.label));
}

// For the ends that led to the table's old entry or to a dropped table, whose foreign keys have a
// say in the new key.
void DefinitionBuilder::link_again(const VertexDefinition& vertices, const std::string& old_label) {
  std::vector<std::pair<const Table*, EndDefinition*>> ends;
  for (EdgeDefinition& edges : definition_.edges) {
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      if (end->vertex_label != old_label && end->vertex_label != vertices.label) continue;
      end->vertex_label.reset();
      ends.emplace_back(&tables_.get(edges.relation), end);
    }
  }
  for (const auto& [table, end] : ends) link_to_table(*table, *end, vertices.relation);
}

// A column may have several. One that leads to a vertex key of the graph comes first.
const ForeignKey* DefinitionBuilder::choose_foreign_key(const Table& table, AttrNumber column,
                                                        std::optional<Oid> vertex_table) {
  const ForeignKey* chosen = nullptr;
  for (const ForeignKey& key : table.foreign_keys) {
    if (key.column != column || (vertex_table && key.referenced_table != *vertex_table)) continue;
    const VertexDefinition* vertices = find_vertex_table(key.referenced_table);
    if (vertices != nullptr && vertices->key == key.referenced_column) return &key;
    if (chosen == nullptr || vertices != nullptr) chosen = &key;
  }
  return chosen;
}

void DefinitionBuilder::link_to_table(const Table& table, EndDefinition& end, Oid vertex_table) {
  VertexDefinition& vertices = *find_vertex_table(vertex_table);
  const Table& referenced = tables_.get(vertex_table);
  const Column* column = table.column(end.column);
  if (const ForeignKey* key = choose_foreign_key(table, end.column, vertex_table)) {
    if (!try_to_key_by(vertices, key->referenced_column)) {
      throw Error(sqlstate::kInvalidParameterValue,
                  describe_end(table, end) + " does not reference the vertex key of " +
                      in_quotes(referenced.rows.name),
                  "A vertex table has one key. Use a view or query that joins these edges to it.");
    }
  } else if (column != nullptr && is_document_end(*column)) {
    // Documents name each other by `_id`, whatever their primary key is.
    if (const Column* id = referenced.column_like("_id")) try_to_key_by(vertices, id->number);
  }
  end.vertex_label = vertices.label;
}

void DefinitionBuilder::declare_link(const Table& table, EndDefinition& end,
                                     std::optional<Oid> vertex_table) {
  if (const ForeignKey* key = choose_foreign_key(table, end.column, vertex_table)) {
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

void DefinitionBuilder::add_edge_table(Oid relation, const EdgeOptions& options) {
  const Table& table = tables_.get(relation);
  std::erase_if(definition_.edges, [&](const EdgeDefinition& edges) {
    return edges.relation == relation && edges.label == options.label.value_or(table.bare_name) &&
           has_lost_column(table, edges);
  });
  const EndColumns ends = choose_ends(table, options.source, options.target);

  EdgeDefinition added;
  added.label = choose_label(definition_.edges, table, options.label);
  added.relation = relation;
  added.source.column = ends.source;
  added.target.column = ends.target;
  added.key = options.key ? named_columns(table, *options.key) : guess_edge_key(table);
  if (options.label_column) added.label_column = named_column(table, *options.label_column);
  added.direction = options.direction;

  EdgeDefinition& edges = definition_.edges.emplace_back(std::move(added));
  declare_link(table, edges.source, options.source_table);
  declare_link(table, edges.target, options.target_table);
}

void DefinitionBuilder::remove_table(Oid relation) {
  const auto is_removed = [&](const auto& element) { return element.relation == relation; };
  const bool had_edges = std::erase_if(definition_.edges, is_removed) > 0;
  const VertexDefinition* found = find_vertex_table(relation);
  if (found == nullptr) {
    if (had_edges) return;
    throw Error(sqlstate::kUndefinedObject,
                in_quotes(tables_.get(relation).rows.name) + " is not a table of the graph",
                "The view path_graphs lists the tables of each graph.");
  }
  const std::string label = found->label;
  std::erase_if(definition_.vertices, is_removed);

  for (EdgeDefinition& edges : definition_.edges) {
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      const bool leads_there = end->vertex_label == label;
      if (definition_.vertices.empty() && end->link != Link::kDeclared) {
        *end = {end->column, Link::kNone, std::nullopt};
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
bool DefinitionBuilder::link_to_documents(const Column& column, EndDefinition& end) {
  if (end.link != Link::kDocuments && !is_document_end(column)) return false;
  for (VertexDefinition& vertices : definition_.vertices) {
    const Column* id = tables_.get(vertices.relation).column_like("_id");
    if (id != nullptr && try_to_key_by(vertices, id->number)) vertices.holds_documents = true;
    if (vertices.holds_documents) end.link = Link::kDocuments;
  }
  return end.link == Link::kDocuments;
}

void DefinitionBuilder::imply_link(const Table& table, EndDefinition& end) {
  const Column* column = table.column(end.column);
  if (end.vertex_label || column == nullptr || definition_.vertices.empty()) return;
  // The foreign key may be younger than the edge table's entry.
  const ForeignKey* key = choose_foreign_key(table, end.column, std::nullopt);
  if (key != nullptr && find_vertex_table(key->referenced_table) != nullptr) {
    declare_link(table, end, key->referenced_table);
    return;
  }
  if (link_to_documents(*column, end)) return;

  const VertexDefinition* vertices = find_vertex_table(table.rows.relation);
  const bool is_own_key = vertices != nullptr && vertices->key == end.column;
  if (!is_own_key && definition_.vertices.size() > 1) {
    throw Error(sqlstate::kAmbiguousColumn,
                "cannot tell which vertex table " + describe_end(table, end) + " refers to",
                "Give the column a foreign key, or add its table to a named graph with "
                "add_edge_table(..., source_table => ..., target_table => ...).");
  }
  end.link = Link::kImplied;
  end.vertex_label = is_own_key ? vertices->label : definition_.vertices.front().label;
}

Definition DefinitionBuilder::finish() && {
  for (EdgeDefinition& edges : definition_.edges) {
    const Table& table = tables_.get(edges.relation);
    imply_link(table, edges.source);
    imply_link(table, edges.target);
  }
  for (const VertexDefinition& vertices : definition_.vertices) {
    if (vertices.key != InvalidAttrNumber) continue;
    throw Error(sqlstate::kUndefinedColumn,
                "cannot tell which column of " +
                    in_quotes(tables_.get(vertices.relation).rows.name) + " is the vertex key",
                "Name it with add_vertex_table(..., key => 'column').");
  }
  return std::move(definition_);
}

}  // namespace pg_paths::store
