#include "store/definition/stored_table.h"

#include <vector>

#include "base/error.h"
#include "pg/catalog.h"
#include "pg/datum.h"
#include "pg/guard.h"

extern "C" {
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/indexing.h"
#include "storage/lmgr.h"
#include "utils/inval.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

// For a relation without a system cache, the catalog snapshot is always taken afresh.
LatestState::LatestState()
    : snapshot_(pg::call([] { return RegisterSnapshot(GetCatalogSnapshot(InvalidOid)); })) {}

LatestState::~LatestState() {
  UnregisterSnapshot(snapshot_);
}

StoredTable::StoredTable(TableLayout layout) {
  const Oid id = pg::own_relation(layout.name);
  relation_ = pg::call([&] { return table_open(id, AccessShareLock); });
  if (RelationGetNumberOfAttributes(relation_) != layout.columns) {
    table_close(relation_, AccessShareLock);
    throw Error(sqlstate::kObjectNotInPrerequisiteState,
                "table " + in_quotes(layout.name) + " does not match the pg_paths library",
                "Run ALTER EXTENSION pg_paths UPDATE.");
  }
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
                       const std::function<void(Row)>& receive) const {
  std::vector<NullableDatum> row(RelationGetNumberOfAttributes(relation_));
  scan(state, graph, [&](const TupleTableSlot& slot) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = {slot.tts_values[i], slot.tts_isnull[i]};
    receive(row);
  });
}

void StoredTable::prepare_to_write() const {
  pg::call([&] {
    LockRelation(relation_, RowExclusiveLock);
    CacheInvalidateRelcache(relation_);
  });
}

void StoredTable::insert(Row row) const {
  prepare_to_write();
  pg::call([&] {
    auto* values = static_cast<Datum*>(palloc(row.size() * sizeof(Datum)));
    auto* nulls = static_cast<bool*>(palloc(row.size() * sizeof(bool)));
    for (std::size_t i = 0; i < row.size(); ++i) {
      values[i] = row[i].value;
      nulls[i] = row[i].isnull;
    }
    CatalogTupleInsert(relation_, heap_form_tuple(RelationGetDescr(relation_), values, nulls));
  });
}

void StoredTable::erase(const LatestState& state, std::string_view graph) const {
  prepare_to_write();
  scan(state, graph, [&](TupleTableSlot& slot) {
    pg::call([&] { CatalogTupleDelete(relation_, &slot.tts_tid); });
  });
}

Oid StoredTable::column_type(int column) const {
  return TupleDescAttr(RelationGetDescr(relation_), column)->atttypid;
}

}  // namespace pg_paths::store
