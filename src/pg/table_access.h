#pragma once

// What a table is, going by the planner's own plan for a SELECT on it. An extension may keep a
// table's rows in shards, in compressed form or anywhere else, and only the plan tells.

#include <cstdint>

#include "pg/server.h"

namespace pg_paths::pg {

enum class TableAccess : std::uint8_t {
  kHeap,        // plain scans of the heap of the table and of each of its partitions
  kOtherScans,  // views, foreign tables, and scans that an extension provides
  kTakenOver,   // an extension plans any query on it, and may run that on other servers
};

// Locks the table. Planning can run the table owner's code, as any SELECT on it can, so ask only
// about a table that the current user has named.
TableAccess table_access(Oid table);

}  // namespace pg_paths::pg
