-- A user who calls the internal functions directly gets errors, and learns nothing about rows.
CREATE SCHEMA internal_functions;
SET search_path = internal_functions, _pg_paths, public;
CREATE ROLE regress_curious;
GRANT USAGE ON SCHEMA internal_functions TO regress_curious;

CREATE TABLE secrets (id text PRIMARY KEY, source text, target text);
INSERT INTO secrets VALUES ('classified', '1', 'classified');
SELECT create_graph('secrets', '{secrets}');
SELECT create_path_index('secrets');
INSERT INTO secrets VALUES ('classified too', 'classified', '1');

CREATE TABLE odd_values (type regtype, expressions text[]);
INSERT INTO odd_values VALUES
  ('text', ARRAY[$$'secrets'$$, $$'1'$$, $$''$$, $$'0/0/0'$$, $$repeat('(', 100000)$$, $$'TABLE secrets'$$]),
  ('text[]', ARRAY[$$'{1}'$$, $$'{}'$$, $$'{NULL}'$$, $$'{{a,b},{c,d}}'$$, $$'[-5:-5]={secrets}'$$]),
  ('bigint', '{1, 0, -9223372036854775808, 9223372036854775807}'),
  ('bigint[]', ARRAY[$$'{1}'$$, $$'{{1},{NULL}}'$$]),
  ('integer', '{0, 1, -1, 2147483647}'),
  ('uuid', ARRAY[$$md5('')$$]),
  ('uuid[]', ARRAY[$$'{NULL}'$$, $$'{}'$$]),
  ('float8', ARRAY['1', $$'NaN'$$, $$'-Infinity'$$]),
  ('real', ARRAY['1e-45', $$'NaN'$$]),
  ('interval', ARRAY[$$'-178000000 years'$$]),
  ('boolean', '{true, false}'),
  ('jsonb', ARRAY[$$'{}'$$, $$'[[], "0/0", null]'$$, $$'1e9999'$$, $$'null'$$, $$'"secrets"'$$]),
  ('oid', ARRAY[$$'secrets'::regclass$$, '0', '4294967295']),
  ('tid', ARRAY[$$'(0,1)'$$, $$'(4294967295,0)'$$]),
  ('cstring', ARRAY[$$''$$, $$'a.b.c.d'$$, $$'"'$$]),
  ('_pg_paths_reference', ARRAY[$$'-'$$, $$'internal_functions.secrets.id'$$]),
  ('anyelement', ARRAY['1', $$'1'::text$$, 'ROW(1)', $$'{}'::jsonb$$]);
GRANT SELECT ON odd_values TO regress_curious;

-- Round 0 names the graph and a vertex, and leaves the rest NULL. The others mix the odd values.
CREATE FUNCTION odd_argument(of_type regtype, place bigint, round integer) RETURNS text
RETURN (
  SELECT format('(%s)', coalesce(CASE
           WHEN round > 0
           THEN expressions[abs(hashint8(round * 100 + place)) % (cardinality(expressions) + 1)]
           WHEN place <= 3 THEN expressions[least(place, 2)] END, 'NULL'))
         || CASE WHEN of_type = 'anyelement'::regtype THEN '' ELSE '::' || of_type END
  FROM (SELECT) AS one LEFT JOIN odd_values ON type = of_type);

CREATE FUNCTION call_oddly(callee name, types oid[], round integer, OUT failed boolean, OUT output text)
LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('SELECT string_agg(r::text, '''') FROM (SELECT %s(%s) AS r) AS s', callee, (
    SELECT string_agg(odd_argument(type, place, round), ', ' ORDER BY place)
    FROM unnest(types) WITH ORDINALITY AS a(type, place)))
  INTO output;
  failed := false;
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS output = PG_EXCEPTION_DETAIL;
  output := format('%s %s %s', SQLSTATE, SQLERRM, output);
  failed := true;
END
$$;

SET ROLE regress_curious;
CREATE TEMP TABLE calls AS
WITH internal AS MATERIALIZED (
  SELECT proname, proargtypes, lanname FROM pg_proc JOIN pg_language l ON l.oid = prolang
  WHERE proname LIKE '\_pg\_paths\_%')
SELECT proname, lanname, failed, output
FROM internal, generate_series(0, 30) AS round, call_oddly(proname, proargtypes::oid[], round);

-- No row's value shows, and no call misses its function or ends in an internal error.
SELECT DISTINCT proname, left(output, 200) FROM calls
WHERE output ~ 'classified|^XX|^42883 function _pg_paths';

-- Of the C functions, only these return a value, which is made of their arguments or the catalogs.
SELECT DISTINCT proname FROM calls WHERE lanname = 'c' AND NOT failed AND output IS NOT NULL ORDER BY 1;

-- The searches make the same checks as the functions that wrap them.
SELECT proname, output FROM calls WHERE proname = '_pg_paths_shortest_path' AND output ~ '^42501'
GROUP BY 1, 2;

SELECT _pg_paths_note_row('secrets'::regclass, '(0,1)');
SELECT _pg_paths_note_row(tableoid, ctid) FROM odd_values;
SELECT _pg_paths_track();
SELECT _pg_paths_before_drop();
SELECT _pg_paths_definition_changed();
SELECT count(*) FROM _pg_paths_changes;
DELETE FROM _pg_paths_graph;
SELECT count(*) FROM _pg_paths_cache() WHERE graph = 'secrets';
SET pg_paths.debug_fail_allocation = 1;

DROP TABLE calls;
RESET ROLE;
SELECT drop_graph('secrets');
SET client_min_messages = warning;
DROP SCHEMA internal_functions CASCADE;
DROP ROLE regress_curious;
