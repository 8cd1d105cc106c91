#pragma once

#include <cstdint>
#include <span>

#include "base/array.h"
#include "base/context.h"
#include "search/index/step_table.h"

namespace pg_paths::search {

// Which vertices are joined, in whichever direction and however often. No vertex joins itself.
class Skeleton {
 public:
  explicit Skeleton(MemoryBudget& budget) : starts_(budget, 1), neighbours_(budget) {}

  Skeleton(const StepTable& table, Context& context);

  // Vertices are added in order, each after its neighbours.
  void add_neighbour(std::uint32_t neighbour) {
    neighbours_.grow_to(link_count_ + std::size_t{1});
    neighbours_[link_count_++] = neighbour;
  }
  void add_vertex() {
    starts_.grow_to(vertex_count_ + std::size_t{2});
    starts_[++vertex_count_] = link_count_;
  }

  // Keeps the memory.
  void clear() { vertex_count_ = link_count_ = 0; }

  std::uint32_t vertex_count() const { return vertex_count_; }
  std::span<const std::uint32_t> neighbours(std::uint32_t vertex) const {
    return {neighbours_.data() + starts_[vertex], neighbours_.data() + starts_[vertex + 1]};
  }

 private:
  Array<std::uint32_t> starts_;
  Array<std::uint32_t> neighbours_;
  std::uint32_t vertex_count_ = 0;
  std::uint32_t link_count_ = 0;
};

}  // namespace pg_paths::search
