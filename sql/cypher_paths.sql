-- shortestPath(), modes of sub-paths, functions of paths, and the rest of Memgraph's expansions.
\set topic cypher_paths
\i sql/support/begin.sql
\i sql/support/villages.sql
\set names '[v IN nodes(p) | v.name] AS r ORDER BY r'

-- The WHERE beside shortestPath() defines the candidates. That beside a selector, and FILTER, do not.
SELECT query, both_dialects(query || ' RETURN ' || :'names') FROM unnest(ARRAY[
    'MATCH p = shortestPath(({name: "Ash"})-[:lane*]->({name: "Cove"}))',
    'MATCH p = shortestPath(({name: "Ash"})-[:lane*]->({name: "Cove"})) WHERE all(l IN relationships(p) WHERE l.open)',
    'MATCH p = shortestPath(({name: "Ash"})-[:lane*]->({name: "Cove"})) FILTER all(l IN relationships(p) WHERE l.open)',
    'MATCH p = ANY SHORTEST ({name: "Ash"})-[:lane*]->({name: "Cove"}) WHERE all(l IN relationships(p) WHERE l.open)',
    'MATCH p = shortestPath((a)-[l*]-(b)), (a {name: "Ash"}), (b {name: "Dale"}), (m {name: "Bray"}) WHERE m IN nodes(p)',
    'MATCH p = allShortestPaths(({name: "Bray"})-[*..2]-(b)) WHERE length(p) = 2 AND b.id <> 1',
    'MATCH (a {name: "Ash"}), p = shortestPath((a)-[*]-(a))',
    'MATCH (a {name: "Ash"}), p = shortestPath((a)-[*0..]-(a))',
    'MATCH (a {name: "Dale"}), (b:mill) WITH shortestPath((a)-[*]-(b)) AS p',
    'MATCH (a {name: "Dale"}), (b:mill) OPTIONAL MATCH p = shortestPath((a)-[*]->(b))'
]) AS query;

-- A mode on a sub-path holds for that part, and under a quantifier for each round.
SELECT query, both_dialects(query || ' RETURN count(*)') FROM unnest(ARRAY[
    'MATCH (WALK ({name: "Dale"})-[:lane]-{2}())',
    'MATCH WALK ({name: "Dale"})-[:lane]-{3}()',
    'MATCH WALK ({name: "Dale"})-[:lane]-() (TRAIL -[:lane]-{2})',
    'MATCH WALK (ACYCLIC ({name: "Dale"})-[:lane]-{2}())-[:lane]-()',
    'MATCH WALK ({name: "Dale"}) (TRAIL -[:lane]-()-[:lane]-){2}',
    'MATCH WALK (TRAIL -[:lane]-+){2}'
]) AS query;

SELECT query, both_dialects(query) FROM unnest(ARRAY[
    'MATCH p = WALK ({name: "Ash"})-[:lane]-{2,3}({name: "Ash"})
     RETURN DISTINCT length(p) AS n, IS_TRAIL(p) AS trail, IS_SIMPLE(p) AS simple, IS_ACYCLIC(p) AS acyclic ORDER BY n',
    'MATCH p = ({name: "Ash"})->(m {name: "Bray"}), q = (m)->+({name: "Dale"}) LET whole = p || q
     RETURN [v IN nodes(whole) | v.name] AS r, path_length(whole) AS n, path_cost(whole) AS cost',
    'MATCH p = ({name: "Ash"})->({name: "Bray"}) RETURN path_length(p || p)'
]) AS query;

-- Memgraph
SELECT edge, both_dialects(format('MATCH p = ({name: "Ash"})-[:lane %s]->(b) RETURN %s', edge, :'names')) FROM unnest(ARRAY[
    '*BFS 2', '*BFS 2..', '*KSHORTEST 2..3', '*KSHORTEST | 1', '*BFS {open: true} (l, v | v.id < 4)',
    '*BFS (l, v, so_far | length(so_far) = 1 OR l.km > 1)',
    '*WSHORTEST (l, v | l.km) total (l, v, so_far, km | km <= 5)',
    '*WSHORTEST 5 {open: false} (l, v | l.km)'
]) AS edge;
SELECT both_dialects('MATCH ({name: "Ash"})-[:lane *WSHORTEST (l, v | l.ride) total (l, v, p, t | t < duration("PT1H"))]->({name: "Dale"}) RETURN total');

-- An error about a weight shows none of the SQL that it became.
SELECT both_dialects('MATCH ({name: "Cove"})-[:lane *WSHORTEST (l, v | CASE l.id WHEN 4 THEN -1 ELSE 1 END)]->() RETURN 1');

-- A cost that is text which spells no number closes its edge, but not in silence.
SELECT gql($$SELECT 1 AS source, 2 AS target, '1,5' AS km$$, 'MATCH CHEAPEST ()-[e COST toFloat(e.km)]->+() RETURN count(*)');

\i sql/support/end.sql
