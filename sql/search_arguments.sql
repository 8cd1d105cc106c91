-- Every argument on every function, for each type of vertex.
\set topic search_arguments
\i sql/support/begin.sql

-- One graph three times: vertex n is n, 'n', or a uuid that ends in n.
CREATE TABLE roads (id int, a int, b int, kind text, km float8, back float8);
INSERT INTO roads VALUES
  (1, 1, 4, 'air', 10, 10), (2, 1, 2, 'rail', 1, 1), (3, 2, 4, 'rail', 5, 1), (4, 2, 3, 'bus', NULL, 7),
  (5, 3, 4, 'bus', 2, 7), (6, 4, 1, 'ferry', 3, 0.5);
CREATE FUNCTION key(n int, type text) RETURNS text LANGUAGE sql
  RETURN CASE type WHEN 'uuid' THEN '00000000-0000-0000-0000-00000000000' ELSE '' END || n;
DO $$
DECLARE type text;
BEGIN
  FOREACH type IN ARRAY '{bigint, text, uuid}'::text[] LOOP
    EXECUTE format('CREATE TABLE v_%1$s AS SELECT key(n, %1$L)::%1$s AS id, n FROM generate_series(1, 4) n', type);
    EXECUTE format('CREATE TABLE e_%1$s AS SELECT id, key(a, %1$L)::%1$s AS source, key(b, %1$L)::%1$s AS target,
                    kind, km, back FROM roads', type);
    PERFORM create_graph('by_' || type, vertex_tables => ARRAY[('v_' || type)::regclass]);
    PERFORM add_edge_table('by_' || type, ('e_' || type)::regclass, label_column => 'kind');
  END LOOP;
END $$;

-- The costs from 1 to 4 by each function, on one line if the three types agree.
CREATE FUNCTION costs(arguments text) RETURNS SETOF text LANGUAGE sql AS $$
  SELECT DISTINCT (
    SELECT string_agg(try(format(query, 'by_' || type, quote_literal(key(1, type)) || '::' || type,
                                 quote_literal(key(4, type)) || '::' || type, arguments,
                                 CASE WHEN arguments !~ 'max_hops' THEN 'max_hops => 3,' END)), ' | ' ORDER BY n)
    FROM unnest(ARRAY[
      'SELECT sum(cost) FROM shortest_path(%L, %s, %s, %s)',
      'SELECT cost FROM all_cheapest_paths(%L, %s, %s, %s)',
      'SELECT cost FROM cheapest_paths(%L, ARRAY[%s], ARRAY[%s], %s)',
      'SELECT cost FROM path_costs(%L, ARRAY[%s], ARRAY[%s], %s)',
      'SELECT cost FROM k_cheapest_paths(%L, %s, %s, 2, %s)',
      'SELECT cost FROM k_paths(%L, %s, %s, %5$s %4$s)']) WITH ORDINALITY AS queries(query, n))
  FROM unnest('{bigint, text, uuid}'::text[]) AS type $$;

SELECT costs($$direction => 'OutBound'$$);
SELECT costs($$weight => 'km'$$);
SELECT costs($$weight => 'km', use_cache => false$$);
SELECT costs($$weight => 'km', direction => 'INBOUND'$$);
SELECT costs($$weight => 'km', direction => 'any'$$);
SELECT costs($$weight => 'km', direction => 'any', reverse_weight => 'back'$$);
SELECT costs($$direction => 'inbound', reverse_weight => 'back'$$);
SELECT costs($$weight => 'km', default_weight => 3$$);
SELECT costs($$weight => 'km', default_weight => NULL$$);
SELECT costs($$weight => 'km', min_hops => 2, max_hops => 2$$);
SELECT costs($$weight => 'km', max_cost => 4$$);
SELECT costs($$weight => 'km', max_cost => 3.9$$);
SELECT costs($$weight => 'km', edge_filter => 'km > 0'$$);
SELECT costs($$weight => 'km', vertex_filter => 'v.n <> 2'$$);
SELECT costs($$weight => 'km', vertex_filter => 'n <> 4'$$);
SELECT costs($$weight => 'km', labels => '{rail, ANY ferry}'$$);
SELECT costs($$weight => 'km', labels => '{}'$$);
SELECT costs($$weight => 'km', mode => 'Trail', min_hops => 4, max_hops => 4$$);
SELECT costs($$weight => 'km', mode => 'walk', min_hops => 3, max_hops => 3$$);
SELECT costs($$weight => '-km', allow_negative => true$$);
SELECT costs($$direction => NULL, weight => NULL, mode => NULL, allow_negative => NULL, use_cache => NULL$$);

-- Whole rows
SELECT * FROM shortest_path('by_bigint', 1, 4, weight => 'km');
SELECT * FROM k_cheapest_paths('by_text', '1', '4', NULL, weight => 'km');
SELECT * FROM k_cheapest_paths('by_uuid', key(1, 'uuid')::uuid, key(2, 'uuid')::uuid, 5);
SELECT count(*) FROM k_cheapest_paths('by_bigint', 1, 4, 0);

-- k_paths has one hop by default, and max_hops follows min_hops.
SELECT paths($$k_paths('by_bigint', 1, 4)$$), paths($$k_paths('by_bigint', 1, 4, 2)$$),
       paths($$k_paths('by_bigint', 1, 4, max_hops => 2)$$), paths($$k_paths('by_bigint', 1, 1, 0)$$);
SELECT count(*) FROM k_paths('by_bigint', 1, 4, 0, 2147483647);

-- One to all, all to one, and all pairs
SELECT try($$SELECT * FROM path_costs('by_bigint', ARRAY[2], weight => 'km')$$);
SELECT try($$SELECT * FROM path_costs('by_bigint', NULL, ARRAY[2], weight => 'km')$$);
SELECT try($$SELECT * FROM path_costs('by_bigint', targets => '{2}', weight => 'km')$$);
SELECT count(*), count(DISTINCT (source, target)), sum(cost) FROM path_costs('by_uuid');
SELECT min(path_id), max(path_id) FROM cheapest_paths('by_bigint', ARRAY[[1, 2], [2, 3]]);

\i sql/support/end.sql
