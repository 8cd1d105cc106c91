#!/usr/bin/env bash
# The extension works in any schema and under any search path, and goes without a trace.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

CATALOG_SIZES="SELECT (SELECT count(*) FROM pg_class), (SELECT count(*) FROM pg_proc),
  (SELECT count(*) FROM pg_type), (SELECT count(*) FROM pg_trigger),
  (SELECT count(*) FROM pg_event_trigger), (SELECT count(*) FROM pg_depend)"

# Uses each part of the extension, with no name of its own left to the search path.
check_search_path() {
  expect_rows "search path $1" "$(<"$ROOT/test/cluster/installation/tour.out")" \
    --command "SET search_path = $1" --file "$ROOT/test/cluster/installation/tour.sql" </dev/null
}

install() {
  run_sql <<'SQL'
    CREATE SCHEMA "Path Tools";
    -- Better matches than the server's own, which the install script must neither run nor bind to.
    CREATE FUNCTION "Path Tools".generate_subscripts(text[], integer) RETURNS integer
      RETURN 1 / ($2 - $2);
    CREATE FUNCTION "Path Tools".to_jsonb(text[]) RETURNS jsonb RETURN NULL::jsonb;
    CREATE EXTENSION pg_paths SCHEMA "Path Tools";
    DROP FUNCTION "Path Tools".generate_subscripts, "Path Tools".to_jsonb;
SQL
}

# check_removal SQL
check_removal() {
  run_sql <<'SQL'
    SET search_path = "Path Tools", app;
    SELECT create_graph('roads', '{roads}'), create_graph('parted', '{parted}');
    SELECT create_path_index('roads', 'km');
SQL
  (($(count_cache_files main) > 0)) || die "nothing was cached"
  run_sql <<<"SET client_min_messages = warning; $1; DROP SCHEMA IF EXISTS \"Path Tools\""
  expect_rows "catalogs after $1" "$bare" <<<"$CATALOG_SIZES"
  (($(count_cache_files main) == 0)) || die "$1 left cache files"
  expect_rows "writes after $1" $'1\n1\n1' <<'SQL'
    INSERT INTO app.parted VALUES (1, 2) RETURNING source;
    UPDATE app.roads SET km = km WHERE id = 1 RETURNING id;
    DELETE FROM app.parted RETURNING source;
SQL
}

cluster_create main
cluster_start main
cluster_use main
run_sql <<'SQL'
  CREATE SCHEMA app;
  CREATE TABLE app.towns (name varchar PRIMARY KEY, open boolean DEFAULT true);
  CREATE TABLE app.roads (
    id integer PRIMARY KEY, source varchar REFERENCES app.towns, target varchar REFERENCES app.towns,
    km integer, slope real DEFAULT 0.5, takes interval DEFAULT '1 min', extra jsonb DEFAULT '2');
  CREATE INDEX ON app.roads (source);
  CREATE INDEX ON app.roads (target);
  INSERT INTO app.towns VALUES ('a'), ('b'), ('c');
  INSERT INTO app.roads VALUES (1, 'a', 'b', 10), (2, 'b', 'c', 10), (3, 'a', 'c', 30);
  CREATE TABLE app.parted (source integer, target smallint) PARTITION BY LIST (source);
  CREATE TABLE app.part PARTITION OF app.parted DEFAULT;
SQL
bare=$(run_sql <<<"$CATALOG_SIZES")

install
check_removal 'DROP EXTENSION pg_paths CASCADE'
install
check_removal 'DROP SCHEMA "Path Tools" CASCADE'

install
check_search_path "''"
run_sql --file "$ROOT/test/cluster/installation/impostors.sql"
check_search_path 'impostors, "Path Tools", pg_catalog'

expect_rows "a renamed schema" $'{"n": 1}\ntrue' <<'SQL'
  ALTER SCHEMA "Path Tools" RENAME TO tools;
  SELECT * FROM tools.gql('app.roads', 'RETURN 1 AS n');
  SELECT * FROM tools.aql('RETURN [1] < [2]');
SQL
