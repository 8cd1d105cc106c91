\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit

-- So that no function or operator that is in the target schema already can stand in for the server's.
SET LOCAL search_path = pg_catalog, pg_temp;

-- The stored definitions of named graphs. src/store/definition/storage.cpp reads the columns by
-- position. There are no foreign keys, so a parallel restore may fill the tables in any order.

CREATE TYPE @extschema@._pg_paths_reference;

CREATE FUNCTION @extschema@._pg_paths_reference_in(cstring) RETURNS @extschema@._pg_paths_reference
  AS 'MODULE_PATHNAME', 'pg_paths_reference_in' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_reference_in IS 'I/O';

CREATE FUNCTION @extschema@._pg_paths_reference_out(@extschema@._pg_paths_reference) RETURNS cstring
  AS 'MODULE_PATHNAME', 'pg_paths_reference_out' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_reference_out IS 'I/O';

CREATE TYPE @extschema@._pg_paths_reference (
  INPUT = @extschema@._pg_paths_reference_in,
  OUTPUT = @extschema@._pg_paths_reference_out,
  INTERNALLENGTH = 8,
  ALIGNMENT = int4
);
COMMENT ON TYPE @extschema@._pg_paths_reference IS 'a role, table or column, stored by number and dumped by name';

CREATE FUNCTION @extschema@._pg_paths_reference_name(@extschema@._pg_paths_reference) RETURNS text
  AS 'MODULE_PATHNAME', 'pg_paths_reference_name' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_reference_name IS 'the name of the object, or NULL if it was dropped';

CREATE FUNCTION @extschema@._pg_paths_reference_table(@extschema@._pg_paths_reference) RETURNS regclass
  AS 'MODULE_PATHNAME', 'pg_paths_reference_table' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_reference_table IS 'the table, or NULL if it was dropped';

CREATE TABLE @extschema@._pg_paths_graph (
  graph text COLLATE pg_catalog."C" PRIMARY KEY,
  owner @extschema@._pg_paths_reference NOT NULL
) USING heap;
COMMENT ON TABLE @extschema@._pg_paths_graph IS 'named graphs; see the view path_graphs';

CREATE TABLE @extschema@._pg_paths_vertex_table (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  label text NOT NULL,
  relation @extschema@._pg_paths_reference NOT NULL,
  key @extschema@._pg_paths_reference NOT NULL,
  key_is_guessed boolean NOT NULL,
  came_with_edges boolean NOT NULL,
  holds_documents boolean NOT NULL,
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE @extschema@._pg_paths_vertex_table IS 'vertex tables of named graphs; see the view path_graphs';

-- A link is one of the letters in src/store/definition/definition.h.
CREATE TABLE @extschema@._pg_paths_edge_table (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  label text NOT NULL,
  relation @extschema@._pg_paths_reference NOT NULL,
  source @extschema@._pg_paths_reference NOT NULL,
  source_link "char" NOT NULL,
  source_label text,
  target @extschema@._pg_paths_reference NOT NULL,
  target_link "char" NOT NULL,
  target_label text,
  key @extschema@._pg_paths_reference[] NOT NULL,
  label_column @extschema@._pg_paths_reference,
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE @extschema@._pg_paths_edge_table IS 'edge tables of named graphs; see the view path_graphs';

CREATE TABLE @extschema@._pg_paths_index (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  weight text,
  direction text NOT NULL,
  weight_columns @extschema@._pg_paths_reference[] NOT NULL,
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE @extschema@._pg_paths_index IS 'path indexes of named graphs; see the view path_cache';

CREATE FUNCTION @extschema@._pg_paths_definition_changed() RETURNS trigger
  AS 'MODULE_PATHNAME', 'pg_paths_definition_changed' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_definition_changed IS 'tells all connections of a restored definition';
REVOKE ALL ON FUNCTION @extschema@._pg_paths_definition_changed FROM PUBLIC;

-- Like the system catalogs, definitions are open to all readers, which pg_dump needs too. Logical
-- replication fires only row triggers, and only those that are always enabled.
DO $$
DECLARE
  stored pg_catalog.regclass;
BEGIN
  FOREACH stored IN ARRAY ARRAY[
    '@extschema@._pg_paths_graph', '@extschema@._pg_paths_vertex_table',
    '@extschema@._pg_paths_edge_table', '@extschema@._pg_paths_index']::regclass[]
  LOOP
    PERFORM pg_catalog.pg_extension_config_dump(stored, '');
    EXECUTE pg_catalog.format($commands$
      GRANT SELECT ON %1$s TO PUBLIC;
      CREATE TRIGGER changed AFTER INSERT OR UPDATE OR DELETE ON %1$s
        FOR EACH ROW EXECUTE FUNCTION %2$s();
      CREATE TRIGGER truncated AFTER TRUNCATE ON %1$s
        EXECUTE FUNCTION %2$s();
      ALTER TABLE %1$s ENABLE ALWAYS TRIGGER changed, ENABLE ALWAYS TRIGGER truncated
    $commands$, stored, '@extschema@._pg_paths_definition_changed');
  END LOOP;
END
$$;

-- Change tracking

CREATE TABLE @extschema@._pg_paths_changes (
    relation oid NOT NULL,
    xid bigint NOT NULL,
    pruned_through bigint,
    tids bytea
) WITH (vacuum_truncate = false, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
ALTER TABLE @extschema@._pg_paths_changes ALTER tids SET STORAGE PLAIN, REPLICA IDENTITY NOTHING;
CREATE INDEX _pg_paths_changes_index ON @extschema@._pg_paths_changes (relation, xid);
COMMENT ON TABLE @extschema@._pg_paths_changes IS 'recently changed rows of the tables of named graphs';

CREATE FUNCTION @extschema@._pg_paths_note_row(oid, tid) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_note_row' LANGUAGE c STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_note_row IS 'notes a changed row, as the condition of a trigger';
-- Every writer runs it, whatever the default privileges are.
GRANT EXECUTE ON FUNCTION @extschema@._pg_paths_note_row TO PUBLIC;

CREATE FUNCTION @extschema@._pg_paths_track() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_track IS 'marks the triggers that track the tables of named graphs';

-- Rows from the initial copy of a logical subscription, or rows deleted by hand, would mislead.
CREATE FUNCTION @extschema@._pg_paths_skip_row() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_skip_row IS 'keeps SQL from changing the change records';
CREATE TRIGGER skip_row BEFORE INSERT OR UPDATE OR DELETE ON @extschema@._pg_paths_changes
    FOR EACH ROW EXECUTE FUNCTION @extschema@._pg_paths_skip_row();
ALTER TABLE @extschema@._pg_paths_changes ENABLE ALWAYS TRIGGER skip_row;

-- Default privileges may have granted access to the new table.
DO $$
DECLARE
    grantee text;
BEGIN
    FOR grantee IN
        SELECT DISTINCT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
        FROM pg_class c, aclexplode(c.relacl) a
        WHERE c.oid = '@extschema@._pg_paths_changes'::regclass AND a.grantee <> c.relowner
    LOOP
        EXECUTE 'REVOKE ALL ON @extschema@._pg_paths_changes FROM ' || grantee;
    END LOOP;
END
$$;

CREATE FUNCTION @extschema@._pg_paths_before_drop() RETURNS event_trigger
    AS 'MODULE_PATHNAME', 'pg_paths_before_drop' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_before_drop IS 'removes the cache files when the extension is dropped';
CREATE EVENT TRIGGER _pg_paths_before_drop ON ddl_command_start
    WHEN TAG IN ('DROP EXTENSION', 'DROP SCHEMA') EXECUTE FUNCTION @extschema@._pg_paths_before_drop();
COMMENT ON EVENT TRIGGER _pg_paths_before_drop IS 'removes the cache files when the extension is dropped';

-- Named graphs. An argument that is left out or NULL is inferred.

CREATE FUNCTION @extschema@.create_graph(
  name text, edge_tables regclass[] DEFAULT '{}', vertex_tables regclass[] DEFAULT '{}'
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_graph(text, regclass[], regclass[]) IS
  'names a graph, which is then cached for all connections';

CREATE FUNCTION @extschema@.add_vertex_table(
  graph text, vertex_table regclass, key text DEFAULT NULL, label text DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_vertex_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_vertex_table(text, regclass, text, text) IS
  'adds a table of vertices to a named graph';

CREATE FUNCTION @extschema@.add_edge_table(
  graph text, edge_table regclass, source text DEFAULT NULL, target text DEFAULT NULL,
  source_table regclass DEFAULT NULL, target_table regclass DEFAULT NULL,
  key text DEFAULT NULL, label text DEFAULT NULL, label_column text DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_edge_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_edge_table(text, regclass, text, text, regclass, regclass, text, text, text) IS
  'adds a table of edges to a named graph, with the vertex tables that it refers to';

CREATE FUNCTION @extschema@.remove_graph_table(graph text, graph_table regclass)
  RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_remove_graph_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.remove_graph_table(text, regclass) IS 'takes a table out of a named graph';

CREATE FUNCTION @extschema@.drop_graph(name text, if_exists boolean DEFAULT false)
  RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.drop_graph(text, boolean) IS
  'drops a named graph with its path indexes and triggers, and keeps its tables';

CREATE VIEW @extschema@.path_graphs AS
WITH vertices AS (
  SELECT graph, ordinal, label, holds_documents,
         @extschema@._pg_paths_reference_table(relation) AS graph_table,
         @extschema@._pg_paths_reference_name(key) AS key
  FROM @extschema@._pg_paths_vertex_table
  WHERE @extschema@._pg_paths_reference_table(relation) IS NOT NULL
), edges AS (
  SELECT graph, ordinal, label, source_link, source_label, target_link, target_label,
         @extschema@._pg_paths_reference_table(relation) AS graph_table,
         ARRAY(SELECT @extschema@._pg_paths_reference_name(part)
               FROM pg_catalog.unnest(key) AS part) AS key,
         @extschema@._pg_paths_reference_name(source) AS source,
         @extschema@._pg_paths_reference_name(target) AS target,
         @extschema@._pg_paths_reference_name(label_column) AS label_column,
         label_column IS NOT NULL AS has_label_column
  FROM @extschema@._pg_paths_edge_table
  WHERE @extschema@._pg_paths_reference_table(relation) IS NOT NULL
), members AS (
  SELECT graph, ordinal, 'vertex' AS kind, graph_table, label, ARRAY[key] AS key,
         NULL AS source, NULL AS target,
         NULL::regclass AS source_table, NULL::regclass AS target_table, NULL AS label_column,
         CASE WHEN key IS NULL THEN 'column dropped' END AS problem
  FROM vertices
  UNION ALL
  SELECT e.graph, e.ordinal, 'edge', e.graph_table, e.label, e.key,
         e.source, e.target, s.graph_table, t.graph_table, e.label_column,
         CASE
           WHEN e.source IS NULL OR e.target IS NULL
             OR EXISTS (SELECT FROM pg_catalog.unnest(e.key) AS part WHERE part IS NULL)
             OR e.has_label_column AND e.label_column IS NULL
           THEN 'column dropped'
           WHEN e.source_label IS NOT NULL AND s.label IS NULL
             OR e.target_label IS NOT NULL AND t.label IS NULL
             OR (e.source_link = 'o' OR e.target_link = 'o')
               AND NOT EXISTS (SELECT FROM vertices v WHERE v.graph = e.graph AND v.holds_documents)
           THEN 'vertex table dropped'
         END
  FROM edges e
  LEFT JOIN vertices s ON s.graph = e.graph AND s.label = e.source_label
  LEFT JOIN vertices t ON t.graph = e.graph AND t.label = e.target_label
)
SELECT g.graph, @extschema@._pg_paths_reference_name(g.owner) AS owner, m.kind, m.graph_table,
       m.label, m.key, m.source, m.target, m.source_table, m.target_table, m.label_column, m.problem
FROM @extschema@._pg_paths_graph g
LEFT JOIN members m ON m.graph = g.graph
ORDER BY g.graph, m.kind DESC, m.ordinal;
COMMENT ON VIEW @extschema@.path_graphs IS 'a row for each table of each named graph';
GRANT SELECT ON @extschema@.path_graphs TO PUBLIC;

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

-- The cache and path indexes

CREATE FUNCTION @extschema@.warm_graph(graph text, weight text DEFAULT NULL) RETURNS void
    AS 'MODULE_PATHNAME', 'pg_paths_warm_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.warm_graph IS 'loads a graph into the cache, and rebuilds its path indexes';

CREATE FUNCTION @extschema@.create_path_index(graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound')
    RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_path_index IS 'speeds up cheapest paths on a road-like named graph';

CREATE FUNCTION @extschema@.drop_path_index(graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound')
    RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.drop_path_index IS 'removes a path index';

CREATE FUNCTION @extschema@._pg_paths_cache()
    RETURNS TABLE (graph text, kind text, shared boolean, state text, description text, vertices bigint,
                   edges bigint, bytes bigint, built_at timestamptz, pending_changes bigint, progress float8)
    AS 'MODULE_PATHNAME', 'pg_paths_cache' LANGUAGE c ROWS 10;
COMMENT ON FUNCTION @extschema@._pg_paths_cache IS 'the rows of the view path_cache';

CREATE VIEW @extschema@.path_cache AS
    SELECT graph, kind, shared, state, description, vertices, edges, bytes, built_at,
           clock_timestamp() - built_at AS age, pending_changes, progress
    FROM @extschema@._pg_paths_cache();
COMMENT ON VIEW @extschema@.path_cache IS 'cached graphs, their weight and filter layers, and path indexes';
GRANT SELECT ON @extschema@.path_cache TO PUBLIC;

-- GQL and AQL

CREATE FUNCTION @extschema@._pg_paths_gql(text, text, jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_gql' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@._pg_paths_gql IS 'runs a GQL query for gql()';

CREATE FUNCTION @extschema@._pg_paths_aql(text, jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_aql' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@._pg_paths_aql IS 'runs an AQL query for aql()';

-- These two are inlined, which leaves the call in a select list, where a LIMIT can stop it.
CREATE FUNCTION @extschema@.gql(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT @extschema@._pg_paths_gql($1, $2, $3); END;
COMMENT ON FUNCTION @extschema@.gql IS 'rows of a GQL query, as JSON objects';

CREATE FUNCTION @extschema@.aql(query text, bind_vars jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT @extschema@._pg_paths_aql($1, $2); END;
COMMENT ON FUNCTION @extschema@.aql IS 'results of an AQL query, as JSON values';

CREATE FUNCTION @extschema@.gql_table(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_gql_table' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@.gql_table IS 'rows of a GQL query, in the columns that the caller lists';

-- What the statement of a running query calls

CREATE FUNCTION @extschema@._pg_paths_matches(
    search integer, sources text[], targets text[], arguments text[],
    OUT source text, OUT target text, OUT hops bigint, OUT cost float8,
    OUT vertices text[], OUT edges text[], OUT bound text[], OUT bound_ends integer[]
) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_matches' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION @extschema@._pg_paths_matches IS 'runs one of the searches of a GQL or AQL query';

-- The same under a LIMIT. This estimate keeps it off the side of a join that is read in advance.
CREATE FUNCTION @extschema@._pg_paths_many_matches(
    search integer, sources text[], targets text[], arguments text[],
    OUT source text, OUT target text, OUT hops bigint, OUT cost float8,
    OUT vertices text[], OUT edges text[], OUT bound text[], OUT bound_ends integer[]
) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_matches' LANGUAGE c STABLE ROWS 1e12;
COMMENT ON FUNCTION @extschema@._pg_paths_many_matches IS 'runs a search that a LIMIT is to stop';

-- At this cost, the planner puts it off until after a sort and its LIMIT.
CREATE FUNCTION @extschema@._pg_paths_property(reference text, slot integer, of_type anyelement)
    RETURNS anyelement
    AS 'MODULE_PATHNAME', 'pg_paths_property' LANGUAGE c STABLE COST 11;
COMMENT ON FUNCTION @extschema@._pg_paths_property IS 'reads a vertex or edge for a GQL or AQL query';

CREATE FUNCTION @extschema@._pg_paths_announce(list jsonb, announcer integer) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_announce' LANGUAGE c STABLE STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_announce IS 'notes vertices or edges that are best read together';

-- Operations of both query languages on values whose type is known only when the query runs

CREATE FUNCTION @extschema@._pg_paths_value(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN nullif(v, 'null');
COMMENT ON FUNCTION @extschema@._pg_paths_value IS 'JSON null as SQL NULL';

CREATE FUNCTION @extschema@._pg_paths_text(v jsonb) RETURNS text IMMUTABLE
    RETURN v #>> '{}';
COMMENT ON FUNCTION @extschema@._pg_paths_text IS 'a JSON value as text, without quotes';

CREATE FUNCTION @extschema@._pg_paths_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN jsonb_array_length(v) >= 0 THEN v END;
COMMENT ON FUNCTION @extschema@._pg_paths_list IS 'a JSON array, or an error';

CREATE FUNCTION @extschema@._pg_paths_item(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE
    RETURN @extschema@._pg_paths_value(CASE
        WHEN jsonb_typeof(v) = 'object' THEN v -> @extschema@._pg_paths_text(key)
        WHEN jsonb_typeof(v) = 'array' AND jsonb_typeof(key) = 'number' THEN v -> trunc(key::numeric)::integer
    END);
COMMENT ON FUNCTION @extschema@._pg_paths_item IS 'an item of a list, or a field of an object';

CREATE FUNCTION @extschema@._pg_paths_slice(list jsonb, first bigint, stop bigint) RETURNS jsonb IMMUTABLE STRICT
    RETURN to_jsonb(ARRAY(
        SELECT item FROM jsonb_array_elements(list) WITH ORDINALITY AS l(item, n)
        WHERE n > CASE WHEN first < 0 THEN jsonb_array_length(list) + first ELSE first END
            AND n <= CASE WHEN stop < 0 THEN jsonb_array_length(list) + stop ELSE stop END));
COMMENT ON FUNCTION @extschema@._pg_paths_slice IS 'part of a list; negative bounds count from its end';

CREATE FUNCTION @extschema@._pg_paths_reverse(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN to_jsonb(reverse(@extschema@._pg_paths_text(v)))
        WHEN 'array' THEN to_jsonb(ARRAY(
            SELECT item FROM jsonb_array_elements(v) WITH ORDINALITY AS l(item, n) ORDER BY n DESC))
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_reverse IS 'a list or a string in reverse order';

CREATE FUNCTION @extschema@._pg_paths_range(first bigint, last bigint, step bigint DEFAULT 1) RETURNS jsonb IMMUTABLE STRICT
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
BEGIN
    IF (last::numeric - first) / nullif(step, 0) >= 10000000 THEN
        RAISE 'range from % to % is too long', first, last
            USING ERRCODE = 'program_limit_exceeded', HINT = 'A range has at most 10,000,000 elements.';
    END IF;
    RETURN to_jsonb(ARRAY(SELECT generate_series(first, last, step)));
END
$$;
COMMENT ON FUNCTION @extschema@._pg_paths_range IS 'a list of integers';

CREATE FUNCTION @extschema@._pg_paths_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN list IS NOT NULL THEN
        v IN (SELECT @extschema@._pg_paths_value(item) FROM jsonb_array_elements(list) AS item)
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_in IS 'IN for a JSON array, with the nulls of SQL';

CREATE FUNCTION @extschema@._pg_paths_type_rank(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN to_jsonb(array_position('{"null", boolean, number, string, array, object}', jsonb_typeof(v)));
COMMENT ON FUNCTION @extschema@._pg_paths_type_rank IS 'the place of a JSON type in the order of values';

-- Not a recursive function: one whose body is bound to itself could not be restored by pg_upgrade.
CREATE FUNCTION @extschema@._pg_paths_list_sort_key(list jsonb) RETURNS jsonb[] IMMUTABLE STRICT
    RETURN ARRAY(
        WITH RECURSIVE parts(part, place) AS (
            SELECT list, '{}'::bigint[]
            UNION ALL
            SELECT item, place || n
            FROM parts, jsonb_array_elements(CASE jsonb_typeof(part) WHEN 'array' THEN part END)
                WITH ORDINALITY AS l(item, n))
        SELECT token FROM parts, LATERAL (
            SELECT @extschema@._pg_paths_type_rank(part), -1::bigint
            UNION ALL SELECT part, 0 WHERE jsonb_typeof(part) <> 'array'
            UNION ALL SELECT '0', 2147483647 WHERE jsonb_typeof(part) = 'array') AS tokens(token, n)
        ORDER BY place || n);
COMMENT ON FUNCTION @extschema@._pg_paths_list_sort_key IS 'a list flattened, with a mark at the end of each list in it';

CREATE FUNCTION @extschema@._pg_paths_sort_key(v jsonb) RETURNS jsonb[] IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'array' THEN @extschema@._pg_paths_list_sort_key(v)
        WHEN v IS NOT NULL THEN ARRAY[@extschema@._pg_paths_type_rank(v), v]
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_sort_key IS 'sorts values by type, and lists item by item';

-- GQL's operators and functions that SQL lacks

CREATE FUNCTION @extschema@._pg_paths_compare(a jsonb, b jsonb) RETURNS integer IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(a) <> jsonb_typeof(b) THEN NULL
        WHEN jsonb_typeof(a) = 'array' THEN btarraycmp(@extschema@._pg_paths_sort_key(a), @extschema@._pg_paths_sort_key(b))
        ELSE jsonb_cmp(a, b)
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_compare IS 'orders two values of the same type';

CREATE FUNCTION @extschema@._pg_paths_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'string' THEN @extschema@._pg_paths_text(v) END;
COMMENT ON FUNCTION @extschema@._pg_paths_string IS 'a JSON string as text, or NULL for any other value';

CREATE FUNCTION @extschema@._pg_paths_add(a jsonb, b jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE
        WHEN 'array' IN (jsonb_typeof(a), jsonb_typeof(b)) THEN a || b
        WHEN 'string' IN (jsonb_typeof(a), jsonb_typeof(b))
            THEN to_jsonb(@extschema@._pg_paths_text(a) || @extschema@._pg_paths_text(b))
        ELSE to_jsonb(a::numeric + b::numeric)
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_add IS 'adds numbers, or joins strings or lists';

CREATE FUNCTION @extschema@._pg_paths_size(v jsonb) RETURNS integer IMMUTABLE
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN length(@extschema@._pg_paths_text(v))
        ELSE jsonb_array_length(coalesce(v -> 'edges', v))
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_size IS 'the length of a string, a list or a path';

CREATE FUNCTION @extschema@._pg_paths_distinct(list jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN to_jsonb(ARRAY(
        SELECT item FROM jsonb_array_elements(list) WITH ORDINALITY AS l(item, n) GROUP BY item ORDER BY min(n)));
COMMENT ON FUNCTION @extschema@._pg_paths_distinct IS 'a list with each item only where it first occurs';

CREATE FUNCTION @extschema@._pg_paths_keys(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN to_jsonb(ARRAY(SELECT jsonb_object_keys(v)));
COMMENT ON FUNCTION @extschema@._pg_paths_keys IS 'the keys of an object';

CREATE FUNCTION @extschema@._pg_paths_split(v text, separator text) RETURNS jsonb IMMUTABLE STRICT
    RETURN to_jsonb(string_to_array(v, separator));
COMMENT ON FUNCTION @extschema@._pg_paths_split IS 'the parts of a string';

CREATE FUNCTION @extschema@._pg_paths_substring(v text, skipped integer, size integer DEFAULT 1073741823) RETURNS text IMMUTABLE
    RETURN substr(v, skipped + 1, size);
COMMENT ON FUNCTION @extschema@._pg_paths_substring IS 'part of a string, counted from 0';

CREATE FUNCTION @extschema@._pg_paths_ends_with(v text, ending text) RETURNS boolean IMMUTABLE
    RETURN starts_with(reverse(v), reverse(ending));
COMMENT ON FUNCTION @extschema@._pg_paths_ends_with IS 'tests the end of a string';

CREATE FUNCTION @extschema@._pg_paths_matches_whole(v text, pattern text) RETURNS boolean IMMUTABLE
    RETURN v ~ regexp_replace(pattern, '^(\(\?[a-z]+\))?(.*)$', '\1^(?:\2)$');
COMMENT ON FUNCTION @extschema@._pg_paths_matches_whole IS 'matches a whole string to a regular expression';

CREATE FUNCTION @extschema@._pg_paths_to_float(v text) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v ~ '^\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*$' THEN v::float8 END;
COMMENT ON FUNCTION @extschema@._pg_paths_to_float IS 'the number that a string spells, or NULL';

CREATE FUNCTION @extschema@._pg_paths_to_integer(v text) RETURNS bigint IMMUTABLE
    RETURN CASE WHEN @extschema@._pg_paths_to_float(v) IS NOT NULL THEN trunc(v::numeric)::bigint END;
COMMENT ON FUNCTION @extschema@._pg_paths_to_integer IS 'the whole part of the number that a string spells';

CREATE FUNCTION @extschema@._pg_paths_is_label(actual text, wanted text) RETURNS boolean IMMUTABLE
    RETURN coalesce(lower(actual) = lower(wanted), false);
COMMENT ON FUNCTION @extschema@._pg_paths_is_label IS 'tests a label that is read from a column';

CREATE FUNCTION @extschema@._pg_paths_tie(cost float8) RETURNS numeric IMMUTABLE
    RETURN to_char(cost, '9.99999999999EEEE')::numeric;
COMMENT ON FUNCTION @extschema@._pg_paths_tie IS 'a cost without the digits that do not break a tie';

CREATE FUNCTION @extschema@._pg_paths_locator(reference text) RETURNS text IMMUTABLE
    RETURN substr(reference, strpos(reference, ':') + 1);
COMMENT ON FUNCTION @extschema@._pg_paths_locator IS 'the key in a reference to a vertex';

CREATE FUNCTION @extschema@._pg_paths_collection(id text) RETURNS text IMMUTABLE
    RETURN substring(id FROM '^([^/]*)/');
COMMENT ON FUNCTION @extschema@._pg_paths_collection IS 'the table that an _id names';

-- AQL's operators and functions, which take values of any type

CREATE FUNCTION @extschema@._pg_paths_aql_id(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'string' THEN @extschema@._pg_paths_text(v)
        WHEN jsonb_typeof(v -> '_id') = 'string' THEN v ->> '_id'
    END;
COMMENT ON FUNCTION @extschema@._pg_paths_aql_id IS 'the _id that a value stands for';

CREATE FUNCTION @extschema@._pg_paths_aql_key(id text) RETURNS text IMMUTABLE
    RETURN substr(id, strpos(id, '/') + 1);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_key IS 'the _key in an _id';

CREATE FUNCTION @extschema@._pg_paths_aql_is_list(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(jsonb_typeof(v) = 'array', false);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_is_list IS 'tests for a list';

CREATE FUNCTION @extschema@._pg_paths_aql_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'array' THEN v ELSE '[]' END;
COMMENT ON FUNCTION @extschema@._pg_paths_aql_list IS 'a list, or an empty one for any other value';

CREATE FUNCTION @extschema@._pg_paths_aql_truth(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(v NOT IN ('false', '0', '""'), false);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_truth IS 'any value as a boolean';

CREATE FUNCTION @extschema@._pg_paths_aql_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'number' THEN v::numeric
        WHEN 'boolean' THEN v::boolean::integer
        WHEN 'string' THEN @extschema@._pg_paths_to_float(@extschema@._pg_paths_text(v))::numeric
        WHEN 'array' THEN CASE WHEN v -> 1 IS NULL THEN @extschema@._pg_paths_to_float(v ->> 0)::numeric END
    END, 0);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_number IS 'any value as a number';

CREATE FUNCTION @extschema@._pg_paths_aql_equal(a jsonb, b jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(a, 'null') = coalesce(b, 'null');
COMMENT ON FUNCTION @extschema@._pg_paths_aql_equal IS 'equality in which null is a value';

CREATE FUNCTION @extschema@._pg_paths_aql_compare(a jsonb, b jsonb) RETURNS integer IMMUTABLE
    RETURN btarraycmp(@extschema@._pg_paths_sort_key(coalesce(a, 'null')), @extschema@._pg_paths_sort_key(coalesce(b, 'null')));
COMMENT ON FUNCTION @extschema@._pg_paths_aql_compare IS 'orders any two values';

CREATE FUNCTION @extschema@._pg_paths_aql_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(v, 'null') IN (SELECT jsonb_array_elements(@extschema@._pg_paths_aql_list(list)));
COMMENT ON FUNCTION @extschema@._pg_paths_aql_in IS 'IN in which null is a value';

CREATE FUNCTION @extschema@._pg_paths_aql_range(first numeric, last numeric) RETURNS jsonb IMMUTABLE
    RETURN @extschema@._pg_paths_range(trunc(first)::bigint, trunc(last)::bigint, CASE WHEN first > last THEN -1 ELSE 1 END);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_range IS 'the integers from one number to another, up or down';

CREATE FUNCTION @extschema@._pg_paths_aql_divide(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a / nullif(b, 0));
COMMENT ON FUNCTION @extschema@._pg_paths_aql_divide IS 'a quotient, or NULL for a division by zero';

CREATE FUNCTION @extschema@._pg_paths_aql_modulo(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a % nullif(b, 0));
COMMENT ON FUNCTION @extschema@._pg_paths_aql_modulo IS 'a remainder, or NULL for a division by zero';

CREATE FUNCTION @extschema@._pg_paths_aql_round(v numeric) RETURNS numeric IMMUTABLE
    RETURN floor(v + 0.5);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_round IS 'rounds halves up';

CREATE FUNCTION @extschema@._pg_paths_aql_length(v jsonb) RETURNS integer IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'array' THEN jsonb_array_length(v)
        WHEN 'object' THEN jsonb_array_length(@extschema@._pg_paths_keys(v))
        WHEN 'boolean' THEN v::boolean::integer
        ELSE length(@extschema@._pg_paths_text(v))
    END, 0);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_length IS 'the length of any value';

CREATE FUNCTION @extschema@._pg_paths_aql_sum(list jsonb) RETURNS numeric IMMUTABLE
    RETURN (
        SELECT CASE WHEN @extschema@._pg_paths_aql_is_list(list) AND bool_and(jsonb_typeof(item) = 'number') IS NOT FALSE
            THEN trim_scale(coalesce(sum(item::numeric) FILTER (WHERE jsonb_typeof(item) = 'number'), 0)) END
        FROM jsonb_array_elements(@extschema@._pg_paths_aql_list(list)) AS item WHERE item <> 'null');
COMMENT ON FUNCTION @extschema@._pg_paths_aql_sum IS 'the sum of a list of numbers and nulls';

CREATE FUNCTION @extschema@._pg_paths_aql_average(list jsonb) RETURNS numeric IMMUTABLE
    RETURN @extschema@._pg_paths_aql_divide(
        @extschema@._pg_paths_aql_sum(list),
        (SELECT count(*) FROM jsonb_array_elements(list) AS item WHERE item <> 'null'));
COMMENT ON FUNCTION @extschema@._pg_paths_aql_average IS 'the mean of a list of numbers and nulls';

CREATE FUNCTION @extschema@._pg_paths_aql_min(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY @extschema@._pg_paths_sort_key(item) LIMIT 1);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_min IS 'the least item of a list that is not null';

CREATE FUNCTION @extschema@._pg_paths_aql_max(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY @extschema@._pg_paths_sort_key(item) DESC LIMIT 1);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_max IS 'the greatest item of a list that is not null';

CREATE FUNCTION @extschema@._pg_paths_aql_join(separator text, parts jsonb) RETURNS text IMMUTABLE
    RETURN array_to_string(ARRAY(SELECT jsonb_array_elements_text(
        CASE WHEN jsonb_array_length(parts) = 1 AND jsonb_typeof(parts -> 0) = 'array' THEN parts -> 0 ELSE parts END
    )), separator);
COMMENT ON FUNCTION @extschema@._pg_paths_aql_join IS 'values, or the items of a single list, in one string';

-- Drawing

CREATE FUNCTION @extschema@._pg_paths_draw_path(internal, anyarray, text[], float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_draw_path' LANGUAGE c STABLE PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_draw_path IS 'the transition function of paths_to_dot';

CREATE FUNCTION @extschema@._pg_paths_finish_drawing(internal) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_finish_drawing' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION @extschema@._pg_paths_finish_drawing IS 'the final function of paths_to_dot';

CREATE AGGREGATE @extschema@.paths_to_dot(vertices anyarray, edges text[], cost float8) (
    STYPE = internal,
    SFUNC = @extschema@._pg_paths_draw_path,
    FINALFUNC = @extschema@._pg_paths_finish_drawing,
    PARALLEL = SAFE
);
COMMENT ON AGGREGATE @extschema@.paths_to_dot(anyarray, text[], float8) IS
    'paths as a Graphviz diagram, with the cheapest marked';
