-- Graphs of several tables, labels, and expressions that read the vertices.
\set topic search_tables
\i sql/support/begin.sql

CREATE TABLE towns (id int PRIMARY KEY, height int, capital bool);
CREATE TABLE "Ports" (id int PRIMARY KEY, height int, fee int);
CREATE TABLE roads (id int PRIMARY KEY, a int REFERENCES towns, b int REFERENCES towns, km int);
CREATE TABLE quays (id int PRIMARY KEY, town int REFERENCES towns, port int REFERENCES "Ports");
CREATE TABLE ferries (id int PRIMARY KEY, a int REFERENCES "Ports", b int REFERENCES "Ports", km numeric);
INSERT INTO towns VALUES (1, 100, true), (2, 30, false), (3, 5, false);
INSERT INTO "Ports" VALUES (1, 0, 7), (9, 2, 8);
INSERT INTO roads VALUES (1, 1, 2, 10);
INSERT INTO quays VALUES (1, 2, 1), (2, 3, 9);
INSERT INTO ferries VALUES (1, 1, 9, 2.5);
\set list 'roads, ANY quays, ferries'

-- Equal keys in different tables are different vertices. quays lacks km.
SELECT * FROM shortest_path(:'list', 'towns/1', 'towns/3', weight => 'km', default_weight => 0);
SELECT count(*) FROM shortest_path(:'list', 'towns/1', 'towns/3', weight => 'e.km', default_weight => NULL);
SELECT vertex FROM shortest_path(:'list', '2', 'ports/9');
SELECT paths($$k_paths('roads, quays', '1', '2')$$);
SELECT paths($$k_paths('roads, quays', 1, 2)$$);
SELECT paths($$k_paths('roads, quays', 'towns/x', 'villages/1')$$);
SELECT paths($$k_paths('roads, quays', 'towns/1', 'towns/2', weight => 'miles')$$);
SELECT routes($$k_paths('roads', 'towns/1', '2')$$);

-- src and dst follow the direction of travel.
SELECT direction, paths(format($$cheapest_paths('roads', min_hops => 1, direction => %L,
                                 weight => 'src.height * 1000 + dst.height')$$, direction))
FROM unnest('{outbound, inbound, any}'::text[]) AS direction;
SELECT paths($$cheapest_paths('roads', min_hops => 1, direction => 'any', edge_filter => 'dst.height > src.height')$$);
SELECT paths($$cheapest_paths('roads', min_hops => 1, direction => 'any', weight => 'km', reverse_weight => 'km + dst.height')$$);
SELECT vertex, cost FROM shortest_path(:'list', 'towns/1', 'towns/3', weight => 'dst.fee', default_weight => 0);
SELECT vertex, cost FROM shortest_path(:'list', 'towns/3', 'towns/1', direction => 'inbound', weight => 'dst.height');
SELECT paths($$k_paths('roads', 1, 2, weight => '(to_jsonb(dst) ->> ''height'')::int')$$);
SELECT paths($$k_paths('roads', 1, 2, weight => 'height')$$);
SELECT paths($$k_paths('roads', 1, 2, weight => 'dst.depth')$$);
SELECT paths($$k_paths('g', 'a', 'b', weight => 'src.height')$$);

-- End columns may themselves be called src and dst.
CREATE TABLE lifts (src int REFERENCES towns, dst int REFERENCES towns);
INSERT INTO lifts VALUES (3, 1);
SELECT paths($$k_paths('lifts', 3, 1, weight => 'dst.height - src.height + src')$$);

-- A vertex filter sees NULL for a column of another table.
SELECT try(format($$SELECT target FROM path_costs(%L, '{towns/2}', vertex_filter => 'fee IS DISTINCT FROM 8')$$, :'list'));
SELECT try(format($$SELECT * FROM path_costs(%L, vertex_filter => 'v.capital')$$, :'list'));

-- A table's label, with a direction of its own
SELECT labels, try(format($$SELECT target FROM path_costs(%L, '{Ports/1}', min_hops => 1, labels => %L)$$, :'list', labels))
FROM unnest(ARRAY['{ferries}', '{QUAYS}', '{OUTBOUND quays}', '{quays, inbound roads}', '{ferries, ferries}']) AS labels;

-- Label columns
CREATE TYPE vehicle AS ENUM ('bus', 'Night train', 'tram');
CREATE TABLE legs (source int, target int, by_text varchar(20), by_enum vehicle, by_number smallint, by_char char(5));
INSERT INTO legs VALUES (1, 2, 'bus', 'bus', 7, 'bus'), (3, 1, 'it''s', 'Night train', -8, 'owl'),
                        (1, 4, NULL, NULL, NULL, NULL), (1, 5, 'any time', 'bus', 9, 'bus');
SELECT count(create_graph(name)), count(add_edge_table(name, 'legs', label_column => name))
FROM unnest('{by_text, by_enum, by_number, by_char}'::text[]) AS name;
SELECT graph, labels, try(format($$SELECT target FROM path_costs(%L, '{1}', min_hops => 1, labels => %L)$$, graph, labels))
FROM (VALUES ('by_text', NULL), ('by_text', '{bus}'), ('by_text', $${bus, ANY it's}$$), ('by_text', '{tram}'),
             ('by_text', '{any time}'), ('by_text', '{OUTBOUND any time}'),
             ('by_enum', '{INBOUND Night train}'), ('by_enum', '{tram}'), ('by_enum', '{rocket}'),
             ('by_number', '{7, any -8}'), ('by_number', '{bus}'), ('by_char', '{bus}')) AS asked(graph, labels);
SELECT paths($$cheapest_paths('by_enum', min_hops => 1, labels => '{bus}', edge_filter => 'target = 5 OR source = 3 -- or')$$);
SELECT paths($$cheapest_paths('by_enum', labels => '{bus}', edge_filter => 'true) OR (true')$$);

-- One table as vertices and edges
CREATE TABLE staff (id int PRIMARY KEY, boss int REFERENCES staff, pay int);
INSERT INTO staff VALUES (1, NULL, 90), (2, 1, 50), (3, 2, 20);
SELECT create_graph('staff'), add_edge_table('staff', 'staff', source => 'id', target => 'boss');
SELECT * FROM shortest_path('staff', 3, 1, weight => 'dst.pay - pay');

\i sql/support/end.sql
