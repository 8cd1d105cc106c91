#include "graph/overlay.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"

namespace pg_paths::graph {

Overlay::Overlay(const Topology& base, MemoryBudget& budget)
    : base_(base),
      vertex_count_(base.vertex_count()),
      added_(budget),
      latest_(budget),
      removed_(budget),
      touched_(budget) {}

void Overlay::grow_to(std::uint32_t vertex_count) {
  vertex_count_ = std::max(vertex_count_, vertex_count);
}

EdgeId Overlay::add_edge(EdgeEnds ends) {
  const EdgeId edge{edge_count()};
  const Link link = 1 + 2 * static_cast<Link>(added_.size());
  grow_to(std::max(index(ends.source), index(ends.target)) + 1);
  latest_.grow_to(vertex_count_);
  const Link at_source = std::exchange(latest_[index(ends.source)], link);
  const Link at_target = std::exchange(latest_[index(ends.target)], link + 1);
  added_.push_back({ends, at_source, at_target});
  touched_.set(index(ends.source));
  touched_.set(index(ends.target));
  return edge;
}

void Overlay::remove_edge(EdgeId edge, EdgeEnds its_ends) {
  PG_PATHS_ASSERT(index(edge) < edge_count());
  removed_.set(index(edge));
  touched_.set(index(its_ends.source));
  touched_.set(index(its_ends.target));
}

EdgeEnds Overlay::ends(EdgeId edge) const {
  if (index(edge) < base_.edge_count()) return base_.ends(edge);
  return added_[index(edge) - base_.edge_count()].ends;
}

std::span<const Arc> Overlay::base_arcs(VertexId vertex) const {
  if (index(vertex) >= base_.vertex_count()) return {};
  const Topology::Run run = base_.incident(vertex);
  return base_.arcs().subspan(run.begin, run.end - run.begin);
}

std::vector<EdgeId> Overlay::incident_edges(VertexId vertex) const {
  std::vector<EdgeId> edges;
  for (const Arc& arc : base_arcs(vertex)) {
    if (!is_removed(edge_of(arc.away))) edges.push_back(edge_of(arc.away));
  }
  for_each_added_arc(vertex, [&](const Arc& arc) { edges.push_back(edge_of(arc.away)); });
  return edges;
}

bool Overlay::has_edges(VertexId vertex) const {
  // The latest is the one most likely to be there, and in the CPU's cache.
  const Link latest = index(vertex) < latest_.size() ? latest_[index(vertex)] : kNoLink;
  if (latest != kNoLink && !is_removed(EdgeId{base_.edge_count() + (latest - 1) / 2})) return true;
  for (const Arc& arc : base_arcs(vertex)) {
    if (!is_removed(edge_of(arc.away))) return true;
  }
  bool found = false;
  for_each_added_arc(vertex, [&](const Arc&) { found = true; });
  return found;
}

}  // namespace pg_paths::graph
