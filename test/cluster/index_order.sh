#!/usr/bin/env bash
# A path index's vertex order outlasts a restart and reaches a standby. An order that was made anew
# would replace the stored one, so an unchanged made_at shows that the stored one was used.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

orders=_pg_paths._pg_paths_order
made_at="SELECT made_at FROM $orders"
count="SELECT count(*) FROM $orders"
warm="SELECT warm_graph('grid')"

# From corner to corner of 40 by 40 towns, whose streets are 2 km long, is 2 * 39 * 2 km.
search() {
  echo "SELECT max(cost) || ' by ' || (SELECT method FROM last_path_search())
    FROM path_costs('grid', ARRAY[0], ARRAY[1599], weight => '${1:-km}')"
}
indexed="156 by contraction hierarchy"

await_worker() {
  await "$1" "SET pg_paths.max_workers = 2; SELECT ($(search "${2:-}")) = '$indexed'"
  await "$1" "SELECT count(*) = 0 FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'"
}

# The table has no replica identity, so SQL may change it only while it is not published.
by_hand() {
  run primary "ALTER PUBLICATION whole SET (publish = '')" \
    "ALTER TABLE $orders DISABLE TRIGGER skip_row" "$1" \
    "ALTER TABLE $orders ENABLE ALWAYS TRIGGER skip_row" \
    "ALTER PUBLICATION whole SET (publish = 'insert, update, delete')"
}

cluster_up primary "wal_level = logical"
run primary "CREATE PUBLICATION whole FOR ALL TABLES" \
  "SELECT pg_create_logical_replication_slot('watch', 'test_decoding')" \
  "CREATE TABLE streets AS SELECT a AS source, b AS target, 2 AS km
     FROM generate_series(0, 1599) a, LATERAL (VALUES (a - 40), (a - 1), (a + 1), (a + 40)) v(b)
     WHERE b BETWEEN 0 AND 1599 AND (a / 40 = b / 40 OR a % 40 = b % 40)" \
  "ALTER TABLE streets REPLICA IDENTITY FULL"

# The index of a graph that is new in this transaction is not shared, but its order is kept.
run primary "BEGIN; SELECT create_graph('grid', '{streets}'); SELECT create_path_index('grid', 'km'); COMMIT"
expect primary "$count" 1
first=$(cluster_sql primary --command "$made_at")
run primary "$warm" "SELECT create_path_index('grid', 'km + 1')" "SELECT drop_path_index('grid', 'km + 1')"
expect primary "$made_at" "$first"

run primary "CREATE ROLE visitor"
expect primary "SELECT has_table_privilege('visitor', '$orders', 'SELECT, INSERT, UPDATE, DELETE')" f
pg_dump >"$WORKSPACE/dump"
! grep -q _pg_paths_order "$WORKSPACE/dump" || die "the order is dumped"

# The vertices get other numbers, and there is a new one.
run primary "INSERT INTO streets VALUES (-1, 0, 1)" "CREATE INDEX backwards ON streets (source DESC)" \
  "CLUSTER streets USING backwards"
cluster_restart primary
await_worker primary
expect primary "$made_at" "$first"

cluster_create_standby standby primary
cluster_start standby
await_worker standby
quietly cluster_ctl standby promote
run standby "$warm"
expect standby "$made_at" "$first"
cluster_stop standby

# Neither a search nor a read-only transaction writes, but the next command or worker does.
by_hand "DELETE FROM $orders"
run primary "BEGIN READ ONLY; $warm; COMMIT"
expect primary "$(search)" "$indexed"
expect primary "$count" 0
run primary "$warm"
expect primary "$made_at" "$first"
by_hand "DELETE FROM $orders"
cluster_restart primary
await_worker primary
expect primary "$count" 1

for damage in "set_byte(words, 99, get_byte(words, 99) # 1)" "substr(words, 1, 1001)" "''"; do
  before=$(cluster_sql primary --command "$made_at")
  by_hand "UPDATE $orders SET words = $damage"
  cluster_restart primary
  run primary "$warm"
  expect primary "$(search)" "$indexed"
  expect primary "SELECT made_at <> '$before' FROM $orders" t
done

# Nobody waits for a transaction that is replacing the order, or that has locked the table.
by_hand "UPDATE $orders SET made_at = '2000-01-01'"
for holder in "$warm" "LOCK $orders"; do
  run primary "BEGIN; $holder; PREPARE TRANSACTION 'slow'"
  cluster_restart primary
  run primary "SET lock_timeout = '30s'" "$warm"
  expect primary "$(search)" "$indexed"
  run primary "COMMIT PREPARED 'slow'"
  expect primary "$count" 1
done

# Of a weight that is not built in, the worker gets only the steps.
run primary "CREATE FUNCTION same(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN km; END'" \
  "SELECT create_path_index('grid', 'same(km)')" "SELECT drop_path_index('grid', 'km')"
before=$(cluster_sql primary --command "$made_at")
cluster_restart primary
await_worker primary 'same(km)'
expect primary "$made_at" "$before"
expect primary "SELECT count(*) FROM pg_ls_tmpdir() WHERE name LIKE '%.order'" 1

# An order of which no vertex is left is made anew.
run primary "UPDATE streets SET source = source + 5000, target = target + 5000"
cluster_restart primary
run primary "SELECT warm_graph('grid', 'same(km)')"
expect primary "SELECT made_at <> '$before' FROM $orders" t

run primary "BEGIN; SELECT drop_path_index('grid', 'same(km)'); ROLLBACK"
expect primary "$count" 1
run primary "SELECT drop_path_index('grid', 'same(km)')"
expect primary "$count" 0
run primary "SELECT create_path_index('grid', 'km')"
expect primary "$count" 1
run primary "SELECT drop_graph('grid')"
expect primary "$count" 0

expect primary "SELECT count(*) FROM pg_logical_slot_get_changes('watch', NULL, NULL)
  WHERE data LIKE '%_pg_paths_order: INSERT%'" 0

# Version 0.2.0 lacks the table, and a table of that name is somebody else's.
cluster_use primary
createdb older
PGDATABASE=older expect_rows "an older script" $'ready\n0\n1' <<SQL
  CREATE EXTENSION pg_paths VERSION '0.2.0';
  CREATE TABLE $orders (other int);
  CREATE TABLE links AS SELECT 1 AS source, 2 AS target;
  SELECT create_graph('g', '{links}');
  SELECT create_path_index('g');
  SELECT state FROM path_cache WHERE kind = 'index';
  $count;
  DROP TABLE $orders;
  ALTER EXTENSION pg_paths UPDATE;
  SELECT warm_graph('g');
  $count;
SQL
