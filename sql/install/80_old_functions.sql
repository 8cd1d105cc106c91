
-- Version 0.1.0's functions, where today's have more arguments. A view or a BEGIN ATOMIC function
-- is bound to the very function that it calls, so the update keeps each under a new name. A dump of
-- that view then has the new name, so every installation needs them.
@define old_options direction weight reverse_weight default_weight min_hops max_hops max_cost edge_filter vertex_filter labels mode allow_negative use_cache
@define old_steps direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1
@define old_hops min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL
@define old_rules max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true

@each key
CREATE FUNCTION shortest_path_0_1_0(
    graph text, source @key@, target @key@,
    @old_steps@, @old_hops@, @old_rules@
) RETURNS @step_row@
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, @option_values only old_options@) AS r) AS s;
END;

CREATE FUNCTION k_paths_0_1_0(
    graph text, source @key@, target @key@, min_hops integer DEFAULT 1, max_hops integer DEFAULT NULL,
    @old_steps@, @old_rules@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, @option_values only old_options@) AS r) AS s;
END;

CREATE FUNCTION all_cheapest_paths_0_1_0(
    graph text, source @key@, target @key@,
    @old_steps@, @old_hops@, @old_rules@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, @option_values only old_options@) AS r) AS s;
END;

CREATE FUNCTION k_cheapest_paths_0_1_0(
    graph text, source @key@, target @key@, k bigint,
    @old_steps@, @old_hops@, @old_rules@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, @option_values only old_options@) AS r) AS s;
END;
@end

@each list
CREATE FUNCTION cheapest_paths_0_1_0(
    graph text, sources @list@@or_all@, targets @list@ DEFAULT NULL,
    @old_steps@, @old_hops@, @old_rules@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::@key@[], targets::@key@[], NULL, @option_values only old_options@) AS r) AS s;
END;

CREATE FUNCTION path_costs_0_1_0(
    graph text, sources @list@@or_all@, targets @list@ DEFAULT NULL,
    @old_steps@, @old_hops@, @old_rules@
) RETURNS @cost_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::@key@[], targets::@key@[], NULL, @option_values only old_options@) AS r) AS s;
END;
@end

CREATE FUNCTION create_graph_0_1_0(
    name text, edge_tables regclass[] DEFAULT '{}', vertex_tables regclass[] DEFAULT '{}'
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_graph' LANGUAGE c;

CREATE FUNCTION add_vertex_table_0_1_0(
    graph text, vertex_table regclass, key text DEFAULT NULL, label text DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_vertex_table' LANGUAGE c;

CREATE FUNCTION add_edge_table_0_1_0(
    graph text, edge_table regclass, source text DEFAULT NULL, target text DEFAULT NULL,
    source_table regclass DEFAULT NULL, target_table regclass DEFAULT NULL,
    key text DEFAULT NULL, label text DEFAULT NULL, label_column text DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_edge_table' LANGUAGE c;

CREATE FUNCTION warm_graph_0_1_0(
    graph text, weight text DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_warm_graph' LANGUAGE c;

CREATE FUNCTION create_path_index_0_1_0(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound'
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_path_index' LANGUAGE c;

CREATE FUNCTION drop_path_index_0_1_0(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound'
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_path_index' LANGUAGE c;

SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE
    kept regprocedure;
BEGIN
    FOR kept IN SELECT oid FROM pg_proc WHERE pronamespace = '_pg_paths'::regnamespace AND proname ~ '_0_1_0$' LOOP
        EXECUTE format('COMMENT ON FUNCTION %s IS %L', kept, 'for views and functions that were made with version 0.1.0');
    END LOOP;
END
$$;
SET LOCAL search_path = _pg_paths, pg_temp;
