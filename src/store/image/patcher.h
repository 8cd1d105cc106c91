#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "store/image/row_feeder.h"
#include "store/tracking/moment.h"

namespace pg_paths::store {

// Keeps an ImageGraph equal to its tables by reading changed rows again.
class Patcher {
 public:
  explicit Patcher(ImageGraph& graph) : graph_(graph) {}

  // Whether a new image would be the better choice than this many more changes.
  static bool is_too_much(const graph::Topology& topology, std::size_t changes);

  // False if only a new image will do, mostly because the changes have become too many. Then, as
  // after an exception, the graph is unusable.
  bool apply(const ReadPlan& read_plan, const TrackedTables& tables,
             std::vector<RowChange> changes);

 private:
  using Addresses = std::vector<graph::RowAddress>;

  // Keeps neighbouring addresses in neighbouring buckets.
  struct AddressHash {
    std::size_t operator()(const graph::RowAddress& row) const noexcept {
      return (std::size_t{row.page.relation} << 41) + (std::size_t{row.page.block} << 8) +
             row.offset;
    }
  };

  std::optional<graph::EdgeId> take_edge_at(const graph::RowAddress& address,
                                            graph::RowIndex::Cursor& cursor);

  std::vector<graph::VertexId> replace_vertex_rows(RowFeeder& feeder, pg::Resources& resources,
                                                   const Addresses& addresses);
  void replace_edge_rows(RowFeeder& feeder, pg::Resources& resources, const Addresses& addresses);

  ImageGraph& graph_;
  std::size_t applied_ = 0;
  bool met_new_spelling_ = false;  // of a known key, such as 1.00 for 1.0
  // What is now at each address that was read again, which hides what the image has there.
  std::map<graph::RowAddress, std::optional<graph::VertexId>> vertices_;
  // Of the edges that were added. Those of the image are where it says, unless they were removed.
  std::unordered_map<graph::RowAddress, graph::EdgeId, AddressHash> edges_;
};

}  // namespace pg_paths::store
