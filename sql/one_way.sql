-- Roads as pgRouting stores them.
\set topic one_way
\i sql/support/begin.sql
CREATE TABLE ways (id int PRIMARY KEY, source int, target int, cost float8, reverse_cost float8);
INSERT INTO ways VALUES (1, 1, 2, 60, -60), (2, 2, 3, 60, 30), (3, 4, 3, NULL, 7), (4, 4, 5, -1, NULL);
CREATE FUNCTION steps(options text, graph text DEFAULT 'ways') RETURNS text LANGUAGE sql
  RETURN paths(format('cheapest_paths(%L, min_hops => 1, max_hops => 1, one_way => true, %s)', graph, options));

SELECT steps($$weight => 'cost', reverse_weight => 'reverse_cost'$$);
SELECT steps($$weight => 'cost', reverse_weight => 'reverse_cost', direction => 'inbound'$$);
SELECT steps($$weight => 'cost', reverse_weight => 'reverse_cost', direction => 'any'$$);
SELECT steps($$weight => 'cost'$$);
SELECT steps($$weight => 'cost', direction => 'inbound'$$);
SELECT steps($$weight => 'cost', direction => 'any'$$);
SELECT steps($$reverse_weight => 'reverse_cost'$$);
SELECT steps($$weight => 'cost * interval ''1 s''', reverse_weight => 'to_jsonb(reverse_cost)', direction => 'any'$$);
SELECT steps($$weight => 'cost', reverse_weight => 'reverse_cost', edge_filter => 'id <> 2', allow_negative => true, default_weight => 9$$);
SELECT steps($$weight => 'cost', reverse_weight => 'reverse_cost'$$, 'INBOUND ways');
SELECT steps($$weight => '''NaN''::float8', edge_filter => 'id = 1'$$);

-- Each weight keeps its name, whichever way it is walked.
SELECT direction, steps(format($$weight => 'cost::text', reverse_weight => 'reverse_cost', direction => %L$$, direction)) AS weight,
       steps(format($$weight => 'cost', reverse_weight => 'reverse_cost::text', direction => %L$$, direction)) AS reverse_weight
FROM unnest('{outbound, inbound, any}'::text[]) AS direction;
SELECT create_graph('named', '{ways}');
SELECT warm_graph('named', 'cost', reverse_weight => 'reverse_cost', one_way => true);
SELECT description FROM path_cache WHERE graph = 'named' AND kind = 'layer';
SELECT drop_graph('named');

-- Without the option.
SELECT count(*) FROM generate_series(2, 3) AS source,
  shortest_path('ways', source, 1, weight => 'abs(cost)', reverse_weight => 'reverse_cost');
SELECT paths($$cheapest_paths('ways', ARRAY[2], ARRAY[1], direction => 'any', weight => 'abs(cost)',
                              reverse_weight => 'reverse_cost')$$);

-- A loop may be walked either way.
INSERT INTO ways VALUES (5, 6, 6, 8, 3), (6, 7, 7, -1, 4);
SELECT source, cost FROM path_costs('ways', ARRAY[6, 7], weight => 'cost', reverse_weight => 'reverse_cost',
                                    one_way => true, mode => 'trail', min_hops => 1) ORDER BY source;

-- Random roads against the same graph spelled out as directed edges: loaded, probed and cached.
TRUNCATE ways;
SELECT setseed(0.25);
INSERT INTO ways
SELECT id, floor(random() * 25), floor(random() * 25), nullif(floor(random() * 12) - 3, 8), nullif(floor(random() * 12) - 5, 6)
FROM generate_series(1, 70) AS id;
CREATE INDEX ON ways (source);
CREATE INDEX ON ways (target);
CREATE VIEW directed AS
  SELECT source, target, cost FROM ways WHERE cost >= 0
  UNION ALL SELECT target, source, reverse_cost FROM ways WHERE reverse_cost >= 0;
SELECT create_graph('town', '{ways}');
CREATE VIEW comparison AS
SELECT graph, direction, use_cache, count(*) > 300 AS has_routes,
       count(*) FILTER (WHERE found IS DISTINCT FROM expected) AS wrong
FROM (VALUES ('ways', true), ('ways', false), ('town', true)) AS g(graph, use_cache),
     unnest('{outbound, inbound, any}'::text[]) AS direction,
     (SELECT ARRAY(SELECT generate_series(0, 24)::bigint)) AS v(vertices),
     LATERAL (SELECT a.cost AS found, b.cost AS expected
              FROM path_costs(graph, vertices, vertices, direction, 'cost', 'reverse_cost',
                              use_cache => use_cache, one_way => true) a
              FULL JOIN path_costs('directed', vertices, vertices, direction, 'cost') b USING (source, target)
              WHERE source <> target) AS pairs
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;
TABLE comparison;
UPDATE ways SET cost = reverse_cost, reverse_cost = cost WHERE id % 7 = 0;
SELECT sum(wrong) FROM comparison;
SELECT drop_graph('town');

-- The labels in one column may each have a direction, loops included.
ALTER TABLE ways ADD kind text;
UPDATE ways SET kind = (ARRAY['along', 'against', 'both', 'other'])[id % 4 + 1];
INSERT INTO ways VALUES (71, 30, 30, 8, 3, 'along'), (72, 31, 31, 2, 5, 'against');
SELECT create_graph('kinds'), add_edge_table('kinds', 'ways', label_column => 'kind');
CREATE VIEW by_kind AS
  SELECT a AS source, b AS target, c AS cost
  FROM ways, LATERAL (VALUES (source, target, cost, 'along'), (target, source, reverse_cost, 'along'),
                             (target, source, cost, 'against'), (source, target, reverse_cost, 'against')) AS way(a, b, c, of)
  WHERE c >= 0 AND kind IN (of, 'both');
SELECT use_cache, count(*) > 300 AS has_routes, count(*) FILTER (WHERE a IS DISTINCT FROM b) AS wrong
FROM unnest('{t, f}'::bool[]) AS use_cache,
     LATERAL (SELECT a.cost AS a, b.cost AS b
              FROM path_costs('kinds', weight => 'cost', reverse_weight => 'reverse_cost -- a comment', one_way => true,
                              labels => '{along, INBOUND against, ANY both}', use_cache => use_cache, mode => 'walk', min_hops => 1) a
              FULL JOIN path_costs('by_kind', weight => 'cost', mode => 'walk', min_hops => 1) b USING (source, target)) AS pairs
GROUP BY 1 ORDER BY 1;
SELECT drop_graph('kinds');
\i sql/support/end.sql
