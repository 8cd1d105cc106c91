#include "search/core/vertex_map.h"

#include <algorithm>
#include <array>
#include <utility>

#include "search/core/tuning.h"

namespace pg_paths::search {
namespace {

using Storage = VertexSlots::Storage;

// Storage between searches. It allocates nothing, so handing back cannot fail.
class Pool {
 public:
  Storage take() noexcept {
    if (count_ == 0) return {};
    bytes_ -= bytes_of(idle_[--count_]);
    return std::move(idle_[count_]);
  }

  void give_back(Storage storage) noexcept {
    if (bytes_ + bytes_of(storage) > tuning::kMostPooledBytes) storage.values = Pages();
    if (count_ == idle_.size() || bytes_ + bytes_of(storage) > tuning::kMostPooledBytes) return;
    bytes_ += bytes_of(storage);
    idle_[count_++] = std::move(storage);
  }

 private:
  static std::size_t bytes_of(const Storage& storage) {
    return storage.table.size() + storage.values.size();
  }

  std::array<Storage, tuning::kMostPooledTables> idle_;
  std::size_t count_ = 0;
  std::size_t bytes_ = 0;
};

Pool pool;

constexpr std::uint32_t kFirstCapacity = 256;

std::uint32_t doubled(std::uint32_t count) {
  return std::min(count, graph::kMaxCount / 2 + 1) * 2;
}

}  // namespace

void throw_too_many_labels() {
  throw Error(sqlstate::kProgramLimitExceeded, "path query has too many partial paths",
              "Narrow the search with max_hops, max_cost or a filter.");
}

VertexSlots::VertexSlots(MemoryBudget& budget, std::uint32_t vertex_count, std::size_t value_size)
    : storage_(pool.take()),
      expected_vertices_(vertex_count),
      value_size_(value_size),
      budget_(budget) {}

VertexSlots::~VertexSlots() {
  clear();
  budget_.refund(charged_);
  pool.give_back(std::move(storage_));
}

void VertexSlots::clear() noexcept {
  storage_.first += std::exchange(size_, 0);
  if (storage_.first <= graph::kMaxCount) return;
  // The numbers could wrap round in the next use, so start again on fresh pages.
  storage_.table = Pages();
  storage_.first = 1;
  const std::size_t table_bytes = std::exchange(vertex_limit_, 0) * sizeof(std::uint32_t);
  budget_.refund(table_bytes);
  charged_ -= table_bytes;
}

void VertexSlots::make_room(graph::VertexId vertex) {
  if (index(vertex) >= vertex_limit_) {
    const std::uint32_t limit =
        std::max({expected_vertices_, index(vertex) + 1, doubled(vertex_limit_)});
    extend(storage_.table, vertex_limit_ * sizeof(std::uint32_t), limit * sizeof(std::uint32_t));
    vertex_limit_ = limit;
  }
  if (size_ == capacity_) {
    const std::uint32_t capacity =
        std::min(std::max(kFirstCapacity, doubled(capacity_)), vertex_limit_);
    extend(storage_.values, capacity_ * value_size_, capacity * value_size_);
    capacity_ = capacity;
  }
}

void VertexSlots::extend(Pages& pages, std::size_t old_bytes, std::size_t new_bytes) {
  budget_.charge(new_bytes - old_bytes);
  charged_ += new_bytes - old_bytes;
  if (new_bytes > pages.size()) pages.grow(new_bytes);
}

}  // namespace pg_paths::search
