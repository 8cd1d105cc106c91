#pragma once

// The extension's tables of definitions. They are read and written as the server does its catalogs:
// at the latest committed state whatever the isolation level, with no check of privileges, and with
// no trigger fired. Every index and publication on them sees each row.

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "pg/server.h"

extern "C" {
#include "executor/tuptable.h"
#include "utils/relcache.h"
#include "utils/snapshot.h"
}

namespace pg_paths::store {

// See sql/install/10_definitions.sql. The first column of each is the name of a graph.
inline constexpr const char* kGraphs = "_pg_paths_graph";
inline constexpr const char* kVertexTables = "_pg_paths_vertex_table";
inline constexpr const char* kEdgeTables = "_pg_paths_edge_table";
inline constexpr const char* kIndexes = "_pg_paths_index";
inline constexpr std::array kDefinitionTables{kGraphs, kVertexTables, kEdgeTables, kIndexes};

// One moment, for reading several tables consistently. No table can be rewritten while it lasts,
// and its locks go with it.
class LatestState {
 public:
  LatestState();
  LatestState(const LatestState&) = delete;
  LatestState& operator=(const LatestState&) = delete;
  ~LatestState();

  Snapshot snapshot() const { return snapshot_; }

 private:
  std::array<Oid, kDefinitionTables.size()> tables_{};
  Snapshot snapshot_;
};

// The columns of a row, valid during the callback that receives them.
using StoredValues = std::span<const NullableDatum>;

class StoredTable {
 public:
  explicit StoredTable(const char* name);
  StoredTable(const StoredTable&) = delete;
  StoredTable& operator=(const StoredTable&) = delete;
  ~StoredTable();

  // The rows of one graph, or of all, in any order.
  void read(const LatestState& state, std::optional<std::string_view> graph,
            const std::function<void(StoredValues)>& receive) const;

  // These show after the next CommandCounterIncrement(), and other backends hear of them at commit.
  // Values beyond the columns that an older install script made must be NULL.
  void insert(StoredValues row) const;
  void erase(std::string_view graph, std::optional<int> ordinal = std::nullopt) const;

  // Invalid beyond the last.
  Oid column_type(std::size_t column) const;

 private:
  void scan(const LatestState& state, std::optional<std::string_view> graph,
            const std::function<void(TupleTableSlot&)>& visit) const;
  void start_writing() const;

  Relation relation_;
};

}  // namespace pg_paths::store
