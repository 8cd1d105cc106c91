#!/usr/bin/env bash
# What a user made with version 0.2.0 works with this library: before the update, after it, and from
# a dump. release_0_2_0/dump.sql is what pg_dump wrote for make.sql, with version 0.2.0's own library.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

files=$ROOT/test/cluster/release_0_2_0
export PGCLIENTENCODING=UTF8

# expect_indexed WHAT ARGUMENTS COST
expect_indexed() {
  PGOPTIONS='-c search_path="Géo",public' expect_rows "$1: $2" "$3"$'\ncontraction hierarchy' --username mapper <<<"
    SELECT warm_graph('Roads');
    SELECT cost FROM path_costs('Roads', $2);
    SELECT method FROM last_path_search();"
}

check_use() {
  expect_rows "$1: the view" 20 <<<'TABLE "Géo".route'
  expect_indexed "$1" "ARRAY[3], ARRAY[1], weight => '\"Length\"', reverse_weight => 'back', one_way => true" 2
  expect_indexed "$1" "ARRAY[1], ARRAY[3], weight => 'minutes(\"Length\")'" 40
  expect_indexed "$1" "ARRAY[1], ARRAY[3], weight => 'fare(\"Length\")'" 130
  expect_rows "$1: a write" $'5\n{"n": 4}' <<'SQL'
    BEGIN;
    INSERT INTO "Géo".roads VALUES (7, 1, 3, 5, -1);
    TABLE "Géo".route;
    SELECT gql('Roads', 'MATCH ()-[:way]->() RETURN count(*) AS n');
    ROLLBACK;
SQL
}

# An older psql does not know these two commands.
old_dump() {
  grep -vE '^\\(un)?restrict ' "$files/dump.sql"
}

cluster_up main
run main 'CREATE ROLE mapper LOGIN' 'CREATE DATABASE old' 'CREATE DATABASE restored' \
  'CREATE DATABASE managed OWNER mapper'

PGDATABASE=old
run_sql <<<"CREATE EXTENSION pg_paths VERSION '0.2.0'"
quietly run_sql <"$files/make.sql"
cluster_restart main
check_use "before the update"
run_sql <<<'ALTER EXTENSION pg_paths UPDATE'
check_use "after the update"

PGDATABASE=restored
old_dump | quietly run_sql
check_use "the dump by version 0.2.0"

PGDATABASE=managed
run_sql <<<'CREATE EXTENSION pg_paths'
old_dump | grep -v '^COMMENT ON EXTENSION' | quietly run_sql --username mapper --single-transaction
check_use "that dump, restored by its owner"
