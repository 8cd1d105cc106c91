#!/usr/bin/env bash
# Tables whose rows an extension keeps give the same answers as plain ones. A stand-in plays that
# extension, and Citus and TimescaleDB are tried too where they are installed.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

files=$ROOT/test/cluster/engines

# in_schema SCHEMA: runs the SQL on standard input.
in_schema() {
  PGOPTIONS="-c search_path=$1,public -c client_min_messages=error" run_sql --set "graph=$1"
}

make_tables() {
  in_schema "$1" <<SQL
    CREATE SCHEMA $1;
    CREATE TABLE towns (id bigint PRIMARY KEY, name text, toll integer);
    CREATE TABLE roads (id bigint NOT NULL, source bigint, target bigint, km float8);
    INSERT INTO towns SELECT i, 'town ' || i, i % 5 FROM generate_series(0, 39) i;
    INSERT INTO roads SELECT i, i % 40, (i * 7 + i / 40 * 3 + 1) % 40, 1 + (hashint4(i) & 1048575) / 1024.0
      FROM generate_series(1, 200) i;
    CREATE INDEX ON roads (source);
    CREATE INDEX ON roads (target);
SQL
}

name_graph() {
  in_schema "$1" <<'SQL'
    CREATE VIEW long_roads AS SELECT * FROM roads WHERE km > 50;
    CREATE VIEW few_towns AS SELECT * FROM towns WHERE id < 3;
    SELECT create_graph(:'graph', '{roads}', '{towns}');
    SELECT warm_graph(:'graph', 'km');
SQL
}

# compare SCHEMA...
compare() {
  local schema expected
  expected=$(in_schema plain <"$files/questions.sql")
  for schema in "$@"; do
    diff --unified <(echo "$expected") <(in_schema "$schema" <"$files/questions.sql" 2>&1) ||
      die "the answers from plain tables (-) and from $schema (+) differ"
  done
}

write_to() {
  local schema
  for schema in "$@"; do
    in_schema "$schema" <<<'INSERT INTO roads VALUES (0, 1, 30, 0.5), (201, 2, 3, 0.25)'
  done
}

# start NAME LIBRARY [SETTING...]
start() {
  cluster_up "$1" "shared_preload_libraries = '$2'" "${@:3}"
  make_tables plain
  name_graph plain
}

is_installed() {
  [[ -f $(pg_config --sharedir)/extension/$1.control ]]
}

[[ -n ${PG_PATHS_STAGE:-} ]] || stage_extension
workspace_open
require_postgres
"${CXX:-g++}" -std=c++20 -shared -fPIC -I "$ROOT/src" -isystem "$(pg_config --includedir-server)" \
  -o "$WORKSPACE/stand_in.so" "$files/stand_in_engine.cpp"
chmod a+rx "$WORKSPACE/stand_in.so"

# The tables' own storage keeps its rows, which go stale with the first write.
start stand_in "$WORKSPACE/stand_in.so"
for schema in packed sharded; do
  make_tables "new_$schema"
  run stand_in "ALTER SCHEMA new_$schema RENAME TO $schema"
  name_graph $schema
done
compare packed sharded
write_to plain
compare packed sharded
expect stand_in "SELECT DISTINCT graph FROM path_cache WHERE shared" plain
expect stand_in "SELECT count(*) FROM pg_trigger WHERE tgrelid IN ('packed.roads'::regclass, 'sharded.roads'::regclass)" 0
expect_rows "one connection, before and after a write elsewhere" $'0\n2' <<'SQL'
  SELECT count(*) FROM shortest_path('sharded.roads', 1, 99);
  INSERT INTO plain.roads VALUES (202, 1, 99, 1);
  SELECT count(*) FROM shortest_path('sharded.roads', 1, 99);
SQL
cluster_stop stand_in

if is_installed citus; then
  start citus citus "citus.local_hostname = '$(cluster_socket citus)'" "citus.shard_count = 4" \
    "max_prepared_transactions = 100"
  run citus "CREATE EXTENSION citus" "CREATE EXTENSION IF NOT EXISTS citus_columnar"
  for schema in distributed reference columns; do make_tables $schema; done
  in_schema distributed <<<"SELECT create_distributed_table('roads', 'source'), create_distributed_table('towns', 'id')"
  in_schema reference <<<"SELECT create_reference_table('roads'), create_reference_table('towns')"
  in_schema columns <<<"ALTER TABLE roads SET ACCESS METHOD columnar; ALTER TABLE towns SET ACCESS METHOD columnar"
  for schema in distributed reference columns; do name_graph $schema; done
  compare distributed reference columns
  write_to plain distributed reference columns
  compare distributed reference columns
  cluster_stop citus
fi

if is_installed timescaledb; then
  start timescale timescaledb "timescaledb.max_background_workers = 0"
  run timescale "SET client_min_messages = error; CREATE EXTENSION timescaledb"
  make_tables chunked
  in_schema chunked <<<"SELECT FROM create_hypertable('roads', by_range('id', 50), migrate_data => true)"
  name_graph chunked
  compare chunked
  in_schema chunked <<<"ALTER TABLE roads SET (timescaledb.compress);
    SELECT FROM show_chunks('roads', older_than => 150) AS chunk, compress_chunk(chunk)"
  compare chunked
  write_to plain chunked
  compare chunked
  expect_rows "a graph of a hypertable that has no chunk yet" 2 <<'SQL'
    CREATE TABLE later (at integer NOT NULL, source integer, target integer);
    SELECT FROM create_hypertable('later', by_range('at', 10));
    SELECT create_graph('later', '{later}');
    INSERT INTO later VALUES (1, 1, 2);
    SELECT count(*) FROM shortest_path('later', 1, 2);
SQL
fi
