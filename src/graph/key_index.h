#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/context.h"
#include "base/sections.h"
#include "graph/ids.h"

namespace pg_paths::graph {

// From the hash of a key to its number: open addressing with no pointers, so that it can lie in a
// file. The keys themselves are the caller's.
class KeyIndex {
 public:
  struct Bucket {
    std::uint32_t hash;
    std::uint32_t number_plus_one;  // zero if empty
  };

  KeyIndex() = default;
  explicit KeyIndex(std::span<const Bucket> buckets) : buckets_(buckets) {}

  template <typename HasKey>
  std::optional<std::uint32_t> find(std::uint32_t hash, HasKey has_key) const {
    if (buckets_.empty()) return std::nullopt;
    for (std::size_t i = home(hash, buckets_.size()); buckets_[i].number_plus_one != 0;) {
      const std::uint32_t number = buckets_[i].number_plus_one - 1;
      if (buckets_[i].hash == hash && has_key(number)) return number;
      if (++i == buckets_.size()) i = 0;
    }
    return std::nullopt;
  }

  static std::size_t home(std::uint32_t hash, std::size_t bucket_count) {
    return (std::uint64_t{hash} * bucket_count) >> 32;
  }

 private:
  std::span<const Bucket> buckets_;
};

class KeyIndexBuilder {
 public:
  explicit KeyIndexBuilder(Context& context)
      : context_(context), buckets_(context.memory()), postponed_(context.memory()) {}

  // The key must not be there yet.
  void add(std::uint32_t hash, std::uint32_t number);

  // Much quicker, for a key that nobody will look for until the index is finished.
  void add_later(std::uint32_t hash, std::uint32_t number) {
    postponed_.push_back({hash, number + 1});
  }

  // Valid until the next addition.
  KeyIndex index() const { return KeyIndex(buckets_); }

  void renumber(const Array<VertexId>& new_ids);

  // Packs the table more tightly than is good while it grows.
  void finish(Sections& sections) &&;

 private:
  void resize(std::size_t bucket_count);

  Context& context_;
  Array<KeyIndex::Bucket> buckets_;
  Array<KeyIndex::Bucket> postponed_;
  std::size_t count_ = 0;
};

}  // namespace pg_paths::graph
