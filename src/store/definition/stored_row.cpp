#include "store/definition/stored_row.h"

#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {
namespace {

using Kind = StoredObject::Kind;

AttrNumber column_of(const StoredObject& object, Oid relation) {
  return object.kind == Kind::kColumn && object.id == relation ? object.column : kLostColumn;
}

}  // namespace

std::optional<Datum> StoredRowReader::optional_value() {
  const std::size_t column = next_++;
  if (column >= row_.size() || row_[column].isnull) return std::nullopt;
  return row_[column].value;
}

bool StoredRowReader::flag() {
  return DatumGetBool(optional_value().value_or(BoolGetDatum(false)));
}

std::string StoredRowReader::text() {
  return std::string(pg::text_view(value()));
}

std::optional<std::string> StoredRowReader::optional_text() {
  const std::optional<Datum> stored = optional_value();
  if (!stored) return std::nullopt;
  return std::string(pg::text_view(*stored));
}

std::vector<std::string> StoredRowReader::texts() {
  const std::optional<Datum> array = optional_value();
  const pg::Elements elements = array ? pg::array_elements(*array) : pg::Elements{};
  std::vector<std::string> all;
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    if (!elements.nulls[i]) all.emplace_back(pg::text_view(elements.values[i]));
  }
  return all;
}

std::vector<StoredObject> StoredRowReader::objects() {
  const std::optional<Datum> array = optional_value();
  const pg::Elements elements = array ? pg::array_elements(*array) : pg::Elements{};
  std::vector<StoredObject> all;
  for (std::size_t i = 0; i < elements.values.size(); ++i) {
    all.push_back(elements.nulls[i] ? StoredObject{} : stored_object_of(elements.values[i]));
  }
  return all;
}

AttrNumber StoredRowReader::column(Oid relation) {
  return column_of(object(), relation);
}

std::optional<AttrNumber> StoredRowReader::optional_column(Oid relation) {
  const std::optional<Datum> stored = optional_value();
  if (!stored) return std::nullopt;
  return column_of(stored_object_of(*stored), relation);
}

ColumnList StoredRowReader::columns(Oid relation) {
  ColumnList numbers;
  for (const StoredObject& stored : objects()) numbers.push_back(column_of(stored, relation));
  return numbers;
}

void StoredRowWriter::text(std::string_view text) {
  value(pg::make_text(text));
}

void StoredRowWriter::texts(const std::vector<std::string>& all) {
  std::vector<Datum> elements;
  elements.reserve(all.size());
  for (const std::string& element : all) elements.push_back(pg::make_text(element));
  all.empty() ? null() : value(pg::make_array(elements, TEXTOID));
}

void StoredRowWriter::objects(const std::vector<StoredObject>& all) {
  const Oid array_type = table_.column_type(row_.size());
  if (!OidIsValid(array_type)) {
    if (!all.empty()) pg::require_updated_extension("this definition");
    null();
    return;
  }
  std::vector<Datum> elements;
  elements.reserve(all.size());
  for (const StoredObject& element : all) elements.push_back(make_stored_object(element));
  value(pg::make_array(elements, pg::call([&] { return get_element_type(array_type); })));
}

void StoredRowWriter::column(Oid relation, AttrNumber number) {
  object({relation, number, Kind::kColumn});
}

void StoredRowWriter::columns(Oid relation, const ColumnList& numbers) {
  std::vector<StoredObject> all;
  all.reserve(numbers.size());
  for (const AttrNumber number : numbers) all.push_back({relation, number, Kind::kColumn});
  objects(all);
}

}  // namespace pg_paths::store
