-- AQL's path statements, on tables with foreign keys and on tables as ArangoDB exports them.
-- The travel times are those of ArangoDB's example graph kShortestPathsGraph.
CREATE SCHEMA aql_keyed;
CREATE SCHEMA aql_export;
SET search_path = aql_keyed, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE lines (a text, b text, there numeric, back numeric);
INSERT INTO lines VALUES
    ('Inverness', 'Aberdeen', 3, 2.5), ('Aberdeen', 'Leuchars', 1.5, 1),
    ('Leuchars', 'Edinburgh', 1.5, 3), ('Edinburgh', 'Glasgow', 1, 1),
    ('Edinburgh', 'York', 3.5, 4), ('Glasgow', 'Carlisle', 1, 1),
    ('Carlisle', 'York', 2.5, 3.5), ('Carlisle', 'Birmingham', 2, 1),
    ('Birmingham', 'London', 1.5, 2.5), ('Leuchars', 'StAndrews', 0.2, 0.2),
    ('York', 'London', 1.8, 2), ('London', 'Brussels', 2.5, 3.5),
    ('Brussels', 'Cologne', 2, 1.5), ('Toronto', 'Winnipeg', 36, 35);
CREATE TABLE places (name text PRIMARY KEY, label text);
CREATE TABLE connections (id serial PRIMARY KEY, "from" text REFERENCES places, "to" text REFERENCES places,
                          "travelTime" numeric);
INSERT INTO places SELECT a, a FROM lines UNION SELECT b, b FROM lines;
INSERT INTO connections ("from", "to", "travelTime") SELECT a, b, there FROM lines UNION ALL SELECT b, a, back FROM lines;
CREATE TABLE circles (_key text PRIMARY KEY, label text);
CREATE TABLE edges (id int PRIMARY KEY, source text REFERENCES circles, target text REFERENCES circles);
INSERT INTO circles VALUES ('A', '1'), ('B', '2'), ('C', '3'), ('D', '4'), ('E', '5'), ('G', '7');
INSERT INTO edges VALUES (11, 'A', 'B'), (12, 'B', 'C'), (13, 'C', 'D'), (14, 'B', 'E'), (15, 'A', 'G');
CREATE TABLE person (id int PRIMARY KEY, label text);
CREATE TABLE movie (id int PRIMARY KEY, label text);
CREATE TABLE acts_in (actor int REFERENCES person, film int REFERENCES movie);
INSERT INTO person VALUES (1544, 'first'), (7, 'second'), (52560, 'third');
INSERT INTO movie VALUES (7, 'one'), (8, 'two');
INSERT INTO acts_in VALUES (1544, 7), (7, 7), (7, 8), (52560, 8);

CREATE TABLE aql_export.places AS SELECT 'places/' || name AS _id, name AS _key, label FROM places;
CREATE TABLE aql_export.connections AS SELECT 'connections/' || id AS _id, id::text AS _key,
    'places/' || "from" AS _from, 'places/' || "to" AS _to, "travelTime" FROM connections;
CREATE TABLE aql_export.circles AS SELECT 'circles/' || _key AS _id, * FROM circles;
CREATE TABLE aql_export.edges AS SELECT 'edges/' || id AS _id, id::text AS _key,
    'circles/' || source AS _from, 'circles/' || target AS _to FROM edges;
CREATE TABLE aql_export.person AS SELECT 'person/' || id AS _id, id::text AS _key, label FROM person;
CREATE TABLE aql_export.movie AS SELECT 'movie/' || id AS _id, id::text AS _key, label FROM movie;
CREATE TABLE aql_export.acts_in AS SELECT 'person/' || actor AS _from, 'movie/' || film AS _to FROM acts_in;

CREATE TABLE queries (n serial, query text);
INSERT INTO queries (query) VALUES
($$FOR p IN 1..10 OUTBOUND K_PATHS 'places/Aberdeen' TO 'places/London' GRAPH 'kShortestPathsGraph'
   SORT SUM(p.edges[*].travelTime)
   RETURN { places: p.vertices[*].label, travelTimes: p.edges[*].travelTime, total: SUM(p.edges[*].travelTime) }$$),
($$FOR p IN 1..10 OUTBOUND K_PATHS 'places/Aberdeen' TO 'places/Toronto' GRAPH 'kShortestPathsGraph'
   RETURN { places: p.vertices[*].label, travelTimes: p.edges[*].travelTime }$$),
($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'places/StAndrews' TO 'places/Cologne' connections
   OPTIONS {weightAttribute: 'travelTime', defaultWeight: 15} LIMIT 3 RETURN p.weight$$),
($$FOR p IN OUTBOUND ALL_SHORTEST_PATHS 'places/Carlisle' TO 'places/London' GRAPH 'kShortestPathsGraph'
   SORT p.vertices[1]._key RETURN p.vertices[*]._id$$),
($$FOR v, e IN OUTBOUND SHORTEST_PATH 'circles/A' TO 'circles/D' GRAPH 'traversalGraph' RETURN [v._key, e._key]$$),
($$FOR v, e IN OUTBOUND SHORTEST_PATH 'circles/A' TO 'circles/D' edges RETURN [v._key, e._key]$$),
($$FOR a IN circles FILTER a._key == 'A' FOR d IN circles FILTER d._key == 'D'
   FOR v, e IN OUTBOUND SHORTEST_PATH a TO d GRAPH 'traversalGraph' RETURN [v._key, e._key]$$),
($$FOR a IN circles FILTER a._key == 'A' FOR d IN circles FILTER d._key == 'D'
   FOR v, e IN OUTBOUND SHORTEST_PATH a TO d edges RETURN [v._key, e._key]$$),
($$WITH person, movie
   FOR p IN 4 ANY K_PATHS "person/1544" TO "person/52560" acts_in LIMIT 2 RETURN p.vertices[*].label$$),
($$FOR v, e IN INBOUND SHORTEST_PATH {_id: 'circles/B'} TO 'circles/A' edges OPTIONS {useCache: false}
   RETURN [v._id, v.label, v.none, e._id, e._from, e._to]$$),
($$FOR v IN ANY SHORTEST_PATH 'circles/A' TO 'circles/A' edges RETURN v._id$$),
($$FOR v IN ANY SHORTEST_PATH 'circles/A' TO 'circles/none' edges RETURN v$$),
($$FOR v IN ANY SHORTEST_PATH 'other/A' TO 'circles/B' edges RETURN v$$),
($$FOR e IN edges FILTER e._id == 'edges/14' FOR p IN OUTBOUND K_PATHS e._from TO e._to edges RETURN LENGTH(p.edges)$$),
($$FOR c IN circles SORT c._key DESC LIMIT 1, 2
   LET stops = (FOR v IN ANY SHORTEST_PATH 'circles/G' TO c edges RETURN v)
   FOR p IN ANY K_SHORTEST_PATHS LAST(stops) TO stops[1] edges RETURN [CONCAT(stops[*]._key), p.weight]$$);
CREATE VIEW answers AS SELECT n, i, r FROM queries, aql(query) WITH ORDINALITY AS t(r, i);

SELECT FROM create_graph('kShortestPathsGraph', '{connections}');
SELECT FROM create_graph('traversalGraph', '{edges}');
CREATE TABLE keyed_answers AS SELECT * FROM answers;
SELECT n, r FROM keyed_answers ORDER BY n, i;
SELECT * FROM aql($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'circles/A' TO 'circles/B' edges RETURN p$$);
SELECT FROM drop_graph('kShortestPathsGraph');
SELECT FROM drop_graph('traversalGraph');

SET search_path = aql_export, public;
SELECT FROM create_graph('kShortestPathsGraph', '{connections}', '{places}');
SELECT FROM create_graph('traversalGraph', '{edges}', '{circles}');
SELECT count(*) AS differences FROM aql_keyed.answers a FULL JOIN aql_keyed.keyed_answers k USING (n, i)
WHERE a.r IS DISTINCT FROM k.r;
SELECT * FROM aql($$FOR p IN OUTBOUND K_PATHS 'circles/A' TO 'circles/B' edges RETURN p$$);

-- Without its document, a vertex is no end. On the way, it is null in a list of tables, and closed in a named graph.
DELETE FROM circles WHERE _key = 'C';
SELECT * FROM aql($$FOR v IN OUTBOUND SHORTEST_PATH 'circles/A' TO 'circles/C' edges RETURN v$$);
SELECT * FROM aql($$FOR v IN OUTBOUND SHORTEST_PATH 'circles/B' TO 'circles/D' edges RETURN v$$);
SELECT * FROM aql($$FOR v IN OUTBOUND SHORTEST_PATH 'circles/B' TO 'circles/D' GRAPH 'traversalGraph' RETURN v$$);
SELECT FROM drop_graph('kShortestPathsGraph');
SELECT FROM drop_graph('traversalGraph');

-- Mixed directions, weights and bind variables, on edges that have no vertex table.
CREATE TABLE edges1 (source int, target int, w jsonb);
CREATE TABLE edges2 (source int, target int, w text);
CREATE TABLE edges3 (source int, target int, w float8);
INSERT INTO edges1 VALUES (1, 2, '0.5'), (1, 4, '"heavy"');
INSERT INTO edges2 VALUES (3, 2, '100');
INSERT INTO edges3 VALUES (3, 4, NULL), (4, 1, 2);
SELECT * FROM aql($$FOR node IN 3 OUTBOUND K_PATHS 'v/1' TO 'v/4' edges1, ANY edges2, edges3 RETURN node.vertices[*]._key$$);
SELECT * FROM aql($$FOR node IN 3 OUTBOUND K_PATHS 'v/1' TO 'v/4' edges1, edges2, aql_export.edges3 RETURN node$$);
SELECT options, jsonb_agg(r) FROM unnest(ARRAY['{}', '{weightAttribute: "w"}', '{defaultWeight: 7}',
        '{weightAttribute: @attribute, defaultWeight: @weight}', '{weightAttribute: "none", defaultWeight: 0.5}'])
    WITH ORDINALITY AS t(options, n),
    aql('FOR p IN OUTBOUND K_SHORTEST_PATHS @from TO @to @@first, ANY edges2, edges3 OPTIONS ' || options || ' RETURN p.weight',
        '{"from": "v/1", "to": {"_id": "v/4"}, "@first": "edges1", "attribute": "w", "weight": 10}') AS r
GROUP BY n, options ORDER BY n;

CREATE TABLE clique AS
SELECT a AS source, b AS target FROM generate_series(1, 40) a, generate_series(1, 40) b WHERE a <> b;
SELECT count(*) FROM (SELECT * FROM aql($$FOR p IN 1..30 ANY K_PATHS 'v/1' TO 'v/2' clique RETURN p$$) LIMIT 7) s;
SELECT * FROM aql($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'v/1' TO 'v/2' clique FILTER p.weight > 2 LIMIT 1 RETURN p.weight$$);

-- Warnings
SELECT * FROM aql($$FOR start IN ['A', 1, null, {}] FOR v IN ANY SHORTEST_PATH start TO 'circles/B' edges RETURN v$$);
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'circles/A' TO 'circles/A' edges OPTIONS {bfs: true} RETURN v._key$$);

-- Errors
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'a/b' 'a/c' edges RETURN v$$);
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'a/b' TO 'a/c' egdes RETURN v$$);
UPDATE edges3 SET w = -1;
\set VERBOSITY sqlstate
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'v/3' TO 'v/1' edges3 OPTIONS {weightAttribute: 'w'} RETURN v$$);
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'v/3' TO 'v/1' edges1 OPTIONS {defaultWeight: -1} RETURN v$$);
SELECT * FROM aql($$FOR v IN ANY SHORTEST_PATH 'v/3' TO 'v/1' GRAPH 'edges1' RETURN v$$);
SELECT * FROM aql($$FOR p IN 3..2 ANY K_PATHS 'v/3' TO 'v/1' edges1 RETURN p$$);
SELECT * FROM aql($$FOR p, e IN ANY K_PATHS 'v/3' TO 'v/1' edges1 RETURN p$$);
SELECT * FROM aql($$FOR v IN 1..2 ANY SHORTEST_PATH 'v/3' TO 'v/1' edges1 RETURN v$$);
SELECT * FROM aql($$FOR c IN circles REMOVE c IN circles$$);
\set VERBOSITY default

SET client_min_messages = warning;
DROP SCHEMA aql_keyed, aql_export CASCADE;
