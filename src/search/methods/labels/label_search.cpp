#include "search/methods/labels/label_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assertion.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

LabelSearch::LabelSearch(const Space& space, const Criteria& criteria, Guide& guide,
                         const Prefix& prefix)
    : space_(space),
      criteria_(criteria),
      guide_(guide),
      prefix_(prefix),
      costs_within_hops_(criteria.objective == Objective::kHops && criteria.bounds_cost()),
      labels_(space.memory()),
      heap_(space.memory()),
      best_at_vertex_(space.memory(), space.graph.vertex_count()),
      best_by_hops_(space.context),
      watched_(&space.memory()) {}

LabelSearch::Label LabelSearch::root() const {
  const double cost = criteria_.costs_matter() ? prefix_.cost() : 0;
  return {{prefix_.end(), kStop, 0}, cost, prefix_.size(), kNoSlot, false};
}

double LabelSearch::objective(const Label& label) const {
  return criteria_.objective == Objective::kCost ? label.cost : label.hops;
}

double LabelSearch::other(const Label& label) const {
  if (!criteria_.bounds_other_objective()) return 0;
  return criteria_.objective == Objective::kCost ? label.hops : label.cost;
}

// Fewer hops are no advantage below the lower bound, nor where the guide's bound changes with them.
// And a path that has only just set out may leave its start, which one that has come back may not.
bool LabelSearch::competes_across_hops(const Label& label) const {
  return label.hops >= task_.min_hops && !guide_.depends_on_hops() &&
         label.hops > space_.exit_hops();
}

bool LabelSearch::is_keyed_by_hops(const Label& label) const {
  return costs_within_hops_ || !competes_across_hops(label);
}

// Records a new label, unless it is dominated.
bool LabelSearch::claim(const Label& label, Slot slot) {
  if (competes_across_hops(label)) {
    BestAtVertex& best = best_at_vertex_.find_or_add(label.hop.to, {});
    if (other(label) >= best.settled_other) return false;
    if (objective(label) < best.queued_objective) {
      best.queued_objective = objective(label);
      best.queued_other = other(label);
    } else if (other(label) >= best.queued_other) {
      return false;
    }
  }
  if (is_keyed_by_hops(label)) {
    const Slot known = best_by_hops_.find(label.hop.to, label.hops);
    if (known != kNoSlot && labels_[known].cost <= label.cost) return false;
    best_by_hops_.set(label.hop.to, label.hops, slot);
  }
  return true;
}

// Settles a label, unless it has come to be dominated while it was queued. The root, with its
// barred steps, dominates nothing.
bool LabelSearch::confirm(Slot slot) {
  if (slot == kRoot) return true;
  if (fronts_) return fronts_->settle(slot, !stand_ins_);
  const Label& label = labels_[slot];
  if (is_keyed_by_hops(label) && best_by_hops_.find(label.hop.to, label.hops) != slot) return false;
  if (!competes_across_hops(label)) return true;
  double& settled = best_at_vertex_[best_at_vertex_.find(label.hop.to)].settled_other;
  double magnitude = std::abs(label.hop.cost);
  const Potentials* potentials = guide_.potentials();
  if (potentials != nullptr && settled - other(label) <= potentials->rounding()) {
    for (Slot at = label.parent; at != kNoSlot; at = labels_[at].parent) {
      space_.context.poll();
      magnitude = std::max(magnitude, std::abs(labels_[at].cost));
    }
  }
  const bool is_better = space_.measure == Measure::kSum
                             ? clearly_less(other(label), settled, magnitude)
                             : other(label) < settled;
  if (!is_better) return false;
  settled = other(label);
  return true;
}

// Among equals, going deep reaches a goal soonest; but when costs compete at equal hops, going by
// levels is what settles each (vertex, hops) only once. A greatest step ties so
// widely that going deep would only wander.
void LabelSearch::enqueue(const Label& label, Slot slot, double estimate) {
  const bool by_levels = costs_within_hops_ || space_.measure != Measure::kSum;
  heap_.push({estimate, by_levels ? label.hops : ~label.hops, slot});
}

template <typename Visit>
void LabelSearch::for_each_move(const Label& from, Slot slot, const graph::Arcs& arcs,
                                const Task& task, Visit visit) const {
  const bool leaving = prefix_.may_leave(from.hop.to, from.hops);
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
    if (hop.cost == graph::kClosed) continue;
    const double cost =
        criteria_.costs_matter() ? extend_value(space_.measure, from.cost, hop.cost) : 0;
    const double estimate = guide_.estimate(hop.to, from.hops + 1, cost);
    if (estimate == kInfinity || estimate > task.limit) continue;
    if (!prefix_.allows(leaving, hop.to, hop.step)) continue;
    if (slot == kRoot && task.bars(hop.step)) continue;
    space_.context.poll();
    visit(Label{hop, cost, from.hops + 1, slot, false}, estimate);
  }
}

double LabelSearch::estimate(const Task& task, bool at_goal) const {
  const Label from = root();
  double least = kInfinity;
  if (at_goal && from.hops >= task.min_hops && !task.bars(kStop)) least = objective(from);
  if (from.hops < guide_.max_hops() && !prefix_.must_stop(from.hop.to, from.hops)) {
    for_each_move(from, kRoot, space_.visit(guide_.side(), from.hop.to), task,
                  [&](const Label&, double estimate) { least = std::min(least, estimate); });
  }
  return least;
}

void LabelSearch::start(const Task& task) {
  PG_PATHS_ASSERT(std::ranges::is_sorted(task.barred));
  task_ = task;
  heap_.clear();
  best_at_vertex_.clear();
  best_by_hops_.clear();
  work_ = 0;
  expanded_ = 0;
  labels_.grow_to(label_count_ = 1);
  labels_[kRoot] = root();
  enqueue(labels_[kRoot], kRoot, -kInfinity);
  if (space_.state_rules != nullptr) start_with_state();
}

Slot LabelSearch::add(const Label& label) {
  const Slot slot = checked_slot(label_count_);
  labels_.grow_to(++label_count_);
  PG_PATHS_ASSERT(label.parent < slot && label.hops == labels_[label.parent].hops + 1);
  labels_[slot] = label;
  return slot;
}

Slot LabelSearch::settle() {
  while (!heap_.empty()) {
    space_.context.poll();
    const Entry entry = heap_.top();
    heap_.pop();
    const Label& label = labels_[entry.slot];
    if (stand_ins_ && has_stand_in((*fronts_)[entry.slot])) {
      stand_ins_->hold(label.hop.to, entry.slot);
      continue;
    }
    if (label.owes_turn && !pay_owed_turn(entry.slot)) continue;
    const double estimate = guide_.estimate(label.hop.to, label.hops, label.cost);
    if (estimate == kInfinity || estimate > task_.limit) continue;
    if (estimate > entry.estimate) {  // by a turn, or since the guide has grown
      enqueue(label, entry.slot, estimate);
    } else if (confirm(entry.slot)) {
      bound_ = estimate;
      return entry.slot;
    }
  }
  bound_ = kInfinity;
  return kNoSlot;
}

void LabelSearch::announce(Slot slot) {
  PrefetchBatch batch(expanded_);
  batch.add(vertex(slot));
  heap_.peek([&](const Entry& entry) {
    space_.context.poll();
    Label& label = labels_[entry.slot];
    if (!std::exchange(label.announced, true) && label.hops < guide_.max_hops()) {
      batch.add(label.hop.to);
    }
    return batch.has_room();
  });
  batch.send(space_.graph, guide_.side());
}

void LabelSearch::note_work(graph::VertexId vertex, std::uint32_t arcs) {
  work_ += arcs + 1;
  guide_.keep_pace(vertex, arcs);
}

void LabelSearch::expand(Slot slot) {
  const Label from = labels_[slot];
  if (from.hops >= guide_.max_hops() || prefix_.must_stop(from.hop.to, from.hops)) return;
  if (!from.announced && space_.graph.is_lazy()) announce(slot);
  ++expanded_;
  if (fronts_) return expand_with_state(slot);
  const graph::Arcs arcs = space_.visit(guide_.side(), from.hop.to);
  note_work(from.hop.to, arcs.size);
  for_each_move(from, slot, arcs, task_, [&](const Label& label, double estimate) {
    if (claim(label, checked_slot(label_count_))) enqueue(label, add(label), estimate);
  });
}

bool LabelSearch::may_stop(Slot slot) const {
  return labels_[slot].hops >= task_.min_hops && (slot != kRoot || !task_.bars(kStop));
}

// Searches back from the goal, for a while. Where the prefix walls the goal in, that shows far
// sooner from the inside.
bool LabelSearch::is_goal_cut_off(std::uint64_t allowed_work) const {
  if (prefix_.goal() == graph::kNoVertex || criteria_.mode == Mode::kWalk) return false;
  if (prefix_.size() == 0 && fronts_) return false;  // nothing is walled in yet
  VertexSet inside(space_.memory(), space_.graph.vertex_count());
  inside.add(prefix_.goal(), prefix_.goal());
  std::uint64_t work = 0;
  for (Slot slot = 0; slot < inside.size(); ++slot) {
    const graph::VertexId to = inside[slot];
    const graph::Arcs arcs = space_.visit(opposite(guide_.side()), to);
    work += arcs.size + 1;
    if (work > allowed_work) return false;
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      const graph::VertexId from = arcs.neighbour(i);
      if (arcs.cost(i) == graph::kClosed || !prefix_.allows(true, to, arcs.step(i))) continue;
      if (from == prefix_.end() && !task_.bars(arcs.step(i))) return false;
      const bool may_pass =
          space_.projection != nullptr || prefix_.allows(true, from, arcs.step(i));
      if (may_pass && !inside.contains(from)) inside.add(from, from);
    }
  }
  return true;
}

LabelSearch::Outcome LabelSearch::complete(const Task& task, const GoalTest& is_goal,
                                           YieldPoint yield) {
  for (std::uint64_t earlier_work = 0;; earlier_work = work_) {
    start(task);
    work_ = earlier_work;
    const Outcome outcome = find_least(is_goal, yield);
    if (outcome.label == kNoSlot || !fronts_ || !watch_repeated_place(outcome.label))
      return outcome;
  }
}

LabelSearch::Outcome LabelSearch::find_least(const GoalTest& is_goal, YieldPoint yield) {
  std::uint64_t next_probe = work_ + tuning::kWorkBeforeCutOffCheck;
  // The first goal is the best, unless a negative cycle makes it pay to go on from there.
  Outcome best{kNoSlot, kInfinity};
  for (Slot slot = settle(); slot != kNoSlot; slot = settle()) {
    const Label& label = labels_[slot];
    if (objective(label) < best.bound && may_stop(slot) && is_goal(label.hop.to) &&
        label.cost <= guide_.limit_for(criteria_.max_cost)) {
      best = {slot, objective(label)};
    }
    if (best.bound <= bound_) break;
    if (work_ > yield.work && bound_ > yield.bound) return {kNoSlot, bound_};
    if (work_ >= next_probe) {
      if (is_goal_cut_off(work_ / 2)) break;
      next_probe = 4 * work_;
    }
    expand(slot);
  }
  return best;
}

void LabelSearch::trace(Slot slot, Vector<Hop>& hops) const {
  const auto first = static_cast<std::ptrdiff_t>(hops.size());
  for (; slot != kRoot; slot = labels_[slot].parent) {
    space_.context.poll();
    hops.push_back(labels_[slot].hop);
  }
  std::reverse(hops.begin() + first, hops.end());
}

}  // namespace pg_paths::search
