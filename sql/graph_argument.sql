-- The three forms of the graph argument, as a search meets them.
\set topic graph_argument
\i sql/support/begin.sql

CREATE FUNCTION route(graph text, source text, target text) RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(concat_ws(' ', '-' || edge || '->', vertex), ' ' ORDER BY step)
  FROM shortest_path(graph, source, target) $$;

-- Lists. A table may be named like a direction.
CREATE TABLE "any" ("Source" smallint, "TARGET" bigint, "_KEY" text);
CREATE TABLE "Way, back" ("from" int, "to" int, PRIMARY KEY ("to", "from"));
INSERT INTO "any" VALUES (1, 2, 'k');
INSERT INTO "Way, back" VALUES (3, 2);
SELECT route('any', '1', '2'), route('Any graph_argument.ANY, any', '2', '1');
SELECT route('any , INBOUND"Way, back"', '1', '3');
SELECT route('inbound any, outbound any', '1', '2');
SELECT route('any,', '1', '2');
SELECT route('nowhere', '1', '2');

-- Queries.
SELECT route('TABLE "any";  -- done', '1', '2'), route('/* c */ (SELECT 1 src, 2.0 dst) -- c', '1', '2');
SELECT route('SELECT 1 src, 2 dst; SELECT 1', '1', '2');
SELECT route('SELECT * FROM (TABLE "any" FOR UPDATE) t', '1', '2');
SELECT route('WITH d AS (DELETE FROM "any" RETURNING *) TABLE d', '1', '2');
SET datestyle = 'ISO, DMY';
SELECT route($$SELECT date '1/2/2000' src, date '2000-03-03' dst$$, '2000-02-01', '2000-03-03');
SET datestyle = 'ISO, MDY';
SELECT route($$SELECT date '1/2/2000' src, date '2000-03-03' dst$$, '2000-01-02', '2000-03-03');

-- A remembered answer gives way to a new graph and to a new column name.
SELECT create_graph('any', '{"\"Way, back\""}');
SELECT route('any', '3', '2');
SELECT drop_graph('any');
ALTER TABLE "any" RENAME "Source" TO origin;
SELECT route('any', '1', '2');

-- Documents share one space of keys. Losses are errors that say what to do.
CREATE TABLE towns AS SELECT 'a' AS _key, 'towns/a' AS _id;
CREATE TABLE ports AS SELECT 'a' AS _key, 'ports/a' AS _id;
CREATE TABLE links AS SELECT 'x' AS _key, 'towns/a' AS _from, 'ports/a' AS _to;
SELECT create_graph('documents', '{links}', '{towns, ports}');
SELECT route('documents', 'towns/a', 'ports/a');
DROP TABLE towns, ports;
SELECT route('documents', 'towns/a', 'ports/a');
ALTER TABLE links DROP _from;
SELECT route('documents', 'towns/a', 'ports/a');
SELECT drop_graph('documents');

-- One user's graph cannot take over the name of another's table.
CREATE ROLE regress_squatter;
GRANT ALL ON SCHEMA graph_argument TO regress_squatter;
SET ROLE regress_squatter;
CREATE VIEW bait AS SELECT 1 AS source, 2 AS target;
SELECT create_graph('links', '{bait}');
SELECT route('links', '1', '2');
RESET ROLE;
SELECT route('links', '1', '2');
SELECT drop_graph('links');

DROP OWNED BY regress_squatter;
DROP ROLE regress_squatter;

-- The names that ends may have, and two foreign keys in column order
SELECT ends, route(format('SELECT 2 AS %I, 1 AS %I', ends[2], ends[1]), '1', '2') IS NOT NULL
FROM (VALUES ('{_from, _to}'::text[]), ('{FROM, To}'), ('{from_id, to_id}'), ('{source_id, target_id}'),
             ('{start_id, end_id}')) AS names(ends);
CREATE SCHEMA "Zürich";
CREATE TABLE "Zürich".stops (id int PRIMARY KEY);
CREATE TABLE "Zürich"."Trams" (z int REFERENCES "Zürich".stops, a int REFERENCES "Zürich".stops, "ID" text);
INSERT INTO "Zürich".stops VALUES (1), (2), (3);
INSERT INTO "Zürich"."Trams" VALUES (1, 2, 'one');
SELECT routes($$cheapest_paths('"Zürich"."Trams"')$$);
DROP TABLE "Zürich"."Trams", "Zürich".stops;
DROP SCHEMA "Zürich";

-- Views, materialized views, partitions and children
CREATE TABLE parts (id int, source int, target int) PARTITION BY LIST (id);
CREATE TABLE part_1 PARTITION OF parts FOR VALUES IN (1);
CREATE TABLE part_2 PARTITION OF parts DEFAULT;
INSERT INTO parts VALUES (1, 1, 2), (2, 2, 3);
CREATE VIEW seen AS TABLE parts;
CREATE MATERIALIZED VIEW kept AS TABLE parts;
CREATE TABLE parent AS TABLE part_1;
CREATE TABLE child () INHERITS (parent);
INSERT INTO child TABLE part_2;
SELECT graph, route(graph, '1', '3') FROM unnest('{parts, seen, kept, parent, "part_1, part_2"}'::text[]) AS graph;

-- What is no graph
CREATE SEQUENCE numbers;
SELECT paths(format($$cheapest_paths(%L)$$, graph))
FROM unnest(ARRAY['', 'numbers', 'SELECT 1 AS a, 2 AS b, 3 AS c', 'DELETE FROM parts RETURNING *', 'SELECT * FROM',
                  'SELECT 1 AS source, 2 AS source, 3 AS target']) AS graph;

\i sql/support/end.sql
