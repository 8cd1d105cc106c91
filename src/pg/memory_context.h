#pragma once

#include <memory>

#include "pg/guard.h"

extern "C" {
#include "utils/memutils.h"
}

namespace pg_paths::pg {

// Makes a memory context current until the end of the scope.
class MemoryContextScope {
 public:
  explicit MemoryContextScope(MemoryContext context) : previous_(MemoryContextSwitchTo(context)) {}
  MemoryContextScope(const MemoryContextScope&) = delete;
  MemoryContextScope& operator=(const MemoryContextScope&) = delete;
  ~MemoryContextScope() { MemoryContextSwitchTo(previous_); }

 private:
  MemoryContext previous_;
};

// Frees whatever is allocated in the current memory context until the end of the scope.
class ScratchMemory {
 public:
  ScratchMemory()
      : context_(call([] {
          return AllocSetContextCreate(CurrentMemoryContext, "pg_paths scratch",
                                       ALLOCSET_DEFAULT_SIZES);
        })),
        previous_(MemoryContextSwitchTo(context_)) {}
  ScratchMemory(const ScratchMemory&) = delete;
  ScratchMemory& operator=(const ScratchMemory&) = delete;
  ~ScratchMemory() {
    MemoryContextSwitchTo(previous_);
    // An abort may still have to look at what a failed server call left here.
    if (!ServerError::is_in_flight()) MemoryContextDelete(context_);
  }

  void reset() const {
    if (!context_->isReset) MemoryContextReset(context_);
  }

 private:
  MemoryContext context_;
  MemoryContext previous_;
};

// Destroys the object when the context is reset or deleted.
template <typename T>
T* give_to_context(MemoryContext context, std::unique_ptr<T> object) {
  auto* callback = static_cast<MemoryContextCallback*>(
      call([&] { return MemoryContextAlloc(context, sizeof(MemoryContextCallback)); }));
  callback->func = [](void* owned) { delete static_cast<T*>(owned); };
  callback->arg = object.get();
  MemoryContextRegisterResetCallback(context, callback);
  return object.release();
}

}  // namespace pg_paths::pg
