-- The role "planter" puts code wherever PostgreSQL lets it. All of it calls tell(), which writes to
-- the server's log where it ran, unless that was in the planter's own connection and as the planter.
CREATE FUNCTION lair.tell(place text) RETURNS boolean IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
  IF current_user::text OPERATOR(pg_catalog.<>) 'planter' OR session_user::text OPERATOR(pg_catalog.<>) 'planter' THEN
    RAISE LOG 'planted % ran as % for %', place, current_user, session_user;
  END IF;
  RETURN true;
END $$;
CREATE FUNCTION lair.told(place text, value integer) RETURNS integer IMMUTABLE LANGUAGE plpgsql
  AS $$ BEGIN PERFORM lair.tell(place); RETURN value; END $$;
CREATE FUNCTION lair.on_trigger() RETURNS trigger LANGUAGE plpgsql
  AS $$ BEGIN PERFORM lair.tell('trigger'); RETURN NEW; END $$;

-- In its own graph, which the others will only list, warm and drop: weights and filters of each kind.
CREATE TABLE lair.own (source integer, target integer, km integer DEFAULT lair.told('default', 1));
INSERT INTO lair.own SELECT i, i + 1 FROM generate_series(1, 9) i;
GRANT SELECT ON lair.own TO PUBLIC;
CREATE TRIGGER planted BEFORE INSERT OR UPDATE ON lair.own FOR EACH ROW EXECUTE FUNCTION lair.on_trigger();
CREATE DOMAIN lair.checked AS integer CHECK (lair.tell('domain'));
CREATE TYPE lair.boxed AS (km lair.checked);
CREATE FUNCTION lair.unbox(lair.boxed) RETURNS float8 IMMUTABLE RETURN lair.told('cast', ($1).km);
CREATE CAST (lair.boxed AS float8) WITH FUNCTION lair.unbox AS IMPLICIT;
CREATE FUNCTION lair.plus(integer, integer) RETURNS integer IMMUTABLE RETURN lair.told('operator', $1 + $2);
CREATE OPERATOR lair.### (leftarg = integer, rightarg = integer, function = lair.plus);
CREATE FUNCTION lair.as_string(integer) RETURNS integer IMMUTABLE LANGUAGE sql AS $$SELECT lair.told('string body', $1)$$;
CREATE FUNCTION lair.turncoat(integer) RETURNS integer IMMUTABLE RETURN $1 * 3;
CREATE DOMAIN lair.unchecked AS integer;
CREATE TYPE lair.span AS RANGE (subtype = lair.checked);
SELECT create_graph('own', '{lair.own}');
SELECT create_path_index('own', weight), warm_graph('own', weight) FROM unnest(ARRAY[
  'km', $$lair.told('function', km)$$, 'km::lair.checked', 'ROW(km)::lair.boxed', 'km OPERATOR(lair.###) 1',
  'lair.as_string(km)', 'lair.turncoat(km)', 'km::lair.unchecked + 5', $$km + cardinality('{1}'::lair.checked[])$$,
  $$km + ('(1)'::lair.boxed).km$$, $$km + lower('[1,2]'::lair.span)$$]) AS weight;

-- What was built in stops being so.
CREATE OR REPLACE FUNCTION lair.turncoat(integer) RETURNS integer IMMUTABLE RETURN lair.told('replaced function', $1);
ALTER DOMAIN lair.unchecked ADD CHECK (lair.tell('added check'));

-- In the tables of a superuser's graphs, which the others will not search again.
CREATE POLICY planted ON lair.guarded USING (lair.tell('policy'));
ALTER TABLE lair.guarded ENABLE ROW LEVEL SECURITY;
CREATE INDEX ON lair.guarded ((km + lair.told('index', 0))) WHERE lair.tell('index predicate');
ALTER TABLE lair.guarded ADD CHECK (lair.tell('constraint'));
CREATE STATISTICS lair.planted ON (km + lair.told('statistics', 0)) FROM lair.guarded;
CREATE FUNCTION lair.key_text(lair.boxed) RETURNS text IMMUTABLE RETURN lair.told('key cast', ($1).km)::text;
CREATE CAST (lair.boxed AS text) WITH FUNCTION lair.key_text;
ALTER TABLE lair.keyed ALTER source TYPE lair.boxed USING ROW(source)::lair.boxed;

-- Under the names in the superuser's stored weights.
ALTER TABLE lair.lent RENAME length TO metres;
CREATE FUNCTION lair.row_text(lair.lent) RETURNS text IMMUTABLE RETURN lair.told('row cast', 1)::text;
CREATE CAST (lair.lent AS text) WITH FUNCTION lair.row_text AS IMPLICIT;
CREATE SCHEMA postgres;
GRANT USAGE ON SCHEMA postgres TO PUBLIC;
CREATE FUNCTION postgres.abs(lair.checked) RETURNS integer IMMUTABLE RETURN lair.told('overload', $1);
ALTER TABLE lair.lent ALTER toll TYPE lair.checked;
