#pragma once

// What is cached, for the view path_cache.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "store/cache/file.h"
#include "store/cache/folder.h"

namespace pg_paths::store {

struct CacheItem {
  std::string graph;
  CacheKind kind = CacheKind::kImage;
  bool shared = true;
  const char* state = "ready";
  std::optional<std::string> description;
  std::optional<CacheLabel::Facts> facts;  // null unless it is built
  std::optional<std::uint64_t> bytes;
  std::optional<std::uint64_t> pending_changes;
  std::optional<double> progress;
};

// Sizes tell of rows, and filters hold other users' values. So this lists only the graphs that the
// caller owns or may read in full, and only the expressions of roles whose privileges it has.
// Members of pg_read_all_stats see everything.
std::vector<CacheItem> list_cache();

}  // namespace pg_paths::store
