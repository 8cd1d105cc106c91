-- LIMIT stops a search, and a statement loads its graph once.
\set topic search_streaming
\i sql/support/begin.sql

CREATE TABLE clique AS
  SELECT source, target FROM generate_series(1, 40) source, generate_series(1, 40) target WHERE source <> target;
CREATE TABLE diamonds AS
  SELECT 3 * i + a AS source, 3 * i + b AS target
  FROM generate_series(0, 59) i, (VALUES (0, 1), (0, 2), (1, 3), (2, 3)) AS sides(a, b);
CREATE VIEW effort AS SELECT paths, vertices_visited < 10000 AS little FROM last_path_search();

SELECT count(DISTINCT vertices) FROM (SELECT * FROM k_paths('clique', 1, 40, 1, 30) LIMIT 7) p;
TABLE effort;
SELECT count(DISTINCT vertices), min(hops) FROM (SELECT * FROM all_cheapest_paths('diamonds', 0, 180) LIMIT 5) p;
TABLE effort;
SELECT hops FROM k_cheapest_paths('clique', '1', '40', NULL) LIMIT 3;
TABLE effort;
SELECT count(*) FROM (SELECT FROM path_costs('diamonds') LIMIT 2) p;
TABLE effort;
SELECT EXISTS (SELECT FROM k_paths('clique', 1, 40, 30, 30, weight => 'source', mode => 'trail'));
TABLE effort;
SELECT count(*) FROM generate_series(1, 3) s, LATERAL (SELECT * FROM k_paths('clique', s, 40, 1, 30) LIMIT 2) p;
TABLE effort;
SET plan_cache_mode = force_generic_plan;
PREPARE first_paths AS SELECT count(*) FROM (SELECT * FROM k_paths($1, $2::int, $3::int, 1, 30) LIMIT $4) p;
EXECUTE first_paths('clique', 1, 2, 4);
TABLE effort;
RESET plan_cache_mode;

-- A cursor keeps the graph that it started with.
BEGIN;
DECLARE slow CURSOR FOR SELECT hops FROM k_cheapest_paths('clique', 1, 40, NULL);
FETCH 1 FROM slow;
DELETE FROM clique;
SELECT count(*) FROM shortest_path('clique', 1, 40);
FETCH 2 FROM slow;
ROLLBACK;

-- A notice for each time that the one edge is read
CALL sketch('a>b');
CREATE FUNCTION noisy(w float8) RETURNS float8 LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE 'read'; RETURN w; END $$;
CREATE VIEW noisy_view AS SELECT source, target FROM g WHERE noisy(w) > 0;
CREATE TABLE asked AS SELECT 'a' AS s, 'b' AS t FROM generate_series(1, 3);
SELECT count(*) FROM asked, k_paths('g', s, t, weight => 'noisy(w)');
SELECT count(*) FROM asked, k_paths('g', s, t, weight => 'noisy(w)');
SELECT count(*) FROM asked, k_paths('noisy_view', s, t);
SELECT count(*) FROM asked, k_paths('SELECT * FROM noisy_view', s, t);
SELECT (SELECT count(*) FROM shortest_path('noisy_view', s, t)) FROM asked;
SELECT count(*) FROM asked, k_paths('g', s, t, weight => $$noisy(w) + (date 'today' - current_date)$$);
SELECT count(*) FROM asked, k_paths('g', s, t, weight => $$noisy(w) + (timestamptz 'now' < 'infinity')::int$$);
SELECT count(*) FROM asked, path_costs('noisy_view', format('{%s}', s));
SELECT count(*) FROM asked, k_paths('noisy_view', s, t, use_cache => false);

\i sql/support/end.sql
