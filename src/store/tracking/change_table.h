#pragma once

// The logged table of committed changes. Writers only add rows of their own, and now and then one
// of them prunes the oldest, so none waits for another.

#include <span>
#include <vector>

#include "store/tracking/commit_set.h"
#include "store/tracking/row_change.h"

namespace pg_paths::store {

void record_rows(Oid relation, std::span<const ItemPointerData> tids);
void record_everything(Oid relation);

// For a table that is no longer tracked.
void forget_changes(Oid relation);

// Appends the changes of the transactions that are in just one of the two sets, whichever is older.
// False if the records do not tell: one says "everything", or some were pruned.
bool append_recorded_changes(std::span<const Oid> relations, const CommitSet& one,
                             const CommitSet& other, std::vector<RowChange>& changes);

Oid change_table();

}  // namespace pg_paths::store
