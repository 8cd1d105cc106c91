#include "search/index/step_table.h"

#include <utility>

namespace pg_paths::search {
namespace {

using graph::VertexId;

// `add_steps` tells whether the graph contains the vertex.
template <typename AddSteps>
Sections tabulate(std::uint32_t vertex_count, std::span<const std::uint64_t> unsettled,
                  Context& context, AddSteps add_steps) {
  Array<std::uint32_t> starts(context.memory(), std::size_t{vertex_count} + 1);
  Array<Hop> steps(context.memory());
  graph::Bitmap absent(context.memory());
  graph::Bitmap known_unsettled(context.memory());
  for (std::uint32_t tail = 0; tail < vertex_count; ++tail) {
    context.poll();
    if (!add_steps(VertexId{tail}, steps)) absent.set(tail);
    if (graph::test_bit(unsettled, tail)) known_unsettled.set(tail);
    starts[tail + 1] = checked_slot(steps.size());
  }
  Sections sections;
  sections.add(std::move(starts));
  sections.add(std::move(steps));
  sections.add(std::move(absent).take());
  sections.add(std::move(known_unsettled).take());
  return sections;
}

}  // namespace

void UsefulSteps::read(graph::VertexId tail) {
  context_.poll();
  clear();
  if (index(tail) >= graph_.vertex_count() || !graph_.contains(tail)) return;
  const graph::Arcs arcs = graph_.arcs(graph::Side::kForward, tail);
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    context_.poll();
    const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
    if (hop.cost == graph::kClosed || hop.to == tail) continue;
    Hop& best = find_or_add(hop.to, hop);
    if (hop.cost < best.cost) best = hop;
  }
}

Sections StepTable::read(graph::Graph& graph, std::uint32_t vertex_count,
                         const graph::Bitmap& unsettled, Scope scope, Context& context) {
  UsefulSteps useful(graph, context);
  return tabulate(vertex_count, unsettled.words(), context, [&](VertexId tail, Array<Hop>& steps) {
    if (scope == Scope::kUnsettled && !unsettled.test(index(tail))) return true;
    useful.read(tail);
    for (Slot slot = 0; slot < useful.size(); ++slot) {
      context.poll();
      if (index(useful[slot].to) < vertex_count) steps.push_back(useful[slot]);
    }
    return graph.contains(tail);
  });
}

Sections StepTable::merge(const StepTable& base, const StepTable& patch, Context& context) {
  return tabulate(
      base.vertex_count(), patch.unsettled(), context, [&](VertexId tail, Array<Hop>& steps) {
        const StepTable& source = graph::test_bit(patch.unsettled(), index(tail)) ? patch : base;
        steps.append(source.steps_from(tail));
        return source.contains(tail);
      });
}

StepTable::StepTable(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  starts_ = reader.next<std::uint32_t>();
  steps_ = reader.next<Hop>();
  absent_ = reader.next<std::uint64_t>();
  unsettled_ = reader.next<std::uint64_t>();
  vertex_count_ = static_cast<std::uint32_t>(starts_.size() - 1);
}

}  // namespace pg_paths::search
