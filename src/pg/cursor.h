#pragma once

// A statement that is run a row at a time, as an SQL function runs its own. Unlike SPI's cursors it
// has no portal, so it lives and ends with the query that reads it, savepoints and holds included.

#include <span>

#include "pg/statement.h"

extern "C" {
#include "executor/execdesc.h"
#include "utils/plancache.h"
}

namespace pg_paths::pg {

class Cursor {
 public:
  // Keeps the active snapshot, and its state in the current memory context. The statement and the
  // parameters must outlive it.
  Cursor(const Statement& statement, std::span<const NullableDatum> parameters);
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor();

  // A copy of the next row in the current memory context, or null at the end.
  HeapTuple next();
  TupleDesc columns() const { return query_->tupDesc; }

  // Must be called unless the transaction aborts.
  void close();

 private:
  CachedPlan* plan_ = nullptr;
  QueryDesc* query_ = nullptr;
};

}  // namespace pg_paths::pg
