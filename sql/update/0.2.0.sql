\echo Use "ALTER EXTENSION pg_paths UPDATE" to load this file. \quit

SET LOCAL search_path = pg_catalog, pg_temp;

-- Default privileges may have opened the internal schema, which is on the search path of the parts.
CREATE PROCEDURE pg_temp.refuse_strangers() LANGUAGE plpgsql AS $$
DECLARE
    stranger text := (
        SELECT pg_describe_object(classid, objid, 0) FROM pg_depend AS placed
        WHERE (refclassid, refobjid) = ('pg_namespace'::regclass, '_pg_paths'::regnamespace)
            AND classid IN ('pg_proc'::regclass, 'pg_operator'::regclass, 'pg_type'::regclass, 'pg_class'::regclass)
            AND NOT EXISTS (
                SELECT FROM pg_depend JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
                WHERE (classid, objid, deptype) = (placed.classid, placed.objid, 'e'))
        LIMIT 1);
BEGIN
    IF stranger IS NOT NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = format('%s is no part of pg_paths', stranger),
            HINT = 'Drop it, or move it out of the schema _pg_paths.';
    END IF;
END
$$;
CALL pg_temp.refuse_strangers();

@parts

-- Again, for a transaction that has committed meanwhile.
CALL pg_temp.refuse_strangers();
DROP PROCEDURE pg_temp.refuse_strangers;
