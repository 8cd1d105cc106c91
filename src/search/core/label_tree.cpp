#include "search/core/label_tree.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "search/core/path_state.h"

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
    // A graph keeps each list as it is for life.
    PG_PATHS_ASSERT(arcs.neighbour(label.arc) == label.vertex);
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
  path_.hops = hops_;
  if (space_ != nullptr && space_->measure != Measure::kSum) {
    path_.cost = empty_value(space_->measure);
    for (const Hop& hop : hops_) path_.cost = extend_value(space_->measure, path_.cost, hop.cost);
    return path_;
  }
  if (space_ != nullptr && space_->state_rules != nullptr) add_turn_costs();
  path_.cost = total_cost(hops_);
  return path_;
}

void PathBuffer::add_turn_costs() {
  StateRules& rules = *space_->state_rules;
  if (!rules.has_turn_weights()) return;
  for (std::size_t i = 1; i < hops_.size(); ++i) {
    const std::optional<graph::Step> earlier = space_->base_step(hops_[i - 1].step);
    const std::optional<graph::Step> later = space_->base_step(hops_[i].step);
    if (!earlier || !later) continue;
    const VertexId via = space_->base_vertex(hops_[i - 1].to);
    hops_[i].cost += rules.turn_cost(Side::kForward, *earlier, via, *later);
  }
}

const Path& PathBuffer::ends_only(Side side, VertexId start, VertexId end, double cost) {
  if (side == Side::kBackward) std::swap(start, end);
  path_ = {start, end, cost, {}};
  return path_;
}

}  // namespace pg_paths::search
