\echo Use "ALTER EXTENSION pg_paths UPDATE" to load this file. \quit

SET LOCAL search_path = pg_catalog, pg_temp;

-- Default privileges may have opened the internal schema, which is on the search path of the parts.
-- What a part has bound counts wherever it lies by then.
CREATE PROCEDURE pg_temp.refuse_strangers() LANGUAGE plpgsql AS $$
DECLARE
    stranger text := (
        WITH member AS (
            SELECT classid, objid FROM pg_depend JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
            WHERE deptype = 'e'
        ), suspect AS (
            SELECT classid, objid FROM pg_depend
            WHERE (refclassid, refobjid) = ('pg_namespace'::regclass, '_pg_paths'::regnamespace)
                AND classid IN ('pg_proc'::regclass, 'pg_operator'::regclass, 'pg_type'::regclass, 'pg_class'::regclass)
            UNION ALL
            SELECT refclassid, refobjid FROM pg_depend
            WHERE refclassid IN ('pg_proc'::regclass, 'pg_operator'::regclass) AND (classid, objid) IN (
                TABLE member
                UNION ALL
                SELECT r.tableoid, r.oid FROM pg_rewrite r WHERE ('pg_class'::regclass, ev_class) IN (TABLE member))
        )
        SELECT pg_describe_object(classid, objid, 0) FROM (TABLE suspect EXCEPT TABLE member) AS s LIMIT 1);
BEGIN
    IF stranger IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('%s is no part of pg_paths', stranger),
            HINT = 'Drop it, or move it out of the schema _pg_paths.';
    END IF;
END
$$;
CALL pg_temp.refuse_strangers();

-- The checks must see all that the parser does.
DO $$
BEGIN
    IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') AND EXISTS (
        SELECT FROM pg_namespace, aclexplode(nspacl)
        WHERE nspname = '_pg_paths' AND privilege_type = 'CREATE' AND grantee <> nspowner)
    THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = 'other roles may create objects in the schema _pg_paths',
            HINT = 'Update pg_paths under READ COMMITTED.';
    END IF;
END
$$;

@parts

-- Again, for a transaction that has committed meanwhile.
CALL pg_temp.refuse_strangers();
DROP PROCEDURE pg_temp.refuse_strangers;
