#include "pg/settings.h"

#include <algorithm>
#include <climits>
#include <string>

#include "pg/guard.h"
#include "pg/machine.h"
#include "pg/worker_settings.h"

extern "C" {
#include "utils/guc.h"
}

namespace pg_paths::pg {
namespace {

constexpr int kDefaultWorkers = 2;
constexpr int kDefaultCarryMilliseconds = 3000;

int work_mem_kilobytes = 0;
int max_cache_kilobytes = 0;
int workers = kDefaultWorkers;
int renew_after = 0;
int carry_milliseconds = kDefaultCarryMilliseconds;
int fail_allocation = 0;
int scan_price = -1;

// A quarter of the machine's memory in whole gigabytes, and two at least.
int default_kilobytes() {
  const std::size_t gigabytes = ((machine_memory() >> 30) + 2) / 4;
  return static_cast<int>(std::clamp<std::size_t>(gigabytes, 2, 1024) << 20);
}

}  // namespace

void define_settings() {
  const int limit = default_kilobytes();
  call([limit] {
    DefineCustomIntVariable("pg_paths.work_mem",
                            "Sets the most memory that one graph load or path search may use.",
                            nullptr, &work_mem_kilobytes, limit, 64, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, nullptr, nullptr, nullptr);
    DefineCustomIntVariable(
        "pg_paths.max_cache_size", "Sets the most space that cached graphs may take.",
        "Applies to the shared cache, and to the private cache of each connection.",
        &max_cache_kilobytes, limit, 0, MAX_KILOBYTES, PGC_SUSET, GUC_UNIT_KB, nullptr, nullptr,
        nullptr);
    DefineCustomIntVariable("pg_paths.max_workers",
                            "Sets how many background workers may keep up the cache at once.",
                            "Zero turns them off.", &workers, kDefaultWorkers, 0, 16, PGC_SUSET, 0,
                            nullptr, nullptr, nullptr);
    DefineCustomIntVariable("pg_paths.debug_renew_after",
                            "Renews any image after this many changes, for tests.", nullptr,
                            &renew_after, 0, 0, INT_MAX, PGC_SUSET,
                            GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE, nullptr, nullptr, nullptr);
    DefineCustomIntVariable("pg_paths.debug_carry_timeout",
                            "Sets the least time that a worker allows a layer, for tests.", nullptr,
                            &carry_milliseconds, kDefaultCarryMilliseconds, 1, INT_MAX / 2,
                            PGC_SUSET, GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE | GUC_UNIT_MS, nullptr,
                            nullptr, nullptr);
    DefineCustomIntVariable(
        "pg_paths.debug_fail_allocation", "Makes the nth allocation from now fail, for tests.",
        nullptr, &fail_allocation, 0, 0, INT_MAX, PGC_SUSET, GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE,
        nullptr, [](int value, void*) { MemoryBudget::fail_after(value); }, nullptr);
    DefineCustomIntVariable("pg_paths.debug_scan_price",
                            "Sets what a scan is taken to cost, in rows, for tests.", nullptr,
                            &scan_price, -1, -1, INT_MAX, PGC_SUSET,
                            GUC_NO_SHOW_ALL | GUC_NOT_IN_SAMPLE, nullptr, nullptr, nullptr);
    MarkGUCPrefixReserved("pg_paths");
  });
}

std::size_t work_mem_limit() {
  return static_cast<std::size_t>(work_mem_kilobytes) * 1024;
}

std::size_t max_cache_size() {
  return static_cast<std::size_t>(max_cache_kilobytes) * 1024;
}

int max_workers() {
  return workers;
}

int debug_renew_after() {
  return renew_after;
}

int carry_timeout() {
  return carry_milliseconds;
}

CacheSettings cache_settings() {
  return {max_cache_kilobytes, workers, renew_after, carry_milliseconds};
}

void adopt_cache_settings(const CacheSettings& settings) {
  const auto adopt = [](const char* name, int value) {
    const std::string text = std::to_string(value);
    call([&] { SetConfigOption(name, text.c_str(), PGC_SUSET, PGC_S_OVERRIDE); });
  };
  adopt("pg_paths.max_cache_size", settings.max_cache_kilobytes);
  adopt("pg_paths.max_workers", settings.max_workers);
  adopt("pg_paths.debug_renew_after", settings.debug_renew_after);
  adopt("pg_paths.debug_carry_timeout", settings.carry_timeout);
  // Whatever fits in the cache may be built.
  adopt("pg_paths.work_mem", std::max(work_mem_kilobytes, settings.max_cache_kilobytes));
}

std::optional<double> forced_scan_price() {
  return scan_price >= 0 ? std::optional<double>(scan_price) : std::nullopt;
}

Context make_context() {
  return Context(work_mem_limit(), check_interrupts);
}

}  // namespace pg_paths::pg
