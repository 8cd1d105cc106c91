#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "base/array.h"
#include "base/assertion.h"
#include "base/memory.h"
#include "base/prefetch.h"
#include "graph/ids.h"

namespace pg_paths::search {

// A position in a VertexMap or another list of labels.
using Slot = std::uint32_t;
inline constexpr Slot kNoSlot = std::numeric_limits<Slot>::max();

[[noreturn]] void throw_too_many_labels();

// The slot that comes after `count` others.
inline Slot checked_slot(std::size_t count) {
  if (count >= graph::kMaxCount) throw_too_many_labels();
  return static_cast<Slot>(count);
}

// Numbers the vertices that a search touches, from zero. The table behind it has four bytes a
// vertex and is never cleared: each use counts on from where the last one stopped, so that older
// entries are out of range. It is leased from a pool, and charged to the budget meanwhile.
class VertexSlots {
 public:
  struct Storage {
    Pages table;
    Pages values;
    std::uint32_t first = 1;
  };

  // `vertex_count` is only a hint: a lazy graph hands out larger ids later.
  VertexSlots(MemoryBudget& budget, std::uint32_t vertex_count, std::size_t value_size);
  VertexSlots(const VertexSlots&) = delete;
  VertexSlots& operator=(const VertexSlots&) = delete;
  ~VertexSlots();

  Slot find(graph::VertexId vertex) const {
    if (index(vertex) >= vertex_limit_) return kNoSlot;
    const Slot slot = table()[index(vertex)] - storage_.first;
    return slot < size_ ? slot : kNoSlot;
  }

  bool contains(graph::VertexId vertex) const {
    return index(vertex) < vertex_limit_ && table()[index(vertex)] - storage_.first < size_;
  }

  void prefetch(graph::VertexId vertex) const {
    if (index(vertex) < vertex_limit_) fetch_ahead(table() + index(vertex));
  }

  std::uint32_t size() const { return size_; }
  void clear() noexcept;

 protected:
  Slot add_slot(graph::VertexId vertex) {
    PG_PATHS_ASSERT(vertex != graph::kNoVertex && !contains(vertex));
    if (index(vertex) >= vertex_limit_ || size_ == capacity_) make_room(vertex);
    table()[index(vertex)] = storage_.first + size_;
    return size_++;
  }

  std::byte* values() const { return storage_.values.data(); }

 private:
  std::uint32_t* table() const { return reinterpret_cast<std::uint32_t*>(storage_.table.data()); }
  void make_room(graph::VertexId vertex);
  void extend(Pages& pages, std::size_t old_bytes, std::size_t new_bytes);

  Storage storage_;
  std::uint32_t vertex_limit_ = 0;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
  std::uint32_t expected_vertices_;
  std::size_t value_size_;
  std::size_t charged_ = 0;
  MemoryBudget& budget_;
};

// A value for each vertex touched, stored densely in the order of adding.
template <typename T>
class VertexMap : public VertexSlots {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  VertexMap(MemoryBudget& budget, std::uint32_t vertex_count)
      : VertexSlots(budget, vertex_count, sizeof(T)) {}

  // `vertex` must be new. References to values do not survive this.
  Slot add(graph::VertexId vertex, T value) {
    const Slot slot = add_slot(vertex);
    (*this)[slot] = value;
    return slot;
  }

  T& find_or_add(graph::VertexId vertex, T initial) {
    const Slot slot = find(vertex);
    return (*this)[slot != kNoSlot ? slot : add(vertex, initial)];
  }

  T& operator[](Slot slot) {
    PG_PATHS_ASSERT(slot < size());
    return reinterpret_cast<T*>(values())[slot];
  }
  const T& operator[](Slot slot) const {
    PG_PATHS_ASSERT(slot < size());
    return reinterpret_cast<const T*>(values())[slot];
  }
};

// Lists its members in the order of adding.
using VertexSet = VertexMap<graph::VertexId>;

}  // namespace pg_paths::search
