-- Vertices whose key has several columns, as in a schema with tenants.
\set topic composite_keys
\i sql/support/begin.sql
CREATE TABLE item (tenant int, id int, name text, PRIMARY KEY (tenant, id));
CREATE TABLE uses (tenant int, src int, dst int, w int DEFAULT 1,
  FOREIGN KEY (tenant, src) REFERENCES item, FOREIGN KEY (dst, tenant) REFERENCES item (id, tenant));
CREATE INDEX ON uses (tenant, src);
CREATE INDEX ON uses (tenant, dst);
INSERT INTO item VALUES (1, 1, 'a'), (1, 2, 'b'), (2, 2, 'c'), (2, 3, 'd'), (3, 1, 'e'), (3, 2, 'f'), (3, -4, 'g');
INSERT INTO uses VALUES (1, 1, 2), (2, 2, 3), (3, 1, -4), (3, -4, 2), (NULL, 1, 3);
SELECT create_graph('items', '{uses}', '{item}');
SELECT graph_table, key, source, target, source_table FROM path_graphs WHERE graph = 'items';

-- The same from a load, from index probes and from the shared cache.
CREATE FUNCTION everywhere(call text) RETURNS SETOF text LANGUAGE sql AS $$
  SELECT DISTINCT paths(format(call, graph, 'use_cache => ' || use_cache))
  FROM (VALUES ('uses', true), ('uses', false), ('items', true)) AS g(graph, use_cache) $$;
SELECT everywhere($$cheapest_paths(%L, ARRAY['(3,1)', '(1, 1)'], ARRAY['(3,2)', '(2,3)'], %s)$$);
SELECT everywhere($$cheapest_paths(%L, ARRAY[1], ARRAY[2, 3], %s)$$);
SELECT everywhere($$cheapest_paths(%L, ARRAY['1'], ARRAY['2'], vertex_filter => 'tenant = 3', %s)$$);
SELECT everywhere($$k_paths(%L, '(3,1)', '2', 1, 3, weight => 'w + length(dst.name)', %s)$$);
SELECT everywhere($$cheapest_paths(%L, ARRAY['(1)', '(1,)', '(1,1,1)', '(1,x)', '(1,1', '()', '', '9'], %s)$$);
SELECT paths($$cheapest_paths('uses', min_hops => 2)$$);
SELECT count(*) FROM shortest_path('uses', '(1,1)', '(1,2)', use_cache => false);
SELECT origin FROM last_path_search();

SELECT everywhere($$cheapest_paths(%L, ARRAY['(3,1)'], ARRAY['(3,2)'], turn_filter => 'via.name = ''g''', %s)$$);
SELECT try($$SELECT * FROM connected_components('uses')$$);

-- One path as steps.
SELECT try($$SELECT vertex FROM shortest_path('uses', 1, 3)$$);
SELECT try($$SELECT vertex FROM shortest_path('uses', 2, 3)$$);
SELECT try($$SELECT vertex FROM shortest_path('uses', 1, 2)$$);
SELECT try($$SELECT vertex FROM shortest_path('uses', 1, 2, edge_filter => 'tenant = 1')$$);

-- The ids are one pair, so k and "cheapest" count over all tenants.
SELECT everywhere($$k_cheapest_paths(%L, 1, 2, 1, %s)$$), everywhere($$k_cheapest_paths(%L, 1, 2, 0, %s)$$);
SELECT everywhere($$k_cheapest_paths(%L, 1, 2, 1, weight => 'tenant', measure => 'min', %s)$$);
SELECT everywhere($$all_cheapest_paths(%L, 1, 2, weight => '4 - tenant', %s)$$);
SELECT everywhere($$all_cheapest_paths(%L, 1, 2, weight => 'CASE tenant WHEN 1 THEN 2 ELSE 1 END', %s)$$);
SELECT everywhere($$k_cheapest_paths(%L, 1, 2, 5, turn_filter => 'via.name <> ''g''', budget => 'w', max_budget => 9, %s)$$);
SELECT cost FROM k_cheapest_paths('uses', 1, 2, NULL, direction => 'any', mode => 'walk') LIMIT 6;

-- Writes reach the cache.
INSERT INTO item VALUES (2, 1, 'h'), (2, 2000000000, 'i');
INSERT INTO uses VALUES (2, 1, 2000000000), (2, 2000000000, 2);
DELETE FROM uses WHERE tenant = 1;
SELECT everywhere($$cheapest_paths(%L, ARRAY[1], ARRAY[2], %s)$$);

-- The query languages.
SELECT try($$SELECT * FROM gql('items', 'MATCH p = ANY SHORTEST (a {name: "h"})->+(b {id: 3}) RETURN a._id AS a, b.name, length(p)')$$);
SELECT try($$SELECT * FROM gql('uses', 'MATCH (a {_id: "(3,1)"})-[e]->(b) RETURN e._from, e._to, b.name, b._id')$$);
SELECT try($$SELECT * FROM gql('uses', 'MATCH (a {_id: "1"})->(b) RETURN b.name')$$);
SELECT try($$SELECT * FROM gql('uses', 'MATCH (a {name: "e"})->+(b {name: "d"}) RETURN b')$$);
SELECT try($$SELECT * FROM aql('FOR v IN OUTBOUND SHORTEST_PATH "item/(3,1)" TO "item/(3,2)" uses RETURN CONCAT(v._id, v.name)')$$);
SELECT try($$SELECT * FROM aql('FOR v IN OUTBOUND SHORTEST_PATH "item/1" TO "item/3" GRAPH "items" RETURN v.name')$$);
SELECT try($$SELECT * FROM aql('FOR v IN item FILTER DOCUMENT(v._id) == v COLLECT WITH COUNT INTO n RETURN n')$$);
SELECT try($$SELECT * FROM aql('RETURN DOCUMENT(item, ["(3,-4)", "(3,3)", "(3,x)", "(3,99999999999)", "(3,)", "3"])[*].name')$$);
CREATE TABLE slot (room text, day date, PRIMARY KEY (room, day));
INSERT INTO slot VALUES ('a, b', '2030-01-01');
SELECT try($$SELECT * FROM aql('FOR s IN slot RETURN DOCUMENT([s._id, "slot/(a,never)"])[*].room')$$);
DROP TABLE slot;

-- An id alone is probed for where an index finds it.
CREATE TABLE task (tenant int, id int, PRIMARY KEY (tenant, id));
CREATE TABLE needs (tenant int, src int, dst int);
INSERT INTO task SELECT tenant, id FROM generate_series(1, 2) AS tenant, generate_series(1, 10000) AS id;
INSERT INTO needs SELECT tenant, id, id + tenant FROM task WHERE id < 9999;
ALTER TABLE needs ADD FOREIGN KEY (tenant, src) REFERENCES task, ADD FOREIGN KEY (tenant, dst) REFERENCES task;
CREATE INDEX ON task (id);
CREATE INDEX ON needs (tenant, src);
CREATE INDEX ON needs (tenant, dst);
ANALYZE task, needs;
SELECT paths($$cheapest_paths('needs', ARRAY[1], ARRAY[3], use_cache => false, max_hops => 3)$$);
SELECT origin FROM last_path_search();
SELECT paths($$cheapest_paths('needs', ARRAY[3], ARRAY[3], max_hops => 2, use_cache => false)$$);
SELECT paths($$k_cheapest_paths('needs', 1, 3, 1, use_cache => false)$$);

-- Parts of any type, compared as their own `=` does.
CREATE TABLE place (region text, code numeric, PRIMARY KEY (region, code));
CREATE TABLE border (region varchar(20), a numeric, b numeric,
  FOREIGN KEY (region, a) REFERENCES place, FOREIGN KEY (region, b) REFERENCES place);
CREATE INDEX ON border (a);
CREATE INDEX ON border (region, b, a);
INSERT INTO place VALUES ('New "York"', 1.0), ('New "York"', 2), ('', 1), ('', 2);
INSERT INTO border VALUES ('New "York"', 1.00, 2), ('', 2, 1);
SELECT use_cache, source, target FROM unnest('{t, f}'::bool[]) AS use_cache,
  path_costs('border', ARRAY[ROW('New "York"', 1)::text, '("",2)'], min_hops => 1, use_cache => use_cache) ORDER BY 1, 2;
SELECT try($$SELECT * FROM gql('border', 'MATCH (a)->(b) RETURN a.region, a.code, b._id')$$);

-- Named by hand, with no foreign keys; and with no vertex table.
CREATE TABLE part (org uuid, no int);
CREATE TABLE joins (org uuid, x int, y int);
INSERT INTO part SELECT md5(org)::uuid, no FROM unnest('{a, b}'::text[]) org, generate_series(1, 3) no;
INSERT INTO joins VALUES (md5('a')::uuid, 1, 2), (md5('b')::uuid, 2, 3);
SELECT create_graph('parts'), add_vertex_table('parts', 'part', key => 'org, no');
SELECT try($$SELECT add_edge_table('parts', 'joins', source => 'x', target => 'y')$$);
SELECT add_edge_table('parts', 'joins', source => 'org, x', target => 'org, y');
SELECT paths($$cheapest_paths('parts', ARRAY[1, 2], min_hops => 1)$$);
SELECT paths($$cheapest_paths('joins ((org, x), (org, y))', ARRAY[1, 2], min_hops => 1)$$);
SELECT try($$SELECT * FROM gql('joins ((org, x), (org, y))', 'MATCH (a)->+(b) RETURN right(a._id, 3) AS a, right(b._id, 3) AS b')$$);
SELECT paths($$cheapest_paths('joins ((org, x), y)')$$);
INSERT INTO part VALUES (md5('a')::uuid, 1);
SELECT paths($$cheapest_paths('parts', ARRAY[1])$$);

-- A key that leaves out the tenant is told what it lacks.
SELECT create_graph('narrow'), add_vertex_table('narrow', 'item', key => 'id'), add_edge_table('narrow', 'uses');
SELECT paths($$cheapest_paths('narrow', ARRAY[1])$$);

-- A tree for each tenant; and ids that are unique by themselves, which stay the key.
CREATE TABLE node (tenant int, id int, parent_id int, PRIMARY KEY (tenant, id), FOREIGN KEY (tenant, parent_id) REFERENCES node);
INSERT INTO node VALUES (1, 1, NULL), (1, 2, 1), (2, 2, NULL), (2, 3, 2);
SELECT paths($$cheapest_paths('node', min_hops => 1)$$);
CREATE TABLE account (id int PRIMARY KEY, tenant int, UNIQUE (tenant, id));
CREATE TABLE pays (tenant int, payee int, payer int,
  FOREIGN KEY (tenant, payee) REFERENCES account (tenant, id), FOREIGN KEY (tenant, payer) REFERENCES account (tenant, id));
INSERT INTO account VALUES (1, 7), (2, 7);
INSERT INTO pays VALUES (7, 2, 1);
SELECT paths($$cheapest_paths('pays', min_hops => 1, vertex_filter => 'tenant = 7')$$);

-- A graph that was defined before its foreign keys follows them.
DELETE FROM part WHERE ctid = (SELECT max(ctid) FROM part);
SELECT create_graph('early'), add_edge_table('early', 'joins', source => 'x', target => 'y');
ALTER TABLE part ADD PRIMARY KEY (org, no);
ALTER TABLE joins ADD FOREIGN KEY (org, x) REFERENCES part, ADD FOREIGN KEY (org, y) REFERENCES part;
SELECT paths($$cheapest_paths('early', ARRAY[1], min_hops => 1)$$);

SELECT count(drop_graph(graph)) FROM unnest('{items, parts, narrow, early}'::text[]) AS graph;
\i sql/support/end.sql
