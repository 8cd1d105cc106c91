-- Small graphs on which path searches often go wrong.
\set topic search_cases
\i sql/support/begin.sql

-- Same ends
CALL sketch('a>b');
SELECT * FROM shortest_path('g', 'a', 'a', direction => 'any');
SELECT * FROM shortest_path('g', 'a', 'a', direction => 'any', weight => 'w');
SELECT * FROM all_cheapest_paths('g', 'a', 'a', direction => 'any', weight => 'w');
CALL sketch('');
SELECT paths($$all_cheapest_paths('g', 'x', 'x')$$);
CALL sketch('a>b, a>c');
SELECT paths($$cheapest_paths('g', '{a}', '{a, b, c}', direction => 'any')$$);

-- Cycle
CALL sketch('a>b, b>c, c>a');
SELECT paths($$k_paths('g', 'a', 'a', 1, 3, mode => 'simple')$$);
SELECT paths($$k_paths('g', 'a', 'a', 1, 2, mode => 'simple')$$);

-- Parallel edges
CALL sketch('s>t 1, s>t 2, s>m 2, m>t 2');
SELECT * FROM k_cheapest_paths('g', 's', 't', 3, weight => 'w');

-- A path that is easily lost
CALL sketch('s>a, a>b, b>t 99, s>c, c>d, c>e, d>e, e>t');
SELECT cost FROM k_cheapest_paths('g', 's', 't', 3, weight => 'w');

-- The two sides of a search meet on a dearer path first.
CALL sketch('s>a 6, a>t 6, s>b 7, b>t 6, s>c 10, c>t 1');
SELECT * FROM shortest_path('g', 's', 't', weight => 'w');

-- Zero weight, and a zero cycle
CALL sketch('s>a 0, a>t 7');
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', direction => 'any')$$);
CALL sketch('a>b 0, b>c 0, c>d 1, d>a 1');
SELECT paths($$all_cheapest_paths('g', 'b', 'a', weight => 'w', direction => 'any')$$);
SELECT paths($$all_cheapest_paths('g', 'b', 'a', weight => 'w', direction => 'any', mode => 'walk')$$);

-- Lower and upper bounds
CALL sketch('s>t, s>a, a>b, b>t');
SELECT vertex FROM shortest_path('g', 's', 't', min_hops => 2, max_hops => 3);
CALL sketch('s>a, a>b, s>b 5, b>t');
SELECT bound, (SELECT max(total_cost) FROM shortest_path('g', 's', 't', weight => 'w', max_hops => bound))
FROM generate_series(3, 1, -1) AS bound;

-- Self-loop
CALL sketch('b>b, a>b');
SELECT paths($$unnest('{a, b}'::text[]) s, unnest('{a, b}'::text[]) t,
               k_paths('g', s, t, 1, 1, direction => 'any', mode => 'trail')$$);
SELECT paths($$cheapest_paths('g', min_hops => 1, max_hops => 1, direction => 'any', mode => 'trail')$$);

-- Rounding
CALL sketch('s>a 0.1, a>t 0.2, s>t 0.3');
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w')$$);

-- Closed edge
CALL sketch('s>a, a>t Infinity');
SELECT count(*) FROM shortest_path('g', 's', 't', weight => 'w');

-- Dangling edge, cold and warm
CALL sketch('s>t, ghost>t');
CREATE TABLE v AS SELECT unnest('{s, t}'::text[]) AS id;
SELECT create_graph('cases', '{g}', '{v}');
SELECT vertex FROM shortest_path('cases', 's', 't');
SELECT vertex FROM shortest_path('cases', 's', 't');
SELECT paths($$cheapest_paths('cases', min_hops => 1)$$);

-- Filter
CALL sketch('s>x, x>t, s>a, a>b, b>t');
INSERT INTO v VALUES ('x'), ('a'), ('b');
SELECT vertex FROM shortest_path('cases', 's', 't', vertex_filter => $$id <> 'x'$$);

-- Sparse keys take no more memory than dense ones.
SET pg_paths.work_mem = '1MB';
SELECT * FROM shortest_path('SELECT 1 AS source, 9000000000000000000 AS target', 1, 9000000000000000000);
RESET pg_paths.work_mem;

-- Dead end: a 30-clique that is joined to the only route.
CALL sketch('s>g, g>t');
INSERT INTO g SELECT 100 + a * 31 + b, coalesce(nullif(a, 0)::text, 'g'), coalesce(nullif(b, 0)::text, 'g'), 1
FROM generate_series(0, 30) a, generate_series(0, 30) b WHERE a <> b;
SELECT paths($$k_cheapest_paths('g', 's', 't', 5, weight => 'w')$$);
SELECT vertices_visited < 10000 FROM last_path_search();
SELECT paths($$k_paths('g', 's', 't', 1, 20)$$);
SELECT vertices_visited < 10000 FROM last_path_search();

\i sql/support/end.sql
