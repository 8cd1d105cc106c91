#pragma once

#include <cstdint>
#include <utility>

#include "base/array.h"
#include "base/assertion.h"
#include "base/context.h"
#include "graph/ids.h"

namespace pg_paths::graph {

// A new id for each vertex, such that neighbours lie near each other in memory. Empty where that
// would gain little: they do already, or the graph is too small or too dense.
Array<VertexId> number_for_locality(std::uint32_t vertex_count, const Array<VertexId>& sources,
                                    const Array<VertexId>& targets, Context& context);

// Moves element i to position new_ids[i].
template <typename T>
void permute(Array<T>& values, const Array<VertexId>& new_ids, Context& context) {
  PG_PATHS_ASSERT(values.empty() || values.size() == new_ids.size());
  Array<T> moved(context.memory(), values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    context.poll();
    moved[index(new_ids[i])] = values[i];
  }
  values = std::move(moved);
}

}  // namespace pg_paths::graph
