#!/usr/bin/env bash
# An edge table partitioned over two other clusters gives the same answers as a local one.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

# compare CALL: with GRAPH standing for each graph in turn.
compare() {
  local here
  here=$(cluster_sql main --command "${1//GRAPH/\'local\'}")
  [[ -n $here ]] || die "no rows from $1"
  expect main "${1//GRAPH/\'sharded\'}" "$here"
  expect main "${1//GRAPH/\'roads\'}" "$here"
}

compare_searches() {
  compare "SELECT * FROM path_costs(GRAPH, '{1, 30}'::bigint[], weight => 'km') ORDER BY 1, 2"
  compare "SELECT edges, cost FROM k_paths(GRAPH, 1, 30, 1, 5, weight => 'km') ORDER BY 1"
  compare "SELECT cost FROM k_cheapest_paths(GRAPH, 2, 7, 9, weight => 'km', direction => 'any')"
  compare "SELECT max(total_cost) FROM shortest_path(GRAPH, 1, 30, weight => 'km',
                                                     edge_filter => 'km > 2', use_cache => false)"
}

columns="(id int, source int, target int, km int)"
cluster_up main
run main "CREATE EXTENSION postgres_fdw" "CREATE TABLE roads $columns PARTITION BY HASH (source)" \
  "CREATE TABLE local_roads AS SELECT i AS id, i % 40 AS source, (i * 7 + i / 40 * 3 + 1) % 40 AS target,
     1 + i % 13 AS km FROM generate_series(1, 200) i" \
  "SELECT create_graph('local', '{local_roads}')" "SELECT create_graph('sharded', '{roads}')" \
  "SELECT warm_graph('sharded')"
for remainder in 0 1; do
  shard=shard$remainder
  cluster_create "$shard"
  cluster_start "$shard"
  run "$shard" "CREATE TABLE $shard $columns"
  run main "CREATE SERVER $shard FOREIGN DATA WRAPPER postgres_fdw
              OPTIONS (host '$(cluster_socket "$shard")', port '5432', dbname 'postgres')" \
    "CREATE USER MAPPING FOR postgres SERVER $shard" \
    "CREATE FOREIGN TABLE $shard PARTITION OF roads
       FOR VALUES WITH (MODULUS 2, REMAINDER $remainder) SERVER $shard"
done
run main "INSERT INTO roads TABLE local_roads"
compare_searches

# The shards have clones of the triggers, which get a remote address where a statement asks for one.
run main "INSERT INTO roads VALUES (0, 1, 2, 3) RETURNING ctid" "UPDATE roads SET km = 4 WHERE id = 0 RETURNING ctid" \
  "DELETE FROM roads WHERE id = 0 RETURNING ctid"

# Writes through the parent, and then on the shards, where no trigger here sees them
for table in roads local_roads; do
  run main "DELETE FROM $table WHERE id % 11 = 0" "UPDATE $table SET km = 4 WHERE id % 5 = 0"
done
compare_searches
for shard in shard0 shard1; do run "$shard" "UPDATE $shard SET km = 15 - km"; done
run main "UPDATE local_roads SET km = 15 - km"
compare_searches

# One connection sees a remote write, though nothing here has changed between its two searches.
search="SELECT count(*) FROM shortest_path('sharded', 1, 99)"
seen=$(cluster_sql main --command "$search" --command "\\! psql --no-psqlrc --quiet \
  '$(cluster_conninfo shard0)' --command 'INSERT INTO shard0 VALUES (0, 1, 99, 1)'" --command "$search")
[[ $seen == $'0\n2' ]] || die "a remote write gave: $seen"
