-- A value keeps its type and its digits, and a condition means the same wherever it stands.
\set topic exact_values
\i sql/support/begin.sql
SET timezone = 'UTC';

-- The rows of a query, or its SQLSTATE. It says so if the answer differs without rewrites.
CREATE FUNCTION rows_of(language text, graph text, query text, rewrites boolean) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  found text;
BEGIN
  PERFORM set_config('pg_paths.rewrite_queries', rewrites::text, true);
  EXECUTE format('SELECT string_agg(r::text, %L) FROM %I(%s$2) AS r', '; ', language,
                 CASE WHEN graph IS NOT NULL THEN '$1, ' END) INTO found USING graph, query;
  RETURN coalesce(translate(found, '"', ''), 'no rows');
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
CREATE FUNCTION ask(language text, graph text, query text) RETURNS text
  RETURN (SELECT concat(a, ' BUT WITHOUT REWRITES ' || nullif(b, a))
          FROM rows_of(language, graph, query, true) AS a, rows_of(language, graph, query, false) AS b);
CREATE FUNCTION g(graph text, query text) RETURNS text RETURN ask('gql', graph, query);
CREATE FUNCTION c(graph text, query text) RETURNS text RETURN ask('opencypher', graph, query);
CREATE FUNCTION a(query text) RETURNS text RETURN ask('aql', NULL, query);

-- Big integers beside floats. 2^60 is 1152921504606846976, and as a float is printed 1.152921504606847e18.
CREATE TABLE sensor (id bigint PRIMARY KEY, level float8, coarse real, price money);
CREATE TABLE wire (id int PRIMARY KEY, source bigint REFERENCES sensor, target bigint REFERENCES sensor);
INSERT INTO sensor VALUES (1, NULL, 0.1, 2), (9007199254740993, 9007199254740992, 16777216, 3),
  (1152921504606846976, 1152921504606846976, NULL, NULL), (5, 'Infinity', NULL, NULL);
SELECT g('wire', 'MATCH (s {id: 9007199254740993}) RETURN [s.id, s.level, s.coarse] AS l, coalesce(s.id, s.level) AS c');
SELECT g('wire', 'MATCH (s) WHERE s.id = s.level RETURN s.id'), c('wire', 'MATCH (s) WHERE s.id IN [s.level] RETURN s.id'),
       a('FOR s IN sensor FILTER s.id == s.level RETURN s.id');
SELECT g('wire', 'MATCH (s) WHERE s.level IN [9007199254740993] OR s.coarse = 16777217 RETURN s.id'),
       c('wire', 'RETURN 9007199254740993 > 9007199254740992.0 AS greater');
SELECT g('wire', 'MATCH (s WHERE s.id > 5) RETURN s.id AS x UNION MATCH (s WHERE s.id > 5) RETURN s.level AS x NEXT RETURN count(*) AS three');
SELECT g('wire', 'MATCH (s WHERE s.id > 5) RETURN toInteger(s.level) AS i, floor(s.level) AS f ORDER BY i');
SELECT c('wire', 'MATCH (s) RETURN coalesce(s.level, s.id) AS x ORDER BY x DESC');
SELECT c('wire', 'MATCH (s {id: 5}) RETURN coalesce(s.level, 0) > 1 AS more, [s.level, "a"][0] - 1 AS less'),
       a('FOR s IN sensor FILTER s.id == 5 RETURN [SUM([s.level, 1]), MIN([s.level, s.id]), s.level + 1]');
SELECT c('wire', 'UNWIND [1, 2] AS n RETURN reduce(s = 0, x IN [0.1, 0.2] | s + x) AS as_doubles, sum([n, 0.5 * n][n - 1]) AS two');
SELECT g('wire', 'MATCH (s) WHERE s.price <= 2 OR s.price IN [3] RETURN count(*) AS two, sum(s.price) AS five'),
       a('FOR s IN sensor FILTER s.price == 3 RETURN s.id');
SELECT c('wire', 'MATCH (s)-->*() WHERE s.id > -9223372036854775808 RETURN count(*) AS four');
SELECT * FROM opencypher('wire', 'RETURN $numbers[0] / 2 AS whole', '{"numbers": [5, 2.5]}');

-- A property with another type in each table
CREATE TABLE stop (id int PRIMARY KEY);
CREATE TABLE tram (id int PRIMARY KEY, source int REFERENCES stop, target int REFERENCES stop, at date, fare int, line int);
CREATE TABLE boat (id int PRIMARY KEY, source int REFERENCES stop, target int REFERENCES stop, at timestamp, fare float8, line text);
INSERT INTO stop VALUES (1), (2), (3), (4);
INSERT INTO tram VALUES (1, 1, 2, '2030-03-09', 7, 12);
INSERT INTO boat VALUES (1, 1, 3, '2030-03-09 08:30', 7, 'F'), (2, 3, 4, 'infinity', 0.25, 'G');
SELECT c('tram, boat', 'MATCH ({id: 1})-[e]->(b) RETURN e.fare / 2 AS half, e.at.day AS day, e.line + 1 AS next ORDER BY b.id');
SELECT g('tram, boat', $$MATCH ({id: 1})-[r]->+(b) WHERE any(t IN r.at WHERE t = '2030-03-09 08:30') RETURN b.id ORDER BY b.id$$);
SELECT g('tram, boat', 'MATCH ()-[e]->() RETURN min(e.at) AS first, max(e.at) AS last, sum(e.fare) AS total, count(DISTINCT e.fare) AS two');
SELECT g('tram, boat', 'MATCH ({id: 1})-[e]->({id: 2}) RETURN e.line * 2 AS twice'),
       g('tram, boat', 'MATCH ({id: 1})-[e]->({id: 3}) RETURN e.line * 2 AS twice');
SELECT g('tram, boat', 'MATCH ({id: 1})-[e WHERE e.line * 2 = 24]->({id: 2}) RETURN e.id'),
       g('tram, boat', 'MATCH ({id: 1})-[e WHERE e.line * 2 = 24]->({id: 3}) RETURN e.id');
SELECT * FROM opencypher_table('tram, boat', 'MATCH ({id: 1})-[e]->() RETURN e.fare') AS t(fare int);

-- A date is not its text, nor in Cypher a day 24 hours.
SELECT g('tram', $$RETURN date('2030-03-09') AS x UNION RETURN '2030-03-09' AS x NEXT RETURN count(*) AS two$$),
       g('tram', $$RETURN date('2030-03-09') AS x INTERSECT RETURN '2030-03-09' AS x$$),
       g('tram', $$RETURN date('2030-03-09') AS x EXCEPT RETURN '2030-03-09' AS x$$);
SELECT c('tram', $$RETURN [date('2030-03-09'), 1][0].month AS three$$);
SELECT ask(language, 'tram', $$UNWIND [duration('P1D'), duration('PT24H')] AS d
    RETURN count(DISTINCT d) AS kinds, sum(toInteger(d = duration('P1D'))) AS equal, sum(toInteger(d IN ['P1D'])) AS listed$$)
FROM unnest('{gql, opencypher}'::text[]) AS language;
SELECT c('tram', $$UNWIND [duration('P1M'), duration('P30D'), duration('P30D')] AS d RETURN d, count(*) AS n ORDER BY n$$);

-- Offsets, and truncate
SELECT c('tram', format('RETURN %s AS t', expression)) FROM unnest(ARRAY[
  $$duration.between(time('22:00-03:00'), time('23:30Z'))$$,
  $$duration.inSeconds(localtime('10:00'), time('11:00+05:00'))$$,
  $$time({time: time('06:40+01:00'), minute: 5})$$,
  $$time({time: time('23:40+01:00'), timezone: '+03:00'})$$,
  $$datetime({date: date('2030-01-31'), time: time('23:40-02:00')})$$,
  $$localdatetime({date: date('2030-01-31'), time: time('23:40-02:00')})$$,
  $$date.truncate('year', date('2030-07-19'), {month: 2, day: 3})$$,
  $$date.truncate('week', date('2030-07-19'), {dayOfWeek: 2})$$,
  $$datetime.truncate('day', datetime('2030-07-19T15:20Z'), {hour: 6, timezone: '+02:00'})$$,
  $$localdatetime.truncate('millisecond', localdatetime('2030-07-19T15:20:01.234567'), {microsecond: 2})$$,
  $$time.truncate('hour', time('15:20:30+02:00'))$$,
  $$time.truncate('day', time('15:20:30+02:00'), {minute: 9})$$,
  $$localtime.truncate('minute', localdatetime('2030-07-19T15:20:30'))$$,
  $$time.truncate('hour', date('2030-07-19'))$$]) AS expression;

-- What a JSON column holds behaves as a column of that type does.
CREATE TABLE card (source int, target int, doc jsonb, word text COLLATE "en-x-icu");
INSERT INTO card VALUES (1, 2, '{"m": 3, "n": 4, "yes": true, "l": [1]}', 'b'), (2, 3, NULL, 'C'), (3, 4, NULL, 'a');
SELECT g('card', 'MATCH ({_id: 1})-[e]->() RETURN e.doc.m || e.doc.n AS text, e.doc.m + e.doc.n AS sum,
    e.doc.l || e.doc.n AS list, toInteger(e.doc.yes) AS one, toBoolean(e.doc.m) AS yes');
-- A list keeps the collation of its column.
SELECT g('card', $$MATCH ({_id: 1})-[e]->{3}() UNWIND [w IN e.word | w + '!'] AS w RETURN w ORDER BY w$$),
       g('card', $$MATCH ({_id: 1})-[e]->{3}() RETURN all(w IN e.word WHERE w < 'D') AS all_before$$);

-- No condition, budget or order fails on an edge or vertex that no path has, and each does on one that a path has.
CREATE TABLE depot (id int PRIMARY KEY, stock bigint);
CREATE TABLE haul (id int PRIMARY KEY, source int REFERENCES depot, target int REFERENCES depot, tons bigint, km float8, until date, doc jsonb);
INSERT INTO depot VALUES (1, 1), (2, 1), (3, 1), (7, 9223372036854775807), (8, 0);
INSERT INTO haul VALUES (1, 1, 2, 4, 2, '2030-01-01', '3'), (2, 2, 3, 4, 2, '2030-01-01', '3'),
  (3, 7, 8, 9223372036854775807, 0, 'infinity', '"x"');
SELECT test, g('haul', format(place, 1, test)) AS unreached, left(g('haul', format(place, 7, test)), 5) AS reached
FROM unnest(ARRAY['e.tons + 1 > 0', '8 / e.km > 1', $$e.until - date('2029-01-01') > 0$$, 'e.doc * 2 = 6']) AS test,
     unnest(ARRAY['MATCH ({id: %s})-[e WHERE %s]->+() RETURN count(*) AS n',
                  'MATCH p = ANY SHORTEST (({id: %s})-[r]->+() WHERE all(e IN r WHERE %s)) RETURN count(*) AS n']) AS place
GROUP BY 1, 2, 3 ORDER BY 1;
SELECT g('haul', 'MATCH ({id: 1})->+(b) WHERE b.stock + 1 > 0 RETURN count(*) AS two'),
       g('haul', 'MATCH ({id: 1})->(m WHERE 1 / m.stock = 1)->() RETURN count(*) AS one'),
       g('haul', 'MATCH ({id: 1})((x)->(y) WHERE x.stock / y.stock = 1)+() RETURN count(*) AS two'),
       g('haul', 'MATCH p = ({id: 1})->+() WHERE all(v IN nodes(p) WHERE v.stock * 2 = 2) RETURN count(*) AS two'),
       g('haul', 'MATCH ({id: 1})-[e]->+() WHERE sum(e.tons * 2) < 9 RETURN count(*) AS one');
SELECT prunes, tested_afterwards FROM gql_table('haul', 'EXPLAIN MATCH ({id: 1})-[r]->+() WHERE all(e IN r WHERE 8 / e.km > 1) RETURN r')
  AS t(prunes text[], tested_afterwards text[]);

-- Nor does a weight of *WSHORTEST or of AQL.
CALL sketch('a>b 1, b>c 1, a>c 1, c>d NULL, x>y -1, y>z NaN');
SELECT c('g', $$MATCH ({_id: 'a'})-[*WSHORTEST (e, n | e.w) total]->({_id: 'c'}) RETURN total$$),
       c('g', $$MATCH ({_id: 'a'})-[*WSHORTEST 1 (e, n | e.w) total]->(b) RETURN count(*) AS two$$),
       left(c('g', $$MATCH ({_id: 'a'})-[*WSHORTEST (e, n | e.w) total]->(b) RETURN b$$), 5);
SELECT a($$FOR v IN OUTBOUND SHORTEST_PATH 'g/a' TO 'g/d' g OPTIONS {weightAttribute: 'w'} RETURN v._key$$),
       left(a($$FOR v IN OUTBOUND SHORTEST_PATH 'g/x' TO 'g/y' g OPTIONS {weightAttribute: 'w'} RETURN v._key$$), 5);

-- An order by a total sees what a double cannot.
CREATE TABLE pipe (id int PRIMARY KEY, source int, target int, stamp bigint, flow float8, exact numeric);
INSERT INTO pipe VALUES (1, 1, 2, 4000000000000000003, 'Infinity', 1.000000000000000000003),
  (2, 1, 2, 4000000000000000001, 'NaN', 1.000000000000000000002), (3, 1, 2, 4000000000000000002, 5, 1.000000000000000000001);
SELECT key, g('pipe', format('MATCH ({_id: 1})-[e]->+({_id: 2}) RETURN e.id ORDER BY %s LIMIT 2', key))
FROM unnest(ARRAY['sum(e.stamp)', 'max(e.stamp)', 'sum(e.flow)', 'min(e.flow) DESC', 'sum(e.exact)', 'max(e.exact)']) AS key;

-- Costs tie as in the SQL functions. A path is the same whatever it costs.
CALL sketch('a>b 0.1, b>c 0.2, a>c 0.3');
SELECT g('g', $$MATCH p = ({_id: 'a'})-[e COST e.w]->+({_id: 'c'}) WITH path_cost(p) AS cost WHERE cost = 0.3 AND NOT cost > 0.3 RETURN count(*) AS two$$),
       a($$FOR p IN OUTBOUND K_SHORTEST_PATHS 'g/a' TO 'g/c' g OPTIONS {weightAttribute: 'w'} FILTER p.weight <= 0.3 COLLECT WITH COUNT INTO n RETURN n$$);
SELECT g('g', $$MATCH p = ({_id: 'b'})-[COST 4]->?()-[COST 6]->?({_id: 'c'}) $$ || ending) FROM unnest(ARRAY[
  'RETURN count(p) AS two, count(DISTINCT p) AS one, size(collect(DISTINCT p)) AS listed, count(DISTINCT [p]) AS in_lists',
  'WITH DISTINCT p RETURN count(*) AS one',
  $$RETURN p UNION MATCH p = ({_id: 'b'})->() RETURN p NEXT RETURN count(*) AS one$$]) AS ending;

-- The order of patterns does not matter, and in Cypher shortestPath() shares no edge either.
CALL sketch('a>b, b>c, a>c, c>d');
SELECT g('g', format('MATCH %s, %s RETURN length(p) AS three', first, second))
FROM (VALUES ($$(m {_id: 'b'})$$), ($$(m WHERE m._id = 'b')->()$$), ($$ANY SHORTEST ({_id: 'a'})->(m)->({_id: 'c'})$$)) AS o(other),
     LATERAL (VALUES ($$p = ANY SHORTEST ({_id: 'a'})->+(m)->+({_id: 'd'})$$)) AS s(selected),
     LATERAL (VALUES (other, selected), (selected, other)) AS both_ways(first, second);
SELECT c('g', format($$MATCH ()-[{id: %s}]->(), p = shortestPath(({_id: 'a'})-[*]->({_id: 'd'})) RETURN length(p)$$, id))
FROM unnest('{1, 3}'::int[]) AS id;

-- Each row draws for itself, and a comparison draws once.
SELECT g('g', format('UNWIND range(1, 20) AS n RETURN count(DISTINCT %s) AS twenty', drawing)) FROM unnest(ARRAY[
  '[x IN [1] | rand()]', 'reduce(s = 0, x IN [1] | s + rand())', 'VALUE { RETURN randomUUID() }']) AS drawing;
SELECT g('g', 'UNWIND [x IN range(1, 20) | [y IN [1] | rand()]] AS l RETURN count(DISTINCT l) AS twenty'),
       a('FOR n IN 1..20 COLLECT AGGREGATE k = COUNT_DISTINCT([1][* RETURN RAND()]) RETURN k'),
       a('FOR n IN 1..20 LET l = (FOR x IN [1] RETURN RAND()) COLLECT AGGREGATE k = COUNT_DISTINCT(l) RETURN k');
SELECT g('g', $$RETURN size([x IN range(1, 200) WHERE 0.5 < rand() < 0.5 OR nullif(toInteger(rand() * 2), 1) = 1
    OR CASE toInteger(rand() * 2) WHEN 0 THEN false WHEN 1 THEN false ELSE true END]) AS none$$);
SELECT left(c('g', format('UNWIND [1, 2] AS n RETURN %s AS l', loop)), 60) FROM unnest(ARRAY[
  '[x IN collect(n) | x + 1]', '[x IN [1] | sum(n)]', 'any(x IN [1] WHERE x < count(*))']) AS loop;

\i sql/support/end.sql
