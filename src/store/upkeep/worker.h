#pragma once

// The background worker: it does one job and exits.
//
// It works in one read-only transaction, with a snapshot, as the graph's owner and restricted as
// REINDEX is. Like autovacuum it gives way: to whoever wants to drop or copy the database, or waits
// for one of the graph's tables.

#include <vector>

#include "pg/server.h"

namespace pg_paths::store {

void run_worker(Datum argument);

// From now on the job is cancelled if somebody waits for one of these, which it has locked.
void give_way_on(std::vector<Oid> tables);

// Whether the job has been cancelled, so that no error may be caught.
bool is_giving_way();

}  // namespace pg_paths::store
