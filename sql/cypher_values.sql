-- Expressions that gql() and opencypher() share, and the texts to which they give two meanings.
\set topic cypher_values
\i sql/support/begin.sql
\i sql/support/villages.sql

-- Two meanings
SELECT e, value_of(e) FROM unnest(ARRAY[
    'sum([x IN [1] WHERE x > 1])', E'5--1\n', '0.0 / 0.0', '-1 / 0.0', '0.1 + 0.2 = 0.3', '[5, 2.5][0] / 2',
    'keys(b)', 'properties(b)', 'id(a)', 'a.none', 'a:none', '1[0]', 'toString([1])', 'size(p)',
    'date("2030-01-31") + duration("P1M")', '9223372036854775808'
]) AS e;
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v:none) RETURN count(*)', 'MATCH ()-[:none]->() RETURN count(*)', 'MATCH ()-[*2..1]->() RETURN count(*)',
    'MATCH (a {name: "Ash"})--(b) WHERE id(a) <> id(b) RETURN count(*)'
]) AS query;

-- WHEN takes several values and comparisons after a subject.
SELECT e, value_of(e) FROM unnest(ARRAY[
    '[x IN [1, 2, 3, 7, null] | CASE x WHEN 1, 2 THEN "few" WHEN 0, >= 5 THEN "many" ELSE "other" END]',
    'CASE true WHEN 1 < 2 THEN 1 END', 'CASE WHEN true, false THEN 1 END', 'CASE 1 WHEN IS NULL THEN 1 END'
]) AS e;

-- Spellings of older versions of Cypher
SELECT opencypher('lane', 'MATCH (v {name: {name}}) RETURN toInt({0}) AS n, length((v)-->()) AS lanes LIMIT { most }',
                  '{"name": "Ash", "0": "7", "most": 1}');

-- Cypher's functions follow Java.
SELECT e, value_of(e) FROM unnest(ARRAY[
    'sqrt(-1)', 'log(0)', 'asin(2)', 'exp(1000)', '5 % 0.0', 'sign(-3) / 2', '-Infinity', 'round(-2.5)', 'round(-1.25, 1)',
    '[m IN ["UP", "DOWN", "CEILING", "FLOOR", "HALF_UP", "HALF_DOWN", "HALF_EVEN"] | round(-1.25, 1, m)]', 'round(1, 0, "odd")',
    'trim("\t a\n") = "a"', 'split("ab", "")', 'size(split("", ","))', 'left("abc", -1)', '[1][9999999999]',
    'COLLECT { UNWIND [[1, 2], 3, null] AS x UNWIND x AS y RETURN y }'
]) AS e;
SELECT e, value_of(e) FROM unnest(ARRAY[
    '"1" IN [1]', '"abc" CONTAINS ""', '"ab" CONTAINS "abc"', 'replace("aaa", "aa", "b")', 'split("a,,b,", ",")',
    'btrim("xyaxbyx", "xy")', 'ltrim("  a ") + rtrim(" b  ") + "."', 'date.transaction() <= date.statement()'
]) AS e;
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'CYPHER 5 runtime = slotted RETURN 1 AS r',
    'MATCH ({name: "Ash"})((x)-[:lane]->(y) WHERE EXISTS { (y)-[:lane]->() })+(b) RETURN count(*) AS r
     NEXT MATCH ({name: "Ash"})((x)-[:lane]->(y))+(b) WHERE all(v IN y WHERE EXISTS { (v)-[:lane]->() })
     RETURN r > 0 AND r = count(*) AS agree GROUP BY r'
]) AS query;

-- Null is unknown, however deep it lies.
SELECT e, value_of(e) FROM unnest(ARRAY[
    '[1, 2] = [null, 2]', '[1, 2] = [null, 3]', '{k: null} = {k: null}', '{k: 1} = {j: null}', '[null] IN [[null]]',
    '[1, 2] >= [1, null]', '[1, 2] >= [3, null]', '{k: 1} < {k: 2}', 'a < e', 'a = e', '[b] = [b]', '[b, 1] = [b, 1]',
    'b.pop IS DISTINCT FROM 1', 'b.pop IS NOT DISTINCT FROM null', '(b.pop > 1) IS NOT TRUE', '(b.pop > 1) IS UNKNOWN',
    'a.tags CONTAINS "air"', 'a.pop STARTS WITH "5"', '1 < a.pop <= 5', '1 < a.pop < 3 < b.pop',
    'single(x IN [1, 2] WHERE x > 1)', 'single(x IN [2, null] WHERE x > 1)', 'single(x IN [2, 3, null] WHERE x > 1)'
]) AS e;
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v:village) WITH v ORDER BY [v.pop, v.name] RETURN collect(v.name) AS r',
    'UNWIND [1, null, "a", [1, null], [1], {k: 1}, true] AS x WITH x ORDER BY x RETURN collect(x) AS r, min(x), max(x)',
    'UNWIND [10, 20, 60] AS x RETURN percentileDisc(x, 0.5) AS d, percentileCont(x, 0.75) AS c, round(stDev(x), 2) AS s'
]) AS query;

-- Numbers, strings and conversions
SELECT e, value_of(e) FROM unnest(ARRAY[
    '-3 ^ 2', '2 ^ 3 ^ 2', '{v: a.pop}.v / 2', '[5, "x"][0] / 2', '[5.0, "x"][0] / 2', '0x1F + 0o17 + 1_000',
    '[true, "x"][1] * 2', 'NOT [1, "x"][0]', 'NOT {}', 'length(a)', '"Ash" =~ "\\bAsh\\b"', '"a\\b" =~ "a\\\\b"',
    'toBoolean(" True")', 'toBoolean("yes")', 'toInteger(true)', 'toIntegerList(["1", "x", [2]])', 'toStringOrNull([1])',
    'CAST("7" AS INT64)', 'isEmpty([])', 'isEmpty("a")', 'isNaN(1.5)', 'round(e(), 3)', 'exists(b.pop)', 'datetme()',
    'apoc.coll.sum([1, 2.5])', 'apoc.math.round(1.2345, 2)', 'gds.similarity.jaccard([1, 2, 3], [2, 3, 4, 5])', 'apoc.coll.zip([1], [2])',
    'reduce(s = 0, l IN relationships(p) | s + apoc.coll.sum([(:village {id: startNode(l).id})-[other]->() | other.km]))'
]) AS e;

-- Lists and maps
SELECT e, value_of(e) FROM unnest(ARRAY[
    'reduce(s = 0, x IN [1, 2, 3] | s + x)', 'reduce(s = 0, x IN [0.5, 0.25] | s + x)', 'reduce(s = "", v IN nodes(p) | s + v.name)',
    'reduce(l = [], v IN nodes(p) | v + l)[0].name', 'reduce(s = 1, x IN [] | 0)', 'reduce(s = 1, x IN b.tags | 0)',
    'reduce(m = null, x IN [2, 7, 3] | CASE WHEN m > x THEN m ELSE x END)',
    'reduce(s = 0, l IN [[1, 2], [3]] | s + reduce(t = 1, x IN l | t * x))',
    'allReduce(s = 0, x IN [1, 2] | s + x, s < 4)', 'allReduce(s = 0, x IN [5, -5] | s + x, s < 4)', 'allReduce(s = 9, x IN [] | s, s < 4)',
    'a {.name, size: a.pop * 2, b: b.name}', 'b {.*, name: 1}.name', 'extract(x IN [1, 2] | -x)', 'filter(x IN [1, 2] WHERE x > 1)'
]) AS e;

-- Vertices and edges
SELECT e, value_of(e) FROM unnest(ARRAY[
    'elementId(a)', 'element_id(e)', 'startNode(e) = a', 'endNode(e).name', 'path_first(p).name', 'path_last(p) = b',
    'type(e) = "LANE"', '"Village" IN labels(a)', 'a:mill|village', 'all_different(a, b)', 'labels([a, 1][0])', 'type([e, 1][1])'
]) AS e;
SELECT both_dialects('MATCH ({name: "Ash"})-[r]-(v) RETURN count(DISTINCT elementId(r)) AS edges, count(DISTINCT elementId(v)) AS vertices');

-- Dates, times and durations
SELECT e, value_of(e) FROM unnest(ARRAY[
    'date("2015-07-21")', 'date("20150721")', 'date("2015-W30-2")', 'date("2015-202")', 'date("2015")', 'DATE "2015-07-21"',
    'date({year: 1984, month: 10, day: 11})', 'date({year: 1984, week: 10, dayOfWeek: 3})', 'date({year: 1984, quarter: 3, dayOfQuarter: 45})',
    'date({date: date("1984-10-11"), day: 28})', 'date(null)', 'date("21 July")', 'date({year: 2015, moth: 1})', 'date({year: 2015, month: 13})',
    'localtime("214032.142")', 'localtime({hour: 9, millisecond: 5})', 'time("21:40-01:30")', 'time({hour: 12, timezone: "+01:00"})',
    'localdatetime("2015-07-21T21:40")', 'localdatetime({date: date("2015-07-21"), time: localtime("08:00"), minute: 5})',
    'datetime("2015-07-21T21:40:32.142+0100")', 'datetime("2015-07-21T21:40[Europe/Stockholm]")', 'datetime({epochMillis: 86400500})',
    'datetime({year: 2020, month: 1, day: 1, timezone: "-05:00"})', 'date(datetime("2015-07-21T23:00-02:00"))',
    'duration("P1Y2M3DT4H5M6.5S")', 'duration({weeks: 1, hours: 1.5})', 'duration("-PT1M")',
    'duration.between(date("2020-01-15"), date("2021-03-16"))', 'duration.inDays(date("2020-01-01"), date("2021-01-01")).days',
    'date.truncate("month", date("2020-02-29"))', 'datetime("2020-01-01T00:00Z") + e.ride < datetime("2020-01-01T00:11Z")',
    '[d IN [date("2021-01-03")] | [d.year, d.quarter, d.month, d.week, d.weekYear, d.dayOfWeek, d.ordinalDay, d.dayOfQuarter]]',
    '[t IN [time("12:31:14.645876+01:00")] | [t.hour, t.minute, t.second, t.millisecond, t.microsecond, t.offset, t.offsetMinutes]]',
    '[d IN [duration("P14M10DT1H1M1.5S")] | [d.years, d.monthsOfYear, d.weeks, d.days, d.minutes, d.secondsOfMinute, d.milliseconds]]',
    'datetime("1970-01-02T00:00Z").epochMillis', 'date("2020-01-01").hour', 'date() = CURRENT_DATE', 'datetime().epochMillis = timestamp()'
]) AS e;
SELECT both_dialects('MATCH ({name: "Ash"})-[l:lane WHERE l.ride < duration({minutes: 30})]->+(v) RETURN count(*)');

SELECT * FROM opencypher_table('lane', 'MATCH (v {name: $name})-[l]->() RETURN sum(l.km) * 1.0, collect(l.km > 0), min(l.ride)', '{"name": "Ash"}')
    AS t(km int, positive bool[], least interval);

\i sql/support/end.sql
