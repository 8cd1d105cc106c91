#pragma once

#include <array>
#include <cstdint>
#include <memory_resource>

#include "search/core/key_table.h"
#include "search/core/space.h"
#include "search/pattern/automaton.h"

namespace pg_paths::search {

// The graph whose vertices are pairs of a base vertex and a state, and whose paths from the initial
// to the final state are the matches of a pattern. Only the part that is searched is ever made.
class Product final : public graph::Graph, public Projection {
 public:
  Product(graph::Graph& base, const Automaton& automaton, Measure measure, Context& context);

  const Automaton::Transition& transition(graph::Step step) const;

  std::uint32_t vertex_count() const override;
  bool contains(graph::VertexId /*vertex*/) override { return true; }
  graph::Arcs arcs(graph::Side side, graph::VertexId vertex) override;
  std::uint32_t degree_hint(graph::Side side, graph::VertexId vertex) const override;
  graph::CostRange cost_range() const override;
  bool is_lazy() const override { return lazy_; }
  void prefetch(graph::Side side, std::span<const graph::VertexId> vertices) override;

  graph::Graph& base() const override { return base_; }
  graph::VertexId base_vertex(graph::VertexId vertex) const override;
  std::optional<graph::Step> base_step(graph::Step step) const override;
  graph::VertexId origin(graph::Side side, graph::VertexId base_vertex) override;
  bool is_origin(graph::Side side, graph::VertexId vertex) const override;
  bool has_unit_steps() const override { return step_range_ == graph::CostRange::kUnit; }

 private:
  struct ArcList {
    const graph::Arc* arcs;
    const double* costs;  // null until the list is made
    std::uint32_t size;
  };

  struct Node {
    graph::VertexId base_vertex;
    Automaton::State state;
    std::array<ArcList, 2> lists;  // by side
  };

  // Each entry of each list has a Step of its own, which is its position among these.
  struct Move {
    graph::Step base_step;
    std::uint32_t transition;
  };

  graph::VertexId intern(graph::VertexId base_vertex, Automaton::State state);
  bool passes(const Automaton::Transition& transition, graph::VertexId base_vertex);
  void list_moves(graph::Side side, graph::VertexId base_vertex, std::uint32_t transition);
  ArcList make_list(graph::Side side, graph::VertexId vertex);

  // Calls `visit` on the graph of each step that leaves or enters a state.
  template <typename Visit>
  void for_each_graph(graph::Side side, Automaton::State state, Visit visit) const;

  graph::Graph& base_;
  const Automaton& automaton_;
  double exit_cost_;
  Context& context_;
  graph::CostRange step_range_ = graph::CostRange::kUnit;
  bool lazy_ = false;
  Array<Node> nodes_;
  KeyTable node_numbers_;
  Array<Move> moves_;
  std::pmr::monotonic_buffer_resource lists_;
  Vector<graph::Arc> new_arcs_;
  Vector<double> new_costs_;
};

}  // namespace pg_paths::search
