#pragma once

#include <cstdint>
#include <span>

#include "search/core/space.h"
#include "search/index/climb.h"
#include "search/index/hierarchy.h"

namespace pg_paths::search::hierarchy {

// Turns two ascents that meet into the original steps of a path.
class Unpacker {
 public:
  Unpacker(const Space& space, const Hierarchy& hierarchy);

  // The ascents must have a vertex in common.
  void unpack(Ascent forward, Ascent backward);

  // A cheapest walk may go round a cycle that costs nothing, or too little to change the sum.
  void cut_cycles(graph::VertexId source);

  std::span<const Hop> hops() const { return hops_; }

 private:
  // A route, and where its steps belong in the path.
  struct Piece {
    Hierarchy::Route route;
    std::size_t position;
  };

  void trace(graph::Side side, Ascent ascent, Hierarchy::Rank top);
  void expand();

  const Space& space_;
  const Hierarchy& hierarchy_;
  Vector<Hierarchy::Route> routes_;
  Vector<Piece> pieces_;
  Vector<Hop> hops_;
};

}  // namespace pg_paths::search::hierarchy
