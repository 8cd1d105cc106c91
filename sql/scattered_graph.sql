-- A large sparse graph whose rows come in no order gets new vertex numbers when it is cached.
CREATE SCHEMA scattered;
SET search_path = scattered, public;

-- A chain 0 > 1 > ... > 19999, and two rows that are no edges.
CREATE TABLE stops (id int PRIMARY KEY, fare int);
INSERT INTO stops SELECT i, 1 FROM generate_series(0, 19999) i ORDER BY md5(i::text);
CREATE TABLE legs (id int PRIMARY KEY, source int, target int);
INSERT INTO legs SELECT i, i, i + 1 FROM generate_series(0, 19998) i ORDER BY md5(i || 'leg');
INSERT INTO legs VALUES (-1, 5, NULL), (-2, 5, 77777);
SELECT create_graph('scattered', '{legs}', '{stops}');

-- Vertex i is i steps away, and 15000 bars the rest.
SELECT count(*), bool_and(cost = target) AS right_costs
FROM path_costs('scattered', ARRAY[0], vertex_filter => 'id <> 15000');
SELECT count(*), bool_and(cost = target) AS right_costs FROM path_costs('scattered', ARRAY[0]);

-- Later layers and changes find their vertices by row.
SELECT count(*) FROM path_costs('scattered', ARRAY[0], vertex_filter => 'id <> 100');
SELECT * FROM shortest_path('scattered', 4, 7, weight => 'dst.fare');
UPDATE stops SET fare = 10 WHERE id = 6;
INSERT INTO stops VALUES (77777, 3);
DELETE FROM stops WHERE id = 8;
SELECT * FROM path_costs('scattered', ARRAY[4], weight => 'dst.fare') ORDER BY target;
SELECT origin FROM last_path_search();

SELECT drop_graph('scattered');
SET client_min_messages = warning;
DROP SCHEMA scattered CASCADE;
