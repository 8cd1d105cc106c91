#!/usr/bin/env bash
# Definitions of graphs and path indexes come whole through a restart, a copy, a dump and
# pg_upgrade, and writes are still tracked afterwards.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

DEFINITIONS="TABLE path_graphs;
  SELECT graph, description FROM path_cache WHERE kind = 'index' AND state <> 'retired' ORDER BY 1, 2;
  SELECT tgrelid::regclass::text, tgname, tgenabled FROM pg_trigger
  WHERE tgname LIKE 'pg_paths%' ORDER BY 1, 2;"

# Each search has a connection of its own, so that only the shared cache can spare it a load.
expect_cost() {
  expect_rows "$1" "$3" <<<"
    SELECT cost FROM path_costs('$2', '{1}'::bigint[], '{3}', weight => '\"Length\"');
    SELECT origin, method LIKE '%hierarchy%' FROM last_path_search();"
}

# Leaves the rows as it found them.
check_database() {
  local graph table
  expect_rows "$1: definitions" "$original" <<<"$DEFINITIONS"
  for graph in Roads parted; do
    [[ $graph == Roads ]] && table='"Géo".roads' || table=legs_high
    run_sql <<<"SET ROLE mapper; SELECT warm_graph('$graph')"
    expect_cost "$1: $graph with its index" $graph $'20\nshared cache|t'
    run_sql <<<"INSERT INTO $table (id, source, target, \"Length\") VALUES (100, 1, 3, 5)"
    expect_cost "$1: $graph after an insert" $graph $'5\nshared cache|t'
    run_sql <<<"UPDATE $table SET \"Length\" = 7 WHERE id = 100"
    expect_cost "$1: $graph after an update" $graph $'7\nshared cache|t'
    run_sql <<<"DELETE FROM $table WHERE id = 100"
    expect_cost "$1: $graph after a delete" $graph $'20\nshared cache|t'
  done
  expect_rows "$1: the index's column" 'weight: renamed; direction: outbound' <<'SQL'
    BEGIN;
    ALTER TABLE legs RENAME "Length" TO renamed;
    SELECT description FROM path_cache WHERE graph = 'parted' AND state = 'not built';
    ROLLBACK;
SQL
}

cluster_up old
run_sql <<<'CREATE ROLE mapper'
create_database original
PGDATABASE=original
run_sql <<'SQL'
  GRANT CREATE ON SCHEMA public TO mapper;
  CREATE SCHEMA "Géo" AUTHORIZATION mapper;
  SET ROLE mapper;
  -- A restore leaves the dropped columns out, and so numbers the others anew.
  CREATE TABLE "Géo".towns (gone text, id bigint PRIMARY KEY);
  CREATE TABLE "Géo".roads (
    gone text, id integer PRIMARY KEY, source bigint REFERENCES "Géo".towns,
    also_gone text, target bigint REFERENCES "Géo".towns, km integer, kind text DEFAULT 'road');
  INSERT INTO "Géo".towns (id) VALUES (1), (2), (3);
  INSERT INTO "Géo".roads (id, source, target, km) VALUES (1, 1, 2, 10), (2, 2, 3, 10), (3, 1, 3, 30);
  SELECT create_graph('Roads');
  SELECT add_edge_table('Roads', '"Géo".roads', label_column => 'kind');
  SELECT create_path_index('Roads', 'km');
  SELECT create_path_index('Roads', 'id * 2', 'any');
  ALTER TABLE "Géo".towns DROP gone;
  ALTER TABLE "Géo".roads DROP gone, DROP also_gone;
  ALTER TABLE "Géo".roads RENAME km TO "Length";
  SELECT warm_graph('Roads');

  CREATE TABLE legs (gone text, id integer, source bigint, target bigint, "Length" integer)
    PARTITION BY RANGE (id);
  CREATE TABLE legs_low PARTITION OF legs FOR VALUES FROM (0) TO (3);
  ALTER TABLE legs DROP gone;
  CREATE TABLE legs_high PARTITION OF legs DEFAULT;
  INSERT INTO legs SELECT id, source, target, "Length" FROM "Géo".roads;
  SELECT create_graph('parted', '{legs}');
  SELECT create_path_index('parted', '"Length"');

  CREATE VIEW short_legs AS SELECT * FROM legs WHERE "Length" < 20;
  SELECT create_graph('viewed', '{short_legs}');
  SELECT create_graph('empty');
SQL
original=$(run_sql <<<"$DEFINITIONS")
check_database "the original"

cluster_restart old
expect_rows "indexes after a restart" 'not built' <<<"SELECT DISTINCT state FROM path_cache"
check_database "after a restart"

createdb --template original copied
PGDATABASE=copied check_database "a copy"

createdb plain
pg_dump original | PGDATABASE=plain run_sql >/dev/null
PGDATABASE=plain check_database "a plain dump"

createdb custom
pg_dump --format custom --username postgres --role mapper --file "$WORKSPACE/dump" original
pg_restore --single-transaction --dbname custom "$WORKSPACE/dump"
PGDATABASE=custom check_database "a custom dump by the tables' owner"
pg_restore --exit-on-error --clean --if-exists --dbname custom "$WORKSPACE/dump"
PGDATABASE=custom check_database "a restore over itself"

createdb parallel
pg_dump --format directory --jobs 3 --no-sync --file "$WORKSPACE/folder" original
pg_restore --exit-on-error --jobs 3 --dbname parallel "$WORKSPACE/folder"
PGDATABASE=parallel check_database "a parallel dump"

createdb chosen
pg_dump --schema public --schema '"Géo"' --extension pg_paths original |
  grep -vx 'CREATE SCHEMA public;' | PGDATABASE=chosen run_sql >/dev/null
PGDATABASE=chosen check_database "a dump of chosen schemas"

for database in copied plain custom parallel chosen; do
  dropdb $database
done
# pg_upgrade takes $libdir at its word, and since 18 a staged library is not to be found there.
if ((PG_MAJOR >= 18)); then
  for database in postgres original; do
    PGDATABASE=$database run_sql <<<"UPDATE pg_proc SET probin = 'pg_paths' WHERE probin ~ '/pg_paths$'"
  done
fi
cluster_stop old
cluster_create new
programs=$(pg_config --bindir)
quietly as_server "$programs/pg_upgrade" --username postgres --no-sync --link \
  --socketdir "$WORKSPACE" --old-bindir "$programs" \
  --old-datadir "$(cluster_data old)" --new-datadir "$(cluster_data new)"
cluster_start new
cluster_use new
PGDATABASE=original check_database "after pg_upgrade"
