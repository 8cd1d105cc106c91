#include "search/methods/whole/hop_counts.h"

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "base/assertion.h"
#include "search/core/criteria.h"
#include "search/core/end_set.h"
#include "search/core/tuning.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;

// A bit for each root of a batch.
using Roots = std::uint64_t;
constexpr std::size_t kBatchSize = 64;

// One batch, which advances a vertex at a time, so that it does little more than is read of it.
class BatchedBfs {
 public:
  // A far end, and the roots that reach it in hops().
  struct Arrival {
    VertexId vertex;
    Roots roots;
  };

  BatchedBfs(const Space& space, Side side, const EndSet& far_ends, std::uint32_t max_hops)
      : space_(space),
        side_(side),
        far_ends_(far_ends),
        max_hops_(max_hops),
        labels_(space.memory(), space.graph.vertex_count()),
        frontier_(&space.memory()),
        next_frontier_(&space.memory()),
        arrivals_(&space.memory()) {}

  std::span<const Arrival> start(std::span<const VertexId> roots) {
    PG_PATHS_ASSERT(!roots.empty() && roots.size() <= kBatchSize);
    labels_.clear();
    frontier_.clear();
    next_frontier_.clear();
    arrivals_.clear();
    hops_ = position_ = end_ = 0;
    active_ = ~Roots{0} >> (kBatchSize - roots.size());
    missing_.fill(far_ends_.is_every_vertex() ? space_.graph.vertex_count()
                                              : far_ends_.listed().size());
    for (std::size_t i = 0; i < roots.size(); ++i) reach(roots[i], Roots{1} << i);
    return arrivals_;
  }

  // Empty at the end.
  std::span<const Arrival> advance() {
    arrivals_.clear();
    while (arrivals_.empty() && active_ != 0 && (position_ < end_ || start_level())) {
      pulls_ ? pull(VertexId{position_++}) : push(frontier_[position_++]);
    }
    return arrivals_;
  }

  std::uint32_t hops() const { return hops_; }

 private:
  struct Label {
    Roots seen;
    Roots latest;  // those that came in the last level
    Roots coming;
    VertexId vertex;
    bool is_far_end;
  };

  bool start_level() {
    if (hops_ == max_hops_ || next_frontier_.empty()) return false;
    ++hops_;
    space_.context.poll(frontier_.size());
    for (const Slot slot : frontier_) labels_[slot].latest = 0;
    std::swap(frontier_, next_frontier_);
    next_frontier_.clear();
    Roots moving = 0;
    std::uint64_t arcs = 0;
    for (const Slot slot : frontier_) {
      space_.context.poll();
      moving |= labels_[slot].latest = std::exchange(labels_[slot].coming, 0);
      arcs += space_.graph.degree_hint(side_, labels_[slot].vertex);
    }
    active_ &= moving;
    pulls_ = is_cheaper_to_pull(arcs);
    position_ = 0;
    end_ = pulls_ ? space_.graph.vertex_count() : static_cast<std::uint32_t>(frontier_.size());
    return true;
  }

  Roots lacking(VertexId vertex) const {
    const Slot slot = labels_.find(vertex);
    return slot == kNoSlot ? active_ : active_ & ~labels_[slot].seen;
  }

  // A vertex that lacks only one bit seldom has to look at all its neighbours.
  bool is_cheaper_to_pull(std::uint64_t frontier_arcs) const {
    const std::uint32_t count = space_.graph.vertex_count();
    if (frontier_arcs < tuning::kLeastArcsPerVertexToPull * count) return false;
    std::uint64_t work = count;
    for (std::uint32_t vertex = 0; vertex < count && work < frontier_arcs; ++vertex) {
      space_.context.poll();
      const Roots wanted = lacking(VertexId{vertex});
      if (wanted == 0) continue;
      const std::uint32_t degree = space_.graph.degree_hint(opposite(side_), VertexId{vertex});
      work += std::has_single_bit(wanted) ? degree / tuning::kPullEarlyExitDivisor : degree;
    }
    return work < frontier_arcs;
  }

  void push(Slot slot) {
    const Roots roots = labels_[slot].latest & active_;
    if (roots == 0) return;
    const graph::Arcs arcs = space_.visit(side_, labels_[slot].vertex);
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      const Slot known = labels_.find(arcs.neighbour(i));
      const Roots gained = known == kNoSlot ? roots : roots & ~labels_[known].seen;
      if (gained != 0 && arcs.cost(i) != graph::kClosed) reach(arcs.neighbour(i), gained);
    }
  }

  void pull(VertexId vertex) {
    space_.context.poll();
    const Roots wanted = lacking(vertex);
    if (wanted == 0 || !space_.graph.contains(vertex)) return;
    const graph::Arcs arcs = space_.visit(opposite(side_), vertex);
    Roots gained = 0;
    for (std::uint32_t i = 0; i < arcs.size && gained != wanted; ++i) {
      const Slot known = labels_.find(arcs.neighbour(i));
      if (known != kNoSlot && arcs.cost(i) != graph::kClosed)
        gained |= labels_[known].latest & wanted;
    }
    if (gained != 0) reach(vertex, gained);
  }

  void reach(VertexId vertex, Roots roots) {
    Slot slot = labels_.find(vertex);
    if (slot == kNoSlot) slot = labels_.add(vertex, {0, 0, 0, vertex, far_ends_.contains(vertex)});
    Label& label = labels_[slot];
    if (label.coming == 0) next_frontier_.push_back(slot);
    label.coming |= roots;
    label.seen |= roots;
    if (!label.is_far_end) return;
    arrivals_.push_back({vertex, roots});
    for (; roots != 0; roots &= roots - 1) {
      const int root = std::countr_zero(roots);
      // A root reaches each vertex once.
      PG_PATHS_ASSERT(missing_[root] > 0);
      if (--missing_[root] == 0) active_ &= ~(Roots{1} << root);
    }
  }

  const Space& space_;
  Side side_;
  const EndSet& far_ends_;
  std::uint32_t max_hops_;
  VertexMap<Label> labels_;
  Vector<Slot> frontier_;
  Vector<Slot> next_frontier_;
  Vector<Arrival> arrivals_;
  Roots active_ = 0;                               // those that may yet reach a far end
  std::array<std::size_t, kBatchSize> missing_{};  // far ends, by root
  std::uint32_t hops_ = 0;
  bool pulls_ = false;
  std::uint32_t position_ = 0;  // in the frontier, or among all vertices
  std::uint32_t end_ = 0;
};

class HopCounts final : public PathIterator {
 public:
  // The roots are the ends that set out on `side`.
  HopCounts(const Space& space, const Request& request, Side side, std::uint32_t max_hops,
            bool distinct_ends)
      : space_(space),
        forward_(side == Side::kForward),
        distinct_ends_(distinct_ends),
        roots_(space, side, forward_ ? request.sources : request.targets),
        far_ends_(space, opposite(side), forward_ ? request.targets : request.sources),
        batch_(&space.memory()),
        bfs_(space_, side, far_ends_, max_hops) {
    space.statistics.method = "breadth-first";
  }

  const Path* next() override {
    for (;;) {
      while (arrived_ != 0) {
        const VertexId root = batch_[std::countr_zero(arrived_)];
        arrived_ &= arrived_ - 1;
        (forward_ ? path_.source : path_.target) = root;
        if (!distinct_ends_ || path_.source != path_.target) return &path_;
      }
      if (arrivals_.empty()) arrivals_ = bfs_.advance();
      while (arrivals_.empty()) {
        if (!take_batch()) return nullptr;
        arrivals_ = bfs_.start(batch_);
        if (arrivals_.empty()) arrivals_ = bfs_.advance();
      }
      (forward_ ? path_.target : path_.source) = arrivals_.front().vertex;
      path_.cost = bfs_.hops();
      arrived_ = arrivals_.front().roots;
      arrivals_ = arrivals_.subspan(1);
    }
  }

 private:
  bool take_batch() {
    const bool every = roots_.is_every_vertex();
    const std::size_t count = every ? space_.graph.vertex_count() : roots_.listed().size();
    batch_.clear();
    for (; next_root_ < count && batch_.size() < kBatchSize; ++next_root_) {
      space_.context.poll();
      const VertexId root = every ? VertexId{next_root_} : roots_.listed()[next_root_];
      if (space_.graph.contains(root)) batch_.push_back(root);
    }
    return !batch_.empty();
  }

  Space space_;
  bool forward_;
  bool distinct_ends_;
  EndSet roots_;
  EndSet far_ends_;
  Vector<VertexId> batch_;
  std::uint32_t next_root_ = 0;
  BatchedBfs bfs_;
  std::span<const BatchedBfs::Arrival> arrivals_;
  Roots arrived_ = 0;  // at the far end of `path_`, and yet to be listed
  Path path_{};
};

}  // namespace

std::unique_ptr<PathIterator> find_hop_counts(const Space& space, const Request& request) {
  const bool forward =
      !request.targets || (request.sources && request.sources->size() <= request.targets->size());
  const Ends& far_ends = forward ? request.targets : request.sources;
  if (!request.costs_only || (far_ends && far_ends->size() <= tuning::kMostEndsPairByPair) ||
      request.pairing == Pairing::kSameEnds || space.graph.is_lazy() ||
      space.graph.cost_range() != graph::CostRange::kUnit) {
    return nullptr;
  }
  // Only a vertex's path to itself has no hop.
  const Criteria criteria(space, request);
  const std::uint32_t harmless_min_hops = criteria.mode == Mode::kAcyclic ? 1 : 0;
  if (!criteria.wants_one_path() || criteria.is_unsatisfiable() ||
      criteria.min_hops > harmless_min_hops)
    return nullptr;
  return std::make_unique<HopCounts>(
      space, request, forward ? Side::kForward : Side::kBackward, criteria.max_hops,
      request.pairing == Pairing::kDistinctEnds || criteria.min_hops == 1);
}

}  // namespace pg_paths::search
