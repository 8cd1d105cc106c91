-- Defining named graphs: what is inferred, what can be spelled out, and what is refused.
CREATE SCHEMA named_graphs;
SET search_path = named_graphs, public;
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE VIEW shown AS
  SELECT graph, concat_ws(' ', kind, graph_table, 'as', label, 'key', key,
                          'from ' || source || coalesce('@' || source_table, ''),
                          'to ' || target || coalesce('@' || target_table, ''),
                          'labelled by ' || label_column, problem) AS line
  FROM path_graphs WHERE kind IS NOT NULL;

CREATE TABLE places (id int PRIMARY KEY, code text UNIQUE);
CREATE TABLE people (id int PRIMARY KEY, boss int REFERENCES people);
CREATE TABLE roads (id int PRIMARY KEY, a int REFERENCES places, b int REFERENCES places, kind text);
CREATE TABLE visits (who int REFERENCES people, place int REFERENCES places, PRIMARY KEY (place, who));
CREATE TABLE flights (dep text REFERENCES places (code), arr text REFERENCES places (code));
CREATE TABLE "Trails" ("Id" int, "SRC" int, "Dst" int);

-- Foreign keys bring their vertex tables, and a table listed twice counts once.
SELECT create_graph('g', '{roads, visits, roads}');
SELECT line FROM shown WHERE graph = 'g';
-- A table that came that way can still get a label, once.
SELECT add_vertex_table('g', 'places', label => 'Place');
SELECT add_vertex_table('g', 'places');
-- One table in both roles, and one edge table twice.
SELECT add_edge_table('g', 'people', source => 'ID', target => 'boss', label => 'reports_to');
SELECT add_edge_table('g', 'roads', source => 'b', label => 'back', key => 'a, b', label_column => 'kind');
SELECT add_edge_table('g', '"Trails"');
SELECT add_edge_table('g', '"Trails"', source_table => 'places', target_table => 'people', key => '"SRC"');
SELECT line FROM shown WHERE graph = 'g';
SELECT remove_graph_table('g', 'people');
SELECT remove_graph_table('g', 'roads'), remove_graph_table('g', 'visits'),
       remove_graph_table('g', '"Trails"'), remove_graph_table('g', 'people');
SELECT line FROM shown WHERE graph = 'g';
SELECT remove_graph_table('g', 'roads');
SELECT drop_graph('g');

-- The key is the column that foreign keys reference, whichever table is added first.
SELECT create_graph('g', vertex_tables => '{places}');
SELECT line FROM shown WHERE graph = 'g';
SELECT add_edge_table('g', 'flights');
SELECT line FROM shown WHERE graph = 'g';
SELECT add_edge_table('g', 'roads');
SELECT drop_graph('g');

-- The only vertex table serves both ends, and keeps them when another is added.
SELECT create_graph('g', '{"\"Trails\""}');
SELECT add_vertex_table('g', 'places');
SELECT remove_graph_table('g', 'places');
SELECT line FROM shown WHERE graph = 'g';
SELECT add_vertex_table('g', 'people'), add_vertex_table('g', 'places');
SELECT line FROM shown WHERE graph = 'g';
SELECT drop_graph('g');

-- Documents are keyed by _id, whatever their primary key is.
CREATE TABLE towns (_key text PRIMARY KEY, _id text);
CREATE TABLE ports (_key text, _id text);
CREATE TABLE islands (id int PRIMARY KEY, _id text);
CREATE TABLE links (_key text, _id text, _from text, _to text);
SELECT create_graph('g', '{links}', '{towns, ports}');
SELECT add_vertex_table('g', 'islands');
SELECT line FROM shown WHERE graph = 'g';
SELECT drop_graph('g');

-- Tables of one name in two schemas get different labels.
CREATE SCHEMA "Named Graphs";
CREATE TABLE "Named Graphs".roads ("from" int, "to" int);
SELECT create_graph('Straßen & Wege', '{roads, "\"Named Graphs\".roads"}');
SELECT line FROM shown WHERE graph = 'Straßen & Wege';
SELECT drop_graph('Straßen & Wege');

-- A foreign key to a partitioned table counts once.
CREATE TABLE cells (id int PRIMARY KEY) PARTITION BY HASH (id);
CREATE TABLE cells_0 PARTITION OF cells FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE cells_1 PARTITION OF cells FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE TABLE doors (a int REFERENCES cells, b int REFERENCES cells) PARTITION BY HASH (a);
CREATE TABLE doors_0 PARTITION OF doors FOR VALUES WITH (MODULUS 1, REMAINDER 0);
SELECT create_graph('g', '{doors, doors_0}');
SELECT line FROM shown WHERE graph = 'g';
SELECT drop_graph('g');

-- Changes are transactional.
BEGIN;
SELECT create_graph('g');
SAVEPOINT empty;
SELECT add_edge_table('g', 'roads');
ROLLBACK TO empty;
SELECT graph, kind IS NULL FROM path_graphs WHERE graph = 'g';
ROLLBACK;
SELECT count(*) FROM path_graphs WHERE graph = 'g';

-- Bad input.
SELECT create_graph('g', '{roads}');
SELECT create_graph('g');
SELECT create_graph('');
SELECT create_graph(repeat('x', 64));
SELECT create_graph('TABLE roads');
SELECT create_graph(NULL);
SELECT create_graph('h', '{roads, NULL}');
SELECT create_graph('h', '{roads_pkey}');
SELECT create_graph('h', '{0}');
SELECT create_graph('h', '{places}');
CREATE TABLE keyless (name text);
SELECT create_graph('h', vertex_tables => '{keyless}');
SELECT add_edge_table('h', 'roads');
SELECT add_edge_table('g', NULL);
SELECT add_edge_table('g', 'roads');
SELECT add_edge_table('g', 'roads', label => 'roads/old');
SELECT add_edge_table('g', 'roads', label => '');
SELECT add_edge_table('g', 'roads', label => 'other', source => 'a; DROP TABLE roads');
SELECT add_vertex_table('g', 'people', label => 'places/old');
SELECT add_vertex_table('g', 'places', key => 'code');
SELECT drop_graph('h');
SELECT drop_graph('h', if_exists => true);
BEGIN READ ONLY;
SELECT drop_graph('g');
ROLLBACK;
SELECT line FROM shown WHERE graph = 'g';
SELECT drop_graph('g');

SET client_min_messages = warning;
DROP SCHEMA named_graphs, "Named Graphs" CASCADE;
