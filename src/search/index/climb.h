#pragma once

// Searches upwards from one end of a path. All that it can reach are the start's ancestors, so it
// needs no queue, and its labels fit a short array by depth.

#include <cstdint>
#include <span>

#include "base/context.h"
#include "search/index/metric.h"

namespace pg_paths::search {

// A vertex that a climb has reached.
struct UpwardLabel {
  double cost;
  Rank rank;
};

// The cost of a pair is the least sum at a rank that the upward labels of both ends have.
using UpwardLabels = Vector<UpwardLabel>;

class Climb {
 public:
  Climb(const Metric& metric, graph::Side side, Context& context, Statistics& statistics);

  // Appends the upward labels that a cheapest path can pass.
  void run(graph::VertexId start, UpwardLabels& upward_labels);

 private:
  friend class Meeting;

  struct Label {
    double cost;
    Rank rank;
    Depth from;
  };

  void begin(Rank start);
  template <bool kTraces>
  void scan(std::size_t depth);

  // Appends the routes from the ancestor at `depth` down to the start.
  void trace(std::size_t depth, Vector<Metric::Route>& routes) const;

  const Metric& metric_;
  graph::Side side_;
  Context& context_;
  Statistics& statistics_;
  Vector<Label> labels_;  // by depth
};

// Two climbs for one pair, in step, so that each can leave out what the other has beaten.
class Meeting {
 public:
  Meeting(const Metric& metric, Context& context, Statistics& statistics);

  // The least cost in the graph that was indexed, or infinity.
  double run(graph::VertexId source, graph::VertexId target, bool wants_routes);

  // In path order. Only after a run that wanted them and found a path.
  std::span<const Metric::Route> routes();

 private:
  template <bool kTraces>
  double climb();

  Climb forward_;
  Climb backward_;
  std::size_t summit_ = 0;  // the depth at which the path turns
  Vector<Metric::Route> routes_;
};

}  // namespace pg_paths::search
