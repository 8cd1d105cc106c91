#include "search/index/pair_search.h"

#include <algorithm>

#include "base/assertion.h"
#include "search/core/costs.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

using graph::Side;
using graph::VertexId;

namespace {

// In vertices visited, as measured on New York with a thousand bypasses.
constexpr double kWorkOfLocalBound = 200;

// Times the indexed cost. A pair whose cost has grown more is left to the plain search.
constexpr double kLocalRadius = 1.25;

}  // namespace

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

  // A near pair looks only at the bypasses around it.
  std::optional<LazyDescent> local;
  double radius = limit_;
  if (has_bypasses && !bound_ && !routes.empty() &&
      index_.updates().bypass_count() > tuning::kMostBypassesForNearPairs) {
    const double plain = work_of_plain_search(routes);
    if (plain < kWorkOfLocalBound) return Outcome::kGaveUp;
    if (plain < tuning::kWorkPerBypass * static_cast<double>(index_.updates().bypass_count())) {
      radius = std::min(limit_, kLocalRadius * indexed);
      local.emplace(index_.metric(), Side::kForward, local_goals(radius), space_.context);
    }
  }
  const auto lower_bound = [&]() -> DistanceBound& { return local ? *local : bound(); };

  const double least = has_bypasses ? lower_bound().at(path_.source) : indexed;
  if (least > limit_) return Outcome::kNoPath;
  const double rounding = index_.metric().traits().exact_sums ? 0 : 1e-14;
  if (least >= indexed * (1 - rounding)) {
    path_.cost = indexed;
    if (!unpacks_) return Outcome::kFound;
    unpacker_.unpack(path_.source, routes, hops_);
    if (confirm_hops()) return Outcome::kFound;
  }
  const std::uint64_t before = space_.statistics.vertices_visited;
  const Outcome outcome =
      find_detour(space_, lower_bound(), path_.source, path_.target, radius, hops_);
  if (!index_.is_filtered()) {
    index_.note_extra_work(tuning::kWorkPerGuidedVisit *
                           (space_.statistics.vertices_visited - before));
  }
  return outcome == Outcome::kNoPath && radius < limit_ ? Outcome::kGaveUp : outcome;
}

// On a map, a plain search visits about half the square of its path's hops.
double PairSearch::work_of_plain_search(std::span<const Metric::Route> routes) const {
  const auto hops = static_cast<double>(unpacker_.count_hops(routes));
  return hops * hops / 2;
}

UpwardLabels PairSearch::local_goals(double radius) const {
  UpwardLabels goals(&space_.memory());
  Climb(index_.metric(), Side::kBackward, space_.context, space_.statistics)
      .run(path_.target, goals);
  index_.updates().extend_back_within(radius, goals, space_.context);
  return goals;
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
