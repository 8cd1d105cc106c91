#include "pg/relation.h"

#include "pg/guard.h"

extern "C" {
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/relation.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace pg_paths::pg {
namespace {

// Users' advisory locks have the classes 1 and 2.
constexpr uint16 kFirstLockClass = 28784;

LOCKTAG lock_tag(NamedLock::Purpose purpose, std::uint64_t number) {
  LOCKTAG tag;
  SET_LOCKTAG_ADVISORY(tag, MyDatabaseId, static_cast<uint32>(number >> 32),
                       static_cast<uint32>(number), kFirstLockClass + static_cast<uint16>(purpose));
  return tag;
}

}  // namespace

OpenRelation::OpenRelation(Oid relation, LOCKMODE lock)
    : relation_(call([&] { return relation_open(relation, lock); })) {}

OpenRelation::~OpenRelation() {
  // A server error may have left another resource owner current.
  if (!ServerError::is_in_flight()) relation_close(relation_, NoLock);
}

std::vector<Oid> table_family(Oid table) {
  const List* members = call([&] {
    LockRelationOid(table, AccessShareLock);
    if (!has_subclass(table)) return list_make1_oid(table);
    List* found = find_all_inheritors(table, AccessShareLock, nullptr);
    for (int i = list_length(found) - 1; i > 0; --i) {
      if (isOtherTempNamespace(get_rel_namespace(list_nth_oid(found, i)))) {
        found = list_delete_nth_cell(found, i);
      }
    }
    return found;
  });
  std::vector<Oid> family;
  family.reserve(list_length(members));
  for (int i = 0; i < list_length(members); ++i) family.push_back(list_nth_oid(members, i));
  return family;
}

bool owns_relation(Oid relation) {
#if PG_VERSION_NUM >= 160000
  return call([&] { return object_ownercheck(RelationRelationId, relation, GetUserId()); });
#else
  return call([&] { return pg_class_ownercheck(relation, GetUserId()); });
#endif
}

void scan_catalog(Oid catalog, Oid index, int column, Oid value, Snapshot snapshot,
                  const std::function<void(HeapTuple)>& visit) {
  call([&] {
    Relation table = relation_open(catalog, AccessShareLock);
    ScanKeyData key;
    ScanKeyInit(&key, static_cast<AttrNumber>(column), BTEqualStrategyNumber, F_OIDEQ,
                ObjectIdGetDatum(value));
    SysScanDesc scan = systable_beginscan(table, index, true, snapshot, 1, &key);
    while (HeapTuple row = systable_getnext(scan)) visit(row);
    systable_endscan(scan);
    relation_close(table, AccessShareLock);
  });
}

std::string row_version(HeapTuple row) {
  return std::to_string(HeapTupleHeaderGetRawXmin(row->t_data)) + "@" +
         std::to_string(ItemPointerGetBlockNumber(&row->t_self)) + "," +
         std::to_string(ItemPointerGetOffsetNumber(&row->t_self)) + ";";
}

bool is_own_row(HeapTuple row) {
  return TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(row->t_data));
}

bool NamedLock::try_acquire() const {
  const LOCKTAG tag = lock_tag(purpose_, number_);
  return call([&] { return LockAcquire(&tag, ExclusiveLock, false, true); }) !=
         LOCKACQUIRE_NOT_AVAIL;
}

bool NamedLock::is_held() const {
  const LOCKTAG tag = lock_tag(purpose_, number_);
#if PG_VERSION_NUM >= 170000
  return LockHeldByMe(&tag, ExclusiveLock, false);
#else
  return LockHeldByMe(&tag, ExclusiveLock);
#endif
}

void NamedLock::release() const {
  const LOCKTAG tag = lock_tag(purpose_, number_);
  call([&] { LockRelease(&tag, ExclusiveLock, false); });
}

}  // namespace pg_paths::pg
