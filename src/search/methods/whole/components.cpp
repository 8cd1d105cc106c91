#include "search/methods/whole/components.h"

#include <algorithm>
#include <limits>

#include "base/assertion.h"

namespace pg_paths::search {
namespace {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

class StrongComponents {
 public:
  explicit StrongComponents(const Space& space)
      : space_(space),
        members_(space.memory(), space.graph.vertex_count()),
        lows_(space.memory(), members_.size()),
        frames_(space.memory()),
        pending_(space.memory()) {}

  Array<VertexId> find() && {
    for (std::uint32_t i = 0; i < members_.size(); ++i) {
      space_.context.poll();
      if (!space_.graph.contains(VertexId{i})) {
        members_[i] = kNoVertex;
      } else if (lows_[i] == kUnseen) {
        enter(VertexId{i});
        while (depth_ > 0) advance();
      }
    }
    return std::move(members_);
  }

 private:
  static constexpr std::uint32_t kUnseen = 0;
  static constexpr std::uint32_t kPlaced = std::numeric_limits<std::uint32_t>::max();

  struct Frame {
    VertexId vertex;
    std::uint32_t number;  // in the order of entering
    std::uint32_t next_arc;
  };

  void enter(VertexId vertex) {
    ++space_.statistics.vertices_visited;
    lows_[index(vertex)] = ++entered_;
    frames_.grow_to(depth_ + 1);
    frames_[depth_++] = {vertex, entered_, 0};
    pending_.grow_to(pending_count_ + 1);
    pending_[pending_count_++] = vertex;
  }

  // The arc that led deeper is looked at again on the way back, which passes its low number up.
  void advance() {
    Frame& frame = frames_[depth_ - 1];
    std::uint32_t& low = lows_[index(frame.vertex)];
    const graph::Arcs arcs = space_.graph.arcs(Side::kForward, frame.vertex);
    for (; frame.next_arc < arcs.size; ++frame.next_arc) {
      space_.context.poll();
      if (arcs.cost(frame.next_arc) == graph::kClosed) continue;
      const VertexId neighbour = arcs.neighbour(frame.next_arc);
      if (lows_[index(neighbour)] == kUnseen) return enter(neighbour);
      low = std::min(low, lows_[index(neighbour)]);
    }
    --depth_;
    if (low != frame.number) return;
    for (VertexId member = kNoVertex; member != frame.vertex;) {
      space_.context.poll();
      member = pending_[--pending_count_];
      members_[index(member)] = frame.vertex;
      lows_[index(member)] = kPlaced;
    }
  }

  const Space& space_;
  Array<VertexId> members_;
  Array<std::uint32_t> lows_;  // the lowest number that a vertex is known to reach
  Array<Frame> frames_;
  Array<VertexId> pending_;  // entered, and not yet placed
  std::size_t depth_ = 0;
  std::size_t pending_count_ = 0;
  std::uint32_t entered_ = 0;
};

}  // namespace

// A vertex's leader never has a higher id than it has, so that one pass in order flattens all.
Array<VertexId> find_weak_components(const Space& space) {
  PG_PATHS_ASSERT(!space.graph.is_lazy());
  space.statistics.method = "union-find";
  const std::uint32_t count = space.graph.vertex_count();
  Array<VertexId> leaders(space.memory(), count);
  for (std::uint32_t i = 0; i < count; ++i) {
    space.context.poll();
    leaders[i] = space.graph.contains(VertexId{i}) ? VertexId{i} : kNoVertex;
  }
  const auto find = [&](VertexId vertex) {
    while (leaders[index(vertex)] != vertex) {
      space.context.poll();
      vertex = leaders[index(vertex)] = leaders[index(leaders[index(vertex)])];
    }
    return vertex;
  };
  for (std::uint32_t i = 0; i < count; ++i) {
    if (leaders[i] == kNoVertex) continue;
    const graph::Arcs arcs = space.visit(Side::kForward, VertexId{i});
    VertexId own = find(VertexId{i});
    for (std::uint32_t arc = 0; arc < arcs.size; ++arc) {
      if (arcs.cost(arc) == graph::kClosed) continue;
      const VertexId other = find(arcs.neighbour(arc));
      leaders[index(std::max(own, other))] = std::min(own, other);
      own = std::min(own, other);
    }
  }
  for (VertexId& leader : leaders) {
    space.context.poll();
    PG_PATHS_ASSERT(leader == kNoVertex || &leaders[index(leader)] <= &leader);
    if (leader != kNoVertex) leader = leaders[index(leader)];
  }
  return leaders;
}

Array<VertexId> find_strong_components(const Space& space) {
  PG_PATHS_ASSERT(!space.graph.is_lazy());
  space.statistics.method = "tarjan";
  return StrongComponents(space).find();
}

}  // namespace pg_paths::search
