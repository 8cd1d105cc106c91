#pragma once

// Adds rows to one of the extension's tables as the executor would: to the heap and to every index
// that takes entries, whoever made it, and also while it is being built concurrently. No privilege
// is checked and no trigger fires.

#include <span>

#include "pg/server.h"

struct EState;
struct ResultRelInfo;
struct TupleTableSlot;
struct RelationData;

namespace pg_paths::pg {

class TableWriter {
 public:
  // The table must be locked for writing, and stay open. `options` are those of heap_insert().
  explicit TableWriter(RelationData* table, int options = 0);
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;
  ~TableWriter();

  // A value for each column.
  void insert(std::span<const NullableDatum> row);

 private:
  int options_;
  EState* executor_ = nullptr;
  ResultRelInfo* target_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
};

}  // namespace pg_paths::pg
