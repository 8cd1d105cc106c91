-- A query that a cursor reads sees the rows of the tenant and the role that it started with.
\set topic query_cursors
\i sql/support/begin.sql
CREATE TABLE page (tenant int, id int, title text);
CREATE TABLE href (tenant int, source int, target int);
INSERT INTO page SELECT tenant, id, tenant || '/' || id FROM generate_series(1, 2) AS tenant, generate_series(1, 4) AS id;
INSERT INTO href SELECT tenant, id, id + 1 FROM page WHERE id < 4;
CREATE VIEW own_page AS SELECT id, title FROM page WHERE tenant = current_setting('app.tenant')::int;
CREATE VIEW own_href AS SELECT source, target FROM href WHERE tenant = current_setting('app.tenant')::int;
SELECT create_graph('site'), add_vertex_table('site', 'own_page', key => 'id'), add_edge_table('site', 'own_href');
CREATE ROLE regress_cursor_reader;

BEGIN;
SET LOCAL app.tenant = 1;
DECLARE pages CURSOR FOR SELECT gql('site', 'MATCH ({id: 1})->+(b) RETURN b.title');
FETCH pages;
SET LOCAL app.tenant = 2;
FETCH pages;
SHOW app.tenant;
SELECT gql('site', 'MATCH ({id: 1})->(b) RETURN b.title');
SET LOCAL ROLE regress_cursor_reader;
FETCH pages;
ROLLBACK;

-- The same for a role that row security does not apply to.
ALTER TABLE page ENABLE ROW LEVEL SECURITY;
DELETE FROM page WHERE tenant = 2;
DELETE FROM href WHERE tenant = 2;
SELECT FROM create_graph('owned'), add_vertex_table('owned', 'page', key => 'id'), add_edge_table('owned', 'href');
BEGIN;
DECLARE pages CURSOR FOR SELECT gql('owned', 'MATCH ({id: 1})->+(b) RETURN b.title');
FETCH pages;
SET LOCAL ROLE regress_cursor_reader;
FETCH pages;
ROLLBACK;

-- Its index leaves no keys where pg_read_all_data could read them.
SELECT create_path_index('owned');
SELECT count(*) FROM _pg_paths._pg_paths_order WHERE graph = 'owned';
SELECT drop_graph('owned');

DROP ROLE regress_cursor_reader;
SELECT drop_graph('site');
\i sql/support/end.sql
