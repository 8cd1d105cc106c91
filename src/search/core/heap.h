#pragma once

#include <algorithm>
#include <boost/heap/d_ary_heap.hpp>
#include <cstddef>
#include <utility>

#include "base/assertion.h"
#include "base/memory.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

// A priority queue with the least entry on top. Boost.Heap cannot be handed an allocator that has
// state, so this reserves its room and charges the budget itself.
template <typename Entry>
class Heap {
 public:
  explicit Heap(MemoryBudget& budget) : budget_(budget) {}
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap() { budget_.refund(capacity_ * sizeof(Entry)); }

  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  const Entry& top() const {
    PG_PATHS_ASSERT(!empty());
    return entries_.top();
  }
  void pop() {
    PG_PATHS_ASSERT(!empty());
    entries_.pop();
  }
  void clear() { entries_.clear(); }

  void reserve(std::size_t capacity) {
    if (capacity <= capacity_) return;
    budget_.charge((capacity - capacity_) * sizeof(Entry));
    capacity_ = capacity;
    entries_.reserve(capacity);
  }

  void push(Entry entry) {
    if (entries_.size() == capacity_) reserve(std::max<std::size_t>(2 * capacity_, 64));
    entries_.emplace(std::move(entry));
  }

  // Calls `visit` on as many entries as one probe takes, in rising order, while it returns true.
  template <typename Visit>
  void peek(Visit visit) const {
    auto entry = entries_.ordered_begin();
    for (std::size_t left = std::min(size(), tuning::kMostVerticesPerProbe);
         left > 0 && visit(*entry); --left) {
      ++entry;
    }
  }

 private:
  struct ComesLater {
    bool operator()(const Entry& a, const Entry& b) const { return b < a; }
  };

  boost::heap::d_ary_heap<Entry, boost::heap::arity<4>, boost::heap::compare<ComesLater>> entries_;
  std::size_t capacity_ = 0;
  MemoryBudget& budget_;
};

}  // namespace pg_paths::search
