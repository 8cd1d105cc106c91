#include "pg/table_writer.h"

#include "pg/guard.h"

extern "C" {
#include "access/tableam.h"
#include "access/xact.h"
#include "executor/executor.h"
}

namespace pg_paths::pg {

TableWriter::TableWriter(RelationData* table, int options) : options_(options) {
  call([&] {
    executor_ = CreateExecutorState();
    MemoryContext caller = MemoryContextSwitchTo(executor_->es_query_cxt);
    target_ = makeNode(ResultRelInfo);
    target_->ri_RelationDesc = table;
    ExecOpenIndices(target_, false);
    slot_ = table_slot_create(table, nullptr);
    MemoryContextSwitchTo(caller);
  });
}

TableWriter::~TableWriter() {
  if (ServerError::is_in_flight()) return;
  ExecDropSingleTupleTableSlot(slot_);
  ExecCloseIndices(target_);
  FreeExecutorState(executor_);
}

void TableWriter::insert(std::span<const NullableDatum> row) {
  call([&] {
    ExecClearTuple(slot_);
    const auto columns = static_cast<std::size_t>(slot_->tts_tupleDescriptor->natts);
    for (std::size_t i = 0; i < columns; ++i) {
      slot_->tts_isnull[i] = i >= row.size() || row[i].isnull;
      slot_->tts_values[i] = slot_->tts_isnull[i] ? 0 : row[i].value;
    }
    ExecStoreVirtualTuple(slot_);
    table_tuple_insert(target_->ri_RelationDesc, slot_, GetCurrentCommandId(true), options_,
                       nullptr);
#if PG_VERSION_NUM >= 160000
    ExecInsertIndexTuples(target_, slot_, executor_, false, false, nullptr, NIL, false);
#else
    ExecInsertIndexTuples(target_, slot_, executor_, false, false, nullptr, NIL);
#endif
    ResetPerTupleExprContext(executor_);
  });
}

}  // namespace pg_paths::pg
