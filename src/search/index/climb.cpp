#include "search/index/climb.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "search/core/costs.h"

namespace pg_paths::search::hierarchy {

using graph::Side;
using graph::VertexId;

Climb::Climb(const Space& space, const Hierarchy& hierarchy)
    : space_(space),
      hierarchy_(hierarchy),
      summit_(hierarchy.vertex_count() - std::min(hierarchy.vertex_count(), kSummitSize)),
      slope_labels_(space.memory(), summit_),
      slope_queue_(space.memory()) {
  summit_labels_.fill(kInfinity);
}

inline double Climb::label(Rank rank) const {
  if (rank >= summit_) return summit_labels_[rank - summit_];
  const Slot slot = slope_labels_.find(VertexId{rank});
  return slot == kNoSlot ? kInfinity : slope_labels_[slot];
}

inline void Climb::offer_in_summit(Rank rank, double cost) {
  const std::uint32_t place = rank - summit_;
  summit_labels_[place] = std::min(summit_labels_[place], cost);
  summit_queue_[place / 64] |= std::uint64_t{1} << (place % 64);
}

inline void Climb::offer(Rank rank, double cost) {
  if (rank >= summit_) {
    offer_in_summit(rank, cost);
  } else if (const Slot slot = slope_labels_.find(VertexId{rank}); slot != kNoSlot) {
    slope_labels_[slot] = std::min(slope_labels_[slot], cost);
  } else {
    slope_labels_.add(VertexId{rank}, cost);
    slope_queue_.push(rank);
    __builtin_prefetch(hierarchy_.arcs(Side::kForward, rank).data());
  }
}

template <bool kInSummit>
void Climb::scan(Side side, Foothold here, double limit, Vector<Foothold>& footholds) {
  if (here.cost > limit) return;
  const std::span<const Hierarchy::Arc> ahead = hierarchy_.arcs(side, here.rank);
  const std::span<const Hierarchy::Arc> behind = hierarchy_.arcs(opposite(side), here.rank);
  ++space_.statistics.vertices_visited;
  space_.context.poll(ahead.size() + behind.size() + 1);
  double from_above = kInfinity;
  for (const Hierarchy::Arc& arc : behind) {
    const double above = kInSummit ? summit_labels_[arc.upper - summit_] : label(arc.upper);
    from_above = std::min(from_above, above + arc.cost);
  }
  if (from_above < here.cost) return;
  footholds.push_back(here);
  for (const Hierarchy::Arc& arc : ahead) {
    if constexpr (kInSummit) {
      offer_in_summit(arc.upper, here.cost + arc.cost);
    } else {
      offer(arc.upper, here.cost + arc.cost);
    }
  }
}

void Climb::run(Side side, VertexId start, double limit, Vector<Foothold>& footholds) {
  slope_labels_.clear();
  offer(hierarchy_.rank(start), 0);
  while (!slope_queue_.empty()) {
    const Rank rank = slope_queue_.top();
    slope_queue_.pop();
    scan<false>(side, {label(rank), rank}, limit, footholds);
  }
  for (std::uint32_t word = 0; word < summit_queue_.size(); ++word) {
    for (std::uint64_t& bits = summit_queue_[word]; bits != 0;) {
      const std::uint32_t place = word * 64 + static_cast<std::uint32_t>(std::countr_zero(bits));
      bits &= bits - 1;
      const double cost = std::exchange(summit_labels_[place], kInfinity);
      scan<true>(side, {cost, summit_ + place}, limit, footholds);
    }
  }
}

}  // namespace pg_paths::search::hierarchy
