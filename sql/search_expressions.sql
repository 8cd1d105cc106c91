-- Weights and filters: their types, and what is not one read-only expression.
\set topic search_expressions
\i sql/support/begin.sql

CALL sketch('a>b 2');
CREATE DOMAIN minutes AS interval;
CREATE FUNCTION cost_of(weight text) RETURNS text LANGUAGE sql
  RETURN try(format($$SELECT cost FROM k_paths('g', 'a', 'b', weight => %L, default_weight => 99)$$, weight));

SELECT weight, cost_of(weight) FROM unnest(ARRAY[
  'w::smallint', 'w::bigint', '1.25', '0.1::real', '1.5::money', $$'Infinity'::numeric$$, $$'-0'::float8$$,
  $$interval '1 h 0.5 s'$$, $$'2 min'::minutes$$, $$'2.5'::jsonb$$, $$'"2.5"'::jsonb$$, $$'null'::jsonb$$,
  $$'[1]'::jsonb$$, $$'{"km": 4}'::jsonb -> 'km'$$, 'NULL', 'NULL::int', 'w::text', 'NULL::date', 'w > 1',
  $$'NaN'::numeric$$]) AS weight;

-- One expression, however it is written
CREATE TABLE tolls AS SELECT 1 AS id, 40 AS w, 7 AS fee;
SELECT weight, cost_of(weight) FROM unnest(ARRAY[
  'W', 'e.w', '"w" -- km', '/* ) */ w', $$length(');')$$, '(SELECT fee FROM tolls t WHERE t.id = e.id)',
  '(SELECT w FROM tolls)', '(SELECT sum(fee * e.w) FROM tolls)', '(SELECT src.fee FROM tolls src)',
  $$to_jsonb(e) -> 'w'$$]) AS weight;

-- Anything else
SELECT weight, split_part(cost_of(weight), E'\n', 1) FROM unnest(ARRAY[
  '', 'w, w', 'w; DELETE FROM g', 'w;', '1) + (1', 'w FROM g', 'w AS x', 'w WHERE false', 'w UNION SELECT 1',
  'w INTO x', 'ALL w', 'DISTINCT w', 'w LIMIT 0', 'w LIMIT ALL', '*', 'e.*', '(e).*', 'w /*', '$1', 'sum(w)', 'rank() OVER ()',
  'generate_series(1, 2)', '(SELECT sum(e.w))', 'SELECT 1']) AS weight;
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => 'w')$$);
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => 'NULL')$$);

-- An error points into the expression, also from within a function.
SELECT * FROM k_paths('g', 'a', 'b', weight => 'w + Length');
DO $$ BEGIN PERFORM k_paths('g', 'a', 'b', weight => 'w + + ) 1'); END $$;

-- params are values, typed by where they stand, and never SQL.
SELECT weight, try(format($$SELECT cost FROM k_paths('g', 'a', 'b', weight => %L, default_weight => 99,
                                                     params => ARRAY['3', NULL, '{1, 2}', '1); DROP TABLE g; --'])$$, weight))
FROM unnest(ARRAY['$1', 'w * $1', 'length($1) + $1', '$2', '(w = ANY ($3::int[]))::int', 'length($4)',
                  '(SELECT fee + $1 FROM tolls)', 'w + $4', '$5']) AS weight;
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => '$1 AND source = $2', params => '{yes, a}')$$);
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => 'id <> ALL ($1)', params => '{{1}, {2}}')$$);
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => 'source <> $1 AND target <> $1', params => ARRAY[repeat('x', 3000000)])$$);
SELECT paths($$k_paths('g', 'a', 'b', params => array_fill(''::text, ARRAY[70000]))$$);
SELECT paths($$k_paths('g', 'a', 'b', edge_filter => 'true' || repeat(' ', 5000000))$$);
-- Long values and long expressions are told apart by their ends.
SELECT last, paths(format($$k_paths('g', 'a', 'b', edge_filter => 'target = ANY ($1)', params => ARRAY[%L])$$,
                          '{' || repeat('z,', 2000) || last || '}')),
             paths(format($$k_paths('g', 'a', 'b', edge_filter => %L)$$,
                          'target IN (' || repeat(quote_literal('z') || ',', 2000) || quote_literal(last) || ')'))
FROM unnest('{b, y}'::text[]) AS last;

-- Nothing is written.
CREATE SEQUENCE counter;
CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM tolls RETURNING 1';
SELECT weight, split_part(cost_of(weight), E'\n', 1) FROM unnest(ARRAY[
  '(WITH gone AS (DELETE FROM tolls RETURNING 1) SELECT count(*) FROM gone)', '(SELECT fee FROM tolls FOR UPDATE)',
  'wipe()', $$nextval('counter')$$]) AS weight;
SELECT paths($$k_paths('SELECT source, target, wipe() AS w FROM g', 'a', 'b', weight => 'w')$$);
SELECT count(*), nextval('counter') FROM tolls;
BEGIN;
INSERT INTO tolls SELECT 2, cost, 0 FROM k_paths('g', 'a', 'b', weight => 'w');
INSERT INTO tolls VALUES (3, 0, 0);
COMMIT;
SELECT count(*) FROM tolls;

-- A column that one table lacks is NULL there, even if a function has its name.
CREATE TABLE buses (source int, target int, mode text, count int);
CREATE TABLE walks (source int, target int);
INSERT INTO buses VALUES (1, 2, 'night', 5), (1, 2, 'day', 7);
INSERT INTO walks VALUES (2, 3);
SELECT cost FROM k_paths('buses, walks', 1, 3, 2, weight => 'e.count', edge_filter => $$e.mode IS DISTINCT FROM 'night'$$);
SELECT cost FROM k_paths('buses, walks', 2, 3, weight => '(SELECT max(e.count) FROM buses AS e)');

\i sql/support/end.sql
