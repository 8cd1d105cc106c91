#include "store/tracking/change_records.h"

#include <array>

#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "access/genam.h"
#include "access/heapam.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/pg_am.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

enum Attribute : std::uint8_t { kRelation, kXid, kPrunedThrough, kTids };

// By its shape, since REINDEX CONCURRENTLY swaps indexes and their names. This is server code.
Relation open_valid_index(Relation table) {
  const List* indexes = RelationGetIndexList(table);
  for (int i = 0; i < list_length(indexes); ++i) {
    Relation index = index_open(list_nth_oid(indexes, i), AccessShareLock);
    const FormData_pg_index& shape = *index->rd_index;
    const int16* columns = shape.indkey.values;
    if (shape.indisvalid && index->rd_rel->relam == BTREE_AM_OID && shape.indnkeyatts == 2 &&
        columns[0] == kRelation + 1 && columns[1] == kXid + 1 && index->rd_indoption[0] == 0 &&
        index->rd_indoption[1] == 0 && RelationGetIndexPredicate(index) == NIL) {
      return index;
    }
    index_close(index, AccessShareLock);
  }
  return nullptr;
}

ChangeRecord read_record(const TupleTableSlot& slot) {
  ChangeRecord record;
  record.relation = DatumGetObjectId(slot.tts_values[kRelation]);
  record.xid = DatumGetUInt64(slot.tts_values[kXid]);
  if (!slot.tts_isnull[kPrunedThrough]) {
    record.number = DatumGetUInt64(slot.tts_values[kPrunedThrough]);
  }
  if (!slot.tts_isnull[kTids]) record.bytes = pg::text_view(slot.tts_values[kTids]);
  record.location = slot.tts_tid;
  return record;
}

}  // namespace

Oid change_table() {
  static pg::CatalogValue<Oid> table;
  return table.get([] { return pg::own_relation("_pg_paths_changes"); });
}

Horizon read_horizon(const ChangeRecord& record) {
  Horizon horizon{record.number.value_or(0), {}, record.location};
  for (std::size_t i = 0; i < record.count<Xid>(); ++i) horizon.spared.push_back(record.at<Xid>(i));
  return horizon;
}

ChangeRecords::ChangeRecords(Access access) : access_(access) {
  const Oid table = change_table();
  const LOCKMODE lock = access == Access::kRead ? AccessShareLock : RowExclusiveLock;
  table_ = pg::call([&] { return table_open(table, lock); });
}

ChangeRecords::~ChangeRecords() {
  if (pg::ServerError::is_in_flight()) return;
  writer_.reset();
  if (scan_ != nullptr) {
    index_endscan(scan_);
    ExecDropSingleTupleTableSlot(slot_);
    UnregisterSnapshot(latest_);
    index_close(index_, AccessShareLock);
  }
  table_close(table_, access_ == Access::kRead ? AccessShareLock : NoLock);
}

Oid ChangeRecords::file() const {
  return table_->rd_rel->relfilenode;
}

void ChangeRecords::insert(const ChangeRecord& record) {
  // The addresses mean nothing to a logical subscriber, which keeps records of its own.
  if (!writer_) writer_.emplace(table_, HEAP_INSERT_NO_LOGICAL);
  const Datum bytes = record.bytes ? pg::make_text(*record.bytes) : Datum{0};
  const std::array<NullableDatum, 4> row{
      {{ObjectIdGetDatum(record.relation), false},
       {UInt64GetDatum(record.xid), false},
       {UInt64GetDatum(record.number.value_or(0)), !record.number},
       {bytes, !record.bytes}}};
  writer_->insert(row);
  if (record.bytes) pfree(DatumGetPointer(bytes));
}

void ChangeRecords::remove(ItemPointerData location) {
  pg::call([&] {
    TM_FailureData failure;
    heap_delete(table_, &location, GetCurrentCommandId(true), InvalidSnapshot, false, &failure,
                false);
  });
}

bool ChangeRecords::start_reading() {
  pg::call([&] {
    if (index_ == nullptr) index_ = open_valid_index(table_);
    if (index_ == nullptr) return;
    UnregisterSnapshot(latest_);
    latest_ = RegisterSnapshot(latest_snapshot());
    if (scan_ != nullptr) return;
    slot_ = table_slot_create(table_, nullptr);
#if PG_VERSION_NUM >= 180000
    scan_ = index_beginscan(table_, index_, SnapshotAny, nullptr, 3, 0);
#else
    scan_ = index_beginscan(table_, index_, SnapshotAny, 3, 0);
#endif
  });
  return scan_ != nullptr;
}

void ChangeRecords::scan(Oid last_relation, bool just_that, Xid first, Xid last,
                         const Visit& visit) {
  pg::call([&] {
    std::array<ScanKeyData, 3> keys{};
    ScanKeyInit(keys.data(), 1, just_that ? BTEqualStrategyNumber : BTLessEqualStrategyNumber,
                just_that ? F_OIDEQ : F_OIDLE, ObjectIdGetDatum(last_relation));
    ScanKeyInit(&keys[1], 2, BTGreaterEqualStrategyNumber, F_INT8GE, UInt64GetDatum(first));
    ScanKeyInit(&keys[2], 2, BTLessEqualStrategyNumber, F_INT8LE, UInt64GetDatum(last));
    index_rescan(scan_, keys.data(), keys.size(), nullptr, 0);
    while (index_getnext_slot(scan_, BackwardScanDirection, slot_)) {
      CHECK_FOR_INTERRUPTS();
      if (!table_tuple_satisfies_snapshot(table_, slot_, latest_)) continue;
      slot_getallattrs(slot_);
      if (!visit(read_record(*slot_))) break;
    }
  });
}

void ChangeRecords::scan_back(Oid relation, Xid first, Xid last, const Visit& visit) {
  scan(relation, true, first, last, visit);
}

std::optional<Horizon> ChangeRecords::horizon(Oid relation) {
  std::optional<Horizon> found;
  scan_back(relation, kHorizonXid, kHorizonXid, [&found](const ChangeRecord& record) {
    found = read_horizon(record);
    return false;
  });
  return found;
}

// From the top, since an old snapshot may keep any number of pruned records at the bottom.
std::optional<Oid> ChangeRecords::last_relation_up_to(Oid relation) {
  std::optional<Oid> next;
  scan(relation, false, 0, kHorizonXid, [&next](const ChangeRecord& record) {
    next = record.relation;
    return false;
  });
  return next;
}

}  // namespace pg_paths::store
