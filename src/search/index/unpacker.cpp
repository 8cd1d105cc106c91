#include "search/index/unpacker.h"

#include <algorithm>

#include "search/core/costs.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search::hierarchy {
namespace {

using graph::Side;

Hierarchy::Rank cheapest_meeting(Ascent forward, Ascent backward) {
  Foothold best{kInfinity, 0};
  for (std::size_t i = 0, j = 0; i < forward.size() && j < backward.size();) {
    const Foothold& a = forward[i];
    const Foothold& b = backward[j];
    if (a.rank == b.rank && a.cost + b.cost < best.cost) best = {a.cost + b.cost, a.rank};
    i += static_cast<std::size_t>(a.rank <= b.rank);
    j += static_cast<std::size_t>(b.rank <= a.rank);
  }
  return best.rank;
}

}  // namespace

Unpacker::Unpacker(const Space& space, const Hierarchy& hierarchy)
    : space_(space),
      hierarchy_(hierarchy),
      routes_(&space.memory()),
      pieces_(&space.memory()),
      hops_(&space.memory()) {}

void Unpacker::unpack(Ascent forward, Ascent backward) {
  space_.context.poll(forward.size() + backward.size());
  const Hierarchy::Rank meeting = cheapest_meeting(forward, backward);
  routes_.clear();
  trace(Side::kForward, forward, meeting);
  std::reverse(routes_.begin(), routes_.end());
  trace(Side::kBackward, backward, meeting);
  expand();
}

// Appends the routes from `top` down to the start. Climbs keep no parents, since one pass over the
// ascent finds them: a parent is any lower foothold whose arc gives exactly the cost.
void Unpacker::trace(Side side, Ascent ascent, Hierarchy::Rank top) {
  auto lower = std::ranges::lower_bound(ascent, top, {}, &Foothold::rank);
  for (Foothold upper = *lower; lower != ascent.begin();) {
    --lower;
    if (lower->cost > upper.cost) continue;
    const std::span<const Hierarchy::Arc> arcs = hierarchy_.arcs(side, lower->rank);
    space_.context.poll(arcs.size() + 1);
    for (const Hierarchy::Arc& arc : arcs) {
      if (arc.upper != upper.rank || lower->cost + arc.cost != upper.cost) continue;
      routes_.push_back(hierarchy_.route(side, arc));
      upper = *lower;
      break;
    }
  }
}

// Each shortcut knows how long its halves are, so they can be split in any order. Breadth first,
// their cache misses overlap.
void Unpacker::expand() {
  std::size_t length = 0;
  for (const Hierarchy::Route route : routes_) length += hierarchy_.hops(route);
  hops_.resize(length);
  pieces_.resize(2 * length);
  std::size_t queued = 0;
  const auto enqueue = [&](Hierarchy::Route route, std::size_t position) {
    hierarchy_.prefetch(route);
    pieces_[queued++] = {route, position};
  };
  std::size_t position = 0;
  for (const Hierarchy::Route route : routes_) {
    enqueue(route, position);
    position += hierarchy_.hops(route);
  }
  for (std::size_t next = 0; next < queued; ++next) {
    space_.context.poll();
    const Piece piece = pieces_[next];
    if (hierarchy_.is_step(piece.route)) {
      hops_[piece.position] = hierarchy_.step(piece.route);
    } else {
      const Hierarchy::Shortcut& shortcut = hierarchy_.shortcut(piece.route);
      enqueue(shortcut.first, piece.position);
      enqueue(shortcut.second, piece.position + shortcut.first_hops);
    }
  }
}

// Leaves each vertex by the hop that follows the last visit to it.
void Unpacker::cut_cycles(graph::VertexId source) {
  VertexMap<std::size_t> last_exits(space_.memory(), hierarchy_.vertex_count());
  last_exits.add(source, 0);
  for (std::size_t i = 0; i < hops_.size(); ++i) {
    space_.context.poll();
    last_exits.find_or_add(hops_[i].to, 0) = i + 1;
  }
  if (last_exits.size() > hops_.size()) return;
  std::size_t kept = 0;
  for (std::size_t i = last_exits[0]; i < hops_.size(); ++kept) {
    space_.context.poll();
    hops_[kept] = hops_[i];
    i = last_exits[last_exits.find(hops_[kept].to)];
  }
  hops_.resize(kept);
}

}  // namespace pg_paths::search::hierarchy
