#pragma once

// The arguments of the search functions, which all reach C in the same order.

#include <cstdint>
#include <memory>
#include <optional>

#include "search/core/request.h"
#include "store/model/open_graph.h"
#include "store/turns/turn_plan.h"

namespace pg_paths::api {

enum class SearchFunction : std::uint8_t {
  kShortestPath,
  kKPaths,
  kAllCheapestPaths,
  kKCheapestPaths,
  kCheapestPaths,  // this and the rest take arrays of ends
  kPathCosts,
  kNearestPaths,
  kPathTree,
  kPathTotals,
  kConnectedComponents,
};

struct SearchArguments {
  store::GraphRequest graph;
  search::Request request;            // but for its ends, turns and budget
  std::optional<std::size_t> budget;  // its position among the rules of `graph`
  std::shared_ptr<const store::TurnPlan> turns;
  bool ends_are_arrays = false;
  std::optional<Datum> sources;
  std::optional<Datum> targets;
};

// Throws for a bad value. An option that is NULL has its default, where NULL means nothing else.
SearchArguments read_search_arguments(FunctionCallInfo fcinfo, SearchFunction function);

}  // namespace pg_paths::api
