#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "search/core/criteria.h"
#include "search/core/lower_bounds.h"
#include "search/core/path_state.h"
#include "search/core/sweep.h"
#include "search/methods/single/potentials.h"

namespace pg_paths::search {

// What A* (Hart, Nilsson and Raphael, 1968) and the depth-first search steer by.
//
// Lower bounds on what is left of a path, from searches that set out from its goals. With
// non-negative costs those go only about as far as the guided search pays for, so the two together
// work like a bidirectional search. Bounds only rise, and are always consistent. They ignore
// turns, which can only make a path dearer. A path index gives close bounds for far less work.
class Guide {
 public:
  // For paths that are built on `side`. Without goals, they may end anywhere. Negative costs need
  // exactly one goal.
  Guide(const Space& space, const Criteria& criteria, graph::Side side,
        std::span<const graph::VertexId> goals);

  // Whether the space has lower bounds, and they are on what the criteria compare or limit.
  static bool can_use_index(const Space& space, const Criteria& criteria);

  // A negative cycle may matter to some starts and not to others. Then narrow_to() must be called
  // before each start's search, and throws if that has no finite answer.
  bool depends_on_start() const { return depends_on_start_; }
  void narrow_to(graph::VertexId start);

  graph::Side side() const { return side_; }
  bool uses_index() const { return by_index_ != nullptr; }
  const Potentials* potentials() const { return potentials_ ? &*potentials_ : nullptr; }
  bool depends_on_hops() const { return potentials_ && potentials_->is_indexed_by_hops(); }
  std::uint32_t max_hops() const { return max_hops_; }

  // What to prune against so as to keep every path that measures up to `value`.
  double limit_for(double value) const {
    return pruning_limit(value, potentials_ ? potentials_->magnitude() : 0);
  }

  // A part of what estimate() tests, which needs no cost.
  bool is_within_hops(graph::VertexId vertex, std::uint32_t hops) const {
    return !by_hops_ || hops + by_hops_->bound(vertex) <= max_hops_;
  }

  // Whether a path that has spent this much at `vertex` may still keep the budget.
  bool is_within_budget(graph::VertexId vertex, double spent) const {
    return !by_budget_ || spent + by_budget_->bound(space_.base_vertex(vertex)) <= budget_limit_;
  }

  // At most the objective of any path that is at `vertex` after `hops` and `cost`. Infinity if none
  // can keep the upper bounds.
  double estimate(graph::VertexId vertex, std::uint32_t hops, double cost) const {
    double hops_left = by_hops_ ? by_hops_->bound(vertex) : 0;
    if (hops + hops_left > max_hops_) return kInfinity;
    if (!criteria_.costs_matter()) {
      if (by_index_) hops_left = std::max(hops_left, by_index_->at(space_.base_vertex(vertex)));
      return hops + hops_left <= max_hops_ ? hops + hops_left : kInfinity;
    }
    const double rest =
        potentials_ ? potentials_->cost(vertex, max_hops_ - hops) : cost_left(vertex);
    const double all_cost = join_values(space_.measure, cost, rest);
    if (rest == kInfinity || all_cost > cost_limit_) return kInfinity;
    return criteria_.objective == Objective::kCost ? all_cost : hops + hops_left;
  }

  // Tells that the guided search is about to scan that many arcs at `vertex`.
  void keep_pace(graph::VertexId vertex, std::uint32_t arcs) {
    const double work = (arcs + 1.0) * pace_;
    if (by_hops_) by_hops_->keep_pace(vertex, work);
    if (by_cost_) by_cost_->keep_pace(vertex, work);
    if (by_budget_) by_budget_->keep_pace(space_.base_vertex(vertex), work);
  }

 private:
  class PacedSweep {
   public:
    PacedSweep(const Space& space, graph::Side side, Objective objective, double limit,
               std::span<const graph::VertexId> roots);

    double bound(graph::VertexId vertex) const {
      return std::min(sweep_.distance(vertex), horizon_);
    }

    void keep_pace(graph::VertexId vertex, double work);

   private:
    Sweep sweep_;
    double limit_;
    double horizon_;
    double unguided_work_ = 0;
    double next_growth_ = 0;
  };

  double cost_left(graph::VertexId vertex) const {
    const double swept = by_cost_ ? by_cost_->bound(vertex) : empty_value(space_.measure);
    return by_index_ ? std::max(swept, by_index_->at(space_.base_vertex(vertex))) : swept;
  }

  void use_base_graph(std::span<const graph::VertexId> goals);

  Space space_;
  const Criteria& criteria_;
  graph::Side side_;
  graph::VertexId goal_ = graph::kNoVertex;
  std::uint32_t max_hops_;
  double cost_limit_;
  double budget_limit_ = kInfinity;
  double pace_ = 1;  // the arcs that a sweep may scan for each of the guided search's
  bool depends_on_start_ = false;
  std::optional<PacedSweep> by_hops_;
  std::optional<PacedSweep> by_cost_;
  std::optional<PacedSweep> by_budget_;
  std::unique_ptr<DistanceBound> by_index_;
  std::optional<Potentials> potentials_;
};

}  // namespace pg_paths::search
