#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "search/core/heap.h"
#include "search/core/space.h"
#include "search/core/vertex_map.h"
#include "search/index/hierarchy.h"

namespace pg_paths::search::hierarchy {

// A vertex that a climb has reached.
struct Foothold {
  double cost;
  Hierarchy::Rank rank;
};

// The footholds of one climb by rising rank, its start first.
using Ascent = std::span<const Foothold>;

// Searches upwards from one end of a path. Upward arcs form no cycle, so vertices are taken by rank
// instead of by cost, and each label is final when its turn comes. A vertex that is cheaper to
// reach by descending from a labelled one is on no cheapest path, and is dropped (stall-on-demand).
class Climb {
 public:
  Climb(const Space& space, const Hierarchy& hierarchy);

  // Appends the Ascent, without the footholds that cost more than `limit`.
  void run(graph::Side side, graph::VertexId start, double limit, Vector<Foothold>& footholds);

 private:
  using Rank = Hierarchy::Rank;

  // Most of every climb lies among the highest ranks, the summit. Those have a plain array for
  // their labels and a bit each for a queue.
  static constexpr std::uint32_t kSummitSize = 4096;

  double label(Rank rank) const;
  void offer(Rank rank, double cost);
  void offer_in_summit(Rank rank, double cost);

  template <bool kInSummit>
  void scan(graph::Side side, Foothold here, double limit, Vector<Foothold>& footholds);

  const Space& space_;
  const Hierarchy& hierarchy_;
  Rank summit_;  // its lowest rank
  VertexMap<double> slope_labels_;
  Heap<Rank> slope_queue_;
  std::array<double, kSummitSize> summit_labels_;  // infinite between runs
  std::array<std::uint64_t, kSummitSize / 64> summit_queue_{};
};

}  // namespace pg_paths::search::hierarchy
