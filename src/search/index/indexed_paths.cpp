#include "search/index/indexed_paths.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "base/assertion.h"
#include "search/core/costs.h"
#include "search/core/tuning.h"
#include "search/core/vertex_map.h"
#include "search/index/buckets.h"
#include "search/index/descent.h"
#include "search/index/pair_search.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;

constexpr const char* kMethod = "contraction hierarchy";

Vector<VertexId> distinct_vertices(const Space& space, std::span<const VertexId> listed) {
  Vector<VertexId> vertices(&space.memory());
  std::optional<VertexSet> seen;
  if (listed.size() > 1) seen.emplace(space.memory(), space.graph.vertex_count());
  for (const VertexId vertex : listed) {
    space.context.poll();
    if (!space.graph.contains(vertex) || (seen && seen->contains(vertex))) continue;
    if (seen) seen->add(vertex, vertex);
    vertices.push_back(vertex);
  }
  return vertices;
}

class IndexedPaths : public PathIterator {
 protected:
  IndexedPaths(const Space& space, const PathIndex& index, const Request& request)
      : space_(space),
        index_(index),
        distinct_ends_(request.pairing == Pairing::kDistinctEnds),
        max_cost_(request.max_cost.value_or(kInfinity)) {
    space.statistics.method = kMethod;
  }

  bool is_wanted(const Path& path) const {
    return cost_within(path.cost, max_cost_) && !(distinct_ends_ && path.source == path.target);
  }

  const Space& search_space() const { return space_; }
  const PathIndex& path_index() const { return index_; }
  bool wants_distinct_ends() const { return distinct_ends_; }
  double max_cost() const { return max_cost_; }

 private:
  Space space_;
  const PathIndex& index_;
  bool distinct_ends_;
  double max_cost_;
};

// The cheapest path of all mostly keeps the bounds on hops, and then it is the cheapest that does.
class PairByPair final : public IndexedPaths {
 public:
  PairByPair(const Space& space, const PathIndex& index, const Request& request, PlainSearch plain)
      : IndexedPaths(space, index, request),
        request_(request),
        plain_(std::move(plain)),
        bounds_hops_(request.min_hops > 0 || request.max_hops),
        sources_(distinct_vertices(space, *request.sources)),
        targets_(distinct_vertices(space, *request.targets)),
        search_(search_space(), index, pruning_limit(max_cost()),
                !request.costs_only || bounds_hops_) {}

  const Path* next() override {
    while (next_pair_ < sources_.size() * targets_.size()) {
      search_space().context.poll();
      const VertexId& source = sources_[next_pair_ % sources_.size()];
      const VertexId& target = targets_[next_pair_++ / sources_.size()];
      if (wants_distinct_ends() && source == target) continue;
      if (const Path* path = answer(source, target)) return path;
    }
    return nullptr;
  }

 private:
  const Path* answer(const VertexId& source, const VertexId& target) {
    plain_paths_.reset();
    const Outcome outcome = search_.run(source, target);
    if (outcome == Outcome::kNoPath) return nullptr;
    const Path& path = search_.path();
    if (outcome == Outcome::kFound) {
      if (!is_wanted(path)) return nullptr;
      if (path.hops.size() >= request_.min_hops &&
          path.hops.size() <= request_.max_hops.value_or(path.hops.size())) {
        if (std::isinf(path.cost)) throw_cost_overflow();
        return &path;
      }
    }
    Request pair = request_;
    pair.sources = std::span(&source, 1);
    pair.targets = std::span(&target, 1);
    if (outcome == Outcome::kGaveUp) pair.lower_bounds = nullptr;
    plain_paths_ = plain_(pair);
    return plain_paths_->next();
  }

  Request request_;  // but for its ends
  PlainSearch plain_;
  bool bounds_hops_;
  Vector<VertexId> sources_;
  Vector<VertexId> targets_;
  PairSearch search_;
  std::size_t next_pair_ = 0;
  std::unique_ptr<PathIterator> plain_paths_;
};

// Takes the targets a batch at a time, and pairs every source with each batch.
class CostMatrix final : public IndexedPaths {
 public:
  CostMatrix(const Space& space, const PathIndex& index, const Request& request)
      : IndexedPaths(space, index, request),
        sources_(distinct_vertices(space, *request.sources)),
        targets_(distinct_vertices(space, *request.targets)),
        buckets_(search_space(), index.metric()),
        next_source_(sources_.size()) {
    PG_PATHS_ASSERT(index.is_exact() && request.costs_only);
  }

  const Path* next() override {
    do {
      while (next_target_ < costs_.size()) {
        search_space().context.poll();
        path_.target = targets_[batch_start_ + next_target_];
        path_.cost = costs_[next_target_++];
        if (path_.cost != kInfinity && is_wanted(path_)) return &path_;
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
      buckets_.fill(std::span(targets_).subspan(done));
      next_source_ = 0;
    }
    path_.source = sources_[next_source_++];
    costs_ = buckets_.costs_from(path_index().upward_labels(
        Side::kForward, {&path_.source, 1}, search_space().context, search_space().statistics));
    next_target_ = 0;
    return true;
  }

  Vector<VertexId> sources_;
  Vector<VertexId> targets_;
  Buckets buckets_;
  std::span<const double> costs_;  // from the current source to each target of the batch
  std::size_t batch_start_ = 0;
  std::size_t next_source_;
  std::size_t next_target_ = 0;
  Path path_{};
};

// One full descent for each root. The roots are the ends that set out on `side`.
class RootByRoot final : public IndexedPaths {
 public:
  RootByRoot(const Space& space, const PathIndex& index, const Request& request, Side side)
      : IndexedPaths(space, index, request),
        side_(side),
        roots_(distinct_vertices(space,
                                 *(side == Side::kForward ? request.sources : request.targets))) {
    PG_PATHS_ASSERT(index.is_exact() && request.costs_only);
    const Ends& far_ends = side == Side::kForward ? request.targets : request.sources;
    if (!far_ends) return;
    listed_.emplace(space.memory());
    for (const VertexId vertex : *far_ends) {
      space.context.poll();
      listed_->set(graph::index(vertex));
    }
  }

  const Path* next() override {
    do {
      while (!batch_.empty()) {
        const FullDescent::Reached& reached = batch_.front();
        batch_ = batch_.subspan(1);
        (side_ == Side::kForward ? path_.target : path_.source) = reached.vertex;
        path_.cost = reached.cost;
        if ((!listed_ || listed_->test(index(reached.vertex))) && is_wanted(path_) &&
            search_space().graph.contains(reached.vertex)) {
          return &path_;
        }
      }
    } while (take_batch());
    return nullptr;
  }

 private:
  bool take_batch() {
    if (descent_) batch_ = descent_->next();
    if (!batch_.empty()) return true;
    if (next_root_ == roots_.size()) return false;
    const VertexId root = path_.source = path_.target = roots_[next_root_++];
    descent_.emplace(path_index().metric(), opposite(side_),
                     path_index().upward_labels(side_, {&root, 1}, search_space().context,
                                                search_space().statistics),
                     search_space().context, search_space().statistics);
    return true;
  }

  Side side_;
  Vector<VertexId> roots_;
  std::optional<graph::Bitmap> listed_;
  std::size_t next_root_ = 0;
  std::optional<FullDescent> descent_;
  std::span<const FullDescent::Reached> batch_;
  Path path_{};
};

enum class Method : std::uint8_t { kPlain, kPairByPair, kCostMatrix, kRootByRoot };

// Compares the work of the methods, in vertices visited. The plain one sweeps the graph once for
// each end on the shorter list.
Method pick_method(const PathIndex& index, const Request& request, bool is_exact) {
  const auto count = [](const Ends& ends) {
    return ends ? static_cast<double>(ends->size()) : kInfinity;
  };
  const double shorter = std::min(count(request.sources), count(request.targets));
  const double longer = std::max(count(request.sources), count(request.targets));
  const double vertices = index.metric().vertex_count();
  if (shorter == 0 || shorter == kInfinity) return Method::kPlain;

  // A pair that breaks the bounds needs a search of its own, where the plain method shares one.
  if (request.min_hops > 1 || request.max_hops)
    return longer <= tuning::kMostEndsPairByPair ? Method::kPairByPair : Method::kPlain;
  const double pair = tuning::kWorkPerClimb *
                      (is_exact ? tuning::kClimbsPerExactPair : tuning::kClimbsPerGuidedPair);
  const bool pairs_pay = longer <= tuning::kMostEndsAlwaysIndexed || longer * pair < vertices;
  const bool keeps_path_order = !index.metric().traits().exact_sums &&
                                shorter * longer <= tuning::kMostPairsSummedInPathOrder;
  if (!request.costs_only || !is_exact || request.min_hops > 0 || longer == 1 ||
      (pairs_pay && keeps_path_order)) {
    return pairs_pay ? Method::kPairByPair : Method::kPlain;
  }
  const double matrix = (shorter + longer) * tuning::kWorkPerClimb + shorter * longer;
  // A sweep that a cost limits may end long before a descent would.
  const double sweeps = shorter * vertices / (request.max_cost ? 1 : tuning::kDescentsPerSweep);
  if (longer <= tuning::kMostEndsAlwaysIndexed || matrix < sweeps) return Method::kCostMatrix;
  return request.max_cost ? Method::kPlain : Method::kRootByRoot;
}

}  // namespace

std::unique_ptr<PathIterator> find_indexed_paths(const Space& space, const PathIndex& index,
                                                 const Request& request, PlainSearch plain) {
  PG_PATHS_ASSERT(request.is_plain() && index.updates().is_usable());
  const bool compares_costs =
      request.objective == Objective::kCost || space.graph.cost_range() == graph::CostRange::kUnit;
  if (request.selector != Selector::kCheapest || request.count != 1 || !compares_costs ||
      request.pairing == Pairing::kSameEnds) {
    return nullptr;
  }
  // Only a vertex's path to itself has no hop.
  Request asked = request;
  if (asked.min_hops == 1 && asked.mode == Mode::kAcyclic) {
    asked.min_hops = 0;
    asked.pairing = Pairing::kDistinctEnds;
  }
  switch (pick_method(index, asked, index.is_exact())) {
    case Method::kPairByPair:
      return std::make_unique<PairByPair>(space, index, asked, std::move(plain));
    case Method::kCostMatrix:
      return std::make_unique<CostMatrix>(space, index, asked);
    case Method::kRootByRoot: {
      const bool forward =
          !asked.targets || (asked.sources && asked.sources->size() <= asked.targets->size());
      return std::make_unique<RootByRoot>(space, index, asked,
                                          forward ? Side::kForward : Side::kBackward);
    }
    case Method::kPlain:
      break;
  }
  if (!index.is_filtered() && pick_method(index, asked, true) != Method::kPlain) {
    index.note_extra_work(index.metric().vertex_count());
  }
  return nullptr;
}

}  // namespace pg_paths::search
