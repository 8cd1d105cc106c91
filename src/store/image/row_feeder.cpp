#include "store/image/row_feeder.h"

#include "pg/settings.h"

namespace pg_paths::store {

using graph::VertexId;

RowFeeder::RowFeeder(ImageGraph& graph, const ReadPlan& read_plan, pg::Resources& resources,
                     double rows)
    : graph_(graph),
      task_{read_plan, read_plan.plans(), resources, rows},
      budget_(pg::work_mem_limit()),
      vertex_rows_(task_, budget_, read_plan.has_plain_rows() ? &graph.directory() : nullptr),
      vertex_readers_(task_.schema().vertex_tables.size()),
      edge_readers_(task_.schema().edge_tables.size()) {}

VertexReader& RowFeeder::vertex_reader(std::size_t table) {
  if (!vertex_readers_[table]) vertex_readers_[table].emplace(task_, table);
  return *vertex_readers_[table];
}

EdgeReader& RowFeeder::edge_reader(std::size_t table) {
  if (!edge_readers_[table]) edge_readers_[table].emplace(task_, table, true);
  return *edge_readers_[table];
}

std::optional<VertexId> RowFeeder::add_vertex(const TableRow& row) {
  VertexReader& reader = vertex_reader(row.address.page.table);
  const std::optional<VertexRecord> record = reader.record(row);
  if (!record) return std::nullopt;
  const VertexId vertex = graph_.add_vertex_row(*record);
  vertex_rows_.save(vertex, row);
  for (std::size_t plan = 0; plan < task_.plans.size(); ++plan) {
    graph_.view(plan).set_closed(vertex, !reader.passes(row, plan));
  }
  return vertex;
}

graph::EdgeId RowFeeder::add_edge(const TableRow& row) {
  EdgeReader& reader = edge_reader(row.address.page.table);
  const EdgeRecord record = reader.record(row);
  const graph::EdgeEnds ends = graph_.intern_ends(record);
  const graph::EdgeId edge = graph_.add_edge_row(record, ends);
  for (std::size_t plan = 0; plan < task_.plans.size(); ++plan) {
    // A vertex without a table is in the graph as soon as an edge mentions it.
    const auto is_open = [&](VertexId end) {
      return graph_.directory().vertex_table(end) ? graph_.view(plan).contains(end)
                                                  : graph_.directory().is_real(end);
    };
    bool& met_null = graph_.met_null_weight();
    graph_.view(plan).set_costs(edge,
                                vertex_rows_.costs(reader, row, plan, ends, is_open, met_null));
  }
  return edge;
}

}  // namespace pg_paths::store
