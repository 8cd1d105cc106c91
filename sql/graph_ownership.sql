-- Who may make, change and drop a named graph.
CREATE SCHEMA graph_ownership;
SET search_path = graph_ownership, public;
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE ROLE regress_maker;
CREATE ROLE regress_deputy IN ROLE regress_maker;
CREATE ROLE regress_stranger;
GRANT ALL ON SCHEMA graph_ownership TO PUBLIC;

SET ROLE regress_maker;
CREATE TABLE roads (source int, target int);
CREATE VIEW open_roads AS TABLE roads;
CREATE VIEW secret_roads AS TABLE roads;
GRANT SELECT ON roads, open_roads TO regress_stranger;
SELECT create_graph('made', '{roads}');

SET ROLE regress_stranger;
SELECT graph, owner, graph_table FROM path_graphs WHERE graph = 'made';
SELECT add_edge_table('made', 'open_roads');
SELECT remove_graph_table('made', 'roads');
SELECT drop_graph('made', if_exists => true);
DELETE FROM _pg_paths._pg_paths_edge_table;
-- Tables must be one's own, and views readable.
SELECT create_graph('borrowed', '{roads}');
SELECT create_graph('borrowed', '{secret_roads}');
SELECT create_graph('borrowed', '{open_roads}');

-- A grant does not open the stored definitions either.
RESET ROLE;
BEGIN;
GRANT ALL ON _pg_paths._pg_paths_graph TO regress_stranger;
SET ROLE regress_stranger;
UPDATE _pg_paths._pg_paths_graph SET owner = 'regress_stranger';
ROLLBACK;

SET ROLE regress_deputy;
SELECT add_edge_table('made', 'secret_roads'), drop_graph('made');

-- A table's owner chooses its columns' types, whose casts run only for a call that names the weight.
RESET ROLE;
SET pg_paths.max_workers = 0;
ALTER TABLE roads ADD km int;
INSERT INTO roads VALUES (1, 2, 3);
SELECT create_graph('lofty', '{roads}');
SELECT create_path_index('lofty', 'km');
SET ROLE regress_maker;
CREATE TYPE distance AS (km int);
CREATE FUNCTION as_number(distance) RETURNS float8 IMMUTABLE LANGUAGE plpgsql
  AS $$ BEGIN RAISE NOTICE 'cast by %', current_user; RETURN ($1).km; END $$;
CREATE CAST (distance AS float8) WITH FUNCTION as_number AS IMPLICIT;
ALTER TABLE roads ALTER km TYPE distance USING ROW(km)::distance;
RESET ROLE;
SELECT warm_graph('lofty');
SELECT state FROM path_cache WHERE graph = 'lofty' AND kind = 'index' AND state <> 'retired';
SET ROLE regress_maker;
SELECT warm_graph('lofty', 'km');
SELECT state FROM path_cache WHERE graph = 'lofty' AND kind = 'index' AND state <> 'retired';
RESET ROLE;
SELECT drop_graph('lofty');

-- Triggers go only from the tables that are still the caller's own.
SET ROLE regress_maker;
CREATE TABLE ferries (source int, target int);
CREATE TABLE night_ferries () INHERITS (ferries);
SELECT create_graph('sold', '{ferries}');
RESET ROLE;
ALTER TABLE night_ferries OWNER TO regress_stranger;
SET ROLE regress_maker;
SELECT drop_graph('sold');
SELECT tgrelid::regclass, count(*) FROM pg_trigger WHERE tgrelid::regclass::text LIKE '%ferries' GROUP BY 1;
RESET ROLE;
DROP TABLE ferries, night_ferries;

-- The owner is followed through a rename. Once it is dropped, only superusers are left.
RESET ROLE;
ALTER ROLE regress_stranger RENAME TO regress_guest;
SELECT owner FROM path_graphs WHERE graph = 'borrowed';
DROP OWNED BY regress_guest;
DROP ROLE regress_guest;
SELECT owner IS NULL FROM path_graphs WHERE graph = 'borrowed';
SET ROLE regress_maker;
SELECT drop_graph('borrowed');
RESET ROLE;
SELECT drop_graph('borrowed');

SET client_min_messages = warning;
DROP SCHEMA graph_ownership CASCADE;
DROP ROLE regress_deputy, regress_maker;
