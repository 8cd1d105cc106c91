-- AQL's functions, array operators and COLLECT. Only what differs from the value beside it is shown.
CREATE SCHEMA aql_functions;
SET search_path = aql_functions, public;
\pset format unaligned
\pset tuples_only on

CREATE TABLE pets (id int PRIMARY KEY, kind text, age int);
INSERT INTO pets VALUES (1, 'cat', 3), (2, 'dog', 5), (3, 'cat', 7), (4, NULL, NULL);

CREATE FUNCTION value_of(expression text) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
    RETURN aql('RETURN (' || expression || ')', '{"@c": "pets", "path": ["a", "b"], "two": 2.0}');
EXCEPTION WHEN OTHERS THEN
    RETURN to_jsonb(SQLSTATE || ' ' || SQLERRM);
END $$;

CREATE TABLE cases (line text);
COPY cases FROM STDIN (FORMAT csv, DELIMITER E'\x01', QUOTE E'\x02');
[[1, [2]], 3][**] => [1, [2], 3]
[[1, [2]], 3][*** FILTER CURRENT > 1 RETURN CURRENT * 2] => [4, 6]
[[{a: 1}], [{a: 2}]][**].a => [1, 2]
[[1, 2, 3][* LIMIT 1], [1, 2, 3, 4][* FILTER CURRENT > 1 LIMIT 1, 5 RETURN -CURRENT]] => [[1], [-3, -4]]
[[1][?], [][?], null[?], [1, 2][? FILTER CURRENT > 2], [1, 2][? NONE FILTER CURRENT > 2]] => [true, false, false, false, true]
[[1, 2][? 2], [1, 2, 3][? 1..2 FILTER CURRENT > 1], [1, 2][? ALL FILTER CURRENT > 1]] => [true, true, false]
[[1, 2][? AT LEAST (2) FILTER CURRENT], [1, 2, 3] AT LEAST (2) IN [2, 3], [1, 2] AT LEAST (1 + 1) == 2] => [true, true, false]
[{a: {b: 1}}.@path, [1, 2][1e12], [1][10000000000], {$a: 1}, {$a: 2}.$a] => [1, null, null, {"$a": 1}, 2]
[{} == {a: null}, {a: null} IN [{}], TO_NUMBER([[3]]), TO_NUMBER([1, 2]), TO_NUMBER("1e999999"), TO_NUMBER(" 1.50")] => [true, true, 3, 0, 0, 1.5]
[TO_STRING([1.50, "a, b", {c: 10.0}]), CONCAT([5, 6], {a: 1}), TO_STRING(1.50), TO_STRING(0.0000002), LENGTH(1.50)] => ["[1.5,\"a, b\",{\"c\":10}]", "[5,6]{\"a\":1}", "1.5", "2e-7", 3]
[LENGTH(pets), COUNT(@@c)] => [4, 4]
[(FOR i IN 1..5 LIMIT 3, null RETURN i), (FOR i IN 1..5 LIMIT @two RETURN i)] => [[4, 5], [1, 2]]
[APPEND([1], [2, [3]]), APPEND([1, 1], [1, 2], true), APPEND([1], 2), APPEND(1, [2])] => [[1, 2, [3]], [1, 2], [1, 2], null]
[PUSH([1], [2]), PUSH([1], 1, true), UNSHIFT([1], null), POP([1, 2]), SHIFT([1, 2]), POP([])] => [[1, [2]], [1], [null, 1], [1], [2], []]
[FLATTEN([1, [2, [3]], null]), FLATTEN([1, [2, [3, []]]], 9), FLATTEN(1)] => [[1, 2, [3], null], [1, 2, 3], null]
[INTERLEAVE([1, 3, 4], [2]), INTERSECTION([1, 2, 2, null], [2, null]), OUTERSECTION([1, 2], [2, 3])] => [[1, 2, 3, 4], [2, null], [1, 3]]
[UNION([1], [1, [2]]), UNION_DISTINCT([2, 1], [1, 3]), UNION([1], 2), MINUS([1, 1, 2, 3], [2], [3])] => [[1, 1, [2]], [2, 1, 3], null, [1]]
[UNIQUE([2, 1, 2]), SORTED(["a", 2, null]), SORTED_UNIQUE([2, 1, 2]), COUNT_DISTINCT([1, 1, null])] => [[2, 1], [null, 2, "a"], [1, 2], 2]
[NTH([1, 2], 1), NTH([1], -1), POSITION([5, 6], 6), POSITION([5, 6], 6, true), POSITION([5], 7, true)] => [2, null, true, 1, -1]
[SLICE([1, 2, 3, 4], 1, 2), SLICE([1, 2, 3, 4], -2), SLICE([1, 2, 3, 4], 1, -1)] => [[2, 3], [3, 4], [2, 3]]
[REMOVE_NTH([1, 2, 3], -1), REMOVE_VALUE([1, 2, 1], 1), REMOVE_VALUE([1, 2, 1], 1, 1), REMOVE_VALUES([1, 2, 1, 3], [3])] => [[1, 2], [2], [2, 1], [1, 2, 1]]
[RANGE(3, 1), RANGE(1, 2, 0.5), RANGE(1, 2, 0), TO_ARRAY(null), TO_ARRAY(1), TO_ARRAY({a: 2})] => [[3, 2, 1], [1, 1.5, 2], null, [], [1], [2]]
[PRODUCT([2, null, 3]), MEDIAN([1, 9, 2, 3]), VARIANCE([1, 3]), STDDEV_SAMPLE([1, 3, 5]), MEDIAN(["a"])] => [6, 2.5, 1, 2, null]
[ATTRIBUTES({b: 1, _x: 2, aa: 3}, true, true), VALUES({_x: 1, a: 2}, true), ENTRIES({a: 1}), HAS({a: null}, "a"), HAS(["a"], "a")] => [["aa", "b"], [2], [["a", 1]], true, false]
[KEEP({a: 1, b: 2, c: 3}, "a", ["c"]), UNSET({a: 1, b: 2}, "a"), ZIP(["a", "b"], [1, null]), ZIP(["a"], [])] => [{"a": 1, "c": 3}, {"b": 2}, {"a": 1, "b": null}, null]
[MERGE({a: 1, b: 1}, {}, {b: 2}), MERGE([{a: 1}, {b: null}]), MERGE([]), MERGE({a: 1}, 2)] => [{"a": 1, "b": 2}, {"a": 1, "b": null}, {}, null]
[MATCHES({a: 1, b: 2}, {a: 1}), MATCHES({a: 1}, [{a: 2}, {a: 1}], true), TRANSLATE("x", {x: 1}), TRANSLATE("y", {x: 1}), TRANSLATE("y", {}, 0)] => [true, 1, 1, "y", 0]
[PARSE_IDENTIFIER("a/b"), PARSE_KEY({_id: "a/b"}), IS_SAME_COLLECTION("a", "a/b"), IS_SAME_COLLECTION(pets, {_id: "a/b"})] => [{"collection": "a", "key": "b"}, "b", true, false]
[DOCUMENT("pets/2").kind, DOCUMENT(pets, "1").age, DOCUMENT("pets/9"), DOCUMENT(["pets/3", "pets/9"])[*].id, DOCUMENT("none/1")] => ["dog", 3, null, [3], null]
[SUBSTRING("abcd", 1, 2), SUBSTRING("abcd", -1), LEFT("abc", 2), RIGHT("abc", 9), CHAR_LENGTH(12)] => ["bc", "d", "ab", "abc", 2]
[TRIM(" a\n"), TRIM(" a ", 1), TRIM("xax", "x"), LTRIM(" a "), RTRIM("a--", "-")] => ["a", "a ", "a", "a ", "a"]
[CONTAINS("abc", "c"), CONTAINS("abc", "c", true), FIND_FIRST("abab", "ab", 1), FIND_FIRST("abab", "ab", 1, 2), STARTS_WITH("abc", ["x", "ab"])] => [true, 2, 2, -1, true]
[LIKE("Ab", "a_"), LIKE("Ab", "a_", true), REGEX_TEST("Ab", "^a", true), REGEX_REPLACE("a1b2", "([0-9])", "<$1>")] => [false, true, true, "a<1>b<2>"]
[SPLIT("a.b.c", "."), SPLIT("a,b;c", [",", ";"], 2), SPLIT("ab", ""), SPLIT("ab")] => [["a", "b", "c"], ["a", "b"], ["a", "b"], ["ab"]]
[SUBSTITUTE("a.a", ".", "-"), SUBSTITUTE("abab", ["a", "b"], ["b", "a"], 3), SUBSTITUTE("ab", {a: "x"}), SUBSTITUTE("ab", "a"), SUBSTITUTE("ab", "", "x")] => ["a-a", "babb", "xb", "b", "ab"]
[TYPENAME(true), IS_NULL(null), IS_NUMBER("1"), IS_ARRAY([]), TO_BOOL(""), JSON_STRINGIFY("a")] => ["bool", true, false, true, false, "\"a\""]
[SQRT(9), SQRT(-1), POW(2, 10), POW(-1, 0.5), POW(10, 999), LOG(0), LOG2(8), EXP(0), RAND() < 1] => [3, null, 1024, null, null, null, 3, 1, true]
[TRIM(" a ", 2), TRIM(" a ", 0), LTRIM("xxa", "x"), RTRIM("a\t"), LTRIM(null)] => [" a", "a", "a", "a", ""]
[DATE_TIMESTAMP("1970-01-02"), DATE_TIMESTAMP("1970-01-01T01:00:00.25+01:00"), DATE_TIMESTAMP("1970-1-1 0:00-00:01"), DATE_TIMESTAMP(1970, "1", 1, 0, 1), DATE_TIMESTAMP(-1.5)] => [86400000, 250, 60000, 60000, -1]
[DATE_ISO8601(-1), DATE_ISO8601("2030"), DATE_ISO8601(2030, 2, 29), DATE_ISO8601(253402300799999)] => ["1969-12-31T23:59:59.999Z", "2030-01-01T00:00:00.000Z", "2030-03-01T00:00:00.000Z", "9999-12-31T23:59:59.999Z"]
[null, true, "soon", "2030-13-01", "2030-01-32", "2030-01-01T24:00", 1e30, []][* RETURN DATE_ISO8601(CURRENT)] => [null, null, null, null, null, null, null, null]
LET d = "2030-01-31T18:45:07.089Z" RETURN [DATE_YEAR(d), DATE_QUARTER(d), DATE_MONTH(d), DATE_ISOWEEK(d), DATE_DAY(d), DATE_DAYOFWEEK(d), DATE_DAYOFYEAR(d), DATE_HOUR(d), DATE_MINUTE(d), DATE_SECOND(d), DATE_MILLISECOND(d)] => [[2030, 1, 1, 5, 31, 4, 31, 18, 45, 7, 89]]
[DATE_ADD("2030-01-31", 1, "Month"), DATE_ADD("2030-01-01T06:00", 0.5, "y"), DATE_SUBTRACT(0, 90, "minutes"), DATE_ADD(0, "P1Y1M1W1DT1H1M1.5S"), DATE_SUBTRACT("2030-03-01", "P1D")] => ["2030-03-03T00:00:00.000Z", "2030-07-01T06:00:00.000Z", "1969-12-31T22:30:00.000Z", "1971-02-09T01:01:01.500Z", "2030-02-28T00:00:00.000Z"]
[DATE_ADD(0, 1, "eon"), DATE_ADD(0, 1e30, "y"), DATE_SUBTRACT(0, 9000, "y"), DATE_ADD(0, 1e30, "s"), DATE_ADD(0, "1 day"), DATE_ADD(null, 1, "m"), DATE_ISO8601(2030, 1e30, 1)] => [null, null, null, null, null, null, null]
[DATE_DIFF("2030-01-01", "2030-01-02T18:00", "days"), DATE_DIFF("2030-01-02T18:00", "2030-01-01", "d", true), DATE_DIFF("2000", "2400", "y", true), DATE_DIFF(0, 1, "eon")] => [2, -1.75, 400, null]
[DATE_TRUNC("2030-02-20T10:30", "month"), DATE_TRUNC(-1, "h"), IS_DATESTRING("2030-02"), IS_DATESTRING(2030), DATE_YEAR(DATE_NOW()) > 2000] => ["2030-02-01T00:00:00.000Z", "1969-12-31T23:00:00.000Z", true, false, true]
LENGTH(FOR i IN 1..300 LET v = (RAND() < 0.5) ?: true FILTER v RETURN i) => 300
UNIQUE(FOR i IN 1..300 RETURN (RAND() < 0.5) ?: true) => [true]
FOR i IN 1..300 FOR v IN [RAND()] COLLECT AGGREGATE n = COUNT_DISTINCT(v) RETURN n > 1 => [true]
DATE_ADD(0, "P1D", "Europe/Paris") => "0A000 a time zone in a date function is not supported"
FOR d IN [{p: "P1D"}] RETURN DATE_ADD(0, d.p, "Europe/Paris") => "42804 expected a number, not a string"
FOR d IN [{z: "Europe/Paris"}] RETURN DATE_DIFF(0, 1, "d", d.z) => "42804 expected a boolean or a number, not a string"
FOR d IN [{n: 1, f: true}] RETURN DATE_DIFF(0, DATE_ADD(0, d.n * 12, "h"), "d", d.f) + DATE_DAY(DATE_ADD(0, d.n, "d")) => [2.5]
FOR p IN pets COLLECT AGGREGATE n = BIT_OR(p.id) RETURN n => "0A000 function \"BIT_OR\" is not supported"
FOR p IN pets COLLECT k = p.kind RETURN k => [null, "cat", "dog"]
FOR p IN pets COLLECT k = p.kind, old = p.age > 4 WITH COUNT INTO n RETURN [k, old, n] => [[null, false, 1], ["cat", false, 1], ["cat", true, 1], ["dog", true, 1]]
FOR p IN pets SORT p.id DESC COLLECT k = p.kind INTO ids = p.id OPTIONS {method: "sorted"} RETURN ids => [[4], [3, 1], [2]]
FOR p IN pets FILTER p.id == 2 LET y = 1 COLLECT k = 0 INTO g RETURN [g[0].p.kind, g[0].y] => [["dog", 1]]
FOR p IN pets FILTER p.id == 2 LET y = 1 COLLECT k = 0 INTO g KEEP y RETURN g => [[{"y": 1}]]
FOR p IN pets COLLECT AGGREGATE n = COUNT(), s = SUM(p.age), a = AVG(p.age), m = MIN(p.kind), d = COUNT_DISTINCT(p.kind), u = SORTED_UNIQUE(p.kind) RETURN [n, s, a, m, d, u] => [[4, 15, 5, "cat", 3, [null, "cat", "dog"]]]
FOR x IN [1, "a", null] COLLECT AGGREGATE s = SUM(x), m = MAX(x), l = PUSH(x) RETURN [s, m, LENGTH(l)] => [[null, "a", 3]]
LET all_pets = LENGTH(pets) FOR p IN pets FILTER p.age > 9 COLLECT WITH COUNT INTO n RETURN [n, all_pets] => [[0, 4]]
FOR i IN 1..2 RETURN (FOR p IN pets FILTER p.id > i COLLECT WITH COUNT INTO n RETURN n + i * 10) => [[13], [22]]
FOR p IN pets COLLECT k = p.kind WITH COUNT INTO n COLLECT size = n INTO kinds = k RETURN kinds => [[null, "dog"], ["cat"]]
FOR p IN pets COLLECT k = p.kind RETURN p => "42703 variable \"p\" does not exist"
FOR p IN pets COLLECT AGGREGATE n = SUM(p.age) + 1 RETURN n => "42803 expected an aggregate function of one value"
LET [x, y] = [1, 2] RETURN x => "0A000 destructuring is not supported"
\.
SELECT expression, got FROM cases, split_part(line, ' => ', 1) AS expression, value_of(expression) AS got
WHERE got IS DISTINCT FROM split_part(line, ' => ', 2)::jsonb;
SELECT count(*) FROM cases;

SET client_min_messages = warning;
DROP SCHEMA aql_functions CASCADE;
