#include "store/cache/ageing.h"

#include <sys/stat.h>

#include <algorithm>
#include <ctime>
#include <utility>

#include "pg/worker_settings.h"
#include "store/cache/job_queue.h"
#include "store/tracking/pruning.h"
#include "store/tracking/tracked_tables.h"

extern "C" {
#include "utils/timestamp.h"
}

namespace pg_paths::store {
namespace {

// A smaller graph is loaded in about the time that a worker takes to start.
constexpr std::uint64_t kLeastRows = 50'000;
constexpr std::uint64_t kLeastChanges = 1000;

// Catching up with this many costs a new connection up to a tenth of a load.
constexpr std::uint64_t kRowsPerUrgentChange = 50;
constexpr std::uint64_t kAlwaysUrgent = 250'000;

// Fewer can wait until the image is ten times as old as it takes to make.
constexpr std::uint64_t kRowsPerChange = 500;
constexpr std::uint64_t kMicrosecondsPerRow = 2;
constexpr std::uint64_t kLongestWait = 60'000'000;

constexpr time_t kSecondsInUse = 3600;

std::uint64_t count_rows(const CacheLabel& image) {
  return image.facts.vertices + image.facts.edges;
}

bool is_old(const CacheLabel& image) {
  return std::cmp_greater_equal(GetCurrentTimestamp() - image.facts.built_at,
                                std::min(count_rows(image) * kMicrosecondsPerRow, kLongestWait));
}

bool is_in_use(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && status.st_atime + kSecondsInUse > std::time(nullptr);
}

// The writer knows only its own changes. Whether others' add up to enough is for the worker to see.
std::uint64_t on_busy_table(Oid relation, std::size_t addresses) {
  std::uint64_t most_rows = 0;
  for (const std::string& path : list_cache_files()) {
    if (!path.ends_with(kind_name(CacheKind::kImage))) continue;
    const std::optional<CacheLabel> image = CacheFile::read_label(path);
    if (!image || !identity_has_table(image->key, relation)) continue;
    most_rows = std::max(most_rows, count_rows(*image));
    const bool may_be_due = is_due_for_renewal(*image, addresses) ||
                            (count_rows(*image) >= kLeastRows && is_old(*image));
    if (may_be_due && is_in_use(path)) request_job({JobKind::kRenewImage, image->graph}, own_xid());
  }
  return most_rows;
}

}  // namespace

bool is_due_for_renewal(const CacheLabel& image, std::size_t pending) {
  if (pg::debug_renew_after() > 0) return std::cmp_greater_equal(pending, pg::debug_renew_after());
  const std::uint64_t rows = count_rows(image);
  if (rows < kLeastRows || pending < kLeastChanges) return false;
  return pending >= std::min(rows / kRowsPerUrgentChange, kAlwaysUrgent) ||
         (pending >= rows / kRowsPerChange && is_old(image));
}

void renew_images_of_busy_tables() {
  watch_busy_tables(on_busy_table);
}

}  // namespace pg_paths::store
