#include "search/core/key_table.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/hashing.h"

namespace pg_paths::search {

std::size_t KeyTable::position(graph::VertexId vertex, std::uint32_t number) const {
  const std::uint64_t mixed = scramble(std::uint64_t{number} << 32 | index(vertex));
  const std::uint64_t mask = cells_.size() - 1;
  std::size_t i = scramble(mixed ^ (mixed >> 32)) >> std::countl_zero(mask);
  while (cells_[i].slot_plus_one != 0 &&
         (cells_[i].vertex != vertex || cells_[i].number != number)) {
    i = (i + 1) & mask;
  }
  return i;
}

void KeyTable::set(graph::VertexId vertex, std::uint32_t number, Slot slot) {
  if (size_ * 2 >= cells_.size()) grow();
  Cell& cell = cells_[position(vertex, number)];
  if (cell.slot_plus_one == 0) ++size_;
  cell = {vertex, number, slot + 1};
}

void KeyTable::clear() {
  cells_ = Array<Cell>(context_.memory());
  size_ = 0;
}

void KeyTable::grow() {
  Array<Cell> old(context_.memory(), std::max<std::size_t>(16, cells_.size() * 2));
  std::swap(old, cells_);
  for (const Cell& cell : old) {
    context_.poll();
    if (cell.slot_plus_one != 0) cells_[position(cell.vertex, cell.number)] = cell;
  }
}

}  // namespace pg_paths::search
