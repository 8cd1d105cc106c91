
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
