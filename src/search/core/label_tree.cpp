#include "search/core/label_tree.h"

#include <algorithm>
#include <utility>

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

void trace_to_root(const Space& space, Side side, const LabelTree& tree, Slot slot,
                   Vector<Hop>& hops) {
  for (; tree[slot].parent != kNoSlot; slot = tree[slot].parent) {
    space.context.poll();
    const TreeLabel& label = tree[slot];
    const VertexId parent = tree[label.parent].vertex;
    const graph::Arcs arcs = space.graph.arcs(side, parent);
    hops.push_back({parent, arcs.step(label.arc), arcs.cost(label.arc)});
  }
}

void turn_round(VertexId start, std::span<Hop> hops) {
  for (Hop& hop : hops) std::swap(hop.to, start);
  std::reverse(hops.begin(), hops.end());
}

const Path& PathBuffer::assemble(Side side, VertexId start, std::span<const Hop> hops) {
  context_.poll(hops.size() + 1);
  ends_only(side, start, hops.empty() ? start : hops.back().to, 0);
  hops_.assign(hops.begin(), hops.end());
  if (side == Side::kBackward) turn_round(start, hops_);
  for (const Hop& hop : hops_) path_.cost += hop.cost;
  path_.hops = hops_;
  return path_;
}

const Path& PathBuffer::ends_only(Side side, VertexId start, VertexId end, double cost) {
  if (side == Side::kBackward) std::swap(start, end);
  path_ = {start, end, cost, {}};
  return path_;
}

}  // namespace pg_paths::search
