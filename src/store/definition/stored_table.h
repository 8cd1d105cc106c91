#pragma once

// The extension's tables of definitions, read and written as the server does its catalogs: with no
// privilege checks, and at the latest committed state whatever the isolation level.

#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "pg/server.h"

extern "C" {
#include "executor/tuptable.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace pg_paths::store {

// One moment, for reading several tables consistently.
class LatestState {
 public:
  LatestState();
  LatestState(const LatestState&) = delete;
  LatestState& operator=(const LatestState&) = delete;
  ~LatestState();

  Snapshot snapshot() const { return snapshot_; }

 private:
  Snapshot snapshot_;
};

// Its first column is the name of a graph.
struct TableLayout {
  const char* name;
  int columns;
};

class StoredTable {
 public:
  // Valid during the callback that receives it.
  using Row = std::span<const NullableDatum>;

  explicit StoredTable(TableLayout layout);
  StoredTable(const StoredTable&) = delete;
  StoredTable& operator=(const StoredTable&) = delete;
  ~StoredTable();

  // The rows of one graph, or of all, in any order.
  void read(const LatestState& state, std::optional<std::string_view> graph,
            const std::function<void(Row)>& receive) const;

  // These show after the next CommandCounterIncrement(), and other backends hear of them at commit.
  void insert(Row row) const;
  void erase(const LatestState& state, std::string_view graph) const;

  Oid column_type(int column) const;

 private:
  void scan(const LatestState& state, std::optional<std::string_view> graph,
            const std::function<void(TupleTableSlot&)>& visit) const;
  void prepare_to_write() const;

  Relation relation_;
};

}  // namespace pg_paths::store
