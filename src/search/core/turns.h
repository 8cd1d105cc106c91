#pragma once

// Rules between two consecutive steps of a path.

#include "graph/graph.h"
#include "search/core/costs.h"

namespace pg_paths::search {

// What comparing one number of each of the two steps tells about a turn. It is worded for a
// timetable, but any order will do. With it, most turns are decided without asking Turns::cost(),
// and an early arrival at a vertex stands in for all the later ones.
//
// The numbers are the costs of further graphs, which number vertices and edges like the searched
// one. They may be rounded. A step that is closed there has no number, and its turns are left to
// Turns::cost().
struct TurnOrder {
  // A number of the earlier step, plus an offset.
  struct Limit {
    graph::Graph* values = nullptr;  // null if there is no such limit
    double offset = 0;
    bool is_strict = false;  // a departure must not equal it
    friend bool operator==(const Limit&, const Limit&) = default;
  };

  graph::Graph* departures = nullptr;  // of the later step; null if there is no order
  Limit earliest;                      // a departure before this is forbidden
  Limit latest;                        // and so is one after this
  Limit certain;                       // one after this is allowed, and costs nothing
  bool is_descending = false;          // numbers count as their negatives, before any offset
  double exact_below = 0;              // whole numbers of a smaller size are not rounded

  // The limits say nothing of an earlier step whose number is outside this range.
  double lowest_known = -kLargestCost;
  double highest_known = kLargestCost;
};

class Turns {
 public:
  // What it costs to take `later` after `earlier`, which meet at `via`: never negative, and kClosed
  // if that is forbidden. A search asks about each turn at most once.
  virtual double cost(graph::Step earlier, graph::VertexId via, graph::Step later) = 0;

  // False if each turn is either free or forbidden.
  virtual bool has_weights() const = 0;

  virtual TurnOrder order() const { return {}; }

 protected:
  ~Turns() = default;
};

}  // namespace pg_paths::search
