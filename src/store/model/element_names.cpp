#include "store/model/element_names.h"

#include <charconv>
#include <cstdint>
#include <vector>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/try_input.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace pg_paths::store {
namespace {

using graph::VertexId;

std::optional<Datum> parse_key(Oid type, std::string_view text) {
  if (type == TEXTOID || type == BPCHAROID) return pg::make_text(text);
  if (type == INT8OID) {
    std::int64_t number = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), number);
    if (parsed.ec == std::errc{} && parsed.ptr == text.data() + text.size()) {
      return Int64GetDatum(number);
    }
    if (text.find('/') != std::string_view::npos) return std::nullopt;
  }
  return pg::try_input(type, text);
}

// What follows "label/", in any letter case.
std::optional<std::string_view> without_label(std::string_view name, const std::string& label) {
  if (name.size() <= label.size() || name[label.size()] != '/' ||
      pg_strncasecmp(name.data(), label.c_str(), label.size()) != 0) {
    return std::nullopt;
  }
  return name.substr(label.size() + 1);
}

std::optional<VertexId> find_in_table(OpenGraph& graph, std::size_t table, std::string_view key) {
  const auto vertex = find_vertex_by_key(graph, graph.schema().vertex_tables[table].space, key);
  return vertex && graph.vertex_table(*vertex) == table ? vertex : std::nullopt;
}

std::optional<VertexId> find_by_bare_key(OpenGraph& graph, std::string_view key) {
  std::optional<VertexId> found;
  for (std::size_t space = 0; space < graph.schema().spaces.size(); ++space) {
    const std::optional<VertexId> vertex = find_vertex_by_key(graph, space, key);
    if (!vertex) continue;
    if (found) {
      std::string example;
      append_vertex_name(graph, *found, example);
      throw Error(sqlstate::kInvalidParameterValue,
                  "key " + in_quotes(key) + " is in more than one vertex table",
                  "Put the label in front, as in " + in_quotes(example) + ".");
    }
    found = vertex;
  }
  return found;
}

// The `_id` of a document starts with its label already.
void put_label_in_front(const std::string& label, const Column& key, std::size_t start,
                        std::string& text) {
  if (key.name == "_id" && without_label(std::string_view(text).substr(start), label)) return;
  text.insert(start, label + '/');
}

}  // namespace

std::optional<VertexId> find_vertex_by_key(OpenGraph& graph, std::size_t space,
                                           std::string_view key) {
  const std::optional<Datum> value = parse_key(graph.schema().spaces[space].type, key);
  return value ? graph.find_vertex(space, *value) : std::nullopt;
}

std::optional<VertexId> find_vertex_by_name(OpenGraph& graph, std::string_view name) {
  if (const auto vertex = find_by_bare_key(graph, name)) return vertex;
  const std::vector<VertexTable>& tables = graph.schema().vertex_tables;
  // Labels may differ only in case, and then the exact one is meant.
  std::optional<VertexId> loose_match;
  bool has_exact_label = false;
  for (std::size_t table = 0; table < tables.size(); ++table) {
    const std::optional<std::string_view> key = without_label(name, tables[table].label);
    if (!key) continue;
    const bool exact = name.starts_with(tables[table].label);
    const std::optional<VertexId> vertex = find_in_table(graph, table, *key);
    if (exact && vertex) return vertex;
    has_exact_label |= exact;
    if (!loose_match) loose_match = vertex;
  }
  if (loose_match && !has_exact_label) return loose_match;
  if (tables.size() == 1 && tables[0].key.name == "_id") {
    return find_in_table(graph, 0, tables[0].label + '/' + std::string(name));
  }
  return std::nullopt;
}

void append_vertex_name(const OpenGraph& graph, VertexId vertex, std::string& text) {
  const std::size_t start = text.size();
  graph.append_vertex_key(vertex, text);
  const std::vector<VertexTable>& tables = graph.schema().vertex_tables;
  if (tables.size() <= 1) return;
  if (const std::optional<std::size_t> table = graph.vertex_table(vertex)) {
    put_label_in_front(tables[*table].label, tables[*table].key, start, text);
  }
}

bool append_edge_name(const OpenGraph& graph, graph::EdgeId edge, std::string& text) {
  const std::size_t start = text.size();
  if (!graph.append_edge_key(edge, text)) return false;
  const std::vector<EdgeTable>& tables = graph.schema().edge_tables;
  if (tables.size() > 1) {
    const EdgeTable& table = tables[graph.edge_table(edge)];
    put_label_in_front(table.label, table.key[0], start, text);
  }
  return true;
}

}  // namespace pg_paths::store
