#!/usr/bin/env bash
# A logical subscriber's cache follows the rows that it is sent, and keeps change records of its
# own.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

cluster_up publisher "wal_level = logical"
cluster_up subscriber "wal_retrieve_retry_interval = 50ms"
create_roads publisher
run publisher "CREATE TABLE beat (count int PRIMARY KEY)" "INSERT INTO beat VALUES (0)" \
  "SELECT create_graph('upstream', '{roads}')" \
  "CREATE PUBLICATION listed FOR TABLE roads, beat" "CREATE PUBLICATION whole FOR ALL TABLES"

# Here the rows go through a partitioned table, and have other addresses.
cluster_sql subscriber --file "$ROOT/test/support/cached_costs.sql"
run subscriber "CREATE TABLE beat (count int PRIMARY KEY)" \
  "CREATE TABLE roads (km int, source int, target int, PRIMARY KEY (source, target))
     PARTITION BY LIST (target)" \
  "CREATE TABLE to_three PARTITION OF roads FOR VALUES IN (3)" \
  "CREATE TABLE to_others PARTITION OF roads DEFAULT" "SELECT create_graph('public', '{roads}')"
expect subscriber "SELECT costs()" "none (loaded)"

subscribe listed
expect subscriber "SELECT costs()" "2=10 3=20 (shared cache)"
run publisher "INSERT INTO roads VALUES (3, 4, 1)" "UPDATE roads SET km = 5 WHERE source = 1"
await_subscriber
expect subscriber "SELECT costs()" "2=5 3=15 4=16 (shared cache)"
run publisher "UPDATE roads SET target = 5 WHERE target = 3"
await_subscriber
expect subscriber "SELECT costs()" "2=5 5=15 (shared cache)"
run publisher "DELETE FROM roads WHERE target = 5"
await_subscriber
expect subscriber "SELECT costs()" "2=5 (shared cache)"
run publisher "TRUNCATE roads" "INSERT INTO roads VALUES (1, 2, 7)"
await_subscriber
expect subscriber "SELECT costs()" "2=7 (loaded)"

# FOR ALL TABLES includes the extension's own tables, so the publisher's graphs arrive too.
run subscriber "DROP SUBSCRIPTION listed" "DELETE FROM roads" "DELETE FROM beat"
subscribe whole
expect subscriber "SELECT costs()" "2=7 (shared cache)"
run publisher "INSERT INTO roads VALUES (2, 3, 1)"
await_subscriber
expect subscriber "SELECT costs()" "2=7 3=8 (shared cache)"
expect subscriber "SELECT costs(graph => 'upstream')" "2=7 3=8 (loaded)"

# This deletes the publisher's definition and its change records.
run publisher "SELECT drop_graph('upstream')" "UPDATE roads SET km = 2"
await_subscriber
expect subscriber "SELECT costs()" "2=2 3=4 (shared cache)"
expect subscriber "SELECT DISTINCT graph FROM path_graphs" public
expect subscriber "SELECT count(*) FROM _pg_paths._pg_paths_changes
                   WHERE relation NOT IN ('to_three'::regclass, 'to_others'::regclass)" 0

# A graph that the subscriber made is left alone, whatever the publisher does under that name.
run publisher "SELECT create_graph('public', '{roads}'), create_path_index('public', 'km')" \
  "SELECT add_edge_table('public', 'roads', source => 'target', label => 'back')"
await_subscriber
expect subscriber "SELECT string_agg(label, ' ') FROM path_graphs" roads
run publisher "SELECT drop_graph('public')"
await_subscriber
expect subscriber "SELECT costs()" "2=2 3=4 (shared cache)"

# An edge table that arrives after its definition is missed until the graph is defined again. The
# graph's owner is unknown here, and the subscription's does not take its place.
run publisher "CREATE ROLE maker" "GRANT ALL ON SCHEMA public TO maker" \
  "ALTER TABLE roads OWNER TO maker" "SET ROLE maker" \
  "CREATE TABLE lanes (LIKE roads INCLUDING INDEXES)" "SELECT create_graph('late', '{roads, lanes}')"
await_subscriber
run subscriber "CREATE TABLE lanes (source int, target int, km int, PRIMARY KEY (source, target))" \
  "ALTER SUBSCRIPTION whole REFRESH PUBLICATION"
run publisher "INSERT INTO lanes VALUES (3, 4, 1)"
await_subscriber
expect subscriber "SELECT owner IS NULL, problem FROM path_graphs WHERE label = 'lanes'" \
  "t|table missing when replicated"
complaint=$(cluster_sql subscriber --command "SELECT costs(graph => 'late')" 2>&1) || true
[[ $complaint == *'"lanes" of graph "late" was missing'* ]] || die "a search gave: $complaint"
run publisher "SELECT create_graph('late', '{roads, lanes}', replace => true)"
await_subscriber
expect subscriber "SELECT costs(graph => 'late')" "2=2 3=4 4=5 (loaded)"

# The remedies on the subscriber's side, for a late edge table and a late vertex table
run publisher "CREATE TABLE ferries (LIKE roads INCLUDING INDEXES)" \
  "CREATE TABLE towns (id int PRIMARY KEY)" "SELECT create_graph('sailed', '{ferries}')" \
  "SELECT create_graph('settled', '{roads}', '{towns}')"
await_subscriber
run subscriber "CREATE TABLE ferries AS SELECT 1 AS source, 5 AS target, 9 AS km" \
  "CREATE TABLE towns AS SELECT generate_series(1, 2) AS id"
complaint=$(cluster_sql subscriber --command "SELECT costs(graph => 'settled')" 2>&1) || true
[[ $complaint == *"add_vertex_table('settled', ..., label => 'towns')"* ]] ||
  die "a search gave: $complaint"
run subscriber "SELECT add_edge_table('sailed', 'ferries', label => 'ferries')" \
  "SELECT add_vertex_table('settled', 'towns', label => 'towns')"
expect subscriber "SELECT costs(graph => 'sailed'), costs(graph => 'settled')" \
  "5=9 (loaded)|2=2 (loaded)"
