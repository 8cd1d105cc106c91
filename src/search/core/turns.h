#pragma once

// Rules between two consecutive steps of a path.

#include "graph/graph.h"

namespace pg_paths::search {

// What comparing one number of each of the two steps tells about a turn. It is worded for a
// timetable, but any order will do. With it, most turns are decided without asking Turns::cost(),
// and an early arrival at a vertex stands in for all the later ones.
//
// The numbers are the costs of further graphs, which number vertices and edges like the searched
// one and list all of its steps. A closed step there is a NULL, which fails every comparison. They
// may be rounded, as long as that keeps their order.
struct TurnOrder {
  struct Limit {
    graph::Graph* values = nullptr;  // of the earlier step; null if there is no such limit
    bool is_strict = false;          // a departure must not equal it
  };

  graph::Graph* departures = nullptr;  // of the later step; null if there is no order
  Limit earliest;                      // a departure before this is forbidden
  Limit latest;                        // and so is one after this
  Limit certain;                       // one after this is allowed, and costs nothing
  double exact_below = 0;              // numbers of a smaller size are not rounded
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
