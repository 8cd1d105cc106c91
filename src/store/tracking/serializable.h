#pragma once

// A serializable transaction that takes rows from a cache must conflict with writers just as if it
// had read the tables.

#include "store/tracking/tracked_tables.h"

namespace pg_paths::store {

// Whether a scan of the table would take predicate locks. It would not under a safe snapshot, such
// as that of a READ ONLY DEFERRABLE transaction.
bool takes_predicate_locks(Oid relation);

void declare_serializable_read(const TrackedTables& tables, const CommitSet& commits);

}  // namespace pg_paths::store
