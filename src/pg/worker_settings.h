#pragma once

// The settings that bear on background workers.

namespace pg_paths::pg {

int max_workers();

// For tests: any image is renewed once it has this many changes. Zero as a rule.
int debug_renew_after();

// What a worker takes over from the connection that asks for it. Only superusers can set these.
struct CacheSettings {
  int max_cache_kilobytes;
  int max_workers;
  int debug_renew_after;
};

CacheSettings cache_settings();
void adopt_cache_settings(const CacheSettings& settings);

}  // namespace pg_paths::pg
