#include "store/read/saved_rows.h"

#include <utility>

#include "pg/memory_context.h"

extern "C" {
#include "catalog/heap.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::store {

SavedRows::SavedRows(const RowSource& rows, ColumnSet columns, pg::Resources& resources,
                     MemoryBudget& budget)
    : columns_(std::move(columns)),
      resources_(resources),
      budget_(budget),
      values_(budget),
      addresses_(budget) {
  for (const AttrNumber number : columns_) {
    Storage& storage = storage_.emplace_back();
    pg::call([&] {
      const Oid type =
          number < 0 ? SystemAttributeDefinition(number)->atttypid : rows.column(number).type;
      get_typlenbyval(type, &storage.length, &storage.by_value);
    });
  }
}

std::uint32_t SavedRows::add(const TableRow& row) {
  const pg::MemoryContextScope scope(resources_.memory());
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    NullableDatum value = row.at(columns_[i]);
    if (!value.isnull && !storage_[i].by_value) {
      value.value = pg::call([&] { return datumCopy(value.value, false, storage_[i].length); });
      budget_.charge(GetMemoryChunkSpace(DatumGetPointer(value.value)));
    }
    values_.push_back(value);
  }
  addresses_.push_back(row.address);
  return size() - 1;
}

TableRow SavedRows::row(std::uint32_t number, RowBuffer& buffer) const {
  const NullableDatum* values = values_.data() + std::size_t{number} * columns_.size();
  for (std::size_t i = 0; i < columns_.size(); ++i) buffer.set(columns_[i], values[i]);
  return buffer.row(addresses_[number]);
}

}  // namespace pg_paths::store
