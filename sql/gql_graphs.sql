-- Every shape of graph, and what the caller may read of it.
CREATE SCHEMA gql_graphs;
SET search_path = gql_graphs, public;
\pset format unaligned
\pset tuples_only on

-- No vertex table, and edges without a key: equal rows are still different edges.
CREATE TABLE bare (source int, target int, km numeric);
INSERT INTO bare VALUES (1, 2, 5), (1, 2, 5), (2, 3, 1.5);
CREATE VIEW bare_view AS SELECT * FROM bare;
CREATE TABLE parts (source int, target int, km numeric) PARTITION BY LIST (source);
CREATE TABLE part1 PARTITION OF parts FOR VALUES IN (1);
CREATE TABLE part2 PARTITION OF parts DEFAULT;
INSERT INTO parts SELECT * FROM bare;
SELECT r FROM unnest(ARRAY['bare', 'bare_view', 'parts', 'SELECT * FROM bare']) AS graph, gql(graph, $$
    MATCH p = ALL CHEAPEST (a {_id: 1})-[e COST e.km]->(m WHERE m._id < 3)-[f COST f.km]->(b WHERE b._id > 2)
    RETURN a, f.km, f._from, f._id, path_cost(p), count(DISTINCT e) AS edges $$) AS r;
SELECT * FROM gql('bare_view', 'MATCH ()-[e]->({_id: 3}) RETURN e');
SELECT * FROM gql('bare', 'MATCH (a) RETURN a._id, labels(a) ORDER BY a._id');
SELECT * FROM gql('ANY bare', 'MATCH ({_id: 3})->(b) RETURN b._id');
SELECT * FROM gql('INBOUND bare', 'MATCH ({_id: 2})<-(b) RETURN b._id');
SELECT * FROM gql('bare', 'MATCH (a:Thing) RETURN a');
TRUNCATE bare;
SELECT * FROM gql('bare', 'MATCH ()->*() RETURN count(*)');

-- Several vertex tables with equal keys, odd names, a composite key and a label column.
CREATE TABLE "User" (id int PRIMARY KEY, "e-mail" text, size int, t text);
CREATE TABLE team (id uuid PRIMARY KEY, size text, _label text);
CREATE TABLE bot (id int PRIMARY KEY);
CREATE TABLE member (who int REFERENCES "User", team uuid REFERENCES team, role text, PRIMARY KEY (who, team));
CREATE TABLE runs (id int PRIMARY KEY, source int REFERENCES "User", target int REFERENCES bot);
INSERT INTO "User" VALUES (1, 'a@example.org', 3, 'x'), (2, NULL, 4, 'y');
INSERT INTO team VALUES ('00000000-0000-0000-0000-00000000000a', 'large', 'own');
INSERT INTO bot VALUES (1);
INSERT INTO member SELECT id, '00000000-0000-0000-0000-00000000000a', role FROM (VALUES (1, 'leads'), (2, 'helps')) v(id, role);
INSERT INTO runs VALUES (7, 2, 1);
SELECT FROM create_graph('teams', '{runs}');
SELECT FROM add_edge_table('teams', 'member', label_column => 'role');
SELECT * FROM gql('teams', 'MATCH (a {id: 1}) RETURN a ORDER BY a._label');
SELECT * FROM gql('teams', 'MATCH (a {_id: 1})-[e]-(b) RETURN labels(a), e, type(e), b.size, labels(b), b._label ORDER BY type(e)');
SELECT * FROM gql('teams', $$
    MATCH p = (a:User {`e-mail`: 'a@example.org'})-[:LEADS]->()<-[:!leads]-()-[:runs|other]->(:Bot)
    RETURN [v IN nodes(p) | v._id] AS ids, [e IN edges(p) WHERE e:helps | e._id] AS helping $$);
SELECT * FROM gql('teams', $$MATCH (:Team {id: '00000000-0000-0000-0000-00000000000A'})<-(u) RETURN count(u)$$);
SELECT * FROM gql('teams', $$MATCH (:Team {id: 'no uuid'})<-(u) RETURN count(u)$$);
SELECT * FROM gql('teams', 'MATCH (a:User&Bot)-(b) RETURN count(*)');
SELECT * FROM gql('teams', 'MATCH (a:Bot) MATCH (a:User)-(b) RETURN count(*)');
SELECT FROM drop_graph('teams');

-- Tables of documents, which share one space of _id values.
CREATE TABLE actor (_id text PRIMARY KEY, name text);
CREATE TABLE film (_id text PRIMARY KEY, name text, year int);
CREATE TABLE plays (_key text PRIMARY KEY, _from text, _to text);
INSERT INTO actor VALUES ('actor/1', 'first'), ('actor/2', 'second');
INSERT INTO film VALUES ('film/1', 'short', 1999);
INSERT INTO plays VALUES ('a', 'actor/1', 'film/1'), ('b', 'actor/2', 'film/1');
SELECT FROM create_graph('films', '{plays}', '{actor,film}');
SELECT * FROM gql('films', $$MATCH (:Actor {_id: 'actor/1'})-[e]->(f:Film {year: 1999})<-(b) RETURN e, f, b.name$$);
SELECT * FROM gql('films', $$MATCH (:Film {_id: 'actor/1'})-(b) RETURN count(*)$$);
SELECT * FROM gql('films', $$MATCH ({name: 'first'})-[*BFS (r, n | n.year = 1999)]-(b) RETURN b.name$$);
SELECT FROM drop_graph('films');

-- Without a named graph, each document is found in the table that its _id names.
SELECT * FROM gql('plays', $$MATCH (:Actor {_id: 'actor/1'})-[e]->(f:Film {year: 1999})<-(b) RETURN f, labels(f), b.name$$);
SELECT * FROM gql('plays', $$MATCH ({name: 'first'})-[*BFS (r, n | n:film)]-(b) RETURN b._id$$);
SELECT * FROM gql('plays', $$MATCH ({name: 'first'})-[*BFS (r, n | n.year = 1999)]-(b) RETURN b._id$$);
DELETE FROM actor WHERE name = 'first';
SELECT * FROM gql('plays', $$MATCH ({_id: 'actor/1'})-(b) RETURN count(*)$$);

-- One table in both roles, with a padded key.
CREATE TABLE staff (code char(4) PRIMARY KEY, boss char(4) REFERENCES staff);
INSERT INTO staff VALUES ('a', NULL), ('b', 'a'), ('c', 'b');
SELECT FROM create_graph('staff');
SELECT FROM add_edge_table('staff', 'staff', source => 'code', target => 'boss', label => 'reports');
SELECT * FROM gql('staff', $$MATCH (a:Staff WHERE a.boss = 'b') MATCH (a)-[e:REPORTS]->+(b) RETURN b.code, size(e) ORDER BY b.code$$);
SELECT FROM drop_graph('staff');

-- The columns of a query keep their types, whatever they are called.
SELECT * FROM gql($$SELECT 1 AS source, 2 AS target, 2.5 AS k, ARRAY[7] AS t, point(1, 2) AS "it's"$$,
                  $$MATCH ()-[e]->() RETURN e.k * 2, e.t[0], e.`it's`$$);

-- A query writes nothing, even through a view.
CREATE SEQUENCE counter;
CREATE VIEW counting AS SELECT 1 AS id, nextval('counter') AS n;
\set VERBOSITY sqlstate
SELECT * FROM aql('FOR c IN counting RETURN c.n');
\set VERBOSITY default

-- Privileges are needed only for the columns that a query reads, and row security holds.
CREATE TABLE site (id int PRIMARY KEY, name text, secret text);
CREATE TABLE link (id int PRIMARY KEY, source int REFERENCES site, target int REFERENCES site, km int, secret text);
INSERT INTO site VALUES (1, 'a', 's'), (2, 'b', 's'), (3, 'c', 's');
INSERT INTO link VALUES (1, 1, 2, 1, 's'), (2, 2, 3, 1, 's'), (3, 1, 3, 9, 's');
CREATE ROLE regress_gql_reader;
GRANT USAGE ON SCHEMA gql_graphs TO regress_gql_reader;
GRANT SELECT (id, name) ON site TO regress_gql_reader;
GRANT SELECT (id, source, target, km) ON link TO regress_gql_reader;
PREPARE cheapest(text) AS SELECT * FROM gql('link',
    'MATCH p = CHEAPEST (a {name: "a"})-[e COST e.km]->+(b {id: 3}) RETURN ' || $1 || ' AS v');
EXECUTE cheapest('b.secret');
SET ROLE regress_gql_reader;
EXECUTE cheapest('[[v IN nodes(p) | v.name], e.km]');
\set VERBOSITY sqlstate
EXECUTE cheapest('b.secret');
EXECUTE cheapest('e.secret');
EXECUTE cheapest('p');
SELECT * FROM gql('link', 'MATCH (a {secret: "s"})->() RETURN 1');
SELECT * FROM gql('link', 'MATCH ()-[{secret: "s"}]->() RETURN 1');
\set VERBOSITY default
RESET ROLE;
ALTER TABLE site ENABLE ROW LEVEL SECURITY;
CREATE POLICY not_b ON site USING (name <> 'b');
SET ROLE regress_gql_reader;
EXECUTE cheapest('[[v IN nodes(p) | v.name], e.km]');
RESET ROLE;

-- Changes of rows and of definitions show at once.
UPDATE link SET km = 1 WHERE id = 3;
ALTER TABLE site ALTER secret TYPE int USING 7;
ALTER TABLE site RENAME secret TO note;
EXECUTE cheapest('[path_cost(p), b.note]');

-- A condition on an end uses the table's index, and one on its key does not read the table.
CREATE TABLE node (id int PRIMARY KEY, name text UNIQUE);
CREATE TABLE next (source int REFERENCES node, target int REFERENCES node);
INSERT INTO node SELECT i, 'n' || i FROM generate_series(1, 3000) i;
INSERT INTO next SELECT i, i + 1 FROM generate_series(1, 2999) i;
ANALYZE node;
CREATE FUNCTION reads() RETURNS bigint LANGUAGE sql RETURN pg_stat_get_xact_tuples_returned('node'::regclass)
    + pg_stat_get_xact_tuples_fetched('node'::regclass) + pg_stat_get_xact_tuples_fetched('node_pkey'::regclass)
    + pg_stat_get_xact_tuples_fetched('node_name_key'::regclass);
CREATE FUNCTION rows_read(query text) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    before bigint;
BEGIN
    PERFORM FROM gql('next', query);
    before := reads();
    PERFORM FROM gql('next', query);
    RETURN reads() - before;
END $$;
SELECT rows_read('MATCH p = ANY SHORTEST (a {id: 5})->+(b) WHERE b.id IN [8, 9] RETURN b.id, length(p)');
SELECT rows_read('MATCH p = ANY SHORTEST (a {name: "n5"})->+(b) WHERE b.name = "n9" RETURN length(p)');
SELECT rows_read('MATCH p = ANY SHORTEST (a {id: 5})->+(b) RETURN b.name ORDER BY length(p) DESC LIMIT 3');
SELECT count(*), count(DISTINCT r) FROM gql('next', 'MATCH (a)-[e]->(b) FILTER b.name = "n" + (e.source + 1) RETURN a') AS r;

-- Both languages use a path index that was made for the same weight.
ALTER TABLE next ADD km int DEFAULT 2;
SELECT FROM create_graph('line', '{next}');
SELECT FROM create_path_index('line', weight => 'km');
SELECT * FROM gql('line', 'MATCH p = CHEAPEST ({id: 5})-[e COST e.km]->+({id: 2005}) RETURN path_cost(p)');
SELECT method FROM last_path_search();
SELECT * FROM gql('line', 'MATCH ({id: 5})-[*WSHORTEST (r, n | r.km) total]->({id: 2005}) RETURN total');
SELECT method FROM last_path_search();
SELECT * FROM aql($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'node/5' TO 'node/2005' GRAPH 'line'
                    OPTIONS {weightAttribute: 'km'} LIMIT 1 RETURN p.weight$$);
SELECT method FROM last_path_search();
SELECT FROM drop_graph('line');

-- Objects earlier on the search path do not stand in for the system's.
CREATE FUNCTION wrong(bigint, bigint) RETURNS bigint LANGUAGE sql RETURN 0;
CREATE OPERATOR + (LEFTARG = bigint, RIGHTARG = bigint, FUNCTION = wrong);
CREATE FUNCTION to_jsonb(bigint) RETURNS jsonb LANGUAGE sql RETURN '0'::jsonb;
CREATE DOMAIN text AS int;
SET search_path = gql_graphs, pg_catalog;
SELECT * FROM public.gql('link', 'MATCH p = ({name: "a"})-[e COST e.km + 1]->({id: 2}) RETURN 1 + 1, p.cost, nodes(p)[1].name');
RESET search_path;

SET client_min_messages = warning;
DROP SCHEMA gql_graphs CASCADE;
DROP ROLE regress_gql_reader;
