SELECT "Path Tools".create_graph('tour', '{app.roads}');
SELECT graph, kind, graph_table, key FROM "Path Tools".path_graphs;

SELECT 'steps', vertex, edge FROM "Path Tools".shortest_path('tour', 'a', 'c', weight => 'km');
SELECT 'real', cost FROM "Path Tools".k_paths('app.roads', 'a', 'c', 2, weight => 'slope');
SELECT 'interval', cost FROM "Path Tools".all_cheapest_paths('tour', 'a', 'c', weight => 'takes');
SELECT 'jsonb', cost FROM "Path Tools".k_cheapest_paths('tour', 'a', 'c', 2, weight => 'extra');
SELECT 'filters', vertices FROM "Path Tools".cheapest_paths('tour', ARRAY['c'], ARRAY['a'],
  weight => 'km', edge_filter => 'dst.open', vertex_filter => 'open', labels => '{ANY roads}');
SELECT 'probed', cost FROM "Path Tools".path_costs('tour', ARRAY['a'], ARRAY['c'], weight => 'km', use_cache => false);
SELECT origin FROM "Path Tools".last_path_search();
SELECT 'query', cost FROM "Path Tools".path_costs('SELECT 1 AS source, 2 AS target', ARRAY[1], ARRAY[2]);
SELECT 'drawn', pg_catalog.regexp_count("Path Tools".paths_to_dot(vertices, edges, cost), '->')
FROM "Path Tools".k_paths('tour', 'a', 'c', 1, 2);
SELECT "Path Tools".gql('tour', $$
  MATCH p = ANY CHEAPEST (a {name: 'a'})-[e COST e.km + 1]->+(b) WHERE b.name IN ['b', 'c']
  RETURN upper(b.name) AS town, length(p) * 2 AS n ORDER BY town DESC LIMIT 1$$);
SELECT "Path Tools".aql($$
  FOR v IN OUTBOUND SHORTEST_PATH 'towns/a' TO 'towns/c' GRAPH 'tour' OPTIONS {weightAttribute: 'km'}
  FILTER v.name != 'a' SORT v.name LIMIT 1 RETURN CONCAT(v.name, '!')$$);

SELECT "Path Tools".create_path_index('tour', 'km');
SELECT DISTINCT graph, state FROM "Path Tools".path_cache WHERE state OPERATOR(pg_catalog.<>) 'retired';
INSERT INTO app.roads VALUES (4, 'c', 'a', 1);
SELECT 'written', cost FROM "Path Tools".path_costs('tour', ARRAY['c'], ARRAY['b'], weight => 'km');
SELECT origin FROM "Path Tools".last_path_search();
DELETE FROM app.roads WHERE id OPERATOR(pg_catalog.=) 4;
SELECT "Path Tools".warm_graph('tour');
SELECT "Path Tools".drop_path_index('tour', 'km');

SELECT "Path Tools".drop_graph('tour');
