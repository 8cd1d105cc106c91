#include "search/methods/labels/fronts.h"

#include "base/hashing.h"

namespace pg_paths::search {

Fronts::Fronts(const Space& space, graph::Side side, Objective objective, double rounding)
    : context_(space.context),
      rules_(*space.state_rules),
      side_(side),
      objective_(objective),
      rounding_(rounding),
      entries_(space.memory()),
      heads_(space.context) {}

// Labels that cannot be compared may share a list; that costs only time.
std::uint32_t Fronts::key(const Standing& standing) const {
  return scramble_to_32_bits(standing.level) +
         (rules_.ranks_arrivals() ? 0 : index(standing.state.last));
}

bool Fronts::has_come_as_well(const Standing& a, const Standing& b) const {
  return a.state.spent <= b.state.spent && a.cost <= b.cost + rounding_ && a.hops <= b.hops &&
         a.level == b.level && (a.visited & ~b.visited) == 0;
}

bool Fronts::dominates(const Standing& a, const Standing& b) const {
  context_.poll();
  return has_come_as_well(a, b) && rules_.offers_all_of(side_, a.state, b.state);
}

bool Fronts::is_dominated(const Standing& standing) const {
  for (Slot at = head(standing); at != kNoSlot; at = entries_[at].next) {
    if (dominates(entries_[at].standing, standing)) return true;
  }
  return false;
}

void Fronts::set(Slot slot, const Standing& standing) {
  entries_.grow_to(std::size_t{slot} + 1);
  entries_[slot] = {standing, kNoSlot, false, false};
}

// Returns what is left of the list that starts at `first`, without the winner.
Slot Fronts::drop_beaten_by(Slot winner, Slot first) {
  for (Slot* link = &first; *link != kNoSlot;) {
    Entry& entry = entries_[*link];
    if (*link == winner || dominates(entries_[winner].standing, entry.standing)) {
      entry.is_beaten = *link != winner;
      *link = entry.next;
    } else {
      link = &entry.next;
    }
  }
  return first;
}

void Fronts::enter(Slot slot) {
  Entry& entry = entries_[slot];
  entry.next = drop_beaten_by(slot, head(entry.standing));
  heads_.set(entry.standing.vertex, key(entry.standing), slot);
}

bool Fronts::settle(Slot slot, bool is_in_order) {
  Entry& entry = entries_[slot];
  if (entry.is_beaten) return false;
  entry.is_settled = true;
  if (!is_in_order || entry.standing.level != kOpenLevel) return true;
  if (objective_ == Objective::kCost) {
    entry.standing.cost = -kInfinity;
  } else {
    entry.standing.hops = 0;
  }
  enter(slot);
  return true;
}

const PathState* Fronts::forerunner(Slot slot) const {
  if (!rules_.ranks_arrivals()) return nullptr;
  const Standing& own = entries_[slot].standing;
  const PathState* surest = nullptr;
  for (Slot at = head(own); at != kNoSlot; at = entries_[at].next) {
    context_.poll();
    const Standing& other = entries_[at].standing;
    if (at != slot && entries_[at].is_settled && has_come_as_well(other, own) &&
        (surest == nullptr || StateRules::is_surer(side_, other.state, *surest))) {
      surest = &other.state;
    }
  }
  return surest;
}

}  // namespace pg_paths::search
