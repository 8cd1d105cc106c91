#include "store/cache/folder.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <memory>
#include <tuple>

#include "pg/guard.h"
#include "pg/settings.h"

extern "C" {
#include "common/hashfn.h"
#include "common/pg_prng.h"
#include "miscadmin.h"
#include "storage/fd.h"
#include "storage/lwlock.h"
#include "storage/procarray.h"
#include "storage/shmem.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// A path is <prefix><server run>-<database>-<graph>-<key>.<kind>, and a draft adds .<pid>.draft.
constexpr const char* kDirectory = "base/pgsql_tmp";
constexpr std::string_view kPrefix = "base/pgsql_tmp/pgsql_tmp_paths-";
constexpr std::string_view kDraftSuffix = ".draft";

// Keeps the directory quick to list when every query brings a new filter.
constexpr std::size_t kMostFiles = 1000;

std::string in_hex(std::uint64_t number) {
  std::array<char, 16> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), number, 16).ptr};
}

// Files can outlive a crash, which may undo commits that they show. Shared memory cannot, and the
// server has a few bytes of it to spare without any preloading.
std::uint64_t read_server_run() {
  bool found = false;
  LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
  auto* run = static_cast<uint64*>(ShmemInitStruct("pg_paths", sizeof(uint64), &found));
  if (!found) *run = pg_prng_uint64(&pg_global_prng_state);
  LWLockRelease(AddinShmemInitLock);
  return *run;
}

const std::string& run_prefix() {
  static const std::string prefix = std::string(kPrefix) + in_hex(pg::call(read_server_run)) + "-";
  return prefix;
}

std::string database_prefix() {
  return run_prefix() + std::to_string(MyDatabaseId) + "-";
}

std::string graph_prefix(std::string_view graph) {
  return database_prefix() + in_hex(hash_text(graph)) + "-";
}

std::vector<std::string> list_files(std::string_view prefix) {
  std::vector<std::string> paths;
  const auto close = [](DIR* opened) { closedir(opened); };
  const std::unique_ptr<DIR, decltype(close)> directory(opendir(kDirectory), close);
  while (const dirent* entry = directory ? readdir(directory.get()) : nullptr) {
    std::string path = std::string(kDirectory) + "/" + entry->d_name;
    if (path.starts_with(prefix)) paths.push_back(std::move(path));
  }
  return paths;
}

template <typename Number>
Number number_at(std::string_view text, std::size_t position) {
  Number number = 0;
  std::from_chars(text.data() + position, text.data() + text.size(), number);
  return number;
}

// Left by a crash, a dropped database or a terminated backend.
bool is_abandoned(const std::string& path) {
  if (!path.starts_with(run_prefix())) return true;
  const auto database = number_at<Oid>(path, run_prefix().size());
  if (!pg::call([&] { return SearchSysCacheExists1(DATABASEOID, ObjectIdGetDatum(database)); })) {
    return true;
  }
  if (!is_draft(path)) return false;
  const int pid = number_at<int>(path, path.rfind('.', path.size() - kDraftSuffix.size() - 1) + 1);
  return pg::call([&] { return BackendPidGetProc(pid); }) == nullptr;
}

std::vector<std::string> list_live_files() {
  std::vector<std::string> paths = list_files(kPrefix);
  std::erase_if(paths, [](const std::string& path) {
    if (!is_abandoned(path)) return false;
    unlink(path.c_str());
    return true;
  });
  return paths;
}

void remove_finished_files(std::string_view prefix) {
  for (const std::string& path : list_files(prefix)) {
    if (!is_draft(path)) unlink(path.c_str());
  }
}

}  // namespace

const char* kind_name(CacheKind kind) {
  constexpr std::array<const char*, 3> kNames{"image", "layer", "index"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::uint64_t hash_text(std::string_view text) {
  return hash_bytes_extended(reinterpret_cast<const unsigned char*>(text.data()),
                             static_cast<int>(text.size()), 0);
}

std::string cache_path(std::string_view graph, CacheKind kind, std::string_view key) {
  return graph_prefix(graph) + in_hex(key.empty() ? 0 : hash_text(key)) + "." + kind_name(kind);
}

std::string draft_path(const std::string& path) {
  return path + "." + std::to_string(MyProcPid) + std::string(kDraftSuffix);
}

bool is_draft(std::string_view path) {
  return path.ends_with(kDraftSuffix);
}

bool make_cache_directory() {
  return MakePGDirectory(kDirectory) == 0 || errno == EEXIST;
}

std::vector<std::string> list_cache_files() {
  std::vector<std::string> paths = list_live_files();
  const std::string prefix = database_prefix();
  std::erase_if(paths, [&](const std::string& path) { return !path.starts_with(prefix); });
  std::sort(paths.begin(), paths.end());
  return paths;
}

bool make_room(std::size_t bytes, const std::vector<std::string>& spared) {
  struct Candidate {
    time_t used_at;
    bool is_image;  // outlasts its layers, which are useless without it
    std::size_t bytes;
    std::string path;
  };
  std::vector<Candidate> candidates;
  std::size_t evictable = 0;
  for (std::string& path : list_live_files()) {
    struct stat status {};
    if (is_draft(path) || stat(path.c_str(), &status) != 0) continue;
    const auto size = static_cast<std::size_t>(status.st_size);
    if (std::find(spared.begin(), spared.end(), path) != spared.end()) {
      bytes += size;
      continue;
    }
    evictable += size;
    const bool is_image = path.ends_with(kind_name(CacheKind::kImage));
    candidates.push_back({status.st_atime, is_image, size, std::move(path)});
  }
  if (bytes > pg::max_cache_size()) return false;

  std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return std::tie(a.used_at, a.is_image) > std::tie(b.used_at, b.is_image);
  });
  const auto evict_last = [&] {
    unlink(candidates.back().path.c_str());
    evictable -= candidates.back().bytes;
    candidates.pop_back();
  };
  while (bytes + evictable > pg::max_cache_size()) evict_last();
  if (candidates.size() < kMostFiles) return true;

  // A stream of small filters must not push out what took long to build.
  std::stable_partition(candidates.begin(), candidates.end(), [](const Candidate& file) {
    return !file.path.ends_with(kind_name(CacheKind::kLayer));
  });
  while (candidates.size() >= kMostFiles) evict_last();
  return true;
}

void discard_cached_graph(std::string_view name) {
  remove_finished_files(graph_prefix(name));
}

void discard_cached_graphs() {
  remove_finished_files(database_prefix());
}

}  // namespace pg_paths::store
