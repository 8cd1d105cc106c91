#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>

#include "base/assertion.h"
#include "base/memory.h"

namespace pg_paths {

inline constexpr std::size_t kHugePageSize = std::size_t{2} << 20;

void prefer_huge_pages(void* mapping, std::size_t size);

// Zeroed bytes. Large runs come straight from the kernel, so that they cost nothing until they are
// touched and growing copies nothing. They are whole huge pages: faults on small ones would take
// longer than loading a graph, above all in a virtual machine.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Pages& operator=(Pages&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Pages();

  // To at least `size`. Keeps the contents and zeroes the rest.
  void grow(std::size_t size);

  std::byte* data() const { return data_; }
  std::size_t size() const { return size_; }

 private:
  std::byte* data_ = nullptr;
  std::size_t size_ = 0;
};

// A graph-sized array of plain values that start as zero bits. Unlike a Vector, it is never
// cleared or copied in one long step that a cancel would have to wait for.
template <typename T>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Array(MemoryBudget& budget, std::size_t size = 0) : budget_(&budget) { grow_to(size); }
  Array(Array&& other) noexcept
      : budget_(other.budget_),
        pages_(std::move(other.pages_)),
        size_(std::exchange(other.size_, 0)),
        capacity_(std::exchange(other.capacity_, 0)) {}
  Array& operator=(Array&& other) noexcept {
    std::swap(budget_, other.budget_);
    std::swap(pages_, other.pages_);
    std::swap(capacity_, other.capacity_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Array() { budget_->refund(capacity_ * sizeof(T)); }

  // Never shrinks.
  void grow_to(std::size_t size) {
    if (size > capacity_) reserve(size);
    size_ = std::max(size_, size);
  }

  void push_back(const T& value) {
    if (size_ == capacity_) reserve(size_ + 1);
    data()[size_++] = value;
  }

  void append(std::span<const T> values) {
    if (values.empty()) return;
    const std::size_t start = size_;
    grow_to(start + values.size());
    std::memcpy(data() + start, values.data(), values.size_bytes());
  }

  T* data() { return reinterpret_cast<T*>(pages_.data()); }
  const T* data() const { return reinterpret_cast<const T*>(pages_.data()); }
  T& operator[](std::size_t i) {
    PG_PATHS_ASSERT(i < size_);
    return data()[i];
  }
  const T& operator[](std::size_t i) const {
    PG_PATHS_ASSERT(i < size_);
    return data()[i];
  }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  // Hands the bytes to an owner that outlives the budget. They stay charged.
  Pages release() && {
    size_ = 0;
    capacity_ = 0;
    return std::move(pages_);
  }

 private:
  [[gnu::noinline]] void reserve(std::size_t least) {
    const std::size_t capacity = std::max(least, capacity_ + capacity_ / 2 + 1);
    const std::size_t added = (capacity - capacity_) * sizeof(T);
    budget_->charge(added);
    try {
      pages_.grow(capacity * sizeof(T));
    } catch (...) {
      budget_->refund(added);
      throw;
    }
    capacity_ = capacity;
  }

  MemoryBudget* budget_;
  Pages pages_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace pg_paths
