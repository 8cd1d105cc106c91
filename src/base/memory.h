#pragma once

#include <cstddef>
#include <limits>
#include <memory_resource>
#include <vector>

#include "base/assertion.h"
#include "base/error.h"

namespace pg_paths {

class MemoryLimitError : public Error {
 public:
  explicit MemoryLimitError(std::size_t limit);
};

// The counting allocator behind everything that grows with the graph or the search. It must
// outlive whatever draws on it.
class MemoryBudget final : public std::pmr::memory_resource {
 public:
  static constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

  explicit MemoryBudget(std::size_t limit = kUnlimited) : limit_(limit) {}
  MemoryBudget(const MemoryBudget&) = delete;
  MemoryBudget& operator=(const MemoryBudget&) = delete;
  ~MemoryBudget() override = default;

  // Throws MemoryLimitError, and then charges nothing.
  void charge(std::size_t bytes);
  void refund(std::size_t bytes) noexcept {
    PG_PATHS_ASSERT(bytes <= used_);
    used_ -= bytes;
  }

  std::size_t used() const { return used_; }
  std::size_t peak() const { return peak_; }
  std::size_t limit() const { return limit_; }

  // For tests: the charge that comes this many from now, to any budget, throws std::bad_alloc.
  // Zero disarms.
  static void fail_after(int charges);

 private:
  void* do_allocate(std::size_t bytes, std::size_t alignment) override;
  void do_deallocate(void* block, std::size_t bytes, std::size_t alignment) override;
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::size_t limit_;
  std::size_t used_ = 0;
  std::size_t peak_ = 0;
};

// Construct with a budget: Vector<int> values(&budget). A copy needs the budget named again.
template <typename T>
using Vector = std::pmr::vector<T>;

}  // namespace pg_paths
