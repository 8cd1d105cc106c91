#include "search/core/arc_values.h"

#include <algorithm>

namespace pg_paths::search {

ArcValues::ArcValues(const Space& space, graph::Graph& values)
    : context_(space.context),
      projection_(space.projection),
      values_(values),
      positions_(space.context),
      matched_(&space.memory()),
      by_edge_(&space.memory()),
      lists_(&space.memory()) {}

graph::Arcs ArcValues::beside(graph::Side side, graph::VertexId vertex, const graph::Arcs& arcs) {
  if (arcs.size == 0) return {};
  const graph::VertexId base = projection_ != nullptr ? projection_->base_vertex(vertex) : vertex;
  const graph::Arcs values = values_.contains(base) ? values_.arcs(side, base) : graph::Arcs();
  const bool has_loop_either_way = values.loops_listed_twice != graph::kNoVertex;
  if (values.arcs == arcs.arcs && values.size == arcs.size && !has_loop_either_way) return values;

  Slot position = positions_.find(list_key(side, arcs));
  if (position == kNoSlot) {
    position = checked_slot(matched_.size());
    double* const list = std::pmr::polymorphic_allocator<double>(&lists_).allocate(arcs.size);
    if (!match_in_order(arcs, values, list)) match_by_edge(arcs, values, list);
    matched_.push_back(list);
    positions_.set(list_key(side, arcs), position);
  }
  graph::Arcs lined_up;
  lined_up.costs = matched_[position];
  lined_up.size = arcs.size;
  return lined_up;
}

// False unless `arcs` are some of the open `values`, in their order, as after a filter.
bool ArcValues::match_in_order(const graph::Arcs& arcs, const graph::Arcs& values, double* list) {
  if (projection_ != nullptr) return false;
  context_.poll(values.size);
  for (std::uint32_t i = 0, at = 0; i < arcs.size; ++i, ++at) {
    while (at < values.size && values.step(at) != arcs.step(i)) ++at;
    if (at == values.size || values.cost(at) == graph::kClosed) return false;
    list[i] = values.cost(at);
  }
  return true;
}

// By edge, since the two graphs may each walk a self-loop another way round. No other edge is twice
// in one list.
void ArcValues::match_by_edge(const graph::Arcs& arcs, const graph::Arcs& values, double* list) {
  const auto comes_first = [this](const EdgeValue& a, const EdgeValue& b) {
    context_.poll();
    return a.edge < b.edge;
  };
  by_edge_.clear();
  for (std::uint32_t i = 0; i < values.size; ++i) {
    context_.poll();
    const double value = values.cost(i);
    if (value != graph::kClosed) by_edge_.push_back({edge_of(values.step(i)), value});
  }
  std::sort(by_edge_.begin(), by_edge_.end(), comes_first);

  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    context_.poll();
    const std::optional<graph::Step> step =
        projection_ != nullptr ? projection_->base_step(arcs.step(i)) : arcs.step(i);
    list[i] = 0;
    if (!step) continue;
    const EdgeValue wanted{edge_of(*step), graph::kClosed};
    const auto found = std::lower_bound(by_edge_.begin(), by_edge_.end(), wanted, comes_first);
    list[i] = (found != by_edge_.end() && found->edge == wanted.edge ? *found : wanted).value;
  }
}

}  // namespace pg_paths::search
