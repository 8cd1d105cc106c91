#pragma once

#include <cstdint>
#include <vector>

#include "base/array.h"
#include "graph/bitmap.h"
#include "graph/topology.h"

namespace pg_paths::graph {

// A topology with edges added and removed. New vertices and edges continue its numbering.
class Overlay {
 public:
  // `base` must outlive the overlay.
  Overlay(const Topology& base, MemoryBudget& budget);

  const Topology& base() const { return base_; }
  std::uint32_t vertex_count() const { return vertex_count_; }
  std::uint32_t edge_count() const {
    return base_.edge_count() + static_cast<std::uint32_t>(added_.size());
  }

  void grow_to(std::uint32_t vertex_count);
  EdgeId add_edge(EdgeEnds ends);
  void remove_edge(EdgeId edge) { remove_edge(edge, ends(edge)); }
  void remove_edge(EdgeId edge, EdgeEnds its_ends);

  bool is_removed(EdgeId edge) const { return removed_.test(index(edge)); }
  EdgeEnds ends(EdgeId edge) const;

  // Whether the vertex has other edges than in the base.
  bool is_touched(VertexId vertex) const {
    return index(vertex) >= base_.vertex_count() || touched_.test(index(vertex));
  }

  // Visits the arcs of the added edges that are still there.
  template <typename Visit>
  void for_each_added_arc(VertexId vertex, Visit visit) const {
    if (index(vertex) >= latest_.size()) return;
    for (Link link = latest_[index(vertex)]; link != kNoLink;) {
      const std::uint32_t position = (link - 1) / 2;
      const bool at_target = (link - 1) % 2 != 0;
      const AddedEdge& added = added_[position];
      const EdgeId edge{base_.edge_count() + position};
      if (!is_removed(edge)) {
        visit(Arc{at_target ? added.ends.source : added.ends.target, make_step(edge, at_target)});
      }
      link = at_target ? added.earlier_at_target : added.earlier_at_source;
    }
  }

  // A self-loop comes twice.
  std::vector<EdgeId> incident_edges(VertexId vertex) const;
  bool has_edges(VertexId vertex) const;

 private:
  // One end of an added edge: 1 + 2 * its position, plus 1 for the target.
  using Link = std::uint32_t;
  static constexpr Link kNoLink = 0;

  struct AddedEdge {
    EdgeEnds ends;
    Link earlier_at_source;
    Link earlier_at_target;
  };

  std::span<const Arc> base_arcs(VertexId vertex) const;

  const Topology& base_;
  std::uint32_t vertex_count_;
  Array<AddedEdge> added_;
  Array<Link> latest_;  // by vertex
  Bitmap removed_;
  Bitmap touched_;
};

}  // namespace pg_paths::graph
