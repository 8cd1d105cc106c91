#pragma once

// This folder holds graphs in memory, and Graph is all that a search sees of one: densely numbered
// vertices, and the steps that leave or enter each. A topology never changes once it is built, so
// connections can share it. Costs lie beside it in layers, and later writes in an overlay.

#include <cstdint>
#include <limits>
#include <span>

#include "base/assertion.h"
#include "graph/ids.h"

namespace pg_paths::graph {

// The cost of a step that may not be taken.
inline constexpr double kClosed = std::numeric_limits<double>::infinity();

// A forward search follows steps from their tails, a backward search from their heads.
enum class Side : std::uint8_t { kForward, kBackward };

constexpr Side opposite(Side side) {
  return side == Side::kForward ? Side::kBackward : Side::kForward;
}

// An entry in a vertex's adjacency list. `away` leads from that vertex to the neighbour.
struct Arc {
  VertexId neighbour;
  Step away;
};

inline bool test_bit(const std::uint64_t* bits, std::uint32_t position) {
  return ((bits[position / 64] >> (position % 64)) & 1U) != 0;
}

// A whole cost in two bytes. The largest value stands for kClosed.
using SmallCost = std::uint16_t;
inline constexpr SmallCost kSmallClosed = std::numeric_limits<SmallCost>::max();

inline double widen(SmallCost cost) {
  return cost != kSmallClosed ? cost : kClosed;
}

// The steps that leave a vertex (forward) or enter it (backward). Some may be closed.
struct Arcs {
  const Arc* arcs = nullptr;
  const double* costs = nullptr;                   // by position in `arcs`
  const SmallCost* small_costs = nullptr;          // in their place; with neither, each costs 1
  const std::uint64_t* closed_steps = nullptr;     // by Step; may be null
  const std::uint64_t* closed_vertices = nullptr;  // by VertexId; may be null
  std::uint32_t size = 0;
  // The list's own vertex, where a self-loop would be listed once for each way round.
  VertexId loops_listed_twice = kNoVertex;
  Side side = Side::kForward;
  bool screened = false;  // whether any of the three ways to close an arc is in use

  VertexId neighbour(std::uint32_t i) const {
    PG_PATHS_ASSERT(i < size);
    return arcs[i].neighbour;
  }

  // In the direction of travel, whichever side asked.
  Step step(std::uint32_t i) const {
    PG_PATHS_ASSERT(i < size);
    return Step{index(arcs[i].away) ^ static_cast<std::uint32_t>(side)};
  }

  // kClosed for an arc that the search must pass over.
  double cost(std::uint32_t i) const {
    PG_PATHS_ASSERT(i < size);
    if (screened && is_screened_out(i)) return kClosed;
    return unscreened_cost(i);
  }

  double unscreened_cost(std::uint32_t i) const {
    if (small_costs != nullptr) return widen(small_costs[i]);
    return costs != nullptr ? costs[i] : 1.0;
  }

 private:
  bool is_closed(Step step) const {
    return closed_steps != nullptr && test_bit(closed_steps, index(step));
  }

  bool is_screened_out(std::uint32_t i) const {
    if (is_closed(step(i))) return true;
    if (closed_vertices != nullptr && test_bit(closed_vertices, index(neighbour(i)))) return true;
    return neighbour(i) == loops_listed_twice && is_reversed(step(i)) &&
           !is_closed(opposite(step(i)));
  }
};

// What is known about the costs of all open steps. None is NaN or minus infinity.
enum class CostRange : std::uint8_t { kUnit, kNonNegative, kSomeNegative };

// A graph as a search sees it: direction, weights and filters are already applied.
class Graph {
 public:
  Graph() = default;
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;
  virtual ~Graph() = default;

  // A bound on the ids handed out so far. In a lazy graph, arcs() and prefetch() raise it.
  virtual std::uint32_t vertex_count() const = 0;

  // False for an id that no path may start or end at. No open arc leads to such a vertex.
  virtual bool contains(VertexId vertex) = 0;

  // The result stays valid for the life of the graph.
  virtual Arcs arcs(Side side, VertexId vertex) = 0;

  // About how long arcs() would be, without reading anything.
  virtual std::uint32_t degree_hint(Side side, VertexId vertex) const = 0;

  virtual CostRange cost_range() const = 0;

  // Starts to fetch from memory the arcs of `soon`, and the place of those of `later`. This waits
  // for nothing if `soon` was `later` a little while ago.
  virtual void warm_up(Side /*side*/, VertexId /*soon*/, VertexId /*later*/) const {}

  // A lazy graph reads its arcs on demand and at a price, so a search should ask for little, and
  // announce through prefetch() what it will ask for. It cannot list all of its vertices.
  virtual bool is_lazy() const { return false; }
  virtual void prefetch(Side /*side*/, std::span<const VertexId> /*vertices*/) {}

  // Where arcs() tests filters as it goes: the same graph without them, in which no cost is
  // negative, or null. A step of that one is a step of this one if it is admitted.
  virtual Graph* unfiltered() { return nullptr; }
  virtual bool admits(VertexId /*tail*/, Step /*step*/, VertexId /*head*/) { return true; }

  // Whether arcs() and admits() have to fetch a row for each step that they have not met yet.
  virtual bool evaluates_per_row() const { return false; }
};

}  // namespace pg_paths::graph
