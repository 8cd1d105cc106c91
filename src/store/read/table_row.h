#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "graph/row_index.h"
#include "pg/server.h"

extern "C" {
#include "access/attnum.h"
#include "access/sysattr.h"
#include "storage/itemptr.h"
}

namespace pg_paths::store {

// Sorted, and numbered as in the table that the graph names, whichever partition has the row.
using ColumnSet = std::vector<AttrNumber>;

inline void add_column(ColumnSet& columns, AttrNumber column) {
  const auto place = std::lower_bound(columns.begin(), columns.end(), column);
  if (place == columns.end() || *place != column) columns.insert(place, column);
}

// A row of a vertex or edge table. Only the columns that were asked for can be read.
struct TableRow {
  const Datum* values = nullptr;
  const bool* nulls = nullptr;
  graph::RowAddress address;  // rows of views and foreign tables have only the table

  NullableDatum at(AttrNumber column) const { return {values[column - 1], nulls[column - 1]}; }
};

// The row is valid during the call.
using ReceiveTableRow = std::function<void(const TableRow&)>;

inline graph::RowAddress row_address(std::uint32_t table, Oid relation,
                                     const ItemPointerData& tid) {
  return {{table, relation, ItemPointerGetBlockNumberNoCheck(&tid)},
          ItemPointerGetOffsetNumberNoCheck(&tid)};
}

// Room for a row whose columns arrive in another order, or include system columns.
class RowBuffer {
 public:
  explicit RowBuffer(AttrNumber last_column)
      : values_(kBefore + std::max<int>(last_column, 0)),
        nulls_(std::make_unique<bool[]>(values_.size())) {}
  explicit RowBuffer(const ColumnSet& columns)
      : RowBuffer(columns.empty() ? AttrNumber{0} : columns.back()) {}

  void set(AttrNumber column, NullableDatum value) {
    values_[kBefore + column - 1] = value.value;
    nulls_[kBefore + column - 1] = value.isnull;
  }

  TableRow row(const graph::RowAddress& address) const {
    return {values_.data() + kBefore, nulls_.get() + kBefore, address};
  }

 private:
  static constexpr int kBefore = -FirstLowInvalidHeapAttributeNumber;

  std::vector<Datum> values_;
  std::unique_ptr<bool[]> nulls_;
};

}  // namespace pg_paths::store
