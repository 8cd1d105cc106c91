#include "graph/on_demand_view.h"

#include <algorithm>
#include <cmath>

#include "base/assertion.h"
#include "base/hashing.h"

namespace pg_paths::graph {

EvaluatedGraph::EvaluatedGraph(const Topology& topology, CostsPerEdge costs_per_edge,
                               MemoryBudget& budget)
    : shift_(costs_per_edge == CostsPerEdge::kTwo ? 0 : 1),
      closed_steps_(budget, std::size_t{topology.edge_count()} / 32 + 1),
      costs_(budget, costs_per_edge == CostsPerEdge::kNone
                         ? 0
                         : (std::size_t{topology.edge_count()} * 2) >> shift_),
      closed_vertices_(budget) {
  std::fill(closed_steps_.begin(), closed_steps_.end(), ~std::uint64_t{0});
}

void EvaluatedGraph::set(Step step, const std::optional<double>& cost) {
  const std::uint64_t bit = std::uint64_t{1} << (index(step) % 64);
  std::uint64_t& word = closed_steps_[index(step) / 64];
  word = cost ? word & ~bit : word | bit;
  if (cost && !costs_.empty()) costs_[place(step)] = *cost;
}

std::optional<double> EvaluatedGraph::cost(Step step) const {
  if (test_bit(closed_steps_.data(), index(step))) return std::nullopt;
  return costs_.empty() ? 1.0 : costs_[place(step)];
}

OnDemandView::OnDemandView(View& base, OnDemandParts parts, StepEvaluator& evaluator,
                           Context& context)
    : base_(base),
      parts_(parts),
      evaluator_(evaluator),
      context_(context),
      cost_range_(has_own_costs() || base.cost_range() != CostRange::kUnit ? CostRange::kNonNegative
                                                                           : CostRange::kUnit),
      tested_vertices_(context.memory()),
      closed_vertices_(context.memory()),
      evaluated_index_(context),
      evaluated_steps_(context.memory()),
      arranged_costs_{Array<double>(context.memory()), Array<double>(context.memory())},
      arranged_vertices_{Bitmap(context.memory()), Bitmap(context.memory())},
      listed_vertices_(context.memory()),
      list_indexes_{KeyIndexBuilder(context), KeyIndexBuilder(context)},
      lists_(context.memory()),
      list_memory_(&context.memory()) {}

void OnDemandView::open(bool evaluate_all) {
  // A negative step that no search met could be the one that matters.
  const bool checks_all = evaluate_all || parts_.allow_negative;
  if (evaluate_all || (has_own_costs() && checks_all)) this->evaluate_all(true);
  has_plain_base_ = !has_own_costs();
  for (const std::span<const NegativeOrNanCost> some : base_.negative_or_nan_costs()) {
    has_plain_base_ &= some.empty();
    if (!checks_all) continue;
    for (const NegativeOrNanCost& flagged : some) {
      if (open_cost(flagged.step)) check(flagged.step, flagged.cost);
    }
  }
  if (!has_own_costs() || !all_evaluated_) return;
  const std::uint32_t stored_edges = base_.overlay().base().edge_count();
  for (std::uint32_t number = 0; number < 2 * base_.overlay().edge_count(); ++number) {
    context_.poll();
    const Step step{number};
    if (index(edge_of(step)) < stored_edges &&
        !is_negative_or_nan(all_evaluated_->cost(step).value_or(0)))
      continue;
    check(step, open_cost(step).value_or(0));
  }
}

// The cost of any step at all, or null if no search could take it.
std::optional<double> OnDemandView::open_cost(Step step) {
  context_.poll();
  if (!base_.passes_filters(step) || base_.overlay().is_removed(edge_of(step))) return std::nullopt;
  const EdgeEnds ends = base_.overlay().ends(edge_of(step));
  const VertexId tail = is_reversed(step) ? ends.target : ends.source;
  const VertexId head = is_reversed(step) ? ends.source : ends.target;
  if (!contains(tail) || !contains(head)) return std::nullopt;
  const bool is_walked_forwards = tail == head && is_reversed(step) &&
                                  base_.passes_filters(opposite(step)) &&
                                  evaluate(tail, opposite(step), head);
  return is_walked_forwards ? std::nullopt : evaluate(tail, step, head);
}

void OnDemandView::check(Step step, double cost) {
  if (!is_negative_or_nan(cost)) return;
  if (!parts_.allow_negative || !std::isfinite(cost)) evaluator_.refuse({step, cost});
  cost_range_ = CostRange::kSomeNegative;
}

bool OnDemandView::passes(VertexId vertex) {
  if (!parts_.filters_vertices) return true;
  if (!all_evaluated_ && !tested_vertices_.test(index(vertex))) {
    if (!evaluator_.passes(vertex)) closed_vertices_.set(index(vertex));
    tested_vertices_.set(index(vertex));
  }
  return !closed_vertices_.test(index(vertex));
}

std::optional<double> OnDemandView::evaluate(VertexId tail, Step step, VertexId head) {
  if (!all_evaluated_ && evaluator_.should_evaluate_all()) evaluate_all(false);
  if (all_evaluated_ && index(edge_of(step)) < base_.overlay().base().edge_count()) {
    return all_evaluated_->cost(step);
  }
  const EdgeEnds ends = is_reversed(step) ? EdgeEnds{head, tail} : EdgeEnds{tail, head};
  // A weight is needed for so many steps that remembering would cost more than it saves.
  if (parts_.is_repeatable && has_own_costs()) return evaluator_.cost(step, ends);
  const Step key = parts_.ways_are_alike ? make_step(edge_of(step), false) : step;
  std::optional<std::uint32_t> known = evaluated_index_.index().find(
      scramble_to_32_bits(index(key)),
      [&](std::uint32_t entry) { return evaluated_steps_[entry].step == key; });
  if (!known) {
    const std::optional<double> cost = evaluator_.cost(step, ends);
    known = static_cast<std::uint32_t>(evaluated_steps_.size());
    evaluated_steps_.push_back({key, cost.has_value(), cost.value_or(0)});
    evaluated_index_.add(scramble_to_32_bits(index(key)), *known);
  }
  return evaluated_steps_[*known].is_open ? std::optional(evaluated_steps_[*known].cost)
                                          : std::nullopt;
}

// What has been evaluated already stands.
void OnDemandView::evaluate_all(bool is_needed) {
  PG_PATHS_ASSERT(!all_evaluated_);
  const Topology& topology = base_.overlay().base();
  EvaluatedGraph all(topology, parts_.costs_per_edge, context_.memory());
  if (!evaluator_.evaluate_all(all, is_needed)) return;
  for (const EvaluatedStep& known : evaluated_steps_) {
    context_.poll();
    if (index(edge_of(known.step)) >= topology.edge_count()) continue;
    const std::optional<double> cost = known.is_open ? std::optional(known.cost) : std::nullopt;
    all.set(known.step, cost);
    if (parts_.ways_are_alike) all.set(opposite(known.step), cost);
  }
  if (parts_.filters_vertices) {
    for (std::uint32_t vertex = 0; vertex < vertex_count(); ++vertex) {
      context_.poll();
      const bool fails = !tested_vertices_.test(vertex) && all.closed_vertices().test(vertex);
      if (fails || !base_.contains(VertexId{vertex})) closed_vertices_.set(vertex);
    }
    closed_vertices_.cover(vertex_count());
  }
  all_evaluated_.emplace(std::move(all));
}

bool OnDemandView::admits(VertexId tail, Step step, VertexId head) {
  return passes(tail) && passes(head) && evaluate(tail, step, head).has_value();
}

// Holds only open arcs.
OnDemandView::List OnDemandView::make_list(Side side, VertexId vertex) {
  const Arcs base = base_.arcs(side, vertex);
  if (base.size == 0 || !contains(vertex)) return {vertex, 0, nullptr, nullptr};
  std::pmr::polymorphic_allocator<> memory(&list_memory_);
  Arc* const arcs = memory.allocate_object<Arc>(base.size);
  double* const costs =
      cost_range_ != CostRange::kUnit ? memory.allocate_object<double>(base.size) : nullptr;
  // The rows of a long list lie all over the table, and waiting for each would be most of the work.
  constexpr std::uint32_t kLookAhead = 12;
  std::uint32_t size = 0;
  for (std::uint32_t i = 0; i < base.size; ++i) {
    context_.poll();
    if (i + kLookAhead < base.size && !all_evaluated_) {
      evaluator_.expect(edge_of(base.step(i + kLookAhead)),
                        edge_of(base.step(std::min(i + 2 * kLookAhead, base.size - 1))));
    }
    double cost = base.cost(i);
    Arc arc = base.arcs[i];
    Step step = base.step(i);
    // A loop is listed once, forwards, but a filter may allow only the other way round.
    const bool may_turn_round = arc.neighbour == vertex && !is_reversed(step) &&
                                base_.passes_filters(step) && base_.passes_filters(opposite(step));
    if ((cost == kClosed && !may_turn_round) || !passes(arc.neighbour)) continue;
    const bool is_forward = side == Side::kForward;
    std::optional<double> step_cost =
        evaluate(is_forward ? vertex : arc.neighbour, step, is_forward ? arc.neighbour : vertex);
    if (!step_cost && may_turn_round) {
      cost = base_.reversed_loop_cost(vertex, edge_of(step));
      step = opposite(step);
      arc.away = opposite(arc.away);
      step_cost = evaluate(vertex, step, vertex);
    }
    if (!step_cost) continue;
    if (has_own_costs()) cost = *step_cost;
    check(step, cost);
    if (cost == kClosed) continue;
    arcs[size] = arc;
    if (costs != nullptr) costs[size] = cost;
    ++size;
  }
  return {vertex, size, arcs, costs};
}

// Makes the base's own list show the evaluated costs, which spares a copy. False if it cannot.
bool OnDemandView::screen_in_place(Arcs& arcs, VertexId vertex) {
  if (arcs.closed_steps != nullptr || base_.overlay().is_touched(vertex)) return false;
  if (!has_own_costs() && !has_plain_base_) return false;
  arcs.closed_steps = all_evaluated_->closed_steps();
  if (parts_.filters_vertices) arcs.closed_vertices = closed_vertices_.words().data();
  arcs.screened = true;
  if (!has_own_costs()) return true;

  const std::span<const Arc> all = base_.overlay().base().arcs();
  const auto side = static_cast<std::size_t>(arcs.side);
  arranged_costs_[side].grow_to(all.size());
  double* const costs = arranged_costs_[side].data() + (arcs.arcs - all.data());
  arcs.costs = costs;
  if (arranged_vertices_[side].test(index(vertex))) return true;
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    costs[i] = all_evaluated_->cost(arcs.step(i)).value_or(kClosed);
    if (is_negative_or_nan(costs[i]) && contains(vertex)) check(arcs.step(i), arcs.cost(i));
  }
  arranged_vertices_[side].set(index(vertex));
  return true;
}

Arcs OnDemandView::arcs(Side side, VertexId vertex) {
  KeyIndexBuilder& listed = list_indexes_[static_cast<std::size_t>(side)];
  std::optional<std::uint32_t> found;
  if (listed_vertices_.test(index(vertex))) {
    found = listed.index().find(scramble_to_32_bits(index(vertex)),
                                [&](std::uint32_t list) { return lists_[list].vertex == vertex; });
  }
  if (!found && all_evaluated_) {
    Arcs arcs = base_.arcs(side, vertex);
    if (screen_in_place(arcs, vertex)) return arcs;
  }
  if (!found) {
    const List list = make_list(side, vertex);
    found = static_cast<std::uint32_t>(lists_.size());
    lists_.push_back(list);
    listed.add(scramble_to_32_bits(index(vertex)), *found);
    listed_vertices_.set(index(vertex));
  }
  Arcs arcs;
  arcs.arcs = lists_[*found].arcs;
  arcs.costs = lists_[*found].costs;
  arcs.size = lists_[*found].size;
  arcs.side = side;
  return arcs;
}

}  // namespace pg_paths::graph
