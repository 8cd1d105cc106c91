#pragma once

// A Hierarchy with weights applied, less the arcs that no cheapest path needs. It is complete in
// itself, immutable, and holds no pointers, so many processes can map one file of it.

#include <cstdint>
#include <span>

#include "base/prefetch.h"
#include "base/sections.h"
#include "graph/graph.h"
#include "search/core/path.h"
#include "search/index/hierarchy.h"
#include "search/index/step_table.h"

namespace pg_paths::search {

class Metric {
 public:
  // What an arc stands for: a step of the graph if below the number of those, else a Shortcut.
  using Route = std::uint32_t;

  struct Shortcut {
    Route first;
    Route second;
    std::uint32_t first_hops;
    std::uint32_t hops;
  };

  // Joins a vertex to its ancestor of that depth.
  struct Arc {
    double cost;
    Depth upper;
  } __attribute__((packed, aligned(2)));

  // Arcs that cost the same both ways are stored once, between those that only the forward side
  // follows and those that only the backward side does. These are where the three runs start.
  struct Node {
    std::uint32_t forward;
    std::uint32_t shared;
    std::uint32_t backward;
    Rank parent;
  };

  struct Traits {
    bool is_usable;   // if not, nothing else is stored, and the plain search must answer
    bool exact_sums;  // costs add up to the same in any order
    bool free_steps;  // some step costs nothing
  };

  // For costs that are negative, or so large that a sum could overflow.
  static Sections unusable(Context& context);

  // Takes constant time.
  explicit Metric(Sections sections);

  const Traits& traits() const { return traits_; }
  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(ranks_.size()); }

  // A vertex that is newer than the metric keeps its number, and has no arcs.
  bool covers(graph::VertexId vertex) const { return index(vertex) < vertex_count(); }
  Rank rank(graph::VertexId vertex) const {
    return covers(vertex) ? ranks_[index(vertex)] : index(vertex);
  }
  graph::VertexId vertex(Rank rank) const {
    return rank < vertex_count() ? vertices_[rank] : graph::VertexId{rank};
  }

  Depth depth(Rank rank) const { return depths_[rank]; }
  Rank parent(Rank rank) const { return nodes_[rank].parent; }

  // Forward, the arcs that leave `lower`; backward, those that enter it.
  std::span<const Arc> arcs(graph::Side side, Rank lower) const {
    const Node& own = nodes_[lower];
    const bool forward = side == graph::Side::kForward;
    return {arcs_.data() + (forward ? own.forward : own.shared),
            arcs_.data() + (forward ? own.backward : nodes_[lower + 1].forward)};
  }

  // `arc` must be an element of arcs(side, ...).
  Rank upper_rank(const Arc& arc) const { return upper_ranks_[&arc - arcs_.data()]; }
  Route route(graph::Side side, const Arc& arc) const {
    return routes_[2 * static_cast<std::size_t>(&arc - arcs_.data()) + static_cast<int>(side)];
  }

  bool is_step(Route route) const { return route < steps_.size(); }
  const Hop& step(Route route) const { return steps_[route]; }
  const Shortcut& shortcut(Route route) const { return shortcuts_[route - steps_.size()]; }
  std::uint32_t hops(Route route) const { return is_step(route) ? 1 : shortcut(route).hops; }

  void prefetch(Route route) const {
    fetch_ahead(is_step(route) ? static_cast<const void*>(&step(route)) : &shortcut(route));
  }

  // The graph that was indexed.
  const StepTable& table() const { return table_; }

 private:
  Sections sections_;
  Traits traits_{};
  StepTable table_;
  std::span<const Hop> steps_;
  std::span<const Shortcut> shortcuts_;
  std::span<const Rank> ranks_;
  std::span<const graph::VertexId> vertices_;
  std::span<const Depth> depths_;
  std::span<const Node> nodes_;  // by rank, and one more
  std::span<const Arc> arcs_;
  std::span<const Rank> upper_ranks_;
  std::span<const Route> routes_;  // by arc and side
};

}  // namespace pg_paths::search
