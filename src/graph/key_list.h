#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <string_view>
#include <utility>

#include "base/assertion.h"
#include "base/prefetch.h"
#include "base/sections.h"
#include "graph/locality.h"

namespace pg_paths::graph {

// A numbered list of values, each a word, a run of bytes or null. The reader knows which of the
// first two to expect. Words take four bytes each, unless one of them needs eight.
class KeyList {
 public:
  KeyList() = default;
  explicit KeyList(SectionReader& reader)
      : narrow_words_(reader.next<std::uint32_t>()),
        words_(reader.next<std::uint64_t>()),
        heap_(reader.next<char>()),
        nulls_(reader.next<std::uint32_t>()) {}

  std::uint32_t size() const {
    return static_cast<std::uint32_t>(narrow_words_.size() + words_.size());
  }
  bool is_null(std::uint32_t i) const {
    return std::binary_search(nulls_.begin(), nulls_.end(), i);
  }
  std::uint64_t word(std::uint32_t i) const {
    PG_PATHS_ASSERT(i < size());
    return words_.empty() ? narrow_words_[i] : words_[i];
  }

  void prefetch(std::uint32_t i) const {
    if (i < narrow_words_.size()) fetch_ahead(&narrow_words_[i]);
    if (i < words_.size()) fetch_ahead(&words_[i]);
  }

  std::string_view bytes(std::uint32_t i) const {
    const char* start = heap_.data() + word(i);
    std::uint32_t length = 0;
    std::memcpy(&length, start, sizeof(length));
    return {start + sizeof(length), length};
  }

 private:
  friend class KeyListBuilder;

  std::span<const std::uint32_t> narrow_words_;
  std::span<const std::uint64_t> words_;  // for bytes, the place of their length in the heap
  std::span<const char> heap_;
  std::span<const std::uint32_t> nulls_;
};

class KeyListBuilder {
 public:
  explicit KeyListBuilder(MemoryBudget& budget)
      : budget_(&budget), narrow_words_(budget), words_(budget), heap_(budget), nulls_(budget) {}

  std::uint32_t size() const {
    return static_cast<std::uint32_t>(narrow_words_.size() + words_.size());
  }

  void add_word(std::uint64_t word) {
    if (words_.empty() && word <= std::numeric_limits<std::uint32_t>::max()) {
      narrow_words_.push_back(static_cast<std::uint32_t>(word));
      return;
    }
    if (words_.empty()) widen();
    words_.push_back(word);
  }

  void add_bytes(std::string_view bytes) {
    const auto length = static_cast<std::uint32_t>(bytes.size());
    add_word(heap_.size());
    heap_.append({reinterpret_cast<const char*>(&length), sizeof(length)});
    heap_.append(bytes);
  }

  void add_null() {
    nulls_.push_back(size());
    add_word(0);
  }

  // Valid until the next addition.
  KeyList list() const {
    KeyList list;
    list.narrow_words_ = narrow_words_;
    list.words_ = words_;
    list.heap_ = heap_;
    list.nulls_ = nulls_;
    return list;
  }

  void renumber(const Array<VertexId>& new_ids, Context& context) {
    permute(narrow_words_, new_ids, context);
    permute(words_, new_ids, context);
    for (std::uint32_t& null : nulls_) null = index(new_ids[null]);
    std::sort(nulls_.begin(), nulls_.end());
  }

  void finish(Sections& sections) && {
    sections.add(std::move(narrow_words_));
    sections.add(std::move(words_));
    sections.add(std::move(heap_));
    sections.add(std::move(nulls_));
  }

 private:
  void widen() {
    words_.grow_to(narrow_words_.size());
    std::copy(narrow_words_.begin(), narrow_words_.end(), words_.begin());
    narrow_words_ = Array<std::uint32_t>(*budget_);
  }

  MemoryBudget* budget_;
  Array<std::uint32_t> narrow_words_;
  Array<std::uint64_t> words_;
  Array<char> heap_;
  Array<std::uint32_t> nulls_;
};

}  // namespace pg_paths::graph
