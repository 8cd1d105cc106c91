#include "search/index/detour.h"

#include <algorithm>
#include <utility>

#include "base/assertion.h"
#include "search/core/costs.h"
#include "search/core/heap.h"
#include "search/core/tuning.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {
namespace {

using graph::Side;
using graph::VertexId;

class Detour {
 public:
  Detour(const Space& space, DistanceBound& bound, double limit)
      : space_(space),
        bound_(bound),
        limit_(limit),
        labels_(space.memory(), space.graph.vertex_count()),
        queue_(space.memory()),
        approaches_(space.memory(), space.graph.vertex_count()) {}

  Outcome run(VertexId source, VertexId target, Vector<Hop>& hops) {
    PG_PATHS_ASSERT(source != target);
    const std::uint32_t most_scans =
        space_.graph.vertex_count() / tuning::kDetourScansDivisor + tuning::kLeastDetourScans;
    offer({source, {}, 0}, 0, kNoSlot);
    approaches_.add(target, target);
    for (std::uint32_t scans = 0; !queue_.empty();) {
      const Slot slot = queue_.top().slot;
      queue_.pop();
      space_.context.poll();
      if (std::exchange(labels_[slot].is_final, true)) continue;
      if (labels_[slot].hop.to == target) {
        trace(slot, hops);
        return Outcome::kFound;
      }
      if (++scans > most_scans) return Outcome::kGaveUp;
      if (scans % tuning::kDetourScansPerBackwardScan == 0 && !may_be_reachable()) break;
      scan(slot);
    }
    return Outcome::kNoPath;
  }

 private:
  struct Label {
    Hop hop;
    double cost;
    double rest;
    Slot parent;
    bool is_final;
  };

  // The bound is mostly tight, so that many entries tie. The one nearest the target goes first.
  struct Entry {
    double estimate;
    float rest;
    Slot slot;
    bool operator<(const Entry& other) const {
      return estimate < other.estimate || (estimate == other.estimate && rest < other.rest);
    }
  };

  void offer(const Hop& hop, double cost, Slot parent) {
    Slot slot = labels_.find(hop.to);
    if (slot == kNoSlot) {
      slot = labels_.add(hop.to, {hop, kInfinity, bound_.at(hop.to), parent, false});
    }
    Label& label = labels_[slot];
    if (label.is_final || cost >= label.cost || label.rest == kInfinity) return;
    label = {hop, cost, label.rest, parent, false};
    const double estimate = add_costs(cost, label.rest);
    if (estimate <= limit_)
      queue_.push({estimate, static_cast<float>(std::min(label.rest, 0x1p127)), slot});
  }

  void scan(Slot slot) {
    const double cost = labels_[slot].cost;
    const graph::Arcs arcs = space_.visit(Side::kForward, labels_[slot].hop.to);
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      const Hop hop{arcs.neighbour(i), arcs.step(i), arcs.cost(i)};
      if (hop.cost != graph::kClosed) offer(hop, add_costs(cost, hop.cost), slot);
    }
  }

  // A target that has been cut off would draw the search over the whole graph. So a slow search
  // from there goes on until it meets this one, or runs out.
  bool may_be_reachable() {
    if (is_reachable_) return true;
    if (approached_ == approaches_.size()) return false;
    const graph::Arcs arcs = space_.visit(Side::kBackward, approaches_[approached_++]);
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      if (arcs.cost(i) == graph::kClosed) continue;
      is_reachable_ |= labels_.contains(arcs.neighbour(i));
      approaches_.find_or_add(arcs.neighbour(i), arcs.neighbour(i));
    }
    return true;
  }

  void trace(Slot slot, Vector<Hop>& hops) const {
    hops.clear();
    for (; labels_[slot].parent != kNoSlot; slot = labels_[slot].parent) {
      space_.context.poll();
      hops.push_back(labels_[slot].hop);
    }
    std::reverse(hops.begin(), hops.end());
  }

  const Space& space_;
  DistanceBound& bound_;
  double limit_;
  VertexMap<Label> labels_;
  Heap<Entry> queue_;
  VertexSet approaches_;  // vertices from which the target can be reached
  Slot approached_ = 0;
  bool is_reachable_ = false;
};

}  // namespace

Outcome find_detour(const Space& space, DistanceBound& bound, VertexId source, VertexId target,
                    double limit, Vector<Hop>& hops) {
  return Detour(space, bound, limit).run(source, target, hops);
}

}  // namespace pg_paths::search
