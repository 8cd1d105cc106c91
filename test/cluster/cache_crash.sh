#!/usr/bin/env bash
# After kill -9, no answer comes from a file that shows rows which the crash took away.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

# crash SQL: kills the backend that has run the SQL, and waits for the recovery.
crash() {
  cluster_sql main --command "$1" --command "SELECT 'ready to die', pg_sleep(600)" &>/dev/null &
  local victim="FROM pg_stat_activity WHERE query LIKE 'SELECT ''ready to die%'"
  await main "SELECT true $victim"
  kill -KILL "$(cluster_sql main --command "SELECT pid $victim")"
  wait $! || true
  await main "SELECT count(*) = 0 $victim"
}

cluster_up main
create_roads main
run main "CREATE UNLOGGED TABLE drafts (LIKE roads)" "SELECT create_graph('public', '{roads}')" \
  "SELECT create_graph('drafts', '{drafts}')"

for remove in on off; do
  run main "ALTER SYSTEM SET remove_temp_files_after_crash = $remove" "SELECT pg_reload_conf()" \
    "DELETE FROM roads WHERE source = 3" "UPDATE roads SET km = 10" \
    "INSERT INTO drafts VALUES (1, 2, 3)" "SELECT warm_graph('public', 'km')" \
    "SELECT warm_graph('drafts', 'km')" \
    "BEGIN; INSERT INTO roads VALUES (3, 4, 1); PREPARE TRANSACTION 'survivor'"
  expect main "SELECT costs(graph => 'drafts')" "2=3 (shared cache)"

  crash "BEGIN; UPDATE roads SET km = 1; SELECT costs()"
  left=$(count_cache_files main)
  [[ $remove$left == on0 || $remove$left == off4 ]] || die "$left files are left with $remove"
  expect main "SELECT count(*) FROM path_cache" 0
  expect main "SELECT costs(graph => 'drafts')" "none (loaded)"
  expect main "SELECT costs()" "2=10 3=20 (loaded)"
  (($(count_cache_files main) == 4)) || die "files from before the crash stay"
  run main "COMMIT PREPARED 'survivor'"
  expect main "SELECT costs()" "2=10 3=20 4=21 (shared cache)"
done

cluster_restart main
(($(count_cache_files main) == 0)) || die "a restart leaves cache files"
expect main "SELECT costs()" "2=10 3=20 4=21 (loaded)"
