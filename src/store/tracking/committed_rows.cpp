#include "store/tracking/committed_rows.h"

#include "pg/guard.h"

extern "C" {
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

CommittedRows::CommittedRows(const TrackedTables& tables) : is_shown_(can_share(tables)) {
  if (!is_shown_) return;
  pg::call([] { PushCopiedSnapshot(GetActiveSnapshot()); });
  // A snapshot shows the writes of earlier commands only, and none is earlier than the first.
  GetActiveSnapshot()->curcid = FirstCommandId;
}

CommittedRows::~CommittedRows() {
  if (is_shown_ && !pg::ServerError::is_in_flight()) PopActiveSnapshot();
}

}  // namespace pg_paths::store
