#include "store/read/stored_rows.h"

#include <utility>

#include "base/prefetch.h"
#include "pg/memory_context.h"
#include "pg/relation.h"
#include "pg/row_sink.h"

extern "C" {
#include "access/relation.h"
#include "access/tableam.h"
#include "catalog/pg_am.h"
#include "miscadmin.h"
#include "storage/buf_internals.h"
#include "storage/bufmgr.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {

StoredRows::StoredRows(const SourcePlan& source, ColumnSet columns, pg::Resources& resources)
    : table_(source.table()),
      rows_(source.rows()),
      root_(source.rows().relation),
      columns_(std::move(columns)),
      resources_(resources),
      buffer_(columns_) {}

StoredRows::Partition& StoredRows::partition(Oid relation) {
  Partition& found = partitions_[relation];
  if (found.relation == nullptr) {
    found.relation = pg::call([&] { return relation_open(relation, AccessShareLock); });
    resources_.on_release([opened = found.relation] { relation_close(opened, NoLock); });
  }
  return found;
}

StoredRows::Partition& StoredRows::prepared_partition(Oid relation) {
  Partition& found = partition(relation);
  if (found.slot != nullptr) return found;
  const pg::MemoryContextScope scope(resources_.memory());
  for (const AttrNumber column : columns_) {
    const AttrNumber own = relation == root_ || column < 0 ? column : pg::call([&] {
      return get_attnum(relation, get_attname(root_, column, false));
    });
    if (column > 0) check_type(found, own, column);
    found.columns.push_back(own);
    found.last_column = std::max<int>(found.last_column, own);
    found.is_read_in_place &= own == column && column > 0;
  }
  found.slot = pg::call([&] { return table_slot_create(found.relation, nullptr); });
  resources_.on_release([slot = found.slot] { ExecDropSingleTupleTableSlot(slot); });
  return found;
}

// While the partition is open, the server refuses to alter it.
void StoredRows::check_type(const Partition& partition, AttrNumber own, AttrNumber column) const {
  TupleDesc stored = RelationGetDescr(partition.relation);
  if (own < 1 || own > stored->natts ||
      TupleDescAttr(stored, own - 1)->atttypid != rows_.column(column).type) {
    throw_altered_rows(rows_);
  }
}

// Server code.
inline void StoredRows::read_slot(const Partition& partition) {
  TupleTableSlot* slot = partition.slot;
  slot_getsomeattrs(slot, partition.last_column);
  const graph::RowAddress address =
      row_address(table_, RelationGetRelid(partition.relation), slot->tts_tid);
  if (partition.is_read_in_place) {
    row_ = {slot->tts_values, slot->tts_isnull, address};
    return;
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const AttrNumber own = partition.columns[i];
    NullableDatum value{};
    value.value = own > 0 ? slot_getattr(slot, own, &value.isnull)
                          : slot_getsysattr(slot, own, &value.isnull);
    buffer_.set(columns_[i], value);
  }
  row_ = buffer_.row(address);
}

void StoredRows::scan(const ReceiveTableRow& receive) {
  for (const Oid member : pg::table_family(root_)) {
    if (!RELKIND_HAS_TABLE_AM(partition(member).relation->rd_rel->relkind)) continue;
    const Partition& part = prepared_partition(member);
    pg::RowSink sink;
    pg::call([&] {
      TableScanDesc scan =
          table_beginscan_strat(part.relation, GetActiveSnapshot(), 0, nullptr, true, false);
      while (table_scan_getnextslot(scan, ForwardScanDirection, part.slot)) {
        CHECK_FOR_INTERRUPTS();
        read_slot(part);
        if (!sink.deliver([&] { receive(row_); })) break;
      }
      ExecClearTuple(part.slot);
      table_endscan(scan);
    });
    sink.finish();
  }
}

const TableRow* StoredRows::fetch(const graph::RowAddress& address) {
  const Partition* earlier = last_fetched_;
  if (earlier == nullptr || RelationGetRelid(earlier->relation) != address.page.relation) {
    last_fetched_ = &prepared_partition(address.page.relation);
  }
  Partition& part = *last_fetched_;
  return pg::call([&]() -> const TableRow* {
    CHECK_FOR_INTERRUPTS();
    if (earlier != nullptr && earlier != &part) ExecClearTuple(earlier->slot);
    // A vacuum may have cut off the page of a row that is gone.
    if (address.page.block >= part.known_blocks) {
      part.known_blocks = RelationGetNumberOfBlocks(part.relation);
      if (address.page.block >= part.known_blocks) return nullptr;
    }
    ItemPointerData tid;
    ItemPointerSet(&tid, address.page.block, address.offset);
    if (!table_tuple_fetch_row_version(part.relation, &tid, GetActiveSnapshot(), part.slot)) {
      return nullptr;
    }
    part.slot->tts_tid = tid;
    read_slot(part);
    return &row_;
  });
}

// A page is looked at without a pin, and so may be any page by then. That can only waste a hint.
void StoredRows::expect(const graph::RowAddress& address) {
  Expected& slot = expected_[expected_count_++ % expected_.size()];
  const auto line_pointer = [&slot] {
    return &reinterpret_cast<const PageHeaderData*>(slot.page)->pd_linp[slot.offset - 1];
  };
  if (slot.page != nullptr) {
    const char* row = slot.page + ItemIdGetOffset(line_pointer()) % BLCKSZ;
    fetch_ahead(row);
    fetch_ahead(row + PG_CACHE_LINE_SIZE / 2);
  }
  slot = {};
  const Partition* part = last_fetched_;
  if (part == nullptr || RelationGetRelid(part->relation) != address.page.relation ||
      address.page.block >= part->known_blocks ||
      part->relation->rd_rel->relam != HEAP_TABLE_AM_OID) {
    return;
  }
  const Buffer buffer = pg::call([&] {
    return PrefetchBuffer(part->relation, MAIN_FORKNUM, address.page.block).recent_buffer;
  });
  if (buffer == InvalidBuffer) return;
  slot = {BufferGetPage(buffer), address.offset};
  if (!BufferIsLocal(buffer)) fetch_ahead(GetBufferDescriptor(buffer - 1));
  fetch_ahead(slot.page);
  fetch_ahead(line_pointer());
}

void StoredRows::keep_in_use() {
  for (const Oid member : pg::table_family(root_)) partition(member);
}

}  // namespace pg_paths::store
