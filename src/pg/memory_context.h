#pragma once

#include <memory>

#include "pg/guard.h"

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
