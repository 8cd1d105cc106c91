-- Two vertices are the same if their keys are equal, and a key is shown as its vertex table holds it.
\set topic equal_keys
\i sql/support/begin.sql
CREATE EXTENSION citext;
CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);

-- The way from key 1 to key 3 leads through key 2, which its two edges spell in two other ways.
CREATE FUNCTION check_keys(type text, keys text[], others text[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  graph text;
BEGIN
  EXECUTE format('CREATE TABLE node (key %1$s PRIMARY KEY, n int);
    CREATE TABLE link (id int PRIMARY KEY, source %1$s REFERENCES node, target %1$s REFERENCES node);
    CREATE INDEX ON link (source); CREATE INDEX ON link (target);
    INSERT INTO node VALUES (%2$L, 1), (%3$L, 2), (%4$L, 3);
    INSERT INTO link VALUES (1, %2$L, %5$L), (2, %6$L, %4$L);
    CREATE TABLE bare (LIKE link INCLUDING ALL); INSERT INTO bare TABLE link',
    type, keys[1], keys[2], keys[3], others[1], others[2]);
  FOREACH graph IN ARRAY '{link, bare}'::text[] LOOP
    RETURN QUERY SELECT concat_ws(' ', graph, r) FROM gql(graph, $q$
      MATCH ({_id: $first})-[e]->(m) MATCH (n)-[f]->({_id: $last}) MATCH p = ({_id: $first})->{2}()
      RETURN m = n AND endNode(e) = m AND startNode(f) = m AND n IN nodes(p) AS same,
        COUNT { UNWIND [m, n, endNode(e), startNode(f)] AS v RETURN DISTINCT v } AS one,
        COUNT { ({_id: $first})((x)->(y) WHERE y <> n)+() } AS avoiding$q$,
      jsonb_build_object('first', keys[1], 'last', keys[3])) AS r;
  END LOOP;
  RETURN QUERY SELECT r::text FROM gql('link', 'MATCH ({n: 1})-[e]->(m) MATCH (m)-[f]->() RETURN [m.key, e._to, f._from] AS held') AS r;
  RETURN QUERY SELECT r::text FROM aql($q$FOR s IN node FILTER s.n == 1 FOR v, e IN OUTBOUND s link RETURN e._to == v._id$q$) AS r;
  RETURN QUERY SELECT array_agg(vertex)::text FROM shortest_path('link', keys[1], keys[3], use_cache => false);
  RETURN QUERY SELECT origin FROM last_path_search();
  DROP TABLE bare, link, node;
END $$;

-- At this price of a scan, even a small graph is probed.
SET pg_paths.debug_scan_price = 1000000;
SELECT check_keys('citext', '{ida, Jon, kim}', '{JON, jon}');
SELECT check_keys('text COLLATE nocase', '{ida, Jon, kim}', '{JON, jon}');
SELECT check_keys('numeric', '{1, 2.0, 3}', '{2, 2.000}');
SELECT check_keys('interval', '{1 hour, 1 day, 2 days}', '{24 hours, 1440 minutes}');
RESET pg_paths.debug_scan_price;

-- A named graph follows a new spelling, before and after its image is renewed.
CREATE TABLE person (name citext PRIMARY KEY);
CREATE TABLE knows (source citext REFERENCES person, target citext REFERENCES person);
INSERT INTO person VALUES ('ida'), ('jon');
INSERT INTO person SELECT 'p' || i FROM generate_series(1, 200) AS i;
INSERT INTO knows VALUES ('ida', 'JON');
SELECT create_graph('people', '{knows}');
SELECT warm_graph('people');
UPDATE person SET name = 'Jon' WHERE name = 'jon';
SELECT paths($$k_paths('people', 'IDA', 'jon')$$);
SELECT warm_graph('people');
SELECT paths($$k_paths('people', 'IDA', 'jon')$$);
SELECT drop_graph('people');

-- An array is a key too, and `via` finds its row.
CREATE TABLE square (at int[] PRIMARY KEY, open boolean);
CREATE TABLE door (source int[] REFERENCES square, target int[] REFERENCES square);
INSERT INTO square VALUES ('{1,1}', true), ('{1,2}', false), ('{2,1}', true), ('{2,2}', true);
INSERT INTO door VALUES ('{1,1}', '{1,2}'), ('{1,1}', '{2,1}'), ('{1,2}', '{2,2}'), ('{2,1}', '{2,2}');
SELECT vertices FROM k_cheapest_paths('door', '{1,1}', '{2,2}', 2, turn_filter => 'via.open');

\i sql/support/end.sql
