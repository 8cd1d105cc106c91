#include "query/model/elements.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "pg/catalog.h"
#include "pg/guard.h"
#include "pg/name_matching.h"
#include "pg/sql_text.h"
#include "pg/table_access.h"
#include "query/model/collections.h"
#include "query/sql/sql.h"
#include "store/model/key_type.h"

extern "C" {
#include "catalog/pg_class_d.h"
#include "catalog/pg_collation_d.h"
#include "catalog/pg_inherits.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::query {
namespace {

using store::Column;

// Reads the properties of one table through one alias.
class PropertyWriter {
 public:
  PropertyWriter(const ElementTable& table, std::string alias, std::vector<Column>* used)
      : table_(table), alias_(std::move(alias)), used_(used) {}

  Value column(const Column& wanted) const {
    if (!wanted.parts.empty()) return row_text(wanted.parts);
    Value value = from_sql(name(wanted), wanted.type);
    if (value.is(TEXTOID) && wanted.collation != DEFAULT_COLLATION_OID) {
      value.collation = wanted.collation;
    }
    return value;
  }

  Sql label() const {
    if (table_.label_column) return sql::cast(name(*table_.label_column), TEXTOID);
    if (table_.documents_schema) return sql::own("collection", {key().sql});
    return table_.rows != nullptr ? sql::name_as_text(table_.label) : sql::null_of(TEXTOID);
  }

  Value added(std::string_view property) const {
    if (property == "_label") return scalar(label(), TEXTOID);
    const bool shows_keys = table_.style == DocumentStyle::kKeys;
    if (property == "_from" || property == "_to") {
      const ElementTable::End& end = table_.ends.at(property == "_to" ? 1 : 0);
      return shows_keys ? key_at(end) : spelled(end.collection, key_at(end));
    }
    if (table_.key.empty()) return {};
    if (shows_keys && table_.collection.empty()) return key();
    if (property == "_id") return spelled(table_.collection, key());
    if (!table_.is_keyed_by_id() || table_.rows == nullptr) return spelled({}, key());
    return scalar(sql::own("aql_key", {sql::cast(key().sql, TEXTOID)}), TEXTOID);
  }

 private:
  std::string name(const Column& wanted) const {
    if (used_ != nullptr) used_->push_back(wanted);
    return alias_ + "." + pg::quote_name(wanted.name);
  }

  Value key() const {
    return table_.key.size() == 1 ? column(table_.key.front()) : row_text(table_.key);
  }

  // As the vertex table holds it.
  Value key_at(const ElementTable::End& end) const {
    Value own = column(end.column);
    if (end.spelled_by == nullptr) return own;
    const Column& key = end.spelled_by->key.front();
    const PropertyWriter vertex(*end.spelled_by, "pg_paths_vertex", nullptr);
    sql::Fragments tests;
    for (const Column& part : key.stored()) {
      const Oid type = pg::call([&] { return getBaseType(part.type); });
      tests.push_back(vertex.name(part) + sql::comparison("=", type) +
                      sql::cast(name(end.column.stored()[tests.size()]), type) +
                      sql::collate_clause(part.collation));
    }
    const Value held = vertex.column(key);
    const Sql found = "(SELECT " + held.sql + " FROM " + end.spelled_by->rows->from_item +
                      " AS pg_paths_vertex WHERE " + sql::join(tests, " AND ") + " LIMIT 1)";
    return like(held, found);
  }

  Value row_text(const std::vector<Column>& columns) const {
    sql::Fragments parts;
    parts.reserve(columns.size());
    for (const Column& part : columns) parts.emplace_back(name(part));
    return scalar(sql::cast("ROW(" + sql::join(parts, ", ") + ")", TEXTOID), TEXTOID);
  }

  static Value spelled(const std::string& collection, Value key) {
    Value text = scalar(sql::cast(key.sql, TEXTOID), TEXTOID);
    if (!collection.empty()) {
      text.key_prefix = collection + "/";
      text.sql = sql::infix(sql::name_as_text(text.key_prefix), "||", text.sql);
    }
    text.parts.push_back(std::move(key));
    return text;
  }

  const ElementTable& table_;
  std::string alias_;
  std::vector<Column>* used_;
};

std::span<const std::string_view> added_names(const ElementTable& table) {
  static constexpr std::array<std::string_view, 4> kWithKeys{"_id", "_label", "_from", "_to"};
  static constexpr std::array<std::string_view, 4> kWithIds{"_id", "_key", "_from", "_to"};
  return std::span(table.style == DocumentStyle::kKeys ? kWithKeys : kWithIds)
      .first(table.is_edge() ? 4 : 2);
}

bool is_written_by_cast(const Value& key) {
  return key.is_number() || key.is(TEXTOID) || key.is(BPCHAROID) || key.is(UUIDOID);
}

std::string relation_name(Oid relation) {
  const char* name = pg::call([&] { return get_rel_name(relation); });
  return name != nullptr ? name : "";
}

}  // namespace

// An extension that takes a query over would send our calls back to its other servers too.
std::string readable_rows(const store::RowSource& rows, const std::string& narrowing) {
  if (!OidIsValid(rows.relation) ||
      pg::table_access(rows.relation) != pg::TableAccess::kTakenOver ||
      !pg::has_own_function("_pg_paths_rows")) {
    return rows.from_item;
  }
  const Oid row_type = pg::call([&] { return get_rel_type_id(rows.relation); });
  return pg::qualified_own("_pg_paths_rows") + "(NULL::" + pg::qualified_type(row_type) +
         (narrowing.empty() ? "" : ", " + narrowing) + ")";
}

Locator choose_locator(const ElementTable& edges) {
  const store::RowSource* rows = edges.rows;
  const std::vector<Column>& key = edges.key;
  if (!OidIsValid(rows->relation)) return Locator::kWholeRow;
  const std::shared_ptr<const store::Table> table = describe_table(rows->relation);
  if (pg::table_access(rows->relation) != pg::TableAccess::kHeap) return Locator::kWholeRow;
  const bool has_children =
      table->kind == RELKIND_RELATION && pg::call([&] { return has_subclass(rows->relation); });
  const bool key_is_unique =
      key.size() == 1 && table->primary_key == std::vector{key.front().number} && !has_children;
  return key_is_unique ? Locator::kKey : Locator::kAddress;
}

std::optional<Value> ElementTable::read(std::string_view property, const std::string& alias,
                                        std::vector<Column>* used) const {
  const PropertyWriter writer(*this, alias, used);
  for (const bool exactly : {true, false}) {
    const auto fits = [&](std::string_view name) {
      return exactly ? name == property : pg::names_match(name, property);
    };
    if (rows != nullptr) {
      for (const Column& column : rows->columns) {
        if (fits(column.name)) return writer.column(column);
      }
    }
    for (const std::string_view name : added_names(*this)) {
      if (fits(name)) return writer.added(name);
    }
  }
  return std::nullopt;
}

Sql ElementTable::added_properties(const std::string& alias, std::vector<Column>* used) const {
  const PropertyWriter writer(*this, alias, used);
  sql::Fragments fields;
  for (const std::string_view name : added_names(*this)) {
    if (rows != nullptr && rows->find_column(name) != nullptr) continue;
    fields.push_back(sql::name_as_text(name));
    const Value value = writer.added(name);
    fields.push_back(value.is_typed() ? sql::builtin("to_jsonb", {value.sql}) : value.sql);
  }
  return sql::json_object(fields);
}

Sql ElementTable::document(const std::string& alias) const {
  const Sql added = added_properties(alias, nullptr);
  return rows != nullptr ? sql::infix(added, "||", sql::builtin("to_jsonb", {alias + ".*"}))
                         : added;
}

Sql ElementTable::label_text(const std::string& alias) const {
  return PropertyWriter(*this, alias, nullptr).label();
}

Sql ElementTable::vertex_reference(const std::string& alias) const {
  if (!key.front().parts.empty()) {
    return reference_to(PropertyWriter(*this, alias, nullptr).column(key.front()));
  }
  // As the graph writes a key.
  const std::string column = alias + "." + pg::quote_name(key.front().name);
  const bool is_cast = is_written_by_cast(from_sql(column, key.front().type));
  return reference_from(is_cast ? sql::cast(column, TEXTOID) : sql::builtin("concat", {column}));
}

Sql ElementTable::reference_to(const Value& its_key) const {
  if (its_key.is(JSONBOID)) return reference_from(sql::own("text", {its_key.sql}));
  return reference_from(
      is_written_by_cast(its_key)
          ? sql::cast(its_key.sql, TEXTOID)
          : sql::when(sql::is_not_null(its_key.sql), sql::builtin("concat", {its_key.sql})));
}

Sql ElementTable::reference_from(const Sql& key_text) const {
  // References are compared byte for byte, whatever the collation of the key.
  const Sql plain = "(" + key_text + sql::collate_clause(DEFAULT_COLLATION_OID) + ")";
  return sql::infix(sql::name_as_text(reference_prefix()), "||", plain);
}

bool ElementTable::is_key(std::string_view property) const {
  std::vector<Column> used;
  const std::optional<Value> value = read(property, sql::kTableAlias, &used);
  if (!value || key.size() != 1 || used.size() != key[0].stored().size()) return false;
  return value->sql == PropertyWriter(*this, sql::kTableAlias, nullptr).column(key[0]).sql &&
         !value->is(JSONBOID);
}

std::vector<std::string> ElementTable::property_names() const {
  std::vector<std::string> names;
  if (rows != nullptr) {
    for (const Column& column : rows->columns) names.push_back(column.name);
  }
  for (const std::string_view name : added_names(*this)) names.emplace_back(name);
  return names;
}

ElementTables GraphTables::in_space(std::size_t space) const {
  ElementTables found;
  for (ElementTable* table : vertices) {
    if (table->space == space) found.push_back(table);
  }
  return found;
}

ElementTable& QueryTables::add_table(const store::RowSource* rows, std::string label) {
  ElementTable& table = tables_.emplace_back();
  table.number = tables_.size() - 1;
  table.style = style_;
  table.rows = rows;
  table.label = std::move(label);
  if (style_ == DocumentStyle::kIds && rows != nullptr) {
    table.collection = relation_name(rows->relation);
  }
  return table;
}

GraphTables& QueryTables::add_graph(std::shared_ptr<const store::Schema> schema) {
  for (GraphTables& known : graphs_) {
    if (known.schema == schema) return known;
  }
  GraphTables& graph = graphs_.emplace_back(GraphTables{std::move(schema), {}, {}});
  for (const store::VertexTable& vertices : graph.schema->vertex_tables) {
    ElementTable& table = add_table(&vertices.rows, vertices.label);
    table.extra_labels = vertices.extra_labels;
    table.key = {vertices.key};
    table.space = vertices.space;
    graph.vertices.push_back(&table);
  }
  for (std::size_t space = 0; space < graph.schema->spaces.size(); ++space) {
    const store::KeySpace& keys = graph.schema->spaces[space];
    if (!keys.vertex_tables.empty()) continue;
    ElementTable& table = add_table(nullptr, {});
    table.key = {
        {"_id", InvalidAttrNumber, keys.parts.empty() ? keys.type : TEXTOID, -1, keys.collation}};
    table.space = space;
    graph.vertices.push_back(&table);
  }
  for (ElementTable* table : graph.vertices) {
    table->keys = &graph.schema->spaces[table->space];
    table->has_key_spellings = store::KeyType(*table->keys).has_spellings();
  }
  for (const store::EdgeTable& edges : graph.schema->edge_tables) {
    ElementTable& table = add_table(&edges.rows, edges.label);
    table.extra_labels = edges.extra_labels;
    table.key = edges.key;
    table.label_column = edges.label_column;
    for (const store::EdgeEnd* end : {&edges.source, &edges.target}) {
      ElementTable& vertices = *graph.in_space(end->space).front();
      table.ends.push_back({end->column, vertices.is_keyed_by_id() ? "" : vertices.collection});
      if (vertices.has_key_spellings &&
          graph.schema->spaces[end->space].vertex_tables.size() == 1) {
        table.ends.back().spelled_by = &vertices;
      }
      if (vertices.rows == nullptr && end->column.name == "_from" &&
          vertices.key.front().type == TEXTOID) {
        vertices.documents_schema =
            pg::call([&] { return get_rel_namespace(edges.rows.relation); });
      }
    }
    graph.edges.push_back(&table);
  }
  return graph;
}

ElementTable& QueryTables::add_collection(Oid relation) {
  const store::Table& described = *collections_.emplace_back(describe_table(relation));
  ElementTable& table = add_table(&described.rows, described.bare_name);
  table.key = document_key(described);
  return table;
}

ElementTable& QueryTables::add_documents() {
  ElementTable& table = add_table(nullptr, {});
  table.key = {{"_id", InvalidAttrNumber, TEXTOID, -1, InvalidOid}};
  table.documents_schema = InvalidOid;
  return table;
}

std::size_t QueryTables::add_field(const ElementField& field, const ElementTables& tables) {
  const auto number =
      static_cast<std::size_t>(std::find(fields_.begin(), fields_.end(), field) - fields_.begin());
  if (number == fields_.size()) fields_.push_back(field);
  for (ElementTable* table : tables) {
    if (std::find(table->fields.begin(), table->fields.end(), number) == table->fields.end()) {
      table->fields.push_back(number);
    }
  }
  return number;
}

}  // namespace pg_paths::query
