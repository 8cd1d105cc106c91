-- Which columns are taken for the ends of edges.
\set topic schema_ends
\i sql/support/begin.sql
CREATE FUNCTION ends(columns text) RETURNS text LANGUAGE plpgsql SET client_min_messages = error AS $$
DECLARE
  answer text;
BEGIN
  EXECUTE format('CREATE TABLE tried (%s)', columns);
  answer := try($q$SELECT create_graph('tried', '{tried}')$q$);
  SELECT coalesce(min(source || ' > ' || target), split_part(answer, E'\n', 1)) INTO answer
  FROM path_graphs WHERE graph = 'tried' AND kind = 'edge';
  PERFORM drop_graph('tried', if_exists => true);
  DROP TABLE tried;
  RETURN answer;
END $$;
CREATE TABLE stop (id int PRIMARY KEY);
INSERT INTO stop VALUES (1), (2), (3);

-- Names that say the direction, in whatever order.
SELECT columns, ends(columns) FROM unnest(ARRAY[
  'id int, destination int, origin int',
  'id int, destination_id int, origin int',
  'id int, to_city text, from_city text',
  'id int, "toUserId" int, "fromUserId" int',
  'id int, target_node_id int, source_node_id int',
  'id int, receiver_id int, sender_id int',
  'id int, recipient int, sender int',
  'id int, payee_id int, payer_id int',
  'followee_id int, follower_id int',
  'id int, followed int, follower int',
  'from_date date, to_date date, from_stop int, to_stop int',
  'from_km int, to_km int, from_stop_id int, to_stop_id int',
  'from_km int, to_km int, from_stop int, to_stop int',
  'destination_id int REFERENCES stop, origin_id int REFERENCES stop, via_id int REFERENCES stop',
  -- A tree, also with a period of validity.
  'id int PRIMARY KEY, parent_id int REFERENCES tried',
  'id int PRIMARY KEY, boss int REFERENCES tried, from_date date, to_date date',
  'id int PRIMARY KEY, a int REFERENCES stop, b int REFERENCES stop, up int REFERENCES tried',
  -- Two columns.
  'one int, other int',
  'one int, other text',
  -- What was inferred first stays.
  'origin int, destination int, source int, target int',
  'b int REFERENCES stop, a int REFERENCES stop, origin int, destination int'
]) AS columns;

CREATE TABLE staff (id int PRIMARY KEY, boss int REFERENCES staff);
INSERT INTO staff VALUES (1, NULL), (2, 1), (3, 2);
SELECT routes($$cheapest_paths('staff', ARRAY[3], ARRAY[1])$$);
SELECT paths($$cheapest_paths('SELECT boss, id FROM staff', ARRAY[1], ARRAY[3])$$);

-- Two foreign keys point in column order. The warning comes once, and its remedy works.
CREATE TABLE leg (id int PRIMARY KEY, destination_id int REFERENCES stop, origin_id int REFERENCES stop);
INSERT INTO leg (id, origin_id, destination_id) VALUES (1, 1, 2);
SELECT count(*) FROM shortest_path('leg', 1, 2);
SELECT count(*) FROM shortest_path('OUTBOUND leg', 1, 2);
SELECT vertex FROM shortest_path('leg (origin_id, destination_id)', 1, 2);
SELECT create_graph('trips', '{leg}');
SELECT remove_graph_table('trips', 'leg'),
       add_edge_table('trips', 'leg', source => 'origin_id', target => 'destination_id');
SELECT vertex FROM shortest_path('trips', 1, 2);
CREATE TABLE "Ferry" (line text, "Here" int REFERENCES stop, there int REFERENCES stop);
INSERT INTO "Ferry" VALUES ('F', 3, 2);
SELECT add_edge_table('trips', '"Ferry"');
SELECT drop_graph('trips');

-- An error that follows from such ends names them.
CREATE TABLE folder (id int PRIMARY KEY, owner_id int REFERENCES stop, parent_id int REFERENCES folder);
INSERT INTO folder VALUES (1, 1, NULL), (2, 1, 1), (3, 1, 2);
SELECT try($$SELECT * FROM shortest_path('folder', 3, 1)$$);
SELECT try($$SELECT * FROM shortest_path('folder', '3', '1')$$);
SELECT paths($$cheapest_paths('folder (id, parent_id)', ARRAY[3], ARRAY[1])$$);

-- Ends in a list of tables.
SELECT routes($$cheapest_paths('leg (origin_id, destination_id), ANY "Ferry"("Here",there)', ARRAY[1], ARRAY[3])$$);
SELECT try($$SELECT * FROM gql('leg (origin_id, destination_id)', 'MATCH (a)->(b) RETURN a.id AS a, b.id AS b')$$);
CREATE TABLE person (id int PRIMARY KEY, mother int REFERENCES person, father int REFERENCES person);
INSERT INTO person VALUES (1, NULL, NULL), (2, NULL, 1), (3, 2, NULL);
SELECT paths($$cheapest_paths('person (id, mother), person (id, father)', ARRAY[3], ARRAY[1])$$);
SELECT try(format($$SELECT * FROM shortest_path(%L, 1, 2)$$, list))
FROM unnest(ARRAY['leg (origin_id)', 'leg (origin_id, nothing)', 'leg (id, id) id', 'leg (id, id']) AS list;

-- A table that is listed twice has one direction.
SELECT paths($$cheapest_paths('staff, INBOUND staff', ARRAY[1], ARRAY[3])$$);
SELECT paths($$cheapest_paths('staff, ANY staff', ARRAY[1], ARRAY[3])$$);
SELECT paths($$cheapest_paths('staff, INBOUND staff', ARRAY[1], ARRAY[3], direction => 'inbound')$$);
SELECT try($$SELECT * FROM gql('staff, INBOUND staff', 'MATCH (a)->(b) RETURN b.id')$$);
SELECT try($$SELECT * FROM aql('FOR v IN OUTBOUND SHORTEST_PATH "staff/3" TO "staff/1" staff, INBOUND staff RETURN v.id')$$);
SELECT try($$SELECT * FROM shortest_path(repeat('staff,', 200000) || 'staff', 1, 2)$$);
-- The hint for a mixed-case column says to quote it.
SELECT try($$SELECT * FROM shortest_path('SELECT 1 AS source, 2 AS target, 3 AS "Weight"', 1, 2, weight => 'Weight')$$);
\i sql/support/end.sql
