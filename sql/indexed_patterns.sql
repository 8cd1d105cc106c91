-- A path index guides a chained pattern wherever its distances are lower bounds, and changes no cost.
\set topic indexed_patterns
\i sql/support/begin.sql

CREATE TABLE streets AS
  SELECT row_number() OVER () AS id, v AS source, v + d AS target, 1 + abs(hashint4(v * 7 + d)) % 50 AS km
  FROM generate_series(0, 899) v, unnest('{1, -1, 30, -30}'::int[]) d
  WHERE v + d BETWEEN 0 AND 899 AND (abs(d) = 30 OR (v + d) / 30 = v / 30);
ALTER TABLE streets ADD PRIMARY KEY (id);
ANALYZE streets;
SELECT create_graph('town', '{streets}');
SELECT create_path_index('town', 'km'), create_path_index('town');

-- Whether the pattern's matches cost what they do on the bare table, and how they were found
CREATE FUNCTION compare(pattern text, selector text = 'ANY CHEAPEST', result text = 'path_cost(p)',
                        OUT same boolean, OUT is_indexed boolean, OUT visits_less boolean) LANGUAGE plpgsql AS $$
DECLARE
  query text := format('SELECT c FROM gql(%%L, %L) r, jsonb_extract_path(r, ''c'') c', format(
    'LET most = 40 MATCH p = %s ({_id: 31})%s RETURN %s AS c, m._id AS m', selector, pattern, result));
  plain text := try(format(query, 'streets'));
  plain_visits bigint := (SELECT vertices_visited FROM last_path_search());
BEGIN
  same := plain = try(format(query, 'town')) AND plain ~ '^\d';
  SELECT method ~ 'hierarchy|with index', vertices_visited * 2 < plain_visits INTO is_indexed, visits_less
  FROM last_path_search();
END $$;

SELECT * FROM compare('-[f COST f.km]->(m)-[e COST e.km]->+({_id: 868})');
SELECT method FROM last_path_search();
SELECT same, is_indexed FROM compare('-[f COST f.km]->(m)-[e COST e.km]->+({_id: 868})', 'CHEAPEST 3');
SELECT same, is_indexed FROM compare('-[f]->(m)-[e]->+({_id: 868})', 'ANY SHORTEST', 'length(p)');

-- Any part may have conditions, as long as one has none that the others lack.
SELECT same, is_indexed FROM compare('-[f COST f.km]->+(m {_id: 58})-[e COST e.km]->+({_id: 868})');
SELECT same, is_indexed FROM compare('-[f COST f.km]->(m)-[e WHERE e.km < 40 COST e.km]->+({_id: 868})');
SELECT same, is_indexed FROM compare('-[f WHERE f.km < most COST f.km]->+(m)-[e COST e.km]->({_id: 868})');

-- The index knows nothing of another weight or direction, and the steps may be cheaper there.
SELECT same, is_indexed FROM compare('-[f COST f.km]->(m)-[e COST e.km / 10]->+({_id: 868})');
SELECT same, is_indexed FROM compare('-[f COST f.km]->(m)<-[e COST e.km]-+({_id: 868})');

-- It follows writes.
INSERT INTO streets VALUES (0, 32, 867, 1);
UPDATE streets SET km = km + 20 WHERE target = 868;
SELECT same, is_indexed FROM compare('-[f COST f.km]->(m)-[e COST e.km]->+({_id: 868})');

-- It also guides a path that is tested as it grows.
CREATE FUNCTION grow(graph text) RETURNS SETOF jsonb LANGUAGE sql AS $$
  SELECT gql(graph, 'MATCH p = CHEAPEST ACYCLIC (({_id: 62})-[e COST e.km]->+({_id: 310})
                     WHERE allReduce(s = 0, x IN e | s / 2 + x.km, s < 38)) RETURN path_cost(p) AS c') $$;
SELECT grow('streets') AS plain \gset
SELECT vertices_visited AS plain_visits FROM last_path_search() \gset
SELECT grow('town') = :'plain';
SELECT method, vertices_visited < :plain_visits FROM last_path_search();

\i sql/support/end.sql
