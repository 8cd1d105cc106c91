#include "store/tracking/tracked_tables.h"

#include <sys/stat.h>

#include <algorithm>
#include <utility>

#include "pg/guard.h"
#include "pg/relation.h"
#include "store/tracking/change_table.h"
#include "store/tracking/own_writes.h"

extern "C" {
#include "access/htup_details.h"
#include "access/parallel.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

// Copies of one template have the same catalogs, and one may get the OID of another that was
// dropped. But each has a version file of its own, which nothing ever touches.
const std::string& database_identity() {
  static const std::string identity = [] {
    struct stat status {};
    stat((std::string(DatabasePath) + "/PG_VERSION").c_str(), &status);
#ifdef __APPLE__
    const timespec made_at = status.st_mtimespec;
#else
    const timespec made_at = status.st_mtim;
#endif
    return std::to_string(made_at.tv_sec) + "." + std::to_string(made_at.tv_nsec) + ";";
  }();
  return identity;
}

std::string mention(Oid relation) {
  return "(" + std::to_string(relation) + ")";
}

// SET EXPRESSION gives a virtual column other values without touching a row.
std::string virtual_columns([[maybe_unused]] Relation table) {
  std::string definitions;
#if PG_VERSION_NUM >= 180000
  TupleDesc columns = RelationGetDescr(table);
  for (int i = 0; columns->constr != nullptr && i < columns->constr->num_defval; ++i) {
    const AttrDefault& given = columns->constr->defval[i];
    if (TupleDescAttr(columns, given.adnum - 1)->attgenerated == ATTRIBUTE_GENERATED_VIRTUAL) {
      definitions += std::to_string(given.adnum) + given.adbin;
    }
  }
#endif
  return definitions;
}

// A partition that is being detached is there for some snapshots and not for later ones.
std::vector<Oid> latest_family(Oid root) {
  pg::call([] { PushCopiedSnapshot(latest_snapshot()); });
  std::vector<Oid> family = pg::table_family(root);
  pg::call(PopActiveSnapshot);
  return family;
}

}  // namespace

// TRUNCATE, VACUUM FULL and other rewrites move rows without a trigger, but to a new file. They
// also show an older snapshot other rows than it saw before, so its view of the catalog must agree.
bool TrackedTables::add_storage(Relation table) {
  const Oid file = table->rd_rel->relfilenode;
  bool agrees = false;
  const auto inspect = [&](HeapTuple row) {
    // A cursor's snapshot can be older than this transaction's own change to the table.
    agrees = reinterpret_cast<Form_pg_class>(GETSTRUCT(row))->relfilenode == file &&
             !TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetRawXmax(row->t_data));
    if (!pg::is_own_row(row)) return;
    // A column that is rolled back leaves its number to the next, with other values.
    identity += pg::row_version(row);
    uncommitted = true;
  };
  pg::scan_catalog(RelationRelationId, ClassOidIndexId, Anum_pg_class_oid, RelationGetRelid(table),
                   GetActiveSnapshot(), inspect);
  identity += "/" + std::to_string(file) + " ";
  return agrees;
}

// While it was no child, a table may have got other columns under the same names.
bool TrackedTables::add_parentage(Oid child) {
  const auto versions = [&](Snapshot snapshot) {
    std::string text;
    pg::scan_catalog(InheritsRelationId, InheritsRelidSeqnoIndexId, Anum_pg_inherits_inhrelid,
                     child, snapshot, [&](HeapTuple row) {
                       text += pg::row_version(row);
                       uncommitted |= pg::is_own_row(row);
                     });
    return text;
  };
  const std::string seen = versions(GetActiveSnapshot());
  identity += seen;
  return seen == versions(nullptr);
}

bool TrackedTables::add_relation(Oid relation) {
  const pg::OpenRelation table(relation, AccessShareLock);
  if (table.get()->rd_rel->relam != HEAP_TABLE_AM_OID) return false;
  const std::optional<TriggerVersions> triggers =
      trigger_versions(table.get(), GetActiveSnapshot());
  if (!triggers) return false;
  identity += triggers->identity + virtual_columns(table.get());
  uncommitted |= triggers->uncommitted;
  trigger_rows_.insert(trigger_rows_.end(), triggers->rows.begin(), triggers->rows.end());
  relations.push_back(relation);
  return add_storage(table.get());
}

bool TrackedTables::add_family(Oid root, std::vector<Oid>& leaves) {
  const std::vector<Oid> family = pg::table_family(root);
  watch_.add_relation(root);
  for (const Oid member : family) {
    const bool known = std::find(members_.begin(), members_.end(), member) != members_.end();
    if (!known) members_.push_back(member);
    if (member != root && !add_parentage(member)) return false;
    if (pg::call([&] { return get_rel_relkind(member); }) == RELKIND_PARTITIONED_TABLE) continue;
    leaves.push_back(member);
    identity += mention(member);
    if (!known && !add_relation(member)) return false;
  }
  if (family.size() > 1 && family != latest_family(root)) is_settled_ = false;
  identity += ";";
  return true;
}

bool TrackedTables::may_show_unnoted_writes() const {
  if (own_xid() == 0) return false;
  if (IsParallelWorker()) return true;
  return std::any_of(relations.begin(), relations.end(), [](Oid relation) {
    const pg::OpenRelation table(relation, NoLock);
    // A statement that writes keeps the table open until it ends.
    return table.get()->rd_refcnt > 1 &&
           pg::call([&] { return CheckRelationLockedByMe(table.get(), RowExclusiveLock, true); }) &&
           runs_code_before_noting(table.get());
  });
}

std::optional<TrackedTables> TrackedTables::find(const Schema& schema) {
  TrackedTables tables;
  tables.identity = database_identity();
  tables.confirmed_ = CommitSet::of(GetActiveSnapshot());
  for (const VertexTable& table : schema.vertex_tables) {
    if (!tables.add_family(table.rows.relation, tables.by_vertex_table.emplace_back())) return {};
  }
  for (const EdgeTable& table : schema.edge_tables) {
    if (!tables.add_family(table.rows.relation, tables.by_edge_table.emplace_back())) return {};
  }
  const ChangeRecords records(ChangeRecords::Access::kRead);
  tables.watch_.add_relation(change_table());
  tables.records_file_ = records.file();
  if (!tables.add_storage(records.table()) || tables.may_show_unnoted_writes()) return {};
  // A file that is new in this transaction is truncated in place.
  if (tables.uncommitted && truncation_count() > 0) {
    tables.identity += std::to_string(truncation_count());
  }
  return tables;
}

// A rewrite sends its relcache invalidation before our lock is granted. Whoever changes a trigger
// need not, so those are looked at again once any transaction has ended.
bool TrackedTables::lock_and_confirm(const CommitSet& commits) {
  if (!is_settled_ || uncommitted || !watch_.is_current()) return false;
  pg::call([&] {
    for (const Oid member : members_) LockRelationOid(member, AccessShareLock);
  });
  if (!watch_.is_current() || may_show_unnoted_writes()) return false;
  if (commits == confirmed_ && own_xid() == 0) return true;
  if (!commits.includes(confirmed_) || !are_triggers_unchanged(trigger_rows_) ||
      !watch_.is_current()) {
    return false;
  }
  confirmed_ = commits;
  return true;
}

bool TrackedTables::append_committed_changes(const CommitSet& one, const CommitSet& other,
                                             const ColumnsRead& read, Changes& changes) const {
  if (one == other) return true;
  ChangeRecords records(ChangeRecords::Access::kRead);
  return records.file() == records_file_ &&
         append_recorded_changes(records, relations, one, other, read, changes);
}

bool TrackedTables::append_committed_changes(const CommitSet& one, const CommitSet& other,
                                             std::vector<RowChange>& changes) const {
  Changes all{std::move(changes), {}};
  const bool known = append_committed_changes(one, other, {}, all);
  changes = std::move(all.rows);
  return known;
}

bool TrackedTables::may_have_changed(Oid relation, const CommitSet& one,
                                     const CommitSet& other) const {
  ChangeRecords records(ChangeRecords::Access::kRead);
  Changes changes;
  return records.file() != records_file_ ||
         !append_recorded_changes(records, {&relation, 1}, one, other, {}, changes) ||
         !changes.rows.empty();
}

bool identity_has_table(std::string_view identity, Oid relation) {
  return identity.find(mention(relation)) != std::string_view::npos;
}

}  // namespace pg_paths::store
