-- Bare tables, views and tables under row security choose between index probes and a load.
\set topic search_probes
\i sql/support/begin.sql
CREATE ROLE regress_probe_reader;
GRANT ALL ON SCHEMA search_probes TO regress_probe_reader;

-- Each of 20 tenants has a chain of the vertices 1 to 2,001, whose steps cost the tenant's number.
CREATE TABLE links WITH (autovacuum_enabled = off) AS
SELECT tenant, i AS source, i + 1 AS target, tenant AS w
FROM generate_series(1, 20) tenant, generate_series(1, 2000) i ORDER BY 1, 2;
CREATE TABLE line WITH (autovacuum_enabled = off) AS
SELECT i AS source, i + 1 AS target, 2 AS w FROM generate_series(1, 30000) i;
CREATE INDEX ON line (source);
CREATE INDEX ON line (target);
CREATE VIEW doubled AS SELECT source, target, w * 2 AS w FROM line;
CREATE VIEW numbered AS SELECT row_number() OVER () AS id, * FROM line;
SET default_statistics_target = 400;  -- all rows, and not a random sample
ANALYZE links, line;
CREATE FUNCTION trip(graph text, target int, options text DEFAULT '', source int DEFAULT 1)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  answer text := try(format($q$SELECT max(total_cost) FROM shortest_path(%L, %s, %s, weight => 'w' %s)$q$,
                            graph, source, target, options));
BEGIN
  RETURN format('%s (%s)', answer, (SELECT origin FROM last_path_search()));
END $$;

SELECT trip('line', 5), trip('doubled', 5), trip('SELECT * FROM line WHERE w > 0', 5);
-- No index can serve a view that numbers its rows.
SELECT trip('numbered', 5);

-- A search that grows reads the rest in one go, and that serves until the next write.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT trip('line', 30001);
SELECT trip('line', 5);
SELECT trip('doubled', 1, $$, direction => 'any'$$, 30001);
COMMIT;
INSERT INTO line VALUES (1, 5, 1);
SELECT trip('line', 5);
SELECT count(*), sum(cost) FROM path_costs('line', ARRAY[20001], weight => 'w');

-- After two such searches in a row the next give up sooner, but a small one still needs no load.
CREATE TABLE long_line (LIKE line INCLUDING INDEXES) WITH (autovacuum_enabled = off);
INSERT INTO long_line SELECT i, i + 1, 2 FROM generate_series(1, 100000) i;
ANALYZE long_line;
CREATE FUNCTION uncached_trip(target int) RETURNS text
RETURN trip('long_line', target, ', use_cache => false');
SELECT uncached_trip(60);
SELECT uncached_trip(90000), uncached_trip(90000), uncached_trip(60), uncached_trip(3);

-- What it keeps has the vertices that only closed edges mention.
INSERT INTO line VALUES (2, -7, 0);
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT trip('line', 30001, $$, edge_filter => 'w > 0'$$), trip('line', -7, $$, edge_filter => 'w > 0'$$, -7);
COMMIT;

-- A view's rows have no address, so a query that returns them keeps them.
SELECT * FROM gql('doubled', 'MATCH ANY SHORTEST (a {_id: 7})-[r]->+(b {_id: 8}) RETURN r[0].w AS w');
SELECT origin FROM last_path_search();

-- Requests that differ in their filters come to share one load.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT trip('links', 5);
SELECT string_agg(trip('links', 5, format($$, edge_filter => 'tenant + 0 = %s'$$, tenant)), ', ')
FROM generate_series(1, 4) tenant;
COMMIT;

-- An index finds the open edges alone. A vertex that only closed edges mention is still one.
CREATE INDEX ON links (tenant);
INSERT INTO links VALUES (2, 7000, 7001, 1);
SELECT trip('links', 2001, $$, edge_filter => 'tenant = $1', params => ARRAY['3']$$);
SELECT trip('links', 7000, $$, edge_filter => 'tenant = 3'$$, 7000);
SELECT trip('links', 8000, $$, edge_filter => 'tenant = 3'$$, 8000);

-- Indexes that begin with a column that the filter or a policy fixes
CREATE INDEX ON links (tenant, source);
CREATE INDEX ON links (tenant, target);
SELECT trip('links', 5, $$, edge_filter => 'w > 0 AND tenant = $1', params => ARRAY['4']$$);
SELECT trip('links', 7000, $$, edge_filter => 'tenant = 4'$$, 7000);
SELECT create_graph('tenants', '{links}');
SELECT trip('tenants', 5, $$, edge_filter => 'tenant = 5'$$);
SELECT drop_graph('tenants');
ALTER TABLE links ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_tenant ON links USING (tenant = current_setting('app.tenant')::int);
GRANT SELECT ON links TO regress_probe_reader;
SET ROLE regress_probe_reader;
SET app.tenant = 6;
SELECT trip('links', 5), trip('links', 2001), trip('links', 7000, source => 7000);
RESET ROLE;

-- The planner may put a function's tables into a probe. Their policies count at once.
CREATE TABLE grants AS SELECT 2 AS w;
CREATE FUNCTION granted() RETURNS TABLE (w int) STABLE LANGUAGE sql AS 'SELECT w FROM grants';
CREATE POLICY by_grant ON line USING (w = ANY (ARRAY(SELECT g.w FROM granted() g)));
ALTER TABLE line ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON line, grants TO regress_probe_reader;
SET ROLE regress_probe_reader;
SELECT trip('line', 5);
RESET ROLE;
ALTER TABLE grants ENABLE ROW LEVEL SECURITY;
SET ROLE regress_probe_reader;
SELECT trip('line', 5);
RESET ROLE;
ALTER TABLE line DISABLE ROW LEVEL SECURITY;

-- A serializable transaction reads through the indexes, so that it locks only what it touches.
SELECT create_graph('line', '{line}');
BEGIN ISOLATION LEVEL SERIALIZABLE;
SELECT trip('line', 5);
SELECT count(*) FROM pg_locks
WHERE mode = 'SIReadLock' AND locktype = 'relation' AND relation = 'line'::regclass;
COMMIT;
SELECT drop_graph('line');

\i sql/support/end.sql
DROP ROLE regress_probe_reader;
