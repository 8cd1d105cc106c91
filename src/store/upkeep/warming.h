#pragma once

// Filling the cache ahead of the searches.

#include <memory>
#include <string_view>

#include "store/open/tracked_graph.h"

namespace pg_paths::store {

// Repairs the triggers if the caller can, folds pending changes into a new image, and builds the
// layer for the options. False if the graph cannot be shared.
bool warm_graph(std::string_view graph, StepOptions options);

GraphRequest whole_graph_request(std::shared_ptr<const Schema> schema, const StepOptions& options);

// With all its layers. Null if the graph cannot be shared.
std::unique_ptr<TrackedGraph> open_for_upkeep(const std::shared_ptr<const ReadPlan>& read_plan,
                                              Freshness freshness);

}  // namespace pg_paths::store
