-- Queries that would take the server's memory, or outlast a cancel, if nothing bounded them; and
-- what a query in a cursor holds on to.
\set topic query_limits
\i sql/support/begin.sql

CREATE TABLE hop (id int PRIMARY KEY, source int, target int, ok bool, km text);
INSERT INTO hop VALUES (1, 1, 3, false, '10'), (2, 1, 2, true, '1,5'), (3, 2, 3, true, '2,5');
CREATE FUNCTION outcome(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
    context text;
BEGIN
    EXECUTE command INTO result;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS context = PG_EXCEPTION_CONTEXT;
    RETURN concat_ws(' ', SQLSTATE, SQLERRM, CASE WHEN context ~ 'pg_paths_' THEN context END);
END $$;
CREATE FUNCTION in_gql(query text) RETURNS text RETURN outcome(format('SELECT gql(%L, %L)', 'hop', query));
CREATE FUNCTION in_aql(query text) RETURNS text RETURN outcome(format('SELECT aql(%L)', query));
-- The part once for each number, which is %1$s in it, with the one before as %2$s.
CREATE FUNCTION times(part text, count int, separator text DEFAULT ' ') RETURNS text
    RETURN (SELECT string_agg(format(part, i, i - 1), separator) FROM generate_series(1, count) AS i);

-- A condition inside a pattern defines the candidates, also through the path's variable.
SELECT in_gql(format('MATCH p = %s ((a {_id: 1})-[r]->+(b {_id: 3}) WHERE %s) RETURN length(p)', selector, test))
FROM (VALUES ('ANY SHORTEST', 'all(x IN edges(p) WHERE x.ok)'), ('ALL SHORTEST', 'length(p) > 1'),
             ('CHEAPEST', 'path_cost(p) > 1')) AS cases(selector, test);
SELECT in_gql('MATCH p = ANY SHORTEST (a {_id: 1})-[r]->+(b {_id: 3} WHERE length(p) > 1) RETURN length(p)');
SELECT in_gql('MATCH p = (a)-[r WHERE length(p) > 1]->+(b) RETURN length(p)');

-- Long literals are one parameter.
SELECT in_aql('RETURN LENGTH({' || times('a%s: 1', 70000, ',') || '})');
SELECT in_gql('FOR r IN [' || times('{n: -0%s, s: "\"\n", f: [.5, 00, null]}', 9000, ',') || '] RETURN sum(r.n), max(r.s), min(r.f)');

-- What is too much to plan is refused.
SELECT in_aql('LET x = 1 RETURN {' || times('a%s: x', 70000, ',') || '}');
SELECT in_gql('RETURN ' || times('%s', 1001, ','));
SELECT in_gql('MATCH ' || times('(a%s)', 501, ',') || ' RETURN 1');

-- Values that double.
SET pg_paths.work_mem = '8MB';
SELECT in_aql('LET a0 = [1] ' || times('LET a%s = [a%s, a%2$s]', 26) || ' RETURN LENGTH(a26)');
SELECT in_aql('LET a0 = 1 ' || times('LET a%s = {x: a%s, y: a%2$s}', 26) || ' RETURN LENGTH(a26)');
SELECT in_gql('LET a0 = 1 ' || times('LET a%s = {x: a%s, y: a%2$s}', 60) || ' RETURN a60 IS NULL');
SELECT in_gql('LET a0 = [1] ' || times('LET a%s = a%s + a%2$s', 40) || ' RETURN size(a40)');
SELECT in_gql('LET a0 = "x" ' || times('LET a%s = a%s + a%2$s', 40) || ' RETURN size(a40)');
SELECT in_gql('LET a0 = "xx" ' || times('LET a%s = replace(a%s, "x", a%2$s)', 9) || ' RETURN size(a9)');
SELECT in_gql('LET a = range(1, 1000) RETURN size([x IN a | a])');
SELECT in_gql('LET a = range(1, 1000) FOR x IN a RETURN size(collect(a))');
SELECT in_gql('RETURN size(range(1, 9223372036854775807))');
SELECT in_gql('RETURN range(9223372036854775806, 9223372036854775807)');
-- Each of these fits, but not all of them.
SELECT in_gql(times('LET a%s = range(%s, 100000)', 20) || ' RETURN ' || times('size(a%s)', 20, '+') || ' AS n');
RESET pg_paths.work_mem;

-- Strings that the server's own functions would compare position by position, for hours.
CREATE TABLE long_texts AS
    SELECT jsonb_build_object('text', repeat('a', 600000), 'part', repeat('a', 150000) || 'b' || repeat('a', 150000)) AS params;
SELECT gql('hop', 'RETURN $text CONTAINS $part AS c, size(replace($text, $part, "")) AS r, size(split($text, $part)) AS s,
                   size(btrim($text, replace($part, "a", "c") + "a")) AS t', params) FROM long_texts;
SELECT aql('RETURN [CONTAINS(@text, @part), FIND_FIRST(@part, "b"), LENGTH(SPLIT(@text, @part))]', params) FROM long_texts;
SELECT in_gql('LET a0 = "x" ' || times('LET a%s = a%s + a%2$s', 23) || ' RETURN a23 =~ "x*"');
SELECT count(*) FILTER (WHERE aql::boolean <> (text LIKE pattern)) AS differences
FROM unnest('{"", a, ab, aab, "a%b", abab}'::text[]) AS text,
    unnest('{"", %, _, a%, %b, %ab, a_b, "a\\%b", %a%b, _%_}'::text[]) AS pattern,
    aql('RETURN @t LIKE @p', jsonb_build_object('t', text, 'p', pattern));

-- Long parameters take another way to the statement.
SELECT gql('hop', 'MATCH (a WHERE a._id IN $ids)-[e]->() FILTER NOT e.km IN $names
                   RETURN collect(e.id) AS edges, size($ids) AS ids, $names[1] AS name, $rows[-1].n AS n', params),
       aql('RETURN [29999 IN @ids, 0 IN @ids, @names[1] IN @names, LENGTH(@rows)]', params)
FROM (SELECT jsonb_build_object('ids', jsonb_agg(i), 'names', '["10", "\"\\,", "2,5"]' || jsonb_agg('name ' || i),
                                'rows', jsonb_agg(jsonb_build_object('n', i))) AS params
      FROM generate_series(1, 40000) AS i) AS long_lists;

-- Text that looks like numbers is not passed over in silence.
SELECT in_gql('MATCH ()-[e WHERE e.km < 3]->() RETURN count(*)');
SELECT in_aql('RETURN LENGTH(FOR e IN hop FILTER e.km IN [10] RETURN 1)');

-- No error shows generated SQL.
CREATE VIEW failing AS SELECT 1 AS _key, 1 / (id - 1) AS n FROM hop;
SELECT in_aql('FOR f IN failing RETURN f.n');
SELECT in_gql('RETURN "a" =~ "("');

-- The rows behind references stay where they are while a cursor may still read them.
CREATE TABLE lanes (source int, target int, name text) PARTITION BY LIST (source);
CREATE TABLE all_lanes PARTITION OF lanes DEFAULT;
INSERT INTO lanes VALUES (3, 4, '3-4'), (2, 3, '2-3'), (7, 8, '7-8'), (1, 2, '1-2');
CREATE INDEX lanes_by_source ON all_lanes (source);
\set ON_ERROR_ROLLBACK on
BEGIN;
DECLARE paths CURSOR FOR SELECT * FROM gql('lanes', 'MATCH ANY SHORTEST ({_id: 1})-[e]->{1,3}() RETURN e.name');
FETCH 1 FROM paths;
CLUSTER all_lanes USING lanes_by_source;
TRUNCATE lanes;
FETCH ALL FROM paths;
CLUSTER all_lanes USING lanes_by_source;
DECLARE unfinished CURSOR FOR SELECT * FROM gql('lanes', 'MATCH ()-[e]->() RETURN e.name < "9" AS r');
SAVEPOINT before_fetch;
FETCH 1 FROM unfinished;
ROLLBACK TO before_fetch;
FETCH 1 FROM unfinished;
CLOSE unfinished;
TRUNCATE lanes;
COMMIT;

\i sql/support/end.sql
