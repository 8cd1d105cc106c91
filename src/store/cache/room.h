#pragma once

// The limit on the space that the shared cache takes, retired files included.

#include <cstddef>
#include <string>
#include <vector>

#include "store/cache/file.h"

namespace pg_paths::store {

// Evicts the files that are worth least until a new one of `bytes` fits under
// pg_paths.max_cache_size, but never `spared`. Gives idle connections a moment to let go of them.
// False if it cannot fit, or is worth less than they are.
bool make_room(const CacheLabel& label, std::size_t bytes, const std::vector<std::string>& spared);

// After the limit has been lowered.
void shrink_cache();

// While one lasts, new files are a user's wish, and so worth more than any other.
class UserRequestScope {
 public:
  UserRequestScope() { ++depth; }
  UserRequestScope(const UserRequestScope&) = delete;
  UserRequestScope& operator=(const UserRequestScope&) = delete;
  ~UserRequestScope() { --depth; }

  static bool is_active() { return depth > 0; }

 private:
  static inline int depth = 0;
};

// Called once, with what makes this backend unmap the evicted files that it is not searching.
void on_eviction(void (*let_go)());

}  // namespace pg_paths::store
