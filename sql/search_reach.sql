-- path_tree, nearest_paths, connected_components and path_totals.
\set topic search_reach
\i sql/support/begin.sql

-- Each vertex goes to the cheaper source. Rows come by rising cost.
CALL sketch('a>x 1, b>x 5, b>y 2, x>y 4, y>z 1, a>z 9, q>a 1');
SELECT * FROM path_tree('g', '{a, b}', weight => 'w') WHERE hops > 0;
SELECT try($$SELECT * FROM path_tree('g', '{a, b, NULL, a, nowhere}', weight => 'w', max_cost => 1)$$);
SELECT try($$SELECT vertex, hops FROM path_tree('g', '{z}', direction => 'inbound', max_hops => 1)$$);
SELECT try($$SELECT vertex, cost FROM path_tree('g', '{a}', weight => 'w', measure => 'max')$$);
SELECT try($$SELECT vertex, cost FROM path_tree('g', '{a}', weight => 'w', measure => 'min')$$);
SELECT try($$SELECT * FROM path_tree('g', '{}')$$), (SELECT count(*) FROM path_tree('g', NULL) WHERE root = vertex);
SELECT try($$SELECT * FROM path_tree('g', '{a}', weight => 'w', max_hops => 2)$$);

-- The nearest targets, nearest first.
SELECT path_id, vertices, cost FROM nearest_paths('g', '{a}', '{z, y, x}', 2, weight => 'w');
SELECT paths($$nearest_paths('g', '{a, b}', '{z, x}', weight => 'w')$$);
SELECT paths($$nearest_paths('g', '{a}', NULL, 1)$$), paths($$nearest_paths('g', '{a}', NULL, 1, weight => 'w', min_hops => 1)$$);
SELECT vertices, cost FROM nearest_paths('g', '{a}', '{z, y, x}', NULL, weight => 'w', max_hops => 1);
SELECT paths($$nearest_paths('g', NULL, '{y, z}', weight => 'w', edge_filter => 'id <> 3', min_hops => 1)$$);
SELECT paths($$nearest_paths('g', '{a}', '{x}', 0)$$), paths($$nearest_paths('g', '{a}', '{x}', -1)$$);

-- Negative weights can lead to a source for less than nothing.
CALL sketch('a>b -2, b>c 1, a>c 0');
SELECT * FROM path_tree('g', '{a, b}', weight => 'w', allow_negative => true);
SELECT target, cost FROM nearest_paths('g', '{a}', NULL, 2, weight => 'w', allow_negative => true);
SELECT try($$SELECT * FROM path_tree('g', '{a}', weight => 'w', allow_negative => true, direction => 'any')$$);

-- Components are named by their least key, in the order of the key's own type.
CREATE TABLE people (id integer PRIMARY KEY, active boolean DEFAULT true);
CREATE TABLE knows (source integer REFERENCES people, target integer REFERENCES people, since integer);
INSERT INTO people VALUES (100), (20), (3), (7), (11), (-5);
INSERT INTO knows VALUES (100, 20, 1), (20, 100, 2), (20, 3, 3), (11, 7, 4);
SELECT try($$SELECT * FROM connected_components('knows')$$);
SELECT try($$SELECT * FROM connected_components('knows', true)$$);
SELECT try($$SELECT * FROM connected_components('knows', strong => true, direction => 'any')$$);
SELECT try($$SELECT * FROM connected_components('knows', edge_filter => 'since < 3', vertex_filter => 'id > 3')$$);
SELECT DISTINCT pg_typeof(vertex), pg_typeof(component) FROM connected_components('knows');
SELECT sum(component), pg_typeof(min(vertex)) FROM connected_components('knows', key_type => NULL::bigint);
SELECT try($$SELECT * FROM connected_components('knows', key_type => NULL::uuid)$$);
SELECT count(*) FROM connected_components('knows'::varchar) t, connected_components('knows'::text, true, key_type => 0) n;

-- They follow writes to a named graph, in which a vertex may go with its last edge.
CALL sketch('b>a, c>b, d>e');
SELECT create_graph('reach', '{g}');
SELECT try($$SELECT * FROM connected_components('reach')$$);
DELETE FROM g WHERE target = 'a';
INSERT INTO g VALUES (9, 'e', 'f');
SELECT try($$SELECT * FROM connected_components('reach', use_cache => true)$$);
SELECT try($$SELECT * FROM connected_components('reach', use_cache => false)$$);
SELECT drop_graph('reach');
DELETE FROM g;
SELECT try($$SELECT * FROM connected_components('g')$$), try($$SELECT * FROM path_totals('g', NULL)$$);

-- Totals: 0.5 * 0.6 + 0.02 of flour. Weights may be 0 or negative, and parallel edges each count.
CALL sketch('cake>dough 0.5, dough>flour 0.6, cake>flour 0.02, cake>nuts 0, dough>air -2, dough>air 3');
SELECT try($$SELECT target, paths, round(total::numeric, 9)::float8 FROM path_totals('g', '{cake}', weight => 'w')$$);
SELECT try($$SELECT * FROM path_totals('g', '{flour, air}', direction => 'inbound')$$);
INSERT INTO g VALUES (7, 'flour', 'cake', 1), (8, 'salt', 'salt', 1);
SELECT try($$SELECT * FROM path_totals('g', '{dough}', edge_filter => 'id <> 3')$$);
SELECT try($$SELECT * FROM path_totals('g', '{salt}')$$), try($$SELECT * FROM path_totals('g', '{nuts}')$$);

-- 60 layers of 3 parts, each made of all 3 below it.
CREATE TABLE layers AS
SELECT l * 10 + i AS source, (l + 1) * 10 + j AS target
FROM generate_series(0, 59) l, generate_series(0, 2) i, generate_series(0, 2) j;
SELECT paths = 3::numeric ^ 59 FROM path_totals('layers', ARRAY[0]) WHERE target = 600;
SELECT try($$SELECT count(*) FROM path_totals('layers', ARRAY[0], weight => '1e300')$$);
CREATE TABLE ring AS SELECT i AS source, (i + 1) % 30 AS target FROM generate_series(0, 29) i;
SELECT try($$SELECT * FROM path_totals('ring', ARRAY[0])$$);

-- Through indexes, and with uuid keys.
CREATE INDEX ON layers (source);
CREATE INDEX ON layers (target);
SELECT paths FROM path_totals('layers', ARRAY[570], use_cache => false) WHERE target = 600;
SELECT origin, method, paths FROM last_path_search();
SELECT count(*), max(hops) FROM path_tree('layers', ARRAY[570, 581], use_cache => false);
SELECT origin, method, paths FROM last_path_search();
SELECT target, hops FROM nearest_paths('layers', ARRAY[570], ARRAY[600, 591, 0], 5, use_cache => false);
CREATE TABLE links AS SELECT md5(source::text)::uuid AS source, md5(target::text)::uuid AS target FROM layers;
SELECT count(*), bool_and(component::text = (SELECT min(key) FROM links, unnest(ARRAY[source::text, target::text]) key))
FROM connected_components('links', key_type => NULL::uuid);
SELECT (SELECT count(*) FROM path_tree('links', start)), (SELECT sum(paths) FROM path_totals('links', start)),
       (SELECT count(*) FROM nearest_paths('links', start, NULL, 4))
FROM (SELECT ARRAY[md5('580')::uuid]) s(start);

-- LIMIT stops them.
SELECT count(*) FROM (SELECT FROM path_tree('layers', ARRAY[0]) LIMIT 2) first;
SELECT vertices_visited, paths FROM last_path_search();
-- Many rows are found a few at a time. None is lost, and a LIMIT wastes few.
CREATE TABLE ladder AS SELECT i AS source, i + 1 AS target, 3 AS w FROM generate_series(1, 4000) i;
SELECT count(DISTINCT vertex), sum(cost), bool_and(parent = vertex - 1 AND hops = vertex - 1)
FILTER (WHERE vertex > 1) FROM path_tree('ladder', ARRAY[1], weight => 'w');
SELECT count(DISTINCT target), sum(cost) FROM path_costs('ladder', ARRAY[1], weight => 'w');
SELECT count(*) FROM (SELECT FROM path_costs('ladder', ARRAY[1], weight => 'w') LIMIT 1600) first;
SELECT vertices_visited <= 1700, paths FROM last_path_search();
EXPLAIN (COSTS OFF) SELECT count(*) FROM connected_components('layers');

-- A cycle whose steps cancel is not negative, wherever it is entered. One that falls short by a little is.
CALL sketch('a>b 0.7, b>c 0.1, c>d -0.8, d>a 0');
SELECT root, try(format($$SELECT vertex, round(cost::numeric, 9)::float8
    FROM path_tree('g', ARRAY[%L], weight => 'w', allow_negative => true)$$, root))
FROM unnest('{a, b, c, d}'::text[]) AS root;
SELECT cost FROM path_costs('g', '{a}', '{d}', weight => 'w', allow_negative => true, mode => 'walk');
SELECT left(try($$SELECT * FROM path_tree('g', '{a}', weight => 'w - 1e-10', allow_negative => true)$$), 5);

-- Each parent has a row, even above max_cost.
CALL sketch('a>b 8, b>c -7, a>d 8');
SELECT vertex, cost, parent FROM path_tree('g', '{a}', weight => 'w', allow_negative => true, max_cost => 3);

\i sql/support/end.sql
