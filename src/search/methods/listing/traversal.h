#pragma once

// Grows paths from one source a step at a time, and shows each to the caller, who may forbid going
// on from it. This serves conditions that only the caller can test. Without a selector the order
// is depth first; with one it is by rising objective, guided towards the targets as in A* (Hart,
// Nilsson and Raphael, 1968). The work is in proportion to the paths that are not pruned.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "search/core/criteria.h"
#include "search/core/end_set.h"
#include "search/core/heap.h"
#include "search/core/visits.h"
#include "search/methods/labels/guide.h"
#include "search/methods/labels/prefix.h"

namespace pg_paths::search {

class Traversal final : public PathIterator {
 public:
  // Whether the request is plain, and has no negative costs that matter.
  static bool can_serve(const Space& space, const Request& request);

  // Ignores the request's sources and count.
  Traversal(const Space& space, const Request& request, graph::VertexId source, Visits visits);

  // The path of no edges comes first, and every path after the one that it extends.
  const Path* next() override;

  // These are about the last path. It is a candidate if it has the ends and the bounds asked for.
  bool is_candidate() const;
  void prune() { may_extend_ = false; }

  // No later candidate measures less, if there is a selector.
  double floor() const { return floor_; }

  // The last hops of this path and of some that come soon. Empty if this one has been told of.
  std::vector<Hop> announce();

 private:
  struct Node {
    Hop hop;
    double cost;  // of the whole path
    Slot parent;
    std::uint32_t depth;
    bool is_announced;
  };

  struct Waiting {
    double estimate;
    Slot rank;  // among equals
    Slot node;
    bool operator<(const Waiting& other) const {
      return estimate != other.estimate ? estimate < other.estimate : rank < other.rank;
    }
  };

  double estimate(const Node& node) const {
    return guide_.estimate(node.hop.to, node.depth, node.cost);
  }
  void add(const Node& node);
  void extend();
  bool take_deepest();
  bool take_best();

  Space space_;
  Criteria criteria_;
  Pairing pairing_;
  EndSet targets_;
  bool is_guided_;
  bool is_depth_first_;
  bool needs_hops_;
  Guide guide_;
  Prefix prefix_;
  Array<Node> tree_;     // all paths so far, if there is a selector
  Heap<Waiting> queue_;  // those of them that are still to come
  Vector<Node> stack_;   // the paths to come, if there is none
  Vector<Hop> hops_;
  std::optional<VertexMap<double>> least_;  // under Visits::kOnce
  Node current_{};
  Slot current_slot_ = kNoSlot;
  double floor_ = 0;
  bool may_extend_ = false;
  Path path_{};
};

}  // namespace pg_paths::search
