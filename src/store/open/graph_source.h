#pragma once

// Opens a query's graph, from where choose_source() says.

#include <cstdint>
#include <memory>

#include "store/model/open_graph.h"

namespace pg_paths::store {

class OpenIndex;

// Where an open graph came from.
enum class Origin : std::uint8_t { kLoaded, kPrivateCache, kSharedCache, kIndexProbes };

struct Opened {
  std::shared_ptr<OpenGraph> graph;
  Origin origin;
  std::shared_ptr<OpenIndex> index{};  // of graph(0), if the graph is named and tracked
  const char* reason = "the graph is cached";
  bool may_lack_vertices = false;  // until they are asked for by key
};

// Checks privileges, and gives exactly what a SELECT under the active snapshot would see. What is
// loaded serves at least the rest of the statement that `call` belongs to, which may be null.
Opened open_graph(const GraphRequest& request, FunctionCallInfo call);

}  // namespace pg_paths::store
