-- Changes to tables, columns, triggers and functions under a warm cache.
CREATE SCHEMA cache_ddl;
SET search_path = cache_ddl, public;
\set ECHO none
\i test/support/cached_costs.sql
\set ECHO all
\set VERBOSITY terse
CREATE TABLE roads (source int, target int, km numeric, minutes int);
INSERT INTO roads VALUES (1, 2, 10.4, 1), (2, 3, 10.4, 2);
SELECT create_graph('cache_ddl', '{roads}');
SELECT costs(), costs('minutes');

-- Columns that swap names, change type, go, and come back
ALTER TABLE roads RENAME km TO spare;
SELECT costs();
ALTER TABLE roads RENAME minutes TO km;
ALTER TABLE roads RENAME spare TO minutes;
SELECT costs(), costs('minutes');
ALTER TABLE roads ALTER minutes TYPE numeric(5, 0);
SELECT costs('minutes');
ALTER TABLE roads ALTER target TYPE int USING target + 1;
SELECT costs();
UPDATE roads SET target = target - 1;
ALTER TABLE roads RENAME source TO start;
SELECT costs();
ALTER TABLE roads DROP km;
SELECT costs();
ALTER TABLE roads ADD km int DEFAULT 3;
SELECT costs();

-- A column that was rolled back leaves its number to the next.
BEGIN;
ALTER TABLE roads ADD fee int DEFAULT 5;
SELECT costs('fee');
ROLLBACK;
BEGIN;
SAVEPOINT without_fee;
ALTER TABLE roads ADD fee int DEFAULT 6;
SELECT costs('fee');
ROLLBACK TO without_fee;
ALTER TABLE roads ADD fee int DEFAULT 7;
SELECT costs('fee');
ROLLBACK;
BEGIN;
DECLARE early CURSOR FOR SELECT costs('fee');
ALTER TABLE roads ADD fee int DEFAULT 9;
FETCH early;
ROLLBACK;
ALTER TABLE roads ADD fee int DEFAULT 8;
SELECT costs('fee');

-- A function in a weight is replaced, and so is one that it calls.
CREATE FUNCTION rate() RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN 2; END';
CREATE FUNCTION price(km int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN km * rate(); END';
SELECT costs('price(km)'), costs('price(km)');
CREATE OR REPLACE FUNCTION price(km int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT km + rate()';
SELECT costs('price(km)');
BEGIN;
CREATE OR REPLACE FUNCTION rate() RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN 10; END';
SELECT costs('price(km)');
ROLLBACK;
SELECT costs('price(km)');

-- Weights that depend on more than their row are never shared.
CREATE TABLE rates AS SELECT 2 AS rate;
SELECT costs('km * (SELECT rate FROM rates)');
UPDATE rates SET rate = 4;
SELECT costs('km * (SELECT rate FROM rates)');
SET cache_ddl.rate = 5;
SELECT costs($$current_setting('cache_ddl.rate')::int$$);
SET cache_ddl.rate = 6;
SELECT costs($$current_setting('cache_ddl.rate')::int$$);

-- Triggers that are disabled, with and without a search before they are restored
ALTER TABLE roads DISABLE TRIGGER USER;
UPDATE roads SET km = 4;
SELECT costs();
ALTER TABLE roads ENABLE TRIGGER USER;
SET session_replication_role = replica;
UPDATE roads SET km = 5;
RESET session_replication_role;
SELECT costs();
SELECT warm_graph('cache_ddl', 'km');
SELECT costs();
UPDATE roads SET km = 6;
SELECT costs();
BEGIN;
ALTER TABLE roads DISABLE TRIGGER pg_paths_update;
UPDATE roads SET km = 7;
ALTER TABLE roads ENABLE ALWAYS TRIGGER pg_paths_update;
COMMIT;
SELECT state FROM path_cache WHERE graph = 'cache_ddl' AND kind = 'image' AND shared;
SELECT costs();

-- A trigger that is dropped, then restored
DROP TRIGGER pg_paths_insert ON roads;
INSERT INTO roads (start, target) VALUES (3, 4);
SELECT costs();
SELECT warm_graph('cache_ddl', 'km');
SELECT costs();
INSERT INTO roads (start, target) VALUES (4, 5);
SELECT costs();

-- The change records cannot be deleted, and their truncation is noticed.
DELETE FROM roads WHERE target = 5;
DELETE FROM _pg_paths._pg_paths_changes;
SELECT costs();
DELETE FROM roads WHERE target = 4;
TRUNCATE _pg_paths._pg_paths_changes;
SELECT costs();

-- An unlogged table is tracked. A temporary one is read again.
ALTER TABLE roads SET UNLOGGED;
SELECT costs();
UPDATE roads SET km = 1;
SELECT costs();
CREATE TEMPORARY TABLE scratch (source int, target int, km int) ON COMMIT DELETE ROWS;
BEGIN;
INSERT INTO scratch VALUES (1, 2, 1);
SELECT costs(graph => 'scratch');
UPDATE scratch SET km = 2;
SELECT costs(graph => 'scratch');
COMMIT;
SELECT costs(graph => 'scratch');
DROP TABLE scratch;

-- The same name for a graph on other tables, and a read-only transaction that builds
SELECT drop_graph('cache_ddl');
SELECT count(*) FROM path_cache WHERE graph = 'cache_ddl';
CREATE TABLE ferries AS SELECT 1 AS source, 9 AS target, 9 AS km;
SELECT create_graph('cache_ddl', '{ferries}');
BEGIN READ ONLY;
SELECT costs(), costs();
COMMIT;

SET client_min_messages = warning;
SELECT drop_graph('cache_ddl');
DROP SCHEMA cache_ddl CASCADE;
