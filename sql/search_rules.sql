-- The rules for corner cases, with the SQLSTATE and hint of each error.
\set topic search_rules
\i sql/support/begin.sql

-- A path is its edges.
CALL sketch('a>b, a>b, b>b');
SELECT routes($$k_paths('g', 'a', 'b', 1, 2, direction => 'any', mode => 'trail')$$);

-- Bounds, filters and mode come before the choice.
CALL sketch('s>t 1, s>a 2, a>t 2, s>b 1, b>c 1, c>t 1');
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', min_hops => 2)$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', edge_filter => 'id <> 1', max_hops => 2)$$);

-- Source = target
CALL sketch('a>b, b>a');
SELECT mode, paths(format($$k_paths('g', 'a', 'a', 0, 4, mode => %L)$$, mode))
FROM unnest('{acyclic, simple, trail, walk}'::text[]) AS mode;

-- NULL and unknown ends, and no route
CALL sketch('a>b');
SELECT s, t, (SELECT count(*) FROM shortest_path('g', s, t))
FROM (VALUES (NULL, 'b'), ('a', NULL), ('x', 'b'), ('a', 'x'), ('', ''), ('b', 'a')) AS ends(s, t);
SELECT paths($$cheapest_paths('g', '{a, NULL, x, a}', '{b, b, NULL}')$$);
SELECT paths($$cheapest_paths('g', '{}')$$), paths($$cheapest_paths('g', NULL, '{}')$$);

-- A row with a NULL end is no edge, so its weight does not matter; its other end is a vertex.
INSERT INTO g VALUES (2, 'c', NULL, -1), (3, NULL, 'b', 'NaN'), (4, NULL, NULL, 0);
SELECT paths($$cheapest_paths('g', weight => 'w', direction => 'any')$$);
SELECT paths($$cheapest_paths('g', weight => '1 / w', min_hops => 1)$$);

-- Nor does the weight of an edge whose end has no row, or is filtered out.
CALL sketch('a>b 1, a>ghost -1, ghost>b 0');
CREATE TABLE v AS SELECT unnest('{a, b}'::text[]) AS id;
SELECT create_graph('rules', '{g}', '{v}');
SELECT paths($$cheapest_paths('rules', weight => 'w')$$), paths($$cheapest_paths('rules', weight => '1 / w')$$);
INSERT INTO v VALUES ('ghost');
SELECT paths($$cheapest_paths('rules', weight => '1 / w', vertex_filter => 'length(id) = 1')$$);
SELECT paths($$cheapest_paths('rules', weight => '1 / w', edge_filter => 'w > 0', min_hops => 1)$$);
SELECT paths($$cheapest_paths('rules', weight => '1 / w')$$);

-- Duplicate vertex key
INSERT INTO v VALUES ('b');
SELECT paths($$cheapest_paths('rules')$$);
SELECT paths($$cheapest_paths('rules', use_cache => false)$$);
SELECT drop_graph('rules');

-- Weights that are no finite number
CALL sketch('a>b NaN');
SELECT paths($$cheapest_paths('g', weight => 'w')$$);
CALL sketch('a>b -Infinity');
SELECT paths($$cheapest_paths('g', weight => 'w', allow_negative => true)$$);
CALL sketch('a>b 1e308, b>c 1e308');
SELECT paths($$all_cheapest_paths('g', 'a', 'c', weight => 'w')$$);
SELECT try($$SELECT * FROM shortest_path('g', 'a', 'c', weight => 'w')$$) LIKE '22003%',
       paths($$k_paths('g', 'a', 'c', 2, weight => 'w')$$) LIKE '22003%',
       paths($$k_cheapest_paths('g', 'a', 'c', 2, weight => 'w')$$) LIKE '22003%',
       try($$SELECT * FROM path_costs('g', weight => 'w')$$) LIKE '22003%',
       try($$SELECT * FROM path_costs('g', weight => '-w', allow_negative => true)$$) LIKE '22003%';

-- Negative weights
CALL sketch('s>t 1, s>a 5, a>t -4.5');
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', allow_negative => true)$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'CASE WHEN w < 0 THEN ''Infinity''::float8 ELSE w END')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'abs(w)', reverse_weight => 'w', direction => 'any')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'abs(w)', reverse_weight => 'w')$$);
SELECT paths($$all_cheapest_paths('SELECT source, target, w FROM g', 's', 't', weight => 'w')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'nullif(w, -4.5)', default_weight => -2)$$);

-- No finite answer
CALL sketch('s>a, a>b -2, b>a, a>t, s>u');
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', allow_negative => true, mode => 'walk')$$);
SELECT paths($$all_cheapest_paths('g', 's', 'u', weight => 'w', allow_negative => true, mode => 'walk')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', allow_negative => true, mode => 'walk', max_hops => 6)$$);

-- Ties: whole numbers compare exactly, others within 1e-12.
CALL sketch('s>t 1000000000000000, s>t 1000000000000001');
SELECT count(*) FROM all_cheapest_paths('g', 's', 't', weight => 'w::bigint');
CALL sketch('s>t 0.5, s>t 0.5000000000001, s>t 0.50000000001');
SELECT count(*) FROM all_cheapest_paths('g', 's', 't', weight => 'w');
CALL sketch('s>a 0.1, a>t 0.2');
SELECT hops FROM all_cheapest_paths('g', 's', 't', weight => 'w', max_cost => 0.3);

-- Bad arguments, which are refused even if there is nothing to search for
SELECT paths(format($$k_cheapest_paths('g', 's', NULL, %s)$$, arguments)) FROM unnest(ARRAY[
  '-1', '1, min_hops => 3, max_hops => 2', '1, min_hops => -1', '1, max_hops => -1',
  $$1, direction => 'up'$$, $$1, mode => 'stroll'$$, $$1, labels => '{ferry}'$$, $$1, labels => '{NULL}'$$,
  $$1, labels => '{g, ANY g}'$$, $$1, max_cost => 'NaN'$$, $$1, default_weight => 'NaN'$$,
  $$1, vertex_filter => 'true'$$]) AS arguments;
SELECT paths($$k_paths('g', 's', 't', weight => 'km')$$);
SELECT paths($$k_paths('nowhere', 's', 't')$$);
SELECT paths($$k_paths(NULL, 's', 't')$$);
SELECT paths($$k_paths('g', 1, 2)$$);

-- The memory limit holds in a load and in a search, and the connection lives on.
CREATE TABLE chain AS SELECT i AS source, i + 1 AS target FROM generate_series(1, 50000) i;
CREATE TABLE clique AS SELECT source, target FROM generate_series(1, 12) source, generate_series(1, 12) target;
SET pg_paths.work_mem = '256kB';
SELECT paths($$k_paths('chain', 1, 2)$$);
SELECT try($$SELECT count(*) FROM k_cheapest_paths('clique', 1, 2, NULL)$$);
SELECT count(*) FROM k_cheapest_paths('clique', 1, 2, 10);
RESET pg_paths.work_mem;
SELECT max(step) FROM shortest_path('chain', 1, 50001);

\i sql/support/end.sql
