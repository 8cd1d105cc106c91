#include "search/methods/listing/last_hops.h"

#include <algorithm>

#include "search/core/tuning.h"

namespace pg_paths::search {

LastHops::LastHops(const Space& space, graph::Side side, graph::VertexId goal)
    : space_(space),
      side_(side),
      goal_(goal),
      origins_(&space.memory()),
      arcs_(&space.memory()),
      costs_(&space.memory()) {}

graph::Arcs LastHops::narrow(graph::VertexId vertex, const graph::Arcs& all) {
  if (!is_sorted_) {
    scanned_ += all.size;
    if (scanned_ <=
        tuning::kScansPerSortOfGoalArcs * space_.graph.degree_hint(opposite(side_), goal_))
      return all;
    sort_by_origin();
  }
  const auto [first, end] = std::equal_range(origins_.begin(), origins_.end(), vertex);
  graph::Arcs found;
  found.arcs = arcs_.data() + (first - origins_.begin());
  found.costs = costs_.data() + (first - origins_.begin());
  found.size = static_cast<std::uint32_t>(end - first);
  return found;
}

void LastHops::sort_by_origin() {
  const graph::Arcs from_goal = space_.visit(opposite(side_), goal_);
  Vector<std::uint32_t> open(&space_.memory());
  for (std::uint32_t i = 0; i < from_goal.size; ++i) {
    space_.context.poll();
    if (from_goal.cost(i) != graph::kClosed) open.push_back(i);
  }
  std::sort(open.begin(), open.end(), [&](std::uint32_t a, std::uint32_t b) {
    space_.context.poll();
    return from_goal.neighbour(a) < from_goal.neighbour(b);
  });
  for (const std::uint32_t i : open) {
    space_.context.poll();
    origins_.push_back(from_goal.neighbour(i));
    arcs_.push_back({goal_, from_goal.step(i)});
    costs_.push_back(from_goal.cost(i));
  }
  is_sorted_ = true;
}

}  // namespace pg_paths::search
