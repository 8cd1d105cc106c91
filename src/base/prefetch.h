#pragma once

namespace pg_paths {

// Starts to bring the memory at any address into the CPU's cache. GCC takes a function that does
// only that for one without effects, and drops its calls, unless it has an asm statement.
inline void fetch_ahead(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace pg_paths
