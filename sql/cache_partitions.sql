-- Partitions and inheritance children under a warm cache.
CREATE SCHEMA cache_partitions;
SET search_path = cache_partitions, public;
\set ECHO none
\i test/support/cached_costs.sql
\set ECHO all
CREATE TABLE roads (region int, source int, target int, km int) PARTITION BY LIST (region);
CREATE TABLE north PARTITION OF roads FOR VALUES IN (1);
CREATE TABLE south (km int, target int, source int, region int) PARTITION BY RANGE (km);
CREATE TABLE south_short PARTITION OF south FOR VALUES FROM (0) TO (100);
CREATE TABLE south_long PARTITION OF south DEFAULT;
ALTER TABLE roads ATTACH PARTITION south FOR VALUES IN (2);
INSERT INTO roads VALUES (1, 1, 2, 10), (2, 2, 3, 10);
SELECT create_graph('cache_partitions', '{roads}');
SELECT costs();

-- Straight to a partition, whose rows have the same addresses as the others'
INSERT INTO south_long VALUES (100, 4, 3, 2);
SELECT costs();
UPDATE north SET km = 5;
SELECT costs();
COPY roads FROM STDIN (FORMAT csv);
1,4,5,1
2,5,6,1
\.
SELECT costs();

-- Rows that move between partitions
UPDATE roads SET region = 2, km = 200 WHERE target = 2;
SELECT costs();
BEGIN;
UPDATE south SET km = 1 WHERE km >= 100;
SELECT costs();
ROLLBACK;
MERGE INTO roads USING (VALUES (2)) AS s(target) ON roads.target = s.target
    WHEN MATCHED THEN UPDATE SET region = 1, km = 10;
SELECT costs();
TRUNCATE south_long;
SELECT costs();

-- Detached, changed and attached again, with and without a search between
ALTER TABLE roads DETACH PARTITION south;
SELECT costs();
UPDATE south SET km = 20;
ALTER TABLE roads ATTACH PARTITION south FOR VALUES IN (2);
SELECT costs();
ALTER TABLE roads DETACH PARTITION north CONCURRENTLY;
UPDATE north SET km = 30;
ALTER TABLE roads ATTACH PARTITION north FOR VALUES IN (1);
SELECT costs();

-- A new partition is tracked at once.
CREATE TABLE east PARTITION OF roads FOR VALUES IN (3);
SELECT costs();
INSERT INTO east VALUES (3, 1, 3, 1);
SELECT costs();
DROP TABLE east;
SELECT costs();

-- So is one that belongs to a graph of its own, which stays tracked when it is detached.
CREATE TABLE west (LIKE roads);
INSERT INTO west VALUES (4, 1, 3, 2);
SELECT create_graph('cache_partitions_west', '{west}');
ALTER TABLE roads ATTACH PARTITION west FOR VALUES IN (4);
SELECT costs(), costs(graph => 'cache_partitions_west');
UPDATE west SET km = 3;
SELECT costs(), costs(graph => 'cache_partitions_west');
ALTER TABLE roads DETACH PARTITION west;
SELECT costs(), costs(graph => 'cache_partitions_west');
UPDATE west SET km = 4;
SELECT costs(graph => 'cache_partitions_west');
SELECT drop_graph('cache_partitions_west');

-- Inheritance
SELECT drop_graph('cache_partitions');
CREATE TABLE ways (source int, target int, km int);
CREATE TABLE lanes (paved boolean) INHERITS (ways);
INSERT INTO ways VALUES (1, 2, 10);
SELECT create_graph('cache_partitions', '{ways}');
SELECT costs();
INSERT INTO lanes VALUES (2, 3, 10);
SELECT costs();
UPDATE ways SET km = 5;
SELECT costs();
ALTER TABLE lanes NO INHERIT ways;
UPDATE lanes SET km = 6;
ALTER TABLE lanes INHERIT ways;
SELECT costs();

-- A later child has no triggers, so the tables are read until warm_graph() gives it some.
CREATE TABLE tracks () INHERITS (ways);
SELECT costs();
INSERT INTO tracks VALUES (3, 4, 1);
SELECT costs();
SELECT warm_graph('cache_partitions', 'km');
SELECT costs();
UPDATE tracks SET km = 2;
SELECT costs();
ALTER TABLE lanes NO INHERIT ways;
SELECT costs();

SET client_min_messages = warning;
SELECT drop_graph('cache_partitions');
DROP SCHEMA cache_partitions CASCADE;
