#!/usr/bin/env bash
# Both sides of a publication of all tables are updated from version 0.1.0 as the manual says, and
# the subscriber's graph then follows the publisher's definition again.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

labels="SELECT string_agg(label, ' ' ORDER BY label) FROM path_graphs"

for side in publisher subscriber; do
  cluster_create $side "wal_level = logical" "wal_retrieve_retry_interval = 50ms"
  cluster_start $side
  run $side "CREATE EXTENSION pg_paths VERSION '0.1.0'" "CREATE TABLE beat (count int PRIMARY KEY)"
  create_roads $side
done
run publisher "INSERT INTO beat VALUES (0)" "CREATE PUBLICATION whole FOR ALL TABLES" \
  "SELECT create_graph('public', '{roads}')" "SELECT create_path_index('public', 'km')"
run subscriber "DELETE FROM roads"
subscribe whole
# The library of 0.1.0 stored an owner that arrived like any other.
run subscriber "UPDATE _pg_paths_graph SET owner = 'postgres'" "SELECT warm_graph('public')" \
  "SELECT costs()"

for side in publisher subscriber; do run $side "ALTER EXTENSION pg_paths UPDATE"; done
run publisher "INSERT INTO roads VALUES (3, 4, 1)" \
  "SELECT add_edge_table('public', 'roads', label => 'ignored')"
await_subscriber
expect subscriber "SELECT costs()" "2=10 3=20 4=21 (shared cache)"
expect subscriber "$labels" roads

for side in subscriber publisher; do run $side "SELECT drop_graph('public')"; done
run publisher "SELECT create_graph('public', '{roads}')" "SELECT create_path_index('public', 'km')" \
  "SELECT add_edge_table('public', 'roads', label => 'followed')"
await_subscriber
# The first call adds the triggers, and can share nothing until they are committed.
run subscriber "SELECT warm_graph('public')" "SELECT warm_graph('public')"
run publisher "UPDATE roads SET km = 5 WHERE source = 1"
await_subscriber
expect subscriber "$labels" "followed roads"
expect subscriber "SELECT costs()" "2=5 3=15 4=16 (shared cache)"
expect subscriber "SELECT state FROM path_cache WHERE kind = 'index' AND state <> 'retired'" ready
