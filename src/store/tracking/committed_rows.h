#pragma once

// The only way to read rows for a file that others will use.

#include "store/tracking/tracked_tables.h"

namespace pg_paths::store {

// False if this transaction has made, rewritten or altered the tables, so that even their committed
// rows may look otherwise to it than to others.
inline bool can_share(const TrackedTables& tables) {
  return !tables.uncommitted;
}

// While it lasts, the active snapshot shows the same commits as before and nothing that this
// transaction wrote. That rests on the snapshot alone, not on what the triggers have noted.
class CommittedRows {
 public:
  explicit CommittedRows(const TrackedTables& tables);
  CommittedRows(const CommittedRows&) = delete;
  CommittedRows& operator=(const CommittedRows&) = delete;
  ~CommittedRows();

  // If not, the snapshot is as it was, and what is read under it must stay private.
  bool is_shown() const { return is_shown_; }

 private:
  bool is_shown_;
};

}  // namespace pg_paths::store
