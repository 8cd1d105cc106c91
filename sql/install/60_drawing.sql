
-- Drawing

CREATE FUNCTION _pg_paths_draw_path(internal, anyarray, text[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_draw_path' LANGUAGE c STABLE PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_draw_path IS 'the transition function of paths_to_dot';

CREATE FUNCTION _pg_paths_finish_drawing(internal) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_finish_drawing' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_finish_drawing IS 'the final function of paths_to_dot';

CREATE AGGREGATE @extschema@.paths_to_dot(vertices anyarray, edges text[], cost float8) (
    STYPE = internal,
    SFUNC = _pg_paths_draw_path,
    FINALFUNC = _pg_paths_finish_drawing,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE @extschema@.paths_to_dot(anyarray, text[], float8) IS
    'paths as a Graphviz diagram, with the cheapest marked';
