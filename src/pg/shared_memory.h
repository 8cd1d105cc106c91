#pragma once

// Shared memory without preloading. The server has about 100 kB to spare, but its lock table takes
// that for good if it ever overflows, so whoever asks must be able to do without.

#include <cstddef>
#include <cstdint>

namespace pg_paths::pg {

// The same for every process that gives this name. The first finds it zeroed, and calls `prepare`
// on it. Null if there is no room, which lasts until the server restarts.
void* spare_shared_memory(const char* name, std::size_t size, void (*prepare)(void*) = nullptr);

// Changes whenever the server sets up its shared memory, as it also does after a crash.
std::uint64_t server_run();

}  // namespace pg_paths::pg
