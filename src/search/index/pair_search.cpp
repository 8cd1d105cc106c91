#include "search/index/pair_search.h"

#include <algorithm>

#include "base/assertion.h"
#include "search/core/costs.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

// Where the order of adding matters, even a bare cost is added up step by step along the path, as
// it would be without the index.
PairSearch::PairSearch(const Space& space, const PathIndex& index, double limit, bool needs_hops)
    : space_(space),
      index_(index),
      limit_(std::min(limit, kLargestCost)),
      unpacks_(needs_hops || !index.is_exact() || !index.metric().traits().exact_sums),
      meeting_(index.metric(), space.context, space.statistics),
      unpacker_(index.metric(), space.context),
      hops_(&space.memory()) {}

Outcome PairSearch::run(VertexId source, VertexId target) {
  if (target != path_.target) bound_.reset();
  path_ = {source, target, 0, {}};
  hops_.clear();
  const Outcome outcome = source == target ? Outcome::kFound : search();
  if (outcome == Outcome::kFound && !hops_.empty()) {
    path_.hops = hops_;
    path_.cost = 0;
    for (const Hop& hop : hops_) path_.cost += hop.cost;
    PG_PATHS_ASSERT(hops_.back().to == target);
  }
  return outcome;
}

Outcome PairSearch::search() {
  const bool has_bypasses = index_.updates().bypass_count() > 0;
  const double indexed = meeting_.run(path_.source, path_.target, unpacks_ || has_bypasses);
  std::span<const Metric::Route> routes;
  if (indexed != kInfinity && (unpacks_ || has_bypasses)) routes = meeting_.routes();
  if (has_bypasses && plain_search_is_cheaper(routes)) return Outcome::kGaveUp;

  const double least = has_bypasses ? bound().at(path_.source) : indexed;
  if (least > limit_) return Outcome::kNoPath;
  const double rounding = index_.metric().traits().exact_sums ? 0 : 1e-14;
  if (least >= indexed * (1 - rounding)) {
    path_.cost = indexed;
    if (!unpacks_) return Outcome::kFound;
    unpacker_.unpack(path_.source, routes, hops_);
    if (confirm_hops()) return Outcome::kFound;
  }
  const std::uint64_t before = space_.statistics.vertices_visited;
  const Outcome outcome = find_detour(space_, bound(), path_.source, path_.target, limit_, hops_);
  if (!index_.is_filtered()) {
    index_.note_extra_work(tuning::kWorkPerGuidedVisit *
                           (space_.statistics.vertices_visited - before));
  }
  return outcome;
}

// On a map, a plain search visits about half the square of its path's hops.
bool PairSearch::plain_search_is_cheaper(std::span<const Metric::Route> routes) const {
  const std::size_t bypasses = index_.updates().bypass_count();
  if (bound_ || routes.empty() || bypasses <= tuning::kMostBypassesForNearPairs) return false;
  const auto hops = static_cast<double>(unpacker_.count_hops(routes));
  return hops * hops / 2 < tuning::kWorkPerBypass * static_cast<double>(bypasses);
}

// Whether each hop is open at its cost. One whose edge has been replaced takes the new edge.
bool PairSearch::confirm_hops() {
  graph::Graph& searched = space_.graph;
  graph::Graph& listed = searched.unfiltered() != nullptr ? *searched.unfiltered() : searched;
  VertexId tail = path_.source;
  for (Hop& hop : hops_) {
    const VertexId from = std::exchange(tail, hop.to);
    if (!index_.is_filtered() && !index_.updates().is_revised(from)) continue;
    if (!listed.contains(from)) return false;
    const graph::Arcs arcs = listed.arcs(Side::kForward, from);
    space_.context.poll(arcs.size + 1);
    const auto stands_for_hop = [&](std::uint32_t i) {
      return arcs.neighbour(i) == hop.to && arcs.cost(i) <= hop.cost &&
             searched.admits(from, arcs.step(i), hop.to);
    };
    std::uint32_t i = 0;
    while (i < arcs.size && !stands_for_hop(i)) ++i;
    if (i == arcs.size) return false;
    hop = {hop.to, arcs.step(i), arcs.cost(i)};
  }
  return true;
}

DistanceBound& PairSearch::bound() {
  if (!bound_) {
    const UpwardLabels goals = index_.upward_labels(Side::kBackward, {&path_.target, 1},
                                                    space_.context, space_.statistics);
    bound_.emplace(index_.metric(), Side::kForward, goals, space_.context);
  }
  return *bound_;
}

}  // namespace pg_paths::search
