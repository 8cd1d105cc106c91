#!/usr/bin/env bash
# On a managed host a superuser only creates the extension. The database's owner does all the rest.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

new_database() {
  createdb --username postgres --owner "${2:-keeper}" "$1"
  PGDATABASE=$1 run_sql --username postgres <<<'CREATE EXTENSION pg_paths'
}

as_keeper() {
  PGOPTIONS='-c client_min_messages=error' run_sql --username keeper
}

check_restored() {
  PGDATABASE=$1 expect_rows "$1" "roads|${2:-keeper}|edge"$'\n'"roads|${2:-keeper}|vertex"$'\n5\ncontraction hierarchy' \
    --username "${2:-keeper}" <<'SQL'
      SELECT graph, owner, kind FROM path_graphs ORDER BY kind;
      SELECT warm_graph('roads');
      INSERT INTO roads VALUES (1, 3, 5);
      SELECT cost FROM path_costs('roads', ARRAY[1], ARRAY[3], weight => 'km');
      SELECT method FROM last_path_search();
SQL
}

cluster_up main
run main "CREATE ROLE keeper LOGIN" "CREATE ROLE heir LOGIN" "CREATE ROLE guest"
new_database original
PGDATABASE=original as_keeper <<'SQL'
  CREATE TABLE towns (id integer PRIMARY KEY);
  CREATE TABLE roads (source integer REFERENCES towns, target integer REFERENCES towns, km integer);
  INSERT INTO towns VALUES (1), (2), (3);
  INSERT INTO roads VALUES (1, 2, 10), (2, 3, 10);
  SELECT create_graph('roads', '{roads}');
  SELECT create_path_index('roads', 'km');
  GRANT ALL ON ALL TABLES IN SCHEMA public TO guest;
  GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA public TO guest;
SQL
PGDATABASE=original expect_rows "a grant on all tables" t <<<"SELECT has_table_privilege('guest', 'roads', 'SELECT')"
PGDATABASE=original as_keeper <<<'REVOKE ALL ON ALL TABLES IN SCHEMA public FROM guest'
PGDATABASE=original expect_rows "its revocation" f <<<"SELECT has_table_privilege('guest', 'roads', 'SELECT')"

dump=(pg_dump --username keeper --no-comments original)
for database in at_once row_by_row side_by_side; do new_database $database; done
"${dump[@]}" | PGDATABASE=at_once quietly run_sql --username keeper --single-transaction
check_restored at_once
"${dump[@]}" --inserts | PGDATABASE=row_by_row quietly run_sql --username keeper
check_restored row_by_row
"${dump[@]}" --format directory --no-sync --file "$WORKSPACE/folder"
pg_restore --username keeper --exit-on-error --jobs 4 --dbname side_by_side "$WORKSPACE/folder"
check_restored side_by_side

new_database inherited heir
"${dump[@]}" --no-owner | PGDATABASE=inherited quietly run_sql --username heir --single-transaction
check_restored inherited heir

createdb clashing
PGDATABASE=clashing expect_rows "an installation beside functions of the same names" 1 <<'SQL'
  SELECT format('CREATE FUNCTION %s(point) RETURNS int RETURN 1', name)
  FROM unnest('{create_graph, drop_graph, warm_graph, gql, aql, last_path_search, _pg_paths_note_row}'::text[]) AS name \gexec
  CREATE EXTENSION pg_paths;
  SELECT drop_graph(point(0, 0));
SQL
