#pragma once

#include <cstdint>
#include <functional>

#include "graph/bitmap.h"
#include "pg/guard.h"
#include "store/image/vertex_rows.h"
#include "store/model/cost_model.h"
#include "store/read/row_query.h"

namespace pg_paths::store {

// Told now and then how many rows have been read. May be empty.
using LoadProgress = std::function<void(std::uint64_t rows)>;

class RowCounter {
 public:
  explicit RowCounter(LoadProgress progress) : progress_(std::move(progress)) {}

  void count() {
    if (++rows_ % kRowsBetweenChecks != 0) return;
    pg::check_interrupts();
    if (rows_ % kRowsBetweenReports == 0 && progress_) progress_(rows_);
  }

 private:
  static constexpr std::uint64_t kRowsBetweenChecks = 16;
  static constexpr std::uint64_t kRowsBetweenReports = 16384;

  LoadProgress progress_;
  std::uint64_t rows_ = 0;
};

// Of the tables behind the graph, from the planner's statistics.
double estimate_rows(const ReadPlan& read_plan);
GraphSize estimate_size(const ReadPlan& read_plan);

// One plan's expressions on all rows of a graph that is loaded already. The outcome is right for
// the edges whose rows are the same now as when the image was made.
class StepScan {
 public:
  StepScan(const ReadPlan& read_plan, const StepPlan& plan, const Directory& directory,
           Context& context, LoadProgress progress);

  // Comes first. Adds the vertices that fail their filter.
  void read_vertices(graph::Bitmap& closed_vertices);

  // Calls `outcome.set(edge, costs)` for each edge; if `query` is given, for those that it returns.
  template <typename Outcome>
  void read_edges(std::size_t table, Outcome& outcome, const RowQuery* query = nullptr) {
    EdgeReader reader(task_, table, false);
    graph::RowIndex::Cursor cursor;
    const auto is_open = [this](graph::VertexId end) { return this->is_open(end); };
    const ReceiveTableRow receive = [&](const TableRow& row) {
      counter_.count();
      const auto edge = directory_.stored_edge_at(row.address, cursor);
      if (!edge) return;
      graph::EdgeEnds ends{};
      if (reader.needs_ends()) ends = find_ends(reader, row);
      outcome.set(*edge, vertex_rows_.costs(reader, row, 0, ends, is_open, met_null_));
    };
    if (query != nullptr) {
      query->run(receive);
    } else {
      StoredRows(reader.source(), reader.columns(), resources_).scan(receive);
    }
  }

  // Whether a NULL weight had to be replaced.
  bool met_null() const { return met_null_; }

 private:
  graph::EdgeEnds find_ends(EdgeReader& reader, const TableRow& row) const;
  bool is_open(graph::VertexId end) const;

  pg::Resources resources_;
  ReadTask task_;
  const Directory& directory_;
  RowCounter counter_;
  VertexRows vertex_rows_;
  graph::Bitmap open_vertices_;
  bool met_null_ = false;
};

}  // namespace pg_paths::store
