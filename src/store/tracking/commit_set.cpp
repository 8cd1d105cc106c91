#include "store/tracking/commit_set.h"

#include <algorithm>
#include <span>

#include "pg/guard.h"

extern "C" {
#include "access/transam.h"
#include "access/xact.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

CommitSet CommitSet::of(Snapshot snapshot) {
  const Xid next = U64FromFullTransactionId(pg::call(ReadNextFullTransactionId));
  const auto widen = [next](TransactionId xid) {
    return next + static_cast<std::int32_t>(xid - static_cast<TransactionId>(next));
  };
  CommitSet set;
  set.end = widen(snapshot->xmax);
  // A standby cannot tell transactions from subtransactions, and lists them all as the latter.
  const std::span<const TransactionId> running =
      snapshot->takenDuringRecovery
          ? std::span<const TransactionId>(snapshot->subxip, snapshot->subxcnt)
          : std::span<const TransactionId>(snapshot->xip, snapshot->xcnt);
  for (const TransactionId xid : running) {
    if (widen(xid) < set.end) set.running.push_back(widen(xid));
  }
  if (const Xid own = own_xid(); own != 0 && own < set.end) set.running.push_back(own);
  std::sort(set.running.begin(), set.running.end());
  return set;
}

bool CommitSet::contains(Xid xid) const {
  return xid < end && !std::binary_search(running.begin(), running.end(), xid);
}

bool CommitSet::includes(const CommitSet& other) const {
  return end >= other.end &&
         std::none_of(running.begin(), running.end(), [&](Xid xid) { return other.contains(xid); });
}

// For a relation without a system cache, the catalog snapshot is always taken afresh.
Snapshot latest_snapshot() {
  return GetCatalogSnapshot(InvalidOid);
}

Xid own_xid() {
  return U64FromFullTransactionId(GetTopFullTransactionIdIfAny());
}

}  // namespace pg_paths::store
