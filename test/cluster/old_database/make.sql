-- A database as a user of version 0.1.0 has it. The roles mapper, reader and stranger exist.
GRANT CREATE ON SCHEMA public TO mapper;
CREATE SCHEMA "Géo" AUTHORIZATION mapper;
GRANT USAGE ON SCHEMA "Géo" TO PUBLIC;
SET ROLE mapper;

CREATE TABLE "Géo".towns (gone text, id bigint PRIMARY KEY, name text);
CREATE TABLE "Géo".roads (
  id integer PRIMARY KEY, source bigint REFERENCES "Géo".towns, target bigint REFERENCES "Géo".towns,
  "Length" integer, kind text DEFAULT 'road');
INSERT INTO "Géo".towns (id, name) VALUES (1, 'Ash'), (2, 'Birch'), (3, 'Cedar');
INSERT INTO "Géo".roads VALUES (1, 1, 2, 10), (2, 2, 3, 10), (3, 1, 3, 30);
SELECT create_graph('Roads');
SELECT add_edge_table('Roads', '"Géo".roads', label_column => 'kind');
SELECT create_path_index('Roads', '"Length"');
ALTER TABLE "Géo".towns DROP gone;

CREATE TABLE legs (id integer, source text, target text, km real) PARTITION BY RANGE (id);
CREATE TABLE legs_low PARTITION OF legs FOR VALUES FROM (0) TO (2);
CREATE TABLE legs_high PARTITION OF legs DEFAULT;
INSERT INTO legs VALUES (1, 'a', 'b', 0.5), (2, 'b', 'c', 0.25);
SELECT create_graph('parted', '{legs}');

CREATE VIEW route AS
  SELECT vertex, total_cost FROM shortest_path('Roads', 1, 3, weight => '"Length"', max_hops => 5);
CREATE VIEW drawing AS
  SELECT paths_to_dot(vertices, edges, cost) AS dot FROM k_paths('Roads', 1, 3, 1, 2);
CREATE VIEW every_search AS
  SELECT (SELECT min(cost) FROM all_cheapest_paths('parted', 'a', 'c', 'outbound', 'km')) AS tied,
         (SELECT count(*) FROM k_cheapest_paths('Roads', 1, 3, 5, mode => 'trail')) AS ranked,
         (SELECT count(*) FROM cheapest_paths('parted', '{a}')) AS reached,
         (SELECT count(*) FROM path_costs('parted')) AS pairs;
CREATE VIEW languages AS
  SELECT (SELECT gql('Roads', $$MATCH p = ANY CHEAPEST (a {name: 'Ash'})-[e COST e."Length"]->+(b {id: 3})
                                RETURN b.name AS town, length(p) AS hops$$)) AS by_gql,
         (SELECT jsonb_agg(name) FROM aql($$FOR v IN OUTBOUND SHORTEST_PATH 'towns/2' TO 'towns/3' GRAPH 'Roads'
                                            RETURN v.name$$) AS name) AS by_aql;
CREATE VIEW indexes AS
  SELECT DISTINCT graph, c.description, owner FROM path_cache c JOIN path_graphs USING (graph)
  WHERE c.kind = 'index';
CREATE MATERIALIZED VIEW distances AS SELECT * FROM path_costs('Roads', ARRAY[1], weight => '"Length"');
CREATE FUNCTION distance(a bigint, b bigint, most integer) RETURNS float8 STABLE BEGIN ATOMIC
  SELECT cost FROM path_costs('Roads', ARRAY[a], ARRAY[b], weight => '"Length"', max_hops => most);
END;
CREATE PROCEDURE make_and_drop(graph text) BEGIN ATOMIC
  SELECT create_graph(graph);
  SELECT add_vertex_table(graph, '"Géo".towns');
  SELECT add_edge_table(graph, '"Géo".roads');
  SELECT create_path_index(graph, 'id');
  SELECT warm_graph(graph);
  SELECT drop_path_index(graph, 'id');
  SELECT drop_graph(graph);
END;
GRANT SELECT ON "Géo".towns, "Géo".roads, route TO reader, stranger;
RESET ROLE;
