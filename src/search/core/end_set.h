#pragma once

#include <cstddef>
#include <span>

#include "search/core/key_table.h"
#include "search/core/request.h"
#include "search/core/space.h"

namespace pg_paths::search {

// The sources (forward) or targets (backward) of a request that are in the graph, once each.
class EndSet {
 public:
  EndSet(const Space& space, graph::Side side, const Ends& ends);

  // The side on which a search sets out from these.
  graph::Side side() const { return side_; }
  bool is_every_vertex() const { return every_; }

  // Empty for every vertex.
  std::span<const graph::VertexId> listed() const { return listed_; }

  // Whether `vertex` is a member, and not among the first `skipped` that are listed.
  bool contains(graph::VertexId vertex, std::size_t skipped = 0) const {
    if (every_) return projection_ == nullptr || projection_->is_origin(side_, vertex);
    const Slot position = positions_.find(vertex);
    return position != kNoSlot && position >= skipped;
  }

 private:
  const Projection* projection_;
  graph::Side side_;
  bool every_;
  Vector<graph::VertexId> listed_;
  KeyTable positions_;
};

// The same as a list. Every vertex can be listed only in a graph that is not lazy.
Vector<graph::VertexId> list_sources(const Space& space, const Ends& sources);

}  // namespace pg_paths::search
