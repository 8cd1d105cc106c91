#include "query/run/references.h"

#include <algorithm>
#include <optional>

#include "base/error.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "query/model/warning.h"
#include "store/model/element_names.h"

namespace pg_paths::query {
namespace {

using graph::VertexId;

const ElementTable& table_of(const GraphTables& tables, const store::OpenGraph& graph,
                             VertexId vertex) {
  if (tables.vertices.size() == 1) return *tables.vertices.front();
  const std::optional<std::size_t> table = graph.vertex_table(vertex);
  return table ? *tables.vertices[*table]
               : *tables.in_space(graph.vertex_key(vertex).space).front();
}

// What follows `name` and a slash.
std::optional<std::string_view> after(std::string_view name, std::string_view text) {
  const bool fits = text.size() > name.size() && text[name.size()] == '/' && text.starts_with(name);
  return fits ? std::optional(text.substr(name.size() + 1)) : std::nullopt;
}

class Finder {
 public:
  Finder(Execution& execution, const GraphTables& tables, store::OpenGraph& graph,
         std::vector<VertexId>& namesakes)
      : execution_(execution), tables_(tables), graph_(graph), namesakes_(namesakes) {}

  std::optional<VertexId> by_reference(std::string_view text) const {
    const ParsedReference reference = parse_reference(text, execution_.plan().tables);
    for (const ElementTable* table : tables_.vertices) {
      if (table->number != reference.table) continue;
      if (table->documents_schema && !execution_.documents().exists(std::string(text))) break;
      const std::optional<VertexId> found = by_key(*table, reference.locator);
      return found || table->rows == nullptr
                 ? found
                 : by_key(*table, after(table->label, reference.locator));
    }
    return std::nullopt;
  }

  std::optional<VertexId> by_id(std::string_view id) const {
    const std::size_t slash = id.find('/');
    for (const ElementTable* table : tables_.vertices) {
      const bool has_prefix = slash != std::string_view::npos && !table->documents_schema &&
                              is_named(*table, id.substr(0, slash));
      const auto by_suffix = [&] {
        return has_prefix ? by_key(*table, id.substr(slash + 1)) : std::nullopt;
      };
      std::optional<VertexId> found = table->rows == nullptr ? by_suffix() : std::nullopt;
      if (!found && (table->rows == nullptr || table->is_keyed_by_id())) found = by_key(*table, id);
      if (!found && table->rows != nullptr) found = by_suffix();
      if (found && table->documents_schema &&
          !execution_.documents().exists(table->reference_prefix() + std::string(id))) {
        return std::nullopt;
      }
      if (found) return found;
    }
    if (slash == std::string_view::npos) reject_end(in_quotes(id));
    return std::nullopt;
  }

  static void reject_end(const std::string& shown) {
    warn("invalid end of a path: " + shown,
         "Give a string 'table/key', or a document with an _id.");
  }

 private:
  // By the table's name or its label: exactly, or else in any letter case.
  bool is_named(const ElementTable& table, std::string_view name) const {
    const auto is_exact = [&](const ElementTable* other) {
      return other->collection == name || other->label == name;
    };
    if (table.rows == nullptr || is_exact(&table)) return true;
    return (pg::names_match(table.collection, name) || pg::names_match(table.label, name)) &&
           std::none_of(tables_.vertices.begin(), tables_.vertices.end(), is_exact);
  }

  std::optional<VertexId> by_key(const ElementTable& table,
                                 std::optional<std::string_view> key) const {
    if (!key) return std::nullopt;
    const std::vector<VertexId> found =
        store::find_vertices_by_key(graph_, table.space, *key).vertices;
    if (found.empty() || &table_of(tables_, graph_, found.front()) != &table) return std::nullopt;
    namesakes_.insert(namesakes_.end(), found.begin() + 1, found.end());
    return found.front();
  }

  Execution& execution_;
  const GraphTables& tables_;
  store::OpenGraph& graph_;
  std::vector<VertexId>& namesakes_;  // takes the other vertices that an id alone stands for
};

}  // namespace

std::vector<VertexId> find_ends(Execution& execution, const SearchPlan& search,
                                store::OpenGraph& graph, Datum ends) {
  std::vector<VertexId> vertices;
  const Finder finder(execution, *search.graph, graph, vertices);
  const pg::Elements elements = pg::array_elements(ends);
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    pg::check_interrupts();
    if (elements.nulls[i]) {
      if (search.ends_are_ids) Finder::reject_end("neither a string nor a document");
      continue;
    }
    const std::string_view text = pg::text_view(elements.values[i]);
    if (const auto found = search.ends_are_ids ? finder.by_id(text) : finder.by_reference(text)) {
      vertices.push_back(*found);
    } else if (search.warns_of_missing_ends && text.find('/') != std::string_view::npos &&
               !find_unconnected(execution, search, ends)) {
      warn("vertex " + in_quotes(text) + " does not exist", "No path starts or ends there.");
    }
  }
  return vertices;
}

std::optional<std::string> find_unconnected(Execution& execution, const SearchPlan& search,
                                            Datum ends) {
  const pg::Elements ids = pg::array_elements(ends);
  if (ids.values.empty() || ids.nulls.front()) return std::nullopt;
  for (const ElementTable* table : search.graph->vertices) {
    const std::string reference =
        table->reference_prefix().append(pg::text_view(ids.values.front()));
    if (table->documents_schema && execution.documents().exists(reference)) return reference;
  }
  return std::nullopt;
}

std::string vertex_reference(const GraphTables& tables, const store::OpenGraph& graph,
                             VertexId vertex) {
  std::string text = table_of(tables, graph, vertex).reference_prefix();
  graph.append_vertex_key(vertex, text);
  return text;
}

std::string edge_reference(const GraphTables& tables, const store::OpenGraph& graph,
                           graph::EdgeId edge) {
  const ElementTable& table = *tables.edges[graph.edge_table(edge)];
  std::string text = table.reference_prefix();
  if (table.locator == Locator::kKey) {
    graph.append_edge_key(edge, text);
    return text;
  }
  const store::EdgeRow row = graph.edge_row(edge);
  if (table.locator == Locator::kAddress) {
    return text + std::to_string(row.relation) + " " +
           pg::output_text(PointerGetDatum(&row.tid), TIDOID);
  }
  // Equal rows without a key are still different edges.
  if (table.key.empty()) text += std::to_string(graph::index(edge));
  return text + pg::output_text(row.jsonb, JSONBOID);
}

}  // namespace pg_paths::query
