#include "pg/lock_waiters.h"

#include "pg/server.h"

extern "C" {
#include "miscadmin.h"
#include "storage/lock.h"
#include "storage/lwlock.h"
#include "storage/proc.h"
}

namespace pg_paths::pg {
namespace {

bool blocks_a_waiter(const PROCLOCK& held) {
  const LOCK* lock = held.tag.myLock;
  const LockMethodData& modes = *GetLocksMethodTable(lock);
  for (LOCKMODE mode = 1; mode <= modes.numLockModes; ++mode) {
    if ((held.holdMask & LOCKBIT_ON(mode)) != 0 &&
        (modes.conflictTab[mode] & lock->waitMask) != 0) {
      return true;
    }
  }
  return false;
}

// Whoever wants a lock that was taken by the fast path moves it into these lists before waiting.
bool blocks_a_waiter_in(int partition) {
  const auto* head = &MyProc->myProcLocks[partition];
#if PG_VERSION_NUM >= 160000
  const dlist_node* end = &head->head;
#else
  const SHM_QUEUE* end = head;
#endif
  for (const auto* link = end->next; link != nullptr && link != end; link = link->next) {
    const char* held = reinterpret_cast<const char*>(link) - offsetof(PROCLOCK, procLink);
    if (blocks_a_waiter(*reinterpret_cast<const PROCLOCK*>(held))) return true;
  }
  return false;
}

}  // namespace

bool is_in_someones_way() {
  // The signal's own handler holds interrupts off once. Any lightweight lock adds to that, from
  // before it is taken until after it is released, so none is in use below this point.
  if (InterruptHoldoffCount > 1 || CritSectionCount > 0 || MyProc == nullptr) return false;
  for (int partition = 0; partition < NUM_LOCK_PARTITIONS; ++partition) {
    LWLock* guard = LockHashPartitionLockByIndex(partition);
    if (!LWLockConditionalAcquire(guard, LW_SHARED)) continue;
    const bool blocks = blocks_a_waiter_in(partition);
    LWLockRelease(guard);
    if (blocks) return true;
  }
  return false;
}

}  // namespace pg_paths::pg
