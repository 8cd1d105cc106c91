#pragma once

// From the id in a composite key to all the vertices that have it. Few searches ask for that, so it
// is no part of an image: a connection makes it at the first need, and extends it as vertices come.

#include <cstdint>
#include <vector>

#include "base/array.h"
#include "base/context.h"
#include "store/image/directory.h"

namespace pg_paths::store {

class IdIndex {
 public:
  // Both must outlive it.
  IdIndex(const Schema& schema, const Directory& directory, Context& context);

  // Among them may be vertices that are not real.
  std::vector<graph::VertexId> find(std::size_t space, Datum id);

 private:
  Key id_of(graph::VertexId vertex) const;
  std::size_t bucket_of(std::size_t space, const Key& id) const;
  void catch_up();

  const Schema& schema_;
  const Directory& directory_;
  Context& context_;
  // Chains of vertices plus one, each ended by zero.
  Array<std::uint32_t> first_;  // by bucket
  Array<std::uint32_t> next_;   // by vertex
};

}  // namespace pg_paths::store
