-- WITH, NEXT, OPTIONAL MATCH, UNION, GROUP BY, CALL and subqueries, in both dialects.
\set topic gql_clauses
\i sql/support/begin.sql
\i sql/support/villages.sql

-- WITH and NEXT
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v:village)-[:lane]->() WITH v, count(*) AS n WHERE n > 1 RETURN v.name, n',
    'MATCH (v:village) WITH v.name AS name ORDER BY v.pop DESC LIMIT 2 WHERE v.id > 1 RETURN collect(name) AS r',
    'MATCH (v:village) WITH v ORDER BY v.name DESC RETURN collect(v.name) AS r',
    'MATCH (v:village) WITH v.name AS v WITH *, size(v) AS n WHERE n = 3 RETURN *',
    'MATCH (v {name: "Ash"}) WITH 1 AS one MATCH (v:mill) RETURN v.name',
    'MATCH (v:village) WITH v.pop + 1 RETURN 1',
    'MATCH (v:village) WITH v.name AS name RETURN v',
    'MATCH (a)-[:lane]->(b) RETURN b, count(*) AS n NEXT FILTER n > 1 MATCH (b)-[:lane]->(c) RETURN b.name, c.name',
    'UNWIND [1, 2, 3] AS x WITH x, rand() AS r WITH r AS a, r AS b RETURN count(DISTINCT a) AS n, min(a = b) AS same',
    'MATCH (v:village) RETURN v.id ORDER BY v.id SKIP 3 - 2 LIMIT toInteger("2")',
    'GRAPH Shire MATCH (m:mill) RETURN m.name'
]) AS query;

-- A random value is one value however often it is compared, and each row and item has its own.
SELECT query, both_dialects('UNWIND range(1, 300) AS i ' || query) FROM unnest(ARRAY[
    'WITH CASE toInteger(floor(rand() * 2)) WHEN 0 THEN 1 WHEN 1 THEN 1 END AS v RETURN count(v) AS n',
    'RETURN CASE rand() WHEN < 0.5, >= 0.5 THEN 1 END AS v, count(*) AS n',
    'RETURN count(CASE rand() WHEN < 0.5, >= 0.5 THEN 1 END) AS n',
    'FILTER 0.5 < rand() < 0.5 RETURN count(*) AS n',
    'WITH i ORDER BY CASE rand() WHEN < 0.5, >= 0.5 THEN i END LIMIT 20 RETURN sum(i) AS n',
    'LET v = nullif(rand() < 0.5, true) FILTER v RETURN count(*) AS n',
    'UNWIND [randomUUID()] AS v RETURN count(DISTINCT v) AS n',
    'WITH [x IN [randomUUID()] | x] AS v RETURN count(DISTINCT v) AS n',
    'WITH [x IN [i, i] | randomUUID()] AS l UNWIND l AS v RETURN count(DISTINCT v) AS n',
    'WITH *, randomUUID() AS a, randomUUID() AS b FILTER a <> b RETURN count(*) AS n'
]) AS query;

-- OPTIONAL MATCH
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v:village) OPTIONAL MATCH (v)<-[s:serves]-(m) RETURN v.name, m.name, type(s) ORDER BY v.name',
    'MATCH (v:village) OPTIONAL MATCH (v)-[l:lane]->(w) WHERE l.km > 8 RETURN v.name, w.name ORDER BY v.name',
    'MATCH (v:village) OPTIONAL MATCH (v)-[:lane]->(w) FILTER w IS NULL RETURN v.name',
    'OPTIONAL MATCH (m:mill {name: "none"}) RETURN m, m IS NULL AS absent, labels(m) AS l, m:mill AS test, m {.name} AS p',
    'MATCH (v {name: "Dale"}) OPTIONAL MATCH p = (v)-[l:lane]->+() RETURN p, l, length(p) AS n, count(p) AS paths',
    'OPTIONAL MATCH (m:mill {name: "none"}) MATCH (m)->(v) RETURN v',
    'MATCH (v:village) ORDER BY v.name DESC OPTIONAL MATCH (v)<-[:serves]-(m) RETURN collect(v.name) AS r'
]) AS query;

-- UNION and GROUP BY
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'CALL { RETURN 1 AS x, "a" AS y UNION RETURN "a" AS y, 1 AS x UNION RETURN [2] AS x, null AS y } RETURN x, y ORDER BY x',
    'MATCH (m:mill) RETURN m AS v UNION ALL MATCH (v {name: "Ash"}) RETURN v NEXT RETURN v.name ORDER BY v.name',
    'RETURN 2 AS x NEXT RETURN x + 1 AS y UNION ALL RETURN x * 5 AS y NEXT RETURN sum(y)',
    'RETURN 1 AS x UNION RETURN 1 AS y',
    'RETURN 1 AS x UNION RETURN 1 AS x UNION ALL RETURN 1 AS x',
    'MATCH (a)-[l:lane]->() RETURN a.name, sum(l.km) AS km GROUP BY a ORDER BY km',
    'MATCH (a)-[l:lane]->() RETURN l.open AS open, count(*) AS n GROUP BY open ORDER BY n',
    'MATCH (a)-[l:lane]->() RETURN DISTINCT count(*) AS n GROUP BY a.name ORDER BY n',
    'MATCH (a)-[l:lane]->() RETURN l.km GROUP BY a'
]) AS query;

-- EXCEPT and INTERSECT. Null is the same as null.
SELECT word, both_dialects(format(
    'UNWIND [1, 1, 1, 2, 2, 3, null, null] AS x RETURN x %s UNWIND [1, 1, 3, 4, null] AS x RETURN x NEXT RETURN x ORDER BY x', word))
FROM unnest(ARRAY['EXCEPT', 'EXCEPT ALL', 'intersect distinct', 'INTERSECT ALL']) AS word;
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'UNWIND [1, 1, 1, 2] AS x RETURN x EXCEPT ALL RETURN 1 AS x EXCEPT ALL UNWIND [1, 2, 2] AS x RETURN x',
    'UNWIND [1, 2] AS x RETURN x INTERSECT UNWIND [1, 2] AS x RETURN x INTERSECT RETURN 2 AS x',
    'MATCH (v:village) RETURN v EXCEPT MATCH (v)-[:lane]->() RETURN v NEXT RETURN v.name',
    'MATCH (v:village) WHERE EXISTS { MATCH (v)-[:lane]->+(w) RETURN w EXCEPT MATCH (v)-[:lane]->(w) RETURN w } RETURN v.name ORDER BY v.name',
    'RETURN 1 AS x EXCEPT RETURN 1 AS x UNION RETURN 1 AS x',
    'RETURN 1 AS x INTERSECT RETURN 1 AS y'
]) AS query;

-- EXPLAIN calls an end from before by its name.
SELECT search -> 'from' FROM gql('lane', 'EXPLAIN MATCH (v) WHERE EXISTS { (v)->+() } RETURN v') AS search;

-- CALL
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v:village) CALL { WITH v MATCH (v)-[l:lane]->(w) RETURN w.name AS next ORDER BY l.km LIMIT 1 } RETURN v.name, next ORDER BY v.name',
    'MATCH (v:village) CALL (v) { MATCH (v)<-[:lane]-(w) RETURN count(w) AS n } RETURN v.name, n ORDER BY v.name',
    'MATCH (v {name: "Dale"}) OPTIONAL CALL (*) { MATCH (v)-[:lane]->(w) RETURN 1 AS one, w } RETURN one, w',
    'MATCH (v:mill) CALL { MATCH (v) RETURN count(v) AS n } RETURN n',
    'MATCH (v:mill) CALL () { RETURN v.name AS n } RETURN n',
    'MATCH (v:mill) CALL { RETURN 1 AS v } RETURN v',
    'CALL db.labels()'
]) AS query;

-- Subqueries and patterns in expressions
SELECT test, both_dialects('MATCH (v:village) WHERE ' || test || ' WITH v ORDER BY v.name RETURN collect(v.name) AS r')
FROM unnest(ARRAY[
    '(v)<-[:serves]-()', 'NOT (v)-->()', 'exists((v)-[:lane*2]->({name: "Dale"}))', '(v)-->(:village)-->(w)',
    'EXISTS { (v)-[l]->() WHERE l.km > 8 }', 'size((v)--()) = 3', 'COUNT { (v)<-[:lane]-() } = 2',
    'EXISTS { MATCH (v)-->(w) WITH v, count(*) AS n WHERE n = 2 RETURN n }',
    'EXISTS { MATCH (v)-->(w) WHERE NOT EXISTS { (w)-->() } }',
    'EXISTS { MATCH (v)<-[:serves]-() UNION MATCH (v {name: "Dale"}) }',
    '"Cove" IN [(v)-->(w) | w.name]', 'any(w IN [(v)-->(x) | x] WHERE (w)-->({name: "Dale"}))',
    'VALUE { MATCH (v)-[l]->() RETURN max(l.km) } = 9', 'size(COLLECT { MATCH (v)-->+(w) RETURN DISTINCT w }) = 2'
]) AS test;
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (v {name: "Ash"}) RETURN [p = (v)-[l]->(w) WHERE l.open | [length(p), w.name]] AS r',
    'MATCH (v {name: "Ash"})-->(w) RETURN v.name, count(w) + COUNT { (v)<--() } AS n, v.id = 1 AS first',
    'MATCH (v {name: "Ash"})-->(w) WITH v, count(w) + COUNT { (v)<--() } AS n RETURN n',
    'MATCH (a)-[:lane]->(m WHERE (m)<-[:lane]-({name: "Bray"}))-[:lane]->(b) RETURN a.name, b.name ORDER BY a.name',
    'MATCH (a)-[l WHERE EXISTS { (:mill) }]->+() RETURN 1'
]) AS query;

-- Vertices, edges and paths keep their identity in lists and maps.
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (m:mill)-->(v) WITH head(collect({at: v, since: date("2001-02-03")})) AS first
     WITH first.at AS v, first MATCH (v)-[:lane]->(w) RETURN first.since.year, count(w)',
    'MATCH p = ({name: "Ash"})-[:lane]->+({name: "Dale"}) WITH collect(p) AS all UNWIND all AS p
     RETURN [l IN relationships(p) | startNode(l).name + endNode(l).name] AS r ORDER BY size(r)',
    'MATCH ()-[l:lane {km: 9}]->() WITH l MATCH (a)-[l]-(b) RETURN a.name, b.name ORDER BY a.name',
    'MATCH ({name: "Ash"})-[a]->()-[b]->({name: "Cove"}) WITH [a, b] AS two MATCH (x)-[two*]->(y) RETURN x.name, y.name',
    'MATCH (m:mill) UNWIND [m, 1][..1] AS x MATCH (x)-->(v) RETURN labels(x), v.name',
    'MATCH (v:village) WHERE v.pop > 20 WITH collect(v) AS big MATCH (a)-[:lane]->(b) WHERE a IN big RETURN a.name, b.name'
]) AS query;

-- However the patterns are ordered and cut, the matches are the same.
SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH (a)-[:lane]-({name: "Cove"})-[:lane]-(b) RETURN count(*)',
    'MATCH TRAIL (a)-[:lane]-({name: "Cove"})-[:lane]-(b) RETURN count(*)',
    'MATCH (c {name: "Cove"}) MATCH (a)-[:lane]-(c)-[:lane]-(b) RETURN count(*)',
    'MATCH REPEATABLE ELEMENTS (a)-[:lane]-({name: "Cove"})-[:lane]-(b) RETURN count(*)',
    'MATCH (a)-[:lane]-(c), (c {name: "Cove"})-[:lane]-(b) RETURN count(*)',
    'MATCH DIFFERENT EDGES (a)-[:lane]-(c), (c {name: "Cove"})-[:lane]-(b) RETURN count(*)',
    'MATCH (a {name: "Ash"}) MATCH (a)--(b:mill) RETURN b.name',
    'MATCH (a {name: "Ash"}) MATCH (b:village)--(a) WHERE b.pop > 20 RETURN b.name'
]) AS query;

\i sql/support/end.sql
