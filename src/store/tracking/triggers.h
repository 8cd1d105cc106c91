#pragma once

// The triggers that report a table's changed rows.
//
// Each does its work in its WHEN condition, which then says no. That runs as soon as the row is
// written, so a query in the middle of a statement already knows of it, and it queues no event.

#include <optional>
#include <string>

#include "pg/server.h"

extern "C" {
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace pg_paths::store {

// For the table with its partitions and children. Repairs what is missing or disabled, and passes
// over whatever is not a permanent or unlogged table of the caller's.
void start_tracking(Oid table);
void stop_tracking(Oid table);

struct TriggerVersions {
  std::string identity;  // differs after any change to the triggers, even one that was reversed
  bool uncommitted;      // this transaction made or changed them
};

// Null unless all triggers are in force, both now and as the snapshot, if any, sees them.
std::optional<TriggerVersions> trigger_versions(Relation table, Snapshot snapshot);

}  // namespace pg_paths::store
