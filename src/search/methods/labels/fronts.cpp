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
std::uint32_t Fronts::key(const Attributes& attributes) const {
  return scramble_to_32_bits(attributes.level) +
         (rules_.ranks_arrivals() ? 0 : index(attributes.state.last));
}

bool Fronts::dominates_ignoring_turns(const Attributes& a, const Attributes& b) const {
  return a.state.spent <= b.state.spent && a.cost <= b.cost + rounding_ && a.hops <= b.hops &&
         a.level == b.level && (a.visited & ~b.visited) == 0;
}

bool Fronts::dominates(const Attributes& a, const Attributes& b) const {
  context_.poll();
  return dominates_ignoring_turns(a, b) && rules_.frees_all_turns_of(side_, a.state, b.state);
}

bool Fronts::is_dominated(const Attributes& attributes) const {
  for (Slot at = head(attributes); at != kNoSlot; at = entries_[at].next) {
    if (dominates(entries_[at].attributes, attributes)) return true;
  }
  return false;
}

void Fronts::set(Slot slot, const Attributes& attributes) {
  entries_.grow_to(std::size_t{slot} + 1);
  entries_[slot] = {attributes, kNoSlot, false, false};
}

// Returns what is left of the list that starts at `first`, without the winner.
Slot Fronts::drop_dominated_by(Slot winner, Slot first) {
  for (Slot* link = &first; *link != kNoSlot;) {
    Entry& entry = entries_[*link];
    if (*link == winner || dominates(entries_[winner].attributes, entry.attributes)) {
      entry.is_dropped = *link != winner;
      *link = entry.next;
    } else {
      link = &entry.next;
    }
  }
  return first;
}

void Fronts::enter(Slot slot) {
  Entry& entry = entries_[slot];
  entry.next = drop_dominated_by(slot, head(entry.attributes));
  heads_.set(entry.attributes.vertex, key(entry.attributes), slot);
}

bool Fronts::settle(Slot slot, bool is_in_order) {
  Entry& entry = entries_[slot];
  if (entry.is_dropped) return false;
  entry.is_settled = true;
  if (!is_in_order || entry.attributes.level != kOpenLevel) return true;
  if (objective_ == Objective::kCost) {
    entry.attributes.cost = -kInfinity;
  } else {
    entry.attributes.hops = 0;
  }
  enter(slot);
  return true;
}

const PathState* Fronts::dominator(Slot slot) const {
  if (!rules_.ranks_arrivals()) return nullptr;
  const Attributes& own = entries_[slot].attributes;
  const PathState* freest = nullptr;
  for (Slot at = head(own); at != kNoSlot; at = entries_[at].next) {
    context_.poll();
    const Attributes& other = entries_[at].attributes;
    if (at != slot && entries_[at].is_settled && dominates_ignoring_turns(other, own) &&
        (freest == nullptr || StateRules::frees_more_turns(side_, other.state, *freest))) {
      freest = &other.state;
    }
  }
  return freest;
}

}  // namespace pg_paths::search
