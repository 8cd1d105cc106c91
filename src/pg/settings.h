#pragma once

#include <cstddef>
#include <optional>

#include "base/context.h"

namespace pg_paths::pg {

// Called once, when the library is loaded.
void define_settings();

// In bytes.
std::size_t work_mem_limit();
std::size_t max_cache_size();

// For tests: what any scan is taken to cost, in rows. No graph counts as small then.
std::optional<double> forced_scan_price();

// For one load or search: limited by pg_paths.work_mem, and stopped by a cancel.
Context make_context();

}  // namespace pg_paths::pg
