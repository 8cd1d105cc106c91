#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/assertion.h"
#include "search/core/costs.h"
#include "search/core/heap.h"
#include "search/core/label_tree.h"
#include "search/core/request.h"
#include "search/core/space.h"
#include "search/core/tuning.h"

namespace pg_paths::search {

// Dijkstra's search (1959), one vertex at a time; breadth-first where each step counts 1. Vertices
// are scanned by rising distance, and a scanned one's label is final. Costs that are summed must
// not be negative. It knows nothing of turns and budgets.
class Sweep {
 public:
  enum class ArcAction : std::uint8_t { kFollow, kSkip, kStop };

  Sweep(const Space& space, graph::Side side, Objective objective);

  // Only before the first scan.
  void add_root(graph::VertexId root);

  bool is_breadth_first() const { return breadth_first_; }
  bool exhausted() const { return breadth_first_ ? scanned_ == labels_.size() : heap_.empty(); }

  // The nearest vertex not yet scanned. Its label is final.
  Slot next() const { return breadth_first_ ? scanned_ : heap_.top().slot; }

  // The distance of next(), or infinity.
  double radius() const {
    if (exhausted()) return kInfinity;
    return breadth_first_ ? labels_[scanned_].distance : heap_.top().distance;
  }

  // Every vertex that is nearer than this has its final label.
  double horizon() const { return breadth_first_ ? radius() + 1 : radius(); }

  // Scans next(). `decide(arc position, neighbour, distance)` gives an ArcAction for each open arc;
  // kStop leaves the sweep good only for reading labels. In a long list, arcs that fail
  // `prefilter(neighbour, distance)` are skipped at once. It should be free of branches. Only for
  // sums.
  template <typename Prefilter, typename Decide>
  void scan(Prefilter prefilter, Decide decide);

  void scan();

  const LabelTree& labels() const { return labels_; }
  std::uint32_t scanned() const { return scanned_; }
  std::uint64_t work() const { return work_; }  // vertices and arcs scanned

  // About what work() will be after the next scan.
  std::uint64_t work_after_next() const {
    return work_ + space_.graph.degree_hint(side_, labels_[next()].vertex) + 1;
  }

  double distance(graph::VertexId vertex) const {
    const Slot slot = labels_.find(vertex);
    return slot == kNoSlot ? kInfinity : labels_[slot].distance;
  }

  // Appends the hops that lead from a label to its root.
  void trace(Slot slot, Vector<Hop>& hops) const {
    trace_to_root(space_, side_, labels_, slot, hops);
  }

 private:
  struct Entry {
    double distance;
    Slot slot;
    bool operator<(const Entry& other) const { return distance < other.distance; }
  };

  void scan_for_extremes();
  void announce_frontier();
  void warm_up_newest();
  bool relax(graph::VertexId vertex, double distance, Slot parent, std::uint32_t arc);
  void drop_outdated_entries();

  Space space_;
  graph::Side side_;
  Measure measure_;
  bool breadth_first_;
  bool lazy_;
  LabelTree labels_;  // the breadth-first queue too; flagged once announced to a lazy graph
  Heap<Entry> heap_;
  std::uint32_t scanned_ = 0;
  std::uint64_t work_ = 0;
};

// Most of a search's time would otherwise go in waiting for arcs to come from memory.
inline void Sweep::warm_up_newest() {
  const Slot newest = labels_.size() - 1;
  space_.graph.warm_up(side_, labels_[newest - std::min(newest, tuning::kPrefetchLag)].vertex,
                       labels_[newest].vertex);
}

// True if the vertex is new.
[[gnu::always_inline]] inline bool Sweep::relax(graph::VertexId vertex, double distance,
                                                Slot parent, std::uint32_t arc) {
  Slot slot = labels_.find(vertex);
  const bool is_new = slot == kNoSlot;
  if (is_new) {
    slot = labels_.add(vertex, {distance, vertex, parent, arc, false});
  } else if (!breadth_first_ && distance < labels_[slot].distance) {
    // So a label that has been scanned is final.
    PG_PATHS_ASSERT(parent == kNoSlot || distance >= labels_[parent].distance);
    labels_[slot] = {distance, vertex, parent, arc, false};
  } else {
    return false;
  }
  if (!breadth_first_) heap_.push({distance, slot});
  return is_new;
}

inline void Sweep::drop_outdated_entries() {
  while (!heap_.empty() && heap_.top().distance > labels_[heap_.top().slot].distance) {
    space_.context.poll();
    heap_.pop();
  }
}

template <typename Prefilter, typename Decide>
void Sweep::scan(Prefilter prefilter, Decide decide) {
  PG_PATHS_ASSERT(measure_ == Measure::kSum && !exhausted());
  const Slot slot = next();
  if (lazy_ && !labels_[slot].flagged) announce_frontier();
  const double start = labels_[slot].distance;
  const graph::Arcs arcs = space_.visit(side_, labels_[slot].vertex);
  const bool weighted = !breadth_first_;
  if (weighted) heap_.pop();
  ++scanned_;
  work_ += arcs.size + 1;

  // Neighbours in a short list are likely to be scanned; those of a hub are not.
  const bool is_short = arcs.size <= tuning::kMostArcsScannedDirectly;
  const auto take = [&](std::uint32_t i) __attribute__((always_inline)) {
    const double cost = arcs.cost(i);
    if (cost == graph::kClosed) return true;
    PG_PATHS_ASSERT(!weighted || cost >= 0);
    const graph::VertexId neighbour = arcs.neighbour(i);
    const double distance = std::min(start + (weighted ? cost : 1), kLargestCost);
    const ArcAction action = decide(i, neighbour, distance);
    if (action == ArcAction::kFollow && relax(neighbour, distance, slot, i) && is_short) {
      warm_up_newest();
    }
    return action != ArcAction::kStop;
  };

  if (is_short) {
    for (std::uint32_t i = 0; i < arcs.size; ++i) {
      if (!take(i)) return;
    }
  } else {
    if (weighted && !heap_.empty()) {
      space_.graph.warm_up(side_, labels_[next()].vertex, labels_[next()].vertex);
    }
    const graph::Arc* const list = arcs.arcs;
    const graph::Arcs costs = weighted ? arcs : graph::Arcs();
    std::array<std::uint32_t, tuning::kArcsPerPrefilterBatch> kept;
    for (std::uint32_t first = 0, end = 0; first < arcs.size; first = end) {
      end = first + std::min(tuning::kArcsPerPrefilterBatch, arcs.size - first);
      std::uint32_t count = 0;
      for (std::uint32_t i = first; i < end; ++i) {
        kept[count] = i;
        const double distance = std::min(start + costs.unscreened_cost(i), kLargestCost);
        count += prefilter(list[i].neighbour, distance);
      }
      space_.context.poll(count);
      for (std::uint32_t k = 0; k < count; ++k) labels_.prefetch(list[kept[k]].neighbour);
      for (std::uint32_t k = 0; k < count; ++k) {
        if (!take(kept[k])) return;
      }
    }
  }
  drop_outdated_entries();
}

}  // namespace pg_paths::search
