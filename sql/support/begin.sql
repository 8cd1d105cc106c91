\set ECHO none
-- Starts a test in the schema :topic, with terse output and a few helpers.
CREATE SCHEMA :topic;
SET search_path = :topic, public;
\pset format unaligned
\pset tuples_only on
\pset null NULL
\set SHOW_CONTEXT never

-- The rows of a query, sorted, on one line; or its error with SQLSTATE, detail and hint.
CREATE FUNCTION try(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  answer text;
  detail text;
  hint text;
BEGIN
  EXECUTE format('SELECT string_agg(line, %L ORDER BY line) FROM '
                 '(SELECT (SELECT string_agg(coalesce(value, %L), %L) FROM json_each_text(to_json(r))) '
                 'FROM (%s) r) lines(line)', '; ', 'NULL', ' ', query) INTO answer;
  RETURN coalesce(translate(answer, '"', ''), 'no rows');
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
  RETURN concat_ws(E'\n  ', SQLSTATE || ' ' || SQLERRM, nullif(detail, ''), nullif(hint, ''));
END $$;

-- The same for a call that returns path rows.
CREATE FUNCTION paths(call text) RETURNS text LANGUAGE sql
  RETURN try('SELECT vertices, round(cost::numeric, 9)::float8 FROM ' || call);
CREATE FUNCTION routes(call text) RETURNS text LANGUAGE sql
  RETURN try('SELECT vertices, edges, round(cost::numeric, 9)::float8 FROM ' || call);

-- Makes the table g hold a graph written as 'a>b 3, b>c'. A weight that is left out is 1.
CREATE TABLE g (id bigint PRIMARY KEY, source text, target text, w float8);
CREATE PROCEDURE sketch(edges text) LANGUAGE sql AS $$
  DELETE FROM g;
  INSERT INTO g
  SELECT id, part[1], part[2], nullif(coalesce(part[3], '1'), 'NULL')::float8
  FROM regexp_matches(edges, '(\w+)>(\w+)(?: ([^,]+))?', 'g') WITH ORDINALITY AS edge(part, id) $$;
\set ECHO all
