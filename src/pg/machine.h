#pragma once

#include <cstddef>

namespace pg_paths::pg {

// The machine's memory in bytes, or its container's if that is less. Zero if the system won't say.
std::size_t machine_memory();

}  // namespace pg_paths::pg
