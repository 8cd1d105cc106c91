#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "base/context.h"
#include "base/sections.h"
#include "graph/bitmap.h"
#include "graph/topology.h"

namespace pg_paths::graph {

// What it costs to walk an edge each way. Null where a filter or direction rules the step out.
struct EdgeCosts {
  std::optional<double> forward;
  std::optional<double> reverse;
};

// A negative or NaN cost. Whether it is an error depends on the filters and changes around it, so
// it is noted when a layer is built and judged when it is used.
struct NegativeOrNanCost {
  Step step;
  double cost;
};

inline bool is_negative_or_nan(double cost) {
  return cost < 0 || std::isnan(cost);
}

// The immutable result of some weights and filters on one topology. An empty part has no effect.
class Layer {
 public:
  static constexpr std::size_t kSectionCount = 7;

  Layer() = default;
  explicit Layer(Sections sections);

  const Sections& sections() const { return sections_; }

  // In the order of Topology::arcs(), so that a search reads both side by side. A layer has small
  // costs instead if all of them fit.
  std::span<const double> costs(Side side) const {
    return side == Side::kBackward && !backward_costs_.empty() ? backward_costs_ : costs_;
  }
  std::span<const SmallCost> small_costs(Side side) const {
    return side == Side::kBackward && !small_backward_costs_.empty() ? small_backward_costs_
                                                                     : small_costs_;
  }
  double cost(Side side, std::uint32_t arc) const {
    if (!small_costs_.empty()) return widen(small_costs(side)[arc]);
    return costs_.empty() ? 1.0 : costs(side)[arc];
  }

  std::span<const NegativeOrNanCost> negative_or_nan_costs() const {
    return negative_or_nan_costs_;
  }
  std::span<const std::uint64_t> closed_steps() const { return closed_steps_; }
  std::span<const std::uint64_t> closed_vertices() const { return closed_vertices_; }

 private:
  Sections sections_;
  std::span<const double> costs_;
  std::span<const double> backward_costs_;
  std::span<const SmallCost> small_costs_;
  std::span<const SmallCost> small_backward_costs_;
  std::span<const NegativeOrNanCost> negative_or_nan_costs_;
  std::span<const std::uint64_t> closed_steps_;
  std::span<const std::uint64_t> closed_vertices_;
};

enum class CostsPerEdge : std::uint8_t {
  kNone,  // each open step costs 1
  kOne,   // an edge that is open both ways costs the same both ways
  kTwo,
};

class LayerBuilder {
 public:
  LayerBuilder(CostsPerEdge costs_per_edge, Context& context);

  void set(EdgeId edge, const EdgeCosts& costs) {
    note(make_step(edge, false), costs.forward);
    note(make_step(edge, true), costs.reverse);
    const std::size_t position = index(edge);
    if (costs_per_edge_ == CostsPerEdge::kOne) {
      store(position, costs.forward ? *costs.forward : costs.reverse.value_or(kClosed));
    } else if (costs_per_edge_ == CostsPerEdge::kTwo) {
      store(position * 2, costs.forward.value_or(kClosed));
      store(position * 2 + 1, costs.reverse.value_or(kClosed));
    }
  }

  Bitmap& closed_vertices() { return closed_vertices_; }

  Layer finish(const Topology& topology) &&;

 private:
  void note(Step step, const std::optional<double>& cost) {
    if (!cost) {
      closed_steps_.set(index(step));
    } else if (is_negative_or_nan(*cost)) {
      negative_or_nan_costs_.push_back({step, *cost});
    }
  }

  void store(std::size_t position, double cost) {
    if (is_small_) {
      const SmallCost small =
          !std::signbit(cost) && cost < kSmallClosed ? static_cast<SmallCost>(cost) : kSmallClosed;
      if (widen(small) == cost) {
        small_costs_.grow_to(position + 1);
        small_costs_[position] = small;
        return;
      }
      widen_all();
    }
    costs_.grow_to(position + 1);
    costs_[position] = cost;
  }

  void widen_all();

  template <typename Cost>
  void add_arranged(Array<Cost> costs, bool is_used, const Topology& topology, Sections& sections);

  CostsPerEdge costs_per_edge_;
  Context& context_;
  Array<double> costs_;           // by edge, or by step if there are two
  Array<SmallCost> small_costs_;  // in their place, until one does not fit
  bool is_small_ = true;
  Array<NegativeOrNanCost> negative_or_nan_costs_;
  Bitmap closed_steps_;
  Bitmap closed_vertices_;
};

}  // namespace pg_paths::graph
