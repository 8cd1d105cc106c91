#pragma once

#include <string_view>

namespace pg_paths::store {

// Frees the space that a named graph takes in the shared cache. No answer depends on this call.
void discard_cached_graph(std::string_view name);

// Likewise for every graph of this database.
void discard_cached_graphs();

}  // namespace pg_paths::store
