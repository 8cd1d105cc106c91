-- Named graphs while their tables are renamed, altered and dropped.
CREATE SCHEMA graph_ddl;
SET search_path = graph_ddl, _pg_paths, public;
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE VIEW shown AS
  SELECT graph_table, label, key, source, target, source_table, problem
  FROM path_graphs WHERE graph = 'g';
CREATE VIEW tracked AS
  SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_class c
  WHERE relnamespace = 'graph_ddl'::regnamespace
    AND EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgconstraint = 0);

CREATE TABLE places (unused int, id int PRIMARY KEY);
CREATE TABLE roads (id int, a int REFERENCES places, b int REFERENCES places);
CREATE TABLE ferries (source int, target int);
SELECT create_graph('g', '{roads, ferries}');

-- Renames are followed. Labels stay, so that queries keep working.
ALTER TABLE places DROP unused;
ALTER TABLE places RENAME TO "Towns";
ALTER TABLE "Towns" RENAME id TO "No.";
ALTER TABLE ferries RENAME source TO pier;
TABLE shown;

-- A dump holds names, and reads them back.
SELECT relation, key, key::text::_pg_paths_reference FROM _pg_paths_vertex_table WHERE graph = 'g';
SELECT 'graph_ddl.gone'::text::_pg_paths_reference, 'graph_ddl.roads.gone'::text::_pg_paths_reference,
       '-'::_pg_paths_reference;
SELECT _pg_paths_reference_name('regress_gone'::text::_pg_paths_reference) = current_user;
SELECT 'a.b.c.d'::text::_pg_paths_reference;

-- A table that has lost a column is repaired by adding it again.
ALTER TABLE ferries DROP pier, ADD pier int;
TABLE shown;
SELECT add_edge_table('g', 'ferries', source => 'pier', target => 'target');
ALTER TABLE "Towns" DROP "No." CASCADE, ADD code int;
TABLE shown;
SELECT add_vertex_table('g', '"Towns"', key => 'code');
TABLE shown;

-- A dropped vertex table is replaced by one with its label. A dropped edge table is forgotten.
DROP TABLE "Towns", ferries;
TABLE shown;
CREATE TABLE cities (id int PRIMARY KEY);
SELECT add_vertex_table('g', 'cities', label => 'places');
TABLE shown;
SELECT label FROM _pg_paths_edge_table WHERE graph = 'g';

-- Triggers stay for as long as any graph needs them.
SELECT create_graph('h', vertex_tables => '{cities}');
TABLE tracked;
SELECT drop_graph('g');
TABLE tracked;
SELECT remove_graph_table('h', 'cities');
TABLE tracked;

-- Also where one graph uses a partition of another's table.
CREATE TABLE legs (source int, target int) PARTITION BY LIST (source);
CREATE TABLE legs_1 PARTITION OF legs FOR VALUES IN (1);
CREATE TABLE legs_2 PARTITION OF legs FOR VALUES IN (2);
SELECT create_graph('g', '{legs}'), add_edge_table('h', 'legs_1');
SELECT remove_graph_table('h', 'legs_1');
TABLE tracked;
SELECT add_edge_table('h', 'legs_1'), drop_graph('g');
TABLE tracked;
SELECT drop_graph('h');
TABLE tracked;

SET client_min_messages = warning;
DROP SCHEMA graph_ddl CASCADE;
