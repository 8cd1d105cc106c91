#!/usr/bin/env bash
# Failed allocations give errors and spoil nothing, and a backend's memory stays flat over many
# calls, cancelled and failed ones among them. PG_PATHS_CALLS sets how many.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

calls=${PG_PATHS_CALLS:-4400}
folder=$ROOT/test/cluster/memory

# 22 calls, of which two are cancelled and four fail. The round changes ends and filters.
print_round() {
  local from=$(($1 % 30 + 1))
  cat <<SQL
    SELECT count(*) FROM shortest_path('grid', $from, 36, weight => 'km');
    SELECT count(*) FROM shortest_path('grid', $from, 36, weight => 'km', use_cache => false);
    SELECT count(*) FROM shortest_path('grid', $from, 36, edge_filter => 'km > $1 % 3');
    SELECT count(*) FROM shortest_path('links', '$from', '36', direction => 'any');
    SELECT count(*) FROM shortest_path('SELECT *, $1 FROM links', $from, 36);
    SELECT count(*) FROM shortest_path('named_links', 'v$from', 'v36');
    SELECT count(*) FROM all_cheapest_paths('grid', $from, 36, max_hops => 5);
    SELECT count(*) FROM k_cheapest_paths('grid', $from, 36, 5, weight => 'km');
    SELECT count(*) FROM cheapest_paths('grid', ARRAY[$from], weight => 'km - 2', allow_negative => true);
    SELECT count(*) FROM path_costs('still', ARRAY[$from], ARRAY[35, 36], weight => 'km');
    SELECT hops FROM k_paths('grid', $from, 36, 1, 35, direction => 'any') LIMIT 2;
    SELECT length(paths_to_dot(vertices, edges, cost)) FROM k_paths('grid', 1, 15, 4);
    SELECT count(*) FROM gql('grid', 'MATCH p = ANY CHEAPEST (a {id: $from})-[e COST e.km]->+(b {id: 36}) RETURN p');
    SELECT count(*) FROM aql('FOR v IN OUTBOUND SHORTEST_PATH "points/$from" TO "points/36" GRAPH "grid" RETURN v');
    SELECT count(*) FROM path_cache;
    UPDATE links SET km = km WHERE id = $from;
    SELECT count(*) FROM k_paths('grid', 1, 15, 4, weight => 'km');
    BEGIN; DELETE FROM links WHERE id = $from; SELECT count(*) FROM path_costs('grid', ARRAY[1]); ROLLBACK;

    SELECT count(*) FROM shortest_path('links', $from, 36, weight => 'km / (id - id)');
    SELECT count(*) FROM shortest_path('grid', $from, 36, weight => '-km');
    SELECT count(*) FROM shortest_path('grid', $from, 36, weight => 'no_such_column');
    SELECT 1 / (path_id - 2) FROM k_paths('grid', 1, 36, 10);

    SELECT count(*) FROM shortest_path('links', $from, 36, edge_filter => 'id < 30 OR pg_cancel_backend(pg_backend_pid())');
    BEGIN; SET LOCAL statement_timeout = 3;
    SELECT count(*) FROM k_paths('grid', 1, 36, 1, 99, direction => 'any', mode => 'walk');
    ROLLBACK;
SQL
}

# print_rounds FIRST LAST
print_rounds() {
  local round
  for ((round = $1; round <= $2; round++)); do
    print_round $round
  done
}

cluster_up main "log_min_messages = fatal" "jit = off"
run_sql --file "$folder/setup.sql"

run_sql --file "$folder/failed_allocations.sql"

# The first rounds fill the caches, which are bounded, and ANALYZE makes them fill a second time.
warm_up=200
rounds=$(((calls + 21) / 22))
{
  print_rounds 1 $((warm_up / 2))
  echo "VACUUM ANALYZE;"
  print_rounds $((warm_up / 2 + 1)) $warm_up
  printf '%s\n' 'CREATE TEMP TABLE before AS SELECT * FROM holdings();'
  print_rounds $((warm_up + 1)) $((warm_up + rounds))
  printf '%s\n' '\o' "SELECT 'grew', * FROM growth_since('before');"
} | psql --no-psqlrc --quiet --no-align --tuples-only --set VERBOSITY=sqlstate --output /dev/null \
  >"$WORKSPACE/growth" 2>"$WORKSPACE/errors"

total=$((warm_up + rounds))
diff <(printf '%7d ERROR:  %s\n' $((2 * total)) 22012 $total 22023 $total 42703 $((2 * total)) 57014) \
  <(sort "$WORKSPACE/errors" | uniq --count) || die "the calls did not fail as they were meant to"

IFS='|' read -r _ kilobytes files mappings <"$WORKSPACE/growth"
note "over $calls calls: $kilobytes kB, $files open files, $mappings mapped cache files"
((kilobytes < 1024 && files < 16 && mappings < 16)) || die "the backend grew"
