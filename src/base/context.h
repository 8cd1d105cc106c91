#pragma once

// This folder has what all others build on: errors, counted memory and large arrays. It knows
// nothing of the server or of graphs. Work that grows with its input takes its memory from a
// Context and polls it, which is how a limit and a cancel reach code that has no server.

#include <cstddef>
#include <cstdint>

#include "base/memory.h"

namespace pg_paths {

// What the core takes from its caller: a memory budget, and a way to be interrupted.
class Context {
 public:
  // Throws to stop the work.
  using InterruptCheck = void (*)();

  explicit Context(std::size_t memory_limit = MemoryBudget::kUnlimited,
                   InterruptCheck check = nullptr)
      : memory_(memory_limit), check_(check) {}

  MemoryBudget& memory() { return memory_; }
  const MemoryBudget& memory() const { return memory_; }

  // Every loop whose length depends on the input calls this. A unit of work is about one arc.
  void poll(std::size_t work = 1) {
    credit_ -= static_cast<std::int64_t>(work);
    if (credit_ > 0) return;
    credit_ = kWorkBetweenChecks;
    if (check_ != nullptr) check_();
  }

 private:
  static constexpr std::int64_t kWorkBetweenChecks = 4096;

  MemoryBudget memory_;
  InterruptCheck check_;
  std::int64_t credit_ = kWorkBetweenChecks;
};

}  // namespace pg_paths
