#pragma once

// What a path must remember under a budget or a rule for turns, and how that changes with each
// step. Methods build paths on either side; this is the one place that knows which of two steps is
// then the earlier.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <optional>
#include <span>

#include "search/core/arc_values.h"
#include "search/core/request.h"
#include "search/core/turns.h"

namespace pg_paths::search {

inline constexpr graph::Step kNoStep{std::numeric_limits<std::uint32_t>::max()};

// A step's numbers in a TurnOrder. Those that it lacks rule nothing in or out.
struct StepTimes {
  double departure = std::numeric_limits<double>::quiet_NaN();
  double earliest = -kInfinity;
  double latest = kInfinity;
  double certain = kInfinity;
};

struct PathState {
  double spent = 0;            // of the budget
  graph::Step last = kNoStep;  // the base step last added, where there are turns
  StepTimes times{};           // of that step
};

class StateRules {
 public:
  enum class TurnStatus : std::uint8_t { kForbidden, kFree, kUnknown };

  // The arcs of a vertex, with the numbers that line up with them.
  struct Choices {
    graph::Side side = graph::Side::kForward;
    graph::Arcs arcs;
    graph::Arcs charges;
    graph::Arcs departures;
    graph::Arcs earliest;
    graph::Arcs latest;
    graph::Arcs certain;
  };

  // Positions among those arcs: all of them, or a stretch of a sorted list and its unsorted tail.
  class Shortlist {
   public:
    Shortlist() = default;
    explicit Shortlist(std::uint32_t arc_count) : size_(arc_count) {}
    Shortlist(std::span<const std::uint32_t> stretch, std::span<const std::uint32_t> tail)
        : stretch_(stretch),
          tail_(tail),
          size_(static_cast<std::uint32_t>(stretch.size() + tail.size())) {}

    std::uint32_t size() const { return size_; }
    std::uint32_t operator[](std::uint32_t k) const {
      if (k < stretch_.size()) return stretch_[k];
      return tail_.empty() ? k : tail_[k - stretch_.size()];
    }

   private:
    std::span<const std::uint32_t> stretch_;
    std::span<const std::uint32_t> tail_;
    std::uint32_t size_ = 0;
  };

  static bool are_needed_by(const Request& request) {
    return request.turns != nullptr || request.budget != nullptr;
  }

  StateRules(const Space& space, const Request& request);

  bool has_turns() const { return turns_ != nullptr; }
  bool has_turn_weights() const { return has_turn_weights_; }
  bool has_order() const { return departures_.has_value(); }

  // Whether one arrival at a vertex can make another needless. Otherwise only paths with the same
  // last step can be compared.
  bool ranks_arrivals() const { return order_.certain.values != nullptr; }

  graph::Graph* budget() const { return budget_; }
  double max_budget() const { return max_budget_; }

  // `arcs` must be the whole list of `vertex`.
  Choices choices(graph::Side side, graph::VertexId vertex, const graph::Arcs& arcs);

  // At least the arcs that the order lets follow `state`, but for those that are free after
  // `dominator`, which may be null. A long list that is read often is sorted by departure, so that
  // a hub does not cost the square of its degree. Valid as long as this is.
  Shortlist shortlist(const PathState& state, const PathState* dominator, const Choices& choices);

  // What the order says about going on from `state` by arc `i`.
  TurnStatus turn_status(const PathState& state, const Choices& choices, std::uint32_t i) const;

  // The state after arc `i`. Null if that breaks the budget.
  std::optional<PathState> after(const PathState& state, const Choices& choices,
                                 std::uint32_t i) const;

  // The cost of the turn at a base vertex from the base step last added to the next, or kClosed.
  double turn_cost(graph::Side side, graph::Step last, graph::VertexId via, graph::Step next);

  // Whether the order shows that each step that may follow `other` is free after `state`.
  bool frees_all_turns_of(graph::Side side, const PathState& state, const PathState& other) const;

  // Whether `state` is certain of at least as many next steps as `other`.
  static bool frees_more_turns(graph::Side side, const PathState& state, const PathState& other) {
    return side == graph::Side::kForward ? state.times.certain < other.times.certain
                                         : state.times.departure > other.times.departure;
  }

 private:
  struct SortedList {
    std::uint32_t reads;
    std::uint32_t known;        // how many arcs have a departure
    const std::uint32_t* arcs;  // those by departure, and then the rest; null until it is sorted
  };

  void sort(SortedList& list, const Choices& choices);

  bool is_exact(double time) const { return std::abs(time) < order_.exact_below && is_whole(time); }

  // How far apart two numbers may be through rounding alone.
  double margin(double a, double b) const {
    constexpr double kRounding = 1e-14;
    return kRounding * (std::min(std::abs(a), std::abs(b)) + widest_offset_);
  }

  // Both are false where rounding leaves it open.
  bool surely_follows(double time, double limit, bool strictly) const {
    const double lead = time - limit;
    if (!(std::abs(lead) <= margin(time, limit))) return lead > 0;
    return (strictly ? lead > 0 : lead >= 0) && is_exact(time) && is_exact(limit);
  }
  bool surely_fails_to_follow(double time, double limit, bool strictly) const {
    return surely_follows(limit, time, !strictly);
  }

  std::optional<graph::Step> base_step(const Choices& choices, std::uint32_t i) const {
    const graph::Step step = choices.arcs.step(i);
    return projection_ != nullptr ? projection_->base_step(step) : step;
  }

  double departure(const Choices& choices, std::uint32_t i) const;
  StepTimes times(const Choices& choices, std::uint32_t i) const;
  TurnStatus compare(double departure, const StepTimes& earlier) const;

  Context& context_;
  const Projection* projection_;
  Turns* turns_;
  bool has_turn_weights_;
  TurnOrder order_;
  double sign_;
  double widest_offset_;
  graph::Graph* budget_;
  double max_budget_;
  std::optional<ArcValues> charges_;
  std::optional<ArcValues> departures_;
  std::optional<ArcValues> earliest_;
  std::optional<ArcValues> latest_;
  std::optional<ArcValues> certain_;
  KeyTable known_turns_;  // positions in `turn_costs_`, by the two steps
  Array<double> turn_costs_;
  KeyTable known_lists_;  // positions in `sorted_lists_`, by list_key()
  Array<SortedList> sorted_lists_;
  std::pmr::monotonic_buffer_resource sorted_arcs_;
};

inline double StateRules::departure(const Choices& choices, std::uint32_t i) const {
  const double value = choices.departures.cost(i);
  return value != graph::kClosed ? sign_ * value : StepTimes().departure;
}

inline StepTimes StateRules::times(const Choices& choices, std::uint32_t i) const {
  const auto read = [&](const TurnOrder::Limit& limit, const graph::Arcs& values, double& time) {
    if (limit.values == nullptr) return;
    const double value = values.cost(i);
    if (value >= order_.lowest_known && value <= order_.highest_known) {
      time = sign_ * value + limit.offset;
    }
  };
  StepTimes times;
  if (choices.side == graph::Side::kBackward) times.departure = departure(choices, i);
  read(order_.earliest, choices.earliest, times.earliest);
  read(order_.latest, choices.latest, times.latest);
  read(order_.certain, choices.certain, times.certain);
  return times;
}

inline StateRules::TurnStatus StateRules::compare(double departure,
                                                  const StepTimes& earlier) const {
  if (surely_fails_to_follow(departure, earlier.earliest, order_.earliest.is_strict) ||
      surely_fails_to_follow(earlier.latest, departure, order_.latest.is_strict)) {
    return TurnStatus::kForbidden;
  }
  return surely_follows(departure, earlier.certain, order_.certain.is_strict)
             ? TurnStatus::kFree
             : TurnStatus::kUnknown;
}

inline StateRules::TurnStatus StateRules::turn_status(const PathState& state,
                                                      const Choices& choices,
                                                      std::uint32_t i) const {
  if (state.last == kNoStep || !base_step(choices, i)) return TurnStatus::kFree;
  if (!has_order()) return TurnStatus::kUnknown;
  return choices.side == graph::Side::kForward ? compare(departure(choices, i), state.times)
                                               : compare(state.times.departure, times(choices, i));
}

inline std::optional<PathState> StateRules::after(const PathState& state, const Choices& choices,
                                                  std::uint32_t i) const {
  PathState next{state.spent};
  if (charges_) {
    const double charge = choices.charges.cost(i);
    next.spent = add_costs(state.spent, charge);
    if (charge == graph::kClosed || !cost_within(next.spent, max_budget_)) return std::nullopt;
  }
  if (has_turns()) next.last = base_step(choices, i).value_or(kNoStep);
  if (has_order() && next.last != kNoStep) next.times = times(choices, i);
  return next;
}

}  // namespace pg_paths::search
