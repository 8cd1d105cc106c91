#pragma once

// One row of a table of definitions, column by column from the left, and lists of such rows.

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/definition/definition.h"
#include "store/definition/stored_object.h"
#include "store/definition/stored_table.h"

namespace pg_paths::store {

// A column that an older install script lacks reads as NULL, and a NULL array as empty.
class StoredRowReader {
 public:
  explicit StoredRowReader(StoredValues row) : row_(row) {}

  Datum value() { return row_[next_++].value; }
  std::optional<Datum> optional_value();
  bool flag();
  std::string text();
  std::optional<std::string> optional_text();
  std::vector<std::string> texts();
  StoredObject object() { return stored_object_of(value()); }
  std::vector<StoredObject> objects();
  AttrNumber column(Oid relation);
  std::optional<AttrNumber> optional_column(Oid relation);
  ColumnList columns(Oid relation);

 private:
  StoredValues row_;
  std::size_t next_ = 0;
};

class StoredRowWriter {
 public:
  explicit StoredRowWriter(const StoredTable& table) : table_(table) {}

  void value(Datum datum) { row_.push_back({datum, false}); }
  void null() { row_.push_back({0, true}); }
  void flag(bool is_set) { value(BoolGetDatum(is_set)); }
  void text(std::string_view text);
  void optional_text(const std::optional<std::string>& given) { given ? text(*given) : null(); }
  void texts(const std::vector<std::string>& all);  // NULL if there are none
  void object(StoredObject object) { value(make_stored_object(object)); }
  void objects(const std::vector<StoredObject>& all);
  void column(Oid relation, AttrNumber number);
  void columns(Oid relation, const ColumnList& numbers);

  void insert() const { table_.insert(row_); }

 private:
  const StoredTable& table_;
  std::vector<NullableDatum> row_;
};

// A list is a row for each element, which begins with the graph's name and a position.
template <typename Element>
std::vector<Element> read_list(const char* table, const LatestState& state,
                               std::optional<std::string_view> graph,
                               Element (*read)(StoredRowReader&)) {
  std::multimap<std::int32_t, Element> by_position;
  StoredTable(table).read(state, graph, [&](StoredValues stored) {
    StoredRowReader row(stored.subspan(2));
    by_position.emplace(DatumGetInt32(stored[1].value), read(row));
  });
  std::vector<Element> elements;
  elements.reserve(by_position.size());
  for (auto& entry : by_position) elements.push_back(std::move(entry.second));
  return elements;
}

template <typename Element, typename Write>
void write_list(const char* table, std::string_view graph, const std::vector<Element>& elements,
                Write write) {
  const StoredTable stored(table);
  stored.erase(graph);
  std::int32_t position = 0;
  for (const Element& element : elements) {
    StoredRowWriter row(stored);
    row.text(graph);
    row.value(Int32GetDatum(++position));
    write(row, element);
    row.insert();
  }
}

}  // namespace pg_paths::store
