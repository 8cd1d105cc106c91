#pragma once

// The rows that this transaction has changed in tracked tables. They are kept in memory, where its
// own queries find them, and go into the change table when it commits or prepares.

#include <cstdint>
#include <optional>
#include <vector>

#include "store/tracking/row_change.h"

namespace pg_paths::store {

// Called once, when the library is loaded.
void watch_transactions();

// False, with nothing noted, if this transaction cannot have written to the table. An update notes
// its old row and then its new one.
bool note_own_write(Oid relation, const ItemPointerData& tid, bool is_new);

// A position in the list of one table's changes.
struct WriteMark {
  std::uint64_t settled = 0;  // the snapshot saw the effect of this many
  std::uint64_t total = 0;
  friend bool operator==(const WriteMark&, const WriteMark&) = default;
};

WriteMark write_mark(Oid relation, CommandId snapshot_command);

// Appends the changes from position `first` on. False if there were too many to keep.
bool append_own_writes(Oid relation, std::uint64_t first, std::vector<RowChange>& changes);

// Counts the ways in which this transaction has made rows vanish without a trace: rolling back a
// subtransaction that wrote, and truncating a table.
std::uint64_t rollback_count();
std::uint64_t truncation_count();

// The lowest position that was rolled back since rollback_count() had this value.
std::optional<std::uint64_t> first_undone_write(Oid relation, std::uint64_t since_rollbacks);

// Differs for each transaction of this backend, also for one that only reads.
std::uint64_t transaction_count();

}  // namespace pg_paths::store
