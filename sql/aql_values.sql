-- AQL's operators, functions and loops.
CREATE SCHEMA aql_values;
SET search_path = aql_values, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE things (id int PRIMARY KEY, name text, size int, fine boolean, made date, extra jsonb);
INSERT INTO things VALUES (1, 'bolt', 5, true, '2020-01-02', '{"parts": [{"n": 1}, {"n": 2}, {}]}'),
    (2, 'nut', 0, false, NULL, '"x"'), (3, NULL, NULL, NULL, NULL, NULL);

SELECT e, r FROM unnest(ARRAY[
    '1 + 2 * 3', '7 / 2', '1 / 0', '7 % 4', '0.1 + 0.2', $$'2' + true + null + [4] + 'x'$$, '-a.size', '3..1',
    'null == null', 'c.size == null', 'c.size != 1', 'c.size == c.size', $$1 == '1'$$, 'c.size < 0', 'c.size >= 0',
    '0 > c.size', $$null < false && true < 0 && 9 < '' && 'z' < [] && [9] < {}$$, '[1, 9] < [2]', '{a: 1} == {a: 1.0}',
    $$a.made == '2020-01-02'$$, $$a._key == '1'$$, $$a._key == '01'$$, 'a._key == 1', $$a._id == 'things/1'$$,
    '!0', $$!''$$, '![]', 'NOT c.fine', $$c.name || 'none'$$, 'a.size && a.name', 'c.fine && 1', 'b.size ? 1 : 2', 'b.size ?: 7',
    'null IN [1, null]', 'c.size IN [1, 2]', 'c.size NOT IN [1, 2]', '1 IN 1', $$a.name LIKE 'b_l%'$$, $$a.name =~ 'ol'$$,
    '[1, 2] ALL > 0', '[1, 2] ANY == 3', '[1, null] NONE IN [2]', '[] ALL == 1', 'null ALL == 1',
    'a.NAME', 'a.none.deeper', 'b.extra.parts', 'a.name.length', $$a['name']$$, 'a.@field', 'a[CONCAT("si", "ze")]', '[1, 2][-1]',
    'a.extra.parts[*].n', 'a.extra.parts[* FILTER CURRENT.n > 1 RETURN CURRENT.n * 2]', 'c.extra[*]', '[[1], [2, 3]][*][0]',
    $${a: 1, 'b c': [a.id, null], [a.name]: 2, @field: 3,}$$, '{b}.b._id', '[a, b][*].name',
    'LENGTH([1, 2])', $$LENGTH('åb')$$, 'LENGTH(null)', 'LENGTH({a: 1})', 'SUM([1, null, 2.5])', 'SUM([])', $$SUM([1, 'a'])$$,
    'AVERAGE([1, null, 2])', $$MIN([3, null, 'a'])$$, $$MAX([3, 'a'])$$, 'FIRST([])', 'REVERSE([1, 2])', 'ROUND(-2.5)',
    $$CONCAT('a', null, 1)$$, $$CONCAT_SEPARATOR('-', ['a', 1])$$, 'NOT_NULL(c.size, 4)', 'UPPER(a.name)',
    'LENGTH(FOR t IN things FILTER t.size < a.size RETURN 1)', 'c'
]) AS e, aql(format($$FOR a IN things FILTER a.id == 1 FOR b IN things FILTER b._key == '2'
                      FOR c IN @@table FILTER c.name == null RETURN %s$$, e), '{"@table": "things", "field": "size"}') AS r;

SELECT jsonb_agg(r) FROM aql($$FOR x IN [{}, 'a', 2, null, [1], true, 10] SORT x RETURN x$$) AS r;
SELECT jsonb_agg(r) FROM aql('FOR t IN aql_values.things SORT t.size DESC RETURN t.size') AS r;
SELECT jsonb_agg(r) FROM aql('FOR t IN things FILTER t.size RETURN t.id') AS r;
SELECT jsonb_agg(r) FROM aql('FOR x IN [3, 1, 3, 2, 1] RETURN DISTINCT x') AS r;
SELECT jsonb_agg(r) FROM aql('FOR x IN 1..9 SORT x DESC LIMIT 2, 4 FILTER x % 2 LET y = x * x SORT y RETURN y // odd') AS r;
SELECT * FROM aql('for x in @list return {x};', '{"list": ["''; --", null]}');

\set VERBOSITY terse
SELECT * FROM aql('FOR x IN 1 RETURN x');
SELECT * FROM aql('LET x = 1 LET x = 2 RETURN x');
SELECT * FROM aql('RETURN @missing');
SELECT * FROM aql('RETURN SOUNDEX("bolt")');
SELECT * FROM aql('RETURN 1 = 1');
\set VERBOSITY default

-- Functions of values whose type is known only when the query runs
SELECT e, r FROM unnest(ARRAY[
    'CONCAT(@o.list)', 'REVERSE(@o.text)', 'REVERSE(@o.list)', $$CONCAT_SEPARATOR('-', 'a')$$,
    $$CONCAT_SEPARATOR(', ', 'a', null, 2)$$, $$CONCAT_SEPARATOR('-', @o.list)$$, $$+'3'$$
]) AS e, aql('RETURN ' || e, '{"o": {"list": ["x", "y"], "text": "abc"}}') AS r;

SELECT * FROM aql($$RETURN (FOR x IN [[[1], 0], {}, [[1, 0]], 'a', [1], [[1]], [], 2, [null], [[]], true, [1, 'a'], null]
                            SORT x RETURN x)$$);

SET client_min_messages = warning;
DROP SCHEMA aql_values CASCADE;
