// The library's start. The files of this folder are what the SQL in sql/install/ calls: each reads
// its arguments, hands the work to the store, the search or the query compiler, and returns rows.
// Every one of them runs under pg::entry, and no other folder includes them.

#include "pg/catalog_watch.h"
#include "pg/code_limits.h"
#include "pg/guard.h"
#include "pg/settings.h"
#include "query/rewrite/rewrites.h"
#include "store/cache/ageing.h"
#include "store/cache/room.h"
#include "store/open/private_cache.h"
#include "store/tracking/own_writes.h"

extern "C" {
PG_MODULE_MAGIC;

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the server's name
PGDLLEXPORT void _PG_init() {
  pg_paths::pg::entry([] {
    pg_paths::query::define_rewrite_setting();
    pg_paths::pg::define_settings();
    pg_paths::pg::listen_for_invalidations();
    pg_paths::pg::install_code_limits();
    pg_paths::store::watch_transactions();
    pg_paths::store::renew_images_of_busy_tables();
    pg_paths::store::on_eviction(pg_paths::store::drop_obsolete_graphs);
  });
}
}
