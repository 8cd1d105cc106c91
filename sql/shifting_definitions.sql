-- Definitions that change under a search, or that are made to trip it.
\set topic shifting_definitions
\i sql/support/begin.sql
\set VERBOSITY terse
SET pg_paths.max_workers = 0;
CREATE TABLE e AS SELECT 1 AS source, 2 AS target;
CREATE TABLE onward AS SELECT i AS source, i + 1 AS target FROM generate_series(2, 5) i;

-- A query must give the same columns each time that it is analysed.
CREATE SCHEMA shifting_text CREATE VIEW t AS SELECT 1 AS source, 2 AS target, 'abc'::text AS w;
CREATE SCHEMA shifting_number CREATE VIEW t AS SELECT 1 AS source, 2 AS target, 8::bigint AS w;
CREATE DOMAIN flip AS int CHECK (set_config('search_path',
  CASE current_schema WHEN 'shifting_text' THEN 'shifting_number' ELSE 'shifting_text' END, true) IS NOT NULL);
BEGIN;
SET LOCAL search_path = shifting_text;
SELECT * FROM public.shortest_path($$SELECT * FROM t WHERE '{1}'::shifting_definitions.flip[] IS NOT NULL$$,
                                   1, 2, weight => 'length(w)');
ROLLBACK;
DROP VIEW shifting_text.t, shifting_number.t;
DROP SCHEMA shifting_text, shifting_number;

-- A kept statement does not serve a type that has taken over a name.
CREATE TYPE label AS ENUM ('a');
CREATE DOMAIN token AS uuid;
SELECT * FROM gql_table('e', $$RETURN 'a' AS x, 'after' AS y$$) AS t(x label, y text);
ALTER TYPE label RENAME TO former_label;
ALTER DOMAIN token RENAME TO label;
SELECT * FROM gql_table('e', $$RETURN 'a' AS x, 'after' AS y$$) AS t(x label, y text);
SELECT * FROM gql_table('e', $$RETURN 'a0eebc999c0b4ef8bb6d6bb9bd380a11' AS x, 'after' AS y$$) AS t(x label, y text);

-- A filter's cast cannot start the search that is running it.
CREATE TYPE mood AS ENUM ('sly');
CREATE FUNCTION meddle(mood) RETURNS json IMMUTABLE LANGUAGE plpgsql AS $$
DECLARE
  context text;
BEGIN
  GET DIAGNOSTICS context = PG_CONTEXT;
  IF context NOT LIKE '%PERFORM%' THEN
    PERFORM _pg_paths._pg_paths_matches(0, '{0:1}', NULL, '{}');
  END IF;
  RETURN '"sly"';
END $$;
CREATE CAST (mood AS json) WITH FUNCTION meddle;
CREATE TABLE moody AS SELECT 1 AS source, 2 AS target, '{sly}'::mood[] AS moods;
SELECT gql('moody', 'MATCH (a WHERE a._id = 1)-[r WHERE size(r.moods) > 0]->{1,2}(b) RETURN b._id');

-- The table behind an inlined function is altered between two fetches.
CREATE TABLE other AS SELECT 'x'::text AS name FROM generate_series(1, 100);
CREATE FUNCTION others() RETURNS SETOF other STABLE LANGUAGE sql AS 'SELECT * FROM other';
BEGIN;
DECLARE turning CURSOR FOR SELECT target FROM cheapest_paths('e, onward', ARRAY[1], ARRAY[2, 6],
  turn_filter => $$EXISTS (SELECT FROM others() o WHERE o.name = 'x')$$);
FETCH turning;
ALTER TABLE other ALTER name TYPE bigint USING 8;
ANALYZE other;
FETCH turning;
ROLLBACK;

-- Likewise for a column that only the whole row of a join reads.
BEGIN;
DECLARE turning CURSOR FOR SELECT target FROM cheapest_paths('e, onward', ARRAY[1], ARRAY[2, 6],
  turn_filter => $$EXISTS (SELECT FROM (other CROSS JOIN (SELECT) one) j WHERE j::text <> '')$$);
FETCH turning;
ALTER TABLE other ALTER name TYPE bigint USING 8;
FETCH turning;
ROLLBACK;

-- Functions in FROM that are as they were do no harm.
SELECT count(*) FROM shortest_path($$
  SELECT n::int AS source, a AS target
  FROM ROWS FROM (generate_series(1, 1), json_to_record('{"a": 2}') AS (a int), others())
       WITH ORDINALITY AS f(i, a, name, n)
  WHERE i = 1 AND name = 'x'$$, 1, 2);

-- Nor does altering a column of a view's or a policy's join that nothing reads.
CREATE ROLE regress_shifting;
GRANT ALL ON SCHEMA shifting_definitions TO regress_shifting;
CREATE TABLE notes AS SELECT 1 AS source, 1 AS note;
CREATE VIEW noted AS SELECT source, target FROM e FULL JOIN notes USING (source);
CREATE TABLE guarded AS TABLE e;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY noted ON guarded USING (EXISTS (SELECT FROM e JOIN notes USING (source)));
GRANT SELECT ON e, notes, noted, guarded TO regress_shifting;
ALTER TABLE notes ALTER note TYPE text;
SET ROLE regress_shifting;
SELECT count(*) FROM shortest_path('noted', 1, 2);
SELECT count(*) FROM shortest_path('guarded', 1, 2);

-- Whether an index can be built tells the graph's owner nothing of what it may not read.
CREATE TABLE mine (source int, target int, secret int);
SELECT create_graph('shifting', '{mine}');
SELECT create_path_index('shifting', 'secret');
RESET ROLE;
CREATE TABLE theirs AS SELECT 1 AS source, 2 AS target, 4711 AS secret;
CREATE VIEW built AS
  SELECT count(*) FROM path_cache WHERE graph = 'shifting' AND kind = 'index' AND state = 'ready';
SELECT create_graph('shifting', '{theirs}', replace => true);
GRANT SELECT (source, target) ON theirs TO regress_shifting;
SELECT warm_graph('shifting');
TABLE built;
GRANT SELECT (secret) ON theirs TO regress_shifting;
ALTER TABLE theirs ENABLE ROW LEVEL SECURITY;
SELECT warm_graph('shifting');
TABLE built;
ALTER TABLE theirs DISABLE ROW LEVEL SECURITY;
SELECT warm_graph('shifting');
TABLE built;

-- An owner who is gone learns nothing anyway.
DROP OWNED BY regress_shifting;
DROP ROLE regress_shifting;
TRUNCATE theirs;
INSERT INTO theirs VALUES (1, 2, 4711);
TABLE built;
SELECT warm_graph('shifting');
TABLE built;

-- Types that nest deeply, or in 2^40 ways.
BEGIN;
CREATE DOMAIN deep0 AS int;
DO $$ BEGIN
  FOR i IN 1..5000 LOOP EXECUTE format('CREATE DOMAIN deep%s AS deep%s', i, i - 1); END LOOP;
END $$;
SET LOCAL max_stack_depth = '100kB';
SELECT count(*) FROM shortest_path('SELECT 1 AS source, 2 AS target, NULL::deep5000 AS x', 1, 2);
ROLLBACK;
BEGIN;
CREATE TYPE wide0 AS ();
CREATE TABLE wide (source int, target int, x wide0);
INSERT INTO wide VALUES (1, 2);
CREATE TABLE wide_keys (source wide0, target wide0);
DO $$ BEGIN
  FOR i IN 1..40 LOOP
    EXECUTE format('CREATE TYPE wide%s AS ()', i);
    EXECUTE format('ALTER TYPE wide%s ADD ATTRIBUTE a wide%s, ADD ATTRIBUTE b wide%2$s', i - 1, i);
  END LOOP;
END $$;
SELECT count(*) FROM shortest_path('wide', 1, 2, edge_filter => 'x IS NULL');
SELECT count(*) FROM shortest_path('wide_keys', '(,)'::text, '(,)');
ROLLBACK;

-- A function that only claims to be immutable writes nothing, wherever it is folded or checked.
CREATE TABLE trace (x int);
CREATE FUNCTION scribble() RETURNS int LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO trace VALUES (1);
  RETURN 0;
EXCEPTION WHEN read_only_sql_transaction THEN
  RETURN 0;
END $$;
CREATE FUNCTION zero() RETURNS int IMMUTABLE LANGUAGE plpgsql SET search_path FROM CURRENT
  AS 'BEGIN RETURN scribble(); END';
CREATE VIEW folded AS SELECT * FROM onward WHERE source > zero();
CREATE DOMAIN checked AS int CHECK (scribble() + VALUE > 0);
CREATE TABLE lists AS SELECT *, '{1}'::checked[] AS list FROM onward;
CREATE VIEW listed AS TABLE lists;
CREATE TABLE partial AS SELECT i AS source, i + 1 AS target FROM generate_series(1, 20000) i;
CREATE INDEX ON partial (source) WHERE target > zero();
TRUNCATE trace;
SELECT count(*) FROM shortest_path('onward', 2, 4, turn_filter => 'e.source > prev.source + zero()');
SELECT count(*) FROM aql('FOR r IN folded RETURN r.source');
SELECT count(*) FROM shortest_path('listed', 2, 4, turn_filter => 'e.list = prev.list');
SELECT count(*) FROM shortest_path('partial', 1, 3);
SELECT count(*) FROM trace;

\i sql/support/end.sql
