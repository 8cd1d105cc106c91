#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "pg/server.h"

namespace pg_paths::pg {

// Writes one array of bigint, text or uuid after another into the same memory. With short paths,
// allocating each element first would take as long as the search.
class ArrayWriter {
 public:
  explicit ArrayWriter(Oid type) : type_(type) {}

  void add(Datum value);
  void add_text(std::string_view text);
  void add_null() { nulls_.push_back(count_++); }

  // Valid until the next call. Starts a new array.
  Datum finish();

 private:
  Oid type_;
  std::size_t count_ = 0;
  std::vector<std::size_t> nulls_;
  std::string elements_;
  std::vector<std::uint64_t> array_;  // words, for their alignment
};

}  // namespace pg_paths::pg
