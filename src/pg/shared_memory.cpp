#include "pg/shared_memory.h"

#include <cstring>

#include "pg/guard.h"

extern "C" {
#include "miscadmin.h"
#include "storage/lwlock.h"
#include "storage/pg_shmem.h"
#include "storage/shmem.h"
#include "utils/timestamp.h"
}

namespace pg_paths::pg {

void* spare_shared_memory(const char* name, std::size_t size, void (*prepare)(void*)) {
  call([] { LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE); });
  const uint32 holdoffs = InterruptHoldoffCount;
  void* memory = nullptr;
  bool found = false;
  try {
    memory = call([&] { return ShmemInitStruct(name, size, &found); });
  } catch (const ServerError& error) {
    if (error.data()->sqlerrcode != ERRCODE_OUT_OF_MEMORY) throw;
    // The server has cleaned up before raising this one, so only the error's own effect is undone.
    InterruptHoldoffCount = holdoffs;
  }
  if (memory != nullptr && !found) {
    std::memset(memory, 0, size);
    if (prepare != nullptr) prepare(memory);
  }
  call([] { LWLockRelease(AddinShmemInitLock); });
  return memory;
}

// The handle is drawn at random each time.
std::uint64_t server_run() {
  const auto* header = static_cast<const PGShmemHeader*>(UsedShmemSegAddr);
  return static_cast<std::uint64_t>(PgStartTime) << 32U | header->dsm_control;
}

}  // namespace pg_paths::pg
