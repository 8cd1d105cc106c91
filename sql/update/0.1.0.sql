\echo Use "ALTER EXTENSION pg_paths UPDATE" to load this file. \quit

SET LOCAL search_path = pg_catalog, pg_temp;

CREATE SCHEMA _pg_paths;
COMMENT ON SCHEMA _pg_paths IS 'the internal objects of the extension pg_paths';
GRANT USAGE ON SCHEMA _pg_paths TO PUBLIC;

-- What holds data moves, with the functions that it needs.
ALTER TABLE @extschema@._pg_paths_graph SET SCHEMA _pg_paths;
ALTER TABLE @extschema@._pg_paths_vertex_table SET SCHEMA _pg_paths;
ALTER TABLE @extschema@._pg_paths_edge_table SET SCHEMA _pg_paths;
ALTER TABLE @extschema@._pg_paths_index SET SCHEMA _pg_paths;
ALTER TABLE @extschema@._pg_paths_changes SET SCHEMA _pg_paths;
ALTER TYPE @extschema@._pg_paths_reference SET SCHEMA _pg_paths;
ALTER FUNCTION @extschema@._pg_paths_reference_in(cstring) SET SCHEMA _pg_paths;
ALTER FUNCTION @extschema@._pg_paths_reference_out(_pg_paths._pg_paths_reference) SET SCHEMA _pg_paths;
ALTER FUNCTION @extschema@._pg_paths_definition_changed() SET SCHEMA _pg_paths;
ALTER FUNCTION @extschema@._pg_paths_skip_row() SET SCHEMA _pg_paths;
ALTER FUNCTION @extschema@._pg_paths_before_drop() SET SCHEMA _pg_paths;

-- Changes to those tables
ALTER TABLE _pg_paths._pg_paths_vertex_table
    ADD composite_key _pg_paths._pg_paths_reference[], ADD extra_labels text[], ADD handle text;
ALTER TABLE _pg_paths._pg_paths_edge_table
    ADD composite_source _pg_paths._pg_paths_reference[],
    ADD composite_target _pg_paths._pg_paths_reference[], ADD extra_labels text[];
ALTER TABLE _pg_paths._pg_paths_index
    ADD reverse_weight text, ADD reverse_weight_columns _pg_paths._pg_paths_reference[],
    ADD default_weight float8, ADD closes_null_weights boolean, ADD one_way boolean, ADD search_path text[];

-- Functions that gain arguments step aside, with the views that call them.
DO $$
DECLARE
    old record;
BEGIN
    FOR old IN
        SELECT p.oid, proname FROM pg_proc p
        JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
        JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
        WHERE proname IN ('shortest_path', 'k_paths', 'all_cheapest_paths', 'k_cheapest_paths',
                          'cheapest_paths', 'path_costs', 'create_graph', 'add_vertex_table',
                          'add_edge_table', 'warm_graph', 'create_path_index', 'drop_path_index')
    LOOP
        EXECUTE format('ALTER FUNCTION %s SET SCHEMA _pg_paths', old.oid::regprocedure);
        EXECUTE format('ALTER FUNCTION %s RENAME TO %I', old.oid::regprocedure, old.proname || '_0_1_0');
    END LOOP;
END
$$;

@parts
SET LOCAL search_path = _pg_paths, pg_temp;

-- Nothing calls the internal functions of 0.1.0 any more.
DO $$
BEGIN
    EXECUTE (
        SELECT 'DROP FUNCTION ' || string_agg(p.oid::regprocedure::text, ', ') FROM pg_proc p
        JOIN pg_depend ON (classid, objid, deptype) = (p.tableoid, p.oid, 'e')
        JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
        WHERE pronamespace = extnamespace AND starts_with(proname, '_pg_paths_')
            AND proname NOT IN ('_pg_paths_note_row', '_pg_paths_track'));
END
$$;

-- A function that takes another's place takes its privileges too.
DO $$
DECLARE
    pair record;
    item record;
BEGIN
    FOR pair IN
        SELECT new.oid::regprocedure AS successor,
               coalesce(new.proacl, acldefault('f', new.proowner)) AS has,
               coalesce(old.proacl, acldefault('f', old.proowner)) AS needs
        FROM pg_proc new
        JOIN pg_depend ON (classid, objid, deptype) = (new.tableoid, new.oid, 'e')
        JOIN pg_extension e ON e.oid = refobjid AND extname = 'pg_paths'
        JOIN pg_proc old ON old.pronamespace = '_pg_paths'::regnamespace
            AND old.proname = new.proname || '_0_1_0' AND old.proargtypes[1] = new.proargtypes[1]
        WHERE old.proacl IS DISTINCT FROM new.proacl
    LOOP
        FOR item IN
            SELECT 1 AS step, 'REVOKE ALL ON FUNCTION %s FROM %s' AS command, grantee FROM aclexplode(pair.has)
            UNION ALL
            SELECT 2, 'GRANT EXECUTE ON FUNCTION %s TO %s' || CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END,
                   grantee
            FROM aclexplode(pair.needs)
            ORDER BY step
        LOOP
            EXECUTE format(item.command, pair.successor,
                           CASE item.grantee WHEN 0 THEN 'PUBLIC' ELSE item.grantee::regrole::text END);
        END LOOP;
        -- The server takes what a script grants for part of the extension, and pg_dump would leave it out.
        DELETE FROM pg_init_privs WHERE classoid = 'pg_proc'::regclass AND objoid = pair.successor;
    END LOOP;
END
$$;
