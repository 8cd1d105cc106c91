-- turn_filter and turn_weight.
\set topic search_turns
\i sql/support/begin.sql

-- The legal route goes round a block, so the mode defaults to trail.
CALL sketch('s>j 1, j>t 1, j>a 1, a>b 1, b>j 1, s>t 9');
SELECT mode, paths(format($$k_cheapest_paths('g', 's', 't', 5, weight => 'w', mode => %L,
                            turn_filter => '(prev.id, id) <> (1, 2)', max_hops => 8)$$, mode))
FROM unnest('{NULL, acyclic, walk}'::text[]) AS mode;

-- A turn's cost goes to the later step. NULL is free, and Infinity forbids.
SELECT * FROM shortest_path('g', 's', 't', weight => 'w', turn_weight => 'CASE WHEN prev.id = 1 AND e.id = 2 THEN 2.5 END');
SELECT try($$SELECT * FROM path_costs('g', '{s}', turn_weight => $w$CASE WHEN e.id = 3 THEN 'Infinity'::float8 ELSE 10 END$w$)$$);
SELECT paths($$nearest_paths('g', '{s}', '{t, b}', weight => 'w', turn_filter => 'prev.id + 1 <> id')$$);
SELECT paths($$all_cheapest_paths('g', 's', 't', weight => 'w', turn_filter => 'NULL')$$);
SELECT paths($$k_paths('g', 's', 't', 2, turn_filter => 'id <> 3', turn_weight => '6 / (3 - id)')$$);

-- Mistakes
SELECT paths($$k_paths('g', 's', 't', 2, turn_weight => 'prev.id - e.id')$$);
SELECT paths($$k_paths('g', 's', 't', turn_weight => '1', measure => 'max')$$);
SELECT paths($$k_paths('g', 's', 't', turn_filter => 'prev.w')$$);
SELECT paths($$k_paths('g', 's', 't', turn_filter => 'prev.km > 1')$$);
SELECT paths($$k_paths('g', 's', 't', turn_filter => 'via.id > 1')$$);
SELECT paths($$k_paths('g', 's', 't', turn_filter => 'src.id > 1')$$);
SELECT paths($$k_paths('g', 's', 't', turn_filter => 'true); SELECT (1')$$);
SELECT paths($$k_paths('g', 's', 't', weight => 'now()')$$);

-- Several tables, quoted names, whole rows, and a sub-select that has a "prev" of its own.
CREATE TABLE "Stop" (name text PRIMARY KEY, "may change" boolean);
CREATE TABLE bus (id integer PRIMARY KEY, source text REFERENCES "Stop", target text REFERENCES "Stop", "Line" text);
CREATE TABLE ferry (id integer PRIMARY KEY, source text REFERENCES "Stop", target text REFERENCES "Stop");
INSERT INTO "Stop" VALUES ('a', true), ('b', false), ('c', true), ('d', true);
INSERT INTO bus VALUES (1, 'a', 'b', 'red'), (2, 'b', 'c', 'red'), (3, 'b', 'd', 'blue');
INSERT INTO ferry VALUES (1, 'c', 'd'), (2, 'b', 'd');
CREATE VIEW buses AS TABLE bus;
SELECT routes($$k_paths('bus, ferry', 'a', 'd', 1, 4, turn_filter => '"Line" = prev."Line" OR via."may change"')$$);
SELECT routes($$k_paths('bus, ferry', 'd', 'a', 1, 4, direction => 'inbound', turn_filter => 'prev."Line" IS NULL OR via.name = ''c''')$$);
SELECT routes($$k_paths('buses', 'a', 'c', 2, turn_filter => 'to_jsonb(prev) - ''{id, source, target}''::text[] <@ to_jsonb(e)')$$);
SELECT routes($$k_paths('bus', 'a', 'd', 2, turn_filter => '(SELECT count(*) FROM ferry prev WHERE prev.id < e.id) = 2')$$);

-- Under an open cursor, the rows that turns are still to read stay where they are.
BEGIN;
DECLARE routes CURSOR FOR SELECT hops FROM k_cheapest_paths('bus, ferry', 'a', 'd', NULL, turn_filter => $$via.name <> 'z'$$);
FETCH routes;
SAVEPOINT fetched;
CLUSTER "Stop" USING "Stop_pkey";
ROLLBACK TO fetched;
FETCH ALL routes;
COMMIT;

-- An index that they were to be read by may go: all 2,000 junctions of a chain are still passed.
CREATE TABLE junctions AS SELECT generate_series(1, 2000) AS id, repeat('x', 200) AS name;
CREATE TABLE tracks AS SELECT id AS source, id + 1 AS target FROM junctions WHERE id < 2000;
CREATE UNIQUE INDEX by_id ON junctions (id);
ANALYZE junctions;
SELECT create_graph('tracks', '{tracks}', '{junctions}');
BEGIN;
DECLARE far CURSOR FOR SELECT hops FROM nearest_paths('tracks', ARRAY[1], ARRAY[4, 2000], 2, turn_filter => $$via.name <> 'z'$$);
FETCH far;
DROP INDEX by_id;
FETCH far;
COMMIT;
SELECT drop_graph('tracks');

-- The caller's privileges and policies hold for every row that a turn reads.
CREATE TABLE bans (from_id integer, to_id integer, owner name);
INSERT INTO bans VALUES (1, 2, 'regress_turner'), (1, 3, 'somebody else');
CREATE ROLE regress_turner;
GRANT USAGE ON SCHEMA search_turns TO regress_turner;
GRANT SELECT (id, source, target) ON bus TO regress_turner;
GRANT SELECT (name) ON "Stop" TO regress_turner;
SET ROLE regress_turner;
SELECT paths($$k_paths('bus', 'a', 'c', 2, turn_filter => 'prev."Line" = ''red''')$$);
SELECT paths($$k_paths('bus', 'a', 'c', 2, turn_filter => 'via."may change"')$$);
SELECT paths($$k_paths('bus', 'a', 'c', 2, turn_filter => 'prev.id NOT IN (SELECT from_id FROM bans)')$$);
RESET ROLE;
GRANT SELECT ON bans TO regress_turner;
ALTER TABLE bans ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON bans USING (owner = current_user);
SET ROLE regress_turner;
SELECT paths($$cheapest_paths('bus', '{a}', min_hops => 2, turn_filter => 'NOT EXISTS (SELECT FROM bans WHERE from_id = prev.id AND to_id = e.id)')$$);
RESET ROLE;
DROP OWNED BY regress_turner;
DROP ROLE regress_turner;

-- Comparisons that spare the search its pairs give what the filter alone gives, which "IS TRUE"
-- forces. The values include NULL, infinities, midnight, a change of clocks, and numbers that are the
-- same as float8.
SET timezone = 'Europe/London';
CREATE TABLE moves AS
SELECT i AS id, i % 2 AS source, i % 2 + 1 AS target,
       CASE WHEN n < 13 THEN n END AS small,
       9007199254740990 + n AS big,
       (ARRAY['NaN', '-Infinity', 'Infinity', '1e-400', '0', '1e400', '0.1', '0.3', '0.30000000000000000001', '0.2'])[n + 1]::numeric AS exact,
       (ARRAY['NaN', '-Infinity', 'Infinity', '1e-20', '0', '5', '0.1', '0.3', '0.2'])[n + 1]::float8 AS rough,
       time '23:45' + n * interval '2.5 min' AS clock,
       CASE n WHEN 0 THEN '-infinity' WHEN 1 THEN 'infinity' ELSE date '2025-01-25' + 3 * n END AS day,
       CASE n WHEN 0 THEN 'infinity' ELSE timestamptz '2025-03-29 00:30:00.000001+00' + n * interval '7 h 50 min' END AS at,
       (ARRAY['1 year', '362 days', '1 mon', '30 days', '29 days 24:00', '25:00', '1 day'])[n + 1]::interval AS span
FROM generate_series(0, 89) i, LATERAL (SELECT i / 2 % 15 AS n) numbered;
CREATE FUNCTION turns(filter text) RETURNS text LANGUAGE sql RETURN
  (SELECT string_agg(edges::text, '' ORDER BY edges::text) FROM k_paths('moves', 0, 2, 2, turn_filter => filter)) ||
  (SELECT string_agg(cost::text, ' ') FROM k_cheapest_paths('moves', 0, 2, 4, weight => 'id * 37 % 23', turn_filter => filter));
SELECT filter, turns(filter) = turns('(' || filter || ') IS TRUE') FROM (VALUES
  ('small > prev.small'), ('small - prev.small BETWEEN 2 AND 4'), ('prev.small - 3 >= small'), ('small = prev.small + 1'),
  ('small + 0.5 > prev.rough'), ('big > prev.big'), ('big >= prev.big + 2'), ('exact > prev.exact'),
  ('exact >= prev.exact + 0.2'), ('rough >= prev.rough + 0.2'), ('rough - 5 >= prev.rough'), ('rough <= prev.rough'),
  ($$clock >= prev.clock + '5 min'$$), ($$clock < prev.clock - '00:05'::interval$$), ($$clock - prev.clock > '5 min'$$),
  ($$clock >= prev.clock AND small = prev.small OR clock >= prev.clock + '5 min'$$),
  ('day >= prev.day + 6'), ($$day >= prev.day + interval '1 mon'$$), ($$at > prev.at + '1 day'$$),
  ($$at >= prev.at + '7 h 50 min'$$), ($$at > prev.at AND at <= prev.at + '1 day'$$),
  ('span >= prev.span'), ($$span > prev.span + '1 h'$$)) AS filters(filter);

-- With the comparison, the rest of the filter hardly runs.
CREATE TABLE legs AS
SELECT i AS id, abs(hashint4(i)) % 40 AS source, abs(hashint4(-i)) % 40 AS target, i % 7 AS trip,
       dep, dep + 30 + i % 90 AS arr, 10 + i * 13 % 150 AS fare
FROM generate_series(1, 4000) i, LATERAL (SELECT abs(hashint4(i + 5000)) % 1400 AS dep) times;
SELECT create_graph('timetable', '{legs}');
CREATE FUNCTION same_trip(a integer, b integer) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
  PERFORM set_config('search_turns.calls', (current_setting('search_turns.calls')::integer + 1)::text, false);
  RETURN a = b;
END $$;
SET search_turns.calls = 0;
WITH RECURSIVE ride(stop, trip, arr) AS (
  SELECT target, trip, arr FROM legs WHERE source = 1 AND dep >= 1100 UNION
  SELECT l.target, l.trip, l.arr FROM ride r JOIN legs l
    ON l.source = r.stop AND l.dep >= r.arr + CASE l.trip WHEN r.trip THEN 0 ELSE 10 END)
SELECT count(*), bool_and(cost IS NOT DISTINCT FROM arr)
FROM (SELECT stop, min(arr) AS arr FROM ride WHERE stop <> 1 GROUP BY stop) expected
FULL JOIN (SELECT * FROM path_costs('timetable', ARRAY[1], weight => 'arr', measure => 'max',
             edge_filter => 'dep >= 1100',
             turn_filter => 'same_trip(trip, prev.trip) AND dep >= prev.arr OR dep >= prev.arr + 10')
           WHERE target <> 1) found ON target = stop;
SELECT current_setting('search_turns.calls')::integer < 400;

-- A write shows at once, also in a column that only a turn reads.
BEGIN;
UPDATE legs SET dep = 0 WHERE source <> 1;
SELECT max(hops) FROM cheapest_paths('timetable', ARRAY[1], turn_filter => 'dep >= prev.arr');
ROLLBACK;
SELECT max(hops) FROM cheapest_paths('timetable', ARRAY[1], turn_filter => 'dep >= prev.arr');
SELECT drop_graph('timetable');

-- One-way roads: a budget and a turn serve both ways of walking an edge.
CALL sketch('a>b 1, c>b 2, a>c -1, s>t');
SELECT paths($$cheapest_paths('g', '{a}', '{c}', weight => 'w', reverse_weight => '5', one_way => true,
                              budget => 'abs(w)', max_budget => 3, turn_filter => 'w > prev.w')$$);

-- Points in time as weights.
SELECT weight, cost FROM unnest(ARRAY[$$time '01:00:00.5'$$, $$date '1970-01-03'$$, $$timestamp '1969-12-31 23:59'$$,
                                      $$timestamptz '1970-01-01 02:00+01'$$]) AS weight,
     path_costs('g', '{s}', '{t}', weight => weight, measure => 'min');

\i sql/support/end.sql
