#pragma once

#include <cstddef>
#include <cstdint>

#include "base/array.h"
#include "base/context.h"
#include "graph/ids.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

// A hash table from a vertex and a number to a slot. It is flat, so that growing can be
// interrupted and freeing takes one step.
class KeyTable {
 public:
  explicit KeyTable(Context& context) : context_(context), cells_(context.memory()) {}

  Slot find(graph::VertexId vertex, std::uint32_t number = 0) const {
    return cells_.empty() ? kNoSlot : cells_[position(vertex, number)].slot_plus_one - 1;
  }

  void set(graph::VertexId vertex, std::uint32_t number, Slot slot);
  void clear();

  // The same for any 64 bits.
  Slot find(std::uint64_t key) const {
    return find(high_half(key), static_cast<std::uint32_t>(key));
  }
  void set(std::uint64_t key, Slot slot) {
    set(high_half(key), static_cast<std::uint32_t>(key), slot);
  }

 private:
  struct Cell {
    graph::VertexId vertex;
    std::uint32_t number;
    std::uint32_t slot_plus_one;  // zero in an empty cell
  };

  static graph::VertexId high_half(std::uint64_t key) {
    return static_cast<graph::VertexId>(key >> 32);
  }

  std::size_t position(graph::VertexId vertex, std::uint32_t number) const;
  void grow();

  Context& context_;
  Array<Cell> cells_;
  std::size_t size_ = 0;
};

}  // namespace pg_paths::search
