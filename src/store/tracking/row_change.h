#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <map>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "storage/itemptr.h"
}

namespace pg_paths::store {

// A place in a table where a row version appeared or went. Whatever is there now must be read
// again, so listing too many places is harmless.
struct RowChange {
  Oid relation;
  BlockNumber block;
  OffsetNumber offset;

  static RowChange at(Oid relation, const ItemPointerData& tid) {
    return {relation, ItemPointerGetBlockNumberNoCheck(&tid),
            ItemPointerGetOffsetNumberNoCheck(&tid)};
  }

  friend auto operator<=>(const RowChange&, const RowChange&) = default;
};

// Some columns of one table or partition, a bit for each. The last bit stands for all from there
// on.
using ColumnMask = std::uint64_t;

inline constexpr ColumnMask kAllColumns = ~ColumnMask{0};

// A system column changes with every update, and so may a whole row.
constexpr ColumnMask column_bit(int number) {
  return number <= 0 ? kAllColumns : ColumnMask{1} << std::min(number, 63);
}

// In every update, even one that changes no value.
inline constexpr ColumnMask kRowAddress = 1;

// By relation. One that is missing is read whole.
using ColumnsRead = std::map<Oid, ColumnMask>;

// An update: the same row, at another address.
struct RowMove {
  RowChange from;
  RowChange to;
  ColumnMask columns = kAllColumns;  // it changed no others
};

struct Changes {
  std::vector<RowChange> rows;     // an address comes at least once for each time it was written
  std::vector<RowMove> moves;      // not among those, since they changed no column that is read
  std::vector<RowMove> updates{};  // some of those among `rows`
};

}  // namespace pg_paths::store
