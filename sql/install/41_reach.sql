
-- The questions around a path. These are wrapped as the searches are, and leave out the options
-- that make no sense for them.
@define tree_row TABLE (vertex @key@, root @key@, cost float8, hops integer, parent @key@, edge text)
@define total_row TABLE (source @key@, target @key@, paths numeric, total float8)
@define whole_paths min_hops mode turn_filter turn_weight budget max_budget
@define ranking max_hops max_cost measure allow_negative

@each key
CREATE FUNCTION _pg_paths_nearest_paths(text, @key@[], @key@[], bigint, @option_types@)
    RETURNS @path_row@
    AS 'MODULE_PATHNAME', 'pg_paths_nearest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_nearest_paths(text, @key@[], @key@[], bigint, @option_types@)
    IS 'the search behind nearest_paths';

CREATE FUNCTION _pg_paths_path_tree(text, @key@[], @key@[], bigint, @option_types@)
    RETURNS @tree_row@
    AS 'MODULE_PATHNAME', 'pg_paths_path_tree' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_tree(text, @key@[], @key@[], bigint, @option_types@)
    IS 'the search behind path_tree';

CREATE FUNCTION _pg_paths_path_totals(text, @key@[], @key@[], bigint, @option_types@)
    RETURNS @total_row@
    AS 'MODULE_PATHNAME', 'pg_paths_path_totals' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_totals(text, @key@[], @key@[], bigint, @option_types@)
    IS 'the search behind path_totals';
@end

@each list
CREATE FUNCTION @extschema@.nearest_paths(
    graph text, sources @list@, targets @list@, n bigint DEFAULT 1,
    @options@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_nearest_paths(
        graph, sources::@key@[], targets::@key@[], n, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.nearest_paths(text, @list@, @list@, bigint, @option_types@)
    IS 'for each source, a cheapest path to each of its n nearest targets';

CREATE FUNCTION @extschema@.path_tree(
    graph text, sources @list@,
    @options except whole_paths@
) RETURNS @tree_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_tree(
        graph, sources::@key@[], NULL, NULL, @option_values except whole_paths@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_tree(text, @list@, @option_types except whole_paths@)
    IS 'each vertex in reach, with the last step of a cheapest path from any source';

CREATE FUNCTION @extschema@.path_totals(
    graph text, sources @list@,
    @options except whole_paths ranking@
) RETURNS @total_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_totals(
        graph, sources::@key@[], NULL, NULL, @option_values except whole_paths ranking@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_totals(text, @list@, @option_types except whole_paths ranking@)
    IS 'the number of paths to each vertex in reach, and the sum of the products of their weights';
@end

@each key
CREATE FUNCTION _pg_paths_connected_components(text, @key@, boolean, bigint, @option_types@)
    RETURNS TABLE (vertex @key@, component @key@)
    AS 'MODULE_PATHNAME', 'pg_paths_connected_components' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_connected_components(text, @key@, boolean, bigint, @option_types@)
    IS 'the search behind connected_components';
@end

-- No vertex among its arguments picks a key form, and a call that leaves out key_type would fit all
-- three equally. It takes the one whose graph is text, the preferred type.
CREATE FUNCTION @extschema@.connected_components(
    graph text, strong boolean DEFAULT false,
    @options except whole_paths ranking@,
    key_type text DEFAULT NULL
) RETURNS TABLE (vertex text, component text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, @option_values except whole_paths ranking@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(text, boolean, @option_types except whole_paths ranking@, text)
    IS 'each vertex, with the least key of its weak or strong component';

CREATE FUNCTION @extschema@.connected_components(
    graph bpchar, strong boolean DEFAULT false,
    @options except whole_paths ranking@,
    key_type bigint DEFAULT NULL
) RETURNS TABLE (vertex bigint, component bigint)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, @option_values except whole_paths ranking@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(bpchar, boolean, @option_types except whole_paths ranking@, bigint)
    IS 'each vertex, with the least key of its weak or strong component';

CREATE FUNCTION @extschema@.connected_components(
    graph bpchar, strong boolean DEFAULT false,
    @options except whole_paths ranking@,
    key_type uuid DEFAULT NULL
) RETURNS TABLE (vertex uuid, component uuid)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, @option_values except whole_paths ranking@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(bpchar, boolean, @option_types except whole_paths ranking@, uuid)
    IS 'each vertex, with the least key of its weak or strong component';
