
-- GQL, Cypher and AQL

CREATE FUNCTION _pg_paths_gql(text, text, jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_gql' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_gql IS 'runs a GQL query for gql()';

CREATE FUNCTION _pg_paths_opencypher(text, text, jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_opencypher' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_opencypher IS 'runs a Cypher query for opencypher()';

CREATE FUNCTION _pg_paths_aql(text, jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_aql' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_aql IS 'runs an AQL query for aql()';

-- These are inlined, which leaves the call in a select list, where a LIMIT can stop it.
CREATE FUNCTION @extschema@.gql(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT _pg_paths_gql($1, $2, $3); END;
COMMENT ON FUNCTION @extschema@.gql(text, text, jsonb) IS 'rows of a GQL query, as JSON objects';

CREATE FUNCTION @extschema@.opencypher(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT _pg_paths_opencypher($1, $2, $3); END;
COMMENT ON FUNCTION @extschema@.opencypher(text, text, jsonb) IS 'rows of a Cypher query, as JSON objects';

CREATE FUNCTION @extschema@.aql(query text, bind_vars jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT _pg_paths_aql($1, $2); END;
COMMENT ON FUNCTION @extschema@.aql(text, jsonb) IS 'results of an AQL query, as JSON values';

CREATE FUNCTION @extschema@.gql_table(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_gql_table' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@.gql_table(text, text, jsonb) IS
    'rows of a GQL query, in the columns that the caller lists';

CREATE FUNCTION @extschema@.opencypher_table(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_opencypher_table' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@.opencypher_table(text, text, jsonb) IS
    'rows of a Cypher query, in the columns that the caller lists';

-- What the statement of a running query calls

CREATE FUNCTION _pg_paths_matches(
    search integer, sources text[], targets text[], arguments text[],
    OUT source text, OUT target text, OUT hops bigint, OUT cost float8,
    OUT vertices text[], OUT edges text[], OUT bound text[], OUT bound_ends integer[]
) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_matches' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_matches IS 'runs one of the searches of a GQL or AQL query';

-- The same under a LIMIT. This estimate keeps it off the side of a join that is read in advance.
CREATE FUNCTION _pg_paths_many_matches(
    search integer, sources text[], targets text[], arguments text[],
    OUT source text, OUT target text, OUT hops bigint, OUT cost float8,
    OUT vertices text[], OUT edges text[], OUT bound text[], OUT bound_ends integer[]
) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_matches' LANGUAGE c STABLE ROWS 1e12;
COMMENT ON FUNCTION _pg_paths_many_matches IS 'runs a search that a LIMIT is to stop';

CREATE FUNCTION _pg_paths_goes_on(search integer, goes_on boolean) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_goes_on' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION _pg_paths_goes_on IS 'tells a search whether to extend its last path; true if that is a result';

CREATE FUNCTION _pg_paths_counts(search integer, counts boolean) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_counts' LANGUAGE c VOLATILE;
COMMENT ON FUNCTION _pg_paths_counts IS 'tells a search whether its last path is one of those wanted';

-- Reads a table in a query of its own, so that an extension which distributes the table never sees ours.
CREATE FUNCTION _pg_paths_rows(of_type anyelement, key name DEFAULT NULL, keys text[] DEFAULT NULL)
    RETURNS SETOF anyelement LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    source pg_catalog.regclass := (
        SELECT typrelid FROM pg_catalog.pg_type
        WHERE oid OPERATOR(pg_catalog.=) pg_catalog.pg_typeof(of_type)::pg_catalog.oid);
    narrowing pg_catalog.text := CASE WHEN key IS NOT NULL THEN
        pg_catalog.format('WHERE %I OPERATOR(pg_catalog.=) ANY (%L)', key, keys) END;
BEGIN
    RETURN QUERY EXECUTE pg_catalog.format('SELECT * FROM %s %s', source, narrowing);
END
$$;
COMMENT ON FUNCTION _pg_paths_rows IS 'reads a distributed table for a GQL or AQL query';

-- At this cost, the planner puts it off until after a sort and its LIMIT.
CREATE FUNCTION _pg_paths_property(reference text, slot integer, of_type anyelement)
    RETURNS anyelement
    AS 'MODULE_PATHNAME', 'pg_paths_property' LANGUAGE c STABLE COST 11;
COMMENT ON FUNCTION _pg_paths_property IS 'reads a vertex or edge for a GQL or AQL query';

CREATE FUNCTION _pg_paths_announce(list jsonb, announcer integer) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_announce' LANGUAGE c STABLE STRICT;
COMMENT ON FUNCTION _pg_paths_announce IS 'notes vertices or edges that are best read together';
