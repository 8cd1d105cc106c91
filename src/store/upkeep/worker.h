#pragma once

// The background worker: it does one job and exits.
//
// It works in one read-only transaction, with a snapshot. It runs only built-in code, which the
// server enforces, and its role may read but owns nothing. The watchdog keeps it out of the way.

#include "pg/server.h"

namespace pg_paths::store {

void run_worker(Datum argument);

}  // namespace pg_paths::store
