#pragma once

// Tables of vertices and edges as the languages see them.
//
// In the statement, a vertex or edge is a reference: text made of its table's number, a colon, and
// what finds its row there. Rows are read only when a property of a reference is asked for.

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/model/value.h"
#include "store/definition/tables.h"
#include "store/model/schema.h"

namespace pg_paths::query {

// What a vertex or edge has beside its columns.
enum class DocumentStyle : std::uint8_t {
  kKeys,  // `_id`, `_from` and `_to` are keys, and there is a `_label`
  kIds,   // they are `table/key`, and there is a `_key`
};

// What follows the colon.
enum class Locator : std::uint8_t {
  kKey,
  kAddress,   // the relation's OID, a space and the tid
  kWholeRow,  // anything, and then the row as a JSON object
};

// A property or a whole document that the statement reads from references.
struct ElementField {
  std::optional<std::string> property;
  Oid type;

  // Stands for the reference itself, as the query spells it.
  bool is_reference() const { return !property && type == TEXTOID; }
  friend bool operator==(const ElementField&, const ElementField&) = default;
};

struct ElementTable {
  struct End {
    store::Column column;
    std::string collection;                    // empty if the column holds the whole `_id`
    const ElementTable* spelled_by = nullptr;  // the vertex table, if its key has spellings
  };

  std::size_t number = 0;
  DocumentStyle style = DocumentStyle::kKeys;
  const store::RowSource* rows = nullptr;  // null for vertices that are only keys
  std::string label;
  std::vector<std::string> extra_labels;
  std::optional<store::Column> label_column;
  std::vector<store::Column> key;
  std::size_t space = 0;
  const store::KeySpace* keys = nullptr;  // of vertices: that space
  bool has_key_spellings = false;         // equal keys of these vertices can read differently
  std::vector<End> ends;                  // an edge has two

  std::string collection;  // AQL's name for the table
  // Set for bare `table/key` strings, whose rows are in the table that they name: the schema to
  // look for it in first.
  std::optional<Oid> documents_schema;

  Locator locator = Locator::kKey;
  std::vector<std::size_t> fields;  // those that are read from it

  bool is_edge() const { return !ends.empty(); }
  bool labels_vary() const { return label_column || documents_schema; }
  bool is_keyed_by_id() const { return key.size() == 1 && key.front().name == "_id"; }
  std::string reference_prefix() const { return std::to_string(number) + ":"; }

  // A column or a property such as `_id`, by its exact name or else in any letter case. Adds the
  // columns that it is made of to `used`.
  std::optional<Value> read(std::string_view property, const std::string& alias,
                            std::vector<store::Column>* used = nullptr) const;

  // The jsonb of the properties that no column stands for, and that of all.
  Sql added_properties(const std::string& alias, std::vector<store::Column>* used) const;
  Sql document(const std::string& alias) const;

  Sql label_text(const std::string& alias) const;
  Sql vertex_reference(const std::string& alias) const;
  // To the vertex that has this key.
  Sql reference_to(const Value& its_key) const;
  Sql reference_from(const Sql& key_text) const;
  // Whether the property is the whole key, as its column holds it.
  bool is_key(std::string_view property) const;
  std::vector<std::string> property_names() const;
};

// By primary key if it can be, which asks the least of the graph and of the caller's privileges.
Locator choose_locator(const ElementTable& edges);

// What follows FROM to read the rows. `narrowing` is empty, or a key column's name and an array of
// text: then the rows that have none of those keys may be left out.
std::string readable_rows(const store::RowSource& rows, const std::string& narrowing = {});

// One graph's share of a query's tables.
struct GraphTables {
  std::shared_ptr<const store::Schema> schema;
  ElementTables vertices;  // the vertex tables in the schema's order, and then the bare key spaces
  ElementTables edges;

  ElementTables in_space(std::size_t space) const;
};

// All the tables of one query. Their addresses do not change.
class QueryTables {
 public:
  explicit QueryTables(DocumentStyle style) : style_(style) {}

  GraphTables& add_graph(std::shared_ptr<const store::Schema> schema);
  ElementTable& add_collection(Oid relation);
  // For documents that are found by their `_id`, in the tables of the search path.
  ElementTable& add_documents();

  // Notes that the field will be read from these tables.
  std::size_t add_field(const ElementField& field, const ElementTables& tables);

  std::deque<ElementTable>& all() { return tables_; }
  const std::deque<ElementTable>& all() const { return tables_; }
  const std::vector<ElementField>& fields() const { return fields_; }

 private:
  ElementTable& add_table(const store::RowSource* rows, std::string label);

  DocumentStyle style_;
  std::deque<GraphTables> graphs_;
  std::deque<ElementTable> tables_;
  std::vector<std::shared_ptr<const store::Table>> collections_;
  std::vector<ElementField> fields_;
};

}  // namespace pg_paths::query
