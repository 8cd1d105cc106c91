#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "base/context.h"
#include "base/sections.h"
#include "graph/graph.h"
#include "search/core/path.h"

namespace pg_paths::search {

using BuildProgress = std::function<void(std::uint32_t contracted, std::uint32_t total)>;

// Builds the storage of a Hierarchy. The graph must not be lazy or have negative costs. Throws an
// Error with SQLSTATE 54000 as soon as it is plain that the graph does not contract well.
// `progress` may be empty.
Sections build_hierarchy(graph::Graph& graph, Context& context, const BuildProgress& progress);

// A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008). Vertices are ranked,
// and shortcuts added, so that each connected pair has a cheapest path that first only climbs and
// then only descends. A search from either end therefore needs only the arcs that lead up.
class Hierarchy {
 public:
  using Rank = std::uint32_t;

  // What an arc stands for: an original step if below the number of those, else a Shortcut.
  using Route = std::uint32_t;

  struct Shortcut {
    Route first;
    Route second;
    std::uint32_t first_hops;
    std::uint32_t hops;
  };

  // Joins a vertex to one of higher rank.
  struct Arc {
    double cost;
    Rank upper;
  } __attribute__((packed, aligned(4)));

  // Where a vertex's arcs start. Those that cost the same both ways are stored once, between those
  // that only the forward side follows and those that only the backward side does.
  struct ArcRanges {
    std::uint32_t forward;
    std::uint32_t shared;
    std::uint32_t backward;
  };

  struct Traits {
    bool may_overflow;  // then nothing else is stored, and the plain search must answer
    bool whole_costs;
    bool free_steps;  // some step costs nothing
  };

  // Takes constant time.
  explicit Hierarchy(Sections sections);

  const Traits& traits() const { return traits_; }
  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(ranks_.size()); }
  Rank rank(graph::VertexId vertex) const { return ranks_[index(vertex)]; }

  // Forward, the arcs that leave `lower`; backward, those that enter it.
  std::span<const Arc> arcs(graph::Side side, Rank lower) const {
    const ArcRanges& own = ranges_[lower];
    const bool forward = side == graph::Side::kForward;
    return {arcs_.data() + (forward ? own.forward : own.shared),
            arcs_.data() + (forward ? own.backward : ranges_[lower + 1].forward)};
  }

  // `arc` must be an element of arcs(side, ...).
  Route route(graph::Side side, const Arc& arc) const {
    return routes_[2 * static_cast<std::size_t>(&arc - arcs_.data()) + static_cast<int>(side)];
  }

  bool is_step(Route route) const { return route < steps_.size(); }
  const Hop& step(Route route) const { return steps_[route]; }
  const Shortcut& shortcut(Route route) const { return shortcuts_[route - steps_.size()]; }
  std::uint32_t hops(Route route) const { return is_step(route) ? 1 : shortcut(route).hops; }

  void prefetch(Route route) const {
    __builtin_prefetch(is_step(route) ? static_cast<const void*>(&step(route)) : &shortcut(route));
  }

 private:
  Sections sections_;
  Traits traits_{};
  std::span<const Rank> ranks_;
  std::span<const ArcRanges> ranges_;  // by rank, and one more
  std::span<const Arc> arcs_;
  std::span<const Route> routes_;  // by arc and side
  std::span<const Hop> steps_;
  std::span<const Shortcut> shortcuts_;
};

}  // namespace pg_paths::search
