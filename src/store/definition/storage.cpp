#include "store/definition/storage.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "store/definition/reference.h"
#include "store/definition/stored_table.h"
#include "store/definition/weight_column.h"

extern "C" {
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using Kind = Reference::Kind;

// See sql/install/10_definitions.sql. Columns are read and written in its order.
constexpr TableLayout kGraphs{"_pg_paths_graph", 2};
constexpr TableLayout kVertexTables{"_pg_paths_vertex_table", 8};
constexpr TableLayout kEdgeTables{"_pg_paths_edge_table", 12};
constexpr TableLayout kIndexes{"_pg_paths_index", 5};

class RowReader {
 public:
  explicit RowReader(StoredTable::Row row) : row_(row) {}

  Datum value() { return row_[next_++].value; }
  bool flag() { return DatumGetBool(value()); }
  std::string text() { return std::string(pg::text_view(value())); }

  std::optional<std::string> optional_text() {
    if (skip_null()) return std::nullopt;
    return text();
  }

  Oid object(Kind kind) {
    const Reference& reference = reference_of(value());
    return reference.kind == kind ? reference.object : InvalidOid;
  }

  AttrNumber column(Oid relation) { return column_of(reference_of(value()), relation); }

  std::optional<AttrNumber> optional_column(Oid relation) {
    if (skip_null()) return std::nullopt;
    return column(relation);
  }

  std::vector<Reference> references() {
    const pg::Elements elements = pg::array_elements(value());
    std::vector<Reference> all;
    for (std::size_t i = 0; i < elements.values.size(); ++i) {
      all.push_back(elements.nulls[i] ? Reference{} : reference_of(elements.values[i]));
    }
    return all;
  }

  std::vector<AttrNumber> columns(Oid relation) {
    std::vector<AttrNumber> numbers;
    for (const Reference& reference : references())
      numbers.push_back(column_of(reference, relation));
    return numbers;
  }

  EndDefinition end(Oid relation) {
    return {column(relation), static_cast<Link>(DatumGetChar(value())), optional_text()};
  }

 private:
  static AttrNumber column_of(const Reference& reference, Oid relation) {
    const bool fits = reference.kind == Kind::kColumn && reference.object == relation;
    return fits ? reference.column : kLostColumn;
  }

  bool skip_null() {
    const bool is_null = row_[next_].isnull;
    if (is_null) ++next_;
    return is_null;
  }

  StoredTable::Row row_;
  std::size_t next_ = 0;
};

class RowWriter {
 public:
  explicit RowWriter(const StoredTable& table) : table_(table) {}

  void value(Datum datum) { row_.push_back({datum, false}); }
  void null() { row_.push_back({0, true}); }
  void flag(bool is_set) { value(BoolGetDatum(is_set)); }
  void text(std::string_view text) { value(pg::make_text(text)); }
  void optional_text(const std::optional<std::string>& given) { given ? text(*given) : null(); }
  void object(Oid id, Kind kind) { value(make_reference({id, InvalidAttrNumber, kind})); }
  void column(Oid relation, AttrNumber number) {
    value(make_reference({relation, number, Kind::kColumn}));
  }

  void columns(Oid relation, const std::vector<AttrNumber>& numbers) {
    std::vector<Reference> all;
    all.reserve(numbers.size());
    for (const AttrNumber number : numbers) all.push_back({relation, number, Kind::kColumn});
    references(all);
  }

  void references(const std::vector<Reference>& all) {
    std::vector<Datum> elements;
    elements.reserve(all.size());
    for (const Reference& reference : all) elements.push_back(make_reference(reference));
    const Oid array_type = table_.column_type(static_cast<int>(row_.size()));
    value(pg::call([&] {
      return PointerGetDatum(construct_array(elements.data(), static_cast<int>(elements.size()),
                                             get_element_type(array_type), sizeof(Reference), false,
                                             TYPALIGN_INT));
    }));
  }

  void end(Oid relation, const EndDefinition& end) {
    column(relation, end.column);
    value(CharGetDatum(static_cast<char>(end.link)));
    optional_text(end.vertex_label);
  }

  void insert() const { table_.insert(row_); }

 private:
  const StoredTable& table_;
  std::vector<NullableDatum> row_;
};

VertexDefinition read_vertices(RowReader& row) {
  VertexDefinition vertices;
  vertices.label = row.text();
  vertices.relation = row.object(Kind::kTable);
  vertices.key = row.column(vertices.relation);
  vertices.key_is_guessed = row.flag();
  vertices.came_with_edges = row.flag();
  vertices.holds_documents = row.flag();
  return vertices;
}

void write_vertices(RowWriter& row, const VertexDefinition& vertices) {
  row.text(vertices.label);
  row.object(vertices.relation, Kind::kTable);
  row.column(vertices.relation, vertices.key);
  row.flag(vertices.key_is_guessed);
  row.flag(vertices.came_with_edges);
  row.flag(vertices.holds_documents);
}

EdgeDefinition read_edges(RowReader& row) {
  EdgeDefinition edges;
  edges.label = row.text();
  edges.relation = row.object(Kind::kTable);
  edges.source = row.end(edges.relation);
  edges.target = row.end(edges.relation);
  edges.key = row.columns(edges.relation);
  edges.label_column = row.optional_column(edges.relation);
  return edges;
}

void write_edges(RowWriter& row, const EdgeDefinition& edges) {
  row.text(edges.label);
  row.object(edges.relation, Kind::kTable);
  row.end(edges.relation, edges.source);
  row.end(edges.relation, edges.target);
  row.columns(edges.relation, edges.key);
  edges.label_column ? row.column(edges.relation, *edges.label_column) : row.null();
}

IndexDefinition read_index(RowReader& row) {
  IndexDefinition index{row.optional_text(), parse_direction(row.text())};
  if (index.weight) index.weight = current_weight(*index.weight, row.references());
  return index;
}

void write_index(RowWriter& row, const IndexDefinition& index, const Definition& graph) {
  row.optional_text(index.weight);
  row.text(direction_name(index.direction));
  row.references(index.weight ? weight_columns(*index.weight, graph) : std::vector<Reference>());
}

// A list is a row for each element, which begins with the graph's name and a position.
template <typename Element>
std::vector<Element> read_list(TableLayout layout, const LatestState& state,
                               std::optional<std::string_view> graph, Element (*read)(RowReader&)) {
  std::multimap<std::int32_t, Element> by_position;
  StoredTable(layout).read(state, graph, [&](StoredTable::Row stored) {
    RowReader row(stored.subspan(2));
    by_position.emplace(DatumGetInt32(stored[1].value), read(row));
  });
  std::vector<Element> elements;
  elements.reserve(by_position.size());
  for (auto& entry : by_position) elements.push_back(std::move(entry.second));
  return elements;
}

template <typename Element, typename Write>
void write_list(TableLayout layout, std::string_view graph, const std::vector<Element>& elements,
                Write write) {
  const StoredTable table(layout);
  table.erase(LatestState(), graph);
  std::int32_t position = 0;
  for (const Element& element : elements) {
    RowWriter row(table);
    row.text(graph);
    row.value(Int32GetDatum(++position));
    write(row, element);
    row.insert();
  }
}

std::optional<Oid> read_owner(const LatestState& state, std::string_view graph) {
  std::optional<Oid> owner;
  StoredTable(kGraphs).read(state, graph, [&](StoredTable::Row row) {
    owner = RowReader(row.subspan(1)).object(Kind::kRole);
  });
  return owner;
}

}  // namespace

std::optional<Definition> read_definition(std::string_view graph) {
  const LatestState state;
  const std::optional<Oid> owner = read_owner(state, graph);
  if (!owner) return std::nullopt;
  return Definition{std::string(graph), *owner,
                    read_list(kVertexTables, state, graph, read_vertices),
                    read_list(kEdgeTables, state, graph, read_edges)};
}

void throw_unknown_graph(std::string_view graph) {
  throw Error(sqlstate::kUndefinedObject, "graph " + in_quotes(graph) + " does not exist",
              "The view path_graphs lists the named graphs, and create_graph() makes one.");
}

std::vector<std::string> graph_names() {
  std::vector<std::string> names;
  StoredTable(kGraphs).read(LatestState(), std::nullopt,
                            [&](StoredTable::Row row) { names.push_back(RowReader(row).text()); });
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<Oid> graph_owner(std::string_view graph) {
  return read_owner(LatestState(), graph);
}

std::vector<IndexDefinition> index_definitions(std::string_view graph) {
  return read_list(kIndexes, LatestState(), graph, read_index);
}

void watch_definitions(pg::CatalogWatch& watch) {
  for (const TableLayout layout : {kGraphs, kVertexTables, kEdgeTables, kIndexes}) {
    watch.add_relation(pg::own_relation(layout.name));
  }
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
  const Oid graphs = pg::own_relation(kGraphs.name);
  pg::call([&] {
    PreventCommandIfReadOnly(command);
    PreventCommandIfParallelMode(command);
    LockRelationOid(graphs, ShareRowExclusiveLock);
  });
}

void write_definition(const Definition& definition) {
  const std::string& graph = definition.name.value();
  if (!graph_owner(graph)) {
    const StoredTable graphs(kGraphs);
    RowWriter row(graphs);
    row.text(graph);
    row.object(definition.owner, Kind::kRole);
    row.insert();
  }
  write_list(kVertexTables, graph, definition.vertices, write_vertices);
  write_list(kEdgeTables, graph, definition.edges, write_edges);
  pg::call(CommandCounterIncrement);
  // Their weights now stand for the columns of these tables.
  write_indexes(graph, index_definitions(graph));
}

void write_indexes(std::string_view graph, const std::vector<IndexDefinition>& indexes) {
  const Definition definition = read_definition(graph).value();
  write_list(kIndexes, graph, indexes, [&](RowWriter& row, const IndexDefinition& index) {
    write_index(row, index, definition);
  });
  pg::call(CommandCounterIncrement);
}

void erase_definition(std::string_view graph) {
  for (const TableLayout layout : {kGraphs, kVertexTables, kEdgeTables, kIndexes}) {
    StoredTable(layout).erase(LatestState(), graph);
  }
  pg::call(CommandCounterIncrement);
}

}  // namespace pg_paths::store
