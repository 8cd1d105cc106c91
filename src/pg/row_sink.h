#pragma once

// Hands rows from a loop in server code to C++, with no guard to pay for on each.

#include <exception>
#include <functional>

#include "pg/guard.h"
#include "pg/statement.h"

extern "C" {
#include "tcop/dest.h"
#include "utils/memutils.h"
}

namespace pg_paths::pg {

class RowSink {
 public:
  // Server code. `receive` runs in memory that is freed after the row. False if it threw one of our
  // own errors: the loop then ends in good order, so that the caller may recover from it.
  template <typename Receive>
  bool deliver(const Receive& receive) {
    if (row_memory_ == nullptr) {
      row_memory_ = AllocSetContextCreate(parent_, "pg_paths row", ALLOCSET_DEFAULT_SIZES);
    }
    MemoryContext loop_memory = MemoryContextSwitchTo(row_memory_);
    ErrorData* server_error = nullptr;
    try {
      receive();
    } catch (const ServerError& error) {
      server_error = error.data();
    } catch (...) {
      failure_ = std::current_exception();
    }
    MemoryContextSwitchTo(loop_memory);
    if (server_error != nullptr) ReThrowError(server_error);
    if (!row_memory_->isReset) MemoryContextReset(row_memory_);
    return !failure_;
  }

  // After the loop. Throws what ended it.
  void finish() {
    if (row_memory_ != nullptr) MemoryContextDelete(std::exchange(row_memory_, nullptr));
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  MemoryContext parent_ = CurrentMemoryContext;
  MemoryContext row_memory_ = nullptr;
  std::exception_ptr failure_;
};

// Where an executor sends its rows.
class RowReceiver {
 public:
  explicit RowReceiver(const std::function<void(const Row&)>& receive)
      : link_{{receive_slot, [](DestReceiver*, int, TupleDesc) {}, [](DestReceiver*) {},
               [](DestReceiver*) {}, DestTuplestore},
              this},
        receive_(receive) {}

  DestReceiver* destination() { return &link_.callbacks; }
  void finish() { sink_.finish(); }

 private:
  struct Link {
    DestReceiver callbacks;
    RowReceiver* owner;
  };

  static bool receive_slot(TupleTableSlot* slot, DestReceiver* callbacks) {
    RowReceiver& self = *reinterpret_cast<Link*>(callbacks)->owner;
    slot_getallattrs(slot);
    return self.sink_.deliver([&] { self.receive_(Row{slot->tts_values, slot->tts_isnull}); });
  }

  Link link_;
  const std::function<void(const Row&)>& receive_;
  RowSink sink_;
};

}  // namespace pg_paths::pg
