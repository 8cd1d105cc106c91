-- Searches that do without the cache read only the edges that they touch, if there are indexes.
\set topic search_uncached
\i sql/support/begin.sql

CREATE TABLE line AS SELECT i AS id, i AS source, i + 1 AS target, 2 AS w FROM generate_series(1, 20000) i;
ALTER TABLE line SET (autovacuum_enabled = off);
UPDATE line SET w = -1 WHERE id = 10000;
ANALYZE line;
CREATE VIEW answered AS
  SELECT origin, (SELECT count(*) FROM path_cache WHERE graph LIKE '%line%' AND state <> 'retired') AS cached
  FROM last_path_search();

-- One index is not enough, nor is a partial one.
SELECT hops FROM all_cheapest_paths('line', 5, 9, use_cache => false);
TABLE answered;
CREATE INDEX ON line (source);
CREATE INDEX ON line (target) WHERE w > 0;
SELECT hops FROM all_cheapest_paths('line', 5, 9, use_cache => false);
TABLE answered;
CREATE INDEX ON line (target, id);
SELECT routes($$all_cheapest_paths('line', 7, 5, use_cache => false, direction => 'any')$$);
TABLE answered;

-- Only the bad weights that are met are reported.
SELECT cost FROM all_cheapest_paths('line', 5, 9, weight => 'w', use_cache => false);
SELECT cost FROM all_cheapest_paths('line', 9998, 10002, weight => 'w', use_cache => false);
SELECT cost FROM all_cheapest_paths('line', 9998, 10002, weight => 'w', use_cache => false, allow_negative => true);

-- One to all needs no more than the edges in reach, and all pairs needs them all.
SELECT count(*) FROM path_costs('line', ARRAY[5], max_hops => 3, use_cache => false);
TABLE answered;
SELECT count(*) FROM path_costs('line', NULL, ARRAY[5], use_cache => false);
TABLE answered;
SELECT count(*) FROM path_costs('line', max_hops => 0, use_cache => false);
TABLE answered;

-- A graph that is too large for the cache, or to load
SET pg_paths.max_cache_size = '64kB';
SELECT hops FROM all_cheapest_paths('line', 5, 9);
TABLE answered;
RESET pg_paths.max_cache_size;
SET pg_paths.work_mem = '256kB';
SELECT hops FROM all_cheapest_paths('line', 5, 9);
TABLE answered;
RESET pg_paths.work_mem;

-- A cached graph is not read.
SELECT hops FROM all_cheapest_paths('line', 5, 9);
SELECT hops FROM all_cheapest_paths('line', 5, 9, use_cache => false);
SELECT origin FROM last_path_search();

-- Edges that a cursor reads late are those of its snapshot.
BEGIN;
INSERT INTO line VALUES (0, 50, 1, 2);
DECLARE late CURSOR FOR SELECT hops FROM k_cheapest_paths('line', 1, 2, 2, direction => 'any', use_cache => false);
FETCH 1 FROM late;
DELETE FROM line WHERE id = 40;
FETCH ALL FROM late;
SELECT count(*) FROM shortest_path('line', 2, 50, use_cache => false);
ROLLBACK;

-- It fails once the rows or columns that it reads are gone, but outlasts other commands.
INSERT INTO line VALUES (0, 50, 1, 2);
CREATE FUNCTION fetch_after(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  late CURSOR FOR SELECT hops FROM k_cheapest_paths('line', 1, 2, 2, direction => 'any', use_cache => false);
  found_hops int;
BEGIN
  OPEN late;
  FETCH late INTO found_hops;
  EXECUTE command;
  FETCH late INTO found_hops;
  CLOSE late;
  RETURN found_hops;
END $$;
SELECT try(format('SELECT fetch_after(%L)', command)) FROM unnest(ARRAY[
  'TRUNCATE line', 'ALTER TABLE line ALTER target TYPE numeric', 'ALTER TABLE line RENAME TO other',
  'DROP TABLE line', 'ANALYZE line']) AS command;

-- TRUNCATE empties a table in place if its storage is new in this subtransaction.
CREATE FUNCTION fetch_from_new_storage_after(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  CLUSTER line USING line_source_idx;
  RETURN fetch_after(command);
END $$;
SELECT try(format('SELECT fetch_from_new_storage_after(%L)', command)) FROM unnest(ARRAY[
  'TRUNCATE line', 'TRUNCATE line; INSERT INTO line VALUES (0, 1, 2, 1)', 'ANALYZE line']) AS command;

\i sql/support/end.sql
