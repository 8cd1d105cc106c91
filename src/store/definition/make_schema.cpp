#include "store/definition/make_schema.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/error.h"
#include "pg/guard.h"
#include "pg/sql_text.h"
#include "store/definition/columns.h"
#include "store/definition/common_key_type.h"
#include "store/definition/end_columns.h"
#include "store/definition/table_labels.h"

extern "C" {
#include "utils/builtins.h"
}

namespace pg_paths::store {
namespace {

using pg::quote_text;

// A graph without a vertex table may have been defined before its composite foreign keys were
// heeded, or made. Its ends follow them if all can.
void follow_composite_keys(Definition& definition, Tables& tables) {
  if (!definition.vertices.empty()) return;
  std::vector<std::pair<EndDefinition*, const ForeignKey*>> ends;
  for (EdgeDefinition& edges : definition.edges) {
    const Table* table = tables.find(edges.relation);
    if (table == nullptr) continue;
    for (EndDefinition* end : {&edges.source, &edges.target}) {
      const ForeignKey* key =
          end->columns.size() == 1 ? composite_key_of(*table, end->columns.front()) : nullptr;
      if (key == nullptr) return;
      if (!ends.empty() && key->columns.size() != ends.front().second->columns.size()) return;
      ends.emplace_back(end, key);
    }
  }
  for (const auto& [end, key] : ends) end->columns = key->columns;
}

class SchemaMaker {
 public:
  SchemaMaker(const Definition& definition, Tables& tables)
      : definition_(definition), tables_(tables), graph_(definition.name.value_or("")) {}

  Schema make() && {
    schema_.name = definition_.name;
    check_edge_tables();
    add_all(definition_.vertices);
    add_all(definition_.edges);
    for (std::size_t space = 0; space < schema_.spaces.size(); ++space) {
      choose_key_type(space_columns_[space], schema_.spaces[space]);
      if (!schema_.spaces[space].parts.empty()) choose_id_part(space);
    }
    return std::move(schema_);
  }

 private:
  void check_edge_tables() {
    bool has_table = definition_.edges.empty();
    for (const EdgeDefinition& edges : definition_.edges) {
      has_table |= tables_.find(edges.relation) != nullptr;
      if (!edges.is_awaited) continue;
      throw Error(sqlstate::kObjectNotInPrerequisiteState,
                  "edge table " + in_quotes(edges.label) + " of graph " + in_quotes(graph_) +
                      " was missing when the graph's definition was replicated",
                  "Once the table is here, call add_edge_table(" + quote_text(graph_) +
                      ", ..., label => " + quote_text(edges.label) +
                      "), or define the graph again on the publisher with create_graph(..., "
                      "replace => true).");
    }
    if (has_table) return;
    // All that is left of a table's name is its label.
    std::string names;
    std::set<std::string> listed;
    for (const EdgeDefinition& edges : definition_.edges) {
      if (!listed.insert(edges.label).second) continue;
      const char* name = pg::call([&] { return quote_identifier(edges.label.c_str()); });
      names += (names.empty() ? "" : ", ") + quote_text(name);
    }
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "all edge tables of graph " + in_quotes(graph_) + " were dropped",
                "Define it anew with create_graph(" + quote_text(graph_) + ", ARRAY[" + names +
                    "]::regclass[], replace => true), naming the tables as they are called now. To "
                    "keep its vertex tables, call add_edge_table() for each instead.");
  }

  template <typename Member>
  void add_all(const std::vector<Member>& members) {
    std::vector<std::string> prefixes = choose_prefixes(members_of(members), tables_);
    for (std::size_t i = 0; i < members.size(); ++i) {
      pg::check_interrupts();
      if (const Table* table = tables_.find(members[i].relation)) {
        add(*table, members[i],
            {table->rows, members[i].label, members[i].extra_labels, std::move(prefixes[i])});
      }
    }
  }

  [[noreturn]] void throw_mismatch(const std::string& part, const Table& table) const {
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                part + " of " + in_quotes(table.rows.name) + " does not match the keys of graph " +
                    in_quotes(graph_),
                "Define the graph anew with create_graph(..., replace => true).");
  }

  std::size_t add_space() {
    schema_.spaces.emplace_back();
    space_columns_.emplace_back();
    return schema_.spaces.size() - 1;
  }

  std::vector<Column> surviving_columns(const Table& table, const ColumnList& numbers,
                                        const char* role, const char* adding_function,
                                        const std::string& label) const {
    std::vector<Column> columns;
    for (const AttrNumber number : numbers) {
      const Column* column = table.column(number);
      if (column == nullptr) {
        throw Error(sqlstate::kObjectNotInPrerequisiteState,
                    std::string("the ") + role + " column of " + in_quotes(table.rows.name) +
                        " in graph " + in_quotes(graph_) + " was dropped",
                    std::string("Add the table again with ") + adding_function + "(" +
                        quote_text(graph_) + ", " + quote_text(table.rows.from_item) +
                        ", label => " + quote_text(label) +
                        "), naming the columns that cannot be inferred.");
      }
      columns.push_back(*column);
    }
    return columns;
  }

  void add(const Table& table, const VertexDefinition& vertices, MemberTable common) {
    const Column key = composite_of(
        surviving_columns(table, vertices.key, "key", "add_vertex_table", vertices.label));
    if (vertices.holds_documents && !document_space_) document_space_ = add_space();
    const std::size_t space = vertices.holds_documents ? *document_space_ : add_space();
    schema_.spaces[space].vertex_tables.push_back(schema_.vertex_tables.size());
    space_columns_[space].push_back(key);
    if (space_columns_[space].front().stored().size() != key.stored().size()) {
      throw_mismatch("the key", table);
    }
    schema_.vertex_tables.push_back({std::move(common), key, space, table.is_unique(vertices.key)});
    if (table.primary_key.size() > vertices.key.size()) {
      schema_.vertex_tables.back().wider_key = column_names(table, table.primary_key);
    }
    spaces_by_handle_.emplace(vertices.handle, space);
  }

  std::size_t space_of(const Table& table, const EndDefinition& end) {
    if (end.link == Link::kNone && schema_.vertex_tables.empty()) {
      return schema_.spaces.empty() ? add_space() : 0;
    }
    if (end.link == Link::kDocuments && document_space_) return *document_space_;
    const auto found = spaces_by_handle_.find(end.vertex_handle.value_or(""));
    if (found != spaces_by_handle_.end()) return found->second;

    std::optional<std::string> label = end.vertex_handle;
    bool is_awaited = false;
    for (const VertexDefinition& vertices : definition_.vertices) {
      if (vertices.handle != end.vertex_handle) continue;
      label = vertices.label;
      is_awaited = vertices.is_awaited;
    }
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                (label ? "vertex table " + in_quotes(*label) : "the last table of documents") +
                    " of graph " + in_quotes(graph_) +
                    (is_awaited ? " was missing when the graph's definition was replicated"
                                : " was dropped"),
                "Put another in its place with add_vertex_table(" + quote_text(graph_) + ", ..." +
                    (label ? ", label => " + quote_text(*label) : "") +
                    "), or take out its edges with remove_graph_table(" + quote_text(graph_) +
                    ", " + quote_text(table.rows.from_item) + ").");
  }

  bool has_foreign_key(const Table& table, const ColumnList& columns, const KeySpace& space) const {
    if (space.vertex_tables.size() != 1) return false;
    const VertexTable& vertices = schema_.vertex_tables[space.vertex_tables.front()];
    ColumnList referenced;
    for (const Column& part : vertices.key.stored()) referenced.push_back(part.number);
    return std::any_of(
        table.foreign_keys.begin(), table.foreign_keys.end(), [&](const ForeignKey& key) {
          return key.covers_all_rows && key.columns == columns &&
                 key.referenced_table == vertices.rows.relation && key.referenced == referenced;
        });
  }

  EdgeEnd make_end(const Table& table, std::vector<Column> columns, const EndDefinition& end) {
    const std::size_t space = space_of(table, end);
    std::vector<Column>& others = space_columns_[space];
    if (!others.empty() && others.front().stored().size() != columns.size()) {
      throw_mismatch("an end", table);
    }
    others.push_back(composite_of(std::move(columns)));
    return {others.back(), space, has_foreign_key(table, end.columns, schema_.spaces[space])};
  }

  void add(const Table& table, const EdgeDefinition& edges, MemberTable common) {
    const auto columns = [&](const ColumnList& numbers, const char* role) {
      return surviving_columns(table, numbers, role, "add_edge_table", edges.label);
    };
    EdgeTable made;
    static_cast<MemberTable&>(made) = std::move(common);
    made.source = make_end(table, columns(edges.source.columns, "source"), edges.source);
    made.target = make_end(table, columns(edges.target.columns, "target"), edges.target);
    made.key = columns(edges.key, "key");
    if (edges.label_column) made.label_column = columns({*edges.label_column}, "label").front();
    made.direction = edges.listed.direction;
    made.is_also_listed_bare = edges.listed.is_also_bare;
    schema_.edge_tables.push_back(std::move(made));
    if (!schema_.guessed_ends) {
      schema_.guessed_ends = explain_ends(table, {edges.source.columns, edges.target.columns});
    }
  }

  // A column that both ends of an edge have in their keys is its tenant, and no id.
  void choose_id_part(std::size_t position) {
    KeySpace& space = schema_.spaces[position];
    std::vector<int> ranks(space.parts.size());
    for (std::size_t part = 0; part < ranks.size(); ++part) {
      for (const Column& column : space_columns_[position]) {
        const std::string& name = column.parts[part].name;
        if (name == "id" || name == "src" || name == "source") ranks[part] = 1;
      }
      for (const EdgeTable& table : schema_.edge_tables) {
        const bool is_source = table.source.space == position;
        if (!is_source && table.target.space != position) continue;
        const Column& own = (is_source ? table.source : table.target).column.parts[part];
        const auto others = (is_source ? table.target : table.source).column.stored();
        const auto is_own = [&](const Column& other) { return other.number == own.number; };
        if (std::any_of(others.begin(), others.end(), is_own)) ranks[part] = -1;
      }
      if (ranks[part] >= ranks[space.id_part]) space.id_part = part;
    }
  }

  const Definition& definition_;
  Tables& tables_;
  std::string graph_;
  Schema schema_;
  std::vector<std::vector<Column>> space_columns_;
  std::map<std::string, std::size_t> spaces_by_handle_;
  std::optional<std::size_t> document_space_;
};

}  // namespace

Schema make_schema(Definition definition, Tables& tables) {
  follow_composite_keys(definition, tables);
  return SchemaMaker(definition, tables).make();
}

}  // namespace pg_paths::store
