#pragma once

#include <array>
#include <deque>
#include <optional>
#include <vector>

#include "graph/topology.h"
#include "store/image/directory.h"
#include "store/read/row_readers.h"
#include "store/read/saved_rows.h"
#include "store/read/stored_rows.h"

namespace pg_paths::store {

// The rows that a task's steps read as `src` and `dst`, by vertex.
class VertexRows {
 public:
  // A row that was not saved is fetched by the address in `directory`, if one is given.
  VertexRows(const ReadTask& task, MemoryBudget& budget, const Directory* directory = nullptr);

  // Whether any step reads the table.
  bool is_read(std::size_t table) const { return !tables_[table].columns().empty(); }

  void save(graph::VertexId vertex, const TableRow& row);

  // Valid until the next call.
  EndRows of(graph::EdgeEnds ends) { return {find(ends.source, 0), find(ends.target, 1)}; }

  // As EdgeReader::costs(), for an edge that counts only if `is_open(vertex)` holds at both ends.
  template <typename IsOpen>
  graph::EdgeCosts costs(EdgeReader& reader, const TableRow& row, std::size_t plan,
                         graph::EdgeEnds ends, const IsOpen& is_open, bool& met_null) {
    if (!reader.needs_ends(plan)) return reader.costs(row, plan, {}, met_null);
    if (!is_open(ends.source) || !is_open(ends.target)) return {};
    return reader.costs(row, plan, of(ends), met_null);
  }

 private:
  struct Place {
    std::uint32_t table;
    std::uint32_t row_plus_one;
  };

  const TableRow* find(graph::VertexId vertex, std::size_t end);
  bool fetch(graph::VertexId vertex);

  const Directory* directory_;
  std::deque<SavedRows> tables_;
  std::deque<StoredRows> stored_;   // by table, with a directory
  Array<Place> places_;             // by vertex
  std::vector<RowBuffer> buffers_;  // by end, or empty if no table is read
  std::array<TableRow, 2> rows_;
};

}  // namespace pg_paths::store
