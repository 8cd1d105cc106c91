-- Every way of writing a row shows in the next answer, without a new load.
CREATE SCHEMA cache_writes;
SET search_path = cache_writes, public;
\set ECHO none
\i test/support/cached_costs.sql
\set ECHO all
CREATE TABLE towns (id int PRIMARY KEY, toll int DEFAULT 0, open boolean DEFAULT true);
CREATE TABLE roads (
    id int PRIMARY KEY,
    source int REFERENCES towns ON DELETE CASCADE ON UPDATE CASCADE,
    target int REFERENCES towns ON DELETE CASCADE ON UPDATE CASCADE,
    km int
);
INSERT INTO towns SELECT generate_series(1, 5);
INSERT INTO roads VALUES (1, 1, 2, 10), (2, 2, 3, 10), (3, 1, 3, 50);
SELECT create_graph('cache_writes', '{roads}');
SELECT costs();
SELECT costs();

-- Plain statements
INSERT INTO roads VALUES (4, 3, 4, 1);
SELECT costs();
UPDATE roads SET km = 5 WHERE id = 1;
SELECT costs();
DELETE FROM roads WHERE id = 4;
SELECT costs();
SELECT kind, shared, state, edges, pending_changes FROM path_cache WHERE graph = 'cache_writes' ORDER BY kind;

-- Rollback, and rollback to nested savepoints
BEGIN;
DELETE FROM roads WHERE id = 2;
SELECT costs();
SAVEPOINT outer_one;
UPDATE roads SET km = 40 WHERE id = 3;
SAVEPOINT inner_one;
INSERT INTO roads VALUES (4, 3, 4, 1);
SELECT costs();
ROLLBACK TO inner_one;
SELECT costs();
INSERT INTO roads VALUES (4, 3, 5, 2);
RELEASE inner_one;
SELECT costs();
ROLLBACK TO outer_one;
SELECT costs();
ROLLBACK;
SELECT costs();

-- A statement that fails after it has written
INSERT INTO roads VALUES (4, 3, 4, 1), (1, 1, 5, 1);
SELECT costs();

-- COPY, ON CONFLICT, MERGE, and a WITH whose write its own statement does not see
COPY roads FROM STDIN (FORMAT csv);
4,3,4,1
5,4,5,1
\.
SELECT costs();
INSERT INTO roads VALUES (4, 3, 4, 2), (6, 1, 5, 3) ON CONFLICT (id) DO UPDATE SET km = excluded.km;
SELECT costs();
MERGE INTO roads r USING (VALUES (4), (6), (7)) AS s(id) ON r.id = s.id
    WHEN MATCHED AND r.id = 6 THEN DELETE
    WHEN MATCHED THEN UPDATE SET km = 4
    WHEN NOT MATCHED THEN INSERT VALUES (7, 1, 2, 2);
SELECT costs();
WITH gone AS (DELETE FROM roads WHERE id = 7 RETURNING id) SELECT costs() FROM gone;
SELECT costs();

-- Cascades
UPDATE towns SET id = 6 WHERE id = 5;
SELECT costs();
DELETE FROM towns WHERE id = 4;
SELECT costs();

-- Vertex rows, under weights and filters that read them
SELECT costs('km + src.toll + 100 * dst.toll'), costs(vertex_filter => 'open');
UPDATE towns SET toll = 1 WHERE id IN (1, 3);
SELECT costs('km + src.toll + 100 * dst.toll');
UPDATE towns SET open = false WHERE id = 2;
SELECT costs(vertex_filter => 'open');
BEGIN;
UPDATE towns SET open = true, toll = 0;
SELECT costs('km + src.toll + 100 * dst.toll'), costs(vertex_filter => 'open');
ROLLBACK;
SELECT costs('km + src.toll + 100 * dst.toll'), costs(vertex_filter => 'open');

-- A bad weight is an error for just as long as its row is there.
UPDATE roads SET km = -1 WHERE id = 3;
\set VERBOSITY terse
SELECT costs();
SELECT costs('km * 2');
\set VERBOSITY default
UPDATE roads SET km = 50 WHERE id = 3;
SELECT costs(), costs('km * 2');

-- A replica's session, as logical replication and some loaders use
SET session_replication_role = replica;
UPDATE roads SET km = 10 WHERE id = 1;
DELETE FROM towns WHERE id = 2;
SELECT costs();
INSERT INTO towns VALUES (2);
RESET session_replication_role;
SELECT costs();

-- Two cursors keep their own snapshots: one has begun its search, and one has not.
BEGIN;
DECLARE begun CURSOR FOR SELECT vertices, cost FROM k_cheapest_paths('cache_writes', 1, 3, 9, weight => 'km');
FETCH 1 FROM begun;
UPDATE roads SET km = 30 WHERE id = 3;
DECLARE waiting CURSOR FOR SELECT vertices, cost FROM k_cheapest_paths('cache_writes', 1, 3, 9, weight => 'km');
DELETE FROM roads WHERE id = 2;
UPDATE roads SET km = 25 WHERE id = 3;
SELECT costs();
FETCH 1 FROM waiting;
FETCH ALL FROM begun;
SELECT costs();
FETCH ALL FROM waiting;
ROLLBACK;

-- A cursor that outlives its transaction, and a procedure that commits and rolls back
DECLARE held CURSOR WITH HOLD FOR SELECT costs();
CREATE PROCEDURE try_twice() LANGUAGE plpgsql AS $$
BEGIN
    UPDATE roads SET km = 11 WHERE id = 1;
    COMMIT;
    UPDATE roads SET km = 12 WHERE id = 1;
    RAISE NOTICE '%', costs();
    ROLLBACK;
    RAISE NOTICE '%', costs();
END
$$;
CALL try_twice();
FETCH held;
CLOSE held;

-- More rows than a transaction keeps track of
BEGIN;
INSERT INTO roads VALUES (4, 1, 6, 6);
SAVEPOINT before_many;
INSERT INTO roads SELECT i, 1, 6, 5 FROM generate_series(100, 20200) i;
SELECT costs();
UPDATE roads SET km = 4 WHERE id = 100;
SELECT costs();
ROLLBACK TO before_many;
SELECT costs();
COMMIT;
SELECT costs();

-- TRUNCATE: rolled back, twice in a transaction (the second is done in place), and cascaded
BEGIN;
TRUNCATE roads;
SELECT costs();
ROLLBACK;
SELECT costs();
BEGIN;
TRUNCATE roads;
INSERT INTO roads VALUES (1, 1, 2, 7), (2, 2, 3, 7);
SELECT costs();
TRUNCATE roads;
INSERT INTO roads VALUES (1, 1, 3, 8);
SELECT costs();
COMMIT;
SELECT costs();
TRUNCATE towns CASCADE;
SELECT costs();

-- Rewrites move every row.
INSERT INTO towns SELECT generate_series(1, 5);
INSERT INTO roads VALUES (1, 1, 2, 10), (2, 2, 3, 10), (3, 1, 4, 3);
DELETE FROM roads WHERE id = 1;
SELECT costs();
VACUUM FULL roads;
UPDATE roads SET source = 4 WHERE id = 2;
SELECT costs();
CLUSTER roads USING roads_pkey;
DELETE FROM roads WHERE id = 2;
SELECT costs();
UPDATE roads SET km = 2;
SELECT costs();

-- Equal keys can be spelled differently, and a vertex is spelled as its row is.
CREATE TABLE levels (id numeric PRIMARY KEY);
CREATE TABLE stairs (source numeric REFERENCES levels, target numeric REFERENCES levels);
INSERT INTO levels VALUES (1.0), (2.0);
INSERT INTO stairs VALUES (1, 2);
SELECT create_graph('cache_writes_levels', '{stairs}');
SELECT vertices FROM k_paths('cache_writes_levels', '1', '2');
UPDATE levels SET id = 2.000 WHERE id = 2;
SELECT vertices FROM k_paths('cache_writes_levels', '1', '2');
SELECT drop_graph('cache_writes_levels');

SET client_min_messages = warning;
SELECT drop_graph('cache_writes');
DROP SCHEMA cache_writes CASCADE;
