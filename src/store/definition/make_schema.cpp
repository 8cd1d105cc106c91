#include "store/definition/make_schema.h"

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "store/definition/common_key_type.h"

extern "C" {
#include "utils/builtins.h"
}

namespace pg_paths::store {
namespace {

// For calls that a hint invites the user to copy.
std::string literal(const std::string& text) {
  return pg::call([&] { return quote_literal_cstr(text.c_str()); });
}

class SchemaMaker {
 public:
  SchemaMaker(const Definition& definition, Tables& tables)
      : definition_(definition), tables_(tables), graph_(definition.name.value_or("")) {}

  Schema make() && {
    schema_.name = definition_.name;
    for (const VertexDefinition& vertices : definition_.vertices) {
      if (const Table* table = tables_.find(vertices.relation)) add_vertices(*table, vertices);
    }
    for (const EdgeDefinition& edges : definition_.edges) {
      if (const Table* table = tables_.find(edges.relation)) add_edges(*table, edges);
    }
    for (std::size_t space = 0; space < schema_.spaces.size(); ++space) {
      choose_key_type(space_columns_[space], schema_.spaces[space]);
    }
    return std::move(schema_);
  }

 private:
  std::size_t add_space() {
    schema_.spaces.emplace_back();
    space_columns_.emplace_back();
    return schema_.spaces.size() - 1;
  }

  const Column& surviving_column(const Table& table, AttrNumber number, const char* role,
                                 const char* adding_function, const std::string& label) const {
    if (const Column* column = table.column(number)) return *column;
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                std::string("the ") + role + " column of " + in_quotes(table.rows.name) +
                    " in graph " + in_quotes(graph_) + " was dropped",
                std::string("Add the table again with ") + adding_function + "(" + literal(graph_) +
                    ", " + literal(table.rows.from_item) + ", label => " + literal(label) +
                    "), naming the columns that cannot be inferred.");
  }

  void add_vertices(const Table& table, const VertexDefinition& vertices) {
    const Column& key =
        surviving_column(table, vertices.key, "key", "add_vertex_table", vertices.label);
    if (vertices.holds_documents && !document_space_) document_space_ = add_space();
    const std::size_t space = vertices.holds_documents ? *document_space_ : add_space();
    schema_.spaces[space].vertex_tables.push_back(schema_.vertex_tables.size());
    space_columns_[space].push_back(key);
    schema_.vertex_tables.push_back({table.rows, vertices.label, key, space});
  }

  std::size_t space_of(const Table& table, const EndDefinition& end) {
    if (end.link == Link::kNone && schema_.vertex_tables.empty()) {
      return schema_.spaces.empty() ? add_space() : 0;
    }
    if (end.link == Link::kDocuments && document_space_) return *document_space_;
    for (const VertexTable& vertices : schema_.vertex_tables) {
      if (vertices.label == end.vertex_label) return vertices.space;
    }
    const std::string label = end.vertex_label ? ", label => " + literal(*end.vertex_label) : "";
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                (end.vertex_label ? "vertex table " + in_quotes(*end.vertex_label)
                                  : "the last table of documents") +
                    " of graph " + in_quotes(graph_) + " was dropped",
                "Put another in its place with add_vertex_table(" + literal(graph_) + ", ..." +
                    label + "), or take out its edges with remove_graph_table(" + literal(graph_) +
                    ", " + literal(table.rows.from_item) + ").");
  }

  bool has_foreign_key(const Table& table, const Column& column, const KeySpace& space) const {
    if (space.vertex_tables.size() != 1) return false;
    const VertexTable& vertices = schema_.vertex_tables[space.vertex_tables.front()];
    return std::any_of(table.foreign_keys.begin(), table.foreign_keys.end(),
                       [&](const ForeignKey& key) {
                         return key.covers_all_rows && key.column == column.number &&
                                key.referenced_table == vertices.rows.relation &&
                                key.referenced_column == vertices.key.number;
                       });
  }

  EdgeEnd make_end(const Table& table, const Column& column, const EndDefinition& end) {
    const std::size_t space = space_of(table, end);
    space_columns_[space].push_back(column);
    return {column, space, has_foreign_key(table, column, schema_.spaces[space])};
  }

  void add_edges(const Table& table, const EdgeDefinition& edges) {
    const auto column = [&](AttrNumber number, const char* role) {
      return surviving_column(table, number, role, "add_edge_table", edges.label);
    };
    EdgeTable made;
    made.rows = table.rows;
    made.label = edges.label;
    made.source = make_end(table, column(edges.source.column, "source"), edges.source);
    made.target = make_end(table, column(edges.target.column, "target"), edges.target);
    for (const AttrNumber number : edges.key) made.key.push_back(column(number, "key"));
    if (edges.label_column) made.label_column = column(*edges.label_column, "label");
    made.direction = edges.direction;
    schema_.edge_tables.push_back(std::move(made));
  }

  const Definition& definition_;
  Tables& tables_;
  std::string graph_;
  Schema schema_;
  std::vector<std::vector<Column>> space_columns_;
  std::optional<std::size_t> document_space_;
};

}  // namespace

Schema make_schema(const Definition& definition, Tables& tables) {
  return SchemaMaker(definition, tables).make();
}

}  // namespace pg_paths::store
