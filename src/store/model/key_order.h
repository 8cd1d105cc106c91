#pragma once

#include <cstddef>
#include <vector>

#include "store/model/open_graph.h"

namespace pg_paths::store {

// Orders vertices as ORDER BY orders their keys: by the key's own type and collation, and as text
// if that type has no order. Vertices of different tables go by their names.
class KeyOrder {
 public:
  explicit KeyOrder(const OpenGraph& graph);

  bool is_less(graph::VertexId a, graph::VertexId b) const;

 private:
  const OpenGraph& graph_;
  std::vector<FmgrInfo*> comparisons_;  // by key space; null if it has none
  bool has_plain_numbers_;
};

}  // namespace pg_paths::store
