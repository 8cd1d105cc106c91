#include "graph/locality.h"

#include <algorithm>
#include <utility>
#include "base/fresh_pages.h"

#include "graph/bitmap.h"
#include "graph/topology.h"

namespace pg_paths::graph {
namespace {

constexpr std::uint32_t kNearby = 2048;
constexpr std::size_t kMostEdgesPerVertex = 8;

bool is_scattered(const Array<VertexId>& sources, const Array<VertexId>& targets,
                  Context& context) {
  std::size_t far_apart = 0;
  for (std::size_t edge = 0; edge < sources.size(); ++edge) {
    context.poll();
    const auto [low, high] = std::minmax({index(sources[edge]), index(targets[edge])});
    if (high - low > kNearby) ++far_apart;
  }
  return far_apart > sources.size() / 4;
}

}  // namespace

// Breadth-first order, as in Cuthill and McKee (1969).
Array<VertexId> number_for_locality(std::uint32_t vertex_count, const Array<VertexId>& sources,
                                    const Array<VertexId>& targets, Context& context) {
  Array<VertexId> new_ids(context.memory());
  if (sources.size() > kMostEdgesPerVertex * vertex_count ||
      !is_scattered(sources, targets, context)) {
    return new_ids;
  }
  const std::size_t used_before = context.memory().used();
  Array<VertexId> sources_copy(context.memory());
  for (const VertexId source : sources) {
    context.poll();
    sources_copy.push_back(source);
  }
  const Topology topology(Topology::build(vertex_count, std::move(sources_copy), targets, context));
  const std::size_t topology_bytes = context.memory().used() - used_before;

  new_ids.grow_to(vertex_count);
  touch_pages(new_ids, context);
  Array<VertexId> queue(context.memory());
  Bitmap queued(context.memory());
  const auto enqueue = [&](VertexId vertex) {
    context.poll();
    if (queued.test(index(vertex))) return;
    queued.set(index(vertex));
    new_ids[index(vertex)] = VertexId{static_cast<std::uint32_t>(queue.size())};
    queue.push_back(vertex);
  };
  for (std::uint32_t root = 0, scanned = 0; root < vertex_count; ++root) {
    enqueue(VertexId{root});
    while (scanned < queue.size()) {
      const Topology::Run run = topology.incident(queue[scanned++]);
      for (std::uint32_t i = run.begin; i < run.end; ++i) enqueue(topology.arcs()[i].neighbour);
    }
  }
  // Sections stay charged, but these end here.
  context.memory().refund(topology_bytes);
  return new_ids;
}

}  // namespace pg_paths::graph
