-- Each rewrite gives the answer of the query as written, on random graphs, in every mode and direction.
CREATE SCHEMA query_rewrites;
SET search_path = query_rewrites, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE node (id int PRIMARY KEY, h int);
CREATE TABLE link (id int PRIMARY KEY, source int REFERENCES node, target int REFERENCES node,
                   km int, toll int, gain int, dep int, arr int);
CREATE TABLE bare (LIKE link INCLUDING INDEXES);

-- With loops, parallel edges, nulls, zeros and, in gain, negative numbers.
CREATE PROCEDURE make_graph(seed int) LANGUAGE sql AS $$
    DELETE FROM bare; DELETE FROM link; DELETE FROM node;
    INSERT INTO node SELECT i, nullif(abs(hashint4(seed * 50 + i)) % 7, 6) FROM generate_series(1, 5) AS i;
    INSERT INTO link SELECT i, CASE i WHEN 1 THEN 1 ELSE 1 + r[1] % 5 END, 1 + r[2] % 5, r[3] % 5, nullif(r[4] % 6, 5),
        r[5] % 7 - 2, r[6] % 6, r[6] % 6 + r[7] % 2
    FROM generate_series(1, 9) AS i,
        LATERAL (SELECT array_agg(abs(hashint4(seed * 1000 + i * 10 + k))) FROM generate_series(1, 7) AS k) AS s(r);
    INSERT INTO bare SELECT * FROM link;
$$;

CREATE FUNCTION answer(graph text, query text, rewrites boolean) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('pg_paths.rewrite_queries', rewrites::text, true);
    IF query LIKE 'FOR %' THEN RETURN (SELECT jsonb_agg(r ORDER BY r) FROM aql(query) AS r); END IF;
    RETURN (SELECT jsonb_agg(r ORDER BY r) FROM gql(graph, query) AS r);
END $$;

-- In a query, MODE stands for a mode and ~ for an arrow. What ties may change is not returned.
-- The plan must contain `shows`, so that a rewrite that no longer applies is noticed.
CREATE TABLE cases (n serial, shows text, query text, graph text DEFAULT 'link');
INSERT INTO cases (shows, query) VALUES
('one path', 'MATCH (a) OPTIONAL MATCH MODE (a)~[]~{2,4}(b) RETURN a.id, count(DISTINCT b)'),
('one path', 'MATCH (a) OPTIONAL MATCH MODE (a)~[]~{1,3}(b) RETURN count(DISTINCT b)'),
('counted', 'MATCH (a) OPTIONAL MATCH MODE (a)~[]~{2,3}(b) RETURN a.id, count(b)'),
('all paths', 'MATCH (a) OPTIONAL MATCH MODE (a)~[]~{2,3}(b) RETURN a.id, count(*)'),
('all paths', 'MATCH (a) OPTIONAL MATCH p = MODE (a)~[]~{1,2}(b) FILTER b IS NULL OR b.id = 2 RETURN length(p) AS n ORDER BY n LIMIT 9'),
('2 shortest', 'MATCH (a) OPTIONAL MATCH p = MODE (a)~[]~{2,3}(b) RETURN length(p) AS n ORDER BY n LIMIT 2'),
('each target once', 'MATCH MODE (a WHERE a.id < 4)~[]~{1,3}(b) WITH DISTINCT b LIMIT 9 RETURN b.id'),
('each target once', 'MATCH MODE ()~[]~{2}(b) WITH DISTINCT b AS c LIMIT 2 RETURN count(*)'),
('one path', 'MATCH MODE (a {id: 1})~[]~{1,4}(b) RETURN DISTINCT b.id'),
('one path', 'MATCH MODE (a)~[]~{2,4}(b) RETURN DISTINCT a.id, b.id'),
('one path', 'MATCH MODE (a)~[]~{3}(b) RETURN a.id, count(DISTINCT b), max(b.h)'),
('one path.*counted', 'MATCH MODE (a WHERE a.id < 3)~[]~{1,3}(b) RETURN count(DISTINCT b)'),
('one path', 'MATCH p = MODE (a {id: 1})~[]~{0,2}(m WHERE m.h > 1)~[]~{1,2}(b) RETURN b.id, min(length(p))'),
('one path', 'MATCH (a) WHERE EXISTS { MATCH MODE (a)~[]~{2,4}({id: 2}) } RETURN a.id'),
('one path', 'MATCH MODE (a {id: 1})~[]~{1,3}(b) WITH DISTINCT b RETURN count(*)'),
('all paths', 'MATCH MODE (a {id: 1})~[]~{1,3}(b) RETURN count(DISTINCT b), count(b)'),
('all paths', 'MATCH MODE (a {id: 1})~[e]~{1,3}(b) RETURN DISTINCT b.id, min(e.km)'),
('counted', 'MATCH MODE (a)~[e WHERE e.km > 0]~{0,3}(b) RETURN count(*)'),
('counted', 'MATCH MODE (a)~[]~(m)~[]~(b) RETURN count(*)'),
('counted', 'MATCH (a) MATCH p = MODE (a)~[]~()~[]~{0,2}(b) RETURN a.id, count(p) AS n ORDER BY n'),
('counted', 'MATCH MODE (a {id: 1})~[]~{0,2}()~[]~{0,2}(b) RETURN count(*)'),
('each edge', 'MATCH p = MODE (a)~[e]~{0,3}(b) WHERE all(x IN e WHERE x.toll < 4) RETURN a.id, e.id'),
('each edge', 'MATCH p = MODE (a)~[]~()~[]~{1,2}(b) WHERE none(x IN edges(p) WHERE x.toll = a.h) AND NOT any(x IN edges(p) WHERE x.toll = 1) RETURN [x IN edges(p) | x.id]'),
('each vertex', 'MATCH p = MODE (a)~[e]~{0,3}(b) WHERE all(n IN nodes(p) WHERE n.h <> 2) RETURN a.id, e.id'),
('each vertex', 'MATCH MODE (a) ((x)~[e]~(y)){1,3} (b) WHERE none(n IN y WHERE n.h = 1) RETURN e.id'),
('each edge', 'UNWIND [2, 4] AS most MATCH p = MODE (a {id: 1})~[]~{1,3}(b) WITH most, edges(p) AS r WHERE all(x IN r WHERE x.km < most) RETURN most, size(r)'),
('each edge', 'MATCH p = SHORTEST 2 MODE ((a)~[e]~{1,4}(b) WHERE all(k IN e.km WHERE k > 0)) RETURN a.id, b.id, length(p)'),
('afterwards": ."all', 'MATCH p = ALL SHORTEST MODE (a)~[e]~{1,3}(b) WHERE all(x IN e WHERE x.km > 0) RETURN e.id'),
('as a bound', 'MATCH p = MODE (a {id: 1})~[e]~{0,4}(b) WHERE length(p) < 3.5 AND 2 < size(nodes(p)) RETURN e.id'),
('as a bound', 'MATCH p = ANY SHORTEST MODE ((a)~[e]~{1,4}(b) WHERE size(e) = 3) RETURN a.id, b.id'),
('as a bound', 'MATCH p = MODE (a {id: 1})~[e COST e.gain]~{0,3}(b) WHERE path_cost(p) < 2 RETURN e.id'),
('as a bound', 'MATCH p = CHEAPEST 2 MODE ((a)~[e COST e.km]~{0,3}(b) WHERE sum(e.toll) < 4) RETURN a.id, b.id, path_cost(p)'),
('as a bound', 'MATCH p = MODE (a {id: 1})~[e]~{1,4}(b) WHERE sum(e.gain) <= 1 RETURN e.id'),
('as a bound', 'MATCH p = MODE (a {id: 1})~[]~{0,4}(b) WITH p, reduce(s = 1, x IN edges(p) | s + x.toll + 1) AS t WHERE t <= 7 RETURN t, length(p)'),
('each turn', 'MATCH MODE (a)~[e]~{0,4}(b) WHERE all(i IN range(0, size(e) - 2) WHERE e[i].arr <= e[i + 1].dep) RETURN a.id, e.id'),
('each turn', 'MATCH p = CHEAPEST MODE ((a)~[e COST e.km]~{1,3}(b) WHERE none(i IN range(1, length(p) - 1) WHERE e[i - 1].toll = edges(p)[i].toll)) RETURN a.id, b.id, path_cost(p)'),
('path grows', 'MATCH MODE (a WHERE a.id < 3)~[e]~{0,4}(b) WHERE allReduce(s = 0, x IN e | s + x.gain, s >= 0) RETURN e.id'),
('path grows', 'MATCH p = SHORTEST 2 MODE ((a)~[e]~{1,4}(b) WHERE allReduce(s = 0, x IN e | s + x.gain, s >= 0 AND s < 6)) RETURN a.id, b.id, length(p)'),
('path grows', 'MATCH p = CHEAPEST 2 GROUPS MODE ((a)~[e COST e.km]~{1,3}(b) WHERE allReduce(s = 1, x IN e | s * x.gain, s <> 0) AND length(p) <> 2) RETURN a.id, e.id'),
('path grows', 'MATCH p = ALL SHORTEST MODE ((a)~[e]~{1,4}(b {id: 2}) WHERE all(x IN e WHERE x.km >= a.h)) RETURN a.id, e.id'),
('path grows', 'MATCH (a)~[*WSHORTEST 3 (e, n | e.km) t (e, n, p, w | w <= 5 AND length(p) <> e.toll)]~(b) RETURN a.id, b.id, t'),
('as a bound.*each edge|each edge.*as a bound', 'MATCH (a)~[r *BFS (e, n, p | size(edges(p)) < 3 AND last(edges(p)).toll <> e.km)]~(b) RETURN a.id, b.id, size(r)'),
('as a bound', 'MATCH p = MODE (a {id: 1})~[e]~{0,4}(b) WHERE 1 < length(p) <= 3 RETURN e.id'),
('enough have passed', 'MATCH p = CHEAPEST 3 MODE ((a)~[e COST e.gain]~{1,3}(b) WHERE sum(e.km) % 2 = 1) RETURN a.id, b.id, path_cost(p)'),
('enough have passed', 'MATCH p = SHORTEST 2 GROUPS MODE ((a {id: 1})~[e]~{0,2}(m)~[f]~{0,2}(b) WHERE m.h > b.h) RETURN e.id, f.id'),
('enough have passed', 'MATCH ANY 2 MODE ((a)~[e]~{1,3}(b) WHERE any(x IN e WHERE x.km = 1)) RETURN a.id, b.id'),
('3 shortest', 'MATCH p = MODE (a {id: 1})~[]~{1,4}(b) RETURN length(p) AS n ORDER BY n SKIP 1 LIMIT 2'),
('4 shortest', 'MATCH p = MODE (a)~[]~{2,4}(b) RETURN length(p), a.id, b.id ORDER BY length(p), b.id, a.id LIMIT 4'),
('2 shortest groups', 'MATCH p = MODE (a {id: 1})~[e]~{1,4}(b) RETURN e.id ORDER BY size(e), e.id LIMIT 2'),
('4 cheapest', 'MATCH p = MODE (a {id: 1})~[e]~{0,3}(b) RETURN sum(e.toll) AS t, path_cost(p) = length(p) ORDER BY t LIMIT 4'),
('3 cheapest', 'MATCH p = MODE (a {id: 1})~[]~{1,3}({id: 2}) WITH reduce(s = 0, x IN edges(p) | x.gain + x.toll + s) AS t ORDER BY t LIMIT 3 RETURN t'),
('3 cheapest', 'MATCH p = MODE (a {id: 1})~[e COST e.gain]~{1,3}(b) LET c = path_cost(p) FILTER c <> 1 RETURN c ORDER BY c LIMIT 3'),
('2 widest', 'MATCH MODE (a {id: 1})~[e]~{1,3}({id: 3}) LET w = min(e.toll) RETURN w ORDER BY w DESC LIMIT 2'),
('2 cheapest', 'MATCH MODE (a {id: 1})~[e]~{0,3}(b) LET w = max(e.toll) RETURN w ORDER BY w LIMIT 2'),
('one path', $$FOR v IN 2..4 WAY 'node/1' link OPTIONS {UNIQUE} RETURN DISTINCT v.id$$),
('counted', $$FOR v IN 0..3 WAY 'node/1' link OPTIONS {UNIQUE} COLLECT WITH COUNT INTO n RETURN n$$),
('each edge.*each vertex', $$FOR v, e, p IN 0..3 WAY 'node/1' link OPTIONS {UNIQUE} FILTER p.edges[*].toll ALL < 4 && p.vertices[*].h NONE IN [0] RETURN p.edges[*].id$$),
('3 cheapest', $$FOR v, e, p IN 1..3 WAY 'node/1' link OPTIONS {UNIQUE} FILTER v._id == 'node/2' LET t = SUM(p.edges[*].toll) SORT t LIMIT 3 RETURN [t, LAST(p.weights) == LENGTH(p.edges)]$$),
('each edge.*as a bound', $$FOR p IN WAY K_SHORTEST_PATHS 'node/1' TO 'node/2' link OPTIONS {weightAttribute: 'km'} FILTER p.edges[*].id NONE IN [2, 3] FILTER p.weight < 7 LIMIT 2 RETURN p.weight$$),
('as a bound', $$FOR p IN 1..4 WAY K_PATHS 'node/1' TO 'node/2' link FILTER SUM(p.edges[*].toll) <= 5 AND LENGTH(p) == 2 RETURN p.edges[*].id$$);
INSERT INTO cases (graph, shows, query) VALUES
('bare', 'each edge', 'MATCH p = MODE (a)~[e]~{0,3}(b) WHERE none(n IN nodes(p) WHERE n._id = 2) RETURN a._id, e.id'),
('bare', 'one path', 'MATCH MODE (a)~[]~{1,4}(a) RETURN DISTINCT a._id');

CREATE TABLE queries AS
SELECT DISTINCT n, graph, shows, replace(replace(replace(
    regexp_replace(query, '~(\[[^~]*\])~', arrow, 'g'), 'MODE', mode), 'WAY', way), 'UNIQUE', uniqueness) AS query
FROM cases,
    (VALUES ('-\1->', 'OUTBOUND'), ('<-\1-', 'INBOUND'), ('-\1-', 'ANY')) AS d(arrow, way),
    (VALUES ('WALK', $$uniqueEdges: 'none'$$), ('TRAIL', ''), ('SIMPLE', $$order: 'bfs'$$),
            ('ACYCLIC', $$uniqueVertices: 'path'$$)) AS m(mode, uniqueness);

CREATE TABLE outcomes (seed int, n int, query text, rewritten jsonb, as_written jsonb);
DO $$
BEGIN
    FOR seed IN 1..coalesce(current_setting('test.graphs', true)::int, 2) LOOP
        CALL make_graph(seed);
        INSERT INTO outcomes SELECT seed, n, query, answer(graph, query, true), answer(graph, query, false) FROM queries;
    END LOOP;
END $$;

-- No answers that differ, no case without an answer, and no plan that lacks its rewrite.
SELECT DISTINCT ON (n) * FROM outcomes WHERE rewritten IS DISTINCT FROM as_written ORDER BY n, seed, query;
SELECT n FROM outcomes GROUP BY n HAVING count(as_written) = 0;
SELECT query, plan FROM (SELECT DISTINCT ON (n) * FROM queries ORDER BY n, query) AS q,
    LATERAL (SELECT jsonb_agg(r)::text FROM aql('EXPLAIN ' || query) AS r WHERE query LIKE 'FOR %' HAVING count(*) > 0
             UNION ALL
             SELECT jsonb_agg(r)::text FROM gql(graph, 'EXPLAIN ' || query) AS r WHERE query NOT LIKE 'FOR %' HAVING count(*) > 0) AS e(plan)
WHERE plan !~ shows;

-- These would not end if all paths were listed.
CREATE TABLE grid AS
SELECT row_number() OVER (ORDER BY v, d)::int AS id, v AS source, v + d AS target, d AS km, 9 - d AS toll
FROM generate_series(0, 63) AS v, unnest('{1,8}'::int[]) AS d WHERE v + d < 64 AND (d = 8 OR v % 8 < 7);
ALTER TABLE grid ADD PRIMARY KEY (id);
SET statement_timeout = '60s';
SELECT * FROM gql('grid', 'MATCH ({_id: 0})-[]-+(b) RETURN count(DISTINCT b) AS all_64');
SELECT * FROM gql('grid', 'MATCH ({_id: 0})-[e]-+({_id: 63}) RETURN sum(e.km) AS km_63 ORDER BY km_63 LIMIT 2');
SELECT * FROM gql('grid', 'MATCH ({_id: 0})-[e]-+(b) WHERE all(x IN e WHERE x.km = 1) RETURN count(*) AS along_the_row_7');
SELECT * FROM gql('grid', 'MATCH ({_id: 0})-[e]-+(b) WHERE sum(e.toll) <= 8 RETURN count(*) AS down_7_and_right_1');
SELECT * FROM gql('grid', 'MATCH p = ANY SHORTEST (({_id: 0})-[]-+({_id: 1}) WHERE length(p) % 5 = 0) RETURN length(p) AS five');
SELECT count(*) AS three FROM gql('grid', 'MATCH ({_id: 0})-[e]-+(b) RETURN DISTINCT size(e) LIMIT 3');
RESET statement_timeout;

-- EXPLAIN in columns, and of a query without a search
SELECT * FROM gql_table('link', $$explain MATCH p = ANY SHORTEST (a {id: 1})-[e WHERE e.km > 0]->+(b)
    WHERE length(p) > 1 RETURN b$$)
    AS t("from" text, "to" text, method text, prunes text[], tested_afterwards text[], can_be_exponential boolean);
SELECT count(*) FROM aql('EXPLAIN RETURN 1');
SELECT search -> 'search' FROM opencypher('link', E'// why?\n/* because */ EXPLAIN MATCH (a)-->(b) RETURN b') AS search;

SET client_min_messages = warning;
DROP SCHEMA query_rewrites CASCADE;
