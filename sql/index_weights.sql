-- What becomes of a path index when the columns of its weight change.
CREATE SCHEMA index_weights;
SET search_path = index_weights, public;
\pset format unaligned
\pset tuples_only on

SET pg_paths.max_workers = 0;
CREATE TABLE roads (id integer PRIMARY KEY, source integer, target integer, km integer, toll integer);
INSERT INTO roads VALUES (1, 1, 2, 10, 1), (2, 2, 3, 10, 1), (3, 1, 3, 30, 1);
CREATE VIEW indexes AS
  SELECT description, state FROM path_cache WHERE graph = 'weighed' AND kind = 'index' AND state <> 'retired' ORDER BY 1;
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

-- Another spelling of a weight is the same index.
CREATE TABLE lanes (source integer, target integer, km integer);
INSERT INTO lanes VALUES (1, 2, 4), (2, 3, 5);
SELECT drop_graph('weighed'), create_graph('weighed', '{lanes}');
SELECT create_path_index('weighed', 'km+1');
SELECT create_path_index('weighed', 'e.km + 1');
TABLE indexes;
SELECT drop_path_index('weighed', 'km+1');

-- What a function calls is known if its body is not a string. Then only those functions count.
CREATE FUNCTION pace() RETURNS integer IMMUTABLE RETURN 2;
CREATE FUNCTION minutes(km integer) RETURNS integer IMMUTABLE RETURN km * pace();
CREATE FUNCTION seconds(km integer) RETURNS integer IMMUTABLE LANGUAGE sql AS 'SELECT km * 60';
CREATE FUNCTION answer(weight text) RETURNS text BEGIN ATOMIC
  SELECT cost || ' by ' || (SELECT method FROM last_path_search() WHERE cost > 0)
  FROM (SELECT sum(cost) AS cost FROM path_costs('weighed', ARRAY[1], ARRAY[3], weight => weight)) AS s;
END;
SELECT create_path_index('weighed', 'minutes(km)'), create_path_index('weighed', 'seconds(km)');
CREATE FUNCTION unrelated() RETURNS integer RETURN 1;
SET search_path = public, index_weights;
TABLE indexes;
SELECT answer('minutes(km)');
CREATE OR REPLACE FUNCTION index_weights.pace() RETURNS integer IMMUTABLE RETURN 3;
TABLE indexes;
SELECT answer('minutes(km)');
SELECT warm_graph('weighed');
TABLE indexes;
SELECT answer('minutes(km)'), answer('seconds(km)');

SELECT drop_graph('weighed');
SET client_min_messages = warning;
DROP SCHEMA index_weights CASCADE;
