#include "store/definition/stored_table.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/table_writer.h"

extern "C" {
#include "access/heapam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/pg_type.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

LatestState::LatestState() {
  std::transform(kDefinitionTables.begin(), kDefinitionTables.end(), tables_.begin(),
                 pg::own_relation);
  snapshot_ = pg::call([&] {
    for (const Oid table : tables_) LockRelationOid(table, AccessShareLock);
    // For a relation without a system cache, the catalog snapshot is always taken afresh.
    return RegisterSnapshot(GetCatalogSnapshot(InvalidOid));
  });
}

LatestState::~LatestState() {
  UnregisterSnapshot(snapshot_);
  for (const Oid table : tables_) UnlockRelationOid(table, AccessShareLock);
}

StoredTable::StoredTable(const char* name) {
  const Oid id = pg::own_relation(name);
  relation_ = pg::call([&] { return table_open(id, AccessShareLock); });
}

StoredTable::~StoredTable() {
  table_close(relation_, AccessShareLock);
}

// A scan under an MVCC snapshot would take predicate locks, and so make serializable transactions
// fail over a definition. This one sees every version and applies the snapshot itself.
void StoredTable::scan(const LatestState& state, std::optional<std::string_view> graph,
                       const std::function<void(TupleTableSlot&)>& visit) const {
  TupleTableSlot* slot = pg::call([&] { return table_slot_create(relation_, nullptr); });
  TableScanDesc rows =
      pg::call([&] { return table_beginscan(relation_, SnapshotAny, 0, nullptr); });
  const auto next_visible = [&] {
    while (table_scan_getnextslot(rows, ForwardScanDirection, slot)) {
      if (!table_tuple_satisfies_snapshot(relation_, slot, state.snapshot())) continue;
      slot_getallattrs(slot);
      return true;
    }
    return false;
  };
  while (pg::call(next_visible)) {
    if (!graph || pg::text_view(slot->tts_values[0]) == *graph) visit(*slot);
  }
  pg::call([&] {
    table_endscan(rows);
    ExecDropSingleTupleTableSlot(slot);
  });
}

void StoredTable::read(const LatestState& state, std::optional<std::string_view> graph,
                       const std::function<void(StoredValues)>& receive) const {
  std::vector<NullableDatum> row(RelationGetNumberOfAttributes(relation_));
  scan(state, graph, [&](const TupleTableSlot& slot) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = {slot.tts_values[i], slot.tts_isnull[i]};
    receive(row);
  });
}

void StoredTable::start_writing() const {
  pg::call([&] {
    LockRelation(relation_, RowExclusiveLock);
    CacheInvalidateRelcache(relation_);
  });
}

void StoredTable::insert(StoredValues row) const {
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (!row[column].isnull && !OidIsValid(column_type(column))) {
      pg::require_updated_extension("this definition");
    }
  }
  start_writing();
  pg::TableWriter(relation_).insert(row);
}

void StoredTable::erase(std::string_view graph, std::optional<int> ordinal) const {
  start_writing();
  const LatestState state;
  std::vector<ItemPointerData> addresses;
  scan(state, graph, [&](const TupleTableSlot& slot) {
    if (!ordinal || DatumGetInt32(slot.tts_values[1]) == *ordinal)
      addresses.push_back(slot.tts_tid);
  });
  for (ItemPointerData& address : addresses) {
    pg::call([&] { simple_heap_delete(relation_, &address); });
  }
}

Oid StoredTable::column_type(std::size_t column) const {
  if (std::cmp_greater_equal(column, RelationGetNumberOfAttributes(relation_))) return InvalidOid;
  return TupleDescAttr(RelationGetDescr(relation_), static_cast<int>(column))->atttypid;
}

}  // namespace pg_paths::store
