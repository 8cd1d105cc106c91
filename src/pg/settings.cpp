#include "pg/settings.h"

#include <climits>

#include "pg/guard.h"

extern "C" {
#include "utils/guc.h"
}

namespace pg_paths::pg {
namespace {

constexpr int kDefaultKilobytes = 2 * 1024 * 1024;

int work_mem_kilobytes = kDefaultKilobytes;
int max_cache_kilobytes = kDefaultKilobytes;
int fail_allocation = 0;

}  // namespace

void define_settings() {
  call([] {
    DefineCustomIntVariable("pg_paths.work_mem",
                            "Sets the most memory that one graph load or path search may use.",
                            nullptr, &work_mem_kilobytes, kDefaultKilobytes, 64, MAX_KILOBYTES,
                            PGC_USERSET, GUC_UNIT_KB, nullptr, nullptr, nullptr);
    DefineCustomIntVariable(
        "pg_paths.max_cache_size", "Sets the most space that cached graphs may take.",
        "Applies to the shared cache, and to the private cache of each connection.",
        &max_cache_kilobytes, kDefaultKilobytes, 0, MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB, nullptr,
        nullptr, nullptr);
    DefineCustomIntVariable(
        "pg_paths.debug_fail_allocation", "Makes the nth allocation from now fail, for tests.",
        nullptr, &fail_allocation, 0, 0, INT_MAX, PGC_SUSET, GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE,
        nullptr, [](int value, void*) { MemoryBudget::fail_after(value); }, nullptr);
    MarkGUCPrefixReserved("pg_paths");
  });
}

std::size_t work_mem_limit() {
  return static_cast<std::size_t>(work_mem_kilobytes) * 1024;
}

std::size_t max_cache_size() {
  return static_cast<std::size_t>(max_cache_kilobytes) * 1024;
}

Context make_context() {
  return Context(work_mem_limit(), check_interrupts);
}

}  // namespace pg_paths::pg
