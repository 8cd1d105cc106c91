#include "store/cache/folder.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <memory>
#include <optional>

#include "pg/datum.h"
#include "pg/guard.h"
#include "pg/shared_memory.h"

extern "C" {
#include "common/hashfn.h"
#include "miscadmin.h"
#include "storage/fd.h"
#include "storage/procarray.h"
#include "utils/builtins.h"
#include "utils/syscache.h"
}

namespace pg_paths::store {
namespace {

// A path is <prefix><server run>-<database>-<graph>-<key>.<kind>. A draft adds
// .<serial>.<pid>.draft, and a retired file .<inode>.retired.
constexpr const char* kDirectory = "base/pgsql_tmp";
constexpr std::string_view kPrefix = "base/pgsql_tmp/pgsql_tmp_paths-";
constexpr std::string_view kDraftSuffix = ".draft";
constexpr std::string_view kRetiredSuffix = ".retired";

std::string in_hex(std::uint64_t number) {
  std::array<char, 16> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), number, 16).ptr};
}

// Files can outlive a crash, which may undo commits that they show.
const std::string& run_prefix() {
  static const std::string prefix = std::string(kPrefix) + in_hex(pg::server_run()) + "-";
  return prefix;
}

std::string database_prefix() {
  return run_prefix() + std::to_string(MyDatabaseId) + "-";
}

// A role that could make its graph's name collide with another's would share that one's files.
std::uint64_t hash_graph_name(std::string_view graph) {
  static std::optional<std::pair<std::string, std::uint64_t>> last;
  if (last && last->first == graph) return last->second;
  const Datum name = pg::make_text(graph);
  const std::string_view digest =
      pg::text_view(pg::call([&] { return DirectFunctionCall1(sha256_bytea, name); }));
  std::uint64_t hash = 0;
  std::memcpy(&hash, digest.data(), sizeof(hash));
  return last.emplace(graph, hash).second;
}

std::string graph_prefix(std::string_view graph) {
  return database_prefix() + in_hex(hash_graph_name(graph)) + "-";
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

void remove_published_files(std::string_view prefix) {
  for (const std::string& path : list_files(prefix)) {
    if (is_retired(path)) {
      remove_if_unused(path.c_str());
    } else if (!is_draft(path)) {
      remove_cache_file(path);
    }
  }
}

std::vector<std::string> list_own_files(bool retired) {
  std::vector<std::string> paths = list_all_cache_files();
  const std::string prefix = database_prefix();
  std::erase_if(paths, [&](const std::string& path) {
    return !path.starts_with(prefix) || is_retired(path) != retired;
  });
  std::sort(paths.begin(), paths.end());
  return paths;
}

// Empty if there is no such file.
std::string retired_path_of(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? retired_path(path, status.st_ino) : "";
}

}  // namespace

const char* kind_name(CacheKind kind) {
  constexpr std::array kNames{"image", "layer", "index", "order", "steps", "request"};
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
  static std::uint64_t serial = 0;
  return path + "." + std::to_string(++serial) + "." + std::to_string(MyProcPid) +
         std::string(kDraftSuffix);
}

std::string retired_path(const std::string& path, std::uint64_t inode) {
  return path + "." + in_hex(inode) + std::string(kRetiredSuffix);
}

bool is_retired(std::string_view path) {
  return path.ends_with(kRetiredSuffix);
}

bool is_draft(std::string_view path) {
  return path.ends_with(kDraftSuffix);
}

bool make_cache_directory() {
  return MakePGDirectory(kDirectory) == 0 || errno == EEXIST;
}

std::vector<std::string> list_cache_files() {
  return list_own_files(false);
}

std::vector<std::string> list_cache_files(std::string_view graph) {
  std::vector<std::string> paths = list_files(graph_prefix(graph));
  std::erase_if(paths, is_retired);
  return paths;
}

std::vector<std::string> list_retired_files() {
  return list_own_files(true);
}

std::vector<std::string> list_all_cache_files() {
  std::vector<std::string> paths = list_files(kPrefix);
  std::erase_if(paths, [](const std::string& path) {
    if (!is_abandoned(path)) return is_retired(path) && remove_if_unused(path.c_str());
    unlink(path.c_str());
    return true;
  });
  return paths;
}

// A second name keeps the old file in sight, and the path is never without a file.
bool publish_cache_file(const std::string& draft, const std::string& path) {
  const std::string retired = retired_path_of(path);
  const bool replaces = !retired.empty() && link(path.c_str(), retired.c_str()) == 0;
  const bool published = rename(draft.c_str(), path.c_str()) == 0;
  const int error = errno;
  if (replaces) remove_if_unused(retired.c_str());
  errno = error;
  return published;
}

bool remove_cache_file(const std::string& path) {
  const std::string retired = retired_path_of(path);
  if (retired.empty()) return true;
  if (rename(path.c_str(), retired.c_str()) == 0) return remove_if_unused(retired.c_str());
  unlink(path.c_str());
  return true;
}

bool remove_if_unused(const char* path) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  const bool is_mapped =
      descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (!is_mapped) unlink(path);
  if (descriptor >= 0) close(descriptor);
  return !is_mapped;
}

void discard_cached_graph(std::string_view name) {
  remove_published_files(graph_prefix(name));
}

void discard_cached_graphs() {
  remove_published_files(database_prefix());
}

}  // namespace pg_paths::store
