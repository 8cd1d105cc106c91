-- AQL's traversals and path statements on random graphs, against recursive SQL that lists every walk.
CREATE SCHEMA aql_traversals;
SET search_path = aql_traversals, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE node (id int PRIMARY KEY, h int);
CREATE TABLE link (id int PRIMARY KEY, source int REFERENCES node, target int REFERENCES node, km int);
CREATE VIEW docs AS SELECT 'docs/' || id AS _id, * FROM node;
CREATE VIEW exported AS SELECT id::text AS _key, 'docs/' || source AS _from, 'docs/' || target AS _to, id, km FROM link;

CREATE FUNCTION is_unique(items int[]) RETURNS boolean
    RETURN (SELECT count(DISTINCT i) = count(*) FROM unnest(items) AS i);

-- From vertex 1. A walk stops at a vertex of height `stop`, and a NULL weight is 2.
CREATE FUNCTION walks(way text, most int, stop int)
    RETURNS TABLE (vertices int[], edges int[], weights int[]) LANGUAGE sql AS $$
    WITH RECURSIVE steps AS (
        SELECT id, source AS a, target AS b, km FROM link WHERE way <> 'INBOUND'
        UNION SELECT id, target, source, km FROM link WHERE way <> 'OUTBOUND'
    ), w(v, vertices, edges, weights) AS (
        SELECT 1, '{1}'::int[], '{}'::int[], '{0}'::int[]
        UNION ALL
        SELECT b, vertices || b, edges || steps.id, weights || weights[cardinality(weights)] + coalesce(km, 2)
        FROM w JOIN node ON node.id = v JOIN steps ON a = v WHERE cardinality(edges) < most AND h <> stop)
    SELECT vertices, edges, weights FROM w
$$;

CREATE TABLE outcomes (kind text, query text, is_right boolean, size int);
DO $$
DECLARE
    c record;
    query text;
    got jsonb;
    wanted jsonb;
BEGIN
    FOR seed IN 1..coalesce(current_setting('test.graphs', true)::int, 6) LOOP
        DELETE FROM link;
        DELETE FROM node;
        INSERT INTO node SELECT i, abs(hashint4(seed * 50 + i)) % 4 FROM generate_series(1, 5) AS i;
        INSERT INTO link SELECT i, CASE i WHEN 1 THEN 1 ELSE 1 + abs(hashint4(seed * 100 + i)) % 5 END,
            1 + abs(hashint4(-seed * 100 - i)) % 5, nullif(abs(hashint4(seed * 7777 + i)) % 6, 5)
        FROM generate_series(1, 9) AS i;

        FOR c IN SELECT way, "order", vertices, edges, r % 3 AS least, r % 3 + r / 3 % 3 AS most, r / 9 % 6 AS stop,
                    CASE r / 54 % 2 WHEN 0 THEN 'node' ELSE 'docs' END AS start,
                    CASE r / 54 % 2 WHEN 0 THEN 'link' ELSE 'exported' END AS graph, r / 108 % 8 AS goal
                FROM unnest('{OUTBOUND,INBOUND,ANY}'::text[]) AS way, unnest('{dfs,bfs,weighted}'::text[]) AS "order",
                    (VALUES ('none', 'none'), ('none', 'path'), ('path', 'path')) AS u(vertices, edges),
                    abs(hashtext(concat(seed, way, "order", vertices, edges))) AS r
        LOOP
            query := format($q$FOR v, e, p IN %s..%s %s '%s/1' %s %s
                OPTIONS {order: %L, uniqueVertices: %L, uniqueEdges: %L, weightAttribute: 'km', defaultWeight: 2} %s
                RETURN [p.vertices[*].id, p.edges[*].id, p.weights, v.id, e.id]$q$,
                c.least, c.most, c.way, c.start, c.graph, CASE WHEN c.stop < 4 THEN 'PRUNE v.h == ' || c.stop END,
                c."order", c.vertices, c.edges, CASE WHEN c.goal IN (1, 2, 3) THEN format('FILTER v._id == "%s/%s"', c.start, c.goal) END);
            SELECT jsonb_agg(r) INTO got FROM aql(query) AS r;
            SELECT jsonb_agg(r ORDER BY r) INTO wanted FROM walks(c.way, c.most, c.stop), jsonb_build_array(vertices, edges,
                CASE c."order" WHEN 'weighted' THEN weights ELSE ARRAY(SELECT generate_series(0, cardinality(edges))) END,
                vertices[cardinality(vertices)], edges[cardinality(edges)]) AS r
            WHERE cardinality(edges) >= c.least AND (c.vertices = 'none' OR is_unique(vertices))
                AND (c.edges = 'none' OR is_unique(edges)) AND (c.goal NOT IN (1, 2, 3) OR vertices[cardinality(vertices)] = c.goal);
            INSERT INTO outcomes
            SELECT 'paths', query, jsonb_agg(r ORDER BY r) IS NOT DISTINCT FROM wanted, count(*) FROM jsonb_array_elements(got) AS r;

            -- Depth first, a path extends a part of the one before it. Otherwise weights never fall.
            INSERT INTO outcomes
            SELECT c."order", query, bool_and(CASE WHEN c."order" <> 'dfs' THEN r -> 2 -> -1 >= before -> 2 -> -1
                ELSE jsonb_array_length(r -> 1) <= c.least OR c.goal IN (1, 2, 3)
                    OR starts_with(rtrim(before ->> 1, ']'), rtrim(((r -> 1) - -1)::text, ']')) END) IS NOT FALSE, count(*)
            FROM (SELECT r, lag(r) OVER () AS before FROM jsonb_array_elements(got) AS r) AS pairs;
        END LOOP;

        FOR c IN SELECT * FROM unnest('{OUTBOUND,INBOUND,ANY}'::text[]) AS way LOOP
            -- With global uniqueness, each vertex comes once, at its least distance.
            INSERT INTO outcomes
            SELECT 'global', q, (SELECT jsonb_agg(r ORDER BY r) FROM aql(q) AS r) = (
                SELECT jsonb_agg(jsonb_build_array(v, d) ORDER BY v) FROM (
                    SELECT vertices[cardinality(vertices)] AS v,
                        min(CASE "order" WHEN 'bfs' THEN cardinality(edges) ELSE weights[cardinality(weights)] END) AS d
                    FROM walks(c.way, 4, 3) GROUP BY 1) AS nearest), 1
            FROM unnest('{bfs,weighted}'::text[]) AS "order", format($q$FOR v, e, p IN 0..9 %s 'node/1' link PRUNE v.h == 3
                OPTIONS {order: %L, uniqueVertices: 'global', weightAttribute: 'km', defaultWeight: 2}
                RETURN [v.id, LAST(p.weights)]$q$, c.way, "order") AS q;

            WITH routes AS (
                SELECT to_jsonb(edges) AS edges, weights[cardinality(weights)] AS weight
                FROM walks(c.way, 4, -1) WHERE is_unique(vertices) AND vertices[cardinality(vertices)] = 2
            ), statements(statement, expected) AS (VALUES
                ('FOR p IN 2..3 %s K_PATHS %s RETURN p.edges[*].id', ARRAY(SELECT edges FROM routes WHERE jsonb_array_length(edges) IN (2, 3))),
                ('FOR p IN %s K_SHORTEST_PATHS %s %s LIMIT 3 RETURN p.weight', ARRAY(SELECT to_jsonb(weight) FROM routes ORDER BY weight LIMIT 3)),
                ('FOR p IN %s ALL_SHORTEST_PATHS %s %s RETURN p.edges[*].id', ARRAY(SELECT edges FROM routes WHERE weight = (SELECT min(weight) FROM routes))),
                ('FOR v, e IN %s SHORTEST_PATH %s %s FILTER e COLLECT c = 1 AGGREGATE w = SUM(NOT_NULL(e.km, 2)) RETURN w',
                    ARRAY(SELECT to_jsonb(weight) FROM routes ORDER BY weight LIMIT 1)))
            INSERT INTO outcomes
            SELECT 'statements', q, ARRAY(SELECT r FROM aql(q) AS r ORDER BY r) = ARRAY(SELECT unnest(expected) ORDER BY 1), cardinality(expected)
            FROM statements, format(statement, c.way, $q$'node/1' TO 'node/2' link$q$, $q$OPTIONS {weightAttribute: 'km', defaultWeight: 2}$q$) AS q;
        END LOOP;
    END LOOP;
END $$;

SELECT kind, query FROM outcomes WHERE is_right IS NOT TRUE LIMIT 5;
SELECT kind, sum(size) > 30 AS is_covered FROM outcomes GROUP BY kind ORDER BY kind;

-- Collections, and what surrounds a traversal
CREATE TABLE person (name text PRIMARY KEY);
CREATE TABLE city (name text PRIMARY KEY);
CREATE TABLE knows (a text REFERENCES person, b text REFERENCES person, close boolean);
CREATE TABLE lives (a text REFERENCES person, b text REFERENCES city);
INSERT INTO person VALUES ('ann'), ('bob'), ('cy');
INSERT INTO city VALUES ('rome');
INSERT INTO knows VALUES ('ann', 'bob', true), ('bob', 'cy', true), ('ann', 'cy', false);
INSERT INTO lives VALUES ('cy', 'rome');
CREATE TABLE users (_id text PRIMARY KEY);
CREATE TABLE posts (_id text PRIMARY KEY);
CREATE TABLE likes (_from text, _to text);
INSERT INTO users VALUES ('users/a'), ('users/b'), ('users/alone');
INSERT INTO posts VALUES ('posts/p');
INSERT INTO likes VALUES ('users/a', 'users/b'), ('users/a', 'posts/p');

SELECT q, (SELECT jsonb_agg(r ORDER BY r) FROM aql(q) AS r) FROM unnest(ARRAY[
    $$FOR v IN OUTBOUND 'person/ann' knows RETURN v.name$$,
    $$FOR v IN 2 OUTBOUND {_id: 'person/ann'} knows, lives RETURN v._id$$,
    $$FOR v IN 1..3 OUTBOUND 'person/bob' knows, lives OPTIONS {edgeCollections: 'knows', parallelism: 4} RETURN v._id$$,
    $$FOR v IN 0..1 INBOUND 'city/rome' knows, lives OPTIONS {vertexCollections: ['person']} RETURN v._id$$,
    $$FOR v IN OUTBOUND 'person/bob' knows, lives OPTIONS {vertexCollections: ['city'], edgeCollections: []} RETURN v._id$$,
    $$FOR v IN OUTBOUND 'users/a' likes OPTIONS {vertexCollections: 'posts'} RETURN v._id$$,
    $$FOR v IN 0..1 ANY 'users/alone' likes RETURN v._id$$,
    $$FOR v IN 1..3 OUTBOUND 'person/bob' knows, lives PRUNE done = IS_SAME_COLLECTION(city, v) FILTER done RETURN v.name$$,
    $$FOR v, e IN 0..3 OUTBOUND 'person/ann' knows PRUNE e == null RETURN v.name$$,
    $$FOR v, e, p IN 1..9 OUTBOUND 'person/ann' knows OPTIONS {bfs: true, uniqueVertices: 'global'}
      FILTER p.edges[*].close ALL == true FILTER v.name == 'cy' LIMIT 1 RETURN p.vertices[*].name$$,
    $$FOR u IN person LET n = LENGTH(FOR v IN 1..2 OUTBOUND u knows PRUNE v.name > u.name RETURN 1) RETURN [u.name, n]$$,
    $$FOR v, e, p IN INBOUND 'city/rome' lives RETURN p$$,
    $$FOR v IN OUTBOUND 'person/nobody' knows RETURN v$$
]) AS q;

\set VERBOSITY terse
SELECT * FROM aql($$FOR v IN OUTBOUND 'person/ann' knows OPTIONS {uniqueVertices: 'global'} RETURN v$$);
SELECT * FROM aql($$FOR v IN OUTBOUND 'person/ann' knows OPTIONS {uniqueEdges: 'global'} RETURN v$$);
SELECT * FROM aql($$FOR v IN OUTBOUND 'person/ann' knows OPTIONS {edgeCollections: 'lives'} RETURN v$$);
SELECT * FROM aql($$FOR v, v IN OUTBOUND 'person/ann' knows RETURN v$$);
SELECT * FROM aql($$FOR v IN OUTBOUND 'person/ann' knows, INBOUND knows RETURN v$$);
SELECT * FROM aql($$FOR v IN 3 OUTBOUND 'person/ann' knows OPTIONS {order: 'weighted', weightAttribute: 'close'} RETURN v$$);
SELECT * FROM aql($$FOR p IN OUTBOUND K_PATHS 'person/nobody' TO 'person/cy' knows RETURN p$$);
\set VERBOSITY default

-- Without a vertex table, the name before the slash does not matter, even if a key has it too.
CREATE TABLE pairs (source text, target text);
INSERT INTO pairs VALUES ('a', 'b'), ('kv/a', 'c');
SELECT * FROM aql($$FOR v IN OUTBOUND 'kv/a' pairs RETURN v._key$$);

SET client_min_messages = warning;
DROP SCHEMA aql_traversals CASCADE;
