#!/usr/bin/env bash
# A hot standby has a cache of its own, which follows the primary's writes and outlasts promotion.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

catch_up() {
  local position
  position=$(cluster_sql primary --command 'SELECT pg_current_wal_flush_lsn()')
  await standby "SELECT pg_last_wal_replay_lsn() >= '$position'"
}

cluster_up primary
create_roads primary
run primary "SELECT create_graph('public', '{roads}')" "SELECT costs()" \
  "CREATE UNLOGGED TABLE drafts AS TABLE roads" "SELECT create_graph('drafts', '{drafts}')"
cluster_create_standby standby primary "hot_standby_feedback = on"
(($(count_cache_files primary) > 0 && $(count_cache_files standby) == 0)) ||
  die "the backup has cache files"
cluster_start standby

expect standby "SELECT costs()" "2=10 3=20 (loaded)"
run primary "UPDATE roads SET km = 5 WHERE source = 1"
catch_up
expect standby "SELECT costs()" "2=5 3=15 (shared cache)"
expect standby "SELECT pending_changes FROM path_cache WHERE kind = 'image'" 2

# The image is made while a transaction is open whose subtransactions overflow the snapshot.
run primary "BEGIN; DO 'BEGIN FOR i IN 1..100 LOOP
    BEGIN UPDATE roads SET km = i WHERE source = 2; EXCEPTION WHEN OTHERS THEN END;
  END LOOP; END'; PREPARE TRANSACTION 'slow'" "INSERT INTO roads VALUES (3, 4, 1)"
catch_up
run standby "SELECT warm_graph('public', 'km')"
expect standby "SELECT costs()" "2=5 3=15 4=16 (shared cache)"
run primary "COMMIT PREPARED 'slow'"
catch_up
expect standby "SELECT costs()" "2=5 3=105 4=106 (shared cache)"

# A reader here starts a worker here.
await standby "SET pg_paths.max_workers = 2; SET pg_paths.debug_renew_after = 1;
  SELECT costs() IS NOT NULL AND
    (SELECT max(pending_changes) = 0 FROM path_cache WHERE kind = 'image')"
await standby "SELECT count(*) = 0 FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'"
expect standby "SELECT costs()" "2=5 3=105 4=106 (shared cache)"

# An index that was defined on the primary is built here on request.
run primary "SELECT create_path_index('public', 'km')"
catch_up
run standby "SELECT warm_graph('public')"
expect standby "SELECT state FROM path_cache WHERE kind = 'index'" ready

run primary "TRUNCATE roads" "INSERT INTO roads VALUES (1, 2, 7)"
catch_up
expect standby "SELECT costs()" "2=7 (loaded)"

# An unlogged table is refused as it is in a SELECT.
! run standby "SELECT costs(graph => 'drafts')" 2>/dev/null || die "the standby read an unlogged table"

run primary "BEGIN; INSERT INTO roads VALUES (2, 3, 1); PREPARE TRANSACTION 'inherited'"
catch_up
cluster_stop primary
quietly cluster_ctl standby promote
expect standby "SELECT costs()" "2=7 (shared cache)"
run standby "COMMIT PREPARED 'inherited'" "INSERT INTO roads VALUES (3, 4, 1)"
expect standby "SELECT costs()" "2=7 3=8 4=9 (shared cache)"
expect standby "SELECT costs(graph => 'drafts')" "none (loaded)"
