-- What is shared or remembered depends on committed rows and an analysed expression alone.
\set topic cache_expressions
\i sql/support/begin.sql
CREATE ROLE regress_expression_reader;
GRANT ALL ON SCHEMA cache_expressions TO regress_expression_reader;

-- A cast of an end is part of what is judged: enum ends, text keys.
CREATE TYPE state AS ENUM ('new', 'open', 'done');
CREATE TABLE states (id text PRIMARY KEY);
INSERT INTO states VALUES ('new'), ('open'), ('done'), ('closed');
CREATE TABLE moves (source state, target state);
INSERT INTO moves VALUES ('new', 'open'), ('open', 'done');
SELECT create_graph('moves', '{moves}', '{states}');
SELECT try($$SELECT target FROM path_costs('moves', ARRAY['new'])$$);
ALTER TYPE state RENAME VALUE 'done' TO 'closed';
SELECT try($$SELECT target FROM path_costs('moves', ARRAY['new'])$$);
SELECT drop_graph('moves');

-- So is the cast of a weight: 10 at a rate of 2, then of 5.
CREATE TABLE rates AS SELECT 2 AS rate;
CREATE TYPE price AS (amount int);
CREATE FUNCTION converted(price) RETURNS float8 STABLE RETURN ($1).amount * (SELECT rate FROM rates);
CREATE CAST (price AS float8) WITH FUNCTION converted AS IMPLICIT;
CREATE TABLE fares (source int, target int, fare price, share float8);
INSERT INTO fares VALUES (1, 2, ROW(10), 1 / 3::float8);
SELECT create_graph('fares', '{fares}');
SELECT cost FROM k_paths('fares', 1, 2, weight => 'fare');
UPDATE rates SET rate = 5;
SELECT cost FROM k_paths('fares', 1, 2, weight => 'fare');

-- An immutable cast to text still heeds settings: 0.3333333333333333, then 0.33333.
SELECT cost FROM k_paths('fares', 1, 2, weight => 'length(share::text)');
SET extra_float_digits = -10;
SELECT cost FROM k_paths('fares', 1, 2, weight => 'length(share::text)');
RESET extra_float_digits;
SELECT cost FROM k_paths('fares', 1, 2, weight => 'length(share::text)');

-- So do the names of zones (IST is 2 hours ahead in Israel and 5 1/2 in India), and XML.
ALTER TABLE fares ADD sold timestamptz DEFAULT '2020-01-01 00:00+00';
PREPARE local_hour AS SELECT cost FROM k_paths('fares', 1, 2, weight => $$extract(hour FROM sold AT TIME ZONE 'IST')$$);
EXECUTE local_hour;
SET timezone_abbreviations = 'India';
EXECUTE local_hour;
RESET timezone_abbreviations;
PREPARE written_hour AS SELECT cost FROM k_paths('fares', 1, 2, weight => 'substr(xmlelement(name a, sold)::text, 15, 2)::int');
SET TimeZone = 'UTC';
EXECUTE written_hour;
SET TimeZone = 'Asia/Tokyo';
EXECUTE written_hour;
RESET TimeZone;

-- A function may read a row's fields by name: 1, then 9.
ALTER TABLE fares ADD toll int DEFAULT 1, ADD new_toll int DEFAULT 9;
CREATE FUNCTION toll_of(fare fares) RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN fare.toll; END';
SELECT cost FROM k_paths('fares', 1, 2, weight => 'toll_of(e)');
ALTER TABLE fares RENAME toll TO old_toll;
ALTER TABLE fares RENAME new_toll TO toll;
SELECT cost FROM k_paths('fares', 1, 2, weight => 'toll_of(e)');

-- A text search configuration can be altered: "the" is dropped, then kept.
CREATE TEXT SEARCH CONFIGURATION words (COPY = english);
PREPARE lexemes AS SELECT cost FROM k_paths('fares', 1, 2, weight => $$length(to_tsvector('words', 'the'))$$);
EXECUTE lexemes;
ALTER TEXT SEARCH CONFIGURATION words ALTER MAPPING FOR asciiword WITH simple;
EXECUTE lexemes;
SELECT drop_graph('fares');

-- No index or planner setting decides what a layer holds: all 2,000 towns are in reach.
CREATE TABLE towns (id int PRIMARY KEY, tags int[]);
CREATE TABLE roads (source int REFERENCES towns, target int REFERENCES towns, km int);
INSERT INTO towns SELECT i, '{1}' FROM generate_series(1, 2000) i;
INSERT INTO roads SELECT i, i + 1, 10 FROM generate_series(1, 1999) i;
CREATE INDEX ON towns USING gin (tags);
ANALYZE towns, roads;
SELECT create_graph('roads', '{roads}');
PREPARE reach AS SELECT count(*), max(cost)
  FROM path_costs('roads', ARRAY[1], weight => 'km * 1.5', vertex_filter => $$tags @> '{1}'$$);
SET enable_seqscan = off;
SET gin_fuzzy_search_limit = 10;
EXECUTE reach;
EXECUTE reach;
RESET enable_seqscan;
RESET gin_fuzzy_search_limit;
SELECT description FROM path_cache WHERE graph = 'roads' AND kind = 'layer' AND state <> 'retired';
EXECUTE reach;
SELECT drop_graph('roads');

-- A foreign key's action lifts forced row security. What is analysed there does not outlast it.
SET ROLE regress_expression_reader;
CREATE TABLE links (source int, target int, tenant text);
INSERT INTO links VALUES (1, 2, 'a'), (1, 99, 'b');
SELECT create_graph('links', '{links}');
ALTER TABLE links ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_tenant ON links USING (tenant = current_setting('app.tenant'));
CREATE TABLE parents (id int PRIMARY KEY);
CREATE TABLE children (parent int REFERENCES parents ON DELETE CASCADE);
INSERT INTO parents VALUES (1);
INSERT INTO children VALUES (1);
CREATE FUNCTION search_links() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM count(*) FROM path_costs('links', ARRAY[1]);
  RETURN OLD;
END $$;
CREATE TRIGGER searching BEFORE DELETE ON children FOR EACH ROW EXECUTE FUNCTION search_links();
SET app.tenant = a;
DELETE FROM parents;
SELECT try($$SELECT target FROM path_costs('links', ARRAY[1])$$);
SET row_security = off;
SELECT try($$SELECT target FROM path_costs('links', ARRAY[1])$$);
RESET row_security;

-- A statement may change the setting that a policy reads.
SELECT tenant, (SELECT array_agg(target)
                FROM path_costs('links', ARRAY[length(tenant)], min_hops => 1, max_hops => 1))
FROM (SELECT set_config('app.tenant', name, true) AS tenant FROM unnest('{a, b}'::text[]) name OFFSET 0) s;

-- The same holds for a filter.
DROP POLICY own_tenant ON links;
ALTER TABLE links DISABLE ROW LEVEL SECURITY;
SELECT tenant, (SELECT array_agg(target)
                FROM path_costs('links', ARRAY[length(tenant)], min_hops => 1, max_hops => 1,
                                edge_filter => $$tenant = current_setting('app.tenant')$$))
FROM (SELECT set_config('app.tenant', name, true) AS tenant FROM unnest('{a, b}'::text[]) name OFFSET 0) s;
SELECT drop_graph('links');

-- A policy that searches its own table, and the remedy that the hint gives
ALTER TABLE links ENABLE ROW LEVEL SECURITY;
CREATE POLICY in_reach ON links USING (target IN (SELECT p.target FROM path_costs('links', ARRAY[1]) p));
SELECT try('SELECT target FROM links');
DROP POLICY in_reach ON links;
RESET ROLE;
CREATE FUNCTION near_one() RETURNS SETOF bigint STABLE SECURITY DEFINER LANGUAGE sql
  AS $$SELECT target FROM public.path_costs('cache_expressions.links', ARRAY[1]) WHERE target < 10$$;
CREATE POLICY in_reach ON links USING (target IN (SELECT near_one()));
SET ROLE regress_expression_reader;
SELECT try('SELECT target FROM links');
RESET ROLE;

\i sql/support/end.sql
DROP ROLE regress_expression_reader;
