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

#include "lang/parse.h"
#include "query/model/value.h"
#include "store/definition/tables.h"
#include "store/model/schema.h"

namespace pg_paths::query {

// What follows the colon.
enum class Locator : std::uint8_t {
  kKey,
  kAddress,   // the relation's OID, a space and the tid
  kWholeRow,  // anything, and then the row as a JSON object
};

// A property or a whole document that the statement reads from references.
struct Slot {
  std::optional<std::string> property;
  Oid type;
  friend bool operator==(const Slot&, const Slot&) = default;
};

struct ElementTable {
  struct End {
    store::Column column;
    std::string collection;  // empty if the column holds the whole `_id`
  };

  std::size_t number = 0;
  lang::Language language = lang::Language::kGql;
  const store::RowSource* rows = nullptr;  // null for vertices that are only keys
  std::string label;
  std::optional<store::Column> label_column;
  std::vector<store::Column> key;
  std::size_t space = 0;
  std::vector<End> ends;  // an edge has two

  std::string collection;  // AQL's name for the table
  // Set for bare `table/key` strings, whose rows are in the table that they name: the schema to
  // look for it in first.
  std::optional<Oid> documents_schema;

  Locator locator = Locator::kKey;
  std::vector<std::size_t> slots;  // those that are read from it

  bool is_edge() const { return !ends.empty(); }
  bool labels_vary() const { return label_column || documents_schema; }
  bool is_keyed_by_id() const { return key.size() == 1 && key.front().name == "_id"; }
  std::string reference_prefix() const { return std::to_string(number) + ":"; }

  // A column or a property such as `_id`, by its exact name or else in any letter case. Adds the
  // columns that it is made of to `used`.
  std::optional<Value> read(std::string_view property, const std::string& alias,
                            std::vector<store::Column>* used = nullptr) const;

  // The jsonb of the properties that no column stands for, and that of all.
  std::string added_properties(const std::string& alias, std::vector<store::Column>* used) const;
  std::string document(const std::string& alias) const;

  std::string label_text(const std::string& alias) const;
  std::string vertex_reference(const std::string& alias) const;
  bool is_key(std::string_view property) const;
  std::vector<std::string> property_names() const;
};

// By primary key if it can be, which asks the least of the graph and of the caller's privileges.
Locator choose_locator(const ElementTable& edges);

// One graph's share of a query's tables.
struct GraphTables {
  std::shared_ptr<const store::Schema> schema;
  ElementTables vertices;  // the vertex tables in the schema's order, and then the bare key spaces
  ElementTables edges;

  ElementTables in_space(std::size_t space) const;
};

// All the tables of one query. Their addresses do not change.
class Catalog {
 public:
  explicit Catalog(lang::Language language) : language_(language) {}

  GraphTables& add_graph(std::shared_ptr<const store::Schema> schema);
  ElementTable& add_collection(Oid relation);

  // Notes that the slot will be read from these tables.
  std::size_t add_slot(const Slot& slot, const ElementTables& tables);

  std::deque<ElementTable>& tables() { return tables_; }
  const std::deque<ElementTable>& tables() const { return tables_; }
  const std::vector<Slot>& slots() const { return slots_; }

 private:
  ElementTable& add_table(const store::RowSource* rows, std::string label);

  lang::Language language_;
  std::deque<GraphTables> graphs_;
  std::deque<ElementTable> tables_;
  std::vector<std::shared_ptr<const store::Table>> collections_;
  std::vector<Slot> slots_;
};

}  // namespace pg_paths::query
