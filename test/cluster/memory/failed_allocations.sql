-- Fails each allocation of a query in turn, and after each failure asks again. The preparation
-- makes the query load or patch the graph each time, and does not change the answer.

CREATE TEMP TABLE cases (preparation text, query text);
INSERT INTO cases VALUES
  ('SELECT', $$SELECT cost FROM path_costs('TABLE named_links', ARRAY['v1'], use_cache => false)$$),
  ('SELECT', $$SELECT max(total_cost) FROM shortest_path('grid', 1, 9, weight => 'km',
                 use_cache => false)$$),
  ('UPDATE links SET km = km WHERE id = 1',
   $$SELECT cost FROM path_costs('links', ARRAY[1], weight => 'km', vertex_filter => 'open')$$),
  ($$SELECT drop_graph('grid'), create_graph('grid', '{links}')$$,
   $$SELECT cost FROM path_costs('grid', ARRAY[1], weight => 'km', edge_filter => 'dst.open')$$),
  ('WITH gone AS (DELETE FROM links WHERE id = 2 RETURNING *) INSERT INTO links TABLE gone',
   $$SELECT cost FROM path_costs('grid', ARRAY[1], weight => 'km')$$),
  ($$SELECT drop_graph('still'), create_graph('still', '{still_links}')$$,
   $$SELECT cost FROM create_path_index('still', 'km') AS built,
       path_costs('still' || built, ARRAY[1, 2], ARRAY[35, 36], weight => 'km')$$),
  ('SELECT', $$SELECT cost FROM k_cheapest_paths('grid', 1, 36, 4, weight => 'km')$$),
  ('SELECT', $$SELECT edges FROM all_cheapest_paths('grid', 1, 15)$$),
  ('SELECT', $$SELECT cost FROM cheapest_paths('grid', ARRAY[1], weight => 'km', max_hops => 4)$$),
  ('SELECT', $$SELECT cost FROM cheapest_paths('grid', ARRAY[1], ARRAY[9], weight => 'km - 3',
                 direction => 'any', allow_negative => true, max_hops => 5)$$),
  ('SELECT', $$SELECT gql('grid', 'MATCH (a {id: 1})-[]->{1,2}()-[e]->(b) RETURN b.id, e.km')$$),
  ('SELECT', $$SELECT paths_to_dot(vertices, edges, cost) FROM k_paths('grid', 1, 9, 3)$$);

CREATE FUNCTION pg_temp.answer(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  answer text;
BEGIN
  EXECUTE format('SELECT string_agg(r::text, '' '' ORDER BY r::text) FROM (%s) AS r', query) INTO answer;
  RETURN answer;
END
$$;

CREATE PROCEDURE pg_temp.fail_each_allocation(preparation text, query text) LANGUAGE plpgsql AS $$
DECLARE
  right_answer CONSTANT text := pg_temp.answer(query);
  nth integer := 0;
  answer text;
BEGIN
  WHILE answer IS NULL LOOP
    nth := nth + 1;
    EXECUTE preparation;
    COMMIT;
    BEGIN
      PERFORM set_config('pg_paths.debug_fail_allocation', nth::text, true);
      answer := coalesce(pg_temp.answer(query), 'no rows');
    EXCEPTION WHEN out_of_memory THEN
      NULL;
    END;
    COMMIT;
    ASSERT pg_temp.answer(query) = right_answer, format('wrong after failure %s: %s', nth, query);
    COMMIT;
  END LOOP;
  ASSERT answer = right_answer, format('wrong in spite of failure %s: %s', nth, query);
  ASSERT nth > 3, format('too few allocations failed: %s', query);
  RAISE NOTICE '% allocations failed', nth - 1;
END
$$;

CREATE TEMP VIEW calls AS
  SELECT format('CALL pg_temp.fail_each_allocation(%L, %L)', preparation, query) FROM cases;
TABLE calls \gexec

-- The caches are now as full as they get, so a second pass shows what leaks.
SET client_min_messages = warning;
CREATE TEMP TABLE before AS SELECT * FROM holdings();
TABLE calls \gexec
DO $$
DECLARE
  growth record;
BEGIN
  SELECT * INTO growth FROM growth_since('before');
  ASSERT growth.kilobytes < 1024 AND growth.files < 16 AND growth.mappings < 16, growth::text;
  ASSERT NOT EXISTS (SELECT FROM pg_ls_tmpdir() WHERE name LIKE '%.draft'), 'a draft is left';
END
$$;
