#pragma once

// What a query sees of some tracked tables, and how that differs from what another saw.

#include <cstdint>
#include <vector>

#include "store/tracking/commit_set.h"
#include "store/tracking/own_writes.h"
#include "store/tracking/tracked_tables.h"

namespace pg_paths::store {

struct Moment {
  CommitSet commits;
  Xid xid = 0;  // of this transaction; the rest matters only once it has one
  CommandId command = FirstCommandId;
  std::uint64_t rollbacks = 0;
  std::uint64_t truncations = 0;
  std::vector<WriteMark> marks;  // by relation

  // Of the active snapshot.
  static Moment now(const std::vector<Oid>& relations);

  bool has_own_writes() const;

  friend bool operator==(const Moment&, const Moment&) = default;
};

// Appends the rows that this transaction wrote and that may look different at `to` than at `from`.
// False if there are too many to tell.
bool append_own_changes(const std::vector<Oid>& relations, const Moment& from, const Moment& to,
                        std::vector<RowChange>& changes);

}  // namespace pg_paths::store
