#include "store/tracking/serializable.h"

#include <set>
#include <utility>

#include "pg/guard.h"
#include "pg/relation.h"
#include "store/tracking/own_writes.h"

extern "C" {
#include "access/tableam.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "storage/predicate.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

bool triggers_have_changed(Relation table) {
  const std::optional<TriggerVersions> seen = trigger_versions(table, GetActiveSnapshot());
  const std::optional<TriggerVersions> current = trigger_versions(table, nullptr);
  return !seen || !current || seen->identity != current->identity;
}

bool has_concurrent_writer(const TrackedTables& tables, Relation table, const CommitSet& commits) {
  const Oid relation = RelationGetRelid(table);
  // In this order, a writer that commits meanwhile is caught by one test or the other.
  int writers = 0;
  pg::call([&] {
    LOCKTAG tag;
    SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
    GetLockConflicts(&tag, ShareLock, &writers);
  });
  if (writers > 0) return true;
  const CommitSet latest = CommitSet::of(pg::call(latest_snapshot));
  if (latest == commits) return false;
  return tables.may_have_changed(relation, commits, latest) || triggers_have_changed(table);
}

void touch_every_row(Relation table) {
  TupleTableSlot* slot = table_slot_create(table, nullptr);
  TableScanDesc scan = table_beginscan(table, GetActiveSnapshot(), 0, nullptr);
  while (table_scan_getnextslot(scan, ForwardScanDirection, slot)) CHECK_FOR_INTERRUPTS();
  table_endscan(scan);
  ExecDropSingleTupleTableSlot(slot);
}

}  // namespace

bool takes_predicate_locks(Oid relation) {
  if (!IsolationIsSerializable()) return false;
  const pg::OpenRelation table(relation, AccessShareLock);
  return pg::call(
      [&] { return CheckForSerializableConflictOutNeeded(table.get(), GetActiveSnapshot()); });
}

// The predicate lock catches later writers. Earlier ones are found only by meeting their rows,
// which takes a scan, but only if there are any.
void declare_serializable_read(const TrackedTables& tables, const CommitSet& commits) {
  if (!IsolationIsSerializable()) return;
  static std::set<Oid> declared;
  static std::uint64_t declared_in = 0;
  if (std::exchange(declared_in, transaction_count()) != transaction_count()) declared.clear();
  for (const Oid relation : tables.relations) {
    if (declared.contains(relation) || !takes_predicate_locks(relation)) continue;
    const pg::OpenRelation table(relation, AccessShareLock);
    pg::call([&] { PredicateLockRelation(table.get(), GetActiveSnapshot()); });
    if (has_concurrent_writer(tables, table.get(), commits)) {
      pg::call([&] { touch_every_row(table.get()); });
    }
    declared.insert(relation);
  }
}

}  // namespace pg_paths::store
