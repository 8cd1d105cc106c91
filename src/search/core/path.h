#pragma once

#include <cstdint>
#include <span>

#include "graph/ids.h"

namespace pg_paths::search {

struct Hop {
  graph::VertexId to;
  graph::Step step;
  double cost;
};

struct Path {
  graph::VertexId source;
  graph::VertexId target;
  double cost;  // NaN for the path of no edges, unless costs are summed
  std::span<const Hop> hops;
};

// How a request is being answered.
struct Statistics {
  const char* method = "none";  // a literal, such as "bidirectional dijkstra"
  std::uint64_t vertices_visited = 0;
};

// A search that does only the work for the paths that are asked of it.
class PathIterator {
 public:
  PathIterator() = default;
  PathIterator(const PathIterator&) = delete;
  PathIterator& operator=(const PathIterator&) = delete;
  virtual ~PathIterator() = default;

  // Null at the end. The path is valid until the next call. After an exception, only the
  // destructor may run.
  virtual const Path* next() = 0;
};

}  // namespace pg_paths::search
