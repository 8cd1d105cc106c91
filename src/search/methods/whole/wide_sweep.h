#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "search/core/heap.h"
#include "search/core/space.h"
#include "search/core/vertex_map.h"

namespace pg_paths::search {

// Dijkstra's search from many roots, for sums of costs that are not negative. Its frontier lies all
// over the graph, so each vertex would wait for memory. Here the nearest eighth of the frontier is
// sorted at a time, which tells what to fetch: first arcs, and then the neighbours' labels.
class WideSweep {
 public:
  // Whole, so that nothing need be looked up at the parent.
  struct Label {
    double distance;
    graph::VertexId vertex;
    graph::VertexId root;
    graph::VertexId parent;  // kNoVertex at a root
    graph::Step step;
    std::uint32_t hops;
  };

  // It reads arcs ahead of their need, which must be cheap.
  static bool fits(const Space& space);

  WideSweep(const Space& space, std::span<const graph::VertexId> roots);

  // By rising distance, and null at the end. Valid until the next call.
  const Label* next();

 private:
  struct Entry {
    double distance;
    Slot slot;
    graph::VertexId vertex;
    bool operator<(const Entry& other) const { return distance < other.distance; }
  };

  void enqueue(const Entry& entry);
  double pick_horizon();
  void fill_band();
  void fetch_ahead_in_band();
  Entry take_nearest();
  void scan(const Label& from);

  Space space_;
  VertexMap<Label> labels_;
  double horizon_ = -1;
  Vector<Entry> band_;  // up to the horizon, and sorted
  std::size_t next_ = 0;
  Heap<Entry> late_entries_;  // up to the horizon too
  Array<Entry> beyond_;       // in no order
  std::size_t beyond_count_ = 0;
  std::uint64_t samples_ = 0;
  Slot current_ = kNoSlot;
};

}  // namespace pg_paths::search
