#pragma once

// The limit on the space that the shared cache takes, retired files included.

#include <cstddef>
#include <string>
#include <vector>

namespace pg_paths::store {

// Evicts the least recently used files until `bytes` more fit under pg_paths.max_cache_size, but
// never `spared`. Gives idle connections a moment to let go of them. False if they cannot fit.
bool make_room(std::size_t bytes, const std::vector<std::string>& spared = {});

// Called once, with what makes this backend unmap the evicted files that it is not searching.
void on_eviction(void (*let_go)());

}  // namespace pg_paths::store
