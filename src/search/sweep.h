#pragma once

#include <algorithm>
#include <cstdint>

#include "search/costs.h"
#include "search/heap.h"
#include "search/path_tree.h"
#include "search/request.h"
#include "search/space.h"

namespace pg_paths::search {

// Dijkstra's search, one vertex at a time; breadth-first where each step counts 1. Measuring costs
// needs them to be non-negative.
class Sweep {
 public:
  enum class Verdict : std::uint8_t { kFollow, kSkip, kStop };

  Sweep(const Space& space, graph::Side side, Measure measure);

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

  // Scans next(). `judge(arc position, neighbour, distance)` gives a Verdict on each open arc;
  // kStop leaves the sweep good only for reading labels.
  template <typename Judge>
  void scan(Judge judge);

  void scan() {
    scan([](std::uint32_t, graph::VertexId, double) { return Verdict::kFollow; });
  }

  const PathTree& labels() const { return labels_; }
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

  void announce_frontier();
  void relax(const TreeLabel& offer);
  void drop_outdated_entries();

  Space space_;
  graph::Side side_;
  bool breadth_first_;
  bool lazy_;
  PathTree labels_;  // the breadth-first queue too; flagged once announced to a lazy graph
  Heap<Entry> heap_;
  std::uint32_t scanned_ = 0;
  std::uint64_t work_ = 0;
};

inline void Sweep::relax(const TreeLabel& offer) {
  Slot slot = labels_.find(offer.vertex);
  if (slot == kNoSlot) {
    slot = labels_.add(offer.vertex, offer);
  } else if (!breadth_first_ && offer.distance < labels_[slot].distance) {
    labels_[slot] = offer;
  } else {
    return;
  }
  space_.context.poll();
  if (!breadth_first_) heap_.push({offer.distance, slot});
}

inline void Sweep::drop_outdated_entries() {
  while (!heap_.empty() && heap_.top().distance > labels_[heap_.top().slot].distance) {
    space_.context.poll();
    heap_.pop();
  }
}

template <typename Judge>
void Sweep::scan(Judge judge) {
  const Slot slot = next();
  if (lazy_ && !labels_[slot].flagged) announce_frontier();
  const double start = labels_[slot].distance;
  const graph::Arcs arcs = space_.visit(side_, labels_[slot].vertex);
  if (!breadth_first_) heap_.pop();
  ++scanned_;
  work_ += arcs.size + 1;
  for (std::uint32_t i = 0; i < arcs.size; ++i) {
    const double cost = arcs.cost(i);
    if (cost == graph::kClosed) continue;
    const double distance = add_costs(start, breadth_first_ ? 1 : cost);
    const Verdict verdict = judge(i, arcs.neighbour(i), distance);
    if (verdict == Verdict::kStop) return;
    if (verdict == Verdict::kFollow) relax({distance, arcs.neighbour(i), slot, i, false});
  }
  drop_outdated_entries();
}

}  // namespace pg_paths::search
