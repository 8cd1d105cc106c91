#include "search/core/end_set.h"

namespace pg_paths::search {

EndSet::EndSet(const Space& space, graph::Side side, const Ends& ends)
    : projection_(space.projection),
      side_(side),
      every_(!ends),
      listed_(&space.memory()),
      positions_(space.context) {
  if (!ends) return;
  for (const graph::VertexId base_vertex : *ends) {
    space.context.poll();
    const graph::VertexId vertex = space.origin(side, base_vertex);
    if (vertex == graph::kNoVertex || contains(vertex)) continue;
    positions_.set(vertex, 0, static_cast<Slot>(listed_.size()));
    listed_.push_back(vertex);
  }
}

Vector<graph::VertexId> list_sources(const Space& space, const Ends& sources) {
  const EndSet set(space, graph::Side::kForward, sources);
  Vector<graph::VertexId> list(set.listed().begin(), set.listed().end(), &space.memory());
  for (std::uint32_t i = 0; set.is_every_vertex() && i < space.graph.vertex_count(); ++i) {
    space.context.poll();
    if (space.graph.contains(graph::VertexId{i})) list.push_back(graph::VertexId{i});
  }
  return list;
}

}  // namespace pg_paths::search
