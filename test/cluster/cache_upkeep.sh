#!/usr/bin/env bash
# The background worker with no free slot, with no shared memory and at a shutdown, and what
# logical decoding shows of the change table.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

eager="SET pg_paths.max_workers = 2; SET pg_paths.debug_renew_after = 1;
  SET pg_paths.debug_carry_timeout = '10min'"

cluster_up main "wal_level = logical" "max_worker_processes = 0"
create_roads main
run main "SELECT create_graph('public', '{roads}')" "SELECT costs()" "UPDATE roads SET km = 5"
expect main "$eager; SELECT costs()" "2=5 3=10 (shared cache)"
expect main "SELECT pending_changes FROM path_cache WHERE kind = 'image'" 4

run main "SELECT pg_create_logical_replication_slot('watch', 'test_decoding')" \
  "UPDATE roads SET km = 6" "SELECT drop_graph('public')"
expect main "SELECT DISTINCT data FROM pg_logical_slot_get_changes('watch', NULL, NULL)
  WHERE data LIKE '%_pg_paths_changes%'" "table _pg_paths._pg_paths_changes: DELETE: (no-tuple-data)"
run main "SELECT pg_drop_replication_slot('watch')" "ALTER SYSTEM SET max_worker_processes = 4"
cluster_restart main

# A lock table that overflows keeps all the memory that the server had to spare.
! run main "SELECT count(pg_advisory_xact_lock(i)) FROM generate_series(1, 10000000) i" 2>/dev/null ||
  die "the lock table has no end"
run main "SELECT create_graph('public', '{roads}')" "SELECT costs()" "UPDATE roads SET km = 5"
expect main "$eager; SELECT costs()" "2=5 3=10 (shared cache)"
grep -q 'no shared memory for its background workers' "$(cluster_log main)" || die "nothing is logged"
run main "SELECT drop_graph('public')"
cluster_restart main

# The weight keeps the worker busy for longer than the shutdown may take, or a transaction.
run main "SELECT create_graph('public', '{roads}')" \
  "SELECT warm_graph('public', \$\$(repeat('a', km) ~ '^(aa+)\\1+\$')::int\$\$)" \
  "UPDATE roads SET km = 10000019"
if ((PG_MAJOR >= 17)); then
  run main "ALTER DATABASE postgres SET transaction_timeout = '100ms'"
  export PGOPTIONS='-c transaction_timeout=0'
fi
run main "$eager; SELECT costs()"
await main "SELECT count(*) = 1 FROM pg_stat_activity
  WHERE backend_type = 'pg_paths worker' AND backend_start < now() - interval '500 ms'"
quietly cluster_ctl main stop --mode fast --timeout 30
! grep -q 'was terminated by signal' "$(cluster_log main)" || die "the worker crashed"
