#include "base/assertion.h"

#include <cstdio>
#include <cstdlib>

namespace pg_paths {

// An exception could be caught, and a test that expects an error would then pass.
void fail_assertion(const char* condition, const char* file, int line) noexcept {
  std::fprintf(stderr, "pg_paths: assertion failed at %s:%d: %s\n", file, line, condition);
  std::abort();
}

}  // namespace pg_paths
