#pragma once

// Filling the cache on request, which is the only way that a path index gets built.

#include <optional>
#include <string>
#include <string_view>

#include "store/definition/named_graphs.h"

namespace pg_paths::store {

// Repairs the triggers if the caller can, folds pending changes into a new image, and builds the
// layer for the weight and each missing index.
void warm_graph(std::string_view graph, const std::optional<std::string>& weight);

// Returns its description, which is another if the same weight was indexed as spelled otherwise.
std::string build_path_index(std::string_view graph, const IndexDefinition& index);

// Those that were dropped or rolled back, or built with a column's former name or a function's
// former definition.
void discard_undefined_indexes(std::string_view graph);

// As it stands in the label of the index's file.
std::string describe_index(const IndexDefinition& index);

}  // namespace pg_paths::store
