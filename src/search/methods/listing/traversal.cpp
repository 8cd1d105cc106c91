#include "search/methods/listing/traversal.h"

#include <algorithm>
#include <utility>

#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

bool Traversal::can_serve(const Space& space, const Request& request) {
  return request.is_plain() && !Criteria(space, request).negative_costs;
}

Traversal::Traversal(const Space& space, const Request& request, VertexId source, Visits visits)
    : space_(space),
      criteria_(space, request),
      pairing_(request.pairing),
      targets_(space, Side::kBackward,
               pairing_ == Pairing::kSameEnds && !request.targets ? Ends(std::span(&source, 1))
                                                                  : request.targets),
      // Guidance would change which path is the first to reach a vertex.
      is_guided_(visits == Visits::kByMode && !targets_.is_every_vertex()),
      is_depth_first_(request.selector == Selector::kAny),
      needs_hops_(visits == Visits::kByMode || !request.costs_only),
      guide_(space_, criteria_, Side::kForward,
             is_guided_ ? targets_.listed() : std::span<const VertexId>()),
      prefix_(space_, criteria_.mode, Side::kForward, source, kNoVertex),
      tree_(space.memory()),
      queue_(space.memory()),
      stack_(&space.memory()),
      hops_(&space.memory()) {
  space.statistics.method = is_depth_first_ ? "depth-first traversal" : "best-first traversal";
  if (visits == Visits::kOnce) least_.emplace(space.memory(), space.graph.vertex_count());
  const bool has_target = targets_.is_every_vertex() || !targets_.listed().empty();
  if (has_target && space.graph.contains(source)) add({{source, {}, 0}, 0, kNoSlot, 0, false});
}

const Path* Traversal::next() {
  if (may_extend_) extend();
  may_extend_ = is_depth_first_ ? take_deepest() : take_best();
  if (!may_extend_) return nullptr;
  if (current_.cost >= kLargestCost) throw_cost_overflow();
  path_ = {prefix_.start(), current_.hop.to, current_.cost, prefix_.hops()};
  return &path_;
}

bool Traversal::is_candidate() const {
  const bool ends_fit = pairing_ == Pairing::kAll ||
                        (pairing_ == Pairing::kSameEnds) == (path_.target == path_.source);
  return ends_fit && current_.depth >= criteria_.min_hops && targets_.contains(path_.target) &&
         cost_within(current_.cost, criteria_.max_cost);
}

void Traversal::add(const Node& node) {
  const double value = estimate(node);
  if (value == kInfinity) return;
  if (is_depth_first_) return stack_.push_back(node);
  if (least_) {
    double& least = least_->find_or_add(node.hop.to, kInfinity);
    if (value >= least) return;
    least = value;
  }
  // Of paths that promise the same, a guided search follows the latest to its end.
  const Slot slot = checked_slot(tree_.size());
  tree_.push_back(node);
  queue_.push({value, is_guided_ ? kNoSlot - slot : slot, slot});
}

void Traversal::extend() {
  const VertexId end = current_.hop.to;
  if (current_.depth >= criteria_.max_hops) return;
  if (!least_ && prefix_.must_stop(end, current_.depth)) return;
  const graph::Arcs arcs = space_.visit(Side::kForward, end);
  guide_.keep_pace(end, arcs.size);
  for (std::uint32_t n = 0; n < arcs.size; ++n) {
    const std::uint32_t i = is_depth_first_ ? arcs.size - 1 - n : n;
    const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
    if (hop.cost == graph::kClosed || (!least_ && !prefix_.allows(hop))) continue;
    add({hop, add_costs(current_.cost, hop.cost), current_slot_, current_.depth + 1, false});
  }
}

bool Traversal::take_deepest() {
  while (!stack_.empty()) {
    space_.context.poll();
    current_ = stack_.back();
    stack_.pop_back();
    if (estimate(current_) == kInfinity) continue;
    if (current_.depth == 0) return true;
    while (prefix_.size() >= current_.depth) prefix_.pop();
    prefix_.push(current_.hop);
    return true;
  }
  return false;
}

bool Traversal::take_best() {
  while (!queue_.empty()) {
    space_.context.poll();
    const Waiting waiting = queue_.top();
    queue_.pop();
    const Node& node = tree_[waiting.node];
    if (least_ && waiting.estimate > (*least_)[least_->find(node.hop.to)]) continue;
    // The guide may have learned more meanwhile.
    if (const double value = estimate(node); value > waiting.estimate) {
      if (value != kInfinity) queue_.push({value, waiting.rank, waiting.node});
      continue;
    }
    current_ = node;
    current_slot_ = waiting.node;
    floor_ = waiting.estimate;
    if (!needs_hops_) return true;
    hops_.resize(node.depth);
    for (const Node* step = &node; step->depth > 0; step = &tree_[step->parent]) {
      hops_[step->depth - 1] = step->hop;
    }
    space_.context.poll(node.depth);
    prefix_.assign(hops_);
    return true;
  }
  return false;
}

std::vector<Hop> Traversal::announce() {
  if (current_.is_announced || current_.depth == 0) return {};
  std::vector<Hop> hops{current_.hop};
  std::size_t seen = 0;
  const auto tell = [&](Node& node) {
    if (!std::exchange(node.is_announced, true)) hops.push_back(node.hop);
    return ++seen < tuning::kMostPathsAnnounced;
  };
  if (is_depth_first_) {
    for (auto node = stack_.rbegin(); node != stack_.rend() && !node->is_announced; ++node) {
      if (!tell(*node)) break;
    }
  } else {
    // Those that were found at about the same time.
    for (Slot slot = current_slot_ + 1; slot < tree_.size() && !tree_[slot].is_announced; ++slot) {
      if (!tell(tree_[slot])) break;
    }
  }
  return hops;
}

}  // namespace pg_paths::search
