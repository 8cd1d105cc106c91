#pragma once

// Making, dropping and rebuilding the path indexes that a graph's owner defines.

#include <string_view>

#include "store/definition/named_graphs.h"
#include "store/model/rules.h"

namespace pg_paths::store {

void create_path_index(std::string_view graph, IndexDefinition index);
void drop_path_index(std::string_view graph, const IndexDefinition& index);

// On an image with no pending changes, and with the current user's rights. It leaves out an index
// whose columns the user may not read, and one that runs another role's code unless the call has
// `named` that weight.
void rebuild_path_indexes(std::string_view graph, const StepOptions& named);

}  // namespace pg_paths::store
