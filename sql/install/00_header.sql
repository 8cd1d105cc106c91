@fresh
\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit

CREATE SCHEMA _pg_paths;
COMMENT ON SCHEMA _pg_paths IS 'the internal objects of the extension pg_paths';
GRANT USAGE ON SCHEMA _pg_paths TO PUBLIC;

@end
@update
-- Grants that earlier versions inherited have let other roles put triggers on the internal tables
-- and views. All go, and the parts make ours anew.
DO $$
DECLARE
    command text;
BEGIN
    FOR command IN
        SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass) FROM pg_trigger
        JOIN pg_depend ON (classid, objid, deptype) = ('pg_class'::regclass, tgrelid, 'e')
        JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
        WHERE NOT tgisinternal
    LOOP
        EXECUTE command;
    END LOOP;
END
$$;

@end
-- An object whose name is not qualified is internal. With the extension's own schema off the path,
-- no function or operator that is there already can stand in for the server's.
SET LOCAL search_path = _pg_paths, pg_temp;
