#include "search/index/descent.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "base/prefetch.h"
#include "search/core/costs.h"

namespace pg_paths::search {

using graph::VertexId;

LazyDescent::LazyDescent(const Metric& metric, graph::Side side, std::span<const UpwardLabel> goals,
                         Context& context)
    : metric_(metric),
      side_(side),
      context_(context),
      labels_(context.memory(), metric.vertex_count()),
      pending_(&context.memory()) {
  for (const UpwardLabel& goal : goals) {
    context.poll();
    Label& label =
        labels_.find_or_add(VertexId{goal.rank}, {kInfinity, goal.rank >= metric.vertex_count()});
    label.cost = std::min(label.cost, goal.cost);
  }
}

double LazyDescent::at(VertexId vertex) {
  const Rank start = metric_.rank(vertex);
  const Slot own = labels_.find(VertexId{start});
  if (own != kNoSlot && labels_[own].is_final) return labels_[own].cost;
  if (!metric_.covers(vertex)) return kInfinity;

  for (Rank rank = start; rank != kNoRank; rank = metric_.parent(rank)) {
    if (labels_.find_or_add(VertexId{rank}, {kInfinity, false}).is_final) break;
    pending_.push_back(rank);
    fetch_ahead(metric_.arcs(side_, rank).data());
  }
  const auto label = [this](Rank rank) -> Label& { return labels_[labels_.find(VertexId{rank})]; };
  double cost = kInfinity;
  for (; !pending_.empty(); pending_.pop_back()) {
    const std::span<const Metric::Arc> arcs = metric_.arcs(side_, pending_.back());
    context_.poll(arcs.size() + 1);
    cost = label(pending_.back()).cost;
    for (const Metric::Arc& arc : arcs) {
      cost = std::min(cost, arc.cost + label(metric_.upper_rank(arc)).cost);
    }
    label(pending_.back()) = {cost, true};
  }
  return cost;
}

FullDescent::FullDescent(const Metric& metric, graph::Side side, UpwardLabels goals,
                         Context& context, Statistics& statistics)
    : metric_(metric),
      side_(side),
      context_(context),
      statistics_(statistics),
      goals_(std::move(goals)),
      remaining_(metric.vertex_count()),
      ancestors_(&context.memory()),
      batch_(&context.memory()) {
  std::ranges::sort(goals_, {}, &UpwardLabel::rank);
}

inline double FullDescent::take_goal_cost(Rank rank) {
  double cost = kInfinity;
  for (; !goals_.empty() && goals_.back().rank == rank; goals_.pop_back()) {
    cost = std::min(cost, goals_.back().cost);
  }
  return cost;
}

std::span<const FullDescent::Reached> FullDescent::next() {
  constexpr std::size_t kBatchSize = 256;
  batch_.clear();
  while (!goals_.empty() && goals_.back().rank >= metric_.vertex_count()) {
    const Rank rank = goals_.back().rank;
    batch_.push_back({metric_.vertex(rank), take_goal_cost(rank)});
  }
  while (remaining_ > 0 && batch_.size() < kBatchSize) {
    const Rank rank = --remaining_;
    const std::span<const Metric::Arc> arcs = metric_.arcs(side_, rank);
    context_.poll(arcs.size() + 1);
    double cost = take_goal_cost(rank);
    for (const Metric::Arc& arc : arcs) cost = std::min(cost, arc.cost + ancestors_[arc.upper]);
    const Depth depth = metric_.depth(rank);
    // Ranks are a post-order, so the parent has just been on the way down.
    PG_PATHS_ASSERT(depth <= ancestors_.size());
    if (depth == ancestors_.size()) ancestors_.emplace_back();
    ancestors_[depth] = cost;
    if (cost != kInfinity) batch_.push_back({metric_.vertex(rank), cost});
  }
  statistics_.vertices_visited += batch_.size();
  return batch_;
}

}  // namespace pg_paths::search
