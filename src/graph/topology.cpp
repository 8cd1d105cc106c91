#include "graph/topology.h"

#include <algorithm>
#include <utility>

#include "base/prefetch.h"

#include "base/assertion.h"
#include "base/fresh_pages.h"

namespace pg_paths::graph {
namespace {

std::size_t outgoing_part(VertexId vertex) {
  return std::size_t{index(vertex)} * 2;
}

std::size_t incoming_part(VertexId vertex) {
  return outgoing_part(vertex) + 1;
}

}  // namespace

// A counting sort. Filling each part from its end leaves its counter at its start.
Sections Topology::build(std::uint32_t vertex_count, Array<VertexId> sources,
                         const Array<VertexId>& targets, Context& context) {
  const auto edge_count = static_cast<std::uint32_t>(sources.size());
  PG_PATHS_ASSERT(sources.size() == targets.size() && sources.size() <= kMaxCount);
  Array<std::uint32_t> starts(context.memory(), std::size_t{vertex_count} * 2 + 1);
  touch_pages(starts, context);
  Array<std::uint32_t> self_loops(context.memory(), 1);
  // In a large graph each counter and each arc is a cache miss, and the one leads to the other.
  constexpr std::uint32_t kAhead = 16;
  const auto fetch_counters = [&](std::uint32_t edge) {
    fetch_ahead(&starts[outgoing_part(sources[edge])]);
    fetch_ahead(&starts[incoming_part(targets[edge])]);
  };
  for (std::uint32_t edge = 0; edge < edge_count; ++edge) {
    context.poll();
    if (edge + kAhead < edge_count) fetch_counters(edge + kAhead);
    PG_PATHS_ASSERT(index(sources[edge]) < vertex_count && index(targets[edge]) < vertex_count);
    ++starts[outgoing_part(sources[edge])];
    ++starts[incoming_part(targets[edge])];
    if (sources[edge] == targets[edge]) ++self_loops[0];
  }
  for (std::size_t part = 1; part < starts.size(); ++part) {
    context.poll();
    starts[part] += starts[part - 1];
  }

  Array<Arc> arcs(context.memory(), std::size_t{edge_count} * 2);
  touch_pages(arcs, context);
  for (std::uint32_t edge = edge_count; edge-- > 0;) {
    context.poll();
    if (edge >= 2 * kAhead) {
      fetch_counters(edge - 2 * kAhead);
      fetch_ahead(&arcs[starts[outgoing_part(sources[edge - kAhead])] - 1]);
      fetch_ahead(&arcs[starts[incoming_part(targets[edge - kAhead])] - 1]);
    }
    const VertexId source = sources[edge];
    const VertexId target = targets[edge];
    arcs[--starts[outgoing_part(source)]] = {target, make_step(EdgeId{edge}, false)};
    arcs[--starts[incoming_part(target)]] = {source, make_step(EdgeId{edge}, true)};
  }

  Sections sections;
  sections.add(std::move(starts));
  sections.add(std::move(arcs));
  sections.add(std::move(sources));
  sections.add(std::move(self_loops));
  return sections;
}

Topology::Topology(Sections sections) : sections_(std::move(sections)) {
  SectionReader reader(sections_);
  starts_ = reader.next<std::uint32_t>();
  arcs_ = reader.next<Arc>();
  sources_ = reader.next<VertexId>();
  has_self_loops_ = reader.next<std::uint32_t>()[0] > 0;
  PG_PATHS_ASSERT(starts_.size() % 2 == 1 && starts_.front() == 0 &&
                  starts_.back() == arcs_.size());
  PG_PATHS_ASSERT(arcs_.size() == 2 * sources_.size());
}

EdgeEnds Topology::ends(EdgeId edge) const {
  PG_PATHS_ASSERT(index(edge) < edge_count());
  const VertexId source = sources_[index(edge)];
  const Run run = outgoing(source);
  const Arc* arc =
      std::partition_point(arcs_.data() + run.begin, arcs_.data() + run.end,
                           [edge](const Arc& other) { return edge_of(other.away) < edge; });
  PG_PATHS_ASSERT(arc != arcs_.data() + run.end && arc->away == make_step(edge, false));
  return {source, arc->neighbour};
}

}  // namespace pg_paths::graph
