#include "search/index/indexed_paths.h"

#include <algorithm>
#include <cstddef>
#include <span>

#include "search/core/costs.h"
#include "search/core/vertex_map.h"
#include "search/index/buckets.h"
#include "search/index/climb.h"
#include "search/index/hierarchy.h"
#include "search/index/unpacker.h"

namespace pg_paths::search {
namespace {

using graph::VertexId;

// Whole numbers whose sum is below this add up to the same in any order.
constexpr double kExactSums = 0x1p53;

Vector<VertexId> distinct_vertices(const Space& space, std::span<const VertexId> listed) {
  Vector<VertexId> vertices(&space.memory());
  VertexSet seen(space.memory(), space.graph.vertex_count());
  for (const VertexId vertex : listed) {
    space.context.poll();
    if (!space.graph.contains(vertex) || seen.contains(vertex)) continue;
    seen.add(vertex, vertex);
    vertices.push_back(vertex);
  }
  return vertices;
}

// Takes the targets a batch at a time, and pairs every source with each batch.
class IndexedPaths final : public PathIterator {
 public:
  IndexedPaths(const Space& space, const Request& request)
      : space_(space),
        traits_(request.hierarchy->traits()),
        distinct_ends_(request.pairing == Pairing::kDistinctEnds),
        costs_only_(request.costs_only),
        max_cost_(request.max_cost.value_or(kInfinity)),
        limit_(std::min(pruning_limit(max_cost_), kLargestCost)),
        sources_(distinct_vertices(space, *request.sources)),
        targets_(distinct_vertices(space, *request.targets)),
        climb_(space_, *request.hierarchy),
        buckets_(space_, *request.hierarchy),
        unpacker_(space_, *request.hierarchy),
        forward_(&space.memory()),
        next_source_(sources_.size()) {}

  const Path* next() override {
    do {
      while (next_target_ < costs_.size()) {
        space_.context.poll();
        if (answer(next_target_++)) return &path_;
      }
    } while (take_source());
    return nullptr;
  }

 private:
  bool take_source() {
    if (next_source_ == sources_.size()) {
      const std::size_t done = batch_start_ + buckets_.target_count();
      if (sources_.empty() || done == targets_.size()) return false;
      batch_start_ = done;
      buckets_.fill(climb_, std::span(targets_).subspan(done), limit_);
      next_source_ = 0;
    }
    path_.source = sources_[next_source_++];
    forward_.clear();
    climb_.run(graph::Side::kForward, path_.source, limit_, forward_);
    costs_ = buckets_.costs_from(forward_);
    next_target_ = 0;
    return true;
  }

  // Where the order of adding matters, even a bare cost is added up step by step along the path,
  // as it would be without the index.
  bool answer(std::size_t target) {
    path_.target = targets_[batch_start_ + target];
    path_.cost = costs_[target];
    path_.hops = {};
    if (path_.cost > limit_ || (distinct_ends_ && path_.source == path_.target)) return false;
    const bool exact = traits_.whole_costs && path_.cost < kExactSums;
    if (!costs_only_ || !exact) {
      unpacker_.unpack(forward_, buckets_.ascent(target));
      if (traits_.free_steps || !exact) unpacker_.cut_cycles(path_.source);
      path_.hops = unpacker_.hops();
      if (!exact) path_.cost = total_cost(path_.hops);
    }
    return cost_within(path_.cost, max_cost_);
  }

  Space space_;
  Hierarchy::Traits traits_;
  bool distinct_ends_;
  bool costs_only_;
  double max_cost_;
  double limit_;  // finite, so that it also rules out pairs with no route
  Vector<VertexId> sources_;
  Vector<VertexId> targets_;
  hierarchy::Climb climb_;
  hierarchy::Buckets buckets_;
  hierarchy::Unpacker unpacker_;
  Vector<hierarchy::Foothold> forward_;
  std::span<const double> costs_;  // from the current source to each target of the batch
  std::size_t batch_start_ = 0;
  std::size_t next_source_;
  std::size_t next_target_ = 0;
  Path path_{};
};

// The plain method sweeps the graph once for each end on the shorter list. The index climbs once
// for each end on either list, and may have to unpack each pair.
bool beats_sweeps(const Request& request) {
  constexpr std::size_t kVerticesPerClimb = 128;  // what a sweep covers in the time of one
  constexpr std::size_t kFewClimbs = 256;
  const std::size_t shorter = std::min(request.sources->size(), request.targets->size());
  const std::size_t longer = std::max(request.sources->size(), request.targets->size());
  const std::size_t climbs_per_sweep = request.hierarchy->vertex_count() / kVerticesPerClimb;
  const bool unpacks = !request.costs_only || !request.hierarchy->traits().whole_costs;
  return longer <= std::max(kFewClimbs, climbs_per_sweep * (unpacks ? 1 : shorter));
}

}  // namespace

bool hierarchy_fits(const graph::Graph& graph, const Request& request) {
  const Hierarchy* index = request.hierarchy;
  return index != nullptr && !index->traits().may_overflow &&
         index->vertex_count() == graph.vertex_count() && request.selector == Selector::kCheapest &&
         request.count == 1 && request.objective == Objective::kCost && request.min_hops == 0 &&
         !request.max_hops && request.pairing != Pairing::kSameEnds && request.sources &&
         request.targets && beats_sweeps(request);
}

std::unique_ptr<PathIterator> find_indexed_paths(const Space& space, const Request& request) {
  space.statistics.method = "contraction hierarchy";
  return std::make_unique<IndexedPaths>(space, request);
}

}  // namespace pg_paths::search
