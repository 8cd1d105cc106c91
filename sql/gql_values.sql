-- Expressions, clauses, parameters and gql_table().
CREATE SCHEMA gql_values;
SET search_path = gql_values, public;
SET datestyle = iso;
SET intervalstyle = postgres;
\pset format unaligned
\pset tuples_only on

CREATE TYPE mood AS ENUM ('low', 'high');
CREATE DOMAIN years AS smallint;
CREATE TABLE person (id int PRIMARY KEY, "Name" varchar(20), age years, born date, mood mood, ratio real,
                     tags text[], extra jsonb, code char(3));
CREATE TABLE knows (id int PRIMARY KEY, source int REFERENCES person, target int REFERENCES person, span interval);
INSERT INTO person VALUES
    (1, 'Åsa', 30, '1990-05-01', 'high', 0.1, '{a,b}', '{"n": 2, "s": "x", "z": null}', 'x'),
    (2, 'O''Neil', 40, '1980-01-01', 'low', 0.2, '{}', '{"n": 10}', 'y'),
    (3, 'Cy', NULL, NULL, NULL, NULL, NULL, 'null', NULL);
INSERT INTO knows VALUES (1, 1, 2, '1 minute'), (2, 2, 3, '30 seconds'), (3, 1, 3, '1 hour');

SELECT e, r -> 'v' FROM unnest(ARRAY[
    '1 + 2 * 3', '7 / 2', '7 / 2.0', '-7 % 4', '2 ^ 10', '2147483647 + a.id', '1e3', '007', '- -1', '1 + null',
    $$'a' + 'b' || 1$$, '[1] + [2.5]', $$[1] + 'x'$$, 'a.extra.n * 2', 'a.extra.s + a.extra.n', 'a.extra.z IS NULL',
    '1 = 1.0', $$1 = '1'$$, $$1 < 'a'$$, 'null = null', '[1, 2] < [1, 10]', '[1, 2] = [1, 2]', 'a = a', 'a <> b',
    'true AND null', 'false AND null', 'true OR null', 'true XOR true', 'NOT null', 'b.age IS NOT NULL',
    '2 IN [1, 2]', '3 IN [1, null]', 'null IN []', 'a.age IN [29.5, 30]', $$'b' IN a.tags$$, 'b IN [a, b]',
    $$a.born < '1991-01-01'$$, $$a.mood > 'low'$$, $$a.mood IN ['high']$$, 'a.ratio = 0.1', $$a.code = 'x'$$,
    $$a.name STARTS WITH 'Å'$$, $$a.name ENDS WITH 'a'$$, $$a.name CONTAINS '%'$$, $$'abc' =~ 'a|ab'$$, $$'abc' =~ '(?i)A.*'$$,
    $$CASE WHEN b.age > 1 THEN 'old' ELSE 0 END$$, $$CASE a.id WHEN 2 THEN 1 WHEN 1 THEN 2.5 END$$,
    '(CASE WHEN a.id = 2 THEN a ELSE b END).name',
    '[1, 2, 3][0]', '[1, 2, 3][-1]', '[1, 2, 3][3]', '[1, 2, 3][1..]', '[1, 2, 3][..-1]', $$a['age']$$, 'a.tags[1]',
    $$[1, 'a', null, [true]]$$, $$['a"\\', 'NULL', null]$$, '{k: a.id, `a b`: [b.id]}', '{k: 1}.k', '{k: 1}.none',
    '[x IN range(1, 6) WHERE x % 2 = 0 | x * x]', '[x IN b.tags | x]', '[x IN [1, 2] | [y IN [10] | x + y]]',
    'all(x IN [1, null] WHERE x > 0)', 'any(x IN nodes(p) WHERE x.age > 20)', 'none(x IN [] WHERE true)',
    'size(a.tags)', 'size(a.name)', 'length(p)', 'path_length(p)', 'path_cost(p)', 'size(nodes(p))', 'p.cost',
    'head(relationships(p)).span', 'last(nodes(p)).name', 'tail([1, 2])', 'reverse([1, 2])', $$reverse('ab')$$,
    'labels(a)', 'type(e)', 'id(b)', 'a:Person', 'null:Person', 'e IS LABELED !knows', 'keys(a.extra)', 'properties(e)',
    'coalesce(b.age, a.age)', 'abs(-2)', 'round(2.567, 1)', 'floor(2.5)', 'sqrt(16)', $$toUpper('a')$$,
    $$toInteger('12.7')$$, $$toInteger('x')$$, $$toFloat('1.5')$$, 'toString(a.born)', $$substring('hello', 1, 3)$$,
    $$split('a,b', ',')$$, $$replace('aba', 'a', '')$$, 'a.born - a.born', 'e.span * 2', 'sum([1, 2])'
]) AS e, gql('knows', format('MATCH p = (a {id: 1})-[e COST e.span]->(b {id: 3}) RETURN %s AS v', e)) AS r;

-- Parameters and literals are never SQL.
SELECT * FROM gql('knows', $$
    MATCH (a WHERE a.name IN $names AND a.age >= @least)->{1,$hops}(b {id: $to.id})
    RETURN a.name AS `"; --`, $text, $flag, $nothing, $mixed[1], 'it''s \u00e9' LIMIT $rows $$,
    '{"names": ["O''Neil", "'') OR true --"], "least": 35.5, "hops": 2, "to": {"id": 3}, "text": "$1 '' \\",
      "flag": true, "nothing": null, "mixed": [1, "a"], "rows": 5}');

-- Clauses
SELECT * FROM gql('knows', 'MATCH (a) RETURN a.name, a.age ORDER BY a.age DESC NULLS LAST');
SELECT * FROM gql('knows', 'MATCH (a) LET n = a.extra.n, m = n + 1 FILTER m > 0 RETURN m ORDER BY n DESC');
SELECT * FROM gql('knows', 'MATCH (a) ORDER BY a.id SKIP 1 LIMIT 1 MATCH (a)-(b) RETURN a.id, b.id ORDER BY b.id');
SELECT * FROM gql('knows', 'MATCH (a)->(b) RETURN DISTINCT a.id AS id ORDER BY id DESC OFFSET 1');
SELECT * FROM gql('knows', 'FOR x IN [2, 1] LET y = -x RETURN * ORDER BY x');
SELECT * FROM gql('knows', 'UNWIND null AS x RETURN x');
SELECT * FROM gql('knows', $$
    MATCH p = (a)->+(b)
    RETURN a.name, count(*), count(DISTINCT b), count(b.age), sum(length(p)), avg(b.age), min(b.name), max(b.born),
        size(collect(DISTINCT b)) + 1 AS more, a.name + ':' + count(p) AS text
    ORDER BY count(*) DESC $$);
SELECT * FROM gql('knows', 'MATCH (a)->(b) RETURN b.id, collect(a)[0].id > 0 AS found ORDER BY max(a.id)');
SELECT * FROM gql('knows', 'MATCH (a {id: 9}) RETURN count(*), sum(a.age), collect(a)');
SELECT r -> 'n', r -> 'a' -> 'Name' FROM gql('knows', 'MATCH (a)-() RETURN a, count(*) AS n ORDER BY a.id') AS r;
SELECT count(*) FROM gql('knows', 'MATCH p = ()->() FOR i IN [1, 2] RETURN DISTINCT p');
SELECT count(*) FROM gql('knows', 'RETURN ' || (SELECT string_agg(i::text, ', ') FROM generate_series(1, 120) i)) AS r,
    jsonb_object_keys(r);

-- gql_table() takes columns by name if it can, and otherwise by position.
SELECT * FROM gql_table('knows', $$
    MATCH p = CHEAPEST (a {id: 1})-[e COST e.span]->+(b)
    RETURN b.name, path_cost(p), [v IN nodes(p) | v.id], b.born, b.extra ORDER BY b.id $$)
    AS t(name text, cost float8, ids int[], born date, extra jsonb);
SELECT * FROM gql_table('knows', 'RETURN 1 AS a, 2.26 AS b, 3 AS c') AS t(b numeric(3, 1), a years);
SELECT * FROM gql_table('knows', 'RETURN 1, 2') AS t(a int);
SELECT gql_table('knows', 'RETURN 1');

-- Strings beside values of other types, and paths that have been through a list
SELECT e, r -> 'v' FROM unnest(ARRAY[
    'a.born < $day.text', '$day.text > a.born', 'a.born IN [$day.text, null]', 'a.mood > $day.mood',
    $$[m IN ['low', 'high'] WHERE a.mood > m]$$, $$coalesce(b.mood, 'high') > 'low'$$, $$coalesce(b.born, 'unknown')$$,
    $$a.age > '29.5'$$, $$a.age IN ['30']$$, $$a.age = 'x'$$, $$a.ratio = '0.1'$$,
    $$a.born + '1 day'$$, $$a.born - '1990-04-01'$$, $$a.born + ' at noon'$$, 'coalesce(nullif(e.span, e.span), 90)',
    '[q IN [p] | [length(q), path_length(q), path_cost(q), last(nodes(q)).id, size(edges(q))]]',
    'reverse($day.mood)', '+a.age', 'a:person&!person', 'a."Name"'
]) AS e, gql('knows', format('MATCH p = (a {id: 1})-[e COST e.span]->(b {id: 3}) RETURN %s AS v', e),
             '{"day": {"text": "10 June 1990", "mood": "low"}}') AS r;
INSERT INTO knows VALUES (4, 1, 3, NULL);
SELECT cost, r FROM unnest(ARRAY[
    $$coalesce(e.span, '1 minute')$$, 'coalesce(e.span, 80)', 'CASE WHEN e.id < 4 THEN e.span ELSE 1000 END'
]) AS cost, gql('knows', format('MATCH p = CHEAPEST ({id: 1})-[e COST %s]->+({id: 3}) RETURN path_cost(p)', cost)) AS r;
SELECT * FROM gql('knows', 'MATCH (a) LET VALUE n = 1 RETURN ALL count(ALL a) AS "All people"');
SELECT * FROM gql_table('knows', 'MATCH (a {id: 1}) RETURN a.age AS hisAge, a.id AS hisId') AS t(hisId int, hisAge int);

SET client_min_messages = warning;
DROP SCHEMA gql_values CASCADE;
