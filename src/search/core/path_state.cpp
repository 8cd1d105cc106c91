#include "search/core/path_state.h"

#include <utility>

namespace pg_paths::search {

using graph::Side;
using graph::Step;
using graph::VertexId;

StateRules::StateRules(const Space& space, const Request& request)
    : context_(space.context),
      projection_(space.projection),
      turns_(request.turns),
      has_turn_weights_(turns_ != nullptr && turns_->has_weights()),
      order_(turns_ != nullptr ? turns_->order() : TurnOrder()),
      budget_(request.budget),
      max_budget_(request.max_budget),
      known_turns_(space.context),
      turn_costs_(space.memory()) {
  const auto line_up = [&](std::optional<ArcValues>& values, graph::Graph* graph) {
    if (graph != nullptr) values.emplace(space, *graph);
  };
  line_up(charges_, budget_);
  line_up(departures_, order_.departures);
  line_up(earliest_, order_.earliest.values);
  line_up(latest_, order_.latest.values);
  line_up(certain_, order_.certain.values);
}

StateRules::Choices StateRules::choices(Side side, VertexId vertex, const graph::Arcs& arcs) {
  const auto beside = [&](std::optional<ArcValues>& values) {
    return values ? values->beside(side, vertex, arcs) : graph::Arcs();
  };
  const graph::Arcs earliest = beside(earliest_);
  const bool is_one_limit = order_.certain.values == order_.earliest.values;
  return {side,
          arcs,
          beside(charges_),
          beside(departures_),
          earliest,
          beside(latest_),
          is_one_limit ? earliest : beside(certain_)};
}

double StateRules::turn_cost(Side side, Step last, VertexId via, Step next) {
  if (side == Side::kBackward) std::swap(last, next);
  const VertexId key{index(last)};
  Slot position = known_turns_.find(key, index(next));
  if (position == kNoSlot) {
    constexpr std::size_t kArcsPerTurn = 32;
    context_.poll(kArcsPerTurn);
    position = checked_slot(turn_costs_.size());
    turn_costs_.push_back(turns_->cost(last, via, next));
    known_turns_.set(key, index(next), position);
  }
  return turn_costs_[position];
}

bool StateRules::offers_all_of(Side side, const PathState& state, const PathState& other) const {
  if (state.last == other.last) return true;
  if (!ranks_arrivals() || state.last == kNoStep || other.last == kNoStep) return false;
  if (side == Side::kForward) {
    return surely_follows(other.times.earliest, state.times.certain,
                          order_.certain.is_strict && !order_.earliest.is_strict);
  }
  // A later departure is as good only where one comparison is the whole rule.
  return order_.certain.values == order_.earliest.values &&
         state.times.departure != graph::kClosed &&
         surely_follows(state.times.departure, other.times.departure,
                        order_.certain.is_strict != order_.earliest.is_strict);
}

}  // namespace pg_paths::search
