#include "pg/cursor.h"

#include <utility>

#include "pg/guard.h"

extern "C" {
#include "executor/executor.h"
#include "utils/snapmgr.h"
}

namespace pg_paths::pg {
namespace {

struct Receiver {
  DestReceiver callbacks;
  MemoryContext memory;
  HeapTuple row;
};

bool receive_slot(TupleTableSlot* slot, DestReceiver* callbacks) {
  auto* receiver = reinterpret_cast<Receiver*>(callbacks);
  MemoryContext executor_memory = MemoryContextSwitchTo(receiver->memory);
  receiver->row = ExecCopySlotHeapTuple(slot);
  MemoryContextSwitchTo(executor_memory);
  return true;
}

}  // namespace

Cursor::Cursor(const Statement& statement, std::span<const NullableDatum> parameters) {
  const ReadOnlyScope read_only;
  ParamListInfo bound = statement.bind(parameters);
  auto* source =
      static_cast<CachedPlanSource*>(linitial(SPI_plan_get_plan_sources(statement.plan())));
  plan_ = call([&] { return GetCachedPlan(source, bound, nullptr, nullptr); });
  try {
    call([&] {
      auto* planned = static_cast<PlannedStmt*>(linitial(plan_->stmt_list));
      // The rows of functions are guessed, so a high cost is no sign that compiling will pay.
      planned->jitFlags = 0;
      query_ = CreateQueryDesc(planned, source->query_string, GetActiveSnapshot(), InvalidSnapshot,
                               None_Receiver, bound, nullptr, 0);
      ExecutorStart(query_, EXEC_FLAG_SKIP_TRIGGERS);
    });
  } catch (...) {
    ReleaseCachedPlan(plan_, nullptr);
    throw;
  }
}

Cursor::~Cursor() {
  ReleaseCachedPlan(plan_, nullptr);
}

HeapTuple Cursor::next() {
  const ReadOnlyScope read_only;
  Receiver receiver{{receive_slot, [](DestReceiver*, int, TupleDesc) {}, [](DestReceiver*) {},
                     [](DestReceiver*) {}, DestTuplestore},
                    CurrentMemoryContext,
                    nullptr};
  call([&] {
    query_->dest = &receiver.callbacks;
    PushActiveSnapshot(query_->snapshot);
#if PG_VERSION_NUM >= 180000
    ExecutorRun(query_, ForwardScanDirection, 1);
#else
    ExecutorRun(query_, ForwardScanDirection, 1, false);
#endif
    PopActiveSnapshot();
    query_->dest = None_Receiver;
  });
  return receiver.row;
}

void Cursor::close() {
  QueryDesc* query = std::exchange(query_, nullptr);
  if (query == nullptr) return;
  call([&] {
    PushActiveSnapshot(query->snapshot);
    ExecutorFinish(query);
    ExecutorEnd(query);
    PopActiveSnapshot();
    FreeQueryDesc(query);
  });
}

}  // namespace pg_paths::pg
