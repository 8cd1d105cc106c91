-- Re-imports, and what a graph's name may hide.
\set topic graph_replacing
\i sql/support/begin.sql
SET pg_paths.max_workers = 0;
CREATE TABLE ways (id int, source int, target int, km int);
CREATE TABLE lanes (LIKE ways);
INSERT INTO ways VALUES (1, 1, 2, 5), (2, 2, 3, 5);
SELECT create_graph('city', '{ways, lanes}', replace => true);
SELECT create_path_index('city', weight => 'km');
DROP TABLE lanes;
SELECT graph_table, label, problem FROM path_graphs WHERE graph = 'city';
SELECT paths($$cheapest_paths('city', ARRAY[1], ARRAY[3])$$);

CREATE TABLE fresh AS TABLE ways;
DROP TABLE ways;
ALTER TABLE fresh RENAME TO ways;
SELECT paths($$cheapest_paths('city', ARRAY[1], ARRAY[3])$$);
SELECT try($$SELECT * FROM gql('city', 'MATCH (a)->(b) RETURN b')$$);
-- Another change does not hide the loss.
CREATE TABLE corners (id int);
SELECT add_vertex_table('city', 'corners');
SELECT graph_table, label, problem FROM path_graphs WHERE graph = 'city';
SELECT try($$SELECT create_graph('city', '{ways}')$$);
SELECT create_graph('city', '{ways}', replace => true);
SELECT graph_table, label, problem FROM path_graphs WHERE graph = 'city';
SELECT warm_graph('city');
SELECT cost FROM path_costs('city', ARRAY[1], ARRAY[3], weight => 'km');
SELECT kind, state FROM path_cache WHERE graph = 'city' AND kind = 'index';
SELECT count(*) FROM pg_trigger WHERE tgrelid = 'corners'::regclass;

-- Definitions reach every index on their tables, as a concurrent rebuild needs, and fire no trigger.
BEGIN;
CREATE INDEX by_length ON _pg_paths._pg_paths_edge_table (length(label)) WHERE ordinal = 1;
CREATE FUNCTION tell() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN RAISE NOTICE '%', TG_OP; RETURN NULL; END$$;
CREATE TRIGGER tell AFTER INSERT OR DELETE ON _pg_paths._pg_paths_edge_table FOR EACH ROW EXECUTE FUNCTION tell();
SELECT create_graph('city', '{ways}', replace => true);
SET LOCAL enable_seqscan = off;
SELECT graph FROM _pg_paths._pg_paths_edge_table WHERE length(label) = 4 AND ordinal = 1 AND graph = 'city';
ROLLBACK;

-- A search keeps no lock on them.
BEGIN;
SELECT count(*) FROM shortest_path('city', 1, 3);
SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid()
  AND relation::regclass::text ~ '_pg_paths_(graph|vertex_table|edge_table|index)';
COMMIT;

CREATE ROLE regress_squatter;
GRANT ALL ON SCHEMA graph_replacing TO regress_squatter;
CREATE VIEW links AS SELECT target AS source, source AS target FROM ways;
GRANT SELECT ON links TO regress_squatter;
SET ROLE regress_squatter;
SELECT try($$SELECT create_graph('city', replace => true)$$);
CREATE TEMP TABLE gone (source int, target int);
SELECT create_graph('ways', '{gone}'), create_graph('graph_replacing.ways', '{gone}'),
       create_graph('WAYS', '{links}'), create_graph('ways (source, target)'),
       create_graph('links', '{links}');
DROP TABLE gone;
RESET ROLE;
SELECT name, paths(format($$cheapest_paths(%L, ARRAY[1, 3], ARRAY[1, 3], min_hops => 1)$$, name))
FROM unnest('{ways, WAYS, "ways (source, target)", graph_replacing.ways, links}'::text[]) AS name;
-- The view's name is safe only while the graph is just that view.
SET ROLE regress_squatter;
SELECT remove_graph_table('links', 'links'), add_edge_table('links', 'links', source => 'target');
RESET ROLE;
SELECT paths($$cheapest_paths('links', ARRAY[1], ARRAY[3])$$);

-- A table that is made later is noticed, and so is one that hides another.
SET ROLE regress_squatter;
SELECT create_graph('later');
RESET ROLE;
SELECT paths($$cheapest_paths('later', ARRAY[1], ARRAY[3])$$);
CREATE TABLE later (source int, target int);
SELECT paths($$cheapest_paths('later', ARRAY[1], ARRAY[3])$$);
CALL sketch('a>b');
CREATE TEMP TABLE other ();
SELECT paths($$cheapest_paths('g', ARRAY['a'], min_hops => 1)$$);
CREATE TEMP TABLE g AS SELECT 'a' AS source, 'z' AS target;
SELECT paths($$cheapest_paths('g', ARRAY['a'], min_hops => 1)$$);

SELECT count(drop_graph(graph)) FROM (SELECT DISTINCT graph FROM path_graphs
  WHERE owner = 'regress_squatter' OR graph = 'city') AS graphs;
DROP OWNED BY regress_squatter;
DROP ROLE regress_squatter;
\i sql/support/end.sql
