\set ECHO none
-- A small graph with two vertex tables whose keys collide, as the tables 'lane, serves':
--
--   Mill -> Ash -> Bray -> Cove -> Dale
--            \_____________^  (shut)
CREATE TABLE village (id int PRIMARY KEY, name text, pop int, tags text[]);
CREATE TABLE mill (id int PRIMARY KEY, name text);
CREATE TABLE lane (id int PRIMARY KEY, source int REFERENCES village, target int REFERENCES village,
                   km int, open bool, ride interval);
CREATE TABLE serves (source int REFERENCES mill, target int REFERENCES village);
INSERT INTO village VALUES (1, 'Ash', 5, '{fair}'), (2, 'Bray', NULL, NULL), (3, 'Cove', 30, '{}'), (4, 'Dale', 10, NULL);
INSERT INTO mill VALUES (1, 'Mill');
INSERT INTO lane VALUES (1, 1, 2, 2, true, '10 min'), (2, 2, 3, 3, true, '20 min'), (3, 1, 3, 9, false, '1 hour'),
    (4, 3, 4, 1, true, '5 min');
INSERT INTO serves VALUES (1, 1);
SET datestyle = iso;
SET intervalstyle = postgres;
SET timezone = 'UTC';

-- The rows of a query on one line, or its error.
CREATE FUNCTION answer(function text, query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  rows text;
BEGIN
  EXECUTE format('SELECT string_agg(r::text, '' '') FROM %I(''lane, serves'', $1) AS r', function) INTO rows USING query;
  RETURN coalesce(translate(rows, '"', ''), 'no rows');
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

-- One answer if the dialects agree. A whole float has a point in Cypher, which is no difference.
CREATE FUNCTION both_dialects(query text) RETURNS text LANGUAGE sql RETURN (
  SELECT CASE WHEN gql = regexp_replace(cypher, '\.0\M', '', 'g') THEN E'\n    ' || gql
              ELSE E'\n    gql: ' || gql || E'\n    opencypher: ' || cypher END
  FROM answer('gql', query) AS gql, answer('opencypher', query) AS cypher);

-- Likewise for an expression, on one line. It may read the path p of the edge e from a to b.
CREATE FUNCTION value_of(expression text) RETURNS text LANGUAGE sql RETURN regexp_replace(
  both_dialects('MATCH p = (a {name: "Ash"})-[e:lane]->(b {name: "Bray"}) RETURN ' || expression || ' AS _'),
  '\n   ( \w+:)? (?:\{_: ([^\n]*)\}|([^\n]*))', '\1 \2\3', 'g');
\set ECHO all
