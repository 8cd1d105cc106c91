#pragma once

// The search core: what every method shares. Each front, whether a SQL function or a query
// language, states its question as one Request, and reads the answer from a PathIterator. The
// answer is exact for every combination of fields; the method decides only how long it takes.
// Nothing here knows of the server.

#include <cstdint>
#include <optional>
#include <span>

#include "graph/graph.h"
#include "search/core/measure.h"

namespace pg_paths::search {

class LowerBounds;
class PathIndex;

class Turns;

enum class Mode : std::uint8_t {
  kAcyclic,  // no vertex twice
  kSimple,   // likewise, but the last may be the first
  kTrail,    // no edge twice, whichever way it is walked
  kWalk,
};

// Which of each pair's candidate paths to return.
enum class Selector : std::uint8_t {
  kAny,             // `count` paths, in any order
  kCheapest,        // the `count` cheapest, by rising cost
  kCheapestGroups,  // every path that has one of the `count` least costs, by rising cost
};

// What "cheapest" compares. Paths report their costs either way.
enum class Objective : std::uint8_t { kCost, kHops };

enum class Pairing : std::uint8_t { kAll, kDistinctEnds, kSameEnds };

// Null means every vertex. A vertex listed twice counts once.
using Ends = std::optional<std::span<const graph::VertexId>>;

// Bounds, mode, turns and budget define the candidates of each (source, target) pair; the selector
// picks among them.
struct Request {
  Ends sources;
  Ends targets;
  Pairing pairing = Pairing::kAll;

  Mode mode = Mode::kAcyclic;
  std::uint32_t min_hops = 0;
  std::optional<std::uint32_t> max_hops;
  std::optional<double> max_cost;  // not under Measure::kMin
  Measure measure = Measure::kSum;

  // Weights on turns need Measure::kSum. They count in the cost of the later hop.
  Turns* turns = nullptr;

  // Its costs, which are never negative, may add up to at most `max_budget` along a path. It
  // numbers vertices and edges like the searched graph, and a step that it closes may not be taken.
  graph::Graph* budget = nullptr;
  double max_budget = kInfinity;

  Selector selector = Selector::kCheapest;
  std::optional<std::uint64_t> count = 1;  // null has no end
  Objective objective = Objective::kCost;

  // Only this many targets of each source, the nearest first. It needs one cheapest path a pair.
  std::optional<std::uint64_t> nearest{};

  // The caller reads only the ends and the cost, so Path::hops may be left empty.
  bool costs_only = false;

  // An index of this graph, if there is one. It changes speed, never a cost.
  const PathIndex* index = nullptr;

  // On the costs of the graph that is searched, if it has any. They too change only speed.
  const LowerBounds* lower_bounds = nullptr;

  // Whether a path's cost is the sum of its steps, none of which depends on another.
  bool is_plain() const {
    return measure == Measure::kSum && turns == nullptr && budget == nullptr;
  }
};

}  // namespace pg_paths::search
