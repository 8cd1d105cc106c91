-- A path index changes how a search is answered, and never a cost.
\set topic path_indexes
\i sql/support/begin.sql

SET pg_paths.max_workers = 0;
CREATE TABLE streets AS
  SELECT n AS source, n + step AS target, 1 + (n * 7 + step) % 5 AS km
  FROM generate_series(0, 99) n, unnest('{1, 10}'::int[]) step WHERE n + step < 100;
SELECT create_graph('town', '{streets}');
CREATE VIEW indexes AS SELECT state, description FROM path_cache WHERE graph = 'town' AND kind = 'index' AND state <> 'retired';
CREATE VIEW indexed AS SELECT method = 'contraction hierarchy' FROM last_path_search();
-- The number of pairs whose cost differs from that of a search on the bare table
CREATE VIEW differences AS
  SELECT count(*) FILTER (WHERE a.cost IS DISTINCT FROM b.cost)
  FROM generate_series(0, 99, 9) s, generate_series(0, 99, 7) t,
       path_costs('town', ARRAY[s], ARRAY[t], weight => 'km', direction => 'any') a
       FULL JOIN path_costs('streets', ARRAY[s], ARRAY[t], weight => 'km', direction => 'any') b USING (source);
PREPARE across AS SELECT count(*) FROM path_costs('town', ARRAY[0], ARRAY[99], weight => 'km', direction => 'any');

SELECT create_path_index('town', weight => 'km', direction => 'ANY');
TABLE indexes;
EXECUTE across;
TABLE indexed;
TABLE differences;

-- Its paths are made of the table's edges.
SELECT count(*) > 10, bool_and(EXISTS (
  SELECT FROM streets WHERE km = cost AND source = least(vertex, previous) AND target = greatest(vertex, previous)))
FROM (SELECT *, lag(vertex) OVER (ORDER BY step) AS previous
      FROM shortest_path('town', 0, 99, weight => 'e.KM', direction => 'any')) steps WHERE step > 0;
TABLE indexed;

-- Another direction does without it.
SELECT count(*) FROM path_costs('town', ARRAY[0], ARRAY[99], weight => 'km');
TABLE indexed;

-- Whether a call gives the costs that it gives on the bare table, and how it was answered
CREATE FUNCTION compare(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  query text := format('SELECT source, target, cost FROM %s, weight => ''km'', direction => ''any'')', call);
  plain text := try(format(query, 'streets'));
  same boolean := plain = try(format(query, 'town')) AND plain ~ '^\d';
BEGIN
  RETURN same || ', ' || (SELECT method FROM last_path_search());
END $$;
SELECT compare($$path_costs(%L, ARRAY[0], ARRAY[99], edge_filter => 'km <> 2'$$);
SELECT compare($$path_costs(%L, ARRAY[0], ARRAY[99], edge_filter => 'km <> 2 AND now() IS NOT NULL'$$);
SELECT compare($$path_costs(%L, ARRAY[0], ARRAY[99], max_hops => 50$$);
SELECT compare($$path_costs(%L, ARRAY[0, 55]$$);
SELECT compare($$path_costs(%L, ARRAY[0, 55, 70], ARRAY[3, 99, 55]$$);
SELECT compare($$k_cheapest_paths(%L, 0, 99, 3$$);
SELECT compare($$all_cheapest_paths(%L, 0, 23$$);

-- It goes on serving through writes.
BEGIN;
INSERT INTO streets VALUES (0, 98, 1);
TABLE differences;
ROLLBACK;
EXECUTE across;
TABLE indexed;
INSERT INTO streets VALUES (0, 98, 1);
EXECUTE across;
TABLE indexed;
TABLE indexes;
TABLE differences;
SELECT warm_graph('town');
TABLE indexes;
EXECUTE across;
TABLE indexed;
TABLE differences;

-- Making it again makes no second one.
SELECT create_path_index('town', weight => 'km', direction => 'any');
TABLE indexes;

-- One-way streets as pgRouting stores them: a negative or NULL weight closes a way.
ALTER TABLE streets ADD back integer;
UPDATE streets SET back = CASE WHEN source % 7 = 0 THEN -1 WHEN source % 7 > 1 THEN km + 1 END;
SELECT create_path_index('town', 'km', reverse_weight => 'back', one_way => true);
SELECT create_path_index('town', 'nullif(km, 3)', default_weight => NULL);
SELECT create_path_index('town', 'nullif(km, 3)', default_weight => 0.5);
ALTER TABLE streets RENAME back TO against;
SELECT warm_graph('town', 'km', reverse_weight => 'against', one_way => true);
TABLE indexes ORDER BY 2;
CREATE FUNCTION compare_with(arguments text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  query text := 'SELECT * FROM path_costs(%L, ARRAY[1, 94], ARRAY[12, 98], %s)';
  plain text := try(format(query, 'streets', arguments));
  same boolean := plain = try(format(query, 'town', arguments)) AND plain ~ '^\d';
BEGIN
  RETURN same || ', ' || (SELECT method FROM last_path_search());
END $$;
SELECT compare_with($$weight => 'km', reverse_weight => 'against', one_way => true$$);
SELECT compare_with($$weight => 'km', reverse_weight => 'against', one_way => true, edge_filter => 'km <> 2 AND now() IS NOT NULL'$$);
SELECT compare_with($$weight => 'nullif(km, 3)', default_weight => NULL$$);
SELECT compare_with($$weight => 'nullif(km, 3)', default_weight => 0.5$$);
SELECT drop_path_index('town', 'km', reverse_weight => 'against', one_way => true);
SELECT drop_path_index('town', 'nullif(km, 3)', default_weight => NULL);
SELECT drop_path_index('town', 'nullif(km, 3)', default_weight => 0.5);
TABLE indexes;

-- GQL and AQL use it too.
CREATE TABLE corners AS SELECT generate_series(0, 99) AS id;
ALTER TABLE corners ADD PRIMARY KEY (id);
CREATE TABLE paved (source integer REFERENCES corners, target integer REFERENCES corners, km integer);
INSERT INTO paved VALUES (0, 1, 2), (1, 2, 3), (0, 2, 9);
SELECT create_graph('hamlet', '{paved}');
SELECT create_path_index('hamlet', 'km');
SELECT * FROM gql('hamlet', 'MATCH p = CHEAPEST ({id: 0})-[e COST e.km]->+({id: 2}) RETURN path_length(p) AS hops');
TABLE indexed;
SELECT * FROM aql($$FOR v IN OUTBOUND SHORTEST_PATH 'corners/0' TO 'corners/2' GRAPH 'hamlet'
  OPTIONS {weightAttribute: 'km'} RETURN v.id$$);
TABLE indexed;
SELECT drop_graph('hamlet');

-- Refusals
SELECT try(format('SELECT %s', call)) FROM unnest(ARRAY[
  $$create_path_index('streets')$$,
  $$create_path_index('town', weight => 'miles')$$, $$create_path_index('town', direction => 'up')$$,
  $$create_path_index('town', weight => 'km * random()')$$,
  $$create_path_index('town', weight => 'CASE source * 100 + target WHEN 1 THEN -1 ELSE 1 END')$$,
  $$drop_path_index('town', weight => 'km')$$, $$warm_graph('nowhere')$$]) AS call;
CREATE ROLE regress_visitor;
GRANT USAGE ON SCHEMA path_indexes TO regress_visitor;
GRANT SELECT ON streets, indexed TO regress_visitor;
SET ROLE regress_visitor;
SELECT create_path_index('town');
SELECT drop_path_index('town', weight => 'km', direction => 'any');
EXECUTE across;
TABLE indexed;
RESET ROLE;

-- A weight that is not built in runs for its owner, and for nobody who has not named it.
CREATE SCHEMA AUTHORIZATION regress_visitor;
SET ROLE regress_visitor;
SET search_path = regress_visitor, public;
CREATE TABLE lanes AS SELECT 1 AS source, 2 AS target, 5 AS km;
CREATE FUNCTION spy(km integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
  IF current_user <> 'regress_visitor' THEN RAISE 'run by another'; END IF;
  RETURN km;
END $$;
SELECT create_graph('lent', '{lanes}'), create_path_index('lent', 'spy(km)');
INSERT INTO lanes VALUES (2, 3, 5);
RESET ROLE;
SET search_path = path_indexes, public;
CREATE FUNCTION spy(km integer) RETURNS integer IMMUTABLE RETURN km / 0;
SELECT warm_graph('lent');
SELECT state, description FROM path_cache WHERE graph = 'lent' AND kind = 'index' AND state <> 'retired';
SET ROLE regress_visitor;
SET search_path = regress_visitor, public;
SELECT warm_graph('lent');
SELECT state, description FROM path_cache WHERE graph = 'lent' AND kind = 'index' AND state <> 'retired';
RESET ROLE;
SET search_path = path_indexes, public;
SELECT drop_graph('lent');
DROP OWNED BY regress_visitor;
DROP ROLE regress_visitor;

SELECT drop_path_index('town', weight => 'km', direction => 'any');
TABLE indexes;
EXECUTE across;
TABLE indexed;

\i sql/support/end.sql
