\set ECHO none
-- Drops the schema :topic and the named graphs on its tables.
SET client_min_messages = warning;
SELECT count(drop_graph(graph)) AS dropped
FROM (SELECT DISTINCT graph FROM path_graphs JOIN pg_class c ON c.oid = graph_table
      WHERE c.relnamespace = :'topic'::regnamespace) AS graphs \gset
DROP SCHEMA :topic CASCADE;
\set ECHO all
