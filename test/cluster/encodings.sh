#!/usr/bin/env bash
# Keys, names, labels and messages keep their letters in databases that are not UTF-8.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"

cluster_up main
export PGCLIENTENCODING=UTF8

# expect ANSWER SQL: in the database $encoding, where the answer may be part of an error.
expect() {
  local answer
  answer=$(cluster_sql main --dbname "$encoding" --command "$2" 2>&1) || true
  [[ $answer == "$1" || $answer == ERROR*"$1"* ]] || die "$encoding: $2 gave $answer, not $1"
}

# check ENCODING VERTEX_TABLE EDGE_TABLE WEIGHT_COLUMN KEY KEY KEY
check() {
  local encoding=$1 towns=$2 roads=$3 length=$4 a=$5 b=$6 c=$7 graph cached
  createdb --template template0 --encoding "$encoding" "$encoding"
  cluster_sql main --dbname "$encoding" >/dev/null <<SQL
CREATE EXTENSION pg_paths;
CREATE TABLE $towns (name text PRIMARY KEY);
CREATE TABLE $roads (id text PRIMARY KEY, a text REFERENCES $towns, b text REFERENCES $towns, $length int);
CREATE INDEX ON $roads (a);
CREATE INDEX ON $roads (b);
INSERT INTO $towns VALUES ('$a'), ('$b'), ('$c');
INSERT INTO $roads VALUES ('$a-$b', '$a', '$b', 2), ('$b-$c', '$b', '$c', 3);
SELECT create_graph('$a', '{$roads}');
SQL
  for graph in "$a" "ANY $roads" "SELECT id, a AS source, b AS target, $length FROM $roads"; do
    for cached in true false; do
      expect "{$a,$b,$c}|{$a-$b,$b-$c}|5" "SELECT vertices, edges, cost
        FROM k_paths('$graph', '$a', '$c', 2, weight => '$length', use_cache => $cached)"
    done
  done
  expect "$b" "SELECT target FROM path_costs('$a', '{$towns/$c}', min_hops => 1,
    labels => '{INBOUND $roads}', vertex_filter => 'name <> ''$a''')"
  expect "edge \"$a-$b\" from \"$a\" to \"$b\"" "SELECT path_costs('$a', weight => '$length - 3')"
  expect "column \"$b\" does not exist" "SELECT path_costs('$a', weight => '$length + \"$b\"')"
}

# Labels and properties match in any letter case that the database's locale knows.
encoding=UTF8
createdb --template template0 --encoding UTF8 --locale C.UTF-8 UTF8
cluster_sql main --dbname UTF8 --command 'CREATE EXTENSION pg_paths;
  CREATE TABLE "Wäge" AS SELECT 1 AS source, 2 AS target, 3 AS "ÜBER"' >/dev/null
expect 3 "SELECT gql('\"Wäge\"', 'MATCH ()-[e:WÄGE]->() RETURN e.über AS r') -> 'r'"

check LATIN1 städte straßen länge Zürich Besançon Århus
check EUC_JP 都市 道路 距離 東京 名古屋 大阪
check SQL_ASCII städte straßen länge Zürich Besançon Århus
