#pragma once

// The rows behind the edges and vertices of an open graph, one at a time.

#include <optional>

#include "search/core/key_table.h"
#include "store/read/row_query.h"
#include "store/read/row_readers.h"
#include "store/read/saved_rows.h"
#include "store/read/stored_rows.h"
#include "store/read/table_watch.h"

namespace pg_paths::store {

// Copies of rows that are dear to get again, by the number of their edge or vertex.
class RowMemo {
 public:
  RowMemo(const RowSource& rows, const ColumnSet& columns, pg::Resources& resources,
          Context& context)
      : saved_(rows, columns, resources, context.memory()), numbers_(context), buffer_(columns) {}

  // Null if it has not been saved. Valid until the next call.
  const TableRow* find(std::uint32_t id);
  void save(std::uint32_t id, const TableRow& row);

 private:
  SavedRows saved_;
  search::KeyTable numbers_;
  RowBuffer buffer_;
  TableRow row_;
};

// Of one edge table. A stored row is fetched by its address. The rows of views and queries have
// none, and come from the documents that the graph keeps for them.
class EdgeRowFinder {
 public:
  EdgeRowFinder(const SourcePlan& source, ColumnSet columns, pg::Resources& resources,
                Context& context);

  // Null if no column is read. Valid until the next call.
  const TableRow* find(const OpenGraph& graph, graph::EdgeId edge);

 private:
  void prepare_for_documents(pg::Resources& resources);
  void save_document(graph::EdgeId edge, Datum document);

  const SourcePlan& source_;
  ColumnSet columns_;
  std::optional<StoredRows> stored_;
  std::optional<RowMemo> memo_;
  graph::EdgeId last_edge_{};
  const TableRow* last_row_ = nullptr;
  TupleDesc row_type_ = nullptr;
  Datum null_row_ = 0;
  FmgrInfo* populate_ = nullptr;
};

// Of one vertex table. Rows are looked up by key, until that has cost as much as reading them all.
class VertexRowFinder {
 public:
  VertexRowFinder(const ReadTask& task, std::size_t table, const ColumnSet& columns,
                  Context& context);

  // Valid until the next call.
  const TableRow* find(OpenGraph& graph, graph::VertexId vertex);

 private:
  void read_all(OpenGraph& graph);

  ReadTask task_;
  const SourcePlan& source_;
  std::size_t space_;
  ColumnSet columns_;
  RowMemo memo_;
  std::optional<RowQuery> by_key_;
  TableWatch watch_;
  double cost_left_;  // until it pays to read all
};

}  // namespace pg_paths::store
