#pragma once

// The structure of a customizable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016).
//
// Vertices are removed in some order, and the remaining neighbours of each are joined by arcs. So
// under any weights, each connected pair has a cheapest path that first only climbs and then only
// descends. Any order is right; a good one makes few arcs.
//
// A vertex's parent is its lowest upper neighbour, and all its upper neighbours are its ancestors.
// Ranks are a post-order of that tree.

#include <cstdint>
#include <limits>
#include <optional>

#include "base/assertion.h"
#include "search/index/dissection.h"
#include "search/index/skeleton.h"

namespace pg_paths::search {

using Rank = std::uint32_t;
inline constexpr Rank kNoRank = std::numeric_limits<Rank>::max();

// The number of a vertex's ancestors, which tells it from the others on any way up.
using Depth = std::uint16_t;

class Hierarchy {
 public:
  using ArcId = std::uint32_t;

  // Null if the order makes too many arcs, or too deep a tree.
  static std::optional<Hierarchy> contract(const Skeleton& skeleton, const VertexOrder& order,
                                           Context& context);

  std::uint32_t vertex_count() const { return static_cast<std::uint32_t>(ranks_.size()); }
  std::uint32_t arc_count() const { return static_cast<std::uint32_t>(uppers_.size()); }
  Rank rank(std::uint32_t vertex) const { return ranks_[vertex]; }
  Depth depth(Rank rank) const { return depths_[rank]; }
  Rank parent(Rank rank) const {
    return first_arc(rank) < end_arc(rank) ? upper(first_arc(rank)) : kNoRank;
  }

  // A vertex's arcs go by the rising rank of their upper ends.
  ArcId first_arc(Rank lower) const { return starts_[lower]; }
  ArcId end_arc(Rank lower) const { return starts_[lower + 1]; }
  Rank upper(ArcId arc) const { return uppers_[arc]; }
  ArcId find_arc(Rank lower, Rank upper) const;

  // Calls visit(to_middle, to_top, middle_to_top) for each two arcs of `lower`.
  template <typename Visit>
  void for_each_triangle(Rank lower, Context& context, Visit visit) const {
    const ArcId end = end_arc(lower);
    for (ArcId to_middle = first_arc(lower); to_middle + 1 < end; ++to_middle) {
      const ArcId first = first_arc(upper(to_middle));
      ArcId across = first;
      for (ArcId to_top = to_middle + 1; to_top < end; ++to_top, ++across) {
        while (upper(across) != upper(to_top)) ++across;
        // The upper neighbours of a vertex are all joined to each other.
        PG_PATHS_ASSERT(across < end_arc(upper(to_middle)));
        visit(to_middle, to_top, across);
      }
      context.poll(across - first);
    }
  }

  // The number of triangles, which is what applying weights costs, and a measure of the order.
  std::uint64_t effort() const { return effort_; }

 private:
  Hierarchy(std::uint32_t vertex_count, MemoryBudget& budget);

  bool rank_in_post_order(const Skeleton& skeleton, const VertexOrder& order, Context& context);
  bool add_arcs(const Skeleton& skeleton, Context& context);

  Array<Rank> ranks_;
  Array<Depth> depths_;
  Array<ArcId> starts_;
  Array<Rank> uppers_;
  std::uint64_t effort_ = 0;
};

}  // namespace pg_paths::search
