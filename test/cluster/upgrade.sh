#!/usr/bin/env bash
# A released version's SQL never changes, and each released version, once updated, is the same as a
# fresh installation and keeps its graphs.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"
shopt -s nullglob

# is_unchanged FOLDER: whether the current version's script equals its copy there, if it has one.
is_unchanged() {
  local script=pg_paths--$current.sql
  [[ ! -f $1/$script ]] || diff --unified "$1/$script" "$installed/$script"
}

describe_objects() {
  run_sql --file "$ROOT/test/cluster/upgrade/objects.sql"
}

# Installs a version with a graph in it, updates it, and prints how it differs from a fresh one.
differences_after_update() (
  createdb updated
  trap 'dropdb --maintenance-db postgres updated' EXIT
  PGDATABASE=updated
  expect_rows "the graph of version $1" $'ready\n2' <<SQL
    CREATE EXTENSION pg_paths VERSION '$1';
    CREATE TABLE links AS SELECT 1 AS source, 2 AS target;
    SELECT create_graph('g', '{links}');
    SELECT create_path_index('g');
    -- The update takes back such grants, and what they have allowed.
    SELECT format('GRANT ALL ON %1\$s TO visitor WITH GRANT OPTION; GRANT UPDATE (%2\$s) ON %1\$s TO PUBLIC;
                   CREATE TRIGGER planted BEFORE INSERT ON %1\$s EXECUTE FUNCTION suppress_redundant_updates_trigger()',
                  oid::regclass, attname)
    FROM pg_class JOIN pg_attribute ON attrelid = oid AND attnum = 1
    WHERE relname ~ '^_pg_paths' AND relkind IN ('r', 'v') AND '$1' <> 'made_up' \gexec
    ALTER EXTENSION pg_paths UPDATE;
    SELECT warm_graph('g');
    SELECT state FROM path_cache WHERE kind = 'index';
    INSERT INTO links VALUES (2, 3);
    SELECT cost FROM path_costs('g', ARRAY[1], ARRAY[3]);
SQL
  describe_objects >"$WORKSPACE/updated" || exit
  diff "$WORKSPACE/fresh" "$WORKSPACE/updated" || true
)

# check_made_up_version DEPARTURE REPAIR: the test itself must notice an update that lacks the repair.
check_made_up_version() {
  local update=$installed/pg_paths--made_up--$current.sql differences
  cat "$installed/pg_paths--$current.sql" - <<<"SET LOCAL search_path = @extschema@; $1;" \
    >"$installed/pg_paths--made_up.sql"
  echo >"$update"
  differences=$(differences_after_update made_up)
  [[ -n $differences ]] || die "did not notice: $1"
  [[ -n ${2:-} ]] || return 0
  echo "$2;" >"$update"
  differences=$(differences_after_update made_up)
  [[ -z $differences ]] || die "a complete update differs: $differences"
}

# Scripts are added to the staged extension, which other tests may share.
[[ -n ${PG_PATHS_STAGE:-} ]] || stage_extension
workspace_open
cp --archive "$PG_PATHS_STAGE" "$WORKSPACE/own_stage"
PG_PATHS_STAGE=$WORKSPACE/own_stage
installed=$PG_PATHS_STAGE$(pg_config --sharedir)/extension
current=$(extension_version)
umask 022
cluster_up main
run main "CREATE ROLE visitor"
describe_objects >"$WORKSPACE/fresh"

is_unchanged "$ROOT/sql/released" ||
  die "version $current is released: raise the version, and add sql/update/$current.sql"

for script in "$ROOT"/sql/released/pg_paths--*.sql; do
  version=$(basename "${script##*--}" .sql)
  cat "$script" >"$installed/pg_paths--$version.sql"
  differences=$(differences_after_update "$version")
  [[ -z $differences ]] || die "fresh (<) and updated from $version (>) differ:"$'\n'"$differences"
done

createdb crowded
! PGDATABASE=crowded run_sql 2>"$WORKSPACE/refusal" <<'SQL' || die "updated beside a stranger's function"
  CREATE EXTENSION pg_paths VERSION '0.2.0';
  CREATE FUNCTION _pg_paths.format(text, regclass) RETURNS text RETURN '';
  ALTER EXTENSION pg_paths UPDATE;
SQL
grep -q 'is no part of pg_paths' "$WORKSPACE/refusal" || die "$(<"$WORKSPACE/refusal")"

createdb open_schema
! PGDATABASE=open_schema run_sql 2>"$WORKSPACE/refusal" <<'SQL' || die "updated under a snapshot that hides new functions"
  CREATE EXTENSION pg_paths VERSION '0.2.0';
  GRANT CREATE ON SCHEMA _pg_paths TO PUBLIC;
  SET default_transaction_isolation = 'repeatable read';
  ALTER EXTENSION pg_paths UPDATE;
SQL
grep -q 'other roles may create objects' "$WORKSPACE/refusal" || die "$(<"$WORKSPACE/refusal")"

echo '-- an edit' | cat "$installed/pg_paths--$current.sql" - >"$WORKSPACE/pg_paths--$current.sql"
! is_unchanged "$WORKSPACE" >/dev/null || die "did not notice an edit to a released script"
check_made_up_version 'ALTER FUNCTION last_path_search ROWS 7' 'ALTER FUNCTION last_path_search ROWS 1'
check_made_up_version 'GRANT SELECT ON _pg_paths._pg_paths_changes TO PUBLIC'
check_made_up_version 'ALTER TABLE _pg_paths._pg_paths_graph ENABLE TRIGGER changed'
