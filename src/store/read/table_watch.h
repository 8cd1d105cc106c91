#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "pg/server.h"

namespace pg_paths::store {

// Locks keep other transactions from rewriting a table that a search reads bit by bit, but not the
// search's own, between two fetches from a cursor. This notices.
class TableWatch {
 public:
  explicit TableWatch(std::vector<Oid> tables);

  // Throws if a table has been truncated, rewritten, renamed, detached or dropped, or if its
  // columns have changed.
  void check();

 private:
  std::vector<Oid> tables_;
  std::uint64_t generation_;
  std::string layout_;
};

}  // namespace pg_paths::store
