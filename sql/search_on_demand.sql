-- On a large graph, weights and filters run only where a search goes, until they have earned a layer.
\set topic search_on_demand
\i sql/support/begin.sql

-- A chain with steps of 2 km, and a bypass of 5 km round each vertex
CREATE TABLE towns AS SELECT i AS id, i % 7 AS height FROM generate_series(1, 10002) i;
ALTER TABLE towns ADD PRIMARY KEY (id);
CREATE TABLE roads (id int, source int REFERENCES towns, target int REFERENCES towns, km int, speed int);
INSERT INTO roads SELECT i, i, i + 1, 2, 1 FROM generate_series(1, 10000) i;
INSERT INTO roads SELECT -i, i, i + 2, 5, 1 FROM generate_series(1, 10000) i;
UPDATE roads SET speed = 0 WHERE id = 9000;
ANALYZE towns, roads;
SELECT create_graph('chain', '{roads}');
SELECT warm_graph('chain', 'km');
CREATE VIEW layers AS SELECT description FROM path_cache
  WHERE graph = 'chain' AND kind = 'layer' AND state = 'ready' ORDER BY 1;
CREATE FUNCTION trip(options text, source int DEFAULT 1, target int DEFAULT 5) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
  answer text := try(format('SELECT max(total_cost) FROM shortest_path(%L, %s, %s, %s)',
                            'chain', source, target, options));
BEGIN
  RETURN format('%s (%s)', answer, (SELECT origin FROM last_path_search()));
END $$;

-- Of any kind, they need no scan and leave no file. Each closure costs a bypass, 1 km more.
CREATE TABLE closures AS SELECT 3 AS road;
SELECT options, trip(options) FROM unnest(ARRAY[
  $$weight => 'km', edge_filter => 'id <> 2'$$,
  $$weight => 'km', edge_filter => 'id <> ALL ($1)', params => ARRAY['{1, 4}']$$,
  $$weight => 'km', edge_filter => 'id <> 2 AND now() IS NOT NULL AND random() < 2'$$,
  $$weight => 'km', edge_filter => 'NOT EXISTS (SELECT FROM closures WHERE road = id)'$$,
  $$weight => 'km', vertex_filter => 'height <> 3'$$,
  $$weight => 'km', edge_filter => 'dst.height <> 3'$$,
  $$weight => 'km * 10'$$,
  $$weight => 'km + dst.height - src.height'$$]) AS options;
TABLE layers;
SELECT * FROM gql('chain', 'MATCH p = ANY SHORTEST (a {id: 1})-[r WHERE r.km < $most]->+(b {id: 5}) RETURN length(p) AS hops',
                  '{"most": 3}');
SELECT origin FROM last_path_search();

-- A mistake is reported where a search meets it.
SELECT trip($$weight => 'km / speed'$$);
SELECT trip($$weight => 'km / speed'$$, 8999, 9002);
SELECT trip($$weight => 'CASE id WHEN 9000 THEN -1 ELSE km END'$$);
SELECT trip($$weight => 'CASE id WHEN 9000 THEN -1 ELSE km END'$$, 8999, 9002);
-- Any negative weight might matter, so all are computed.
SELECT trip($$weight => 'CASE id WHEN 9000 THEN -1 ELSE km + 0 END', allow_negative => true$$, 8999, 9002);

-- A search that goes far scans half-way, and the next one finds the layer earned.
SELECT trip($$weight => 'km * 3'$$, 1, 10001);
TABLE layers;
SELECT trip($$weight => 'km * 3'$$), trip($$weight => 'km * 3'$$);
TABLE layers;

-- So does a filter that is used again and again.
SELECT string_agg(trip($$weight => 'km', edge_filter => 'id <> 4'$$), ', ') FROM generate_series(1, 7);
TABLE layers;

-- A weight earns a layer under changing filters, unless it is they that keep it from failing.
SELECT DISTINCT split_part(trip(format($$weight => 'km + speed', edge_filter => 'id <> %s'$$, i)), ' ', 1)
FROM generate_series(101, 108) i;
SELECT DISTINCT split_part(trip(format($$weight => '(km + 1) / speed', edge_filter => 'speed > 0 AND id <> %s'$$, i)), ' ', 1)
FROM generate_series(101, 108) i;
TABLE layers;
UPDATE roads SET speed = 2147483647 WHERE id = 2;
SELECT trip($$weight => 'km + speed', edge_filter => 'speed < 9'$$);
UPDATE roads SET speed = 1 WHERE id = 2;

-- A negative weight in a layer is no error where a filter closes its edge.
UPDATE roads SET km = -2 WHERE id = 2;
SELECT trip($$weight => 'km', edge_filter => 'km > 0'$$);
SELECT trip($$weight => 'km', edge_filter => 'km > -9'$$);
UPDATE roads SET km = 2 WHERE id = 2;

-- Rows are those of the snapshot, own writes included, and cannot be moved under a cursor.
BEGIN;
UPDATE roads SET speed = 4 WHERE id = 1;
UPDATE towns SET height = 9 WHERE id = 2;
SELECT trip($$weight => 'km * speed + 0', edge_filter => 'dst.height < 10'$$, 1, 2);
SELECT trip($$weight => 'km', vertex_filter => 'height < 9'$$, 1, 3);
DECLARE slow CURSOR FOR
  SELECT cost FROM k_cheapest_paths('chain', 1, 4, 3, weight => 'km * 7', edge_filter => 'id < 99');
FETCH 1 FROM slow;
DELETE FROM roads WHERE id < 0;
FETCH ALL FROM slow;
TRUNCATE roads;
ROLLBACK;
SELECT drop_graph('chain');

-- A small graph is scanned, but there too a weight with parameters leaves no file.
CREATE TABLE lanes AS SELECT 1 AS source, 2 AS target, 3 AS km;
SELECT create_graph('lanes', '{lanes}');
SELECT cost FROM path_costs('lanes', ARRAY[1], ARRAY[2], weight => 'km * $1', params => '{5}');
SELECT kind FROM path_cache WHERE graph = 'lanes' AND shared;
SELECT drop_graph('lanes');

-- A loop is an edge like any other where its label is walked against the direction of the call.
CREATE TABLE shunts (id int PRIMARY KEY, source int, target int, kind text, minute int);
INSERT INTO shunts VALUES (1, 1, 1, 'turn', 5), (2, 1, 2, 'run', 9);
INSERT INTO shunts SELECT i, i, i + 1, 'run', 0 FROM generate_series(10, 60000) AS i;
ANALYZE shunts;
SELECT create_graph('yard'), add_edge_table('yard', 'shunts', label_column => 'kind'), warm_graph('yard');
SELECT routes($$k_paths('yard', 1, 2, 1, 2, labels => '{run, INBOUND turn}', turn_filter => 'prev.minute < e.minute')$$);
SELECT drop_graph('yard');

\i sql/support/end.sql
