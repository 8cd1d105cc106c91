#pragma once

// PG_PATHS_ASSERT states an invariant: something that only a bug of ours can break, never an input.
// A build with PG_PATHS_ASSERTIONS aborts where one is broken. Any other compiles the condition and
// does not evaluate it, so it may be slow, and must have no effect.

namespace pg_paths {

#ifdef PG_PATHS_ASSERTIONS
inline constexpr bool kChecksAssertions = true;
#else
inline constexpr bool kChecksAssertions = false;
#endif

[[noreturn]] void fail_assertion(const char* condition, const char* file, int line) noexcept;

}  // namespace pg_paths

#define PG_PATHS_ASSERT(...)                       \
  (!::pg_paths::kChecksAssertions || (__VA_ARGS__) \
       ? static_cast<void>(0)                      \
       : ::pg_paths::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))
