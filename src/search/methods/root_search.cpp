#include "search/methods/root_search.h"

#include <optional>
#include <utility>

#include "search/core/tuning.h"
#include "search/methods/labels/reach.h"
#include "search/methods/listing/deviations.h"
#include "search/methods/listing/enumeration.h"
#include "search/methods/single/bidirectional.h"

namespace pg_paths::search {
namespace {

using graph::kNoVertex;
using graph::Side;
using graph::VertexId;

// Far ends are served one by one from their list while that looks cheap, and then in the order in
// which one search from the root reaches them. A pair that needs a search of its own builds its
// paths towards the root, so that all pairs share one guide.
class RootSearch final : public RootPaths {
 public:
  RootSearch(const Space& space, const Criteria& criteria, VertexId root, const EndSet& far_ends,
             Pairing pairing, EndOrder order)
      : space_(space),
        criteria_(criteria),
        root_(root),
        far_ends_(far_ends),
        inward_(far_ends.side()),
        outward_(opposite(inward_)),
        order_(pairing == Pairing::kSameEnds ? EndOrder::kAny : order),
        visited_before_(space.statistics.vertices_visited),
        hops_(&space.memory()),
        buffer_(space_) {
    if (pairing != Pairing::kAll) twin_ = space.origin(inward_, space.base_vertex(root));
    if (pairing == Pairing::kSameEnds) {
      if (far_ends.contains(twin_)) listed_ = {&twin_, 1};
    } else {
      excluded_ = twin_;
      listed_ = far_ends.listed();
      to_every_vertex_ = far_ends.is_every_vertex();
    }
    done_ = !has_room_for_min_hops(space, criteria, outward_, root);
    if (!done_ && enumerates_all_ends_at_once()) enumerate_outward();
  }

  const Path* next() override {
    for (;;) {
      if (paths_) {
        if (const Path* path = paths_->next()) return path;
        paths_.reset();
      }
      if (done_ || (!to_every_vertex_ && served_ == listed_.size())) return nullptr;
      space_.context.poll();
      if (const Path* path = prefers_single_pairs() ? serve_listed_end() : serve_reached_end()) {
        return path;
      }
    }
  }

  double floor() const override {
    return reach_ && reach_->finds_least() && !done_ ? reach_->distance() : -kInfinity;
  }

 private:
  bool enumerates_all_ends_at_once() const {
    return criteria_.selector == Selector::kAny && !criteria_.negative_costs &&
           (to_every_vertex_ || listed_.size() > 1);
  }

  bool prefers_single_pairs() const {
    if (reach_ || order_ == EndOrder::kNearestFirst || to_every_vertex_ ||
        listed_.size() > tuning::kMostEndsPairByPair)
      return false;
    const std::size_t left = listed_.size() - served_;
    // Paths that remember are best built from the root, once for all ends.
    if (space_.state_rules != nullptr && listed_.size() > 1) return false;
    if (served_ == 0 || left == 1 || space_.graph.is_lazy()) return true;
    const std::uint64_t visited = space_.statistics.vertices_visited - visited_before_;
    return visited / served_ * left < space_.base().vertex_count() / 2;
  }

  // In a product, A* on the distances of an index beats a search from both ends.
  bool is_indexed_pattern() const {
    return space_.projection != nullptr && Guide::can_use_index(space_, criteria_);
  }

  bool is_wanted(VertexId end) const { return end != excluded_ && far_ends_.contains(end); }

  void enumerate_outward() {
    space_.statistics.method = "depth-first";
    guide_.emplace(space_, criteria_, outward_, listed_);
    paths_ = enumerate_paths(space_, criteria_, *guide_, root_, kNoVertex,
                             [this](VertexId end) { return is_wanted(end); });
    done_ = true;
  }

  // Each of these returns a pair's only path, or sets `paths_`, or finds that it has none.

  const Path* serve_listed_end() {
    const VertexId end = listed_[served_++];
    served_from_list_ = served_;
    if (end == excluded_) return nullptr;
    if (!criteria_.wants_one_path() || criteria_.negative_costs || !space_.is_plain() ||
        is_indexed_pattern()) {
      return serve_guided(end);
    }

    // The least path without the other bounds often keeps them. If there is none within the hops,
    // that is found first, at a cost that the bound limits.
    const bool weighted = criteria_.objective == Objective::kCost;
    space_.statistics.method = weighted ? "bidirectional dijkstra" : "bidirectional breadth-first";
    if (weighted && criteria_.bounds_hops() && !meet(end, Objective::kHops, criteria_.max_hops)) {
      return nullptr;
    }
    if (!meet(end, criteria_.objective, criteria_.objective_limit())) return nullptr;
    const Path* path = accept(inward_, end, true);
    return path != nullptr ? path : serve_guided(end);
  }

  bool meet(VertexId end, Objective objective, double limit) {
    hops_.clear();
    return meet_in_the_middle(space_, inward_, end, root_, objective, limit, hops_);
  }

  const Path* serve_reached_end() {
    if (!reach_)
      space_.statistics.method = reach_.emplace(space_, criteria_, outward_, root_).method();
    const VertexId end = reach_->next();
    done_ = end == kNoVertex;
    if (done_ || !far_ends_.contains(end, served_from_list_)) return nullptr;
    ++served_;
    if (end == excluded_) return nullptr;
    if (!criteria_.wants_one_path() || !reach_->finds_least()) return serve_guided(end);

    if (criteria_.distance_suffices && reach_->keeps_mode() && end != root_) {
      const double cost = reach_->distance();
      if (cost < kLargestCost && cost <= criteria_.max_cost) {
        return &buffer_.ends_only(outward_, root_, end, cost);
      }
    }
    reach_->trace(hops_);
    const Path* path = accept(outward_, root_, reach_->is_tree());
    return path != nullptr ? path : serve_guided(end);
  }

  const Path* serve_guided(VertexId end) {
    if (!guide_) guide_.emplace(space_, criteria_, inward_, std::span(&root_, 1));
    if (guide_->depends_on_start()) guide_->narrow_to(end);

    if (criteria_.selector == Selector::kAny) {
      space_.statistics.method = "depth-first";
      paths_ = enumerate_paths(space_, criteria_, *guide_, end, root_,
                               [this](VertexId vertex) { return vertex == root_; });
      return nullptr;
    }
    if (criteria_.wants_one_path() && criteria_.negative_costs &&
        criteria_.objective == Objective::kCost && !guide_->depends_on_hops() &&
        space_.is_plain()) {
      space_.statistics.method = "bellman-ford";
      hops_.clear();
      if (!guide_->potentials()->trace(end, hops_)) return nullptr;
      if (const Path* path = accept(inward_, end, true)) return path;
    }
    space_.statistics.method = guided_method();
    paths_ = rank_paths(space_, criteria_, *guide_, end, root_);
    return nullptr;
  }

  const char* guided_method() const {
    if (guide_->depends_on_hops()) return "branch and bound";
    if (criteria_.wants_one_path() && (!space_.is_plain() || is_indexed_pattern())) {
      return guide_->uses_index() ? "labels with index" : "labels";
    }
    return guide_->uses_index() ? "deviations with index" : "deviations";
  }

  // Returns the walk in `hops_` if it is a candidate.
  const Path* accept(Side side, VertexId start, bool repeats_no_vertex) {
    const Path& path = buffer_.assemble(side, start, hops_);
    if (!criteria_.admits(path)) return nullptr;
    if (criteria_.mode == Mode::kWalk || (repeats_no_vertex && space_.projection == nullptr)) {
      return &path;
    }
    Space stateless = space_;
    stateless.state_rules = nullptr;
    Prefix prefix(stateless, criteria_.mode, side, start, kNoVertex);
    for (const Hop& hop : hops_) {
      if (!prefix.allows(hop)) return nullptr;
      prefix.push(hop);
    }
    return &path;
  }

  Space space_;
  const Criteria& criteria_;
  VertexId root_;
  const EndSet& far_ends_;
  Side inward_;  // towards the root
  Side outward_;
  EndOrder order_;
  VertexId twin_ = kNoVertex;  // the root as a far end
  VertexId excluded_ = kNoVertex;
  std::span<const VertexId> listed_;
  bool to_every_vertex_ = false;
  bool done_ = false;
  std::size_t served_ = 0;
  std::size_t served_from_list_ = 0;
  std::uint64_t visited_before_;
  Vector<Hop> hops_;
  PathBuffer buffer_;
  std::optional<Reach> reach_;
  std::optional<Guide> guide_;
  std::unique_ptr<PathIterator> paths_;
};

}  // namespace

std::unique_ptr<RootPaths> search_root(const Space& space, const Criteria& criteria, VertexId root,
                                       const EndSet& far_ends, Pairing pairing, EndOrder order) {
  return std::make_unique<RootSearch>(space, criteria, root, far_ends, pairing, order);
}

}  // namespace pg_paths::search
