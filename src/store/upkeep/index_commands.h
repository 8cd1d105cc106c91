#pragma once

// Making, dropping and rebuilding the path indexes that a graph's owner defines.
//
// Whoever asks for a rebuild, a stored weight runs as the rebuilding_role(), restricted
// as an index's expressions are under REINDEX, and finds only objects that the owner trusts.

#include <string>
#include <string_view>

#include "store/definition/named_graphs.h"
#include "store/model/rules.h"

namespace pg_paths::store {

StepOptions options_of(const IndexDefinition& index);

void create_path_index(std::string_view graph, IndexDefinition index);
void drop_path_index(std::string_view graph, const IndexDefinition& index);

// On an image with no pending changes.
void rebuild_path_indexes(std::string_view graph);

// For the worker: on the image as it is. False if some index is still missing.
bool build_missing_indexes(const std::string& graph);

}  // namespace pg_paths::store
