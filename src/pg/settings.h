#pragma once

#include <cstddef>

#include "base/context.h"

namespace pg_paths::pg {

// Called once, when the library is loaded.
void define_settings();

// In bytes.
std::size_t work_mem_limit();
std::size_t max_cache_size();

// For one load or search: limited by pg_paths.work_mem, and stopped by a cancel.
Context make_context();

}  // namespace pg_paths::pg
