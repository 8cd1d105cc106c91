#include "search/index/climb.h"

#include <algorithm>

#include "base/assertion.h"
#include "base/prefetch.h"
#include "search/core/costs.h"

namespace pg_paths::search {

using graph::Side;

Climb::Climb(const Metric& metric, Side side, Context& context, Statistics& statistics)
    : metric_(metric),
      side_(side),
      context_(context),
      statistics_(statistics),
      labels_(&context.memory()) {}

void Climb::begin(Rank start) {
  labels_.resize(metric_.depth(start) + std::size_t{1});
  Rank rank = start;
  for (std::size_t depth = labels_.size(); depth-- > 0; rank = metric_.parent(rank)) {
    labels_[depth] = {kInfinity, rank, 0};
    fetch_ahead(metric_.arcs(side_, rank).data());
  }
  labels_.back().cost = 0;
  context_.poll(labels_.size());
}

template <bool kTraces>
void Climb::scan(std::size_t depth) {
  Label* const labels = labels_.data();
  const double cost = labels[depth].cost;
  const std::span<const Metric::Arc> arcs = metric_.arcs(side_, labels[depth].rank);
  ++statistics_.vertices_visited;
  context_.poll(arcs.size());
  for (const Metric::Arc& arc : arcs) {
    // Each arc leads to an ancestor.
    PG_PATHS_ASSERT(arc.upper < depth && labels[arc.upper].rank == metric_.upper_rank(arc));
    Label& upper = labels[arc.upper];
    const double offered = cost + arc.cost;
    if constexpr (kTraces) {
      // A mask, since a branch here would be mispredicted again and again.
      const auto taken = static_cast<Depth>(-static_cast<int>(offered < upper.cost));
      upper.from ^= (upper.from ^ depth) & taken;
    }
    upper.cost = std::min(offered, upper.cost);
  }
}

// An ancestor that is cheaper to reach by descending from a higher one is left out.
void Climb::run(graph::VertexId start, UpwardLabels& upward_labels) {
  if (!metric_.covers(start)) {
    upward_labels.push_back({0, metric_.rank(start)});
    return;
  }
  begin(metric_.rank(start));
  for (std::size_t depth = labels_.size(); depth-- > 0;) {
    if (labels_[depth].cost != kInfinity) scan<false>(depth);
  }
  for (Label& label : labels_) {
    if (label.cost == kInfinity) continue;
    double from_above = kInfinity;
    for (const Metric::Arc& arc : metric_.arcs(opposite(side_), label.rank)) {
      from_above = std::min(from_above, labels_[arc.upper].cost + arc.cost);
    }
    // Beyond rounding, or each of two paths that tie could be given up for the other.
    if (from_above >= label.cost * (1 - kTieTolerance))
      upward_labels.push_back({label.cost, label.rank});
    label.cost = std::min(label.cost, from_above);
  }
}

void Climb::trace(std::size_t depth, Vector<Metric::Route>& routes) const {
  for (; depth + 1 < labels_.size(); depth = labels_[depth].from) {
    const std::span<const Metric::Arc> arcs =
        metric_.arcs(side_, labels_[labels_[depth].from].rank);
    const auto arc =
        std::ranges::find_if(arcs, [&](const Metric::Arc& other) { return other.upper == depth; });
    PG_PATHS_ASSERT(arc != arcs.end());
    routes.push_back(metric_.route(side_, *arc));
  }
}

Meeting::Meeting(const Metric& metric, Context& context, Statistics& statistics)
    : forward_(metric, Side::kForward, context, statistics),
      backward_(metric, Side::kBackward, context, statistics),
      routes_(&context.memory()) {}

double Meeting::run(graph::VertexId source, graph::VertexId target, bool wants_routes) {
  const Metric& metric = forward_.metric_;
  if (!metric.covers(source) || !metric.covers(target)) return kInfinity;
  forward_.begin(metric.rank(source));
  backward_.begin(metric.rank(target));
  return wants_routes ? climb<true>() : climb<false>();
}

template <bool kTraces>
double Meeting::climb() {
  const Vector<Climb::Label>& ahead = forward_.labels_;
  const Vector<Climb::Label>& behind = backward_.labels_;
  double best = kInfinity;
  if (ahead[0].rank != behind[0].rank) return best;
  for (std::size_t depth = std::max(ahead.size(), behind.size()); depth-- > 0;) {
    const bool is_ahead = depth < ahead.size();
    const bool is_behind = depth < behind.size();
    if (is_ahead && is_behind && ahead[depth].rank == behind[depth].rank &&
        ahead[depth].cost + behind[depth].cost < best) {
      best = ahead[depth].cost + behind[depth].cost;
      summit_ = depth;
    }
    if (is_ahead && ahead[depth].cost < best) forward_.scan<kTraces>(depth);
    if (is_behind && behind[depth].cost < best) backward_.scan<kTraces>(depth);
  }
  return best;
}

std::span<const Metric::Route> Meeting::routes() {
  routes_.clear();
  forward_.trace(summit_, routes_);
  std::reverse(routes_.begin(), routes_.end());
  backward_.trace(summit_, routes_);
  return routes_;
}

}  // namespace pg_paths::search
