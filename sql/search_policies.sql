-- A scan evaluates the parts of a policy or view that read no row once, and only if a row needs them.
\set topic search_policies
\i sql/support/begin.sql
CREATE TABLE links (tenant int, source text, target text) PARTITION BY HASH (source);
CREATE TABLE links_0 PARTITION OF links FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE links_1 PARTITION OF links FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO links VALUES (1, 'a', 'b'), (1, 'b', 'c'), (2, 'a', 'c'), (2, 'c', 'd'), (NULL, 'a', 'z');
CREATE ROLE regress_tenant;
GRANT USAGE ON SCHEMA search_policies TO regress_tenant;
GRANT SELECT ON links TO regress_tenant;
ALTER TABLE links ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON links USING (tenant = nullif(current_setting('app.tenant'), '')::int);
CREATE FUNCTION reached() RETURNS text LANGUAGE sql
  RETURN try($$SELECT target FROM path_costs('links', ARRAY['a'], min_hops => 1)$$);
SET ROLE regress_tenant;
SET app.tenant = 1;
SELECT reached();
SET app.tenant = 2;
SELECT reached();
SET app.tenant = '';
SELECT reached();
SET app.tenant = 'nobody';
SELECT reached();
RESET ROLE;

-- No row gets to the cast of 'nobody'.
ALTER POLICY own ON links
  USING (CASE WHEN tenant > 2 THEN tenant = current_setting('app.tenant')::int ELSE tenant = 1 END);
SET ROLE regress_tenant;
SELECT reached();
RESET ROLE;

-- A volatile part is still evaluated for each row, and a stable one is not.
INSERT INTO links SELECT NULL, 'x', i FROM generate_series(1, 95) AS i;
CREATE FUNCTION counted() RETURNS boolean LANGUAGE plpgsql VOLATILE AS $$
BEGIN
  RETURN set_config('app.calls', (current_setting('app.calls')::int + 1)::text, false) IS NOT NULL;
END $$;
ALTER POLICY own ON links USING ((tenant IS NOT NULL) = counted());
SET ROLE regress_tenant;
SET app.calls = 0;
SELECT reached();
SELECT current_setting('app.calls');
RESET ROLE;
ALTER FUNCTION counted STABLE;
SET ROLE regress_tenant;
SET app.calls = 0;
SELECT reached();
SELECT current_setting('app.calls')::int BETWEEN 1 AND 10;
RESET ROLE;

-- The right to call it is checked.
REVOKE ALL ON FUNCTION counted FROM PUBLIC;
SET ROLE regress_tenant;
SELECT reached();
RESET ROLE;

-- Text, beside a sub-select.
CREATE VIEW chosen AS SELECT source, target FROM links
  WHERE target <> lower(current_setting('app.shut')) AND tenant NOT IN (SELECT 1 FROM links);
SET app.shut = 'D';
SELECT try($$SELECT target FROM path_costs('chosen', ARRAY['a'], min_hops => 1)$$);
SET app.shut = 'B';
SELECT try($$SELECT target FROM path_costs('chosen', ARRAY['a'], min_hops => 1)$$);

DROP OWNED BY regress_tenant;
DROP ROLE regress_tenant;
\i sql/support/end.sql
