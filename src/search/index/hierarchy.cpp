#include "search/index/hierarchy.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assertion.h"

namespace pg_paths::search {
namespace {

constexpr std::size_t kMostArcs = std::size_t{1} << 30;

// The parent of each position in the order, by path compression (Liu, 1990).
Array<Rank> find_parents(const Skeleton& skeleton, const VertexOrder& order, Context& context) {
  const std::uint32_t count = skeleton.vertex_count();
  Array<Rank> positions(context.memory(), count);
  for (Rank position = 0; position < count; ++position) {
    context.poll();
    positions[order[position]] = position;
  }
  Array<Rank> parents(context.memory(), count);
  Array<Rank> ancestors(context.memory(), count);
  for (Rank position = 0; position < count; ++position) {
    context.poll();
    parents[position] = ancestors[position] = kNoRank;
    for (const std::uint32_t neighbour : skeleton.neighbours(order[position])) {
      context.poll();
      for (Rank at = positions[neighbour]; at < position;) {
        if (ancestors[at] == kNoRank) parents[at] = position;
        at = std::exchange(ancestors[at], position);
      }
    }
  }
  return parents;
}

// Enough for a square grid, and for any thousand vertices.
double most_effort(std::uint32_t vertex_count) {
  return std::max(2e8, 20 * std::pow(vertex_count, 1.5));
}

}  // namespace

Hierarchy::Hierarchy(std::uint32_t vertex_count, MemoryBudget& budget)
    : ranks_(budget, vertex_count),
      depths_(budget, vertex_count),
      starts_(budget, std::size_t{vertex_count} + 1),
      uppers_(budget) {}

std::optional<Hierarchy> Hierarchy::contract(const Skeleton& skeleton, const VertexOrder& order,
                                             Context& context) {
  PG_PATHS_ASSERT(order.size() == skeleton.vertex_count());
  Hierarchy hierarchy(skeleton.vertex_count(), context.memory());
  if (!hierarchy.rank_in_post_order(skeleton, order, context) ||
      !hierarchy.add_arcs(skeleton, context))
    return std::nullopt;
  return hierarchy;
}

bool Hierarchy::rank_in_post_order(const Skeleton& skeleton, const VertexOrder& order,
                                   Context& context) {
  const Array<Rank> parents = find_parents(skeleton, order, context);
  Array<std::uint32_t> sizes(context.memory(), vertex_count());
  for (Rank position = 0; position < vertex_count(); ++position) {
    context.poll();
    ++sizes[position];
    if (parents[position] != kNoRank) sizes[parents[position]] += sizes[position];
  }
  Array<Rank> free_ends(context.memory(), vertex_count());  // of the ranks below each position
  Rank free_end = vertex_count();
  for (Rank position = vertex_count(); position-- > 0;) {
    context.poll();
    const Rank parent = parents[position];
    Rank& end = parent == kNoRank ? free_end : free_ends[parent];
    const Rank rank = ranks_[order[position]] = free_ends[position] = end - 1;
    end -= sizes[position];
    if (parent == kNoRank) continue;
    const Depth above = depths_[ranks_[order[parent]]];
    if (above == std::numeric_limits<Depth>::max()) return false;
    depths_[rank] = above + 1;
  }
  return true;
}

// A vertex has its own upper neighbours and those of its children.
bool Hierarchy::add_arcs(const Skeleton& skeleton, Context& context) {
  Array<std::uint32_t> vertices(context.memory(), vertex_count());
  for (std::uint32_t vertex = 0; vertex < vertex_count(); ++vertex) {
    context.poll();
    vertices[ranks_[vertex]] = vertex;
  }
  Array<Rank> listed_for(context.memory(), vertex_count());  // that rank, plus one
  Vector<Rank> orphans(&context.memory());                   // whose parents are yet to come
  const double limit = most_effort(vertex_count());
  for (Rank rank = 0; rank < vertex_count(); ++rank) {
    const auto join = [&](Rank upper) {
      context.poll();
      if (upper > rank && std::exchange(listed_for[upper], rank + 1) != rank + 1) {
        uppers_.push_back(upper);
      }
    };
    for (; !orphans.empty() && parent(orphans.back()) == rank; orphans.pop_back()) {
      for (ArcId arc = first_arc(orphans.back()); arc < end_arc(orphans.back()); ++arc) {
        join(upper(arc));
      }
    }
    for (const std::uint32_t neighbour : skeleton.neighbours(vertices[rank])) {
      join(ranks_[neighbour]);
    }
    Rank* const first = uppers_.begin() + starts_[rank];
    if (!std::is_sorted(first, uppers_.end())) std::sort(first, uppers_.end());
    const std::uint64_t degree = uppers_.size() - starts_[rank];
    effort_ += degree * (degree - 1) / 2;
    if (static_cast<double>(effort_) > limit || uppers_.size() > kMostArcs) return false;
    starts_[rank + 1] = arc_count();
    // The lowest upper neighbour is the parent in the tree that gave the depths.
    PG_PATHS_ASSERT(depth(rank) == (degree > 0 ? depth(parent(rank)) + 1 : 0));
    if (degree > 0) orphans.push_back(rank);
    context.poll();
  }
  return true;
}

Hierarchy::ArcId Hierarchy::find_arc(Rank lower, Rank upper) const {
  const Rank* const all = uppers_.data();
  return static_cast<ArcId>(std::lower_bound(all + first_arc(lower), all + end_arc(lower), upper) -
                            all);
}

}  // namespace pg_paths::search
