-- Searches and writes on the database of make.sql, which they leave as they found it.
SET client_min_messages = warning;
SET ROLE mapper;
SELECT graph, owner, kind, graph_table, key, source, target, label_column, problem FROM path_graphs;
TABLE indexes;
TABLE route;
SELECT regexp_count(dot, '->') FROM drawing;
TABLE every_search;
TABLE languages;
REFRESH MATERIALIZED VIEW distances;
SELECT target, cost FROM distances ORDER BY target;
SELECT distance(1, 3, 1), distance(1, 3, NULL);
CALL make_and_drop('passing');

-- Calls as 0.1.0's users write them: by position, by name, and with nothing typed.
SELECT max(total_cost) FROM shortest_path('Roads', 1, 3, 'outbound', '"Length"', NULL, 1, 0, 1, NULL,
                                          NULL, NULL, NULL, 'acyclic', false, true);
SELECT count(*) FROM shortest_path('parted', 'a', 'c', NULL, NULL, NULL, NULL, NULL, NULL, NULL,
                                   NULL, NULL, NULL, NULL, NULL, NULL);
SELECT count(*) FROM k_paths('Roads', 1, 3, min_hops => 1::smallint, max_hops => '2');

SELECT warm_graph('Roads');
SELECT state FROM path_cache WHERE kind = 'index' AND state <> 'retired';
INSERT INTO "Géo".roads VALUES (4, 1, 3, 5);
SELECT distance(1, 3, NULL);
SELECT origin FROM last_path_search();
UPDATE "Géo".roads SET "Length" = 7 WHERE id = 4;
SELECT distance(1, 3, NULL);
DELETE FROM "Géo".roads WHERE id = 4;
SELECT distance(1, 3, NULL);
INSERT INTO legs VALUES (3, 'a', 'c', 0.125);
SELECT tied FROM every_search;
SELECT origin FROM last_path_search();
DELETE FROM legs WHERE id = 3;

SET ROLE reader;
SELECT max(total_cost) FROM route;
RESET ROLE;
