#pragma once

// How the graph that is searched differs from the one that a Metric was made from.
//
// A step that is new or cheaper is a bypass. The indexed graph and the bypasses together have every
// step of the real graph at no higher cost, so their distances are lower bounds. Those are exact
// unless some step is gone or dearer.

#include <array>
#include <cstdint>
#include <map>
#include <unordered_map>

#include "base/context.h"
#include "graph/bitmap.h"
#include "search/index/climb.h"
#include "search/index/metric.h"
#include "search/index/step_table.h"

namespace pg_paths::search {

class Updates {
 public:
  // All three must outlive it. It starts by comparing the metric's unsettled vertices, and
  // `changed`.
  Updates(const Metric& metric, graph::Graph& graph, Context& context,
          std::span<const graph::VertexId> changed);

  // Must be told of each vertex that may have other steps out than when it was last compared, or
  // that the graph has gained or lost. No search may be under way, and an exception spoils it.
  void compare(std::span<const graph::VertexId> vertices);

  const Metric& metric() const { return metric_; }

  // False while there are so many bypasses that the plain search is faster.
  bool is_usable() const {
    return metric_.traits().is_usable && bypasses_.size() <= most_bypasses();
  }

  // Whether steps at vertices that the metric lacks are well on their way to making it so.
  bool needs_more_vertices() const {
    return bypasses_.size() - covered_bypasses_ > most_bypasses() / 2;
  }

  std::size_t bypass_count() const { return useful_.size(); }
  bool has_dearer_steps() const { return dearer_count_ > 0; }

  // Whether the metric's steps from `tail` may not be the graph's.
  bool is_revised(graph::VertexId tail) const { return revised_.test(index(tail)); }

  // The number of differences that a new metric would take in.
  std::size_t size() const { return dearer_count_ + covered_bypasses_; }

  // The graph has the metric's steps from all other vertices.
  const graph::Bitmap& compared() const { return compared_; }

  // Turns the upward labels of climbs on `side` into those of climbs that may take bypasses too.
  void extend(graph::Side side, UpwardLabels& upward_labels, Context& context) const;

  // The same for the backward side, with work only for the bypasses within `radius`. Distances up
  // to that come out the same, and larger ones may come out too large.
  void extend_back_within(double radius, UpwardLabels& upward_labels, Context& context) const;

 private:
  class Extension;

  // An upward label whose rank is a position in `hub_ranks_`.
  using Hub = UpwardLabel;

  struct Bypass {
    graph::VertexId tail;
    graph::VertexId head;
    double cost;
    bool is_measured;
    std::array<Vector<Hub>, 2> hubs;  // forward from the head, backward from the tail
    std::uint32_t number = 0;         // in `listed_`, if it has hubs
  };

  // A bypass from whose head a hub is reached.
  struct Feeder {
    double cost;  // from its tail
    std::uint32_t bypass;
  };

  std::size_t most_bypasses() const;
  void compare_vertex(UsefulSteps& steps, graph::VertexId vertex);
  void compare_steps(UsefulSteps& steps, graph::VertexId tail);
  void measure_bypasses();
  void list_feeders(Bypass& bypass);

  const Metric& metric_;
  graph::Graph& graph_;
  Context& context_;
  graph::Bitmap compared_;
  graph::Bitmap flipped_;  // vertices that only one of the two graphs contains
  graph::Bitmap revised_;
  graph::Bitmap dearer_;  // tails
  std::size_t dearer_count_ = 0;
  std::size_t covered_bypasses_ = 0;
  std::pmr::multimap<graph::VertexId, Bypass> bypasses_;  // by tail
  Vector<const Bypass*> useful_;   // those that beat the index's path, by tail
  Vector<std::uint32_t> by_head_;  // positions in that
  Vector<Rank> hub_ranks_;
  std::pmr::unordered_map<Rank, std::uint32_t> hub_positions_;
  Vector<Vector<Feeder>> feeders_;  // by hub
  Vector<const Bypass*> listed_;    // those that feeders name; null once they are gone
};

}  // namespace pg_paths::search
