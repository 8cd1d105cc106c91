#pragma once

#include <cstdint>
#include <span>

#include "search/core/path_state.h"
#include "search/core/request.h"
#include "search/core/space.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

// A path under construction, on either side. This is the one place that knows what each mode
// forbids.
class Prefix {
 public:
  // `goal` is where the path must end, or kNoVertex if that is open.
  Prefix(const Space& space, Mode mode, graph::Side side, graph::VertexId start,
         graph::VertexId goal);

  graph::VertexId start() const { return start_; }
  graph::VertexId goal() const { return goal_; }
  graph::VertexId end() const { return hops_.empty() ? start_ : hops_.back().to; }
  std::span<const Hop> hops() const { return hops_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(hops_.size()); }
  double cost() const { return visits_.back().cost; }  // its value, with the turns

  // Only where paths remember.
  const PathState& state() const { return states_.back(); }

  // Whether a path that is at `vertex` after `hops` may still move in the base graph.
  bool may_leave(graph::VertexId vertex, std::uint32_t hops) const;

  // Whether it has nothing left to do, not even an exit.
  bool must_stop(graph::VertexId vertex, std::uint32_t hops) const {
    return space_.projection == nullptr && !may_leave(vertex, hops);
  }

  // Whether a step, taken now or later, agrees with the hops so far. `leaving` is what
  // may_leave() says where it is taken.
  bool allows(bool leaving, graph::VertexId to, graph::Step step) const;

  bool allows(const Hop& hop) const { return allows(may_leave(end(), size()), hop.to, hop.step); }

  // The hop must keep the budget and the rule for turns. A caller that knows the state after it
  // saves a look through the arcs.
  void push(const Hop& hop, const PathState* state = nullptr);
  void pop();

  // Becomes the same as `hops`, keeping what it has in common with them.
  void assign(std::span<const Hop> hops);

  // Whether the last hop closed a cycle that the turns and the budget let a walk go round for ever;
  // and one that then adds nothing to the cost.
  bool ends_in_cycle() const { return cycle_start() != kNoSlot; }
  bool ends_in_free_cycle() const;

 private:
  struct Visit {
    double cost;
    Slot earlier;  // the previous position at the same base vertex
  };

  bool has_used(graph::VertexId base_vertex, graph::EdgeId edge) const;
  Slot last_position(graph::VertexId base_vertex) const;
  Slot cycle_start() const;
  PathState state_after(const Hop& hop) const;
  double turn_cost(const PathState& next) const;

  Space space_;
  graph::VertexId start_;
  graph::VertexId goal_;
  graph::VertexId base_start_;
  graph::VertexId base_goal_;
  graph::Side side_;
  Mode mode_;
  std::uint32_t leading_exits_;
  Vector<Hop> hops_;
  Vector<Visit> visits_;      // by position; the start is at 0
  Vector<PathState> states_;  // likewise, where paths remember
  VertexMap<Slot> last_positions_;
};

}  // namespace pg_paths::search
