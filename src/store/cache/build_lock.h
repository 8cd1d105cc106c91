#pragma once

// Make connections that miss together build once. Nobody may wait on a lock that is held while
// another role's code runs, so there are two kinds.

#include <string>
#include <string_view>

#include "pg/code_limits.h"
#include "pg/relation.h"

namespace pg_paths::store {

// For whatever runs a user's code. It is never waited for: one who does not get it does without the
// file. Nor is it granted twice, as to a search from within the expression that is being built.
class BuildClaim {
 public:
  explicit BuildClaim(std::string_view path);
  BuildClaim(const BuildClaim&) = delete;
  BuildClaim& operator=(const BuildClaim&) = delete;
  ~BuildClaim();

  bool is_held() const { return is_held_; }

 private:
  pg::NamedLock lock_;
  bool is_held_;
};

// For loading or replacing a graph's image. It is waited for, so only built-in code runs under it.
class ImageLock {
 public:
  explicit ImageLock(std::string_view graph);
  ImageLock(const ImageLock&) = delete;
  ImageLock& operator=(const ImageLock&) = delete;
  ~ImageLock();

 private:
  pg::BuiltInScope built_in_only_;
  pg::NamedLock lock_;
};

}  // namespace pg_paths::store
