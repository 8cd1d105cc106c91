-- Labels that tables share, and tables with several labels.
\set topic schema_labels
\i sql/support/begin.sql
CREATE TABLE person (id int PRIMARY KEY);
CREATE TABLE post (id int PRIMARY KEY);
CREATE TABLE comment (id int PRIMARY KEY);
CREATE TABLE likes_post (id int PRIMARY KEY, source int REFERENCES person, target int REFERENCES post);
CREATE TABLE likes_comment (id int PRIMARY KEY, source int REFERENCES person, target int REFERENCES comment);
CREATE TABLE reply (id int PRIMARY KEY, source int REFERENCES comment, target int REFERENCES post, kind text);
INSERT INTO person VALUES (1);
INSERT INTO post VALUES (1), (2);
INSERT INTO comment VALUES (1);
INSERT INTO likes_post VALUES (1, 1, 1);
INSERT INTO likes_comment VALUES (1, 1, 1);
INSERT INTO reply VALUES (1, 1, 2, 'a "quoted", \ one');

SELECT create_graph('forum'),
       add_vertex_table('forum', 'post', label => 'Message', extra_labels => '{Post, Message, Post}'),
       add_vertex_table('forum', 'comment', label => 'Message'),
       add_edge_table('forum', 'likes_post', label => 'LIKES'),
       add_edge_table('forum', 'likes_comment', label => 'LIKES', extra_labels => '{THREAD}'),
       add_edge_table('forum', 'reply', label_column => 'kind', extra_labels => '{THREAD}');
SELECT graph_table, label, extra_labels, source_table, target_table, problem FROM path_graphs WHERE graph = 'forum';

SELECT routes($$cheapest_paths('forum', ARRAY['person/1'], min_hops => 1, labels => '{likes}')$$);
SELECT routes($$cheapest_paths('forum', ARRAY['person/1'], ARRAY['post/2'], labels => '{THREAD}')$$);
SELECT routes($$cheapest_paths('forum', ARRAY['comment/1'], ARRAY['post/2'], labels => ARRAY['a "quoted", \ one'])$$);
SELECT routes($$cheapest_paths('forum', ARRAY['person/1'], labels => '{LIKES, INBOUND THREAD}')$$);
SELECT try($$SELECT * FROM gql('forum', 'MATCH (:person)-[:LIKES]->(m:Message) RETURN count(*)')$$);
SELECT try($$SELECT * FROM gql('forum', 'MATCH (m:Message&!Post) RETURN count(*)')$$);
SELECT try($$SELECT * FROM gql('forum', 'MATCH (:person)-[:THREAD]->+(m:Post) RETURN m.id')$$);
SELECT try($$SELECT * FROM aql('FOR v IN OUTBOUND SHORTEST_PATH "person/1" TO "post/2" GRAPH "forum" RETURN v._id')$$);

-- Long lists of labels.
SELECT paths($$cheapest_paths('forum', ARRAY['person/1'], ARRAY['post/1'], labels => array_fill('LIKES'::text, ARRAY[200000]))$$);
SELECT paths($$cheapest_paths('forum', ARRAY['person/1'], ARRAY['post/1'],
  labels => ARRAY(SELECT 'kind ' || n FROM generate_series(1, 20000) n) || 'LIKES'::text)$$);
SELECT paths($$cheapest_paths('forum', ARRAY['person/1'], labels => ARRAY[repeat('x', 2000000)])$$);

-- A new table takes the place of a dropped one with the same label.
SET client_min_messages = warning;
DROP TABLE comment CASCADE;
SELECT graph_table, label, problem FROM path_graphs WHERE graph = 'forum' AND problem IS NOT NULL;
CREATE TABLE remark AS SELECT 1 AS id;
SELECT add_vertex_table('forum', 'remark', label => 'Message');
SELECT paths($$cheapest_paths('forum', ARRAY['person/1'], ARRAY['post/2'])$$);

SELECT try($$SELECT add_edge_table('forum', 'likes_post', label => 'LIKES')$$);
SELECT try($$SELECT add_edge_table('forum', 'likes_post', extra_labels => '{""}')$$);
SELECT try($$SELECT add_edge_table('forum', 'likes_post', extra_labels => '{NULL}')$$);
SELECT try($$SELECT add_edge_table('forum', 'likes_post', extra_labels => ARRAY(SELECT generate_series(1, 101)::text))$$);
SELECT drop_graph('forum');
\i sql/support/end.sql
