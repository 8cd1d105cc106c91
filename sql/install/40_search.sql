
-- Search functions
--
-- A C function in FROM is run to its end before the first row is used. So each public function is
-- a SQL wrapper that the planner inlines, and that calls the C function in a select list, where
-- LIMIT stops it. The C functions all take the graph, the ends, a count and every option.
@define step_row TABLE (step integer, vertex @key@, edge text, cost float8, total_cost float8)
@define path_row TABLE (path_id bigint, source @key@, target @key@, hops integer, cost float8, vertices @key@[], edges text[])
@define cost_row TABLE (source @key@, target @key@, cost float8)

@each key
CREATE FUNCTION _pg_paths_shortest_path(text, @key@, @key@, bigint, @option_types@)
    RETURNS @step_row@
    AS 'MODULE_PATHNAME', 'pg_paths_shortest_path' LANGUAGE c STABLE ROWS 20;
COMMENT ON FUNCTION _pg_paths_shortest_path(text, @key@, @key@, bigint, @option_types@)
    IS 'the search behind shortest_path';

CREATE FUNCTION @extschema@.shortest_path(
    graph text, source @key@, target @key@,
    @options@
) RETURNS @step_row@
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.shortest_path(text, @key@, @key@, @option_types@)
    IS 'one cheapest path, a row for each step';
@end

@each key
CREATE FUNCTION _pg_paths_k_paths(text, @key@, @key@, bigint, @option_types@)
    RETURNS @path_row@
    AS 'MODULE_PATHNAME', 'pg_paths_k_paths' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_k_paths(text, @key@, @key@, bigint, @option_types@)
    IS 'the search behind k_paths';

CREATE FUNCTION @extschema@.k_paths(
    graph text, source @key@, target @key@, min_hops bigint DEFAULT 1, max_hops bigint DEFAULT NULL,
    @options except min_hops max_hops@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_paths(text, @key@, @key@, bigint, bigint, @option_types except min_hops max_hops@)
    IS 'every path within a range of hops';
@end

@each key
CREATE FUNCTION _pg_paths_all_cheapest_paths(text, @key@, @key@, bigint, @option_types@)
    RETURNS @path_row@
    AS 'MODULE_PATHNAME', 'pg_paths_all_cheapest_paths' LANGUAGE c STABLE ROWS 2;
COMMENT ON FUNCTION _pg_paths_all_cheapest_paths(text, @key@, @key@, bigint, @option_types@)
    IS 'the search behind all_cheapest_paths';

CREATE FUNCTION @extschema@.all_cheapest_paths(
    graph text, source @key@, target @key@,
    @options@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.all_cheapest_paths(text, @key@, @key@, @option_types@)
    IS 'every path of least cost';
@end

@each key
CREATE FUNCTION _pg_paths_k_cheapest_paths(text, @key@, @key@, bigint, @option_types@)
    RETURNS @path_row@
    AS 'MODULE_PATHNAME', 'pg_paths_k_cheapest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_k_cheapest_paths(text, @key@, @key@, bigint, @option_types@)
    IS 'the search behind k_cheapest_paths';

CREATE FUNCTION @extschema@.k_cheapest_paths(
    graph text, source @key@, target @key@, k bigint,
    @options@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_cheapest_paths(text, @key@, @key@, bigint, @option_types@)
    IS 'the k cheapest paths, by rising cost';
@end

@each key
CREATE FUNCTION _pg_paths_cheapest_paths(text, @key@[], @key@[], bigint, @option_types@)
    RETURNS @path_row@
    AS 'MODULE_PATHNAME', 'pg_paths_cheapest_paths' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_cheapest_paths(text, @key@[], @key@[], bigint, @option_types@)
    IS 'the search behind cheapest_paths';
@end

@each list
CREATE FUNCTION @extschema@.cheapest_paths(
    graph text, sources @list@@or_all@, targets @list@ DEFAULT NULL,
    @options@
) RETURNS @path_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::@key@[], targets::@key@[], NULL, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.cheapest_paths(text, @list@, @list@, @option_types@)
    IS 'one cheapest path for each connected pair';
@end

@each key
CREATE FUNCTION _pg_paths_path_costs(text, @key@[], @key@[], bigint, @option_types@)
    RETURNS @cost_row@
    AS 'MODULE_PATHNAME', 'pg_paths_path_costs' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_costs(text, @key@[], @key@[], bigint, @option_types@)
    IS 'the search behind path_costs';
@end

@each list
CREATE FUNCTION @extschema@.path_costs(
    graph text, sources @list@@or_all@, targets @list@ DEFAULT NULL,
    @options@
) RETURNS @cost_row@
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::@key@[], targets::@key@[], NULL, @option_values@) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_costs(text, @list@, @list@, @option_types@)
    IS 'the least cost for each connected pair';
@end

CREATE FUNCTION @extschema@.last_path_search()
    RETURNS TABLE (method text, origin text, vertices_visited bigint, paths bigint, open_ms float8, search_ms float8)
    AS 'MODULE_PATHNAME', 'pg_paths_last_search' LANGUAGE c ROWS 1;
COMMENT ON FUNCTION @extschema@.last_path_search() IS 'how the last path search of this connection was answered';

CREATE FUNCTION @extschema@.last_path_search_reason() RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_last_search_reason' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.last_path_search_reason() IS 'why the last path search got its graph from where it did';
