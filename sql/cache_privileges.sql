-- A warm cache gives nobody a row that a SELECT would not.
CREATE SCHEMA cache_privileges;
SET search_path = cache_privileges, public;
\set ECHO none
\i test/support/cached_costs.sql
\set ECHO all
\set VERBOSITY terse
CREATE ROLE regress_cache_reader;
CREATE ROLE regress_cache_group;
CREATE ROLE regress_cache_writer;
GRANT USAGE ON SCHEMA cache_privileges TO PUBLIC;
CREATE TABLE towns (id int PRIMARY KEY, toll int DEFAULT 1);
CREATE TABLE roads (source int REFERENCES towns, target int REFERENCES towns, km int, secret int);
INSERT INTO towns VALUES (1), (2), (3);
INSERT INTO roads VALUES (1, 2, 10, 7), (2, 3, 10, 7);
SELECT create_graph('cache_privileges', '{roads}');
SELECT costs(), costs('secret'), costs('dst.toll');

-- No privilege, some columns, and REVOKE
SET ROLE regress_cache_reader;
SELECT costs();
SELECT count(*) FROM path_cache WHERE graph = 'cache_privileges';
SELECT * FROM _pg_paths._pg_paths_changes;
RESET ROLE;
GRANT SELECT (source, target, km) ON roads TO regress_cache_reader;
GRANT SELECT (id) ON towns TO regress_cache_reader;
SET ROLE regress_cache_reader;
SELECT costs();
SELECT costs('secret');
SELECT costs('dst.toll');
RESET ROLE;
REVOKE SELECT (km) ON roads FROM regress_cache_reader;
SET ROLE regress_cache_reader;
SELECT costs();
RESET ROLE;

-- Through a role that is then taken away
GRANT SELECT ON roads, towns TO regress_cache_group;
GRANT regress_cache_group TO regress_cache_reader;
SET ROLE regress_cache_reader;
SELECT costs('secret');
RESET ROLE;
REVOKE regress_cache_group FROM regress_cache_reader;
SET ROLE regress_cache_reader;
SELECT costs('secret');
RESET ROLE;

-- Row security, just after a role that bypasses it has filled each cache. One snapshot keeps other
-- connections' commits from emptying the private one.
GRANT SELECT ON roads, towns TO regress_cache_reader;
ALTER TABLE roads ENABLE ROW LEVEL SECURITY;
CREATE POLICY near ON roads USING (target < 3);
CREATE VIEW my_roads WITH (security_invoker) AS SELECT * FROM roads;
GRANT SELECT ON my_roads TO regress_cache_reader;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT costs(), costs(graph => 'roads'), costs(graph => 'my_roads');
SET ROLE regress_cache_reader;
SELECT costs(), costs(graph => 'roads'), costs(graph => 'my_roads');
RESET ROLE;
SELECT costs(), costs(graph => 'roads') LIKE '2=10 3=20 %';
COMMIT;

-- On the vertex table, and for a role that loses BYPASSRLS
ALTER TABLE roads DISABLE ROW LEVEL SECURITY;
ALTER TABLE towns ENABLE ROW LEVEL SECURITY;
CREATE POLICY near ON towns USING (id < 3);
ALTER ROLE regress_cache_reader BYPASSRLS;
SET ROLE regress_cache_reader;
SELECT costs();
RESET ROLE;
ALTER ROLE regress_cache_reader NOBYPASSRLS;
SET ROLE regress_cache_reader;
SELECT costs();
RESET ROLE;

-- A writer needs no right on the extension or its schema.
GRANT INSERT ON roads TO regress_cache_writer;
REVOKE USAGE ON SCHEMA public FROM PUBLIC;
SET ROLE regress_cache_writer;
INSERT INTO roads VALUES (1, 3, 4);
RESET ROLE;
GRANT USAGE ON SCHEMA public TO PUBLIC;
SELECT costs();

-- Only a trigger can report a change.
SELECT _pg_paths_note_row(tableoid, ctid) FROM roads;

SET client_min_messages = warning;
SELECT drop_graph('cache_privileges');
DROP SCHEMA cache_privileges CASCADE;
DROP ROLE regress_cache_reader, regress_cache_group, regress_cache_writer;
