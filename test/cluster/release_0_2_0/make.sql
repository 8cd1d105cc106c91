-- A database as a user of version 0.2.0 has it. The role mapper exists.
CREATE SCHEMA "Géo" AUTHORIZATION mapper;
SET ROLE mapper;
SET search_path = "Géo", public;

CREATE TABLE towns (tenant integer, id bigint, PRIMARY KEY (tenant, id));
CREATE TABLE roads (
  tenant integer, source bigint, target bigint, "Length" integer, back integer,
  FOREIGN KEY (tenant, source) REFERENCES towns, FOREIGN KEY (tenant, target) REFERENCES towns);
INSERT INTO towns VALUES (7, 1), (7, 2), (7, 3);
INSERT INTO roads VALUES (7, 1, 2, 10, 1), (7, 2, 3, 10, 1), (7, 1, 3, 30, -1);
CREATE FUNCTION minutes(km integer) RETURNS integer IMMUTABLE RETURN km * 2;
CREATE FUNCTION fare(km integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN km + 100; END';

SELECT create_graph('Roads');
SELECT add_edge_table('Roads', 'roads', extra_labels => '{way}');
SELECT create_path_index('Roads', '"Length"', reverse_weight => 'back', one_way => true);
SELECT create_path_index('Roads', 'minutes("Length")');
SELECT create_path_index('Roads', 'fare("Length")');
CREATE VIEW route AS SELECT max(total_cost) FROM shortest_path('Roads', 1, 3, weight => '"Length"');
RESET ROLE;
