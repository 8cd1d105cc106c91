#!/usr/bin/env bash
# What a user made with version 0.1.0 works with this library: before the update, after it, and from
# a dump. old_database/dump.sql is what pg_dump wrote for make.sql, with version 0.1.0's own library.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

files=$ROOT/test/cluster/old_database
export PGCLIENTENCODING=UTF8

check_use() {
  expect_rows "$1" "$(<"$files/use.out")" <"$files/use.sql"
}

make_old_database() {
  createdb "$1"
  PGDATABASE=$1
  run_sql <<<"CREATE EXTENSION pg_paths VERSION '0.1.0'"
  quietly run_sql <"$files/make.sql"
}

# Only mapper and reader may call shortest_path, and only reader may pass that right on.
check_grants() {
  expect_rows "$1: grants" $'mapper|t|f|f\nreader|t|t|f\nstranger|f|f|f' <<'SQL'
    SELECT role, bool_or(has_function_privilege(role, oid, 'EXECUTE')),
           bool_and(has_function_privilege(role, oid, 'EXECUTE WITH GRANT OPTION')),
           has_table_privilege(role, 'path_cache', 'SELECT') AND role <> 'mapper'
    FROM unnest('{mapper, reader, stranger}'::name[]) AS role, pg_proc
    WHERE proname IN ('shortest_path', 'shortest_path_0_1_0') GROUP BY role ORDER BY role;
SQL
}

cluster_up main
run_sql <<<'CREATE ROLE mapper; CREATE ROLE reader; CREATE ROLE stranger'

make_old_database old
run_sql <<'SQL'
  SELECT format('REVOKE ALL ON FUNCTION %1$s FROM PUBLIC; GRANT EXECUTE ON FUNCTION %1$s TO mapper;
                 GRANT EXECUTE ON FUNCTION %1$s TO reader WITH GRANT OPTION', oid::regprocedure)
  FROM pg_proc WHERE proname = 'shortest_path' \gexec
  REVOKE SELECT ON path_cache FROM PUBLIC;
  GRANT SELECT ON path_cache TO mapper;
  -- Until the update, a schema of this name is anybody's.
  CREATE SCHEMA _pg_paths;
  CREATE TABLE _pg_paths._pg_paths_graph (graph text, owner text);
SQL
check_use "before the update"
check_grants "before the update"
run_sql <<<'SET client_min_messages = warning; DROP SCHEMA _pg_paths CASCADE'
pg_dump --file "$WORKSPACE/old.sql" old

expect_rows "a connection that is open during the update" $'20\n4\n3\n20' <<'SQL'
  PREPARE direct AS SELECT max(total_cost) FROM shortest_path('Roads', 1, 3, weight => '"Length"');
  EXECUTE direct;
  INSERT INTO "Géo".roads VALUES (4, 1, 3, 4);
  \! psql --no-psqlrc --quiet --dbname old --command 'ALTER EXTENSION pg_paths UPDATE'
  EXECUTE direct;
  UPDATE "Géo".roads SET "Length" = 3 WHERE id = 4;
  EXECUTE direct;
  DELETE FROM "Géo".roads WHERE id = 4;
  EXECUTE direct;
SQL
expect_rows "the version" "$(extension_version)" <<<"
  SELECT extversion FROM pg_extension WHERE extname = 'pg_paths'"
check_use "after the update"
check_grants "after the update"

createdb dumped_again
PGDATABASE=dumped_again
pg_dump --format custom old | pg_restore --exit-on-error --dbname dumped_again
check_use "a dump after the update"
check_grants "a dump after the update"

# Grants on the extension's own functions name their old arguments, so the manual says to do this.
createdb with_grants
PGDATABASE=with_grants
run_sql <<<"CREATE EXTENSION pg_paths VERSION '0.1.0'"
quietly run_sql <"$WORKSPACE/old.sql"
run_sql <<<'ALTER EXTENSION pg_paths UPDATE'
check_use "an old dump with grants"
check_grants "an old dump with grants"

createdb restored
PGDATABASE=restored
# An older psql does not know these two commands.
grep -vE '^\\(un)?restrict ' "$files/dump.sql" | quietly run_sql
check_use "the dump by version 0.1.0"

make_old_database inserts_from
createdb inserts
PGDATABASE=inserts
pg_dump --inserts inserts_from | quietly run_sql
check_use "an old dump with INSERT commands"

expect_rows "a clean-up of all that is in the schema public" $'legs legs_high legs_low\nRoads\nparted' <<'SQL'
  SELECT string_agg(tablename, ' ' ORDER BY tablename) FROM pg_tables WHERE schemaname = 'public';
  SELECT format('TRUNCATE %I', tablename) FROM pg_tables WHERE schemaname = 'public' \gexec
  SELECT format('DELETE FROM %I', viewname) FROM pg_views WHERE viewname ~ '^_pg_paths' \gexec
  SELECT DISTINCT graph FROM path_graphs ORDER BY graph;
SQL

createdb closed
PGDATABASE=closed
expect_rows "a grant on the public functions alone" $'1\n{"n": 2}' <<'SQL'
  ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;
  CREATE EXTENSION pg_paths;
  GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA public TO reader;
  SET ROLE reader;
  SELECT cost FROM path_costs('SELECT 1 AS source, 2 AS target', ARRAY[1], ARRAY[2], max_hops => 5000000000);
  SELECT gql('SELECT 1 AS source, 2 AS target', 'RETURN size([1, 2]) AS n');
SQL
