-- Budgets, and the greatest or least step as a path's cost.
\set topic search_measures
\i sql/support/begin.sql

CALL sketch('s>a 5, a>t 1, s>b 3, b>c 4, c>t 2, s>t -7');
SELECT * FROM shortest_path('g', 's', 't', weight => 'w', measure => 'max', edge_filter => 'w > 0');
SELECT * FROM shortest_path('g', 's', 't', weight => 'w', measure => 'MIN');
SELECT vertices, cost FROM k_cheapest_paths('g', 's', 't', NULL, weight => 'w', measure => 'max');
SELECT vertices, cost FROM k_cheapest_paths('g', 's', 't', NULL, weight => 'w', measure => 'min');
SELECT paths($$k_paths('g', 's', 't', 2, 3, weight => 'w', measure => 'max', max_cost => 4)$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', measure => 'min', max_hops => 2)$$);
SELECT try($$SELECT * FROM path_costs('g', '{s}', weight => 'w', measure => 'min')$$);
SELECT paths($$cheapest_paths('g', '{s}', '{s, c}', measure => 'max')$$);
SELECT paths($$k_paths('g', 's', 't', measure => 'mean')$$);
SELECT paths($$k_paths('g', 's', 't', measure => 'min', max_cost => 3)$$);

-- An 8 by 8 grid, held to recursive queries.
CREATE TABLE grid AS
SELECT id::int, source, target, (1 + id * 41 % 83)::int AS minutes, (1 + id * id * 17 % 79)::int AS toll
FROM (SELECT row_number() OVER (ORDER BY v, d) AS id, v AS source, v + d AS target
      FROM generate_series(0, 63) v, unnest('{1, 8}'::int[]) d
      WHERE v + d < 64 AND (d = 8 OR v % 8 < 7)) edges;
ALTER TABLE grid ADD PRIMARY KEY (id);
CREATE INDEX ON grid (source);
CREATE INDEX ON grid (target);

WITH RECURSIVE walk(vertex, width) AS (
  SELECT 0, 1000 UNION
  SELECT source + target - vertex, least(width, toll) FROM walk JOIN grid ON vertex IN (source, target))
SELECT count(*), bool_and(cost = width)
FROM (SELECT vertex, max(width) AS width FROM walk WHERE vertex <> 0 GROUP BY vertex) expected
JOIN path_costs('grid', ARRAY[0], weight => 'toll', measure => 'min', direction => 'any') ON target = vertex;

CREATE TABLE routes AS
WITH RECURSIVE walk(vertex, minutes, toll) AS (
  SELECT 0, 0, 0 UNION ALL
  SELECT target, w.minutes + g.minutes, w.toll + g.toll FROM walk w JOIN grid g ON source = vertex)
SELECT minutes, toll FROM walk WHERE vertex = 63;
SELECT count(*), count(DISTINCT found) > 3 AS varies, bool_and(found = expected)
FROM generate_series(200, 700, 50) AS most, unnest('{true, false}'::bool[]) AS cached,
     LATERAL (SELECT ARRAY(SELECT cost FROM k_cheapest_paths('grid', 0, 63, 5, weight => 'minutes', budget => 'toll',
                                                            max_budget => most, use_cache => cached)),
                     ARRAY(SELECT minutes::float8 FROM routes WHERE toll <= most ORDER BY 1 LIMIT 5)) AS r(found, expected);
SELECT count(*) = (SELECT count(*) FROM routes WHERE toll <= 500), count(*) > 100
FROM k_paths('grid', 0, 63, 14, budget => 'toll', max_budget => 500);

-- NULL takes nothing of a budget, Infinity takes all, and filters come first.
CALL sketch('s>a NULL, a>t 2, s>t Infinity, s>b 0.1, b>t 0.2, s>c -1');
SELECT most, paths(format($$k_paths('g', 's', 't', 1, 2, budget => 'w', max_budget => %L, edge_filter => 'id < 6')$$, most))
FROM unnest('{-1, 0.3, 2, NULL}'::float8[]) AS most;
SELECT paths($$k_paths('g', 's', 't', budget => 'w', max_budget => 5, allow_negative => true)$$);
SELECT paths($$k_paths('g', 's', 't', budget => 'source', max_budget => 5)$$);
SELECT paths($$k_paths('g', 's', 't', max_budget => 5)$$);
SELECT paths($$k_paths('g', 's', 't', budget => 'w', max_budget => 'NaN')$$);

-- A budget ends walks that nothing else would, but not round a negative cycle.
CALL sketch('a>b 0, b>a 0');
SELECT paths($$all_cheapest_paths('g', 'a', 'b', weight => 'w', mode => 'walk', budget => '1', max_budget => 3)$$);
SELECT paths($$all_cheapest_paths('g', 'a', 'b', weight => 'w', mode => 'walk', budget => '0', max_budget => 3)$$);
SELECT paths($$all_cheapest_paths('g', 'a', 'b', weight => '-1', allow_negative => true, mode => 'walk', budget => '1', max_budget => 3)$$);

-- Times that differ do not tie, though they are within a relative 1e-12.
CREATE TABLE departure (id int PRIMARY KEY, source int, target int, at timestamptz);
INSERT INTO departure VALUES (1, 1, 2, '2040-01-01 00:00:00.000001+00'), (2, 1, 2, '2040-01-01 00:00:00.000002+00');
SELECT measure, array_agg(edges::text) FROM unnest('{max, min}'::text[]) AS measure,
  all_cheapest_paths('departure', 1, 2, weight => 'at', measure => measure) GROUP BY 1 ORDER BY 1;
SELECT count(*) AS none FROM k_paths('departure', 1, 2, weight => 'at', measure => 'max',
  max_cost => extract(epoch FROM timestamptz '2040-01-01 00:00+00'));

\i sql/support/end.sql
