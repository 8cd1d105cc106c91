#pragma once

// What a query sees of some tracked tables, and how that differs from what another saw.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/model/schema.h"
#include "store/tracking/commit_set.h"
#include "store/tracking/own_writes.h"

namespace pg_paths::store {

// The tables that hold a graph's rows, when the triggers are in force on all of them.
struct TrackedTables {
  std::vector<Oid> relations;
  std::vector<std::vector<Oid>> by_vertex_table;
  std::vector<std::vector<Oid>> by_edge_table;
  // Between two snapshots that get the same text, every change to these tables was recorded.
  std::string identity;
  // This transaction has changed that identity, so no other can share what it reads.
  bool uncommitted = false;

  // Under the active snapshot. Locks the tables.
  static std::optional<TrackedTables> find(const Schema& schema);
};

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

// A serializable transaction that takes rows from a cache must conflict with writers just as if it
// had read the tables.
void declare_serializable_read(const std::vector<Oid>& relations, const CommitSet& commits);

}  // namespace pg_paths::store
