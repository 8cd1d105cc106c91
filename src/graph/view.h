#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>

#include "base/context.h"
#include "graph/bitmap.h"
#include "graph/graph.h"
#include "graph/layer.h"
#include "graph/overlay.h"

namespace pg_paths::graph {

// Which ways round edges are walked. A layer may close some of those steps.
enum class Walk : std::uint8_t { kForward, kReverse, kBoth, kNone };

struct ViewParts {
  Walk walk = Walk::kForward;
  bool weighted = false;
  Layer weights;  // its costs are used
  Layer filters;  // its closed steps and vertices are used; may be the same layer
};

// A topology, its overlay and its layers as one Graph. A vertex that the overlay has touched gets
// a private adjacency list when it is first asked for; all others are read in place.
class View : public Graph {
 public:
  // `overlay` and `budget` must outlive the view.
  View(const Overlay& overlay, ViewParts parts, MemoryBudget& budget);

  std::uint32_t vertex_count() const override { return overlay_.vertex_count(); }
  bool contains(VertexId vertex) override { return !is_closed(vertex); }
  Arcs arcs(Side side, VertexId vertex) override;
  std::uint32_t degree_hint(Side side, VertexId vertex) const override;
  CostRange cost_range() const override { return cost_range_; }

  void warm_up(Side side, VertexId soon, VertexId later) const override;

  Walk walk() const { return parts_.walk; }
  const Overlay& overlay() const { return overlay_; }

  // Whether the step is walked and its own filters leave it open, whatever holds for its ends.
  bool passes_filters(Step step) const;

  // Of a self-loop's way back, which arcs() leaves out while the way forwards passes the filters.
  double reversed_loop_cost(VertexId vertex, EdgeId loop) const;

  // Those of the layer and of added edges, open or not.
  std::array<std::span<const NegativeOrNanCost>, 2> negative_or_nan_costs() const {
    return {parts_.weights.negative_or_nan_costs(), added_negative_or_nan_costs_};
  }

  // Call before the first search and after changes. Returns an open step whose cost is not allowed,
  // if there is one, and otherwise settles cost_range().
  std::optional<NegativeOrNanCost> check_costs(bool allow_negative, Context& context);

  // In its place, for a search that takes no negative costs: arcs() calls `refuse`, which throws,
  // for a list that has an open step with such a cost, or with NaN.
  void refuse_bad_costs_when_met(std::function<void(const NegativeOrNanCost&)> refuse,
                                 Context& context);
  bool may_refuse_costs() const { return !bad_steps_.empty(); }

  // For an edge that the overlay has added.
  void set_costs(EdgeId edge, const EdgeCosts& costs);
  EdgeCosts added_costs(EdgeId edge) const;

  void set_closed(VertexId vertex, bool closed);

  // Drops private lists that changes have outdated. No search may be under way.
  void forget_lists(VertexId vertex);
  void forget_all_lists();

 private:
  struct List {
    Vector<Arc> arcs;
    Vector<double> costs;
  };

  Topology::Run base_run(Side side, VertexId vertex) const;
  Arcs base_arcs(Side side, VertexId vertex) const;
  List make_list(Side side, VertexId vertex) const;
  bool is_closed(VertexId vertex) const { return test_bit(closed_vertices_, index(vertex)); }
  bool is_walked(Step step) const;
  bool is_open(Step step) const;
  std::uint32_t added_position(Step step) const;

  const Overlay& overlay_;
  ViewParts parts_;
  MemoryBudget& budget_;
  CostRange cost_range_;
  std::span<const std::uint64_t> closed_vertices_;  // the layer's, until one changes
  Bitmap changed_closed_vertices_;
  Array<double> added_costs_;
  Bitmap added_closed_steps_;
  Array<NegativeOrNanCost> added_negative_or_nan_costs_;
  std::array<std::pmr::unordered_map<VertexId, List>, 2> lists_;         // by Side
  std::pmr::unordered_map<std::uint64_t, NegativeOrNanCost> bad_steps_;  // by list_number()
  std::function<void(const NegativeOrNanCost&)> refuse_;
};

}  // namespace pg_paths::graph
