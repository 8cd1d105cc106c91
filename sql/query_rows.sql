-- The rows that pass from clause to clause in GQL and AQL: their order, and when they are computed.
\set topic query_rows
\i sql/support/begin.sql

CREATE TABLE v (id int PRIMARY KEY, pop int);
CREATE TABLE e (id int PRIMARY KEY, source int REFERENCES v, target int REFERENCES v);
INSERT INTO v VALUES (1, 100), (2, 200), (3, 0);
INSERT INTO e VALUES (1, 1, 2), (2, 2, 1), (3, 1, 3), (4, 2, 3);
CREATE FUNCTION in_gql(query text, graph text DEFAULT 'e') RETURNS jsonb LANGUAGE sql
  RETURN to_jsonb(ARRAY(SELECT gql(graph, query) -> 'r'));
CREATE FUNCTION in_aql(query text) RETURNS jsonb LANGUAGE sql RETURN to_jsonb(ARRAY(SELECT aql(query)));

-- An order outlasts loops, joins, DISTINCT and collect().
SELECT in_aql('FOR a IN v SORT a.pop DESC FOR r IN e FILTER r.source == a.id LIMIT 2 RETURN a.pop');
SELECT in_aql('FOR a IN v SORT a.pop DESC FOR x IN [1, 2] RETURN a.pop + x');
SELECT in_aql($$FOR a IN INBOUND SHORTEST_PATH 'v/3' TO 'v/2' e FOR b IN v FILTER b.id != 1 RETURN a.id$$);
SELECT in_gql('MATCH (a) ORDER BY a.pop DESC FOR x IN [1, 2] RETURN a.pop AS r LIMIT 2');
SELECT in_gql('MATCH (a) ORDER BY a.pop DESC MATCH (b)->(c) WHERE b.pop = a.pop RETURN a.pop AS r');
SELECT in_gql('MATCH (a) ORDER BY a.pop DESC RETURN DISTINCT a.id AS r');
SELECT in_gql('MATCH (a)->(b) ORDER BY b.pop DESC RETURN a.id > 0, collect(b.pop) AS r');
SELECT in_gql('MATCH (a)->(b) ORDER BY b.pop DESC RETURN collect(DISTINCT b.pop) AS r');
SELECT in_gql('MATCH (a) WHERE a.pop > 0 ORDER BY a.pop DESC LET x = 1000 / a.pop RETURN x AS r');

-- A row that was removed raises no error later.
SELECT in_gql('MATCH (a), (b) WHERE a.pop > b.pop LET x = 1000 / a.pop RETURN x AS r ORDER BY x');
SELECT in_gql('MATCH (a), (b) WHERE a.pop > b.pop FOR x IN [1000 / a.pop] RETURN x AS r ORDER BY x');
SELECT in_gql('MATCH (a) ORDER BY a.pop DESC LIMIT 2 LET x = 1000 / a.pop RETURN x AS r');

-- An inner vertex that is anonymous or repeated can be tested.
SELECT in_gql('MATCH (a)->(b)->(a)->(c) RETURN c.id AS r');
SELECT in_gql('MATCH ({_id: 1})->+({_id: 2})->(c) RETURN c._id AS r ORDER BY r', 'TABLE e');
SELECT in_gql('MATCH ({_id: 1})->+(m WHERE m._id > 1)->{1}(c) RETURN c._id AS r ORDER BY r', 'TABLE e');
SELECT in_gql('MATCH ({_id: 1})->+({_id: 9})->*(c) RETURN c._id AS r', 'TABLE e');

-- Listing all paths of this graph would never end.
CREATE TABLE corners (id int PRIMARY KEY);
INSERT INTO corners SELECT generate_series(1, 40);
CREATE TABLE clique (source int REFERENCES corners, target int REFERENCES corners);
INSERT INTO clique SELECT a.id, b.id FROM corners a, corners b WHERE a.id <> b.id;
SELECT in_gql('MATCH p = ({id: 1})->+(b) MATCH (b:corners) RETURN length(p) > 0 AS r LIMIT 2', 'clique');
SELECT in_gql('MATCH ({id: 1})->+(b) MATCH (c) WHERE c.id = b.id + 1 RETURN c.id - b.id AS r LIMIT 2', 'clique');
SELECT in_gql('MATCH ({id: 1})->+(b) FOR x IN [7] RETURN x AS r LIMIT 2', 'clique');
SELECT in_aql($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'corners/1' TO 'corners/2' clique
                FOR x IN [1, 2] FILTER x == LENGTH(p.edges) LIMIT 3 RETURN x$$);
SELECT in_gql('MATCH p = ANY SHORTEST ({_id: 1})->+({_id: 7})->+({_id: 2}) RETURN [n IN nodes(p) | n._id] AS r',
              'TABLE clique');
SELECT in_gql('FOR k IN [7] MATCH p = ALL SHORTEST ({_id: 1})->+(m WHERE m._id IN [k, 8])->+({_id: 2})
               RETURN m._id AS r ORDER BY r', 'TABLE clique');

-- A vertex of exported tables has one _id, whole or as a property, and can be an inner one.
CREATE TABLE users (_key text PRIMARY KEY);
CREATE TABLE follows (_from text, _to text);
INSERT INTO users VALUES ('a'), ('b');
INSERT INTO follows VALUES ('users/a', 'users/b'), ('users/b', 'users/a');
SELECT in_gql($$MATCH (a {_id: 'users/a'})->(:users)->(c) RETURN [c._id, c] AS r$$, 'follows');

\i sql/support/end.sql
