// The parts of LabelSearch that only paths with a budget or turns need.

#include <algorithm>

#include "search/core/tuning.h"
#include "search/methods/labels/label_search.h"

namespace pg_paths::search {
namespace {

using TurnStatus = StateRules::TurnStatus;

constexpr std::size_t kMostWatched = 32;  // the bits of Attributes::visited

// A graph without filters lists a self-loop forwards, and filters may leave only the other way.
Hop loop_as_listed(const graph::Arcs& arcs, const Hop& loop) {
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    if (edge_of(arcs.step(i)) == edge_of(loop.step) && arcs.cost(i) != graph::kClosed) {
      return {loop.to, arcs.step(i), arcs.cost(i)};
    }
  }
  return {loop.to, loop.step, graph::kClosed};
}

}  // namespace

Fronts::Attributes LabelSearch::attributes_of(const Label& label, const PathState& state,
                                              std::uint32_t visited) const {
  const bool hops_matter = criteria_.objective == Objective::kHops || criteria_.bounds_hops();
  return {label.hop.to,
          competes_across_hops(label) ? Fronts::kOpenLevel : label.hops,
          hops_matter ? label.hops : 0,
          visited,
          label.cost,
          state};
}

void LabelSearch::start_with_state() {
  if (!fronts_) {
    const Potentials* potentials = guide_.potentials();
    const double rounding = potentials != nullptr ? potentials->rounding() : 0;
    fronts_.emplace(space_, guide_.side(), criteria_.objective, rounding);
    // Where labels differ in more than their objective, Fronts needs them to come in its order.
    const StateRules& rules = *space_.state_rules;
    if (rules.has_turns() && !rules.has_order() && rules.budget() == nullptr &&
        space_.projection == nullptr && !criteria_.negative_costs && !criteria_.bounds_hops() &&
        !criteria_.bounds_other_objective()) {
      stand_ins_.emplace(space_.memory(), space_.graph.vertex_count());
    }
  }
  fronts_->clear();
  if (stand_ins_) stand_ins_->clear();
  fronts_->set(kRoot, attributes_of(labels_[kRoot], prefix_.state(), 0));
}

// An arrival that Fronts lets replace others must be free to take their steps, even its own way
// back.
bool LabelSearch::turns_back(graph::Step last, graph::Step next) const {
  return next != kNoStep && last == opposite(next) && !space_.state_rules->ranks_arrivals() &&
         criteria_.mode != Mode::kWalk && criteria_.mode != Mode::kSimple;
}

bool LabelSearch::has_stand_in(const Fronts::Attributes& attributes) const {
  const Slot stand_in = stand_ins_->at(attributes.vertex);
  return stand_in != kNoSlot && fronts_->dominates_ignoring_turns((*fronts_)[stand_in], attributes);
}

void LabelSearch::release_waiting(graph::VertexId vertex) {
  stand_ins_->release(vertex, [&](Slot slot) {
    space_.context.poll();
    const Label& label = labels_[slot];
    const double estimate = guide_.estimate(vertex, label.hops, label.cost);
    if (estimate != kInfinity && estimate <= task_.limit) enqueue(label, slot, estimate);
  });
}

bool LabelSearch::passes_filters(graph::VertexId from, const Hop& hop) const {
  return guide_.side() == graph::Side::kForward ? space_.graph.admits(from, hop.step, hop.to)
                                                : space_.graph.admits(hop.to, hop.step, from);
}

void LabelSearch::expand_with_state(Slot slot) {
  StateRules& rules = *space_.state_rules;
  const Label from = labels_[slot];
  const Fronts::Attributes own = (*fronts_)[slot];
  std::optional<PathState> dominator;
  if (const PathState* found = slot != kRoot ? fronts_->dominator(slot) : nullptr) {
    dominator = *found;
  }
  // Of a day's departures only a few are ever queued, so a filter that is dear waits for those.
  graph::Graph* const unfiltered =
      rules.has_order() && space_.graph.evaluates_per_row() ? space_.graph.unfiltered() : nullptr;
  const graph::Arcs arcs =
      (unfiltered != nullptr ? *unfiltered : space_.graph).arcs(guide_.side(), from.hop.to);
  const StateRules::Choices choices = rules.choices(guide_.side(), from.hop.to, arcs);
  const StateRules::Shortlist shortlist =
      rules.shortlist(own.state, dominator ? &*dominator : nullptr, choices);
  ++space_.statistics.vertices_visited;
  note_work(from.hop.to, shortlist.size());
  const bool leaving = prefix_.may_leave(from.hop.to, from.hops);
  if (stand_ins_ && slot != kRoot && competes_across_hops(from))
    stand_ins_->appoint(from.hop.to, slot);

  for (std::uint32_t k = 0; k < shortlist.size(); ++k) {
    space_.context.poll();
    const std::uint32_t i = shortlist[k];
    const TurnStatus status = rules.turn_status(own.state, choices, i);
    if (status == TurnStatus::kForbidden) continue;
    if (dominator && rules.turn_status(*dominator, choices, i) == TurnStatus::kFree) continue;
    Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
    if (unfiltered != nullptr && hop.to == from.hop.to && hop.cost != graph::kClosed) {
      hop = loop_as_listed(space_.graph.arcs(guide_.side(), hop.to), hop);
    }
    if (hop.cost == graph::kClosed) continue;
    std::optional<PathState> state = rules.after(own.state, choices, i);
    if (!state || !guide_.is_within_budget(hop.to, state->spent)) continue;
    if (unfiltered != nullptr) state->last = hop.step;
    // A stand-in's way back may be open to those that wait, so it is judged like a banned turn.
    if (!stand_ins_ && turns_back(own.state.last, state->last)) continue;
    const std::uint32_t bit = watched_.empty() ? 0 : watch_bit(hop);
    if ((own.visited & bit) != 0 || (slot == kRoot && task_.bars(hop.step))) continue;

    const double cost =
        criteria_.costs_matter() ? extend_value(space_.measure, from.cost, hop.cost) : 0;
    const Label label{hop, cost, from.hops + 1, slot, false};
    const Fronts::Attributes next = attributes_of(label, *state, own.visited | bit);
    if (fronts_->is_dominated(next) || !prefix_.allows(leaving, hop.to, hop.step)) continue;
    if (unfiltered != nullptr && !passes_filters(from.hop.to, hop)) continue;
    offer(label, next, status == TurnStatus::kFree, arcs.size <= tuning::kMostArcsToDeferTurns);
  }
}

// Queues a label that nothing dominates so far. Most never come up, so judging the turn waits
// until then where it may.
void LabelSearch::offer(Label label, Fronts::Attributes attributes, bool is_free, bool may_wait) {
  label.owes_turn = !is_free && may_wait;
  const bool is_held = label.owes_turn && stand_ins_ && has_stand_in(attributes);
  const double estimate = is_held ? 0 : guide_.estimate(label.hop.to, label.hops, label.cost);
  if (!is_held && (estimate == kInfinity || estimate > task_.limit)) return;
  if (!is_free && !may_wait && !pay_turn(label, attributes)) return;
  if (attributes.state.last != kNoStep)
    has_gone_.at(is_reversed(attributes.state.last) ? 1 : 0) = true;
  const Slot slot = add(label);
  fronts_->set(slot, attributes);
  if (is_held) return stand_ins_->hold(label.hop.to, slot);
  if (!label.owes_turn) fronts_->enter(slot);
  enqueue(label, slot, estimate);
}

// Adds the cost of the turn that leads to a label. False if that leaves it of no use.
bool LabelSearch::pay_turn(Label& label, Fronts::Attributes& attributes) {
  const Label& parent = labels_[label.parent];
  const graph::Step last = (*fronts_)[label.parent].state.last;
  const double turn =
      turns_back(last, attributes.state.last)
          ? graph::kClosed
          : space_.state_rules->turn_cost(guide_.side(), last, space_.base_vertex(parent.hop.to),
                                          attributes.state.last);
  if (turn == 0 || (turn != graph::kClosed && !criteria_.costs_matter())) return true;
  if (stand_ins_) release_waiting(parent.hop.to);
  if (turn == graph::kClosed) return false;
  attributes.cost = label.cost = add_costs(parent.cost, add_costs(label.hop.cost, turn));
  return !fronts_->is_dominated(attributes);
}

bool LabelSearch::pay_owed_turn(Slot slot) {
  Label& label = labels_[slot];
  label.owes_turn = false;
  Fronts::Attributes attributes = (*fronts_)[slot];
  if (fronts_->is_dominated(attributes) || !pay_turn(label, attributes)) return false;
  fronts_->set(slot, attributes);
  fronts_->enter(slot);
  return true;
}

// What the mode lets no later hop use again.
std::optional<std::uint32_t> LabelSearch::place_of(const Hop& hop) const {
  const std::optional<graph::Step> step = space_.base_step(hop.step);
  if (!step) return std::nullopt;
  return criteria_.mode == Mode::kTrail ? index(edge_of(*step)) : index(space_.base_vertex(hop.to));
}

std::uint32_t LabelSearch::watch_bit(const Hop& hop) const {
  const auto found = std::find(watched_.begin(), watched_.end(), place_of(hop));
  return found == watched_.end() ? 0 : std::uint32_t{1} << (found - watched_.begin());
}

// True if the way to a label repeats a place, which is watched from now on. Where walks go round in
// circles to gain hops or to lose cost, they would do so everywhere, and watching would not pay.
bool LabelSearch::watch_repeated_place(Slot slot) {
  if (criteria_.mode == Mode::kWalk || !space_.state_rules->has_turns() ||
      task_.min_hops > prefix_.size() + 1 + space_.exit_hops() || guide_.depends_on_hops() ||
      watched_.size() == kMostWatched) {
    return false;
  }
  KeyTable seen(space_.context);
  for (; slot != kRoot; slot = labels_[slot].parent) {
    space_.context.poll();
    const std::optional<std::uint32_t> place = place_of(labels_[slot].hop);
    if (!place) continue;
    if (seen.find(*place) != kNoSlot) {
      watched_.push_back(*place);
      return true;
    }
    seen.set(*place, slot);
  }
  return false;
}

}  // namespace pg_paths::search
