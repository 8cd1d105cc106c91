
-- Search functions
--
-- A C function in FROM is run to its end before the first row is used. So each public function is
-- a SQL wrapper that the planner inlines, and that calls the C function in a select list, where
-- LIMIT stops it.

DO $generate$
DECLARE
    -- In the order in which the C functions take them, after the graph, the ends and k.
    options CONSTANT text[] := ARRAY[
        ['direction', 'text', '''outbound'''],
        ['weight', 'text', 'NULL'],
        ['reverse_weight', 'text', 'NULL'],
        ['default_weight', 'float8', '1'],
        ['min_hops', 'integer', '0'],
        ['max_hops', 'integer', 'NULL'],
        ['max_cost', 'float8', 'NULL'],
        ['edge_filter', 'text', 'NULL'],
        ['vertex_filter', 'text', 'NULL'],
        ['labels', 'text[]', 'NULL'],
        ['mode', 'text', '''acyclic'''],
        ['allow_negative', 'boolean', 'false'],
        ['use_cache', 'boolean', 'true']];
    path_row CONSTANT text :=
        'path_id bigint, source %1$s, target %1$s, hops integer, cost float8, vertices %1$s[], edges text[]';
    f record;
    form record;
    ends_type text;
    leading_arguments text;
    option_arguments text;
    option_names text;
    option_types text;
    result_columns text;
    internal_name text;
    signature text;
BEGIN
    FOR f IN
        SELECT * FROM (VALUES
            ('shortest_path', false, '', 20,
             'step integer, vertex %1$s, edge text, cost float8, total_cost float8',
             'one cheapest path, a row for each step'),
            ('k_paths', false, ', min_hops integer DEFAULT 1, max_hops integer DEFAULT NULL', 100, path_row,
             'every path within a range of hops'),
            ('all_cheapest_paths', false, '', 2, path_row, 'every path of least cost'),
            ('k_cheapest_paths', false, ', k bigint', 10, path_row, 'the k cheapest paths, by rising cost'),
            ('cheapest_paths', true, '', 1000, path_row, 'one cheapest path for each connected pair'),
            ('path_costs', true, '', 1000, 'source %1$s, target %1$s, cost float8',
             'the least cost for each connected pair')
        ) AS functions(name, takes_arrays, own_arguments, row_estimate, row_format, purpose)
    LOOP
        SELECT string_agg(format('%s %s DEFAULT %s', options[i][1], options[i][2], options[i][3]), ', ' ORDER BY i)
                   FILTER (WHERE strpos(f.own_arguments, options[i][1]) = 0),
               string_agg(options[i][1], ', ' ORDER BY i),
               string_agg(options[i][2], ', ' ORDER BY i)
        INTO option_arguments, option_names, option_types
        FROM generate_subscripts(options, 1) AS i;
        internal_name := '@extschema@._pg_paths_' || f.name;

        FOR form IN
            SELECT * FROM (VALUES
                (false, 'bigint', 'bigint', '', ''),
                (false, 'text', 'text', '', ''),
                (false, 'uuid', 'uuid', '', ''),
                (true, 'bigint', 'bigint[]', '', 'DEFAULT NULL'),
                (true, 'text', 'text[]', 'DEFAULT NULL', 'DEFAULT NULL'),
                (true, 'uuid', 'uuid[]', '', 'DEFAULT NULL'),
                -- An untyped '{a, b}' fits the three above equally well, and text better.
                (true, 'text', 'text', '', 'DEFAULT NULL')
            ) AS forms(takes_arrays, key_type, argument_type, source_default, target_default)
            WHERE takes_arrays = f.takes_arrays
        LOOP
            ends_type := form.key_type || CASE WHEN f.takes_arrays THEN '[]' ELSE '' END;
            result_columns := format(f.row_format, form.key_type);
            leading_arguments := format('source%1$s %2$s %3$s, target%1$s %2$s %4$s',
                CASE WHEN f.takes_arrays THEN 's' END, form.argument_type,
                form.source_default, form.target_default);

            IF form.argument_type = ends_type THEN
                signature := format('%s(text, %2$s, %2$s, bigint, %s)', internal_name, ends_type, option_types);
                EXECUTE format(
                    'CREATE FUNCTION %s RETURNS TABLE (%s) AS %L, %L LANGUAGE c STABLE ROWS %s',
                    signature, result_columns, 'MODULE_PATHNAME', 'pg_paths_' || f.name, f.row_estimate);
                EXECUTE format('COMMENT ON FUNCTION %s IS %L', signature, 'the search behind ' || f.name);
            END IF;

            EXECUTE format(
                'CREATE FUNCTION %s(graph text, %s%s, %s) RETURNS TABLE (%s) LANGUAGE sql STABLE ROWS %s
                 BEGIN ATOMIC SELECT (r).* FROM (SELECT %s($1, $2::%s, $3::%8$s, %s, %s) AS r) AS s; END',
                '@extschema@.' || f.name, leading_arguments, f.own_arguments, option_arguments, result_columns,
                f.row_estimate, internal_name, ends_type,
                CASE f.name WHEN 'k_cheapest_paths' THEN 'k' ELSE 'NULL::bigint' END, option_names);
            EXECUTE format('COMMENT ON FUNCTION %s IS %L',
                (SELECT p.oid::regprocedure FROM pg_proc p
                 WHERE p.proname = f.name AND p.proargtypes[1] = form.argument_type::regtype
                   AND p.pronamespace = (SELECT extnamespace FROM pg_extension WHERE extname = 'pg_paths')
                   AND p.proargnames[cardinality(p.proargtypes::oid[])] = 'use_cache'),
                f.purpose);
        END LOOP;
    END LOOP;
END
$generate$;

CREATE FUNCTION @extschema@._pg_paths_cost(real) RETURNS float8
    AS 'MODULE_PATHNAME', 'pg_paths_real_cost' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_cost(real) IS 'a weight as its decimal digits say';

CREATE FUNCTION @extschema@._pg_paths_cost(jsonb) RETURNS float8
    AS 'MODULE_PATHNAME', 'pg_paths_jsonb_cost' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_cost(jsonb) IS 'a weight if it is a number, else NULL';

CREATE FUNCTION @extschema@._pg_paths_cost(interval) RETURNS float8
    LANGUAGE sql IMMUTABLE STRICT RETURN date_part('epoch', $1);
COMMENT ON FUNCTION @extschema@._pg_paths_cost(interval) IS 'a weight in seconds';

CREATE FUNCTION @extschema@.last_path_search()
    RETURNS TABLE (method text, origin text, vertices_visited bigint, paths bigint, open_ms float8, search_ms float8)
    AS 'MODULE_PATHNAME', 'pg_paths_last_search' LANGUAGE c ROWS 1;
COMMENT ON FUNCTION @extschema@.last_path_search IS 'how the last path search of this connection was answered';
