CREATE SCHEMA drawing;
SET search_path = drawing, public;
\pset format unaligned
\pset tuples_only on

-- Two paths tie, though 0.1 + 0.2 is not 0.3 in float8. The parallel edge 4 is drawn, and not marked.
CREATE TABLE legs (id integer PRIMARY KEY, source bigint, target bigint, km float8);
INSERT INTO legs VALUES (1, 10, 20, 0.1), (2, 20, 30, 0.2), (3, 10, 30, 0.3), (4, 10, 30, 7);
CREATE VIEW routes AS SELECT * FROM k_paths('legs', 10, 30, 1, 2, weight => 'km');
SELECT paths_to_dot(vertices, edges, cost) FROM routes;

-- Neither the order of the rows nor the key type shows.
SELECT paths_to_dot(vertices, edges, cost ORDER BY edges) =
       paths_to_dot(vertices::text[], edges, cost ORDER BY edges DESC)
FROM routes;

-- Edges without a key.
SELECT paths_to_dot(vertices, edges, cost)
FROM k_paths($$SELECT md5('a')::uuid AS source, md5('b')::uuid AS target$$,
             md5('a')::uuid, md5('b')::uuid);

-- Text stays text.
SELECT paths_to_dot(ARRAY['say "hi"', 'C:\N\', E'two\nlines', '<b>&lt;é</b>', ''],
                    ARRAY['"]; x -> y [a="', '\G', NULL, ''], NULL);

-- A path of no edges; rows without a path are skipped, and those without a cost are not marked.
SELECT paths_to_dot(vertices, edges, cost)
FROM (VALUES (NULL, NULL, -1), ('{a}'::text[], '{}'::text[], 0::float8), ('{b,c}', NULL, NULL),
             ('{c,d}', NULL, 'NaN')) AS t(vertices, edges, cost);
SELECT paths_to_dot(vertices, edges, cost) IS NULL FROM routes WHERE false;

-- As a window function, each row sees the paths so far.
SELECT hops, cost, regexp_count(paths_to_dot(vertices, edges, cost) OVER (ORDER BY edges), '->')
FROM routes;

SELECT paths_to_dot('{1,2}'::bigint[], '{a,b}', 1);
SELECT paths_to_dot('{1,NULL}'::bigint[], '{a}', 1);
SET pg_paths.work_mem = '64kB';
SELECT paths_to_dot(ARRAY[i, i + 1], NULL, i) FROM generate_series(1, 10000) AS i;
RESET pg_paths.work_mem;

SET client_min_messages = warning;
-- Names that differ only by a control character are different vertices.
SELECT paths_to_dot(ARRAY[E'a\tb', 'a b'], ARRAY['1'], 1);
DROP SCHEMA drawing CASCADE;
