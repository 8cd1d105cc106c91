#include "search/methods/listing/path_count.h"

#include <algorithm>
#include <array>

#include "search/core/end_set.h"
#include "search/core/tuning.h"
#include "search/methods/labels/prefix.h"

namespace pg_paths::search {
namespace {

using FewVertices = std::array<graph::VertexId, tuning::kMostHopsToCountDirectly>;

// Those that are longer than the prefix. `earlier` has its vertices before the last.
std::uint64_t count_extensions(const Space& space, Prefix& prefix, FewVertices earlier,
                               std::uint32_t min_hops, std::uint32_t max_hops) {
  if (prefix.size() == max_hops || !prefix.may_leave(prefix.end(), prefix.size())) return 0;
  earlier[prefix.size()] = prefix.end();
  const std::uint32_t hops = prefix.size() + 1;
  const graph::Arcs arcs = space.visit(graph::Side::kForward, prefix.end());
  std::uint64_t paths = 0;
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
    if (hop.cost == graph::kClosed) continue;
    // No mode forbids a step to a vertex that is new to the path.
    const bool returns = std::count(earlier.begin(), earlier.end(), hop.to) > 0;
    if (returns && !prefix.allows(true, hop.to, hop.step)) continue;
    if (hops >= min_hops) ++paths;
    if (hops == max_hops) continue;
    prefix.push(hop);
    paths += count_extensions(space, prefix, earlier, min_hops, max_hops);
    prefix.pop();
  }
  return paths;
}

}  // namespace

std::optional<std::uint64_t> count_short_paths(const Space& space, const Request& request) {
  const std::uint32_t max_hops = request.max_hops.value_or(tuning::kMostHopsToCountDirectly + 1);
  if (!request.is_plain() || request.count || request.max_cost || request.targets ||
      request.pairing != Pairing::kAll || max_hops > tuning::kMostHopsToCountDirectly ||
      space.graph.is_lazy()) {
    return std::nullopt;
  }
  space.statistics.method = "depth-first";
  std::uint64_t paths = 0;
  for (const graph::VertexId source : list_sources(space, request.sources)) {
    space.context.poll();
    Prefix prefix(space, request.mode, graph::Side::kForward, source, graph::kNoVertex);
    if (request.min_hops == 0) ++paths;
    FewVertices earlier;
    earlier.fill(source);
    paths += count_extensions(space, prefix, earlier, request.min_hops, max_hops);
  }
  return paths;
}

}  // namespace pg_paths::search
