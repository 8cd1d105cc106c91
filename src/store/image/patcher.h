#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "graph/edges_by_row.h"
#include "store/image/row_feeder.h"
#include "store/tracking/moment.h"

namespace pg_paths::store {

// Keeps an ImageGraph equal to its tables by reading changed rows again.
class Patcher {
 public:
  explicit Patcher(ImageGraph& graph) : graph_(graph) {}

  // False if only a new image will do, mostly because the changes have become too many. Then, as
  // after an exception, the graph is unusable. The last two are as in Changes.
  bool apply(const ReadPlan& read_plan, const TrackedTables& tables, std::vector<RowChange> changes,
             std::vector<RowMove> updates = {});

 private:
  using Addresses = std::vector<graph::RowAddress>;

  std::optional<graph::EdgeId> edge_at(const graph::RowAddress& address,
                                       graph::RowIndex::Cursor& cursor) const;
  bool keeps_ends(const RowMove& update) const;

  std::vector<graph::VertexId> replace_vertex_rows(RowFeeder& feeder, pg::Resources& resources,
                                                   const Addresses& addresses);
  void replace_edge_rows(RowFeeder& feeder, pg::Resources& resources, const Addresses& addresses,
                         std::span<const RowMove> updates);

  ImageGraph& graph_;
  std::size_t applied_ = 0;
  bool met_new_spelling_ = false;  // of a known key, such as 1.00 for 1.0
  // What is now at each address that was read again, which hides what the image has there.
  std::map<graph::RowAddress, std::optional<graph::VertexId>> vertices_;
  // Of the edges that were added. Those of the image are where it says. Either may be removed.
  graph::EdgesByRow edges_{graph_.context()};
  ColumnsRead ends_;  // empty until there are enough updates to make it worth finding out
};

}  // namespace pg_paths::store
