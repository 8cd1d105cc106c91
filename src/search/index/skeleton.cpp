#include "search/index/skeleton.h"

namespace pg_paths::search {

Skeleton::Skeleton(const StepTable& table, Context& context) : Skeleton(context.memory()) {
  const std::uint32_t count = table.vertex_count();
  // A counting sort by head. Filling each part from its end leaves its counter at its start.
  Array<std::uint32_t> starts(context.memory(), std::size_t{count} + 1);
  Array<std::uint32_t> tails(context.memory(), table.steps().size());
  for (const Hop& step : table.steps()) {
    context.poll();
    ++starts[index(step.to)];
  }
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    context.poll();
    starts[vertex + 1] += starts[vertex];
  }
  for (std::uint32_t tail = 0; tail < count; ++tail) {
    const std::span<const Hop> steps = table.steps_from(graph::VertexId{tail});
    context.poll(steps.size() + 1);
    for (const Hop& step : steps) tails[--starts[index(step.to)]] = tail;
  }

  Array<std::uint32_t> listed_for(context.memory(), count);  // that vertex, plus one
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    const std::span<const Hop> steps = table.steps_from(graph::VertexId{vertex});
    context.poll(steps.size() + 1);
    for (const Hop& step : steps) {
      listed_for[index(step.to)] = vertex + 1;
      add_neighbour(index(step.to));
    }
    for (std::uint32_t i = starts[vertex]; i < starts[vertex + 1]; ++i) {
      context.poll();
      if (listed_for[tails[i]] != vertex + 1) add_neighbour(tails[i]);
    }
    add_vertex();
  }
}

}  // namespace pg_paths::search
