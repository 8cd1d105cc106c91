#pragma once

// The settings that what we remember may depend on, as text to compare.

#include <string>

namespace pg_paths::pg {

// Those that change how values become text, even in functions that are marked immutable. Empty if
// all have their usual effect.
std::string output_settings();

// Those that say what the name of a time zone means.
std::string zone_name_settings();

// All that SET or set_config() have given a value, which a stable function may read.
std::string changed_settings();

}  // namespace pg_paths::pg
