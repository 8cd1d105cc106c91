-- Memgraph's expansions.
CREATE SCHEMA gql_expansions;
SET search_path = gql_expansions, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE city (id int PRIMARY KEY, total_usd numeric, drinks_usd numeric);
CREATE TABLE "CloseTo" (source int REFERENCES city, target int REFERENCES city, eu_border boolean);
CREATE TABLE type (source int REFERENCES city, target int REFERENCES city, weight float8, eu_border boolean);
INSERT INTO city VALUES (0, 10, 5), (1, 1, 5), (2, 1, 5), (3, 1, 20), (4, 50, 5), (9, 2, 5), (15, 900, 5), (46, 900, 5);
INSERT INTO "CloseTo" VALUES (0, 1, false), (2, 1, false), (2, 3, false), (3, 9, false), (9, 46, false),
    (0, 4, false), (4, 46, false), (9, 15, true), (4, 15, true);
INSERT INTO type VALUES (0, 9, 7, true), (0, 2, 1.5, true), (9, 2, 2.5, true);
SELECT FROM create_graph('expansions', '{"\"CloseTo\"",type}');

-- Vertices and edges by their keys alone.
CREATE FUNCTION brief(query text) RETURNS SETOF jsonb LANGUAGE sql AS $$
    SELECT jsonb_object_agg(key, CASE
        WHEN value ? 'vertices' THEN jsonb_path_query_array(value, '$.vertices.id') || (value - 'vertices' - 'edges')
        WHEN value -> 0 ? '_from' THEN (SELECT jsonb_agg(concat(e -> '_from', '>', e -> '_to')) FROM jsonb_array_elements(value) e)
        WHEN value -> 0 ? 'id' THEN jsonb_path_query_array(value, '$.id')
        ELSE value END)
    FROM gql('expansions', query) WITH ORDINALITY AS t(r, n), jsonb_each(r) GROUP BY n ORDER BY n $$;

-- The weight reads the vertex being left, so the last one does not count.
SELECT brief('MATCH path=(n {id: 0})-[:CloseTo *WSHORTEST (r, n | n.total_USD)]-(m {id: 15}) RETURN path;');
SELECT brief('MATCH path=(n {id: 0})-[:Type *WSHORTEST (r, n | r.weight)]-(m {id: 9}) RETURN path;');
SELECT brief('MATCH path=(n {id: 0})-[:CloseTo *WSHORTEST (r, n | 1)]-(m {id: 15}) RETURN path;');
SELECT brief('MATCH (n {id: 0})-[relationships:CloseTo *WSHORTEST (r, n | n.total_USD)]-(m {id: 9}) RETURN relationships;');
SELECT brief('MATCH path=(n {id: 0})-[relationships:CloseTo *WSHORTEST (r, n | n.total_USD)]-(m {id: 9}) UNWIND (nodes(path)) AS node RETURN node.id;');
SELECT brief('MATCH path=(n {id: 0})-[relationships:CloseTo *WSHORTEST (r, n | n.total_USD) total_weight]-(m {id: 9}) RETURN nodes(path), total_weight;');
SELECT brief('MATCH path=(n {id: 0})-[:CloseTo *WSHORTEST 4 (r, n | n.total_USD) total_weight]-(m {id: 46}) RETURN path,total_weight;');
SELECT brief('MATCH path=(n {id: 0})-[:CloseTo *WSHORTEST 5 (r, n | n.total_USD) total_weight]-(m {id: 46}) RETURN path,total_weight;');
SELECT brief('MATCH path=(n {id: 0})-[*WSHORTEST (r, n | n.total_USD) total_weight (r, n | r.eu_border = false AND n.drinks_USD < 15)]-(m {id: 46}) RETURN path,total_weight;');

-- The filter reads the vertex being entered, so the first one need not pass.
SELECT brief('MATCH (n {id: 3})-[:CloseTo *BFS (r, n | n.drinks_USD < 15)]->(m) RETURN m.id ORDER BY m.id');
SELECT brief('MATCH (n {id: 2})-[:CloseTo *BFS (r, n | n.drinks_USD < 15)]->(m) RETURN m.id');
SELECT brief('MATCH p = (n {id: 4})-[:CloseTo|Type *ALLSHORTEST (r, n | 1) hops]-(m {id: 9}) RETURN p, hops ORDER BY nodes(p)[1].id');
SELECT brief('MATCH p = (n {id: 0})-[:CloseTo *BFS ..2]-(m) RETURN m.id, length(p) ORDER BY m.id');
SELECT brief('MATCH (n {id: 0})-[r:Type *2..3]-(m) RETURN m.id, size(r) ORDER BY m.id');

-- No vertex is paired with itself.
SELECT brief('MATCH (a)-[:Type *WSHORTEST (r, n | r.weight) total]-(b) RETURN a.id, b.id, total ORDER BY a.id, b.id');
SELECT brief('MATCH (a)-[*BFS]-(a) RETURN count(*)');

\set VERBOSITY sqlstate
SELECT brief('MATCH (n {id: 0})-[*WSHORTEST (r, n | r.weight)]-(m {id: 46}) RETURN 1');
SELECT brief('MATCH (n {id: 0})-[:Type *WSHORTEST (r, n | -r.weight)]-(m {id: 9}) RETURN 1');
\set VERBOSITY default

SELECT FROM drop_graph('expansions');
SET client_min_messages = warning;
DROP SCHEMA gql_expansions CASCADE;
