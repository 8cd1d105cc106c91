-- What becomes of a path index when the columns of its weight change.
CREATE SCHEMA index_weights;
SET search_path = index_weights, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE roads (id integer PRIMARY KEY, source integer, target integer, km integer, toll integer);
INSERT INTO roads VALUES (1, 1, 2, 10, 1), (2, 2, 3, 10, 1), (3, 1, 3, 30, 1);
CREATE VIEW indexes AS
  SELECT description, state FROM path_cache WHERE graph = 'weighed' AND kind = 'index' ORDER BY 1;
SELECT create_graph('weighed', '{roads}');
SELECT create_path_index('weighed', 'km');
SELECT create_path_index('weighed', 'E.toll', 'any');
TABLE indexes;

-- A plain column is followed, even if another takes its name.
ALTER TABLE roads RENAME km TO "Length";
ALTER TABLE roads RENAME toll TO km;
SELECT warm_graph('weighed');
TABLE indexes;
SELECT cost FROM path_costs('weighed', ARRAY[1], ARRAY[3], weight => '"Length"');
SELECT method FROM last_path_search();

-- It is dropped by its new name, with what was built under the old one.
ALTER TABLE roads RENAME km TO fee;
SELECT drop_path_index('weighed', 'km', 'any');
SELECT drop_path_index('weighed', 'fee', 'any');
TABLE indexes;

-- A table that joins the graph later is followed too.
CREATE TABLE ferries (id integer PRIMARY KEY, source integer, target integer, "Length" integer);
SELECT add_edge_table('weighed', 'ferries');
SELECT remove_graph_table('weighed', 'roads');
ALTER TABLE ferries RENAME "Length" TO miles;
TABLE indexes;

-- An expression is not followed, and a dropped column cannot be.
SELECT create_path_index('weighed', $$miles * '2'$$);
ALTER TABLE ferries RENAME miles TO knots;
SELECT warm_graph('weighed');
SELECT drop_path_index('weighed', 'miles * ''2''', 'outbound');
SELECT warm_graph('weighed');
TABLE indexes;
ALTER TABLE ferries DROP knots;
SELECT warm_graph('weighed');
SELECT drop_path_index('weighed', 'knots', 'outbound');
TABLE indexes;

SELECT drop_graph('weighed');
SET client_min_messages = warning;
DROP SCHEMA index_weights CASCADE;
