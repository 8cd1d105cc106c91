-- Keys of many types match as their own = does.
\set topic search_keys
\i sql/support/begin.sql

CREATE EXTENSION citext SCHEMA search_keys;
CREATE DOMAIN code AS varchar(3) CHECK (VALUE = upper(VALUE));
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE TYPE colour AS ENUM ('red', 'green', 'blue');
CREATE TYPE cell AS (x int, y int);
SET datestyle = iso;

-- A chain of two edges that meet in keys written differently, searched from `first` to `last` as a
-- table, through indexes and as a named graph. One line means that these agree.
CREATE FUNCTION chain(source_type text, target_type text, keys text[], first text, last text)
RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  call CONSTANT text := format('k_paths(%%L, %s, %s, 2, use_cache => %%L)', first, last);
  answers text[];
BEGIN
  EXECUTE format('CREATE TABLE links (source %s, target %s)', source_type, target_type);
  EXECUTE format('INSERT INTO links VALUES (%L, %L), (%L, %L)', VARIADIC keys);
  CREATE INDEX ON links (source);
  CREATE INDEX ON links (target);
  PERFORM create_graph('keys', ARRAY[to_regclass('links')]);
  answers := ARRAY[paths(format(call, 'links', true)), paths(format(call, 'links', false)),
                   paths(format(call, 'keys', true))];
  PERFORM drop_graph('keys');
  DROP TABLE links;
  RETURN QUERY SELECT DISTINCT unnest(answers);
END $$;

SELECT chain('smallint', 'bigint', '{-1, -32768, -32768, -9223372036854775808}', '-1', '-9223372036854775808');
SELECT chain('int', 'smallint', '{-2147483648, -2, -2, 0}', $$' -2147483648'$$, $$'+0'$$);
SELECT chain('smallint', 'smallint', '{1, 2, 2, 3}', '65537', '3');
SELECT chain('int', 'int', '{1, 2, 2, 3}', $$'one'$$, $$'99999999999999999999'$$);
SELECT chain('varchar(5)', 'text', '{a, "b ", "b ", é/ü}', $$'a'$$, $$'é/ü'$$);
SELECT chain('text', 'text', '{a, "b ", b, c}', $$'a'$$, $$'c'$$);
SELECT chain('text', 'text', '{"", NULL1, NULL1, "NULL"}', $$''$$, $$'NULL'$$);
SELECT chain('char(3)', 'char(6)', '{a, b, b, c}', $$'a  '$$, $$'c'$$);
SELECT chain('char(3)', 'varchar', '{a, "b ", b, c}', $$'a'$$, $$'c'$$);
SELECT DISTINCT lower(chain('citext', 'citext', '{Ann, BOB, bob, Cy}', $$'ANN'$$, $$'cy'$$));
SELECT DISTINCT replace(chain('numeric', 'numeric', '{1.5, 2.0, 2, 3}', $$'1.50'$$, $$'3.000'$$), '2.0', '2');
SELECT chain('numeric(5, 2)', 'int', '{1, 2, 2, 3}', '1', '3');
SELECT chain('numeric', 'numeric', '{1, 2.5, 2.5, 3}', '1', '3');
SELECT chain('float8', 'float8', '{1, 1e15, 1e15, 3}', '1', '3');
SELECT DISTINCT replace(chain('float8', 'real', '{NaN, -0, 0, 3}', $$'NaN'$$, $$'3'$$), '-0', '0');
SELECT chain('code', 'code', '{A, B, B, C}', $$'A'$$, $$'C'$$), chain('code', 'code', '{A, B, B, C}', $$'a'$$, $$'CCCC'$$);
SELECT chain('positive', 'bigint', '{1, 2, 2, -3}', '1', '-3');
SELECT chain('uuid', 'uuid', ARRAY[md5('a'), md5('b'), md5('b'), md5('c')], quote_literal(upper(md5('a'))), quote_literal(md5('c')));
SELECT chain('uuid', 'uuid', ARRAY[md5('a'), md5('b'), md5('b'), md5('c')], $$'no uuid'$$, $$'x'$$);
SELECT chain('int', 'int', '{1, 2, 2, 3}', $$md5('a')::uuid$$, $$md5('a')::uuid$$);
SELECT chain('date', 'date', '{1999-12-30, 1999-12-31, 1999-12-31, infinity}', $$'Dec 30, 1999'$$, $$'infinity'$$);
SELECT chain('colour', 'colour', '{red, green, green, blue}', $$'red'$$, $$'blue'$$);
SELECT chain('colour', 'colour', '{red, green, green, blue}', $$'red'$$, $$'pink'$$);
SELECT chain('cell', 'cell', '{"(0,0)", "(0,)", "(0,)", "(1,1)"}', $$'(0,0)'$$, $$'(1, 1)'$$);
SELECT chain('int[]', 'int[]', '{"{1}", "{1,2}", "{1,2}", "{}"}', $$'{1}'$$, $$'{}'$$);
SELECT chain('inet', 'inet', '{10.0.0.1, 10.0.0.0/8, 10.0.0.0/8, ::1}', $$'10.0.0.1'$$, $$'::1'$$);
SELECT chain('bytea', 'bytea', ARRAY['\x00', '\x0000', '\x0000', '\x'], $$'\x00'$$, $$''$$);
SELECT chain('name', 'name', '{a, b, b, c}', $$'a'$$, $$'c'$$);
SELECT chain('oid', 'oid', '{1, 4000000000, 4000000000, 4294967295}', '1', '4294967295');
SELECT chain('text COLLATE "C"', 'text COLLATE "POSIX"', '{a, b, b, c}', $$'a'$$, $$'c'$$);

-- Compiled scans fill a short datum differently.
SET jit_above_cost = 0;
SELECT chain('smallint', 'int', '{-1, -2, -2, -3}', '-1', '-3');
SELECT chain('date', 'date', '{1999-12-29, 1999-12-30, 1999-12-30, 1999-12-31}', $$'1999-12-29'$$, $$'1999-12-31'$$);
RESET jit_above_cost;

-- A collation that ignores case, if the server has ICU
DO $$
BEGIN
  CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
  ASSERT (SELECT bool_and(lower(answer) = '[a,b,c] 2')
          FROM chain('text COLLATE any_case', 'text COLLATE any_case', '{a, B, b, c}', '''A''', '''C''') AS answer);
EXCEPTION WHEN feature_not_supported THEN
END $$;

-- A key that is stored compressed is the same key.
CREATE TABLE long (source text, target text);
ALTER TABLE long ALTER source SET STORAGE EXTERNAL;
INSERT INTO long VALUES ('a', repeat('b', 100000)), (repeat('b', 100000), 'c');
SELECT length(vertex) FROM shortest_path('long', 'a', 'c');

-- Edge keys
CREATE TABLE pairs (source int, target bigint, PRIMARY KEY (source, target));
INSERT INTO pairs VALUES (1, 2), (2, -3), (-3, 5000000000);
SELECT edges FROM k_paths('pairs', 1, 5000000000, 3);
CREATE TABLE trips (source int, target int, line text, day date, PRIMARY KEY (line, day));
INSERT INTO trips VALUES (1, 2, 'a, "b"', '1999-01-02');
SELECT edge, edge = (SELECT (line, day)::text FROM trips) FROM shortest_path('trips', 1, 2) WHERE step = 1;
CREATE TABLE loose (source int, target int, id numeric);
INSERT INTO loose VALUES (1, 2, NULL), (1, 2, NULL), (1, 2, 1.50), (1, 2, 1.50);
SELECT routes($$k_paths('loose', 1, 2)$$), routes($$k_paths('SELECT source, target FROM loose', 1, 2)$$);
SELECT routes($$k_paths('loose, pairs', 1, 2)$$);

-- A vertex row with a NULL key is no vertex, however many there are.
CREATE TABLE points AS SELECT unnest('{1, 2, NULL, NULL}'::int[]) AS id;
SELECT create_graph('points', '{pairs}', '{points}');
SELECT paths($$cheapest_paths('points')$$);

-- However its type refuses a text, that is no vertex. Other errors leave the transaction in order.
CREATE TYPE lot AS (size positive);
CREATE VIEW lots AS SELECT ROW(1)::lot AS source, ROW(2)::lot AS target;
CREATE VIEW catalogs AS SELECT 'pg_class'::regclass AS source, 'pg_type'::regclass AS target;
SELECT paths($$k_paths('lots', '(-1)', '(2)')$$), paths($$k_paths('lots', '(1)', '(2)')$$),
       paths($$k_paths('catalogs', 'none', 'pg_type')$$), paths($$k_paths('catalogs', 'no.such', 'a.b.c')$$);
CREATE FUNCTION fussy(n int) RETURNS boolean LANGUAGE plpgsql IMMUTABLE
  AS 'BEGIN IF n = 13 THEN RAISE $$unlucky$$; END IF; RETURN true; END';
ALTER DOMAIN positive ADD CHECK (fussy(VALUE)) NOT VALID;
SELECT * FROM k_paths('lots', '(13)', '(2)');
DO $$ BEGIN
  INSERT INTO points VALUES (13);
  PERFORM k_paths('lots', '(13)', '(2)');
EXCEPTION WHEN raise_exception THEN NULL;
END $$;
SELECT count(*) FROM points WHERE id = 13;

-- A vertex table's kind of string decides, whatever kind some edge table has.
CREATE TABLE users (name citext PRIMARY KEY);
CREATE TABLE follows (source citext REFERENCES users, target citext REFERENCES users);
CREATE TABLE likes (source text, target varchar(9));
INSERT INTO users VALUES ('Ann'), ('Bob'), ('Cy');
INSERT INTO follows VALUES ('ann', 'bob');
INSERT INTO likes VALUES ('BOB', 'cy');
SELECT create_graph('social', '{follows, likes}', '{users}');
SELECT paths($$k_paths('social', 'ANN', 'CY', 2)$$);

\i sql/support/end.sql
