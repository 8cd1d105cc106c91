#pragma once

#include <cstdint>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "utils/snapshot.h"
}

namespace pg_paths::store {

// A transaction id with its epoch, so that it never wraps round.
using Xid = std::uint64_t;

// The transactions that had ended when a snapshot was taken. Our own is never among them.
struct CommitSet {
  Xid end = 0;               // none from here on
  std::vector<Xid> running;  // the exceptions below `end`, sorted

  static CommitSet of(Snapshot snapshot);

  bool contains(Xid xid) const;

  // Whether it has every transaction that the other has.
  bool includes(const CommitSet& other) const;

  friend bool operator==(const CommitSet&, const CommitSet&) = default;
};

// Whatever the isolation level, and also in a parallel query. Register or push it at once. This is
// server code.
Snapshot latest_snapshot();

// Zero until this transaction writes.
Xid own_xid();

}  // namespace pg_paths::store
