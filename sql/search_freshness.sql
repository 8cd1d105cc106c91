-- A graph that is kept between statements is never stale, and shows no row that the caller may not read.
\set topic search_freshness
\i sql/support/begin.sql

CREATE TABLE e (source int, target int, w int DEFAULT 1, day date, tenant text);
INSERT INTO e VALUES (1, 2);
CREATE FUNCTION reach(graph text DEFAULT 'e', weight text DEFAULT NULL, edge_filter text DEFAULT NULL)
RETURNS text LANGUAGE sql STABLE AS $$
  SELECT string_agg(target || ':' || cost, ' ' ORDER BY target)
  FROM path_costs(graph, ARRAY[1], weight => weight, edge_filter => edge_filter, min_hops => 1) $$;

-- Any transaction in the cluster that writes ends the reuse, so it is shown under one snapshot.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT reach();
SELECT origin FROM last_path_search();
SELECT reach();
SELECT origin FROM last_path_search();
COMMIT;

-- Own writes
INSERT INTO e VALUES (2, 3);
SELECT reach();
BEGIN;
INSERT INTO e VALUES (3, 4);
SELECT reach();
SAVEPOINT before;
UPDATE e SET target = 5 WHERE target = 4;
SELECT reach();
ROLLBACK TO before;
SELECT reach();
TRUNCATE e;
SELECT reach();
ROLLBACK TO before;
SELECT reach();
ROLLBACK;
SELECT reach();

-- A statement does not see its own rows, but its triggers do.
BEGIN;
INSERT INTO e SELECT n, n + 1 FROM generate_series(3, 4) n RETURNING reach();
ROLLBACK;
CREATE FUNCTION refuse_cycle() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM shortest_path('e', NEW.target, NEW.source)) THEN
    RAISE 'cycle at %>%', NEW.source, NEW.target;
  END IF;
  RETURN NEW;
END $$;
CREATE TRIGGER refuse_cycle BEFORE INSERT ON e FOR EACH ROW EXECUTE FUNCTION refuse_cycle();
INSERT INTO e VALUES (3, 4), (4, 5), (5, 6), (6, 1);
COPY e (source, target) FROM STDIN;
3	4
4	5
5	1
\.
SET track_counts = off;
INSERT INTO e VALUES (3, 4), (4, 5), (5, 2);
RESET track_counts;
DROP TRIGGER refuse_cycle ON e;

-- Temporary tables, which hide others and are emptied without a write
CREATE TEMP TABLE e (source int, target int) ON COMMIT DELETE ROWS;
BEGIN;
INSERT INTO e VALUES (1, 7);
SELECT reach();
COMMIT;
SELECT reach();
DROP TABLE pg_temp.e;
SELECT reach();

-- Literals and functions whose value depends on the moment or on a setting
BEGIN;
SET LOCAL timezone = 'Etc/GMT+12';
UPDATE e SET day = current_date;
SELECT reach(edge_filter => $$day = 'today'$$), reach($$SELECT * FROM e WHERE day = 'today'$$);
SET LOCAL timezone = 'Etc/GMT-14';
SELECT reach(edge_filter => $$day = 'today'$$), reach($$SELECT * FROM e WHERE day = 'today'$$);
SET LOCAL app.toll = 2;
SELECT reach(weight => $$current_setting('app.toll')::int$$);
SET LOCAL app.toll = 3;
SELECT reach(weight => $$current_setting('app.toll')::int$$);
SET LOCAL array_nulls = on;
SELECT reach(weight => $$length(('{NULL}'::text[])[1])$$);
SET LOCAL array_nulls = off;
SELECT reach(weight => $$length(('{NULL}'::text[])[1])$$);
SET LOCAL transform_null_equals = off;
SELECT reach(edge_filter => 'tenant = NULL');
SET LOCAL transform_null_equals = on;
SELECT reach(edge_filter => 'tenant = NULL');
ROLLBACK;

-- A function is replaced, or one that it calls; a table that the weight reads is changed.
CREATE FUNCTION rate() RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN 2; END';
CREATE FUNCTION price(w int) RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN w * rate(); END';
SELECT reach(weight => 'price(w)');
CREATE OR REPLACE FUNCTION price(w int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT w + rate()';
SELECT reach(weight => 'price(w)');
CREATE OR REPLACE FUNCTION rate() RETURNS int LANGUAGE plpgsql IMMUTABLE AS 'BEGIN RETURN 9; END';
SELECT reach(weight => 'price(w)');
CREATE SCHEMA other_rates;
CREATE FUNCTION other_rates.rate() RETURNS int LANGUAGE sql IMMUTABLE RETURN 0;
CREATE VIEW dear AS SELECT source, target FROM e WHERE price(w) > 5;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT reach('dear');
SET LOCAL search_path = other_rates, search_freshness, public;
SELECT reach('dear');
COMMIT;
DROP VIEW dear;
DROP FUNCTION other_rates.rate;
DROP SCHEMA other_rates;
CREATE TABLE rates AS SELECT 4 AS rate;
SELECT reach(weight => '(TABLE rates)');
UPDATE rates SET rate = 5;
SELECT reach(weight => '(TABLE rates)');

-- Definitions change.
CREATE VIEW some_edges AS SELECT source, target FROM e;
CREATE MATERIALIZED VIEW copied AS TABLE some_edges;
SELECT reach('some_edges'), reach('copied');
CREATE OR REPLACE VIEW some_edges AS SELECT source, target FROM e WHERE source = 1;
SELECT reach('some_edges'), reach('copied');
REFRESH MATERIALIZED VIEW copied;
SELECT reach('copied'), reach(weight => 'w');
ALTER TABLE e ALTER w TYPE numeric USING w / 2.0;
SELECT reach(weight => 'w');

-- Privileges, by column, on a graph that somebody else has just loaded
CREATE ROLE regress_guest;
GRANT USAGE ON SCHEMA search_freshness TO regress_guest;
SELECT reach(), reach(weight => 'w');
SET ROLE regress_guest;
SELECT reach();
RESET ROLE;
GRANT SELECT (source, target) ON e TO regress_guest;
SELECT reach(), reach(weight => 'w');
SET ROLE regress_guest;
SELECT count(*) FROM last_path_search();
SELECT reach();
SELECT reach(weight => 'w');
SELECT reach(edge_filter => 'to_jsonb(e) IS NOT NULL');
SELECT reach(weight => '(TABLE rates)');
RESET ROLE;
REVOKE SELECT (target) ON e FROM regress_guest;
SET ROLE regress_guest;
SELECT reach();
RESET ROLE;

-- Row security
GRANT SELECT ON e, some_edges TO regress_guest;
UPDATE e SET tenant = CASE source WHEN 1 THEN 'a' ELSE 'b' END;
ALTER TABLE e ENABLE ROW LEVEL SECURITY;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT reach();
SET LOCAL ROLE regress_guest;
SELECT reach(), reach('some_edges');
COMMIT;
CREATE POLICY tenants ON e USING (strpos(current_setting('app.tenants'), tenant) > 0);
SET ROLE regress_guest;
SET app.tenants = 'ab';
SELECT reach();
SET app.tenants = 'a';
SELECT reach(), reach(weight => '1 / (2 - source)');
SET row_security = off;
SELECT reach();
RESET row_security;
RESET ROLE;
SELECT reach();

-- A hidden vertex takes its edges with it, whatever the foreign keys say.
CREATE TABLE places (id int PRIMARY KEY);
CREATE TABLE ways (source int REFERENCES places, target int REFERENCES places);
INSERT INTO places VALUES (1), (2), (3);
INSERT INTO ways VALUES (1, 2), (1, 3);
GRANT SELECT ON places, ways TO regress_guest;
ALTER TABLE places ENABLE ROW LEVEL SECURITY;
CREATE POLICY known ON places USING (id < 3);
SET ROLE regress_guest;
SELECT reach('ways', weight => '1 / (3 - target)');
RESET ROLE;

DROP OWNED BY regress_guest;
DROP ROLE regress_guest;

\i sql/support/end.sql
