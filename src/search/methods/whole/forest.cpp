#include "search/methods/whole/forest.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/error.h"
#include "graph/bitmap.h"
#include "search/core/criteria.h"
#include "search/core/end_set.h"

namespace pg_paths::search {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

Forest::Forest(graph::Graph& graph, const Request& request, Context& context,
               Statistics& statistics)
    : space_{graph, context, statistics, nullptr, request.measure},
      max_cost_(request.max_cost.value_or(kInfinity)),
      ranked_(&context.memory()),
      roots_and_hops_(context.memory()),
      untraced_(&context.memory()) {
  if (request.max_hops) max_cost_ = std::min<double>(max_cost_, *request.max_hops);
  const Vector<VertexId> roots = list_sources(space_, request.sources);
  if (request.measure == Measure::kSum && graph.cost_range() == graph::CostRange::kSomeNegative) {
    statistics.method = "bellman-ford";
    rank_by_potentials(roots);
    return;
  }
  if (WideSweep::fits(space_)) {
    statistics.method = "dijkstra";
    wide_sweep_.emplace(space_, roots);
    return;
  }
  Sweep& sweep = sweep_.emplace(space_, Side::kForward, Objective::kCost);
  for (const VertexId root : roots) sweep.add_root(root);
  statistics.method = sweep.is_breadth_first() ? "breadth-first" : "dijkstra";
}

void Forest::rank_by_potentials(std::span<const VertexId> roots) {
  if (!potentials_.emplace(space_, Side::kForward, roots, nullptr).converge(kAnyHops)) {
    throw Error(sqlstate::kDataException, "cheapest paths do not form a tree",
                "Use cheapest_paths, which finds each path by itself.",
                "A cycle of negative cost can be reached from the sources.");
  }
  graph::Bitmap is_ranked(space_.memory());
  for (Slot slot = 0; slot < tree().size(); ++slot) {
    space_.context.poll();
    trace_root_and_hops(slot);
    if (!cost_within(tree()[slot].distance, max_cost_)) continue;
    // Its path may rise above the bound before it falls, and a tree needs all of it.
    for (Slot at = slot; at != kNoSlot && !is_ranked.test(at); at = tree()[at].parent) {
      space_.context.poll();
      is_ranked.set(at);
      ranked_.push_back(at);
    }
  }
  std::sort(ranked_.begin(), ranked_.end(), [&](Slot a, Slot b) {
    space_.context.poll();
    return std::pair(tree()[a].distance, roots_and_hops_[a].hops) >
           std::pair(tree()[b].distance, roots_and_hops_[b].hops);
  });
}

Slot Forest::next_in_sweep() {
  Sweep& sweep = *sweep_;
  Slot slot = current_ + 1;
  if (sweep.is_breadth_first()) {  // labels are final at once
    while (slot == tree().size() && !sweep.exhausted() && cost_within(sweep.horizon(), max_cost_)) {
      sweep.scan();
    }
    if (slot == tree().size()) return kNoSlot;
  } else {
    if (current_ != kNoSlot) sweep.scan();
    if (sweep.exhausted()) return kNoSlot;
    slot = sweep.next();
  }
  return value_within(space_.measure, tree()[slot].distance, max_cost_) ? slot : kNoSlot;
}

const ForestVertex* Forest::next_in_wide_sweep() {
  const WideSweep::Label* label = wide_sweep_->next();
  if (label == nullptr || !value_within(space_.measure, label->distance, max_cost_)) return nullptr;
  if (label->distance == kLargestCost) throw_cost_overflow();
  found_ = {label->vertex, label->root, label->parent, label->step, label->hops, label->distance};
  return &found_;
}

void Forest::trace_root_and_hops(Slot slot) {
  roots_and_hops_.grow_to(tree().size());
  for (; slot != kNoSlot && roots_and_hops_[slot].hops == 0; slot = tree()[slot].parent) {
    space_.context.poll();
    untraced_.push_back(slot);
  }
  RootAndHops traced =
      slot != kNoSlot ? roots_and_hops_[slot] : RootAndHops{tree()[untraced_.back()].vertex, 0};
  for (; !untraced_.empty(); untraced_.pop_back()) {
    ++traced.hops;
    roots_and_hops_[untraced_.back()] = traced;
  }
}

const ForestVertex* Forest::next() {
  if (wide_sweep_) return next_in_wide_sweep();
  space_.context.poll();
  if (sweep_) {
    const Slot slot = next_in_sweep();
    if (slot == kNoSlot) return nullptr;
    trace_root_and_hops(current_ = slot);
  } else {
    if (ranked_.empty()) return nullptr;
    current_ = ranked_.back();
    ranked_.pop_back();
  }

  const TreeLabel& label = tree()[current_];
  const RootAndHops traced = roots_and_hops_[current_];
  const bool sums = space_.measure == Measure::kSum;
  if (sums && std::abs(label.distance) == kLargestCost) throw_cost_overflow();
  found_ = {label.vertex, traced.root,     kNoVertex,
            {},           traced.hops - 1, reported_cost(space_.measure, label.distance)};
  if (label.parent != kNoSlot) {
    found_.parent = tree()[label.parent].vertex;
    found_.step = space_.graph.arcs(Side::kForward, found_.parent).step(label.arc);
  } else if (!sums) {
    found_.cost = std::numeric_limits<double>::quiet_NaN();
  }
  return &found_;
}

}  // namespace pg_paths::search
