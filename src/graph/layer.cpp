#include "graph/layer.h"

#include <utility>

namespace pg_paths::graph {

Layer::Layer(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  costs_ = reader.next<double>();
  backward_costs_ = reader.next<double>();
  odd_costs_ = reader.next<OddCost>();
  closed_steps_ = reader.next<std::uint64_t>();
  closed_vertices_ = reader.next<std::uint64_t>();
}

LayerBuilder::LayerBuilder(CostsPerEdge costs_per_edge, Context& context)
    : costs_per_edge_(costs_per_edge),
      context_(context),
      costs_(context.memory()),
      odd_costs_(context.memory()),
      closed_steps_(context.memory()),
      closed_vertices_(context.memory()) {}

Array<double> LayerBuilder::arrange_costs(const Topology& topology, Side side) {
  const bool by_step = costs_per_edge_ == CostsPerEdge::kTwo;
  if (costs_per_edge_ == CostsPerEdge::kNone || (side == Side::kBackward && !by_step)) {
    return Array<double>(context_.memory());
  }
  const std::span<const Arc> arcs = topology.arcs();
  costs_.grow_to(by_step ? arcs.size() : topology.edge_count());
  Array<double> arranged(context_.memory(), arcs.size());
  constexpr std::size_t kPrefetchDistance = 48;
  const auto cost_of = [&](std::size_t arc) -> const double& {
    const Step step = side == Side::kForward ? arcs[arc].away : opposite(arcs[arc].away);
    return costs_[by_step ? index(step) : index(edge_of(step))];
  };
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    context_.poll();
    if (i + kPrefetchDistance < arcs.size()) __builtin_prefetch(&cost_of(i + kPrefetchDistance));
    arranged[i] = cost_of(i);
  }
  return arranged;
}

Layer LayerBuilder::finish(const Topology& topology) && {
  if (!closed_steps_.is_unused()) closed_steps_.cover(topology.arcs().size());
  if (!closed_vertices_.is_unused()) closed_vertices_.cover(topology.vertex_count());
  Sections sections;
  sections.add(arrange_costs(topology, Side::kForward));
  sections.add(arrange_costs(topology, Side::kBackward));
  sections.add(std::move(odd_costs_));
  sections.add(std::move(closed_steps_).take());
  sections.add(std::move(closed_vertices_).take());
  costs_ = Array<double>(context_.memory());
  return Layer(std::move(sections));
}

}  // namespace pg_paths::graph
