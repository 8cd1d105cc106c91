#pragma once

#include <cstdint>

namespace pg_paths::search {

// How often a traversal may come to a vertex.
enum class Visits : std::uint8_t {
  kByMode,
  kOnce,  // only the first path to reach a vertex counts; needs a selector
};

}  // namespace pg_paths::search
