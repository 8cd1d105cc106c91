#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "pg/server.h"

extern "C" {
#include "access/htup.h"
#include "storage/lockdefs.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace pg_paths::pg {

// A table or index that is open until the end of the scope, and locked until the transaction ends.
class OpenRelation {
 public:
  OpenRelation(Oid relation, LOCKMODE lock);
  OpenRelation(const OpenRelation&) = delete;
  OpenRelation& operator=(const OpenRelation&) = delete;
  ~OpenRelation();

  Relation get() const { return relation_; }

 private:
  Relation relation_;
};

// The table, then its partitions and children as a SELECT would find them, locked for reading.
std::vector<Oid> table_family(Oid table);

bool owns_relation(Oid relation);

// Visits the rows of a system catalog with this value in the first column of the index. A null
// snapshot means the current state.
void scan_catalog(Oid catalog, Oid index, int column, Oid value, Snapshot snapshot,
                  const std::function<void(HeapTuple)>& visit);

// Text that differs between any two versions of a row.
std::string row_version(HeapTuple row);

// Whether this transaction wrote the row.
bool is_own_row(HeapTuple row);

// An exclusive lock on a number of our own choosing, apart from users' advisory locks. It lasts
// until it is released or the transaction ends, and works on a standby.
class NamedLock {
 public:
  enum class Purpose : std::uint8_t { kPrune = 1, kClaim };

  NamedLock(Purpose purpose, std::uint64_t number) : purpose_(purpose), number_(number) {}

  bool try_acquire() const;
  void release() const;
  bool is_held() const;  // by this backend

 private:
  Purpose purpose_;
  std::uint64_t number_;
};

}  // namespace pg_paths::pg
