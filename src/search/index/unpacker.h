#pragma once

#include <cstddef>
#include <span>

#include "base/context.h"
#include "search/index/metric.h"

namespace pg_paths::search {

// Turns routes into the steps that they stand for.
class Unpacker {
 public:
  Unpacker(const Metric& metric, Context& context);

  std::size_t count_hops(std::span<const Metric::Route> routes) const;

  // Replaces `hops` with a path that repeats no vertex.
  void unpack(graph::VertexId source, std::span<const Metric::Route> routes, Vector<Hop>& hops);

 private:
  // A route, and where its steps belong in the path.
  struct Piece {
    Metric::Route route;
    std::uint32_t position;
  };

  void cut_cycles(graph::VertexId source, Vector<Hop>& hops);

  const Metric& metric_;
  Context& context_;
  Vector<Piece> pieces_;
};

}  // namespace pg_paths::search
