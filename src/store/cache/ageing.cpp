#include "store/cache/ageing.h"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <map>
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

constexpr time_t kSecondsInUse = 3600;

std::chrono::microseconds age_of(const CacheLabel& image) {
  return std::chrono::microseconds(GetCurrentTimestamp() - image.facts.built_at);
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
    const ImageSize size = size_of(*image);
    most_rows = std::max(most_rows, size.vertices + size.edges);
    const bool may_be_due = is_due_for_renewal(*image, addresses) ||
                            is_old_enough_to_renew(size, count_indexes(*image), age_of(*image));
    if (may_be_due && is_in_use(path)) request_job({JobKind::kRenewImage, image->graph}, own_xid());
  }
  return most_rows;
}

}  // namespace

// Each search may ask, and the directory can be long.
std::size_t count_indexes(const CacheLabel& image) {
  static std::map<std::uint64_t, std::size_t> counts;
  static time_t counted_at = 0;
  if (const time_t now = std::time(nullptr); std::exchange(counted_at, now) != now) counts.clear();
  if (const auto known = counts.find(image.facts.image); known != counts.end())
    return known->second;
  std::size_t count = 0;
  for (const std::string& path : list_cache_files(image.graph)) {
    const std::optional<CacheLabel> index =
        path.ends_with(kind_name(CacheKind::kIndex)) ? CacheFile::read_label(path) : std::nullopt;
    if (index && index->facts.image == image.facts.image) ++count;
  }
  return counts[image.facts.image] = count;
}

bool is_due_for_renewal(const CacheLabel& image, std::size_t pending) {
  return is_due_for_renewal(image, pending, 0) &&
         is_due_for_renewal(image, pending, count_indexes(image));
}

bool is_due_for_renewal(const CacheLabel& image, std::size_t pending, std::size_t indexes) {
  if (pg::debug_renew_after() > 0) return std::cmp_greater_equal(pending, pg::debug_renew_after());
  return is_renewal_due(size_of(image), indexes, pending, age_of(image));
}

void renew_images_of_busy_tables() {
  watch_busy_tables(on_busy_table);
}

}  // namespace pg_paths::store
