#pragma once

// Keeps the change table small. A table's records go back about a quarter as many rows as it has,
// or its largest cached graph: that is as far as catching up beats loading again. Partitions
// count as one table, so the busy ones keep the most.

#include <cstddef>
#include <cstdint>

#include "store/tracking/change_records.h"

namespace pg_paths::store {

// For a writer that is about to record this many addresses. Chance spreads the work over all
// writers, with no counter for them to share.
void prune_sometimes(ChangeRecords& records, Oid relation, std::size_t addresses);

void remove_all_records(ChangeRecords& records, Oid relation);

// Told of a table after some thousands of writes to it, in the transaction of the last. Returns the
// number of rows in the largest cached graph that has the table.
using BusyTableHook = std::uint64_t (*)(Oid relation, std::size_t addresses);
void watch_busy_tables(BusyTableHook hook);

}  // namespace pg_paths::store
