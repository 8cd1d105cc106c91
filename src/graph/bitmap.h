#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "base/array.h"
#include "graph/graph.h"

namespace pg_paths::graph {

// False past the end.
inline bool test_bit(std::span<const std::uint64_t> words, std::uint32_t position) {
  return position / 64 < words.size() && test_bit(words.data(), position);
}

// A set of numbers that grows as needed.
class Bitmap {
 public:
  explicit Bitmap(MemoryBudget& budget) : words_(budget) {}

  bool test(std::uint32_t position) const { return test_bit(words(), position); }

  void set(std::uint32_t position) {
    cover(std::size_t{position} + 1);
    words_[position / 64] |= std::uint64_t{1} << (position % 64);
  }

  void clear(std::uint32_t position) {
    if (test(position)) words_[position / 64] &= ~(std::uint64_t{1} << (position % 64));
  }

  void set_all(std::span<const std::uint64_t> others) {
    words_.grow_to(others.size());
    for (std::size_t i = 0; i < others.size(); ++i) words_[i] |= others[i];
  }

  // Makes room for this many bits, so that they can be read without a bounds check.
  void cover(std::size_t bits) { words_.grow_to((bits + 63) / 64); }

  // True if nothing was ever set or covered.
  bool is_unused() const { return words_.empty(); }

  std::span<const std::uint64_t> words() const { return {words_.data(), words_.size()}; }
  Array<std::uint64_t>&& take() && { return std::move(words_); }

 private:
  Array<std::uint64_t> words_;
};

}  // namespace pg_paths::graph
