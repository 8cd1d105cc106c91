#include "search/pattern/product.h"

#include <algorithm>
#include <map>

namespace pg_paths::search {
namespace {

using graph::CostRange;
using graph::Side;
using graph::Step;
using graph::VertexId;

Automaton::State origin_state(Side side) {
  return side == Side::kForward ? Automaton::kInitial : Automaton::kFinal;
}

// Never null, even for no values.
template <typename T>
const T* copy_to(std::pmr::memory_resource& arena, const Vector<T>& values) {
  T* copy = std::pmr::polymorphic_allocator<T>(&arena).allocate(values.size());
  std::copy(values.begin(), values.end(), copy);
  return copy;
}

}  // namespace

Product::Product(graph::Graph& base, const Automaton& automaton, Measure measure, Context& context)
    : base_(base),
      automaton_(automaton),
      exit_cost_(neutral_cost(measure)),
      context_(context),
      nodes_(context.memory()),
      node_numbers_(context),
      moves_(context.memory()),
      lists_(&context.memory()),
      new_arcs_(&context.memory()),
      new_costs_(&context.memory()) {
  for (const Automaton::Leaf& step : automaton.steps()) {
    step_range_ = std::max(step_range_, step.graph->cost_range());
    lazy_ = lazy_ || step.graph->is_lazy();
  }
}

const Automaton::Transition& Product::transition(Step step) const {
  return automaton_.transition(moves_[index(step)].transition);
}

std::uint32_t Product::vertex_count() const {
  return static_cast<std::uint32_t>(nodes_.size());
}

CostRange Product::cost_range() const {
  return std::max(step_range_, CostRange::kNonNegative);
}

VertexId Product::base_vertex(VertexId vertex) const {
  return nodes_[index(vertex)].base_vertex;
}

std::optional<Step> Product::base_step(Step step) const {
  if (transition(step).to == Automaton::kFinal) return std::nullopt;
  return moves_[index(step)].base_step;
}

VertexId Product::origin(Side side, VertexId base_vertex) {
  return intern(base_vertex, origin_state(side));
}

bool Product::is_origin(Side side, VertexId vertex) const {
  return nodes_[index(vertex)].state == origin_state(side);
}

VertexId Product::intern(VertexId base_vertex, Automaton::State state) {
  Slot number = node_numbers_.find(base_vertex, state);
  if (number == kNoSlot) {
    number = checked_slot(nodes_.size());
    nodes_.push_back({base_vertex, state, {}});
    node_numbers_.set(base_vertex, state, number);
  }
  return VertexId{number};
}

bool Product::passes(const Automaton::Transition& transition, VertexId base_vertex) {
  if (!automaton_.passes_tests(transition, base_vertex, context_)) return false;
  const bool at_an_end =
      transition.from == Automaton::kInitial || transition.to == Automaton::kFinal;
  return !at_an_end || base_.contains(base_vertex);
}

// Tests apply where the step starts: here going forward, at the neighbour going backward.
void Product::list_moves(Side side, VertexId base_vertex, std::uint32_t transition) {
  const Automaton::Transition& rule = automaton_.transition(transition);
  const bool forward = side == Side::kForward;
  if (forward && !passes(rule, base_vertex)) return;
  const auto add = [&](VertexId neighbour, Step step, double cost) {
    context_.poll();
    if (cost == graph::kClosed || (!forward && !passes(rule, neighbour))) return;
    const Step own_step{checked_slot(moves_.size())};
    moves_.push_back({step, transition});
    new_arcs_.push_back({intern(neighbour, forward ? rule.to : rule.from), own_step});
    new_costs_.push_back(cost);
  };
  if (rule.to == Automaton::kFinal) return add(base_vertex, Step{}, exit_cost_);
  graph::Graph& graph = *automaton_.step(rule.to).graph;
  if (!graph.contains(base_vertex)) return;
  const graph::Arcs arcs = graph.arcs(side, base_vertex);
  for (std::uint32_t i = 0; i < arcs.size; ++i) add(arcs.neighbour(i), arcs.step(i), arcs.cost(i));
}

Product::ArcList Product::make_list(Side side, VertexId vertex) {
  const Node node = nodes_[index(vertex)];
  new_arcs_.clear();
  new_costs_.clear();
  for (const std::uint32_t transition : automaton_.transitions(side, node.state)) {
    context_.poll();
    list_moves(side, node.base_vertex, transition);
  }
  return {copy_to(lists_, new_arcs_), copy_to(lists_, new_costs_),
          static_cast<std::uint32_t>(new_arcs_.size())};
}

graph::Arcs Product::arcs(Side side, VertexId vertex) {
  const auto which = static_cast<std::size_t>(side);
  ArcList list = nodes_[index(vertex)].lists[which];
  if (list.costs == nullptr) {
    list = make_list(side, vertex);
    nodes_[index(vertex)].lists[which] = list;
  }
  graph::Arcs arcs;  // marked as forward on both sides, so that steps read back unchanged
  arcs.arcs = list.arcs;
  arcs.costs = list.costs;
  arcs.size = list.size;
  return arcs;
}

template <typename Visit>
void Product::for_each_graph(Side side, Automaton::State state, Visit visit) const {
  for (const std::uint32_t transition : automaton_.transitions(side, state)) {
    context_.poll();
    const Automaton::State to = automaton_.transition(transition).to;
    if (to != Automaton::kFinal) visit(*automaton_.step(to).graph);
  }
}

std::uint32_t Product::degree_hint(Side side, VertexId vertex) const {
  const Node& node = nodes_[index(vertex)];
  std::uint64_t degree = 1;
  for_each_graph(side, node.state, [&](const graph::Graph& graph) {
    degree += graph.degree_hint(side, node.base_vertex);
  });
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(degree, graph::kMaxCount));
}

void Product::prefetch(Side side, std::span<const VertexId> vertices) {
  std::pmr::map<graph::Graph*, Vector<VertexId>> wanted(&context_.memory());
  for (const VertexId vertex : vertices) {
    const Node& node = nodes_[index(vertex)];
    for_each_graph(side, node.state, [&](graph::Graph& graph) {
      Vector<VertexId>& list = wanted[&graph];
      if (list.empty() || list.back() != node.base_vertex) list.push_back(node.base_vertex);
    });
  }
  for (const auto& [graph, list] : wanted) graph->prefetch(side, list);
}

}  // namespace pg_paths::search
