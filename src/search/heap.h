#pragma once

#include <boost/heap/d_ary_heap.hpp>
#include <cstddef>
#include <memory_resource>
#include <utility>

#include "base/memory.h"

namespace pg_paths::search {

namespace detail {

// Boost.Heap default-constructs its allocator, so this one picks its budget up from a variable
// that Heap sets just before.
inline std::pmr::memory_resource* next_heap_budget = nullptr;

template <typename T>
struct HeapAllocator : std::pmr::polymorphic_allocator<T> {
  template <typename U>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = HeapAllocator<U>;
  };
  HeapAllocator() : std::pmr::polymorphic_allocator<T>(next_heap_budget) {}
};

template <typename Entry>
struct ComesLater {
  bool operator()(const Entry& a, const Entry& b) const { return b < a; }
};

}  // namespace detail

// A priority queue with the least entry on top.
template <typename Entry>
using Heap = boost::heap::d_ary_heap<Entry, boost::heap::arity<4>,
                                     boost::heap::compare<detail::ComesLater<Entry>>,
                                     boost::heap::allocator<detail::HeapAllocator<Entry>>>;

template <typename Entry>
Heap<Entry> make_heap(MemoryBudget& budget) {
  detail::next_heap_budget = &budget;
  return Heap<Entry>();
}

}  // namespace pg_paths::search
