-- Searches from triggers, which see a statement in progress.
CREATE SCHEMA cache_triggers;
SET search_path = cache_triggers, public;
\set ECHO none
\i test/support/cached_costs.sql
\set ECHO all
CREATE TABLE tasks (source int, target int, km int DEFAULT 1);
INSERT INTO tasks VALUES (1, 2);
SELECT create_graph('cache_triggers', '{tasks}');
SELECT costs();

-- A volatile BEFORE trigger sees the rows so far, a stable one none, and an AFTER trigger all.
CREATE FUNCTION tell() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE NOTICE '% %: % rows, %', TG_WHEN, NEW, (SELECT count(*) FROM tasks), costs();
    RETURN NEW;
END
$$;
CREATE TRIGGER tell_before BEFORE INSERT OR UPDATE ON tasks FOR EACH ROW EXECUTE FUNCTION tell();
CREATE TRIGGER tell_after AFTER INSERT ON tasks FOR EACH ROW EXECUTE FUNCTION tell();
INSERT INTO tasks VALUES (2, 3), (3, 4), (4, 5);
DROP TRIGGER tell_after ON tasks;
UPDATE tasks SET km = 2 WHERE source < 3;
COPY tasks FROM STDIN (FORMAT csv);
5,6,1
6,7,1
\.
ALTER FUNCTION tell STABLE;
INSERT INTO tasks VALUES (7, 8), (8, 9);

-- The same without a named graph
ALTER FUNCTION tell VOLATILE;
TRUNCATE tasks;
CREATE OR REPLACE FUNCTION tell() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE NOTICE '%: %', NEW, costs(graph => 'tasks');
    RETURN NEW;
END
$$;
INSERT INTO tasks VALUES (1, 2), (2, 3), (3, 4);
DROP TRIGGER tell_before ON tasks;

-- A cycle check loads the graph neither for each row nor for each transaction.
CREATE SEQUENCE loads;  -- which no rollback takes back
CREATE FUNCTION refuse_cycle() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    closes_cycle boolean := EXISTS (SELECT FROM shortest_path('cache_triggers', NEW.target, NEW.source));
BEGIN
    PERFORM nextval('loads') FROM last_path_search() WHERE origin = 'loaded';
    IF closes_cycle THEN
        RAISE check_violation USING MESSAGE = format('%s closes a cycle', NEW);
    END IF;
    RETURN NEW;
END
$$;
CREATE TRIGGER refuse_cycle BEFORE INSERT ON tasks FOR EACH ROW EXECUTE FUNCTION refuse_cycle();
SELECT warm_graph('cache_triggers');
\set VERBOSITY terse
INSERT INTO tasks VALUES (4, 5), (5, 6), (6, 1);
INSERT INTO tasks SELECT i, i + 1 FROM generate_series(4, 199) i;
INSERT INTO tasks VALUES (200, 1);
DO $$
BEGIN
    FOR i IN 200..299 LOOP
        INSERT INTO tasks VALUES (i, i + 1);
        COMMIT;
    END LOOP;
END
$$;
SELECT count(*), pg_sequence_last_value('loads') IS NULL AS no_loads FROM tasks;

-- Nor for each row that it refuses, in a long transaction that carries on.
DO $$
BEGIN
    FOR i IN 1001..2500 LOOP
        INSERT INTO tasks VALUES (i, -i);
        CONTINUE WHEN i % 10 > 0;
        BEGIN
            INSERT INTO tasks VALUES (-i, 0), (0, i);
        EXCEPTION WHEN check_violation THEN
        END;
    END LOOP;
END
$$;
SELECT count(*), pg_sequence_last_value('loads') < 5 AS few_loads FROM tasks;

SET client_min_messages = warning;
SELECT drop_graph('cache_triggers');
DROP SCHEMA cache_triggers CASCADE;
