#include "search/index/unpacker.h"

#include "base/assertion.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

Unpacker::Unpacker(const Metric& metric, Context& context)
    : metric_(metric), context_(context), pieces_(&context.memory()) {}

std::size_t Unpacker::count_hops(std::span<const Metric::Route> routes) const {
  std::size_t count = 0;
  for (const Metric::Route route : routes) count += metric_.hops(route);
  return count;
}

// Each shortcut knows how long its halves are, so they can be split in any order. Breadth first,
// their cache misses overlap.
void Unpacker::unpack(graph::VertexId source, std::span<const Metric::Route> routes,
                      Vector<Hop>& hops) {
  hops.resize(checked_slot(count_hops(routes)));
  pieces_.resize(2 * hops.size());
  std::size_t queued = 0;
  const auto enqueue = [&](Metric::Route route, std::uint32_t position) {
    metric_.prefetch(route);
    pieces_[queued++] = {route, position};
  };
  std::uint32_t position = 0;
  for (const Metric::Route route : routes) {
    enqueue(route, position);
    position += metric_.hops(route);
  }
  for (std::size_t next = 0; next < queued; ++next) {
    context_.poll();
    const Piece piece = pieces_[next];
    if (metric_.is_step(piece.route)) {
      hops[piece.position] = metric_.step(piece.route);
    } else {
      const Metric::Shortcut& shortcut = metric_.shortcut(piece.route);
      enqueue(shortcut.first, piece.position);
      enqueue(shortcut.second, piece.position + shortcut.first_hops);
    }
  }
  // Each route is a binary tree whose leaves are its steps.
  PG_PATHS_ASSERT(queued == 2 * hops.size() - routes.size());
  if (metric_.traits().free_steps || !metric_.traits().exact_sums) cut_cycles(source, hops);
}

// A cheapest walk may go round a cycle that costs nothing, or too little to change the sum. This
// leaves each vertex by the hop that follows the last visit to it.
void Unpacker::cut_cycles(graph::VertexId source, Vector<Hop>& hops) {
  VertexMap<std::size_t> last_exits(context_.memory(), metric_.vertex_count());
  last_exits.add(source, 0);
  for (const Hop& hop : hops) last_exits.prefetch(hop.to);
  for (std::size_t i = 0; i < hops.size(); ++i) {
    context_.poll();
    last_exits.find_or_add(hops[i].to, 0) = i + 1;
  }
  if (last_exits.size() > hops.size()) return;
  std::size_t kept = 0;
  for (std::size_t i = last_exits[0]; i < hops.size(); ++kept) {
    context_.poll();
    hops[kept] = hops[i];
    i = last_exits[last_exits.find(hops[kept].to)];
  }
  hops.resize(kept);
}

}  // namespace pg_paths::search
