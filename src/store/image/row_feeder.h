#pragma once

#include <optional>
#include <vector>

#include "store/image/image_graph.h"
#include "store/image/vertex_rows.h"

namespace pg_paths::store {

// Adds rows to an ImageGraph's overlay, with what the graph's plans make of them.
class RowFeeder {
 public:
  // `rows` is about how many will come. The rows of edges' ends must be added first, unless they
  // are plain and in the graph already.
  RowFeeder(ImageGraph& graph, const ReadPlan& read_plan, pg::Resources& resources, double rows);

  // These know which columns a row must have.
  VertexReader& vertex_reader(std::size_t table);
  EdgeReader& edge_reader(std::size_t table);

  // Null for a row with a NULL key.
  std::optional<graph::VertexId> add_vertex(const TableRow& row);
  graph::EdgeId add_edge(const TableRow& row);

 private:
  ImageGraph& graph_;
  ReadTask task_;
  MemoryBudget budget_;
  VertexRows vertex_rows_;
  std::vector<std::optional<VertexReader>> vertex_readers_;
  std::vector<std::optional<EdgeReader>> edge_readers_;
};

}  // namespace pg_paths::store
