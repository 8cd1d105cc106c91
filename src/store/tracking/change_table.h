#pragma once

// The logged table of committed changes. Writers only add rows of their own, and now and then one
// of them prunes the oldest, so none waits for another.

#include <span>

#include "store/tracking/change_records.h"

namespace pg_paths::store {

// Addresses that one transaction wrote in one table.
struct WrittenRows {
  std::span<const ItemPointerData> tids;
  // Set if they are pairs of an update's old and new address, and differ in no other columns.
  std::optional<ColumnMask> updated;
};

void record_rows(ChangeRecords& records, Oid relation, std::span<const WrittenRows> written);
void record_everything(ChangeRecords& records, Oid relation);

// For a table that is no longer tracked.
void forget_changes(Oid relation);

// Appends the changes of the transactions that are in just one of the two sets, whichever is older.
// False if the records do not tell: one says "everything", some were pruned, or they are too many.
bool append_recorded_changes(ChangeRecords& records, std::span<const Oid> relations,
                             const CommitSet& one, const CommitSet& other, const ColumnsRead& read,
                             Changes& changes);

}  // namespace pg_paths::store
