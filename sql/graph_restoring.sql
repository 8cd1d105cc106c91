-- Any role may insert definitions, as a restore does. Each row gets the checks of create_graph().
\set topic graph_restoring
\i sql/support/begin.sql
CREATE ROLE regress_restorer;
CREATE ROLE regress_rival;
GRANT ALL ON SCHEMA graph_restoring TO PUBLIC;
CREATE TABLE others (source int, target int);
SELECT create_graph('theirs', '{others}');

CREATE FUNCTION attempt(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE command;
  RETURN 'ok';
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
CREATE FUNCTION restore_edges(graph text, edges text, ordinal int DEFAULT 1, link text DEFAULT 'n',
                              label text DEFAULT 'road', key text DEFAULT '{}') RETURNS text
  RETURN attempt(format('INSERT INTO _pg_paths._pg_paths_edge_table VALUES (%L, %s, %L, %L, %L, %L, NULL, %L, %6$L, NULL, %8$L)',
    graph, ordinal, label, 'graph_restoring.' || edges, 'graph_restoring.' || edges || '.source', link,
    'graph_restoring.' || edges || '.target', key));
CREATE FUNCTION restore(stored text, "values" text) RETURNS text
  RETURN attempt(format('INSERT INTO _pg_paths._pg_paths_%s VALUES (%s)', stored, "values"));

SET ROLE regress_restorer;
CREATE TABLE roads AS SELECT 1 AS source, 2 AS target;

-- The first row claims the name, and the graph's own row completes it.
SELECT restore_edges('mine', 'roads');
SET ROLE regress_rival;
CREATE VIEW decoy AS SELECT 1 AS source, 3 AS target;
SELECT restore_edges('mine', 'decoy', 2);
SELECT restore('graph', $$'mine', 'regress_rival'$$);
SET ROLE regress_restorer;
SELECT restore('graph', $$'mine', 'regress_restorer'$$);
SELECT graph, owner, graph_table FROM path_graphs WHERE graph = 'mine';
SELECT count(*) FROM shortest_path('mine', 1, 2);

-- Nobody restores into another's graph, in another's name, or another's table.
SELECT restore_edges('theirs', 'roads', 2);
SELECT restore('index', $$'theirs', 1, 'source', 'any', '{}'$$);
SELECT left(restore('graph', $$'theirs', 'regress_restorer'$$), 5);
SELECT restore('graph', $$'framed', 'regress_rival'$$);
SELECT owner FROM path_graphs WHERE graph = 'framed';
SELECT restore_edges('framed', 'others');
SELECT restore_edges('framed', 'decoy');

-- Rows that no function would have made
SELECT restore('graph', $$'SELECT 1', 'regress_restorer'$$);
SELECT left(restore('graph', $$NULL, 'regress_restorer'$$), 5), left(restore('index', $$'mine', 1, 'km', NULL, NULL$$), 5);
SELECT restore_edges('mine', 'roads', 2, link => 'x');
SELECT restore_edges('mine', 'roads', 2, link => 'd');
SELECT restore_edges('mine', 'roads', 2, label => '');
SELECT restore_edges('mine', 'roads', 2, key => '{graph_restoring.roads.source, graph_restoring.roads.source}');
SELECT restore('index', $$'mine', 1, 'source', 'sideways', '{}'$$);
SELECT restore('index', $$'mine', 1, '1 FROM roads', 'any', '{}'$$);
SELECT restore('index', $$'mine', 1, 'source + 1', 'any', '{graph_restoring.roads.source}'$$);
SELECT restore('index', $$'mine', 1, 'source', 'any', '{}', NULL, NULL, 'NaN'$$);

-- Rows that do not fit each other fail their own graph, and nothing else.
SELECT restore('vertex_table', $$'mine', 1, 'a', 'graph_restoring.roads', 'graph_restoring.roads.source', false, false, true,
                                 '{graph_restoring.roads.source, graph_restoring.roads.target}'$$);
SELECT restore('vertex_table', $$'mine', 2, 'b', 'graph_restoring.roads', 'graph_restoring.roads.source', false, false, true$$);
SELECT restore('index', $$'mine', 1, 'source', 'any', '{}'$$);
SELECT try($$SELECT * FROM shortest_path('mine', 1, 2)$$);
SELECT graph, state FROM path_cache WHERE graph = 'mine' AND kind = 'index';

SELECT restore('vertex_table', format($$'framed', %s, 'same', '-', '-', false, false, false$$, i)) FROM generate_series(1, 2) i;
SELECT restore('edge_table', $$'framed', 1, 'e', '-', '-', 'd', 'same', '-', 'd', 'same', '{}'$$);
SELECT kind FROM path_graphs WHERE graph = 'framed';

-- Whoever may not call create_graph() cannot restore a graph either.
RESET ROLE;
BEGIN;
REVOKE ALL ON FUNCTION create_graph FROM PUBLIC;
SET ROLE regress_restorer;
SELECT restore('graph', $$'barred', 'regress_restorer'$$);
ROLLBACK;

SELECT drop_graph('framed');
\i sql/support/end.sql
DROP ROLE regress_restorer, regress_rival;
