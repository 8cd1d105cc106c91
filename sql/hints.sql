-- Each mistake, and then what its hint says to do.
\set topic hints
\i sql/support/begin.sql
CREATE TABLE town (id int PRIMARY KEY, code text UNIQUE);
CREATE TABLE road (id int PRIMARY KEY, source int REFERENCES town, target int REFERENCES town,
                   km int, toll int, "Weight" text, built date);
INSERT INTO town VALUES (1, 'a'), (2, 'b'), (3, 'c');
INSERT INTO road VALUES (1, 1, 2, 4, -1, '4'), (2, 2, 3, 5, 2, '5'), (3, 1, 3, 20, 0, '20');
CREATE FUNCTION with_options(options text, graph text DEFAULT 'road') RETURNS text LANGUAGE sql
  RETURN paths(format('all_cheapest_paths(%L, 1, 3, %s)', graph, options));

-- Runs the calls that the hint of a failing query spells out.
CREATE PROCEDURE obey(query text, functions text) LANGUAGE plpgsql AS $$
DECLARE
  hint text;
  call text;
BEGIN
  EXECUTE query;
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RAISE NOTICE '%', hint;
  FOR call IN SELECT part[1] FROM regexp_matches(hint, '(\m(?:' || functions || ')\(''[^)]*\))', 'g') AS part LOOP
    EXECUTE 'SELECT ' || call;
  END LOOP;
END $$;

-- Expressions.
SELECT with_options($$weight => 'Weight'$$), with_options($$weight => '"Weight"'$$), with_options($$weight => '("Weight")::float8'$$);
SELECT with_options($$weight => 'built'$$), with_options($$weight => 'coalesce(built, ''1970-01-02'')', measure => 'max', min_hops => 2$$);
SELECT with_options($$weight => 'km - min(km)'$$), with_options($$weight => 'km - (SELECT min(km) FROM road)'$$);
SELECT with_options($$edge_filter => 'km < $1'$$), with_options($$edge_filter => 'km < $1', params => ARRAY['17']$$);
SELECT with_options($$edge_filter => 'id = ANY ($1)', params => ARRAY[ARRAY['1', '2']]$$),
       with_options($$edge_filter => 'id = ANY ($1)', params => ARRAY[ARRAY[1, 2]::text]$$);
SELECT with_options($$weight => 'toll'$$), with_options($$weight => 'toll', one_way => true$$),
       with_options($$weight => 'toll', allow_negative => true, min_hops => 2$$);
SELECT with_options($$weight => '1e308', min_hops => 2$$), with_options($$weight => '1e308 / 1e308', min_hops => 2$$);

-- A budget is called one, even if it is the weight too.
SELECT with_options($$weight => 'toll', allow_negative => true, budget => 'toll', max_budget => 2$$);
SELECT with_options($$weight => 'km', budget => 'toll', max_budget => 2, direction => 'inbound'$$);
SELECT with_options($$weight => 'km', budget => '''NaN''::float8', max_budget => 2$$);
SELECT with_options($$weight => 'km', budget => 'greatest(toll, 0)', max_budget => 2$$),
       with_options($$weight => 'km', budget => 'toll', max_budget => 2, edge_filter => 'toll >= 0'$$);

-- One-way streets are not to be walked in any direction.
SELECT with_options($$weight => 'km', reverse_weight => 'toll', direction => 'any'$$);
SELECT paths($$all_cheapest_paths('road', 2, 1, weight => 'km', reverse_weight => 'toll', one_way => true)$$);

-- Turns.
SELECT with_options($$weight => 'km', turn_weight => 'prev.toll'$$), with_options($$weight => 'km', turn_weight => '''Infinity'''$$);
SELECT with_options($$turn_filter => 'via.id <> 2'$$, 'TABLE road'), with_options($$turn_filter => 'prev.target <> 2'$$, 'TABLE road');

-- Vertex tables.
CREATE TABLE loose AS SELECT source, target FROM road;
SELECT with_options($$vertex_filter => 'code <> ''x'''$$, 'loose');
SELECT create_graph('tied', '{loose}', '{town}');
SELECT with_options($$vertex_filter => 'code <> ''x'''$$, 'tied');
CREATE TABLE by_code (source text REFERENCES town (code), target text REFERENCES town (code));
INSERT INTO by_code VALUES ('c', 'a');
SELECT try($$SELECT add_edge_table('tied', 'by_code')$$);
CREATE VIEW by_id AS SELECT a.id AS source, b.id AS target FROM by_code JOIN town a ON a.code = source JOIN town b ON b.code = target;
SELECT add_edge_table('tied', 'by_id');
SELECT paths($$all_cheapest_paths('tied', 3, 1)$$);
CREATE TABLE keyless (name text, number int);
INSERT INTO keyless VALUES ('a', 1), ('c', 3);
SELECT try($$SELECT create_graph('keyed', '{loose}', '{keyless}')$$);
SELECT create_graph('keyed'), add_vertex_table('keyed', 'keyless', key => 'number'), add_edge_table('keyed', 'loose');
SELECT with_options('min_hops => 1', 'keyed');
SELECT try($$SELECT create_graph('both', '{loose}', '{town, road}')$$);
SELECT create_graph('both', '{}', '{town, road}'), add_edge_table('both', 'loose', source_table => 'town', target_table => 'town');
SELECT with_options('min_hops => 1', 'both'), paths($$all_cheapest_paths('both', '1', '3')$$),
       paths($$all_cheapest_paths('both', 'town/1', 'town/3')$$);

-- A re-import of tables with awkward names.
CREATE SCHEMA "Hints, Too";
CREATE TABLE "Main Ways" AS SELECT 1 AS source, 2 AS target;
CREATE TABLE "side's" AS SELECT 2 AS source, 3 AS target;
SELECT create_graph('city''s', ARRAY['"Main Ways"', '"side''s"']::regclass[]);
DROP TABLE "Main Ways", "side's";
CREATE TABLE "Main Ways" AS SELECT 1 AS source, 2 AS target;
CREATE TABLE "side's" AS SELECT 2 AS source, 3 AS target;
CALL obey($$SELECT shortest_path('city''s', 1, 3)$$, 'create_graph');
SELECT with_options('min_hops => 1', 'city''s');

-- A column is made anew; a vertex table is dropped; a weight no longer fits.
ALTER TABLE "Main Ways" SET SCHEMA "Hints, Too";
ALTER TABLE "Hints, Too"."Main Ways" DROP target, ADD target int DEFAULT 2;
CALL obey($$SELECT shortest_path('city''s', 1, 3)$$, 'add_edge_table');
SELECT with_options('min_hops => 1', 'city''s');
DROP TABLE keyless;
CALL obey($$SELECT shortest_path('keyed', 1, 3)$$, 'remove_graph_table');
SELECT add_edge_table('keyed', 'road');
SELECT create_path_index('keyed', 'km * 2', reverse_weight => 'km + 1', one_way => true);
ALTER TABLE road RENAME km TO length;
CALL obey($$SELECT warm_graph('keyed')$$, 'drop_path_index');
SELECT warm_graph('keyed'), with_options($$weight => 'length'$$, 'keyed');

-- Cycles and totals.
CALL sketch('a>b 1e200, b>c 1e200, c>d -3, d>c 1');
SELECT try($$SELECT * FROM path_totals('g', '{a}')$$),
       try($$SELECT * FROM connected_components('g', strong => true) WHERE vertex <> component$$);
SELECT try($$SELECT * FROM path_totals('g', '{a}', weight => 'w', edge_filter => 'id < 4')$$),
       try($$SELECT target, paths FROM path_totals('g', '{a}', weight => '0', edge_filter => 'id < 4')$$);
SELECT try($$SELECT * FROM path_tree('g', '{c}', weight => 'w', allow_negative => true)$$),
       paths($$cheapest_paths('g', '{c}', weight => 'w', allow_negative => true)$$);
SELECT paths($$cheapest_paths('g', '{a}', '{a}', edge_filter => 'prev.id < e.id')$$),
       paths($$cheapest_paths('g', '{a}', '{a}', turn_filter => 'prev.id < e.id')$$);
SELECT paths($$cheapest_paths('g', '{c}', '{d}', weight => 'w', allow_negative => true, mode => 'walk', turn_filter => 'true')$$),
       paths($$cheapest_paths('g', '{c}', '{d}', weight => 'w', allow_negative => true, mode => 'walk', turn_filter => 'true', max_hops => 3)$$);

SELECT count(drop_graph(graph)) FROM unnest(ARRAY['tied', 'keyed', 'both', 'city''s']) AS graph;
SET client_min_messages = warning;
DROP SCHEMA "Hints, Too" CASCADE;
\i sql/support/end.sql
