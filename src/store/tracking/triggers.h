#pragma once

// The triggers that report a table's changed rows.
//
// Each does its work in its WHEN condition, which then says no. That runs as soon as the row is
// written, so a query in the middle of a statement already knows of it, and it queues no event.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "nodes/primnodes.h"
#include "storage/itemptr.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace pg_paths::store {

// Both are for the table with its partitions and children, and pass over whatever is not a
// permanent or unlogged table of the caller's. The first repairs what is missing, disabled or
// replaced.
void start_tracking(Oid table);
void stop_tracking(Oid table);

// The table itself, or the highest above it that has the triggers too. It takes no lock on them.
Oid tracked_root(Oid table);

// For a call whose arguments are the table and the address of one row, the first of them. Else
// null.
const Var* noted_row(const Node* call);

// One version of a row of pg_trigger.
struct CatalogRow {
  ItemPointerData location;
  TransactionId made_by;
  Oid trigger;
};

struct TriggerVersions {
  std::string identity;  // differs after any change to the triggers, even one that was reversed
  bool uncommitted;      // this transaction made or changed them
  std::vector<CatalogRow> rows;
};

// Null unless all triggers are in force, both now and as the snapshot, if any, sees them.
std::optional<TriggerVersions> trigger_versions(Relation table, Snapshot snapshot);

// Whether the active snapshot shows these very versions. Much quicker than asking for them again.
bool are_triggers_unchanged(std::span<const CatalogRow> rows);

// Whether a user's function can run after a row of the table is written and before it is noted: in
// an index's expression or in the condition of another trigger. COPY writes many rows before it
// notes the first, so the order of the triggers does not matter.
bool runs_code_before_noting(Relation table);

}  // namespace pg_paths::store
