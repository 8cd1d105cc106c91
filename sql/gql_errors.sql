-- Mistakes, constructs that are not supported, and limits.
CREATE SCHEMA gql_errors;
SET search_path = gql_errors, _pg_paths, public;

CREATE TABLE city (id int PRIMARY KEY, name text);
CREATE TABLE road (source int REFERENCES city, target int REFERENCES city, distance int);
INSERT INTO city VALUES (1, 'a'), (2, 'b');
INSERT INTO road VALUES (1, 2, 1), (2, 1, -2);

SELECT * FROM gql('road', $$MATCH (å {name: 'é'})-[e]->(b RETURN b$$);
SELECT * FROM gql('road', 'MATCH (a:Citty) RETURN a');
SELECT * FROM gql('road', 'MATCH ()-[e COST e.distanse]->+() RETURN 1');
SELECT * FROM gql('road', 'MATCH (a) RETURN a OTHERWISE MATCH (a)->() RETURN a');

\pset format unaligned
\pset tuples_only on
CREATE FUNCTION failure(query text, params jsonb DEFAULT '{}') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    PERFORM FROM gql('road', query, params);
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(' ', SQLSTATE, SQLERRM, '[' || nullif(hint, '') || ']');
END $$;

SELECT failure(query) FROM unnest(ARRAY[
    '', 'MATCH (a)', 'MATCH (a) RETURN a; RETURN a', 'MATCH ANY 2 GROUPS (a) RETURN a', 'MATCH ((a))+ RETURN a',
    'MATCH ()-[:raod]->() RETURN 1', 'MATCH (a) RETURN a.nmae', 'MATCH (start) RETURN strat', 'RETURN $x',
    'MATCH ()->{3,2}() RETURN 1', 'MATCH ()->{1.5}() RETURN 1', 'RETURN 1 LIMIT -1',
    'MATCH (a)-[a]->() RETURN 1', 'MATCH p = (a), p = (b) RETURN 1', 'MATCH (a) RETURN a, a',
    'MATCH (a) WHERE a.name RETURN a', 'MATCH (a) RETURN a.name * 2', 'MATCH (a) RETURN nodes(a)',
    'MATCH (a)-[e COST a.name]->() RETURN 1', 'MATCH ()-[e]->+() RETURN type(e)', 'FOR x IN 1 RETURN x',
    'MATCH (a) WHERE count(*) > 1 RETURN a', 'MATCH (a) RETURN a.id + count(*)', 'RETURN sum(count(*))',
    'MATCH (a) RETURN DISTINCT a.name ORDER BY a.id', 'RETURN size(1, 2)', 'RETURN lenght([])', 'RETURN 1 / 0',
    'INSERT (:City)', 'MATCH (a) SET a.name = 1 RETURN a', 'MATCH (a)~(b) RETURN a',
    'MATCH (q = (a)->(b)) RETURN q', 'RETURN point({x: 1})',
    'MATCH (a)-[*BFS]->()->() RETURN a', 'MATCH (a)((x)->+(z) WHERE x.id < z.id)? RETURN 1',
    'RETURN ' || repeat('(', 101) || '1' || repeat(')', 101), 'RETURN 1' || repeat(' + 1', 500),
    'RETURN 1' || repeat(' ', 1048576), 'MATCH ()' || repeat('->()', 100) || ' RETURN 1',
    repeat('FILTER true ', 200) || 'RETURN 1', 'RETURN ' || repeat('nullif(', 40) || '1' || repeat(', 2)', 40)
]) AS query;
-- A hint leads to a query that runs.
SELECT failure(wrong), failure(mended) FROM (VALUES
    ('MATCH p = ()->() RETURN p.nodes', 'MATCH p = ()->() RETURN p.vertices'),
    ('MATCH (a:$x) RETURN a', 'MATCH (a) WHERE "city" IN labels(a) RETURN a'),
    ('RETURN trim("x" FROM "xa")', 'RETURN btrim("xa", "x")'),
    ('LET c = "x" RETURN trim(LEADING c FROM "xa")', 'LET c = "x" RETURN ltrim("xa", c)'),
    ('RETURN CASE "a" WHEN STARTS WITH "a" THEN 1 END', 'RETURN CASE WHEN "a" STARTS WITH "a" THEN 1 END AS n'),
    ('MATCH (a) FINISH', 'MATCH (a) RETURN a'),
    ('MATCH (a) RETURN a.name GROUP BY a.id', 'MATCH (a) RETURN a.name GROUP BY a.id, a.name'),
    ('MATCH ()-[f]->() MATCH ()-[e WHERE e <> f]->+() RETURN 1',
     'MATCH ()-[f]->() MATCH ()-[e]->+() WHERE all(x IN e WHERE x <> f) RETURN 1'),
    ('MATCH ()-[e WHERE endNode(e).name = "a"]->+() RETURN 1', 'MATCH (()->(v) WHERE v.name = "a")+ RETURN 1')
) AS hinted(wrong, mended);
SELECT left(failure('MATCH CHEAPEST WALK ()-[e COST e.distance]->+() RETURN 1'), 2) <> 'no' AS refused;
SELECT failure('RETURN 1', '[]'), failure(NULL), failure('RETURN 1', NULL);

-- The functions behind a query serve nothing else.
\set VERBOSITY terse
SELECT _pg_paths_matches(0, NULL, NULL, NULL);
SELECT _pg_paths_property('0:1', 0, NULL::text);
SELECT _pg_paths_announce('[]', 0);
CREATE FUNCTION run(command text) RETURNS boolean LANGUAGE plpgsql STABLE AS 'BEGIN EXECUTE command; RETURN true; END';
CREATE VIEW calling AS SELECT 1 AS source, 2 AS target;
CREATE DOMAIN running AS int CHECK (run(current_setting('test.command')));
CREATE FUNCTION from_inside(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('test.command', 'SELECT ' || command, true);
    PERFORM FROM gql_table('calling', 'MATCH (a)->() RETURN a, 1 AS x') AS t(a jsonb, x running);
    RETURN 'no error';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;
SELECT command, from_inside(command) FROM unnest(ARRAY[
    '_pg_paths_matches(-1, NULL, NULL, NULL)', '_pg_paths_matches(1, NULL, NULL, NULL)',
    $$_pg_paths_matches(0, NULL, NULL, '{1}')$$, $$_pg_paths_property('0:1', 0, NULL::bigint)$$,
    $$_pg_paths_property('0:1', 9, NULL::jsonb)$$, $$_pg_paths_property('9:1', 0, NULL::jsonb)$$,
    $$_pg_paths_property('0:x', 0, NULL::jsonb)$$, $$_pg_paths_announce('{"a": [1]}', 0)$$
]) AS command;
\set VERBOSITY default

SET client_min_messages = warning;
DROP SCHEMA gql_errors CASCADE;
