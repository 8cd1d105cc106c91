#pragma once

#include <compare>
#include <cstdint>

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

}  // namespace pg_paths::store
