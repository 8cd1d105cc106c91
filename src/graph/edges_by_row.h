#pragma once

#include <cstdint>
#include <optional>

#include "base/hashing.h"
#include "graph/key_index.h"
#include "graph/row_index.h"

namespace pg_paths::graph {

// The latest edge that was read from each address. It lies in two arrays, since freeing a node for
// each of many thousand rows would hold up a search.
class EdgesByRow {
 public:
  explicit EdgesByRow(Context& context) : index_(context), entries_(context.memory()) {}

  std::optional<EdgeId> find(const RowAddress& address) const {
    const std::optional<std::uint32_t> entry = find_entry(address);
    return entry ? std::optional(entries_[*entry].edge) : std::nullopt;
  }

  void set(const RowAddress& address, EdgeId edge) {
    if (const std::optional<std::uint32_t> entry = find_entry(address)) {
      entries_[*entry].edge = edge;
      return;
    }
    entries_.push_back({address, edge});
    index_.add(hash(address), static_cast<std::uint32_t>(entries_.size() - 1));
  }

 private:
  struct Entry {
    RowAddress address;
    EdgeId edge;
  };

  static std::uint32_t hash(const RowAddress& row) {
    const std::uint64_t table = row.page.relation + (std::uint64_t{row.page.table} << 32);
    const std::uint64_t place = (std::uint64_t{row.page.block} << 16) + row.offset;
    return scramble_to_32_bits(scramble(table) + place);
  }

  std::optional<std::uint32_t> find_entry(const RowAddress& address) const {
    return index_.index().find(
        hash(address), [&](std::uint32_t entry) { return entries_[entry].address == address; });
  }

  KeyIndexBuilder index_;
  Array<Entry> entries_;
};

}  // namespace pg_paths::graph
