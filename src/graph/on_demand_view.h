#pragma once

// A view with filters, and perhaps weights, that are evaluated only where a search goes. Results
// are remembered, so that even a volatile expression gives one graph.

#include <array>
#include <cstdint>
#include <memory_resource>
#include <optional>

#include "graph/key_index.h"
#include "graph/view.h"

namespace pg_paths::graph {

// What the expressions say of all vertices, and of all edges of the topology.
class EvaluatedGraph {
 public:
  // Every step starts closed.
  EvaluatedGraph(const Topology& topology, CostsPerEdge costs_per_edge, MemoryBudget& budget);

  void set(EdgeId edge, const EdgeCosts& costs) {
    set(make_step(edge, false), costs.forward);
    set(make_step(edge, true), costs.reverse);
  }
  void set(Step step, const std::optional<double>& cost);
  std::optional<double> cost(Step step) const;

  const std::uint64_t* closed_steps() const { return closed_steps_.data(); }
  Bitmap& closed_vertices() { return closed_vertices_; }

 private:
  std::size_t place(Step step) const { return index(step) >> shift_; }

  unsigned shift_;
  Array<std::uint64_t> closed_steps_;
  Array<double> costs_;
  Bitmap closed_vertices_;
};

// Evaluates the expressions, at a price.
class StepEvaluator {
 public:
  virtual bool passes(VertexId vertex) = 0;

  // Null if a filter closes the step. Both ends have passed.
  virtual std::optional<double> cost(Step step, EdgeEnds ends) = 0;

  // Tells that cost() will soon be asked about an edge, and some time after that about another.
  virtual void expect(EdgeId soon, EdgeId later) = 0;

  // True once evaluating one by one has cost as much as evaluating all would.
  virtual bool should_evaluate_all() = 0;

  // Unless it `is_needed`, an error makes it return false, and should_evaluate_all() from then on.
  virtual bool evaluate_all(EvaluatedGraph& all, bool is_needed) = 0;

  // Throws.
  virtual void refuse(const NegativeOrNanCost& flagged) = 0;

 protected:
  ~StepEvaluator() = default;
};

struct OnDemandParts {
  CostsPerEdge costs_per_edge = CostsPerEdge::kNone;  // none if the view's own costs hold
  bool filters_vertices = false;
  bool ways_are_alike = false;  // an edge gets one result, whichever way it is walked
  bool allow_negative = false;
  bool is_repeatable = false;  // a step would get the same result again
};

class OnDemandView final : public Graph {
 public:
  // All arguments must outlive it, and `base` may not change meanwhile.
  OnDemandView(View& base, OnDemandParts parts, StepEvaluator& evaluator, Context& context);

  // Call once before the first search. With `evaluate_all`, a bad cost anywhere is refused;
  // otherwise only one that a search meets.
  void open(bool evaluate_all);

  std::uint32_t vertex_count() const override { return base_.vertex_count(); }
  bool contains(VertexId vertex) override { return base_.contains(vertex) && passes(vertex); }
  Arcs arcs(Side side, VertexId vertex) override;
  std::uint32_t degree_hint(Side side, VertexId vertex) const override {
    return base_.degree_hint(side, vertex);
  }
  CostRange cost_range() const override { return cost_range_; }
  void warm_up(Side side, VertexId soon, VertexId later) const override {
    base_.warm_up(side, soon, later);
  }

  Graph* unfiltered() override { return has_plain_base_ ? &base_ : nullptr; }
  bool admits(VertexId tail, Step step, VertexId head) override;
  bool evaluates_per_row() const override { return !all_evaluated_; }

 private:
  struct List {
    VertexId vertex;
    std::uint32_t size;
    const Arc* arcs;
    const double* costs;
  };

  struct EvaluatedStep {
    Step step;
    bool is_open;
    double cost;
  };

  bool has_own_costs() const { return parts_.costs_per_edge != CostsPerEdge::kNone; }
  bool passes(VertexId vertex);
  std::optional<double> evaluate(VertexId tail, Step step, VertexId head);
  void evaluate_all(bool is_needed);
  void check(Step step, double cost);
  std::optional<double> open_cost(Step step);
  List make_list(Side side, VertexId vertex);
  bool screen_in_place(Arcs& arcs, VertexId vertex);

  View& base_;
  OnDemandParts parts_;
  StepEvaluator& evaluator_;
  Context& context_;
  CostRange cost_range_;
  bool has_plain_base_ = false;

  Bitmap tested_vertices_;
  Bitmap closed_vertices_;
  KeyIndexBuilder evaluated_index_;
  Array<EvaluatedStep> evaluated_steps_;
  std::optional<EvaluatedGraph> all_evaluated_;

  // Once all is evaluated: by Side, the costs of the visited vertices, in the topology's order.
  std::array<Array<double>, 2> arranged_costs_;
  std::array<Bitmap, 2> arranged_vertices_;

  Bitmap listed_vertices_;
  std::array<KeyIndexBuilder, 2> list_indexes_;  // by Side
  Array<List> lists_;
  std::pmr::monotonic_buffer_resource list_memory_;
};

}  // namespace pg_paths::graph
