-- For tests of the cache: the costs from vertex 1 to the others, and where the graph came from.
CREATE FUNCTION costs(weight text DEFAULT 'km', vertex_filter text DEFAULT NULL,
                      graph text DEFAULT current_schema) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    reached text := (
        SELECT string_agg(target || '=' || cost, ' ' ORDER BY target)
        FROM path_costs(graph, '{1}'::bigint[], weight => weight, vertex_filter => vertex_filter)
        WHERE target <> 1);
BEGIN
    RETURN format('%s (%s)', coalesce(reached, 'none'), (SELECT origin FROM last_path_search()));
END
$$;

\pset format unaligned
\pset tuples_only on
