#!/usr/bin/env bash
# Generated columns serve as ends, keys, labels, weights and filters. The virtual ones of
# PostgreSQL 18 have no value in the row, and can be redefined without a write.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

# expect_routes WHAT ROUTES: every way to ask gives these vertices, edges and costs from vertex 1.
expect_routes() {
  local call
  for call in "'g'" "'g'" "'g', use_cache => false" "'legs'" "'g', labels => '{road}'" \
    "'g', edge_filter => 'minutes > 0'"; do
    expect_rows "$kind, $1, $call" "$2" <<<"
      SELECT string_agg(concat(vertices, edges, cost), ' ' ORDER BY target)
      FROM cheapest_paths($call, sources => ARRAY[1], weight => 'minutes') WHERE hops > 0"
  done
}

make_table() {
  run_sql <<SQL
    CREATE TABLE legs (
      id integer PRIMARY KEY, source integer, raw_target integer, km integer,
      target integer GENERATED ALWAYS AS (raw_target + 1) $kind,
      minutes integer GENERATED ALWAYS AS (km * 2) $kind,
      sort text GENERATED ALWAYS AS (CASE WHEN km > 0 THEN 'road' END) $kind) $1;
    ${1:+CREATE TABLE low PARTITION OF legs FOR VALUES FROM (0) TO (2);
         CREATE TABLE high PARTITION OF legs DEFAULT;}
    CREATE INDEX ON legs (source);
    INSERT INTO legs VALUES (1, 1, 1, 10), (2, 2, 2, 10);
    -- Enough rows that a small search does not simply scan them.
    INSERT INTO legs SELECT n, n, n, 1 FROM generate_series(100, 20000) AS n;
    ANALYZE legs;
    SET client_min_messages = warning;
    SELECT create_graph('g');
    SELECT add_edge_table('g', 'legs', label_column => 'sort');
SQL
}

cluster_up main
kinds=(STORED)
((PG_MAJOR < 18)) || kinds+=(VIRTUAL)
for kind in "${kinds[@]}"; do
  for partitioning in '' 'PARTITION BY RANGE (id)'; do
    make_table "$partitioning"
    expect_routes "at first" '{1,2}{1}20 {1,2,3}{1,2}40'
    run_sql <<<"SELECT warm_graph('g', 'minutes'); UPDATE legs SET km = 5 WHERE id = 2"
    expect_routes "a new weight" '{1,2}{1}20 {1,2,3}{1,2}30'
    run_sql <<<'UPDATE legs SET raw_target = 3 WHERE id = 2'
    expect_routes "a new end" '{1,2}{1}20 {1,2,4}{1,2}30'
    if ((PG_MAJOR >= 17)); then
      run_sql <<<'ALTER TABLE legs ALTER minutes SET EXPRESSION AS (km * 3)'
      expect_routes "a redefined weight" '{1,2}{1}30 {1,2,4}{1,2}45'
      run_sql <<<'ALTER TABLE legs ALTER target SET EXPRESSION AS (raw_target * 2)'
      expect_routes "a redefined end" '{1,2}{1}30 {1,2,6}{1,2}45'
      expect_rows "$kind, a connection that has the graph open" $'45\n60\n45' <<'SQL'
        PREPARE farthest AS SELECT max(cost) FROM path_costs('g', ARRAY[1], weight => 'minutes');
        EXECUTE farthest;
        BEGIN;
        ALTER TABLE legs ALTER minutes SET EXPRESSION AS (km * 4);
        EXECUTE farthest;
        ROLLBACK;
        EXECUTE farthest;
SQL
      if [[ -n $partitioning ]]; then
        run_sql <<<'ALTER TABLE high ALTER minutes SET EXPRESSION AS (km)'
        # The server takes a virtual column's definition from the table that the query names.
        total=$(run_sql <<<'SELECT sum(minutes) FROM legs WHERE id < 3')
        expect_routes "a partition's own weight" "{1,2}{1}30 {1,2,6}{1,2}$total"
      fi
    fi
    run_sql <<<"SELECT drop_graph('g'); DROP TABLE legs"
  done
done
