#pragma once

// The settings that bear on background workers.

namespace pg_paths::pg {

int max_workers();

// For tests: any image is renewed once it has this many changes. Zero as a rule.
int debug_renew_after();

// The milliseconds that a worker allows a layer's expression, however few the rows.
int carry_timeout();

// What a worker takes over from the connection that asks for it. Only superusers can set these.
struct CacheSettings {
  int max_cache_kilobytes;
  int max_workers;
  int debug_renew_after;
  int carry_timeout;
};

CacheSettings cache_settings();
void adopt_cache_settings(const CacheSettings& settings);

}  // namespace pg_paths::pg
