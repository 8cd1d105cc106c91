#include "store/tracking/moment.h"

#include <algorithm>
#include <set>
#include <utility>

#include "pg/guard.h"
#include "pg/relation.h"
#include "store/tracking/change_table.h"
#include "store/tracking/triggers.h"

extern "C" {
#include "access/htup_details.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "catalog/pg_class.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "storage/predicate.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

// TRUNCATE, VACUUM FULL and other rewrites move rows without a trigger, but to a new file. They
// also show an older snapshot other rows than it saw before, so its view of the catalog must agree.
bool add_storage(Relation table, TrackedTables& tables) {
  const Oid file = table->rd_rel->relfilenode;
  bool agrees = false;
  const auto inspect = [&](HeapTuple row) {
    // A cursor's snapshot can be older than this transaction's own change to the table.
    agrees = reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relfilenode == file &&
             !TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetRawXmax(row->t_data));
    if (!pg::is_own_row(row)) return;
    // A column that is rolled back leaves its number to the next, with other values.
    tables.identity += pg::row_version(row);
    tables.uncommitted = true;
  };
  pg::scan_catalog(RelationRelationId, ClassOidIndexId, Anum_pg_class_oid, RelationGetRelid(table),
                   GetActiveSnapshot(), inspect);
  tables.identity += std::to_string(RelationGetRelid(table)) + "/" + std::to_string(file) + " ";
  return agrees;
}

bool add_relation(Oid relation, TrackedTables& tables) {
  const pg::OpenRelation table(relation, AccessShareLock);
  if (table.get()->rd_rel->relam != HEAP_TABLE_AM_OID) return false;
  const std::optional<TriggerVersions> triggers =
      trigger_versions(table.get(), GetActiveSnapshot());
  if (!triggers) return false;
  tables.identity += triggers->identity;
  tables.uncommitted |= triggers->uncommitted;
  tables.relations.push_back(relation);
  return add_storage(table.get(), tables);
}

bool add_family(Oid root, TrackedTables& tables, std::vector<Oid>& members) {
  for (const Oid member : pg::table_family(root)) {
    if (pg::call([&] { return get_rel_relkind(member); }) == RELKIND_PARTITIONED_TABLE) continue;
    members.push_back(member);
    tables.identity += std::to_string(member) + ",";
    const bool known = std::find(tables.relations.begin(), tables.relations.end(), member) !=
                       tables.relations.end();
    if (!known && !add_relation(member, tables)) return false;
  }
  tables.identity += ";";
  return true;
}

bool triggers_have_changed(Relation table) {
  const std::optional<TriggerVersions> seen = trigger_versions(table, GetActiveSnapshot());
  const std::optional<TriggerVersions> current = trigger_versions(table, nullptr);
  return !seen || !current || seen->identity != current->identity;
}

bool has_concurrent_writer(Relation table, const CommitSet& commits) {
  const Oid relation = RelationGetRelid(table);
  // In this order, a writer that commits meanwhile is caught by one test or the other.
  int writers = 0;
  pg::call([&] {
    LOCKTAG tag;
    SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
    GetLockConflicts(&tag, ShareLock, &writers);
  });
  if (writers > 0) return true;
  std::vector<RowChange> changes;
  const CommitSet latest = CommitSet::of(pg::call(GetLatestSnapshot));
  if (latest == commits) return false;
  return !append_recorded_changes({&relation, 1}, commits, latest, changes) || !changes.empty() ||
         triggers_have_changed(table);
}

void touch_every_row(Relation table) {
  TupleTableSlot* slot = table_slot_create(table, nullptr);
  TableScanDesc scan = table_beginscan(table, GetActiveSnapshot(), 0, nullptr);
  while (table_scan_getnextslot(scan, ForwardScanDirection, slot)) CHECK_FOR_INTERRUPTS();
  table_endscan(scan);
  ExecDropSingleTupleTableSlot(slot);
}

}  // namespace

std::optional<TrackedTables> TrackedTables::find(const Schema& schema) {
  TrackedTables tables;
  for (const VertexTable& table : schema.vertex_tables) {
    if (!add_family(table.rows.relation, tables, tables.by_vertex_table.emplace_back())) return {};
  }
  for (const EdgeTable& table : schema.edge_tables) {
    if (!add_family(table.rows.relation, tables, tables.by_edge_table.emplace_back())) return {};
  }
  const pg::OpenRelation records(change_table(), AccessShareLock);
  if (!add_storage(records.get(), tables)) return {};
  // A file that is new in this transaction is truncated in place.
  if (tables.uncommitted && truncation_count() > 0) {
    tables.identity += std::to_string(truncation_count());
  }
  return tables;
}

Moment Moment::now(const std::vector<Oid>& relations) {
  Snapshot snapshot = GetActiveSnapshot();
  Moment moment;
  moment.commits = CommitSet::of(snapshot);
  moment.xid = own_xid();
  if (moment.xid == 0) return moment;
  moment.command = snapshot->curcid;
  moment.rollbacks = rollback_count();
  moment.truncations = truncation_count();
  for (const Oid relation : relations) moment.marks.push_back(write_mark(relation, moment.command));
  return moment;
}

bool Moment::has_own_writes() const {
  return std::any_of(marks.begin(), marks.end(),
                     [](const WriteMark& mark) { return mark.total > 0; });
}

bool append_own_changes(const std::vector<Oid>& relations, const Moment& from, const Moment& to,
                        std::vector<RowChange>& changes) {
  const bool continues = from.xid == to.xid && from.command <= to.command;
  for (std::size_t i = 0; i < to.marks.size(); ++i) {
    std::uint64_t first = 0;
    if (continues) {
      const std::optional<std::uint64_t> undone = first_undone_write(relations[i], from.rollbacks);
      if (!undone && from.command == to.command && from.marks[i] == to.marks[i]) continue;
      first = std::min(from.marks[i].settled, undone.value_or(from.marks[i].settled));
    }
    if (!append_own_writes(relations[i], first, changes)) return false;
  }
  return true;
}

// The predicate lock catches later writers. Earlier ones are found only by meeting their rows,
// which takes a scan, but only if there are any.
void declare_serializable_read(const std::vector<Oid>& relations, const CommitSet& commits) {
  if (!IsolationIsSerializable()) return;
  static std::set<Oid> declared;
  static std::uint64_t declared_in = 0;
  if (std::exchange(declared_in, transaction_count()) != transaction_count()) declared.clear();
  for (const Oid relation : relations) {
    if (declared.contains(relation)) continue;
    const pg::OpenRelation table(relation, AccessShareLock);
    pg::call([&] { PredicateLockRelation(table.get(), GetActiveSnapshot()); });
    if (has_concurrent_writer(table.get(), commits))
      pg::call([&] { touch_every_row(table.get()); });
    declared.insert(relation);
  }
}

}  // namespace pg_paths::store
