#include "store/image/vertex_rows.h"

#include <algorithm>

namespace pg_paths::store {

VertexRows::VertexRows(const ReadTask& task, MemoryBudget& budget, const Directory* directory)
    : directory_(directory), places_(budget) {
  ColumnSet all;
  for (const SourcePlan& source : task.read_plan.sources().vertices) {
    const ColumnSet columns = end_columns(task.schema(), task.plans, source.table());
    for (const AttrNumber column : columns) add_column(all, column);
    tables_.emplace_back(source.rows(), columns, task.resources, budget);
    if (directory != nullptr) stored_.emplace_back(source, columns, task.resources);
  }
  while (!all.empty() && buffers_.size() < rows_.size()) buffers_.emplace_back(all);
}

void VertexRows::save(graph::VertexId vertex, const TableRow& row) {
  const std::uint32_t table = row.address.page.table;
  if (!is_read(table)) return;
  places_.grow_to(std::size_t{index(vertex)} + 1);
  places_[index(vertex)] = {table, tables_[table].add(row) + 1};
}

bool VertexRows::fetch(graph::VertexId vertex) {
  const auto table = directory_ != nullptr ? directory_->vertex_table(vertex) : std::nullopt;
  if (!table || !is_read(*table)) return false;
  const TableRow* row = stored_[*table].fetch(directory_->address(vertex));
  if (row != nullptr) save(vertex, *row);
  return row != nullptr;
}

const TableRow* VertexRows::find(graph::VertexId vertex, std::size_t end) {
  if (buffers_.empty()) return nullptr;
  const bool is_saved = index(vertex) < places_.size() && places_[index(vertex)].row_plus_one != 0;
  if (!is_saved && !fetch(vertex)) return nullptr;
  const Place place = places_[index(vertex)];
  rows_[end] = tables_[place.table].row(place.row_plus_one - 1, buffers_[end]);
  return &rows_[end];
}

}  // namespace pg_paths::store
