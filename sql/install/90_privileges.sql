-- Code that runs here must not find what another role may have put in the internal schema.
SET LOCAL search_path = pg_catalog, pg_temp;


-- The public functions call the internal ones with their caller's rights. So that a grant on a
-- public function is enough, whatever the default privileges are, these are open to all.
DO $$
DECLARE
    internal regprocedure;
BEGIN
    FOR internal IN
        SELECT oid FROM pg_proc
        WHERE pronamespace = '_pg_paths'::regnamespace AND starts_with(proname, '_pg_paths_')
            AND prorettype <> 'trigger'::regtype AND NOT has_function_privilege('public', oid, 'EXECUTE')
    LOOP
        EXECUTE format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', internal);
    END LOOP;
END
$$;

-- The internal tables and views carry the grants below and no others, whatever default privileges
-- or a grant on a whole schema have given them.
DO $$
DECLARE
    internal record;
    command text;
BEGIN
    FOR internal IN
        SELECT c.oid::regclass AS name, relname, relowner, relacl FROM pg_class c
        JOIN pg_depend ON (classid, objid, deptype) = (c.tableoid, c.oid, 'e')
        JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
        WHERE starts_with(relname, '_pg_paths_')
    LOOP
        FOR command IN
            SELECT format('REVOKE ALL ON %s FROM %s CASCADE', internal.name,
                          CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
            FROM (SELECT internal.relacl UNION ALL SELECT attacl FROM pg_attribute WHERE attrelid = internal.name) AS s(acl),
                 aclexplode(acl)
            WHERE grantee <> internal.relowner GROUP BY grantee
        LOOP
            EXECUTE command;
        END LOOP;
        EXECUTE format('REVOKE ALL ON %s FROM PUBLIC', internal.name);
        -- Like the catalogs, definitions are open to all readers, which pg_dump needs. A restore
        -- inserts them, and the trigger "restored" checks each row.
        IF internal.relname NOT IN ('_pg_paths_changes', '_pg_paths_order') THEN
            EXECUTE format('GRANT SELECT, INSERT ON %s TO PUBLIC', internal.name);
        END IF;
    END LOOP;

    FOR command IN
        SELECT format('REVOKE CREATE ON SCHEMA _pg_paths FROM %s CASCADE',
                      CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
        FROM pg_namespace, aclexplode(nspacl)
        WHERE nspname = '_pg_paths' AND privilege_type = 'CREATE' AND grantee <> nspowner
    LOOP
        EXECUTE command;
    END LOOP;
END
$$;
