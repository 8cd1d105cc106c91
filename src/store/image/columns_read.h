#pragma once

#include "store/read/read_plan.h"
#include "store/tracking/tracked_tables.h"

namespace pg_paths::store {

// The columns whose updates the plan's graph must follow. All, if it goes back to rows by their
// addresses.
ColumnsRead columns_read(const ReadPlan& read_plan, const TrackedTables& tables);

// Those of the edge tables that hold the ends.
ColumnsRead columns_of_ends(const ReadPlan& read_plan, const TrackedTables& tables);

}  // namespace pg_paths::store
