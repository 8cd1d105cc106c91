#include "search/core/path_state.h"

#include <utility>

#include "base/assertion.h"
#include "search/core/tuning.h"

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
      sign_(order_.is_descending ? -1 : 1),
      widest_offset_(std::max({std::abs(order_.earliest.offset), std::abs(order_.latest.offset),
                               std::abs(order_.certain.offset)})),
      budget_(request.budget),
      max_budget_(request.max_budget),
      known_turns_(space.context),
      turn_costs_(space.memory()),
      known_lists_(space.context),
      sorted_lists_(space.memory()),
      sorted_arcs_(&space.memory()) {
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

void StateRules::sort(SortedList& list, const Choices& choices) {
  const std::uint32_t size = choices.arcs.size;
  auto* const arcs = std::pmr::polymorphic_allocator<std::uint32_t>(&sorted_arcs_).allocate(size);
  for (std::uint32_t i = 0, tail = size; i < size; ++i) {
    context_.poll();
    const bool is_known = base_step(choices, i) && !std::isnan(departure(choices, i));
    arcs[is_known ? list.known++ : --tail] = i;
  }
  std::sort(arcs, arcs + list.known, [&](std::uint32_t a, std::uint32_t b) {
    context_.poll();
    return departure(choices, a) < departure(choices, b);
  });
  list.arcs = arcs;
}

StateRules::Shortlist StateRules::shortlist(const PathState& state, const PathState* dominator,
                                            const Choices& choices) {
  const std::uint32_t size = choices.arcs.size;
  if (!has_order() || choices.side != Side::kForward || state.last == kNoStep)
    return Shortlist(size);
  if (size <= tuning::kMostArcsLeftUnsorted) return Shortlist(size);

  const std::uint64_t key = list_key(choices.side, choices.arcs);
  if (known_lists_.find(key) == kNoSlot) {
    known_lists_.set(key, checked_slot(sorted_lists_.size()));
    sorted_lists_.push_back({});
  }
  SortedList& list = sorted_lists_[known_lists_.find(key)];
  if (list.arcs == nullptr) {
    if (++list.reads < tuning::kReadsPerSortByDeparture) return Shortlist(size);
    sort(list, choices);
  }

  // Whatever is near a limit stays in, for turn_status() to judge.
  const auto is_clear_of = [&](double time, double limit) {
    return time - limit > margin(time, limit);
  };
  const double last =
      std::min(state.times.latest, dominator != nullptr ? dominator->times.certain : kInfinity);
  const std::uint32_t* const known_end = list.arcs + list.known;
  const std::uint32_t* const begin = std::partition_point(
      list.arcs, known_end,
      [&](std::uint32_t i) { return is_clear_of(state.times.earliest, departure(choices, i)); });
  const std::uint32_t* const end = std::partition_point(
      begin, known_end, [&](std::uint32_t i) { return !is_clear_of(departure(choices, i), last); });
  return {{begin, end}, {known_end, list.arcs + size}};
}

double StateRules::turn_cost(Side side, Step last, VertexId via, Step next) {
  if (side == Side::kBackward) std::swap(last, next);
  const std::uint64_t key = std::uint64_t{index(last)} << 32 | index(next);
  Slot position = known_turns_.find(key);
  if (position == kNoSlot) {
    constexpr std::size_t kArcsPerTurn = 32;
    context_.poll(kArcsPerTurn);
    position = checked_slot(turn_costs_.size());
    turn_costs_.push_back(turns_->cost(last, via, next));
    known_turns_.set(key, position);
  }
  PG_PATHS_ASSERT(turn_costs_[position] >= 0);
  return turn_costs_[position];
}

bool StateRules::frees_all_turns_of(Side side, const PathState& state,
                                    const PathState& other) const {
  if (state.last == other.last) return true;
  if (!ranks_arrivals() || state.last == kNoStep || other.last == kNoStep) return false;
  if (side == Side::kForward) {
    return surely_follows(other.times.earliest, state.times.certain,
                          order_.certain.is_strict && !order_.earliest.is_strict);
  }
  // A later departure is as good only where one comparison is the whole rule.
  return order_.certain == order_.earliest && order_.highest_known == kLargestCost &&
         surely_follows(state.times.departure, other.times.departure, false);
}

}  // namespace pg_paths::search
