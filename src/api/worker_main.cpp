#include "pg/guard.h"
#include "store/upkeep/worker.h"

extern "C" {
PGDLLEXPORT void pg_paths_worker_main(Datum argument);

void pg_paths_worker_main(Datum argument) {
  pg_paths::pg::entry([argument] { pg_paths::store::run_worker(argument); });
}
}
