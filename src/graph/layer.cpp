#include "graph/layer.h"

#include <utility>

#include "base/assertion.h"
#include "base/prefetch.h"

namespace pg_paths::graph {

Layer::Layer(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  costs_ = reader.next<double>();
  backward_costs_ = reader.next<double>();
  small_costs_ = reader.next<SmallCost>();
  small_backward_costs_ = reader.next<SmallCost>();
  negative_or_nan_costs_ = reader.next<NegativeOrNanCost>();
  closed_steps_ = reader.next<std::uint64_t>();
  closed_vertices_ = reader.next<std::uint64_t>();
  PG_PATHS_ASSERT(costs_.empty() || small_costs_.empty());
  PG_PATHS_ASSERT(backward_costs_.empty() || backward_costs_.size() == costs_.size());
  PG_PATHS_ASSERT(small_backward_costs_.empty() ||
                  small_backward_costs_.size() == small_costs_.size());
}

LayerBuilder::LayerBuilder(CostsPerEdge costs_per_edge, Context& context)
    : costs_per_edge_(costs_per_edge),
      context_(context),
      costs_(context.memory()),
      small_costs_(context.memory()),
      negative_or_nan_costs_(context.memory()),
      closed_steps_(context.memory()),
      closed_vertices_(context.memory()) {}

void LayerBuilder::widen_all() {
  for (const SmallCost cost : small_costs_) {
    context_.poll();
    costs_.push_back(widen(cost));
  }
  small_costs_ = Array<SmallCost>(context_.memory());
  is_small_ = false;
}

// Adds a section for each side.
template <typename Cost>
void LayerBuilder::add_arranged(Array<Cost> costs, bool is_used, const Topology& topology,
                                Sections& sections) {
  constexpr std::size_t kPrefetchDistance = 48;
  const bool by_step = costs_per_edge_ == CostsPerEdge::kTwo;
  const std::span<const Arc> arcs = topology.arcs();
  is_used &= costs_per_edge_ != CostsPerEdge::kNone;
  if (is_used) costs.grow_to(by_step ? arcs.size() : topology.edge_count());
  for (const Side side : {Side::kForward, Side::kBackward}) {
    const std::size_t size = is_used && (by_step || side == Side::kForward) ? arcs.size() : 0;
    Array<Cost> arranged(context_.memory(), size);
    const auto cost_of = [&](std::size_t arc) -> const Cost& {
      const Step step = side == Side::kForward ? arcs[arc].away : opposite(arcs[arc].away);
      return costs[by_step ? index(step) : index(edge_of(step))];
    };
    for (std::size_t i = 0; i < size; ++i) {
      context_.poll();
      if (i + kPrefetchDistance < size) fetch_ahead(&cost_of(i + kPrefetchDistance));
      arranged[i] = cost_of(i);
    }
    sections.add(std::move(arranged));
  }
}

Layer LayerBuilder::finish(const Topology& topology) && {
  if (!closed_steps_.is_unused()) closed_steps_.cover(topology.arcs().size());
  if (!closed_vertices_.is_unused()) closed_vertices_.cover(topology.vertex_count());
  Sections sections;
  add_arranged(std::move(costs_), !is_small_, topology, sections);
  add_arranged(std::move(small_costs_), is_small_, topology, sections);
  sections.add(std::move(negative_or_nan_costs_));
  sections.add(std::move(closed_steps_).take());
  sections.add(std::move(closed_vertices_).take());
  return Layer(std::move(sections));
}

}  // namespace pg_paths::graph
