#include "base/memory.h"

#include <algorithm>
#include <new>
#include <string>

namespace pg_paths {
namespace {

int charges_until_failure = 0;

}  // namespace

MemoryLimitError::MemoryLimitError(std::size_t limit)
    : Error(sqlstate::kOutOfMemory,
            "path query needs more than " + std::to_string(limit / 1024) + " kB of memory",
            "Raise pg_paths.work_mem, or narrow the search with max_hops, max_cost or a filter.") {}

void MemoryBudget::charge(std::size_t bytes) {
  if (charges_until_failure > 0 && --charges_until_failure == 0) throw std::bad_alloc();
  if (bytes > limit_ - used_) throw MemoryLimitError(limit_);
  used_ += bytes;
  peak_ = std::max(peak_, used_);
}

void MemoryBudget::fail_after(int charges) {
  charges_until_failure = charges;
}

void* MemoryBudget::do_allocate(std::size_t bytes, std::size_t alignment) {
  charge(bytes);
  try {
    return std::pmr::new_delete_resource()->allocate(bytes, alignment);
  } catch (...) {
    refund(bytes);
    throw;
  }
}

void MemoryBudget::do_deallocate(void* block, std::size_t bytes, std::size_t alignment) {
  std::pmr::new_delete_resource()->deallocate(block, bytes, alignment);
  refund(bytes);
}

}  // namespace pg_paths
