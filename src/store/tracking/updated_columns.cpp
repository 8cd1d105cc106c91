#include "store/tracking/updated_columns.h"

#include <array>

#include "pg/guard.h"

extern "C" {
#include "access/heapam.h"
#include "access/htup_details.h"
#include "catalog/pg_am.h"
#include "storage/bufmgr.h"
#include "utils/datum.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::store {
namespace {

// All of this is server code.
struct Version {
  HeapTupleData row{};
  Buffer buffer = InvalidBuffer;

  bool fetch(Relation table, const ItemPointerData& address) {
    row.t_self = address;
    return heap_fetch(table, SnapshotAny, &row, &buffer, false);
  }

  void release() const {
    if (BufferIsValid(buffer)) ReleaseBuffer(buffer);
  }
};

// A value that is stored out of line and was not assigned keeps its pointer.
ColumnMask compare(TupleDesc columns, HeapTuple before, HeapTuple after) {
  static std::array<std::array<Datum, MaxHeapAttributeNumber>, 2> values;
  static std::array<std::array<bool, MaxHeapAttributeNumber>, 2> nulls;
  heap_deform_tuple(before, columns, values[0].data(), nulls[0].data());
  heap_deform_tuple(after, columns, values[1].data(), nulls[1].data());
  ColumnMask changed = kRowAddress;
  for (int i = 0; i < columns->natts; ++i) {
    const FormData_pg_attribute& column = *TupleDescAttr(columns, i);
    const bool is_same = nulls[0][i] || nulls[1][i] ? nulls[0][i] == nulls[1][i]
                                                    : datumIsEqual(values[0][i], values[1][i],
                                                                   column.attbyval, column.attlen);
    if (!is_same) changed |= column_bit(i + 1);
#if PG_VERSION_NUM >= 180000
    // Its value is not in the row, and follows the other columns.
    if (column.attgenerated == ATTRIBUTE_GENERATED_VIRTUAL) changed |= column_bit(i + 1);
#endif
  }
  return changed;
}

}  // namespace

std::optional<ColumnMask> updated_columns(Oid relation, const ItemPointerData& old_row,
                                          const ItemPointerData& new_row) {
  return pg::call([&] {
    std::optional<ColumnMask> changed;
    Relation table = RelationIdGetRelation(relation);
    if (table == nullptr) return changed;
    Version before;
    Version after;
    if (table->rd_rel->relam == HEAP_TABLE_AM_OID && before.fetch(table, old_row) &&
        after.fetch(table, new_row) && !ItemPointerEquals(&before.row.t_self, &after.row.t_self) &&
        ItemPointerEquals(&before.row.t_data->t_ctid, &after.row.t_self)) {
      changed = compare(RelationGetDescr(table), &before.row, &after.row);
    }
    before.release();
    after.release();
    RelationClose(table);
    return changed;
  });
}

}  // namespace pg_paths::store
