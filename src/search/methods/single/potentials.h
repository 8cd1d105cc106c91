#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "search/core/label_tree.h"
#include "search/core/space.h"

namespace pg_paths::search {

// The least cost of a walk between each vertex and the nearest root, where costs may be negative
// (Bellman 1958; Ford 1956). After round k, no walk of up to k hops costs less than is known.
// Without a negative cycle that is one number a vertex; with one, it depends on the hops allowed.
class Potentials {
 public:
  // Grows from the roots on `side`, within `region` unless that is null. The region must stay valid
  // until index_by_hops() has run, if it does.
  Potentials(const Space& space, graph::Side side, std::span<const graph::VertexId> roots,
             const LabelTree* region);

  // Finds the costs for any number of hops. False if that takes more than `max_rounds`, or there
  // is a negative cycle.
  bool converge(std::uint32_t max_rounds);

  // After converge() has failed, finds the costs for each number of hops up to `max_hops`. Needs a
  // single root.
  void index_by_hops(std::uint32_t max_hops);

  bool is_indexed_by_hops() const { return !history_.empty(); }

  // After converge() has succeeded, the cheapest way to each vertex.
  const LabelTree& tree() const { return tree_; }

  // Infinity if there is no walk.
  double cost(graph::VertexId vertex, std::uint32_t hops) const;

  // The largest size of a cost met, for judging rounding errors.
  double magnitude() const { return magnitude_; }

  // By how much going round a cycle of no cost may seem to gain. Whole numbers gain nothing.
  double rounding() const { return std::min(kTieTolerance * magnitude_, 0.5); }

  // After converge() has succeeded, appends a cheapest path to the root, if there is one.
  bool trace(graph::VertexId vertex, Vector<Hop>& hops) const;

 private:
  // When indexed by hops, each label's `parent` leads to a list of these, latest first.
  struct Improvement {
    double cost;
    std::uint32_t hops;
    Slot earlier;
  };

  void restart();

  // Relaxes the arcs of the labels in `changed_`, and calls `improved` on each label that falls.
  template <typename Improved>
  void run_round(Improved improved);

  bool parents_form_cycle() const;

  Space space_;
  graph::Side side_;
  Vector<graph::VertexId> roots_;
  const LabelTree* region_;
  LabelTree tree_;        // flagged while in `changed_`
  Array<double> errors_;  // by slot: how far rounding may have moved its distance
  Vector<Slot> changed_;
  Array<Improvement> history_;
  double magnitude_ = 0;
};

}  // namespace pg_paths::search
