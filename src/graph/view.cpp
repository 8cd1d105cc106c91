#include "graph/view.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assertion.h"
#include "base/prefetch.h"

namespace pg_paths::graph {
namespace {

template <typename T>
const T* data_or_null(std::span<const T> values) {
  return values.empty() ? nullptr : values.data();
}

std::uint64_t list_number(Side side, VertexId vertex) {
  return std::uint64_t{index(vertex)} * 2 + static_cast<std::uint64_t>(side);
}

}  // namespace

View::View(const Overlay& overlay, ViewParts parts, MemoryBudget& budget)
    : overlay_(overlay),
      parts_(std::move(parts)),
      budget_(budget),
      cost_range_(parts_.weighted ? CostRange::kNonNegative : CostRange::kUnit),
      closed_vertices_(parts_.filters.closed_vertices()),
      changed_closed_vertices_(budget),
      added_costs_(budget),
      added_closed_steps_(budget),
      added_negative_or_nan_costs_(budget),
      lists_{std::pmr::unordered_map<VertexId, List>(&budget),
             std::pmr::unordered_map<VertexId, List>(&budget)},
      bad_steps_(&budget) {}

inline Topology::Run View::base_run(Side side, VertexId vertex) const {
  const Topology& base = overlay_.base();
  if (parts_.walk == Walk::kBoth) return base.incident(vertex);
  if (parts_.walk == Walk::kNone) return {0, 0};
  const bool leaves_by_source = (parts_.walk == Walk::kForward) == (side == Side::kForward);
  return leaves_by_source ? base.outgoing(vertex) : base.incoming(vertex);
}

inline Arcs View::base_arcs(Side side, VertexId vertex) const {
  const Topology::Run run = base_run(side, vertex);
  const bool loops_twice = parts_.walk == Walk::kBoth && overlay_.base().has_self_loops();
  const std::span<const double> costs = parts_.weights.costs(side);
  Arcs arcs;
  arcs.arcs = overlay_.base().arcs().data() + run.begin;
  arcs.costs = costs.empty() ? nullptr : costs.data() + run.begin;
  const std::span<const SmallCost> small_costs = parts_.weights.small_costs(side);
  arcs.small_costs = small_costs.empty() ? nullptr : small_costs.data() + run.begin;
  arcs.closed_steps = data_or_null(parts_.filters.closed_steps());
  arcs.closed_vertices = data_or_null(closed_vertices_);
  arcs.size = run.end - run.begin;
  arcs.loops_listed_twice = loops_twice ? vertex : kNoVertex;
  arcs.side = side;
  arcs.screened = loops_twice || arcs.closed_steps != nullptr || arcs.closed_vertices != nullptr;
  return arcs;
}

Arcs View::arcs(Side side, VertexId vertex) {
  if (may_refuse_costs()) [[unlikely]] {
    const auto bad = bad_steps_.find(list_number(side, vertex));
    if (bad != bad_steps_.end()) refuse_(bad->second);
  }
  if (!overlay_.is_touched(vertex)) return base_arcs(side, vertex);

  auto& lists = lists_[static_cast<std::size_t>(side)];
  auto found = lists.find(vertex);
  if (found == lists.end()) found = lists.emplace(vertex, make_list(side, vertex)).first;
  const List& list = found->second;
  Arcs arcs;
  arcs.arcs = list.arcs.data();
  arcs.costs = parts_.weighted ? list.costs.data() : nullptr;
  arcs.size = static_cast<std::uint32_t>(list.arcs.size());
  arcs.side = side;
  return arcs;
}

// Holds only open arcs, so that it needs no screening and points into nothing that can grow.
View::List View::make_list(Side side, VertexId vertex) const {
  List list{Vector<Arc>(&budget_), Vector<double>(&budget_)};
  const auto keep = [&](const Arc& arc, double cost) {
    if (cost == kClosed) return;
    PG_PATHS_ASSERT(!is_closed(arc.neighbour));
    list.arcs.push_back(arc);
    if (parts_.weighted) list.costs.push_back(cost);
  };

  if (index(vertex) < overlay_.base().vertex_count()) {
    const Arcs base = base_arcs(side, vertex);
    list.arcs.reserve(base.size + 1);
    if (parts_.weighted) list.costs.reserve(base.size + 1);
    for (std::uint32_t i = 0; i < base.size; ++i) {
      if (!overlay_.is_removed(edge_of(base.step(i)))) keep(base.arcs[i], base.cost(i));
    }
  }
  overlay_.for_each_added_arc(vertex, [&](const Arc& arc) {
    const Step step = side == Side::kForward ? arc.away : opposite(arc.away);
    if (!passes_filters(step) || is_closed(arc.neighbour)) return;
    if (arc.neighbour == vertex && is_reversed(step) && passes_filters(opposite(step))) return;
    keep(arc, parts_.weighted ? added_costs_[added_position(step)] : 1.0);
  });
  return list;
}

std::uint32_t View::degree_hint(Side side, VertexId vertex) const {
  if (index(vertex) >= overlay_.base().vertex_count()) return 1;
  const Topology::Run run = base_run(side, vertex);
  return run.end - run.begin;
}

void View::warm_up(Side side, VertexId soon, VertexId later) const {
  const Topology& base = overlay_.base();
  if (std::max(index(soon), index(later)) >= base.vertex_count()) return;
  base.prefetch_runs(later);
  const Topology::Run run = base_run(side, soon);
  if (run.begin == run.end) return;
  fetch_ahead(&base.arcs()[run.begin]);
  fetch_ahead(&base.arcs()[run.end - 1]);
  const auto prefetch = [run](auto costs) {
    if (costs.empty()) return;
    fetch_ahead(&costs[run.begin]);
    fetch_ahead(&costs[run.end - 1]);
  };
  prefetch(parts_.weights.costs(side));
  prefetch(parts_.weights.small_costs(side));
}

std::uint32_t View::added_position(Step step) const {
  PG_PATHS_ASSERT(index(edge_of(step)) >= overlay_.base().edge_count());
  return index(step) - 2 * overlay_.base().edge_count();
}

bool View::is_walked(Step step) const {
  return parts_.walk == Walk::kBoth ||
         parts_.walk == (is_reversed(step) ? Walk::kReverse : Walk::kForward);
}

bool View::passes_filters(Step step) const {
  if (!is_walked(step)) return false;
  if (index(edge_of(step)) < overlay_.base().edge_count()) {
    return !test_bit(parts_.filters.closed_steps(), index(step));
  }
  return !added_closed_steps_.test(added_position(step));
}

double View::reversed_loop_cost(VertexId vertex, EdgeId loop) const {
  if (index(loop) >= overlay_.base().edge_count()) {
    return added_costs(loop).reverse.value_or(kClosed);
  }
  const Arcs arcs = base_arcs(Side::kForward, vertex);
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    if (arcs.step(i) == make_step(loop, true)) return arcs.unscreened_cost(i);
  }
  return kClosed;
}

bool View::is_open(Step step) const {
  if (!passes_filters(step) || overlay_.is_removed(edge_of(step))) return false;
  const EdgeEnds ends = overlay_.ends(edge_of(step));
  if (ends.source == ends.target && is_reversed(step) && passes_filters(opposite(step))) {
    return false;
  }
  return !is_closed(ends.source) && !is_closed(ends.target);
}

std::optional<NegativeOrNanCost> View::check_costs(bool allow_negative, Context& context) {
  bad_steps_.clear();
  if (!parts_.weighted) return std::nullopt;
  bool negative = false;
  for (const std::span<const NegativeOrNanCost> some : negative_or_nan_costs()) {
    for (const NegativeOrNanCost& flagged : some) {
      context.poll();
      const bool allowed = allow_negative && std::isfinite(flagged.cost);
      if ((allowed && negative) || !is_open(flagged.step)) continue;
      if (!allowed) return flagged;
      negative = true;
    }
  }
  cost_range_ = negative ? CostRange::kSomeNegative : CostRange::kNonNegative;
  return std::nullopt;
}

void View::refuse_bad_costs_when_met(std::function<void(const NegativeOrNanCost&)> refuse,
                                     Context& context) {
  refuse_ = std::move(refuse);
  bad_steps_.clear();
  for (const std::span<const NegativeOrNanCost> some : negative_or_nan_costs()) {
    for (const NegativeOrNanCost& flagged : some) {
      context.poll();
      if (!is_open(flagged.step)) continue;
      const EdgeEnds ends = overlay_.ends(edge_of(flagged.step));
      const Side from_source = is_reversed(flagged.step) ? Side::kBackward : Side::kForward;
      bad_steps_.try_emplace(list_number(from_source, ends.source), flagged);
      bad_steps_.try_emplace(list_number(opposite(from_source), ends.target), flagged);
    }
  }
}

void View::set_costs(EdgeId edge, const EdgeCosts& costs) {
  for (const bool reversed : {false, true}) {
    const Step step = make_step(edge, reversed);
    const std::optional<double>& cost = reversed ? costs.reverse : costs.forward;
    const std::uint32_t position = added_position(step);
    if (!cost) {
      added_closed_steps_.set(position);
    } else if (parts_.weighted) {
      added_costs_.grow_to(std::size_t{position} + 1);
      added_costs_[position] = *cost;
      if (is_negative_or_nan(*cost)) added_negative_or_nan_costs_.push_back({step, *cost});
    }
  }
}

EdgeCosts View::added_costs(EdgeId edge) const {
  const auto cost_of = [&](bool reversed) -> std::optional<double> {
    const std::uint32_t position = added_position(make_step(edge, reversed));
    if (added_closed_steps_.test(position)) return std::nullopt;
    return parts_.weighted ? added_costs_[position] : 1.0;
  };
  return {cost_of(false), cost_of(true)};
}

void View::set_closed(VertexId vertex, bool closed) {
  if (is_closed(vertex) == closed) return;
  if (changed_closed_vertices_.is_unused()) {
    changed_closed_vertices_.set_all(closed_vertices_);
    changed_closed_vertices_.cover(overlay_.base().vertex_count());
  }
  if (closed) {
    changed_closed_vertices_.set(index(vertex));
  } else {
    changed_closed_vertices_.clear(index(vertex));
  }
  closed_vertices_ = changed_closed_vertices_.words();
}

void View::forget_lists(VertexId vertex) {
  for (auto& lists : lists_) lists.erase(vertex);
}

void View::forget_all_lists() {
  for (auto& lists : lists_) lists.clear();
}

}  // namespace pg_paths::graph
