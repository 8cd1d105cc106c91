#include "store/model/element_names.h"

#include <utility>

#include "base/error.h"
#include "store/model/key_type.h"

namespace pg_paths::store {
namespace {

using graph::VertexId;

// What follows "prefix/", in any letter case.
std::optional<std::string_view> without_prefix(std::string_view name, const std::string& prefix) {
  if (name.size() <= prefix.size() || name[prefix.size()] != '/' ||
      pg_strncasecmp(name.data(), prefix.c_str(), prefix.size()) != 0) {
    return std::nullopt;
  }
  return name.substr(prefix.size() + 1);
}

NamedVertices find_in_table(OpenGraph& graph, std::size_t table, std::string_view key) {
  NamedVertices found = find_vertices_by_key(graph, graph.schema().vertex_tables[table].space, key);
  std::erase_if(found.vertices,
                [&](VertexId vertex) { return graph.vertex_table(vertex) != table; });
  return found;
}

NamedVertices find_by_bare_key(OpenGraph& graph, std::string_view key) {
  const Schema& schema = graph.schema();
  NamedVertices found;
  for (std::size_t space = 0; space < schema.spaces.size(); ++space) {
    NamedVertices here = find_vertices_by_key(graph, space, key);
    if (here.vertices.empty()) continue;
    if (!found.vertices.empty()) {
      std::string example;
      append_vertex_name(graph, found.vertices.front(), example, found.spelling);
      throw error_about_vertices(schema, sqlstate::kInvalidParameterValue,
                                 "key " + in_quotes(key) + " is in more than one vertex table",
                                 "Put the label in front, as in " + in_quotes(example) + ".");
    }
    found = std::move(here);
  }
  return found;
}

// The `_id` of a document starts with its label already.
void put_prefix_in_front(const std::string& prefix, const Column& key, std::size_t start,
                         std::string& text) {
  if (key.name == "_id" && without_prefix(std::string_view(text).substr(start), prefix)) return;
  text.insert(start, prefix + '/');
}

}  // namespace

NamedVertices find_vertices_by_key(OpenGraph& graph, std::size_t space, std::string_view key) {
  const KeyType& type = graph.key_type(space);
  if (const std::optional<Datum> whole = type.parse(key)) {
    if (const auto vertex = graph.find_vertex(space, *whole)) return {{*vertex}};
    return {};
  }
  if (type.parts().empty()) return {};
  const std::optional<Datum> id = type.parts()[graph.schema().spaces[space].id_part].parse(key);
  if (!id) return {};
  return {graph.find_vertices_by_id(space, *id), Spelling::kIdAlone};
}

NamedVertices find_vertices_by_name(OpenGraph& graph, std::string_view name) {
  if (NamedVertices found = find_by_bare_key(graph, name); !found.vertices.empty()) return found;
  const std::vector<VertexTable>& tables = graph.schema().vertex_tables;
  // Labels may differ only in case, and then the exact one is meant.
  NamedVertices loose_match;
  bool has_exact_prefix = false;
  for (std::size_t table = 0; table < tables.size(); ++table) {
    const std::optional<std::string_view> key = without_prefix(name, tables[table].prefix);
    if (!key) continue;
    const bool exact = name.starts_with(tables[table].prefix);
    NamedVertices found = find_in_table(graph, table, *key);
    if (exact && !found.vertices.empty()) return found;
    has_exact_prefix |= exact;
    if (loose_match.vertices.empty()) loose_match = std::move(found);
  }
  if (!loose_match.vertices.empty() && !has_exact_prefix) return loose_match;
  if (tables.size() == 1 && tables[0].key.name == "_id") {
    return find_in_table(graph, 0, tables[0].prefix + '/' + std::string(name));
  }
  return {};
}

IdValue vertex_id(const OpenGraph& graph, VertexId vertex) {
  const VertexKey key = graph.vertex_key(vertex);
  const KeyType& type = graph.key_type(key.space);
  if (type.parts().empty()) return {type, key.value};
  const std::size_t part = graph.schema().spaces[key.space].id_part;
  const KeyType& id = type.parts()[part];
  return {id, id.to_datum(type.part(type.from_datum(key.value), part))};
}

void append_vertex_name(const OpenGraph& graph, VertexId vertex, std::string& text,
                        Spelling spelling) {
  const std::size_t start = text.size();
  if (spelling == Spelling::kIdAlone) {
    const IdValue id = vertex_id(graph, vertex);
    id.type.append_text(id.type.from_datum(id.value), text);
  } else {
    graph.append_vertex_key(vertex, text);
  }
  const std::vector<VertexTable>& tables = graph.schema().vertex_tables;
  if (tables.size() <= 1) return;
  if (const std::optional<std::size_t> table = graph.vertex_table(vertex)) {
    put_prefix_in_front(tables[*table].prefix, tables[*table].key, start, text);
  }
}

bool append_edge_name(const OpenGraph& graph, graph::EdgeId edge, std::string& text) {
  const std::size_t start = text.size();
  if (!graph.append_edge_key(edge, text)) return false;
  const std::vector<EdgeTable>& tables = graph.schema().edge_tables;
  if (tables.size() > 1) {
    const EdgeTable& table = tables[graph.edge_table(edge)];
    put_prefix_in_front(table.prefix, table.key[0], start, text);
  }
  return true;
}

}  // namespace pg_paths::store
