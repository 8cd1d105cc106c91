-- Selectors, modes, quantifiers and chained patterns.
CREATE SCHEMA gql_paths;
SET search_path = gql_paths, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE city (_id text PRIMARY KEY);
CREATE TABLE road (source text REFERENCES city, target text REFERENCES city, distance int, toll int);
INSERT INTO city VALUES ('A'), ('B'), ('C'), ('D');
INSERT INTO road VALUES
    ('A', 'B', 1, 5), ('A', 'C', 1, 0), ('A', 'D', 5, 0), ('B', 'D', 1, 5), ('C', 'D', 1, 0);

-- The paths in column p, as "vertices=cost".
CREATE FUNCTION routes(graph text, query text, params jsonb DEFAULT '{}') RETURNS text LANGUAGE sql AS $$
    SELECT coalesce(string_agg(route, ' ' ORDER BY route), 'none')
    FROM gql(graph, query, params) AS r,
        LATERAL (SELECT string_agg(v ->> '_id', '') || '=' || (r -> 'p' ->> 'cost')
                 FROM jsonb_array_elements(r -> 'p' -> 'vertices') AS v) AS s(route) $$;

SELECT jsonb_pretty(r) FROM gql('road', $$
    MATCH p = CHEAPEST (a:City {_id: 'A'})-[e:Road COST 1]->{1,5}(d:City {_id: 'D'})
    RETURN p $$) AS r;

SELECT selector, cost, routes('road', format($$
    MATCH p = %s (a:City {_id: 'A'})-[e:Road COST %s]->{1,5}(d:City {_id: 'D'})
    RETURN p $$, selector, cost))
FROM (VALUES ('ALL CHEAPEST', 'e.distance'), ('CHEAPEST 2', 'e.distance'), ('CHEAPEST 3', 'e.distance'),
             ('CHEAPEST 9', 'e.distance'), ('CHEAPEST 0', 'e.distance'),
             ('CHEAPEST', 'e.distance + e.toll'), ('ALL CHEAPEST', 'e.toll'),
             ('CHEAPEST', '-e.toll'), ('ALL', 'nullif(e.toll, 5)'), ('', 'e.distance / 2.0'),
             ('ANY SHORTEST', 'e.distance'), ('ALL SHORTEST', 'e.distance'),
             ('SHORTEST 1 GROUP', '1'), ('SHORTEST 2 GROUPS', '1'), ('SHORTEST 3', '1')) AS t(selector, cost);

-- Any of the tied paths will do.
SELECT selector, cost, r FROM (VALUES ('ANY CHEAPEST', 'e.distance'), ('CHEAPEST', 'e.distance'),
        ('CHEAPEST', 'e.toll'), ('ANY', '0'), ('ANY 2', '0'), ('SHORTEST 2', '1')) AS t(selector, cost),
    gql('road', format($$
        MATCH p = %s (a:City {_id: 'A'})-[e:Road COST %s]->{1,5}(d:City {_id: 'D'})
        RETURN collect(path_cost(p)) AS costs $$, selector, cost)) AS r;

-- Directions, quantifiers and ends.
SELECT pattern, routes('road', format('MATCH p = %s RETURN p', pattern)) FROM unnest(ARRAY[
    $$({_id: 'B'})->()$$, $$({_id: 'B'})<-()$$, $$({_id: 'B'})-()$$, $$({_id: 'B'})<-->()$$,
    $$({_id: 'B'})$$, $$({_id: 'B'})->?()$$, $$({_id: 'B'})-->*()$$, $$({_id: 'A'})->{2}()$$,
    $$({_id: 'A'})->{,1}()$$, $$->{2,}$$, $$({_id: 'A'})-[*2..4]->()$$, $$({_id: 'nowhere'})->*()$$,
    $$({_id: null})->*()$$, $$(a WHERE a._id IN ['B', 'C', 'X'])->(b)$$, $$({_id: 'city/B'})->()$$,
    $$(a WHERE a._id > 'A')-(b WHERE b._id < a._id)$$,
    $$ALL SHORTEST (a {_id: 'B'})-+(a)$$, $$(a)->(b) WHERE b._id = 'D' AND a._id <> 'A'$$
]) AS pattern;

CREATE TABLE loop (id int PRIMARY KEY, source text, target text);
INSERT INTO loop VALUES (1, 'a', 'b'), (2, 'b', 'a'), (3, 'b', 'b'), (4, 'b', 'c');
SELECT mode, routes('loop', format($$MATCH p = %s ({_id: 'a'})->{1,3}() RETURN p$$, mode))
FROM unnest(ARRAY['WALK', 'TRAIL', '', 'SIMPLE', 'ACYCLIC']) AS mode;

-- An inline WHERE defines the candidates; the clause's WHERE looks at the chosen path.
SELECT routes('road', $$MATCH p = ANY SHORTEST ({_id: 'A'})-[e WHERE e.distance < 5 AND e.toll = $toll]->+({_id: 'D'})
                        RETURN p$$, '{"toll": 0}');
SELECT routes('road', $$MATCH p = ANY SHORTEST ({_id: 'A'})->+({_id: 'D'}) WHERE length(p) > 1 RETURN p$$);
SELECT routes('road', $$MATCH p = CHEAPEST ({_id: 'A'})-[e {toll: 5} COST e.distance]->+({_id: 'D'}) RETURN p$$);

-- Chains
CREATE TABLE place (id text PRIMARY KEY, height int);
CREATE TABLE station (id text PRIMARY KEY, height int);
CREATE TABLE foot (id int PRIMARY KEY, source text REFERENCES place, target text REFERENCES station, min int);
CREATE TABLE rail (id int PRIMARY KEY, source text REFERENCES station, target text REFERENCES station, min int);
INSERT INTO place VALUES ('h', 0);
INSERT INTO station VALUES ('q', 1), ('r', 3), ('s', 2), ('t', 4);
INSERT INTO foot VALUES (1, 'h', 'q', 2), (2, 'h', 'r', 20), (3, 'h', 't', 1);
INSERT INTO rail VALUES (1, 'q', 'r', 4), (2, 'r', 's', 4), (3, 's', 't', 4), (4, 'r', 't', 30);

SELECT pattern, routes('foot, rail', format('MATCH p = %s RETURN p', pattern)) FROM unnest(ARRAY[
    $$CHEAPEST (a {id: 'h'})-[w:Foot COST w.min]->{0,2}(:Station)-[r:Rail COST r.min + 5]->+(b)$$,
    $$CHEAPEST (a {id: 'r'})-[w:Foot COST w.min]->{0,2}(:Station)-[r:Rail COST r.min + 5]->+(b)$$,
    $$(a {id: 'r'})-[:Foot]->{0,2}(:Place)-[:Rail]->+(b)$$,
    $$(:Place)-[:!Rail]->(:% & !Place {height: 3})-[:Foot|Rail]->()$$,
    $$({id: 'q'})((x)-[e]->(y) WHERE x.height < y.height)+()$$,
    $$({id: 'h'})((x)->(y)->(z)){2}()$$,
    $$({id: 'q'})(()->{1,2}({height: 2}))+->()$$,
    $$CHEAPEST ({id: 'q'})((x)-[e COST abs(y.height - x.height)]->(y))+({id: 't'})$$,
    $$(a:Station)(->(y WHERE y.height > a.height))+({id: 't'})$$,
    $$ANY SHORTEST ({id: 'h'})->({id: 'q'})->+(y)->({id: 't'})$$,
    $$ANY SHORTEST ({id: 'q'})->(x)->*(y WHERE y.height < x.height)->+({id: 't'})$$,
    $$ALL SHORTEST ({id: 'q'})->(x)-+(x)$$
]) AS pattern;

-- A variable under a quantifier is a list; under ? it may be null.
SELECT * FROM gql('foot, rail', $$
    MATCH (:Place)-[w:Foot]->?(s {id: 'q'})((x)-[r]->(y)){3}(b)-[none]->?()
    RETURN w.min, s.id, [v IN x | v.id] AS xs, y.id AS ys, r[-1]._id AS last, size(r) AS n,
        sum(r.min * 2) AS twice, max(y.height) AS top, none, labels(b), type(w) $$);

-- Later patterns use what earlier clauses have bound.
SELECT * FROM gql('foot, rail', $$
    FOR most IN [3, 4, 30]
    MATCH (a {id: 'q'}), (b:Station WHERE b.height = 4)
    MATCH p = ANY SHORTEST (a)-[e:Rail WHERE e.min <= most]->+(b)
    RETURN most, length(p) ORDER BY most $$);
SELECT * FROM gql('foot, rail', $$
    MATCH p = ({id: 'q'})->{2}({id: 't'}) UNWIND nodes(p) AS stop
    MATCH (:Place)-[w]->(stop) RETURN stop.id, w.min ORDER BY w.min $$);
SELECT * FROM gql('foot, rail', $$
    MATCH (via {id: 's'}), ()-[e:Rail {min: 30}]->()
    MATCH p = ANY SHORTEST (:Place)->+(via)->(t), (x)-[e]->(t)
    RETURN [v IN nodes(p) | v.id] AS stops, x.id $$);

-- A LIMIT, inside or outside, stops the search.
CREATE TABLE clique AS
SELECT a AS source, b AS target FROM generate_series(1, 40) a, generate_series(1, 40) b WHERE a <> b;
SELECT count(*) FROM (SELECT * FROM gql('clique', 'MATCH p = ({_id: 1})->{1,30}({_id: 2}) RETURN p') LIMIT 250) s;
SELECT count(*) FROM gql_table('clique', 'MATCH p = ({_id: 1})->{1,30}({_id: 2}) RETURN p LIMIT 7') AS t(p jsonb);
\set SHOW_CONTEXT never
BEGIN;
SET LOCAL statement_timeout = '200ms';
SELECT * FROM gql('clique', 'MATCH p = ({_id: 1})->{1,30}({_id: 2}) RETURN count(*)');
ROLLBACK;
\set SHOW_CONTEXT errors

-- A cursor keeps its place and its snapshot through savepoints, writes and the commit.
BEGIN;
DECLARE held CURSOR WITH HOLD FOR SELECT * FROM gql('road', 'MATCH ()-[e]->(b {_id: "D"}) RETURN e.toll >= 0 AS ok');
SAVEPOINT fetching;
FETCH 1 FROM held;
ROLLBACK TO fetching;
UPDATE road SET toll = -1;
FETCH 1 FROM held;
COMMIT;
FETCH ALL FROM held;
CLOSE held;

SET client_min_messages = warning;
DROP SCHEMA gql_paths CASCADE;
