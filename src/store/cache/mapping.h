#pragma once

// A cache file in this backend's address space.
//
// A mapping keeps its file's space in use even once the file is replaced or evicted. So it holds a
// shared flock(), by which others can tell, and a connection that is idle lets go of such files by
// itself. Nothing may be read through a mapping that is_released().

#include <sys/stat.h>

#include <csignal>
#include <cstddef>
#include <memory>
#include <string>

namespace pg_paths::store {

// How long an idle connection may take to let go.
inline constexpr int kIdleReleaseMilliseconds = 500;

class Mapping {
 public:
  // All of the open file, which was found at `path`. Null if the system refuses.
  static std::shared_ptr<const Mapping> map(int descriptor, const struct stat& status,
                                            const std::string& path);

  Mapping(std::string path, const struct stat& status);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  const std::byte* data() const { return static_cast<const std::byte*>(start_); }
  bool is_released() const { return released_ != 0; }

 private:
  friend class Mappings;

  std::string path_;
  std::string retired_path_;
  ino_t inode_;
  std::size_t size_;
  void* start_ = nullptr;
  volatile std::sig_atomic_t released_ = 0;
};

}  // namespace pg_paths::store
