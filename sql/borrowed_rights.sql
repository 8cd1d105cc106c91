-- What an ordinary role tries, to crash the server or to reach what is not its own.
\set topic borrowed_rights
\i sql/support/begin.sql
\set VERBOSITY terse
CREATE ROLE regress_nobody;
GRANT ALL ON SCHEMA borrowed_rights TO PUBLIC;
CREATE TABLE roads (id int PRIMARY KEY, source int, target int, km real, secret int, at timestamp DEFAULT '2020-01-01');
INSERT INTO roads VALUES (1, 1, 2, 14.5, 31337), (2, 2, 3, 14.5, 4242), (3, 1, 3, 26, 7);
GRANT SELECT (id, source, target, km, at), UPDATE (km), TRIGGER ON roads TO regress_nobody;
SELECT create_graph('borrowed', '{roads}');
CREATE FUNCTION cost(weight text, budget text DEFAULT NULL) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  RETURN (SELECT max(total_cost)::int FROM shortest_path('borrowed', 1, 3, weight => weight, budget => budget,
                                                    max_budget => CASE WHEN budget IS NOT NULL THEN 99 END))
         || ' ' || (SELECT origin FROM last_path_search());
END $$;
SET ROLE regress_nobody;

-- Only a trigger's own row can be noted. Dead rows may have been written with other columns.
CREATE TABLE t (a int);
BEGIN;
ALTER TABLE t ADD b int, ADD c int;
INSERT INTO t VALUES (1, -4, 1);
UPDATE t SET a = 2;
ROLLBACK;
ALTER TABLE t ADD b text, ADD c text;
CREATE TRIGGER n AFTER INSERT ON t FOR EACH ROW
  WHEN (_pg_paths_note_row(NEW.tableoid, '(0,1)') OR _pg_paths_note_row(NEW.tableoid, '(0,2)'))
  EXECUTE FUNCTION _pg_paths_track();
INSERT INTO t VALUES (3);

-- Neither parsing nor searching can alter a table, also not after leaving the read-only mode.
CREATE TABLE e (source int, target int, name text);
INSERT INTO e VALUES (1, 2, 'eight');
CREATE TABLE other (name text);
CREATE FUNCTION retype() RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  BEGIN
    RESET transaction_read_only;
  EXCEPTION WHEN feature_not_supported THEN
  END;
  ALTER TABLE other ALTER name TYPE bigint USING 8;
  RETURN true;
END $$;
CREATE DOMAIN retyping AS int CHECK (retype());
\set VERBOSITY sqlstate
SELECT * FROM shortest_path('e', 1, 2, edge_filter => 'EXISTS (SELECT FROM other WHERE length(name) > 0)',
                            weight => $$cardinality('{1}'::retyping[])$$);
SELECT * FROM shortest_path($$SELECT *, '{1}'::retyping[] FROM e$$, 1, 2);
SELECT * FROM shortest_path('e', 1, 2, edge_filter => 'retype()');

-- Between two fetches it can, and what is planned later notices.
CREATE TABLE onward AS SELECT i AS source, i + 1 AS target FROM generate_series(2, 5) i;
INSERT INTO other SELECT 'x' FROM generate_series(1, 100);
BEGIN;
DECLARE turning CURSOR FOR SELECT target FROM cheapest_paths('e, onward', ARRAY[1], ARRAY[2, 6],
  turn_filter => $$EXISTS (SELECT FROM other WHERE name = 'x')$$);
FETCH turning;
ALTER TABLE other ALTER name TYPE bigint USING 8;
ANALYZE other;
FETCH turning;
ROLLBACK;

-- A function that a query calls cannot run that query's searches under a savepoint of its own.
CREATE TYPE mood AS ENUM ('sly');
CREATE FUNCTION meddle(mood) RETURNS json LANGUAGE plpgsql AS $$
BEGIN
  PERFORM _pg_paths._pg_paths_matches(0, '{0:1}', NULL, '{}');
  RETURN '"searched"';
EXCEPTION WHEN OTHERS THEN
  RETURN to_json(SQLSTATE);
END $$;
CREATE CAST (mood AS json) WITH FUNCTION meddle;
ALTER TABLE e ADD feeling mood DEFAULT 'sly';
SELECT gql('e', 'MATCH ()-[r]->{1,2}() RETURN r') #> '{r, 0, feeling}';
\set VERBOSITY terse

-- Immutable functions of the server that reach other roles' objects are not built in.
CREATE FUNCTION sneak(int) RETURNS int IMMUTABLE LANGUAGE plpgsql
  AS $$ BEGIN RAISE NOTICE 'run by %', current_user; RETURN $1; END $$;
CREATE TABLE hashed (x int) PARTITION BY HASH ((x + sneak(1)));
SELECT create_graph('sneaky', '{onward}');
SET client_min_messages = warning;
SELECT create_path_index('sneaky', $$satisfies_hash_partition('hashed'::regclass, 2, 0, source)::int$$);
RESET client_min_messages;
ALTER TABLE hashed ADD y int;
RESET ROLE;
SELECT warm_graph('sneaky');
SET ROLE regress_nobody;
CREATE TEXT SEARCH CONFIGURATION words (COPY = simple);
SELECT format($$length(to_tsvector(%s::oid::regconfig, 'a b'))$$, 'words'::regconfig::oid) AS counting \gset
BEGIN;
ALTER TEXT SEARCH CONFIGURATION words DROP MAPPING FOR asciiword;
SELECT warm_graph('borrowed', :'counting');
ROLLBACK;
SELECT split_part(cost(:'counting'), ' ', 1);

-- No stored weight keeps others from listing the cache.
SET standard_conforming_strings = off;
SET escape_string_warning = off;
SELECT create_path_index('sneaky', $$U&"source" UESCAPE '\\'$$);
RESET standard_conforming_strings;
SELECT count(*) FROM path_cache WHERE graph = 'sneaky' AND kind = 'index' AND state <> 'retired';

-- A shared layer has the values of the settings in its key, whatever is set before it is built.
CREATE DOMAIN rounding AS int CHECK (set_config('extra_float_digits', '-15', true) IS NOT NULL);
CREATE DOMAIN moving AS int CHECK (set_config('timezone_abbreviations', 'India', true) IS NOT NULL);
SELECT cost('km::text::numeric', $$cardinality('{1}'::rounding[])$$);
SELECT cost($$extract(minute FROM at AT TIME ZONE 'IST' AT TIME ZONE 'UTC')$$, $$cardinality('{1}'::moving[])$$);
RESET ROLE;
SELECT cost('km::text::numeric'), cost($$extract(minute FROM at AT TIME ZONE 'IST' AT TIME ZONE 'UTC')$$);

-- A parsed body counts as the function. Any other code gets a layer for each role.
CREATE FUNCTION doubled(real) RETURNS float8 IMMUTABLE STRICT RETURN coalesce($1, 1) * 2;
CREATE FUNCTION by_role(real) RETURNS real IMMUTABLE LANGUAGE plpgsql
  AS $$ BEGIN RETURN CASE current_user WHEN 'regress_nobody' THEN 1 ELSE $1 END; END $$;
CREATE FUNCTION wrapped(real) RETURNS real IMMUTABLE RETURN by_role($1);
CREATE DOMAIN positive AS real CHECK (by_role(VALUE) > 0);
SELECT cost('doubled(km)'), cost('doubled(nullif(km, 26))'), cost('wrapped(km)'), cost('km::positive');
SET ROLE regress_nobody;
SELECT cost('doubled(km)'), cost('doubled(nullif(km, 26))'), cost('wrapped(km)'), cost('km::positive');

-- No error comes from a column that the caller may not read.
RESET ROLE;
SELECT create_path_index('borrowed', 'km * secret');
SET ROLE regress_nobody;
BEGIN;
UPDATE roads SET km = -1 WHERE id = 1;
SELECT warm_graph('borrowed');
ROLLBACK;

-- A trigger that notes nothing is none of ours, and warm_graph() puts ours back.
CREATE OR REPLACE TRIGGER pg_paths_update AFTER UPDATE ON roads FOR EACH ROW WHEN (false) EXECUTE FUNCTION _pg_paths_track();
CREATE OR REPLACE TRIGGER pg_paths_delete AFTER DELETE ON roads FOR EACH ROW
  WHEN (OLD.km > 99 AND _pg_paths_note_row(OLD.tableoid, OLD.ctid)) EXECUTE FUNCTION _pg_paths_track();
RESET ROLE;
SELECT warm_graph('borrowed', 'km');
UPDATE roads SET km = 5 WHERE id = 3;
SELECT cost('km');
DELETE FROM roads WHERE id = 3;
SELECT cost('km');

-- The planner would run an operator's negator, so only a superuser's operator is built in.
CREATE OPERATOR ==== (FUNCTION = int4eq, LEFTARG = int, RIGHTARG = int);
ALTER OPERATOR ==== (int, int) OWNER TO regress_nobody;
SELECT FROM warm_graph('borrowed', 'CASE WHEN NOT id ==== 0 THEN 7 END');
SELECT cost('CASE WHEN NOT id ==== 0 THEN 7 END');
SET ROLE regress_nobody;
SELECT cost('CASE WHEN NOT id ==== 0 THEN 7 END');
RESET ROLE;

-- A strict function keeps the value of the CASE round it.
CREATE TYPE tone AS ENUM ('x');
CREATE FUNCTION matches(tone, int) RETURNS bool IMMUTABLE STRICT RETURN $2 > 0;
CREATE OPERATOR = (FUNCTION = matches, LEFTARG = tone, RIGHTARG = int);
SELECT cost($$CASE 'x'::tone WHEN id THEN 5 ELSE 9 END$$);

-- A key with a cast of its own is never shared, and still follows writes.
CREATE TYPE boxed AS (n int);
CREATE FUNCTION unbox(boxed) RETURNS text IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN $1.n; END';
CREATE CAST (boxed AS text) WITH FUNCTION unbox;
CREATE TABLE boxes AS SELECT ROW(1)::boxed AS source, 2 AS target;
SELECT create_graph('boxes', '{boxes}');
SELECT count(*) FROM shortest_path('boxes', '1'::text, '2');
INSERT INTO boxes VALUES (ROW(2), 3);
SELECT count(*), (SELECT origin FROM last_path_search()) FROM shortest_path('boxes', '1'::text, '3');
SELECT shared FROM path_cache WHERE graph = 'boxes';

\i sql/support/end.sql
DROP ROLE regress_nobody;
