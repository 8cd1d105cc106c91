#pragma once

// Makes connections that miss together build once. Nobody ever waits on a lock for that: a
// lock_timeout would fail the search, and the worker would give way.

#include <functional>
#include <string_view>

#include "pg/relation.h"

namespace pg_paths::store {

// On the file at `path`. It is not granted twice, as to a search from within the expression that is
// being built.
class BuildClaim {
 public:
  explicit BuildClaim(std::string_view path);
  BuildClaim(const BuildClaim&) = delete;
  BuildClaim& operator=(const BuildClaim&) = delete;
  ~BuildClaim();

  bool is_held() const { return is_held_; }

  // Only where the holder runs nothing but built-in code. False as for await_build().
  bool await(double rows);

 private:
  bool try_to_take();

  pg::NamedLock lock_;
  bool is_held_ = false;
};

// Sleeps until another process has built from so many rows. False if that takes far too long, as
// when it waits for a lock of ours.
bool await_build(double rows, const std::function<bool()>& is_over);

}  // namespace pg_paths::store
