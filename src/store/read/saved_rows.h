#pragma once

#include <cstdint>
#include <vector>

#include "base/array.h"
#include "pg/resources.h"
#include "store/model/schema.h"
#include "store/read/table_row.h"

namespace pg_paths::store {

// Copies of some columns of one table's rows, which outlast the scan that met them.
class SavedRows {
 public:
  SavedRows(const RowSource& rows, ColumnSet columns, pg::Resources& resources,
            MemoryBudget& budget);
  SavedRows(SavedRows&&) = default;

  const ColumnSet& columns() const { return columns_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(addresses_.size()); }

  // Returns the row's number.
  std::uint32_t add(const TableRow& row);

  // Valid as long as the buffer is left alone.
  TableRow row(std::uint32_t number, RowBuffer& buffer) const;

 private:
  struct Storage {
    int16 length;
    bool by_value;
  };

  ColumnSet columns_;
  std::vector<Storage> storage_;
  pg::Resources& resources_;
  MemoryBudget& budget_;
  Array<NullableDatum> values_;
  Array<graph::RowAddress> addresses_;
};

}  // namespace pg_paths::store
