#pragma once

// The files of the shared cache: written once, published by rename, and mapped read-only.

#include <sys/stat.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/sections.h"
#include "store/cache/folder.h"
#include "store/cache/mapping.h"
#include "store/tracking/commit_set.h"

extern "C" {
#include "datatype/timestamp.h"
}

namespace pg_paths::store {

// What a file holds, apart from the arrays.
struct CacheLabel {
  struct Facts {
    CacheKind kind = CacheKind::kImage;
    bool is_builders_own = false;  // made by code that is not built in, and so for that role alone
    Oid builder = InvalidOid;
    std::uint64_t image = 0;  // random; shared by an image and all that is built on it
    std::uint64_t vertices = 0;
    std::uint64_t edges = 0;
    TimestampTz built_at = 0;
    TimestampTz base_built_at = 0;  // of the index that a file of steps brings up to date
    TimestampTz finished_at = 0;    // of an index
    std::uint64_t work_done = 0;    // while it is a draft
    std::uint64_t work_total = 0;
    std::uint64_t account = 0;  // of a request
  };

  Facts facts;
  std::string graph;
  std::string key;  // in full, since the file's name has only a hash
  std::string description;
  CommitSet commits;
  std::string recipe{};  // for the worker to make the same; empty if it may not
};

class CacheFile {
 public:
  // Null if there is no such file, or it is damaged.
  static std::shared_ptr<const CacheFile> open(const std::string& path);

  // Also of a draft.
  static std::optional<CacheLabel> read_label(const std::string& path);

  CacheFile(std::string path, const struct stat& status, CacheLabel label, Sections sections,
            std::shared_ptr<const Mapping> mapping);

  const std::string& path() const { return path_; }
  const CacheLabel& label() const { return label_; }
  const Sections& sections() const { return sections_; }

  // False once the file was evicted, replaced or damaged. Reading it then would crash, if it has
  // shrunk or this connection has let go of it, so ask before each query.
  bool is_current() const;

  // Puts off its eviction.
  void mark_used() const;

  // As last seen. A file that replaces another takes it over.
  time_t used_at() const { return used_at_; }
  void take_over_use(const CacheFile& other) const;

 private:
  std::string path_;
  struct stat status_;
  mutable time_t used_at_;  // as last seen on the file
  CacheLabel label_;
  Sections sections_;
  std::shared_ptr<const Mapping> mapping_;
};

// A file under construction, which shows its progress to others. It is new under a name of its own,
// and closed before it is published, so no published file is ever open for writing. If the disk
// refuses, it does nothing.
class CacheDraft {
 public:
  CacheDraft(const std::string& path, CacheLabel label);
  CacheDraft(const CacheDraft&) = delete;
  CacheDraft& operator=(const CacheDraft&) = delete;
  ~CacheDraft();

  void report(std::uint64_t work_done, std::uint64_t work_total);

  // Null if there is no room, short of evicting `spared`. The label may differ from the first in
  // anything. It ends the draft.
  std::shared_ptr<const CacheFile> publish(const std::string& path, const CacheLabel& label,
                                           const Sections& sections,
                                           const std::vector<std::string>& spared);

  // The same in two steps, for one who must hold a lock for the second.
  bool write(const CacheLabel& label, const Sections& sections,
             const std::vector<std::string>& spared);
  std::shared_ptr<const CacheFile> publish(const std::string& path);

 private:
  bool refuse() const;

  std::string path_;
  CacheLabel label_;
  int descriptor_ = -1;
  int open_error_ = 0;
  bool is_written_ = false;
};

}  // namespace pg_paths::store
