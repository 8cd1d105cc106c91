-- Each kind of call, on the tables towns and roads of the first schema in the search path. :graph is
-- a named graph of both. No two paths cost the same.
SELECT * FROM shortest_path('roads', 1, 30, weight => 'km');
SELECT * FROM shortest_path(:'graph', 1, 30, weight => 'km + dst.toll', vertex_filter => 'id <> 17');
SELECT max(total_cost) FROM shortest_path('roads', 2, 9, weight => 'km', edge_filter => 'id > 7', use_cache => false);
SELECT max(total_cost) FROM shortest_path('SELECT * FROM roads WHERE km > 2', 1, 30, weight => 'km');
SELECT max(total_cost) FROM shortest_path('long_roads', 1, 30, weight => 'km');
SELECT count(*), sum(cost) FROM path_costs(:'graph', '{1, 30}'::bigint[], weight => 'km', direction => 'any');
SELECT cost FROM k_cheapest_paths(:'graph', 2, 7, 3, weight => 'km');
SELECT count(*) FROM k_paths(:'graph', 1, 30, 1, 4);
SELECT count(*), count(DISTINCT component) FROM connected_components('roads');
SELECT max(total_cost) FROM shortest_path(:'graph', 1, 30, weight => 'km',
  turn_filter => 'prev.km < e.km + 900', turn_weight => 'via.toll');
SELECT max(total_cost) FROM shortest_path('SELECT i AS source, i + 1 AS target FROM generate_series(1, 5) i', 1, 4,
  weight => '(SELECT min(km) FROM roads)');
SELECT * FROM gql('roads', 'MATCH (a)-[e]->(b) RETURN count(*) AS n, sum(e.km) AS km');
SELECT * FROM gql('roads', 'MATCH ({_id: 2})-[e]->() RETURN e.id ORDER BY e.id');
SELECT * FROM gql(:'graph', $$MATCH (a {name: 'town 3'})-[e]->(b) RETURN b.name, e.km, b ORDER BY e.km$$);
SELECT * FROM gql(:'graph', 'MATCH (a) WHERE a.toll > $least RETURN count(*) AS n', '{"least": 2}');
SELECT * FROM gql(:'graph', 'MATCH p = ANY CHEAPEST ({id: 1})-[e COST e.km]->+({id: 30}) RETURN p');
SELECT * FROM opencypher(:'graph', 'MATCH (a)-[*1..2]->(b) WHERE a.id < 3 RETURN a.name, count(DISTINCT b.toll) ORDER BY a.name');
SELECT * FROM aql(format($$FOR v, e IN 1..2 OUTBOUND 'towns/4' GRAPH %L SORT e.km, v.id RETURN [v.name, e.km]$$, :'graph'));
SELECT * FROM aql('FOR t IN few_towns SORT t.id RETURN t.name');
