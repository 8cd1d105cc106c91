\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit

CREATE SCHEMA _pg_paths;
COMMENT ON SCHEMA _pg_paths IS 'the internal objects of the extension pg_paths';
GRANT USAGE ON SCHEMA _pg_paths TO PUBLIC;

-- An object whose name is not qualified is internal. With the extension's own schema off the path,
-- no function or operator that is there already can stand in for the server's.
SET LOCAL search_path = _pg_paths, pg_temp;

-- The stored definitions of named graphs. src/store/definition/storage.cpp reads the columns by
-- position. There are no foreign keys, so a parallel restore may fill the tables in any order.

CREATE TYPE _pg_paths_reference;

CREATE FUNCTION _pg_paths_reference_in(cstring) RETURNS _pg_paths_reference
  AS 'MODULE_PATHNAME', 'pg_paths_reference_in' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_reference_in IS 'I/O';

CREATE FUNCTION _pg_paths_reference_out(_pg_paths_reference) RETURNS cstring
  AS 'MODULE_PATHNAME', 'pg_paths_reference_out' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_reference_out IS 'I/O';

CREATE TYPE _pg_paths_reference (
  INPUT = _pg_paths_reference_in,
  OUTPUT = _pg_paths_reference_out,
  INTERNALLENGTH = 8,
  ALIGNMENT = int4
);
COMMENT ON TYPE _pg_paths_reference IS 'a role, table or column, stored by number and dumped by name';

CREATE TABLE _pg_paths_graph (
  graph text COLLATE pg_catalog."C" PRIMARY KEY,
  owner _pg_paths_reference NOT NULL
) USING heap;
COMMENT ON TABLE _pg_paths_graph IS 'named graphs; see the view path_graphs';

CREATE TABLE _pg_paths_vertex_table (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  label text NOT NULL,
  relation _pg_paths_reference NOT NULL,
  key _pg_paths_reference NOT NULL,
  key_is_guessed boolean NOT NULL,
  came_with_edges boolean NOT NULL,
  holds_documents boolean NOT NULL,
  composite_key _pg_paths_reference[],
  extra_labels text[],
  handle text,
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE _pg_paths_vertex_table IS 'vertex tables of named graphs; see the view path_graphs';

-- A link is one of the letters in src/store/definition/definition.h. The label of an end is the
-- handle of its vertex table, or that table's label if it has none.
CREATE TABLE _pg_paths_edge_table (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  label text NOT NULL,
  relation _pg_paths_reference NOT NULL,
  source _pg_paths_reference NOT NULL,
  source_link "char" NOT NULL,
  source_label text,
  target _pg_paths_reference NOT NULL,
  target_link "char" NOT NULL,
  target_label text,
  key _pg_paths_reference[] NOT NULL,
  label_column _pg_paths_reference,
  composite_source _pg_paths_reference[],
  composite_target _pg_paths_reference[],
  extra_labels text[],
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE _pg_paths_edge_table IS 'edge tables of named graphs; see the view path_graphs';

CREATE TABLE _pg_paths_index (
  graph text COLLATE pg_catalog."C",
  ordinal integer,
  weight text,
  direction text NOT NULL,
  weight_columns _pg_paths_reference[] NOT NULL,
  reverse_weight text,
  reverse_weight_columns _pg_paths_reference[],
  default_weight float8,
  closes_null_weights boolean,
  one_way boolean,
  search_path text[],
  PRIMARY KEY (graph, ordinal)
) USING heap;
COMMENT ON TABLE _pg_paths_index IS 'path indexes of named graphs; see the view path_cache';

CREATE FUNCTION _pg_paths_definition_changed() RETURNS trigger
  AS 'MODULE_PATHNAME', 'pg_paths_definition_changed' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_definition_changed IS 'tells all connections of a restored definition';
REVOKE ALL ON FUNCTION _pg_paths_definition_changed FROM PUBLIC;

-- Like the system catalogs, definitions are open to all readers, which pg_dump needs too. Logical
-- replication fires only row triggers, and only those that are always enabled.
DO $$
DECLARE
  stored pg_catalog.regclass;
BEGIN
  FOREACH stored IN ARRAY ARRAY[
    '_pg_paths_graph', '_pg_paths_vertex_table',
    '_pg_paths_edge_table', '_pg_paths_index']::regclass[]
  LOOP
    PERFORM pg_catalog.pg_extension_config_dump(stored, '');
    EXECUTE pg_catalog.format($commands$
      GRANT SELECT ON %1$s TO PUBLIC;
      CREATE TRIGGER changed AFTER INSERT OR UPDATE OR DELETE ON %1$s
        FOR EACH ROW EXECUTE FUNCTION %2$s();
      CREATE TRIGGER truncated AFTER TRUNCATE ON %1$s
        EXECUTE FUNCTION %2$s();
      ALTER TABLE %1$s ENABLE ALWAYS TRIGGER changed, ENABLE ALWAYS TRIGGER truncated
    $commands$, stored, '_pg_paths_definition_changed');
  END LOOP;
END
$$;

CREATE FUNCTION _pg_paths_reference_name(_pg_paths_reference) RETURNS text
  AS 'MODULE_PATHNAME', 'pg_paths_reference_name' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_reference_name IS 'the name of the object, or NULL if it was dropped';

CREATE FUNCTION _pg_paths_reference_table(_pg_paths_reference) RETURNS regclass
  AS 'MODULE_PATHNAME', 'pg_paths_reference_table' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _pg_paths_reference_table IS 'the table, or NULL if it was dropped';

CREATE FUNCTION _pg_paths_reference_names(_pg_paths_reference[]) RETURNS text[]
  LANGUAGE sql STABLE STRICT PARALLEL SAFE
  RETURN ARRAY(SELECT _pg_paths_reference_name(part) FROM pg_catalog.unnest($1) AS part);
COMMENT ON FUNCTION _pg_paths_reference_names IS 'the name of each object, or NULL where it was dropped';

CREATE FUNCTION _pg_paths_definition_received() RETURNS trigger
  AS 'MODULE_PATHNAME', 'pg_paths_definition_received' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_definition_received IS 'keeps replicated definitions off the graphs of a subscriber';
REVOKE ALL ON FUNCTION _pg_paths_definition_received FROM PUBLIC;

DO $$
DECLARE
  stored pg_catalog.regclass;
BEGIN
  FOREACH stored IN ARRAY ARRAY[
    '_pg_paths._pg_paths_graph', '_pg_paths._pg_paths_vertex_table',
    '_pg_paths._pg_paths_edge_table', '_pg_paths._pg_paths_index']::regclass[]
  LOOP
    EXECUTE pg_catalog.format($commands$
      CREATE OR REPLACE TRIGGER received BEFORE INSERT OR UPDATE OR DELETE ON %1$s
        FOR EACH ROW EXECUTE FUNCTION _pg_paths._pg_paths_definition_received();
      ALTER TABLE %1$s ENABLE REPLICA TRIGGER received
    $commands$, stored);
  END LOOP;
END
$$;

-- Change tracking

-- Dumps name these two in the triggers of users' tables, so they stay where version 0.1.0 has them.
CREATE FUNCTION @extschema@._pg_paths_note_row(oid, tid) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_note_row' LANGUAGE c STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_note_row IS 'notes a changed row, as the condition of a trigger';
-- Every writer runs it, whatever the default privileges are.
GRANT EXECUTE ON FUNCTION @extschema@._pg_paths_note_row TO PUBLIC;

CREATE FUNCTION @extschema@._pg_paths_track() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_track IS 'marks the triggers that track the tables of named graphs';

CREATE TABLE _pg_paths_changes (
    relation oid NOT NULL,
    xid bigint NOT NULL,
    pruned_through bigint,
    tids bytea
) WITH (vacuum_truncate = false, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
ALTER TABLE _pg_paths_changes ALTER tids SET STORAGE PLAIN, REPLICA IDENTITY NOTHING;
CREATE INDEX _pg_paths_changes_index ON _pg_paths_changes (relation, xid);
COMMENT ON TABLE _pg_paths_changes IS 'recently changed rows of the tables of named graphs';

-- Rows from the initial copy of a logical subscription, or rows deleted by hand, would mislead.
CREATE FUNCTION _pg_paths_skip_row() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_skip_row IS 'keeps SQL from changing the change records';
CREATE TRIGGER skip_row BEFORE INSERT OR UPDATE OR DELETE ON _pg_paths_changes
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_skip_row();
ALTER TABLE _pg_paths_changes ENABLE ALWAYS TRIGGER skip_row;

-- Default privileges may have granted access to the new table.
DO $$
DECLARE
    grantee text;
BEGIN
    FOR grantee IN
        SELECT DISTINCT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
        FROM pg_class c, aclexplode(c.relacl) a
        WHERE c.oid = '_pg_paths_changes'::regclass AND a.grantee <> c.relowner
    LOOP
        EXECUTE 'REVOKE ALL ON _pg_paths_changes FROM ' || grantee;
    END LOOP;
END
$$;

CREATE FUNCTION _pg_paths_before_drop() RETURNS event_trigger
    AS 'MODULE_PATHNAME', 'pg_paths_before_drop' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_before_drop IS 'removes the cache files when the extension is dropped';
CREATE EVENT TRIGGER _pg_paths_before_drop ON ddl_command_start
    WHEN TAG IN ('DROP EXTENSION', 'DROP SCHEMA') EXECUTE FUNCTION _pg_paths_before_drop();
COMMENT ON EVENT TRIGGER _pg_paths_before_drop IS 'removes the cache files when the extension is dropped';

-- Named graphs. An argument that is left out or NULL is inferred.

CREATE FUNCTION @extschema@.create_graph(
  name text, edge_tables regclass[] DEFAULT '{}', vertex_tables regclass[] DEFAULT '{}',
  replace boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_graph IS
  'names a graph, which is then cached for all connections';

CREATE FUNCTION @extschema@.add_vertex_table(
  graph text, vertex_table regclass, key text DEFAULT NULL, label text DEFAULT NULL,
  extra_labels text[] DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_vertex_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_vertex_table IS
  'adds a table of vertices to a named graph';

CREATE FUNCTION @extschema@.add_edge_table(
  graph text, edge_table regclass, source text DEFAULT NULL, target text DEFAULT NULL,
  source_table regclass DEFAULT NULL, target_table regclass DEFAULT NULL,
  key text DEFAULT NULL, label text DEFAULT NULL, label_column text DEFAULT NULL,
  extra_labels text[] DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_edge_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_edge_table IS
  'adds a table of edges to a named graph, with the vertex tables that it refers to';

CREATE FUNCTION @extschema@.remove_graph_table(graph text, graph_table regclass)
  RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_remove_graph_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.remove_graph_table IS 'takes a table out of a named graph';

CREATE FUNCTION @extschema@.drop_graph(name text, if_exists boolean DEFAULT false)
  RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.drop_graph IS
  'drops a named graph with its path indexes and triggers, and keeps its tables';

CREATE VIEW @extschema@.path_graphs AS
WITH vertices AS (
  SELECT graph, ordinal, label, extra_labels, coalesce(handle, label) AS handle, holds_documents,
         relation, _pg_paths_reference_table(relation) AS graph_table,
         _pg_paths_reference_names(coalesce(composite_key, ARRAY[key])) AS key
  FROM _pg_paths_vertex_table
), edges AS (
  SELECT graph, ordinal, label, extra_labels, source_link, source_label, target_link, target_label,
         relation, _pg_paths_reference_table(relation) AS graph_table,
         _pg_paths_reference_names(key) AS key,
         _pg_paths_reference_names(coalesce(composite_source, ARRAY[source])) AS source,
         _pg_paths_reference_names(coalesce(composite_target, ARRAY[target])) AS target,
         _pg_paths_reference_name(label_column) AS label_column,
         label_column IS NOT NULL AS has_label_column
  FROM _pg_paths_edge_table
), members AS (
  SELECT graph, ordinal, 'vertex' AS kind, relation, graph_table, label, extra_labels, key,
         NULL AS source, NULL AS target,
         NULL::regclass AS source_table, NULL::regclass AS target_table, NULL AS label_column,
         CASE WHEN pg_catalog.array_position(key, NULL) > 0 THEN 'column dropped' END AS problem
  FROM vertices
  UNION ALL
  SELECT e.graph, e.ordinal, 'edge', e.relation, e.graph_table, e.label, e.extra_labels, e.key,
         nullif(pg_catalog.array_to_string(e.source, ', '), ''),
         nullif(pg_catalog.array_to_string(e.target, ', '), ''),
         s.graph_table, t.graph_table, e.label_column,
         CASE
           WHEN pg_catalog.array_position(e.source || e.target || e.key, NULL) > 0
             OR e.has_label_column AND e.label_column IS NULL
           THEN 'column dropped'
           WHEN e.source_label IS NOT NULL AND s.graph_table IS NULL
             OR e.target_label IS NOT NULL AND t.graph_table IS NULL
             OR (e.source_link = 'o' OR e.target_link = 'o') AND NOT EXISTS (
               SELECT FROM vertices v
               WHERE v.graph = e.graph AND v.holds_documents AND v.graph_table IS NOT NULL)
           THEN 'vertex table dropped'
         END
  FROM edges e
  LEFT JOIN vertices s ON s.graph = e.graph AND s.handle = e.source_label
  LEFT JOIN vertices t ON t.graph = e.graph AND t.handle = e.target_label
)
SELECT g.graph, _pg_paths_reference_name(g.owner) AS owner, m.kind, m.graph_table,
       m.label, m.key, m.source, m.target, m.source_table, m.target_table, m.label_column,
       CASE
         WHEN m.relation::text = '?' THEN 'table missing when replicated'
         WHEN m.kind IS NOT NULL AND m.graph_table IS NULL THEN 'table dropped'
         ELSE m.problem
       END AS problem,
       m.extra_labels
FROM _pg_paths_graph g
LEFT JOIN members m ON m.graph = g.graph
ORDER BY g.graph, m.kind DESC, m.ordinal;
COMMENT ON VIEW @extschema@.path_graphs IS 'a row for each table of each named graph';
GRANT SELECT ON @extschema@.path_graphs TO PUBLIC;

-- Search functions
--
-- A C function in FROM is run to its end before the first row is used. So each public function is
-- a SQL wrapper that the planner inlines, and that calls the C function in a select list, where
-- LIMIT stops it. The C functions all take the graph, the ends, a count and every option.

CREATE FUNCTION _pg_paths_shortest_path(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (step integer, vertex bigint, edge text, cost float8, total_cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_shortest_path' LANGUAGE c STABLE ROWS 20;
COMMENT ON FUNCTION _pg_paths_shortest_path(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind shortest_path';

CREATE FUNCTION @extschema@.shortest_path(
    graph text, source bigint, target bigint,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (step integer, vertex bigint, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.shortest_path(text, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path, a row for each step';

CREATE FUNCTION _pg_paths_shortest_path(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (step integer, vertex text, edge text, cost float8, total_cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_shortest_path' LANGUAGE c STABLE ROWS 20;
COMMENT ON FUNCTION _pg_paths_shortest_path(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind shortest_path';

CREATE FUNCTION @extschema@.shortest_path(
    graph text, source text, target text,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (step integer, vertex text, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.shortest_path(text, text, text, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path, a row for each step';

CREATE FUNCTION _pg_paths_shortest_path(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (step integer, vertex uuid, edge text, cost float8, total_cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_shortest_path' LANGUAGE c STABLE ROWS 20;
COMMENT ON FUNCTION _pg_paths_shortest_path(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind shortest_path';

CREATE FUNCTION @extschema@.shortest_path(
    graph text, source uuid, target uuid,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (step integer, vertex uuid, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.shortest_path(text, uuid, uuid, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path, a row for each step';

CREATE FUNCTION _pg_paths_k_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_paths' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_k_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_paths';

CREATE FUNCTION @extschema@.k_paths(
    graph text, source bigint, target bigint, min_hops bigint DEFAULT 1, max_hops bigint DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_paths(text, bigint, bigint, bigint, bigint, text, text, text, float8, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path within a range of hops';

CREATE FUNCTION _pg_paths_k_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_paths' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_k_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_paths';

CREATE FUNCTION @extschema@.k_paths(
    graph text, source text, target text, min_hops bigint DEFAULT 1, max_hops bigint DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_paths(text, text, text, bigint, bigint, text, text, text, float8, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path within a range of hops';

CREATE FUNCTION _pg_paths_k_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_paths' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION _pg_paths_k_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_paths';

CREATE FUNCTION @extschema@.k_paths(
    graph text, source uuid, target uuid, min_hops bigint DEFAULT 1, max_hops bigint DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_paths(text, uuid, uuid, bigint, bigint, text, text, text, float8, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path within a range of hops';

CREATE FUNCTION _pg_paths_all_cheapest_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_all_cheapest_paths' LANGUAGE c STABLE ROWS 2;
COMMENT ON FUNCTION _pg_paths_all_cheapest_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind all_cheapest_paths';

CREATE FUNCTION @extschema@.all_cheapest_paths(
    graph text, source bigint, target bigint,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.all_cheapest_paths(text, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path of least cost';

CREATE FUNCTION _pg_paths_all_cheapest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_all_cheapest_paths' LANGUAGE c STABLE ROWS 2;
COMMENT ON FUNCTION _pg_paths_all_cheapest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind all_cheapest_paths';

CREATE FUNCTION @extschema@.all_cheapest_paths(
    graph text, source text, target text,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.all_cheapest_paths(text, text, text, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path of least cost';

CREATE FUNCTION _pg_paths_all_cheapest_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_all_cheapest_paths' LANGUAGE c STABLE ROWS 2;
COMMENT ON FUNCTION _pg_paths_all_cheapest_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind all_cheapest_paths';

CREATE FUNCTION @extschema@.all_cheapest_paths(
    graph text, source uuid, target uuid,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.all_cheapest_paths(text, uuid, uuid, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'every path of least cost';

CREATE FUNCTION _pg_paths_k_cheapest_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_cheapest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_k_cheapest_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_cheapest_paths';

CREATE FUNCTION @extschema@.k_cheapest_paths(
    graph text, source bigint, target bigint, k bigint,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_cheapest_paths(text, bigint, bigint, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the k cheapest paths, by rising cost';

CREATE FUNCTION _pg_paths_k_cheapest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_cheapest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_k_cheapest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_cheapest_paths';

CREATE FUNCTION @extschema@.k_cheapest_paths(
    graph text, source text, target text, k bigint,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_cheapest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the k cheapest paths, by rising cost';

CREATE FUNCTION _pg_paths_k_cheapest_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_k_cheapest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_k_cheapest_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind k_cheapest_paths';

CREATE FUNCTION @extschema@.k_cheapest_paths(
    graph text, source uuid, target uuid, k bigint,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.k_cheapest_paths(text, uuid, uuid, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the k cheapest paths, by rising cost';

CREATE FUNCTION _pg_paths_cheapest_paths(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_cheapest_paths' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_cheapest_paths(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind cheapest_paths';

CREATE FUNCTION _pg_paths_cheapest_paths(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_cheapest_paths' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_cheapest_paths(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind cheapest_paths';

CREATE FUNCTION _pg_paths_cheapest_paths(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_cheapest_paths' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_cheapest_paths(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind cheapest_paths';

CREATE FUNCTION @extschema@.cheapest_paths(
    graph text, sources bigint[], targets bigint[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::bigint[], targets::bigint[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.cheapest_paths(text, bigint[], bigint[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path for each connected pair';

CREATE FUNCTION @extschema@.cheapest_paths(
    graph text, sources text[] DEFAULT NULL, targets text[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.cheapest_paths(text, text[], text[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path for each connected pair';

CREATE FUNCTION @extschema@.cheapest_paths(
    graph text, sources uuid[], targets uuid[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::uuid[], targets::uuid[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.cheapest_paths(text, uuid[], uuid[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path for each connected pair';

CREATE FUNCTION @extschema@.cheapest_paths(
    graph text, sources text, targets text DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.cheapest_paths(text, text, text, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'one cheapest path for each connected pair';

CREATE FUNCTION _pg_paths_path_costs(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source bigint, target bigint, cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_costs' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_costs(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_costs';

CREATE FUNCTION _pg_paths_path_costs(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source text, target text, cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_costs' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_costs(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_costs';

CREATE FUNCTION _pg_paths_path_costs(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source uuid, target uuid, cost float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_costs' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_costs(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_costs';

CREATE FUNCTION @extschema@.path_costs(
    graph text, sources bigint[], targets bigint[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source bigint, target bigint, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::bigint[], targets::bigint[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_costs(text, bigint[], bigint[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the least cost for each connected pair';

CREATE FUNCTION @extschema@.path_costs(
    graph text, sources text[] DEFAULT NULL, targets text[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source text, target text, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_costs(text, text[], text[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the least cost for each connected pair';

CREATE FUNCTION @extschema@.path_costs(
    graph text, sources uuid[], targets uuid[] DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source uuid, target uuid, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::uuid[], targets::uuid[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_costs(text, uuid[], uuid[], text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the least cost for each connected pair';

CREATE FUNCTION @extschema@.path_costs(
    graph text, sources text, targets text DEFAULT NULL,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source text, target text, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_costs(text, text, text, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the least cost for each connected pair';

CREATE FUNCTION @extschema@.last_path_search()
    RETURNS TABLE (method text, origin text, vertices_visited bigint, paths bigint, open_ms float8, search_ms float8)
    AS 'MODULE_PATHNAME', 'pg_paths_last_search' LANGUAGE c ROWS 1;
COMMENT ON FUNCTION @extschema@.last_path_search IS 'how the last path search of this connection was answered';

-- The questions around a path. These are wrapped as the searches are, and leave out the options
-- that make no sense for them.

CREATE FUNCTION _pg_paths_nearest_paths(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_nearest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_nearest_paths(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind nearest_paths';

CREATE FUNCTION _pg_paths_path_tree(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex bigint, root bigint, cost float8, hops integer, parent bigint, edge text)
    AS 'MODULE_PATHNAME', 'pg_paths_path_tree' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_tree(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_tree';

CREATE FUNCTION _pg_paths_path_totals(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source bigint, target bigint, paths numeric, total float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_totals' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_totals(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_totals';

CREATE FUNCTION _pg_paths_nearest_paths(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_nearest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_nearest_paths(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind nearest_paths';

CREATE FUNCTION _pg_paths_path_tree(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex text, root text, cost float8, hops integer, parent text, edge text)
    AS 'MODULE_PATHNAME', 'pg_paths_path_tree' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_tree(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_tree';

CREATE FUNCTION _pg_paths_path_totals(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source text, target text, paths numeric, total float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_totals' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_totals(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_totals';

CREATE FUNCTION _pg_paths_nearest_paths(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    AS 'MODULE_PATHNAME', 'pg_paths_nearest_paths' LANGUAGE c STABLE ROWS 10;
COMMENT ON FUNCTION _pg_paths_nearest_paths(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind nearest_paths';

CREATE FUNCTION _pg_paths_path_tree(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex uuid, root uuid, cost float8, hops integer, parent uuid, edge text)
    AS 'MODULE_PATHNAME', 'pg_paths_path_tree' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_tree(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_tree';

CREATE FUNCTION _pg_paths_path_totals(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (source uuid, target uuid, paths numeric, total float8)
    AS 'MODULE_PATHNAME', 'pg_paths_path_totals' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_path_totals(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind path_totals';

CREATE FUNCTION @extschema@.nearest_paths(
    graph text, sources bigint[], targets bigint[], n bigint DEFAULT 1,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_nearest_paths(
        graph, sources::bigint[], targets::bigint[], n, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.nearest_paths(text, bigint[], bigint[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'for each source, a cheapest path to each of its n nearest targets';

CREATE FUNCTION @extschema@.path_tree(
    graph text, sources bigint[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    measure text DEFAULT 'sum',
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (vertex bigint, root bigint, cost float8, hops integer, parent bigint, edge text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_tree(
        graph, sources::bigint[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, max_hops, max_cost, edge_filter, vertex_filter, labels, NULL, allow_negative, use_cache, NULL, NULL, measure, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_tree(text, bigint[], text, text, text, float8, bigint, float8, text, text, text[], boolean, boolean, text, boolean, text[])
    IS 'each vertex in reach, with the last step of a cheapest path from any source';

CREATE FUNCTION @extschema@.path_totals(
    graph text, sources bigint[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source bigint, target bigint, paths numeric, total float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_totals(
        graph, sources::bigint[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_totals(text, bigint[], text, text, text, float8, text, text, text[], boolean, boolean, text[])
    IS 'the number of paths to each vertex in reach, and the sum of the products of their weights';

CREATE FUNCTION @extschema@.nearest_paths(
    graph text, sources text[], targets text[], n bigint DEFAULT 1,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_nearest_paths(
        graph, sources::text[], targets::text[], n, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.nearest_paths(text, text[], text[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'for each source, a cheapest path to each of its n nearest targets';

CREATE FUNCTION @extschema@.path_tree(
    graph text, sources text[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    measure text DEFAULT 'sum',
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (vertex text, root text, cost float8, hops integer, parent text, edge text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_tree(
        graph, sources::text[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, max_hops, max_cost, edge_filter, vertex_filter, labels, NULL, allow_negative, use_cache, NULL, NULL, measure, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_tree(text, text[], text, text, text, float8, bigint, float8, text, text, text[], boolean, boolean, text, boolean, text[])
    IS 'each vertex in reach, with the last step of a cheapest path from any source';

CREATE FUNCTION @extschema@.path_totals(
    graph text, sources text[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source text, target text, paths numeric, total float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_totals(
        graph, sources::text[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_totals(text, text[], text, text, text, float8, text, text, text[], boolean, boolean, text[])
    IS 'the number of paths to each vertex in reach, and the sum of the products of their weights';

CREATE FUNCTION @extschema@.nearest_paths(
    graph text, sources uuid[], targets uuid[], n bigint DEFAULT 1,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_nearest_paths(
        graph, sources::uuid[], targets::uuid[], n, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.nearest_paths(text, uuid[], uuid[], bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'for each source, a cheapest path to each of its n nearest targets';

CREATE FUNCTION @extschema@.path_tree(
    graph text, sources uuid[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    measure text DEFAULT 'sum',
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (vertex uuid, root uuid, cost float8, hops integer, parent uuid, edge text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_tree(
        graph, sources::uuid[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, max_hops, max_cost, edge_filter, vertex_filter, labels, NULL, allow_negative, use_cache, NULL, NULL, measure, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_tree(text, uuid[], text, text, text, float8, bigint, float8, text, text, text[], boolean, boolean, text, boolean, text[])
    IS 'each vertex in reach, with the last step of a cheapest path from any source';

CREATE FUNCTION @extschema@.path_totals(
    graph text, sources uuid[],
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source uuid, target uuid, paths numeric, total float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_totals(
        graph, sources::uuid[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_totals(text, uuid[], text, text, text, float8, text, text, text[], boolean, boolean, text[])
    IS 'the number of paths to each vertex in reach, and the sum of the products of their weights';

CREATE FUNCTION @extschema@.nearest_paths(
    graph text, sources text, targets text, n bigint DEFAULT 1,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    min_hops bigint DEFAULT 0,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    mode text DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    turn_filter text DEFAULT NULL,
    turn_weight text DEFAULT NULL,
    measure text DEFAULT 'sum',
    budget text DEFAULT NULL,
    max_budget float8 DEFAULT NULL,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_nearest_paths(
        graph, sources::text[], targets::text[], n, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, turn_filter, turn_weight, measure, budget, max_budget, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.nearest_paths(text, text, text, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'for each source, a cheapest path to each of its n nearest targets';

CREATE FUNCTION @extschema@.path_tree(
    graph text, sources text,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    max_hops bigint DEFAULT NULL,
    max_cost float8 DEFAULT NULL,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    allow_negative boolean DEFAULT false,
    use_cache boolean DEFAULT true,
    measure text DEFAULT 'sum',
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (vertex text, root text, cost float8, hops integer, parent text, edge text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_tree(
        graph, sources::text[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, max_hops, max_cost, edge_filter, vertex_filter, labels, NULL, allow_negative, use_cache, NULL, NULL, measure, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_tree(text, text, text, text, text, float8, bigint, float8, text, text, text[], boolean, boolean, text, boolean, text[])
    IS 'each vertex in reach, with the last step of a cheapest path from any source';

CREATE FUNCTION @extschema@.path_totals(
    graph text, sources text,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL
) RETURNS TABLE (source text, target text, paths numeric, total float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_totals(
        graph, sources::text[], NULL, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.path_totals(text, text, text, text, text, float8, text, text, text[], boolean, boolean, text[])
    IS 'the number of paths to each vertex in reach, and the sum of the products of their weights';

CREATE FUNCTION _pg_paths_connected_components(text, bigint, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex bigint, component bigint)
    AS 'MODULE_PATHNAME', 'pg_paths_connected_components' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_connected_components(text, bigint, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind connected_components';

CREATE FUNCTION _pg_paths_connected_components(text, text, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex text, component text)
    AS 'MODULE_PATHNAME', 'pg_paths_connected_components' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_connected_components(text, text, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind connected_components';

CREATE FUNCTION _pg_paths_connected_components(text, uuid, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    RETURNS TABLE (vertex uuid, component uuid)
    AS 'MODULE_PATHNAME', 'pg_paths_connected_components' LANGUAGE c STABLE ROWS 1000;
COMMENT ON FUNCTION _pg_paths_connected_components(text, uuid, boolean, bigint, text, text, text, float8, bigint, bigint, float8, text, text, text[], text, boolean, boolean, text, text, text, text, float8, boolean, text[])
    IS 'the search behind connected_components';

-- No vertex among its arguments picks a key form, and a call that leaves out key_type would fit all
-- three equally. It takes the one whose graph is text, the preferred type.
CREATE FUNCTION @extschema@.connected_components(
    graph text, strong boolean DEFAULT false,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL,
    key_type text DEFAULT NULL
) RETURNS TABLE (vertex text, component text)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(text, boolean, text, text, text, float8, text, text, text[], boolean, boolean, text[], text)
    IS 'each vertex, with the least key of its weak or strong component';

CREATE FUNCTION @extschema@.connected_components(
    graph bpchar, strong boolean DEFAULT false,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL,
    key_type bigint DEFAULT NULL
) RETURNS TABLE (vertex bigint, component bigint)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(bpchar, boolean, text, text, text, float8, text, text, text[], boolean, boolean, text[], bigint)
    IS 'each vertex, with the least key of its weak or strong component';

CREATE FUNCTION @extschema@.connected_components(
    graph bpchar, strong boolean DEFAULT false,
    direction text DEFAULT 'outbound',
    weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL,
    default_weight float8 DEFAULT 1,
    edge_filter text DEFAULT NULL,
    vertex_filter text DEFAULT NULL,
    labels text[] DEFAULT NULL,
    use_cache boolean DEFAULT true,
    one_way boolean DEFAULT false,
    params text[] DEFAULT NULL,
    key_type uuid DEFAULT NULL
) RETURNS TABLE (vertex uuid, component uuid)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_connected_components(
        graph, key_type, strong, NULL, direction, weight, reverse_weight, default_weight, NULL, NULL, NULL, edge_filter, vertex_filter, labels, NULL, NULL, use_cache, NULL, NULL, NULL, NULL, NULL, one_way, params) AS r) AS s;
END;
COMMENT ON FUNCTION @extschema@.connected_components(bpchar, boolean, text, text, text, float8, text, text, text[], boolean, boolean, text[], uuid)
    IS 'each vertex, with the least key of its weak or strong component';

-- The cache and path indexes

CREATE FUNCTION @extschema@.warm_graph(
    graph text, weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void
    AS 'MODULE_PATHNAME', 'pg_paths_warm_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.warm_graph IS 'loads a graph into the cache, and rebuilds its path indexes';

CREATE FUNCTION @extschema@.create_path_index(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound',
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_path_index IS 'speeds up cheapest paths on a road-like named graph';

CREATE FUNCTION @extschema@.drop_path_index(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound',
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.drop_path_index IS 'removes a path index';

CREATE FUNCTION _pg_paths_cache()
    RETURNS TABLE (graph text, kind text, shared boolean, state text, description text, vertices bigint,
                   edges bigint, bytes bigint, built_at timestamptz, pending_changes bigint, progress float8)
    AS 'MODULE_PATHNAME', 'pg_paths_cache' LANGUAGE c ROWS 10;
COMMENT ON FUNCTION _pg_paths_cache IS 'the rows of the view path_cache';

CREATE VIEW @extschema@.path_cache AS
    SELECT graph, kind, shared, state, description, vertices, edges, bytes, built_at,
           clock_timestamp() - built_at AS age, pending_changes, progress
    FROM _pg_paths_cache();
COMMENT ON VIEW @extschema@.path_cache IS 'cached graphs, their weight and filter layers, and path indexes';
GRANT SELECT ON @extschema@.path_cache TO PUBLIC;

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
COMMENT ON FUNCTION @extschema@.gql IS 'rows of a GQL query, as JSON objects';

CREATE FUNCTION @extschema@.opencypher(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT _pg_paths_opencypher($1, $2, $3); END;
COMMENT ON FUNCTION @extschema@.opencypher IS 'rows of a Cypher query, as JSON objects';

CREATE FUNCTION @extschema@.aql(query text, bind_vars jsonb DEFAULT '{}') RETURNS SETOF jsonb
    LANGUAGE sql STABLE ROWS 100 BEGIN ATOMIC SELECT _pg_paths_aql($1, $2); END;
COMMENT ON FUNCTION @extschema@.aql IS 'results of an AQL query, as JSON values';

CREATE FUNCTION @extschema@.gql_table(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_gql_table' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@.gql_table IS 'rows of a GQL query, in the columns that the caller lists';

CREATE FUNCTION @extschema@.opencypher_table(graph text, query text, params jsonb DEFAULT '{}') RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'pg_paths_opencypher_table' LANGUAGE c STABLE ROWS 100;
COMMENT ON FUNCTION @extschema@.opencypher_table IS 'rows of a Cypher query, in the columns that the caller lists';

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

-- At this cost, the planner puts it off until after a sort and its LIMIT.
CREATE FUNCTION _pg_paths_property(reference text, slot integer, of_type anyelement)
    RETURNS anyelement
    AS 'MODULE_PATHNAME', 'pg_paths_property' LANGUAGE c STABLE COST 11;
COMMENT ON FUNCTION _pg_paths_property IS 'reads a vertex or edge for a GQL or AQL query';

CREATE FUNCTION _pg_paths_announce(list jsonb, announcer integer) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_announce' LANGUAGE c STABLE STRICT;
COMMENT ON FUNCTION _pg_paths_announce IS 'notes vertices or edges that are best read together';

-- Operations of both query languages on values whose type is known only when the query runs

-- Lists, maps and strings are built by functions that keep to a limit and can be cancelled.

CREATE FUNCTION _pg_paths_list_of(items jsonb[]) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_list_of' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_list_of IS 'a list of these items';

CREATE FUNCTION _pg_paths_object(keys text[], fields jsonb[]) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_object' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_object IS 'a map of these keys and values';

CREATE FUNCTION _pg_paths_items(list jsonb) RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_items' LANGUAGE c IMMUTABLE STRICT ROWS 100;
COMMENT ON FUNCTION _pg_paths_items IS 'the items of a list';

CREATE FUNCTION _pg_paths_collect_item(internal, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_collect_item' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collect_item IS 'adds an item to a list';

CREATE FUNCTION _pg_paths_collect_value(internal, jsonb) RETURNS internal
    AS 'MODULE_PATHNAME', 'pg_paths_collect_value' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collect_value IS 'adds an item to a list, unless it is null';

CREATE FUNCTION _pg_paths_collected(internal) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_collected' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_collected IS 'finishes a list';

CREATE AGGREGATE _pg_paths_collect(jsonb) (SFUNC = _pg_paths_collect_item, STYPE = internal, FINALFUNC = _pg_paths_collected);
COMMENT ON AGGREGATE _pg_paths_collect(jsonb) IS 'a list with an item for each row';

CREATE AGGREGATE _pg_paths_collect_values(jsonb) (SFUNC = _pg_paths_collect_value, STYPE = internal, FINALFUNC = _pg_paths_collected);
COMMENT ON AGGREGATE _pg_paths_collect_values(jsonb) IS 'a list of the values that are not null';

CREATE FUNCTION _pg_paths_concat(text, text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_concat' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_concat IS 'joins two strings';

CREATE FUNCTION _pg_paths_fits(bytes bigint) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_fits' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_fits IS 'true, or an error if a value may not be so large';

CREATE FUNCTION _pg_paths_replace(v text, old text, new text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_replace' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_replace IS 'replaces each occurrence of a string';

CREATE FUNCTION _pg_paths_short(v text) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_short' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_short IS 'the string, or an error if it is too long for one uninterrupted call';

CREATE FUNCTION _pg_paths_position(v text, part text) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_paths_position' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_position IS 'strpos() in linear time';

CREATE FUNCTION _pg_paths_parts(v text, separator text) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_split' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_parts IS 'the parts of a string, or its characters';

CREATE FUNCTION _pg_paths_trim(v text, characters text, at_start boolean, at_end boolean) RETURNS text
    AS 'MODULE_PATHNAME', 'pg_paths_trim' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_trim IS 'a string without some characters at its ends';

CREATE FUNCTION _pg_paths_like(v text, pattern text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_like' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_like IS 'a LIKE that can be cancelled';

CREATE FUNCTION _pg_paths_texts(list jsonb) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'pg_paths_texts' LANGUAGE c IMMUTABLE STRICT ROWS 100;
COMMENT ON FUNCTION _pg_paths_texts IS 'the strings or numbers of a list';

CREATE FUNCTION _pg_paths_expect(v jsonb, kinds text) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_expect' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_expect IS 'the value, or an error if it is of another kind';

CREATE FUNCTION _pg_paths_require(holds boolean, message text) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_require' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_require IS 'true, or an error';

CREATE FUNCTION _pg_paths_value(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN nullif(v, 'null');
COMMENT ON FUNCTION _pg_paths_value IS 'JSON null as SQL NULL';

CREATE FUNCTION _pg_paths_text(v jsonb) RETURNS text IMMUTABLE
    RETURN v #>> '{}';
COMMENT ON FUNCTION _pg_paths_text IS 'a JSON value as text, without quotes';

CREATE FUNCTION _pg_paths_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_expect(v, 'a list');
COMMENT ON FUNCTION _pg_paths_list IS 'a JSON array, or an error';

CREATE FUNCTION _pg_paths_item(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_value(CASE
        WHEN jsonb_typeof(v) = 'object' THEN v -> _pg_paths_text(key)
        WHEN jsonb_typeof(v) = 'array' AND jsonb_typeof(key) = 'number'
            THEN v -> greatest(least(trunc(key::numeric), 1e9), -1e9)::integer
    END);
COMMENT ON FUNCTION _pg_paths_item IS 'an item of a list, or a field of an object';

CREATE FUNCTION _pg_paths_slice(list jsonb, first bigint, stop bigint) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_slice' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_slice IS 'part of a list; negative bounds count from its end';

CREATE FUNCTION _pg_paths_reverse(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE jsonb_typeof(v)
        WHEN 'string' THEN to_jsonb(reverse(_pg_paths_text(v)))
        WHEN 'array' THEN (SELECT _pg_paths_collect(item ORDER BY n DESC) FROM _pg_paths_items(v) WITH ORDINALITY AS l(item, n))
    END;
COMMENT ON FUNCTION _pg_paths_reverse IS 'a list or a string in reverse order';

CREATE FUNCTION _pg_paths_range(first bigint, last bigint, step bigint DEFAULT 1) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_range' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_range IS 'a list of integers';

CREATE FUNCTION _pg_paths_in(v jsonb, list jsonb) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_in' LANGUAGE c IMMUTABLE;
COMMENT ON FUNCTION _pg_paths_in IS 'IN for a JSON array, in which null is unknown';

CREATE FUNCTION _pg_paths_type_rank(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN to_jsonb(array_position('{"null", boolean, number, string, array, object}', jsonb_typeof(v)));
COMMENT ON FUNCTION _pg_paths_type_rank IS 'the place of a JSON type in the order of values';

-- Not a recursive function: one whose body is bound to itself could not be restored by pg_upgrade.
CREATE FUNCTION _pg_paths_list_sort_key(list jsonb) RETURNS jsonb[] IMMUTABLE STRICT
    RETURN ARRAY(
        WITH RECURSIVE parts(part, place) AS (
            SELECT list, '{}'::bigint[]
            UNION ALL
            SELECT item, place || n
            FROM parts, jsonb_array_elements(CASE jsonb_typeof(part) WHEN 'array' THEN part END)
                WITH ORDINALITY AS l(item, n))
        SELECT token FROM parts, LATERAL (
            SELECT _pg_paths_type_rank(part), -1::bigint
            UNION ALL SELECT part, 0 WHERE jsonb_typeof(part) <> 'array'
            UNION ALL SELECT '0', 2147483647 WHERE jsonb_typeof(part) = 'array') AS tokens(token, n)
        ORDER BY place || n);
COMMENT ON FUNCTION _pg_paths_list_sort_key IS 'a list flattened, with a mark at the end of each list in it';

CREATE FUNCTION _pg_paths_sort_key(v jsonb) RETURNS jsonb[] IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'array' THEN _pg_paths_list_sort_key(v)
        WHEN v IS NOT NULL THEN ARRAY[_pg_paths_type_rank(v), v]
    END;
COMMENT ON FUNCTION _pg_paths_sort_key IS 'sorts values by type, and lists item by item';

-- GQL's operators and functions that SQL lacks

CREATE FUNCTION _pg_paths_equal(a jsonb, b jsonb) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_equal' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_equal IS 'equality in which null is unknown, however deep it lies';

CREATE FUNCTION _pg_paths_compare(a jsonb, b jsonb) RETURNS integer
    AS 'MODULE_PATHNAME', 'pg_paths_compare' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_compare IS 'orders two values of the same type';

CREATE FUNCTION _pg_paths_order_key(v jsonb) RETURNS jsonb[]
    AS 'MODULE_PATHNAME', 'pg_paths_order_key' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_order_key IS 'sorts values by type, and lists item by item';

CREATE FUNCTION _pg_paths_lesser(a jsonb, b jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN _pg_paths_order_key(b) < _pg_paths_order_key(a) THEN b ELSE a END;
COMMENT ON FUNCTION _pg_paths_lesser IS 'the value that sorts first';

CREATE FUNCTION _pg_paths_greater(a jsonb, b jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN _pg_paths_order_key(b) > _pg_paths_order_key(a) THEN b ELSE a END;
COMMENT ON FUNCTION _pg_paths_greater IS 'the value that sorts last';

CREATE AGGREGATE _pg_paths_least(jsonb) (SFUNC = _pg_paths_lesser, STYPE = jsonb);
COMMENT ON AGGREGATE _pg_paths_least(jsonb) IS 'min() of values of any type';

CREATE AGGREGATE _pg_paths_greatest(jsonb) (SFUNC = _pg_paths_greater, STYPE = jsonb);
COMMENT ON AGGREGATE _pg_paths_greatest(jsonb) IS 'max() of values of any type';

CREATE FUNCTION _pg_paths_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'string' THEN _pg_paths_text(v) END;
COMMENT ON FUNCTION _pg_paths_string IS 'a JSON string as text, or NULL for any other value';

CREATE FUNCTION _pg_paths_add(a jsonb, b jsonb) RETURNS jsonb
    AS 'MODULE_PATHNAME', 'pg_paths_add' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_add IS 'adds numbers, or joins strings or lists';

CREATE FUNCTION _pg_paths_size(v jsonb) RETURNS integer IMMUTABLE
    RETURN CASE jsonb_typeof(_pg_paths_expect(v, 'a list, a string or a path'))
        WHEN 'string' THEN length(_pg_paths_text(v))
        ELSE jsonb_array_length(coalesce(v -> 'edges', v))
    END;
COMMENT ON FUNCTION _pg_paths_size IS 'the length of a string, a list or a path';

CREATE FUNCTION _pg_paths_distinct(list jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT _pg_paths_collect(item ORDER BY first) FROM (
        SELECT item, min(n) FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) GROUP BY item) AS d(item, first));
COMMENT ON FUNCTION _pg_paths_distinct IS 'a list with each item only where it first occurs';

CREATE FUNCTION _pg_paths_keys(v jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT _pg_paths_collect(to_jsonb(key)) FROM jsonb_object_keys(_pg_paths_expect(v, 'a map')) AS key);
COMMENT ON FUNCTION _pg_paths_keys IS 'the keys of an object';

CREATE FUNCTION _pg_paths_split(v text, separator text) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN v = '' THEN '[]' WHEN separator = '' THEN jsonb_build_array(v) ELSE _pg_paths_parts(v, separator) END;
COMMENT ON FUNCTION _pg_paths_split IS 'the parts of a string';

CREATE FUNCTION _pg_paths_substring(v text, skipped integer, size integer DEFAULT 1073741823) RETURNS text IMMUTABLE
    RETURN substr(v, skipped + 1, size);
COMMENT ON FUNCTION _pg_paths_substring IS 'part of a string, counted from 0';

CREATE FUNCTION _pg_paths_ends_with(v text, ending text) RETURNS boolean IMMUTABLE
    RETURN starts_with(reverse(v), reverse(ending));
COMMENT ON FUNCTION _pg_paths_ends_with IS 'tests the end of a string';

-- Java's word boundaries and end of text have other letters here.
CREATE FUNCTION _pg_paths_matches_whole(v text, pattern text) RETURNS boolean IMMUTABLE
    RETURN v ~ regexp_replace(
        replace(replace(replace(replace(pattern, E'\\\\', E'\\u005C'), E'\\b', E'\\y'), E'\\B', E'\\Y'), E'\\z', E'\\Z'),
        '^(\(\?[a-z]+\))?(.*)$', '\1^(?:\2)$');
COMMENT ON FUNCTION _pg_paths_matches_whole IS 'matches a whole string to a regular expression';

CREATE FUNCTION _pg_paths_to_float(v text) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN length(left(v, 20000)) < 20000 AND v ~ '^\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*$' THEN v::float8 END;
COMMENT ON FUNCTION _pg_paths_to_float IS 'the number that a string spells, or NULL';

CREATE FUNCTION _pg_paths_warn_of_weight(v text) RETURNS float8
    AS 'MODULE_PATHNAME', 'pg_paths_warn_of_weight' LANGUAGE c IMMUTABLE STRICT;
COMMENT ON FUNCTION _pg_paths_warn_of_weight IS 'warns, once in a statement, of a cost that spells no number';

CREATE FUNCTION _pg_paths_text_weight(v text) RETURNS float8 IMMUTABLE
    RETURN coalesce(_pg_paths_to_float(v), _pg_paths_warn_of_weight(v));
COMMENT ON FUNCTION _pg_paths_text_weight IS 'toFloat() as the cost of an edge';

CREATE FUNCTION _pg_paths_to_integer(v text) RETURNS bigint IMMUTABLE
    RETURN CASE WHEN _pg_paths_to_float(v) IS NOT NULL THEN trunc(v::numeric)::bigint END;
COMMENT ON FUNCTION _pg_paths_to_integer IS 'the whole part of the number that a string spells';

CREATE FUNCTION _pg_paths_to_boolean(v text) RETURNS boolean IMMUTABLE
    RETURN CASE lower(btrim(v)) WHEN 'true' THEN true WHEN 'false' THEN false END;
COMMENT ON FUNCTION _pg_paths_to_boolean IS 'the boolean that a string spells, or NULL';

CREATE FUNCTION _pg_paths_scalar_text(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE WHEN jsonb_typeof(v) NOT IN ('array', 'object') THEN _pg_paths_text(v) END;
COMMENT ON FUNCTION _pg_paths_scalar_text IS 'a number, string or boolean as text, or NULL';

CREATE FUNCTION _pg_paths_float(v float8) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN v = trunc(v) AND abs(v) < 'Infinity' THEN to_jsonb(round(v::text::numeric, 1)) ELSE to_jsonb(v) END;
COMMENT ON FUNCTION _pg_paths_float IS 'a float as JSON, with a point even if it is whole';

CREATE FUNCTION _pg_paths_divide(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN scale(a) = 0 AND scale(b) = 0 THEN div(a, b) ELSE trim_scale(a / b) + 0.0 END;
COMMENT ON FUNCTION _pg_paths_divide IS 'a quotient, which is whole if both numbers are written without a point';

CREATE FUNCTION _pg_paths_divide_floats(a float8, b float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN b = 0 THEN a * 'Infinity' ELSE a / b END;
COMMENT ON FUNCTION _pg_paths_divide_floats IS 'a quotient, which is infinite or NaN for a division by zero';

CREATE FUNCTION _pg_paths_e() RETURNS float8 IMMUTABLE
    RETURN exp(1::float8);
COMMENT ON FUNCTION _pg_paths_e IS 'the base of natural logarithms';

CREATE FUNCTION _pg_paths_haversin(v float8) RETURNS float8 IMMUTABLE
    RETURN (1 - cos(v)) / 2;
COMMENT ON FUNCTION _pg_paths_haversin IS 'half the versine';

CREATE FUNCTION _pg_paths_list_sum(list jsonb) RETURNS float8 IMMUTABLE STRICT
    RETURN (SELECT sum(_pg_paths_expect(item, 'a number')::numeric) FROM _pg_paths_items(list) AS item);
COMMENT ON FUNCTION _pg_paths_list_sum IS 'the sum of the numbers in a list';

CREATE FUNCTION _pg_paths_jaccard(a jsonb, b jsonb) RETURNS float8 IMMUTABLE STRICT
    RETURN (SELECT coalesce(sum(least(in_a, in_b))::float8 / sum(greatest(in_a, in_b)), 1) FROM (
        SELECT count(*) FILTER (WHERE is_a), count(*) FILTER (WHERE NOT is_a)
        FROM (SELECT _pg_paths_items(a), true UNION ALL SELECT _pg_paths_items(b), false) AS items(item, is_a)
        WHERE item IS NOT NULL GROUP BY item) AS counts(in_a, in_b));
COMMENT ON FUNCTION _pg_paths_jaccard IS 'the share of their items that two lists have in common';

CREATE FUNCTION _pg_paths_is_nan(v float8) RETURNS boolean IMMUTABLE
    RETURN v = 'NaN';
COMMENT ON FUNCTION _pg_paths_is_nan IS 'tests for NaN';

CREATE FUNCTION _pg_paths_is_empty(v jsonb) RETURNS boolean IMMUTABLE
    RETURN v IN ('[]', '{}', '""');
COMMENT ON FUNCTION _pg_paths_is_empty IS 'tests for an empty list, map or string';

CREATE FUNCTION _pg_paths_subscript(v jsonb, key jsonb) RETURNS jsonb IMMUTABLE STRICT
    RETURN _pg_paths_item(v, CASE jsonb_typeof(_pg_paths_expect(v, 'a list or a map'))
        WHEN 'array' THEN _pg_paths_expect(key, 'a number') ELSE _pg_paths_expect(key, 'a string') END);
COMMENT ON FUNCTION _pg_paths_subscript IS 'an item of a list or a field of a map, or an error for any other value';

CREATE FUNCTION _pg_paths_properties(v jsonb, hidden text[]) RETURNS jsonb IMMUTABLE STRICT
    RETURN CASE WHEN v ?& '{_id, _label}'
        THEN v - hidden - ARRAY(SELECT key FROM jsonb_each(v) WHERE value = 'null') ELSE v END;
COMMENT ON FUNCTION _pg_paths_properties IS 'a map as it is, or those columns of a vertex or edge that have a value';

CREATE FUNCTION _pg_paths_is_label(actual text, wanted text) RETURNS boolean IMMUTABLE
    RETURN coalesce(lower(actual) = lower(wanted), false);
COMMENT ON FUNCTION _pg_paths_is_label IS 'tests a label that is read from a column';

CREATE FUNCTION _pg_paths_tie(cost float8) RETURNS numeric IMMUTABLE
    RETURN to_char(cost, '9.99999999999EEEE')::numeric;
COMMENT ON FUNCTION _pg_paths_tie IS 'a cost without the digits that do not break a tie';

CREATE FUNCTION _pg_paths_locator(reference text) RETURNS text IMMUTABLE
    RETURN substr(reference, strpos(reference, ':') + 1);
COMMENT ON FUNCTION _pg_paths_locator IS 'the key in a reference to a vertex';

CREATE FUNCTION _pg_paths_collection(id text) RETURNS text IMMUTABLE
    RETURN substring(id FROM '^([^/]*)/');
COMMENT ON FUNCTION _pg_paths_collection IS 'the table that an _id names';

-- AQL's operators and functions, which take values of any type

CREATE FUNCTION _pg_paths_aql_id(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'string' THEN _pg_paths_text(v)
        WHEN jsonb_typeof(v -> '_id') = 'string' THEN v ->> '_id'
    END;
COMMENT ON FUNCTION _pg_paths_aql_id IS 'the _id that a value stands for';

CREATE FUNCTION _pg_paths_aql_key(id text) RETURNS text IMMUTABLE
    RETURN substr(id, strpos(id, '/') + 1);
COMMENT ON FUNCTION _pg_paths_aql_key IS 'the _key in an _id';

CREATE FUNCTION _pg_paths_aql_is_list(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(jsonb_typeof(v) = 'array', false);
COMMENT ON FUNCTION _pg_paths_aql_is_list IS 'tests for a list';

CREATE FUNCTION _pg_paths_aql_list(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'array' THEN v ELSE '[]' END;
COMMENT ON FUNCTION _pg_paths_aql_list IS 'a list, or an empty one for any other value';

CREATE FUNCTION _pg_paths_aql_truth(v jsonb) RETURNS boolean IMMUTABLE
    RETURN coalesce(v NOT IN ('false', '0', '""'), false);
COMMENT ON FUNCTION _pg_paths_aql_truth IS 'any value as a boolean';

-- A string counts only if a double could hold its number.
CREATE FUNCTION _pg_paths_aql_scalar_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) = 'number' THEN v::numeric
        WHEN jsonb_typeof(v) = 'boolean' THEN v::boolean::integer
        WHEN length(_pg_paths_text(v)) < 1000
            AND _pg_paths_text(v) ~ '^[[:space:]]*[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]{1,3})?[[:space:]]*$'
        THEN CASE WHEN abs(_pg_paths_text(v)::numeric) < 1.8e308 THEN trim_scale(_pg_paths_text(v)::numeric) END
    END;
COMMENT ON FUNCTION _pg_paths_aql_scalar_number IS 'the number that a value other than a list stands for, or NULL';

CREATE FUNCTION _pg_paths_aql_stringify(v jsonb) RETURNS text IMMUTABLE
    RETURN regexp_replace(_pg_paths_short(coalesce(v, 'null')::text),
        E'("(?:[^"\\\\]|\\\\.)*")|([,:]) |([.][0-9]*[1-9])0*|[.]0+', E'\\1\\2\\3', 'g');
COMMENT ON FUNCTION _pg_paths_aql_stringify IS 'JSON text without blanks or trailing zeros';

CREATE FUNCTION _pg_paths_aql_string(v jsonb) RETURNS text IMMUTABLE
    RETURN CASE
        WHEN jsonb_typeof(v) IN ('array', 'object') THEN _pg_paths_aql_stringify(v)
        WHEN jsonb_typeof(v) <> 'number' THEN _pg_paths_text(v)
        WHEN abs(v::numeric) BETWEEN 1e-300 AND 1e300 AND (abs(v::numeric) < 1e-6 OR abs(v::numeric) >= 1e21)
            THEN replace(v::float8::text, 'e-0', 'e-')
        ELSE trim_scale(v::numeric)::text
    END;
COMMENT ON FUNCTION _pg_paths_aql_string IS 'any value but null as a string';

CREATE FUNCTION _pg_paths_aql_number(v jsonb) RETURNS numeric IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'number' THEN v::numeric
        WHEN 'array' THEN _pg_paths_aql_scalar_number(substring(v::text FROM E'^\\[+("[^"]*"|[^][,{"]+)\\]+$')::jsonb)
        ELSE _pg_paths_aql_scalar_number(v)
    END, 0);
COMMENT ON FUNCTION _pg_paths_aql_number IS 'any value as a number';

CREATE FUNCTION _pg_paths_aql_equal(a jsonb, b jsonb) RETURNS boolean IMMUTABLE
    RETURN jsonb_strip_nulls(coalesce(a, 'null')) = jsonb_strip_nulls(coalesce(b, 'null'));
COMMENT ON FUNCTION _pg_paths_aql_equal IS 'equality in which null is a value, and a null attribute is none';

CREATE FUNCTION _pg_paths_aql_compare(a jsonb, b jsonb) RETURNS integer IMMUTABLE
    RETURN btarraycmp(
        _pg_paths_sort_key(jsonb_strip_nulls(coalesce(a, 'null'))),
        _pg_paths_sort_key(jsonb_strip_nulls(coalesce(b, 'null'))));
COMMENT ON FUNCTION _pg_paths_aql_compare IS 'orders any two values';

CREATE FUNCTION _pg_paths_aql_in(v jsonb, list jsonb) RETURNS boolean IMMUTABLE
    RETURN jsonb_strip_nulls(coalesce(v, 'null')) IN (SELECT jsonb_array_elements(jsonb_strip_nulls(_pg_paths_aql_list(list))));
COMMENT ON FUNCTION _pg_paths_aql_in IS 'IN in which null is a value';

CREATE FUNCTION _pg_paths_aql_range(first numeric, last numeric) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_range(trunc(first)::bigint, trunc(last)::bigint, CASE WHEN first > last THEN -1 ELSE 1 END);
COMMENT ON FUNCTION _pg_paths_aql_range IS 'the integers from one number to another, up or down';

CREATE FUNCTION _pg_paths_aql_divide(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a / nullif(b, 0));
COMMENT ON FUNCTION _pg_paths_aql_divide IS 'a quotient, or NULL for a division by zero';

CREATE FUNCTION _pg_paths_aql_modulo(a numeric, b numeric) RETURNS numeric IMMUTABLE
    RETURN trim_scale(a % nullif(b, 0));
COMMENT ON FUNCTION _pg_paths_aql_modulo IS 'a remainder, or NULL for a division by zero';

CREATE FUNCTION _pg_paths_aql_round(v numeric) RETURNS numeric IMMUTABLE
    RETURN floor(v + 0.5);
COMMENT ON FUNCTION _pg_paths_aql_round IS 'rounds halves up';

CREATE FUNCTION _pg_paths_aql_length(v jsonb) RETURNS integer IMMUTABLE
    RETURN coalesce(CASE jsonb_typeof(v)
        WHEN 'array' THEN jsonb_array_length(v)
        WHEN 'object' THEN jsonb_array_length(_pg_paths_keys(v))
        WHEN 'boolean' THEN v::boolean::integer
        ELSE length(_pg_paths_aql_string(v))
    END, 0);
COMMENT ON FUNCTION _pg_paths_aql_length IS 'the length of any value';

CREATE FUNCTION _pg_paths_aql_sum(list jsonb) RETURNS numeric IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_aql_is_list(list) AND bool_and(jsonb_typeof(item) = 'number') IS NOT FALSE
            THEN trim_scale(coalesce(sum(item::numeric) FILTER (WHERE jsonb_typeof(item) = 'number'), 0)) END
        FROM jsonb_array_elements(_pg_paths_aql_list(list)) AS item WHERE item <> 'null');
COMMENT ON FUNCTION _pg_paths_aql_sum IS 'the sum of a list of numbers and nulls';

CREATE FUNCTION _pg_paths_aql_average(list jsonb) RETURNS numeric IMMUTABLE
    RETURN _pg_paths_aql_divide(
        _pg_paths_aql_sum(list),
        (SELECT count(*) FROM jsonb_array_elements(list) AS item WHERE item <> 'null'));
COMMENT ON FUNCTION _pg_paths_aql_average IS 'the mean of a list of numbers and nulls';

CREATE FUNCTION _pg_paths_aql_min(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY _pg_paths_sort_key(item) LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_min IS 'the least item of a list that is not null';

CREATE FUNCTION _pg_paths_aql_max(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN (SELECT item FROM jsonb_array_elements(list) AS item WHERE item <> 'null'
            ORDER BY _pg_paths_sort_key(item) DESC LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_max IS 'the greatest item of a list that is not null';

CREATE FUNCTION _pg_paths_aql_join(separator text, parts jsonb) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits(octet_length(separator)::bigint * cardinality(texts) + pg_column_size(texts))
            THEN array_to_string(texts, separator) END
        FROM (SELECT ARRAY(SELECT _pg_paths_aql_string(item) FROM _pg_paths_items(
            CASE WHEN jsonb_array_length(parts) = 1 AND jsonb_typeof(parts -> 0) = 'array' THEN parts -> 0 ELSE parts END
        ) AS item) OFFSET 0) AS s(texts));
COMMENT ON FUNCTION _pg_paths_aql_join IS 'values, or the items of a single list, in one string';

-- Dates, times and durations as GQL and Cypher write them: ISO 8601 text, or a map of components

CREATE FUNCTION _pg_paths_components(v jsonb, known text[]) RETURNS jsonb IMMUTABLE STRICT
    RETURN (SELECT coalesce(jsonb_object_agg(lower(key), value), '{}')
            FROM jsonb_each(_pg_paths_expect(v, 'a string or a map'))
            WHERE _pg_paths_require(lower(key) = ANY (known), format('unknown component "%s" of a time', key)));
COMMENT ON FUNCTION _pg_paths_components IS 'a map with its keys in lower case, or an error for one that is not known';

CREATE FUNCTION _pg_paths_component(parts jsonb, name text) RETURNS numeric IMMUTABLE
    RETURN _pg_paths_expect(_pg_paths_value(parts -> name), 'a number')::numeric;
COMMENT ON FUNCTION _pg_paths_component IS 'a number in a map';

CREATE FUNCTION _pg_paths_day_of_quarter(day date) RETURNS integer IMMUTABLE
    RETURN day - date_trunc('quarter', day::timestamp)::date + 1;
COMMENT ON FUNCTION _pg_paths_day_of_quarter IS 'counts from 1';

CREATE FUNCTION _pg_paths_day_in_week(year integer, week integer, day integer) RETURNS date IMMUTABLE
    RETURN date_trunc('week', make_date(year, 1, 4)::timestamp)::date + 7 * (week - 1) + day - 1;
COMMENT ON FUNCTION _pg_paths_day_in_week IS 'an ISO week date';

CREATE FUNCTION _pg_paths_offset(seconds numeric) RETURNS text IMMUTABLE STRICT
    RETURN CASE WHEN seconds = 0 THEN 'Z' ELSE
        CASE WHEN seconds < 0 THEN '-' ELSE '+' END || lpad(div(abs(seconds), 3600)::text, 2, '0') || ':'
            || lpad(div(abs(seconds) % 3600, 60)::text, 2, '0') END;
COMMENT ON FUNCTION _pg_paths_offset IS 'an offset from UTC as text';

-- Any of the three may be missing. Text that could be either is a date if one is wanted.
CREATE FUNCTION _pg_paths_read_moment(v text, wants_date boolean, OUT day date, OUT clock time, OUT zone text)
    IMMUTABLE LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
DECLARE
    day_text text := CASE WHEN wants_date OR v ~ '^\d{4}-\d\d-\d\d' THEN substring(v FROM '^[^T ]*') ELSE '' END;
    rest text := ltrim(substr(v, length(day_text) + 1), 'T ');
    weekly text[] := regexp_match(day_text, '^(\d{4})-?W(\d\d)(?:-?(\d))?$');
    ordinal text[] := regexp_match(day_text, '^(\d{4})-?(\d{3})$');
    monthly text[] := regexp_match(day_text, '^(\d{4})(?:-?(\d\d?)(?:-?(\d\d?))?)?$');
    timed text[] := regexp_match(rest, '^(\d\d?)(?::?(\d\d)(?::?(\d\d(?:\.\d{1,6})?)\d*)?)? ?'
                                       '(Z|UTC|[-+]\d\d(?::?\d\d){0,2})?(?:\[(.+)\])?$');
BEGIN
    day := CASE
        WHEN weekly IS NOT NULL
            THEN _pg_paths._pg_paths_day_in_week(weekly[1]::int, weekly[2]::int, coalesce(weekly[3]::int, 1))
        WHEN ordinal IS NOT NULL THEN make_date(ordinal[1]::int, 1, 1) + ordinal[2]::int - 1
        ELSE make_date(monthly[1]::int, coalesce(monthly[2]::int, 1), coalesce(monthly[3]::int, 1)) END;
    clock := make_time(timed[1]::int, coalesce(timed[2]::int, 0), coalesce(timed[3]::float8, 0));
    zone := coalesce(timed[4], timed[5]);
    IF day IS NULL AND (wants_date OR day_text <> '') OR clock IS NULL AND (NOT wants_date OR rest <> '') THEN
        RAISE 'invalid date or time: "%"', v USING ERRCODE = 'invalid_datetime_format',
            HINT = 'Write it as in ISO 8601, such as 2030-01-31T18:45:00+01:00, or a part of that.';
    END IF;
END
$$;
COMMENT ON FUNCTION _pg_paths_read_moment IS 'the date, time and zone in an ISO 8601 text';

-- PostgreSQL would read the sign of an offset in a zone's name the other way round.
CREATE FUNCTION _pg_paths_zone(zone text) RETURNS text STABLE
    RETURN CASE WHEN zone ~ '^[-+]\d'
        THEN 'UTC' || translate(regexp_replace(zone, '^(.\d\d)(\d\d)$', '\1:\2'), '+-', '-+')
        ELSE coalesce(nullif(zone, 'Z'), CASE WHEN zone = 'Z' THEN 'UTC' END, current_setting('TimeZone')) END;
COMMENT ON FUNCTION _pg_paths_zone IS 'a zone as AT TIME ZONE takes it; the session''s for NULL';

CREATE FUNCTION _pg_paths_moment(v jsonb, wants_date boolean, OUT local timestamp, OUT zone text)
    STABLE STRICT LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
DECLARE
    parts jsonb;
    given record;
    day date;
    clock time;
    number CONSTANT text[] := '{year, month, day, week, dayofweek, ordinalday, quarter, dayofquarter, hour, minute,
                                second, millisecond, microsecond, nanosecond, epochseconds, epochmillis}';
    n record;
BEGIN
    IF jsonb_typeof(v) = 'string' THEN
        given := _pg_paths._pg_paths_read_moment(v #>> '{}', wants_date);
        local := coalesce(given.day, current_date) + coalesce(given.clock, '00:00');
        zone := _pg_paths._pg_paths_zone(given.zone);
        RETURN;
    END IF;
    parts := _pg_paths._pg_paths_components(v, number || '{date, time, datetime, timezone}');
    zone := _pg_paths._pg_paths_zone(parts ->> 'timezone');
    IF EXISTS (SELECT FROM jsonb_each(parts) WHERE value = 'null') THEN
        RETURN;
    END IF;
    PERFORM _pg_paths._pg_paths_component(parts, name) FROM unnest(number) AS name;
    SELECT * INTO n FROM jsonb_to_record(parts) AS r(
        year int, month int, day int, week int, dayofweek int, ordinalday int, quarter int, dayofquarter int,
        hour int, minute int, second numeric, millisecond numeric, microsecond numeric, nanosecond numeric,
        epochseconds numeric, epochmillis numeric);

    IF parts - 'timezone' = '{}' THEN
        local := timezone(zone, statement_timestamp());
    ELSIF parts ?| '{epochseconds, epochmillis}' THEN
        local := timezone(zone, to_timestamp(coalesce(n.epochseconds, n.epochmillis / 1000)));
    ELSIF parts ?| '{datetime, date}' THEN
        given := _pg_paths._pg_paths_read_moment(coalesce(parts ->> 'datetime', parts ->> 'date'), true);
        local := given.day + coalesce(CASE WHEN parts ? 'datetime' THEN given.clock END, '00:00');
        IF given.zone IS NOT NULL AND parts ? 'datetime' THEN
            local := timezone(zone, timezone(_pg_paths._pg_paths_zone(given.zone), local));
        END IF;
    ELSIF wants_date AND n.year IS NULL THEN
        RAISE 'a date needs a year' USING ERRCODE = 'invalid_parameter_value';
    END IF;

    day := coalesce(local::date, CASE WHEN n.year IS NULL THEN current_date ELSE make_date(n.year, 1, 1) END);
    day := CASE
        WHEN parts ?| '{week, dayofweek}' THEN _pg_paths._pg_paths_day_in_week(
            coalesce(n.year, extract(isoyear FROM day)::int), coalesce(n.week, extract(week FROM day)::int),
            coalesce(n.dayofweek, extract(isodow FROM local)::int, 1))
        WHEN parts ? 'ordinalday' THEN make_date(coalesce(n.year, extract(year FROM day)::int), 1, 1) + n.ordinalday - 1
        WHEN parts ?| '{quarter, dayofquarter}' THEN make_date(
            coalesce(n.year, extract(year FROM day)::int), 3 * coalesce(n.quarter, extract(quarter FROM day)::int) - 2, 1)
            + coalesce(n.dayofquarter, _pg_paths._pg_paths_day_of_quarter(day)) - 1
        ELSE make_date(coalesce(n.year, extract(year FROM day)::int), coalesce(n.month, extract(month FROM day)::int),
                       coalesce(n.day, extract(day FROM day)::int)) END;
    clock := coalesce(CASE WHEN parts ? 'time' THEN (_pg_paths._pg_paths_read_moment(parts ->> 'time', false)).clock END,
                      local::time, '00:00');
    local := day + make_time(
        coalesce(n.hour, extract(hour FROM clock)::int), coalesce(n.minute, extract(minute FROM clock)::int),
        coalesce(n.second, floor(extract(second FROM clock))) + CASE WHEN parts ?| '{millisecond, microsecond, nanosecond}'
            THEN trunc(coalesce(n.millisecond, 0) / 1e3 + coalesce(n.microsecond, 0) / 1e6 + coalesce(n.nanosecond, 0) / 1e9, 6)
            ELSE extract(second FROM clock) % 1 END);
END
$$;
COMMENT ON FUNCTION _pg_paths_moment IS 'the local time and the zone that a text or a map gives';

CREATE FUNCTION _pg_paths_date(v jsonb) RETURNS date STABLE
    RETURN (_pg_paths_moment(v, true)).local::date;
COMMENT ON FUNCTION _pg_paths_date IS 'date()';

CREATE FUNCTION _pg_paths_localdatetime(v jsonb) RETURNS timestamp STABLE
    RETURN (_pg_paths_moment(v, true)).local;
COMMENT ON FUNCTION _pg_paths_localdatetime IS 'localdatetime()';

CREATE FUNCTION _pg_paths_localtime(v jsonb) RETURNS time STABLE
    RETURN (_pg_paths_moment(v, false)).local::time;
COMMENT ON FUNCTION _pg_paths_localtime IS 'localtime()';

-- An instant is taken as it is: its local time could be one that occurs twice.
CREATE FUNCTION _pg_paths_datetime(v jsonb) RETURNS timestamptz STABLE
    RETURN CASE
        WHEN jsonb_typeof(v -> 'epochMillis') = 'number' AND v = jsonb_build_object('epochMillis', v -> 'epochMillis')
        THEN to_timestamp((v -> 'epochMillis')::numeric / 1000)
        WHEN jsonb_typeof(v -> 'epochSeconds') = 'number' AND v = jsonb_build_object('epochSeconds', v -> 'epochSeconds')
        THEN to_timestamp((v -> 'epochSeconds')::numeric)
        ELSE (SELECT timezone(zone, local) FROM _pg_paths_moment(v, true)) END;
COMMENT ON FUNCTION _pg_paths_datetime IS 'datetime()';

CREATE FUNCTION _pg_paths_time(v jsonb) RETURNS timetz STABLE
    RETURN (SELECT timezone(local - timezone('UTC', timezone(zone, local)), timezone(zone, local)::timetz)
            FROM _pg_paths_moment(v, false));
COMMENT ON FUNCTION _pg_paths_time IS 'time()';

CREATE FUNCTION _pg_paths_duration(v jsonb) RETURNS interval STABLE STRICT
    RETURN CASE WHEN jsonb_typeof(v) <> 'string' THEN (
        SELECT coalesce(sum(_pg_paths_component(parts, name) * size), '0')
        FROM _pg_paths_components(v, '{years, quarters, months, weeks, days, hours, minutes, seconds, milliseconds,
                                       microseconds, nanoseconds}') AS parts,
            (VALUES ('years', interval '12 months'), ('quarters', '3 months'), ('months', '1 month'), ('weeks', '7 days'),
                    ('days', '1 day'), ('hours', '1 hour'), ('minutes', '1 minute'), ('seconds', '1 second'),
                    ('milliseconds', '1 ms'), ('microseconds', '1 us')) AS units(name, size))
            + coalesce(div(_pg_paths_component(v, 'nanoseconds'), 1000), 0) * interval '1 us'
        WHEN starts_with(_pg_paths_text(v), '-P') THEN -substr(_pg_paths_text(v), 2)::interval
        ELSE _pg_paths_text(v)::interval END;
COMMENT ON FUNCTION _pg_paths_duration IS 'duration()';

CREATE FUNCTION _pg_paths_duration_in(v interval, unit text) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE unit
        WHEN 'months' THEN 12 * extract(year FROM v) + extract(month FROM v)
        WHEN 'days' THEN extract(day FROM v)
        ELSE extract(epoch FROM v - date_trunc('day', v)) END;
COMMENT ON FUNCTION _pg_paths_duration_in IS 'the months, the days or the seconds of a duration';

-- AQL's functions on arrays. Like ArangoDB's, they give null for an argument of the wrong type.

CREATE FUNCTION _pg_paths_aql_are_lists(lists jsonb) RETURNS boolean IMMUTABLE
    RETURN NOT EXISTS (SELECT FROM _pg_paths_items(lists) AS list WHERE NOT _pg_paths_aql_is_list(list));
COMMENT ON FUNCTION _pg_paths_aql_are_lists IS 'tests whether each item is a list';

CREATE FUNCTION _pg_paths_aql_position_of(n numeric) RETURNS integer IMMUTABLE
    RETURN greatest(least(trunc(n), 1e9), -1e9);
COMMENT ON FUNCTION _pg_paths_aql_position_of IS 'a number as a position or a count';

CREATE FUNCTION _pg_paths_aql_unique(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY first) FROM (
            SELECT item, min(n) AS first FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) GROUP BY item) AS firsts) END;
COMMENT ON FUNCTION _pg_paths_aql_unique IS 'a list with each item only where it first occurs';

CREATE FUNCTION _pg_paths_aql_count_distinct(list jsonb) RETURNS integer IMMUTABLE
    RETURN jsonb_array_length(_pg_paths_aql_unique(list));
COMMENT ON FUNCTION _pg_paths_aql_count_distinct IS 'the number of different items';

CREATE FUNCTION _pg_paths_aql_sorted(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY _pg_paths_sort_key(item) NULLS FIRST) FROM _pg_paths_items(list) AS item) END;
COMMENT ON FUNCTION _pg_paths_aql_sorted IS 'a list in rising order';

CREATE FUNCTION _pg_paths_aql_sorted_unique(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_sorted(_pg_paths_aql_unique(list));
COMMENT ON FUNCTION _pg_paths_aql_sorted_unique IS 'the different items in rising order';

CREATE FUNCTION _pg_paths_aql_flatten(list jsonb, depth numeric DEFAULT 1) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN (
        WITH RECURSIVE parts(part, place) AS (
            SELECT item, ARRAY[n] FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n)
            UNION ALL
            SELECT item, place || n FROM parts, _pg_paths_items(_pg_paths_aql_list(part)) WITH ORDINALITY AS l(item, n)
            WHERE cardinality(place) <= depth)
        SELECT _pg_paths_collect(part ORDER BY place) FROM parts
        WHERE NOT _pg_paths_aql_is_list(part) OR cardinality(place) > depth) END;
COMMENT ON FUNCTION _pg_paths_aql_flatten IS 'a list with the items of its lists in their place';

CREATE FUNCTION _pg_paths_aql_union(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN _pg_paths_aql_flatten(lists) END;
COMMENT ON FUNCTION _pg_paths_aql_union IS 'the items of all the lists';

CREATE FUNCTION _pg_paths_aql_union_distinct(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_unique(_pg_paths_aql_union(lists));
COMMENT ON FUNCTION _pg_paths_aql_union_distinct IS 'the different items of all the lists';

CREATE FUNCTION _pg_paths_aql_interleave(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN (
        SELECT _pg_paths_collect(item ORDER BY n, m)
        FROM _pg_paths_items(lists) WITH ORDINALITY AS o(list, m), _pg_paths_items(list) WITH ORDINALITY AS l(item, n)) END;
COMMENT ON FUNCTION _pg_paths_aql_interleave IS 'an item of each list in turn';

CREATE FUNCTION _pg_paths_aql_in_so_many(lists jsonb, wanted integer) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_are_lists(lists) THEN (
        SELECT _pg_paths_collect(item ORDER BY first) FROM (
            SELECT item, min(ARRAY[m, n]) AS first
            FROM _pg_paths_items(lists) WITH ORDINALITY AS o(list, m), _pg_paths_items(_pg_paths_aql_unique(list)) WITH ORDINALITY AS l(item, n)
            GROUP BY item HAVING count(*) = wanted) AS firsts) END;
COMMENT ON FUNCTION _pg_paths_aql_in_so_many IS 'the items that exactly so many of the lists have';

CREATE FUNCTION _pg_paths_aql_intersection(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_in_so_many(lists, jsonb_array_length(lists));
COMMENT ON FUNCTION _pg_paths_aql_intersection IS 'the items that all the lists have';

CREATE FUNCTION _pg_paths_aql_outersection(lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_in_so_many(lists, 1);
COMMENT ON FUNCTION _pg_paths_aql_outersection IS 'the items that only one of the lists has';

CREATE FUNCTION _pg_paths_aql_remove_values(list jsonb, unwanted jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL THEN '[]' WHEN unwanted IS NULL THEN list
        WHEN _pg_paths_aql_is_list(list) AND _pg_paths_aql_is_list(unwanted) THEN (
            SELECT _pg_paths_collect(item) FROM _pg_paths_items(list) AS item
            WHERE coalesce(item, 'null') NOT IN (SELECT jsonb_array_elements(unwanted)))
    END;
COMMENT ON FUNCTION _pg_paths_aql_remove_values IS 'a list without the items of another';

CREATE FUNCTION _pg_paths_aql_remove_value(list jsonb, unwanted jsonb, most numeric DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN (
        SELECT _pg_paths_collect(item ORDER BY n) FROM (
            SELECT item, n, count(*) FILTER (WHERE _pg_paths_aql_equal(item, unwanted)) OVER (ORDER BY n) AS seen
            FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n)) AS counted
        WHERE NOT _pg_paths_aql_equal(item, unwanted) OR seen > most) END;
COMMENT ON FUNCTION _pg_paths_aql_remove_value IS 'a list without the first occurrences of a value';

CREATE FUNCTION _pg_paths_aql_minus(list jsonb, lists jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) AND _pg_paths_aql_are_lists(lists)
        THEN _pg_paths_aql_unique(_pg_paths_aql_remove_values(list, _pg_paths_aql_flatten(lists))) END;
COMMENT ON FUNCTION _pg_paths_aql_minus IS 'the different items that none of the other lists has';

CREATE FUNCTION _pg_paths_aql_nth(list jsonb, n numeric) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) AND n >= 0 THEN _pg_paths_value(list -> _pg_paths_aql_position_of(n)) END;
COMMENT ON FUNCTION _pg_paths_aql_nth IS 'the item at a position';

CREATE FUNCTION _pg_paths_aql_remove_nth(list jsonb, n numeric) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN coalesce(list, '[]') - _pg_paths_aql_position_of(n) END;
COMMENT ON FUNCTION _pg_paths_aql_remove_nth IS 'a list without the item at a position';

CREATE FUNCTION _pg_paths_aql_position(list jsonb, v jsonb, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN NOT _pg_paths_aql_is_list(list) THEN NULL
        WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(coalesce(
            (SELECT min(n) FROM _pg_paths_items(list) WITH ORDINALITY AS l(item, n) WHERE _pg_paths_aql_equal(item, v)), 0) - 1)
        ELSE to_jsonb(_pg_paths_aql_in(v, list))
    END;
COMMENT ON FUNCTION _pg_paths_aql_position IS 'whether or where a list has a value';

CREATE FUNCTION _pg_paths_aql_slice(list jsonb, first numeric, size jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_is_list(list) THEN _pg_paths_slice(
        _pg_paths_slice(list, _pg_paths_aql_position_of(first), 2147483647), 0,
        CASE WHEN size IS NULL THEN 2147483647 ELSE _pg_paths_aql_position_of(_pg_paths_aql_number(size)) END) END;
COMMENT ON FUNCTION _pg_paths_aql_slice IS 'part of a list, by its start and its size or end';

CREATE FUNCTION _pg_paths_aql_pop(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_slice(list, 0, '-1');
COMMENT ON FUNCTION _pg_paths_aql_pop IS 'a list without its last item';

CREATE FUNCTION _pg_paths_aql_shift(list jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_slice(list, 1);
COMMENT ON FUNCTION _pg_paths_aql_shift IS 'a list without its first item';

CREATE FUNCTION _pg_paths_aql_append(list jsonb, more jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN more IS NULL THEN list WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN (
        SELECT CASE WHEN _pg_paths_aql_truth(is_unique) THEN _pg_paths_aql_unique(whole) ELSE whole END
        FROM _pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[coalesce(list, '[]'), more])) AS whole) END;
COMMENT ON FUNCTION _pg_paths_aql_append IS 'a list with the items of another after its own';

CREATE FUNCTION _pg_paths_aql_push(list jsonb, v jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(is_unique) AND _pg_paths_aql_in(v, list) THEN list
        ELSE _pg_paths_aql_append(list, _pg_paths_list_of(ARRAY[v])) END;
COMMENT ON FUNCTION _pg_paths_aql_push IS 'a list with one more item at its end';

CREATE FUNCTION _pg_paths_aql_unshift(list jsonb, v jsonb, is_unique jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(is_unique) AND _pg_paths_aql_in(v, list) THEN list
        WHEN list IS NULL OR _pg_paths_aql_is_list(list) THEN _pg_paths_aql_append(_pg_paths_list_of(ARRAY[v]), list) END;
COMMENT ON FUNCTION _pg_paths_aql_unshift IS 'a list with one more item at its start';

CREATE FUNCTION _pg_paths_aql_steps(first numeric, last numeric, step numeric DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN step IS NULL THEN _pg_paths_aql_range(first, last)
        WHEN step = 0 OR sign(step) = -sign(last - first) THEN NULL
        WHEN _pg_paths_fits(least(12 * (last - first) / step, 1e18)::bigint)
        THEN (SELECT _pg_paths_collect(to_jsonb(trim_scale(n))) FROM generate_series(first, last, step) AS n)
    END;
COMMENT ON FUNCTION _pg_paths_aql_steps IS 'the numbers from one to another, a step apart';

CREATE FUNCTION _pg_paths_aql_to_array(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(coalesce(v, '[]'))
        WHEN 'array' THEN coalesce(v, '[]')
        WHEN 'object' THEN (SELECT _pg_paths_collect(value) FROM jsonb_each(v))
        ELSE _pg_paths_list_of(ARRAY[v])
    END;
COMMENT ON FUNCTION _pg_paths_aql_to_array IS 'any value as a list';

CREATE FUNCTION _pg_paths_aql_numbers(list jsonb) RETURNS numeric[] IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_sum(list) IS NOT NULL THEN
        ARRAY(SELECT item::numeric FROM _pg_paths_items(list) AS item WHERE item IS NOT NULL) END;
COMMENT ON FUNCTION _pg_paths_aql_numbers IS 'the numbers of a list that has only those and nulls';

CREATE FUNCTION _pg_paths_aql_variance(list jsonb, of_sample boolean) RETURNS float8 IMMUTABLE
    RETURN (SELECT CASE WHEN of_sample THEN var_samp(n::float8) ELSE var_pop(n::float8) END
            FROM unnest(_pg_paths_aql_numbers(list)) AS n);
COMMENT ON FUNCTION _pg_paths_aql_variance IS 'the variance of a list of numbers';

CREATE FUNCTION _pg_paths_aql_median(list jsonb) RETURNS float8 IMMUTABLE
    RETURN (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY n::float8) FROM unnest(_pg_paths_aql_numbers(list)) AS n);
COMMENT ON FUNCTION _pg_paths_aql_median IS 'the median of a list of numbers';

CREATE FUNCTION _pg_paths_aql_product(list jsonb) RETURNS numeric IMMUTABLE
    RETURN (
        WITH RECURSIVE given(factors) AS (SELECT _pg_paths_aql_numbers(list)), steps(n, product) AS (
            SELECT 0, 1::numeric FROM given WHERE factors IS NOT NULL
            UNION ALL
            SELECT n + 1, trim_scale(round(product * factors[n + 1], 320)) FROM steps, given WHERE n < cardinality(factors))
        SELECT product FROM steps ORDER BY n DESC LIMIT 1);
COMMENT ON FUNCTION _pg_paths_aql_product IS 'the product of a list of numbers';

-- AQL's functions on objects, strings and numbers

CREATE FUNCTION _pg_paths_aql_typename(v jsonb) RETURNS text IMMUTABLE
    RETURN replace(coalesce(jsonb_typeof(v), 'null'), 'boolean', 'bool');
COMMENT ON FUNCTION _pg_paths_aql_typename IS 'the name of the type of a value';

CREATE FUNCTION _pg_paths_aql_object(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN v END;
COMMENT ON FUNCTION _pg_paths_aql_object IS 'an object, or NULL for any other value';

CREATE FUNCTION _pg_paths_aql_has(v jsonb, name text) RETURNS boolean IMMUTABLE
    RETURN coalesce(_pg_paths_aql_object(v) ? name, false);
COMMENT ON FUNCTION _pg_paths_aql_has IS 'tests whether an object has an attribute';

CREATE FUNCTION _pg_paths_aql_attributes(v jsonb, skips_system jsonb DEFAULT NULL, sorts jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(to_jsonb(name) ORDER BY CASE WHEN _pg_paths_aql_truth(sorts) THEN name END, n)
        FROM jsonb_object_keys(v) WITH ORDINALITY AS k(name, n)
        WHERE NOT (_pg_paths_aql_truth(skips_system) AND starts_with(name, '_'))) END;
COMMENT ON FUNCTION _pg_paths_aql_attributes IS 'the names in an object';

CREATE FUNCTION _pg_paths_aql_values(v jsonb, skips_system jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(value) FROM jsonb_each(v) WHERE NOT (_pg_paths_aql_truth(skips_system) AND starts_with(key, '_'))) END;
COMMENT ON FUNCTION _pg_paths_aql_values IS 'the values in an object';

CREATE FUNCTION _pg_paths_aql_entries(v jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'object' THEN (
        SELECT _pg_paths_collect(_pg_paths_list_of(ARRAY[to_jsonb(key), value])) FROM jsonb_each(v)) END;
COMMENT ON FUNCTION _pg_paths_aql_entries IS 'the pairs of name and value in an object';

CREATE FUNCTION _pg_paths_aql_unset(v jsonb, names jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_object(v) - ARRAY(SELECT jsonb_array_elements_text(_pg_paths_aql_flatten(names)));
COMMENT ON FUNCTION _pg_paths_aql_unset IS 'an object without some attributes';

CREATE FUNCTION _pg_paths_aql_keep(v jsonb, names jsonb) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_aql_object(v) - ARRAY(SELECT jsonb_object_keys(_pg_paths_aql_unset(v, names)));
COMMENT ON FUNCTION _pg_paths_aql_keep IS 'an object with only some attributes';

CREATE FUNCTION _pg_paths_aql_merge(arguments jsonb) RETURNS jsonb IMMUTABLE
    RETURN (
        SELECT CASE WHEN bool_and(_pg_paths_aql_object(part) IS NOT NULL) IS NOT FALSE THEN _pg_paths_object(
            coalesce(array_agg(key ORDER BY n) FILTER (WHERE key IS NOT NULL), '{}'),
            coalesce(array_agg(value ORDER BY n) FILTER (WHERE key IS NOT NULL), '{}')) END
        FROM _pg_paths_items(CASE jsonb_array_length(arguments) WHEN 1 THEN _pg_paths_aql_flatten(arguments) ELSE arguments END)
                WITH ORDINALITY AS l(part, n)
            LEFT JOIN jsonb_each(_pg_paths_aql_object(part)) ON true);
COMMENT ON FUNCTION _pg_paths_aql_merge IS 'the attributes of several objects; later ones win';

CREATE FUNCTION _pg_paths_aql_zip(names jsonb, list jsonb) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN NOT _pg_paths_aql_is_list(names) OR NOT _pg_paths_aql_is_list(list) THEN NULL
        WHEN jsonb_array_length(names) = jsonb_array_length(list) THEN _pg_paths_object(
            ARRAY(SELECT coalesce(_pg_paths_aql_string(name), '') FROM _pg_paths_items(names) AS name), ARRAY(SELECT _pg_paths_items(list)))
    END;
COMMENT ON FUNCTION _pg_paths_aql_zip IS 'an object of a list of names and one of values';

CREATE FUNCTION _pg_paths_aql_matches(v jsonb, examples jsonb, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(coalesce(min(n), 0) - 1) ELSE to_jsonb(count(*) > 0) END
        FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[examples]))) WITH ORDINALITY AS l(example, n)
        WHERE jsonb_typeof(v) = 'object' AND jsonb_typeof(example) = 'object' AND NOT EXISTS (
            SELECT FROM jsonb_each(_pg_paths_aql_object(example)) WHERE NOT _pg_paths_aql_equal(v -> key, value)));
COMMENT ON FUNCTION _pg_paths_aql_matches IS 'whether an object has the attributes of an example, or of which';

CREATE FUNCTION _pg_paths_aql_translate(v jsonb, lookup jsonb, otherwise jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_has(lookup, coalesce(_pg_paths_aql_string(v), '')) THEN _pg_paths_value(lookup -> coalesce(_pg_paths_aql_string(v), ''))
        WHEN jsonb_typeof(lookup) = 'object' THEN coalesce(otherwise, v) END;
COMMENT ON FUNCTION _pg_paths_aql_translate IS 'a value looked up in an object';

CREATE FUNCTION _pg_paths_aql_parse_id(id text) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN strpos(id, '/') > 0 THEN
        jsonb_build_object('collection', _pg_paths_collection(id), 'key', _pg_paths_aql_key(id)) END;
COMMENT ON FUNCTION _pg_paths_aql_parse_id IS 'the table and the key in an _id';

CREATE FUNCTION _pg_paths_aql_in_collection(collection text, key text) RETURNS text IMMUTABLE
    RETURN CASE WHEN strpos(key, '/') = 0 THEN collection || '/' || key WHEN _pg_paths_collection(key) = collection THEN key END;
COMMENT ON FUNCTION _pg_paths_aql_in_collection IS 'the _id for a key or an _id of a table';

CREATE FUNCTION _pg_paths_aql_substring(v text, first numeric, size numeric DEFAULT 1e9) RETURNS text IMMUTABLE
    RETURN substr(v, greatest(_pg_paths_aql_position_of(first) + CASE WHEN first < 0 THEN length(v) ELSE 0 END, 0) + 1,
        greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_substring IS 'part of a string; a negative start counts from its end';

CREATE FUNCTION _pg_paths_aql_left(v text, size numeric) RETURNS text IMMUTABLE
    RETURN left(v, greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_left IS 'the start of a string';

CREATE FUNCTION _pg_paths_aql_right(v text, size numeric) RETURNS text IMMUTABLE
    RETURN right(v, greatest(_pg_paths_aql_position_of(size), 0));
COMMENT ON FUNCTION _pg_paths_aql_right IS 'the end of a string';

CREATE FUNCTION _pg_paths_aql_trim(v text, how jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN _pg_paths_trim(v, CASE jsonb_typeof(how) WHEN 'string' THEN _pg_paths_text(how) ELSE E' \t\r\n' END,
        how IS DISTINCT FROM '2', how IS DISTINCT FROM '1');
COMMENT ON FUNCTION _pg_paths_aql_trim IS 'a string without blanks or other characters at its ends';

CREATE FUNCTION _pg_paths_aql_contains(v text, part text, as_index jsonb DEFAULT NULL) RETURNS jsonb IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(as_index) THEN to_jsonb(_pg_paths_position(v, part) - 1) ELSE to_jsonb(_pg_paths_position(v, part) > 0) END;
COMMENT ON FUNCTION _pg_paths_aql_contains IS 'whether or where a string has another in it';

CREATE FUNCTION _pg_paths_aql_find_first(v text, part text, first numeric DEFAULT 0, last numeric DEFAULT 1e9) RETURNS integer IMMUTABLE
    RETURN coalesce(CASE WHEN first >= 0 THEN
        nullif(_pg_paths_position(_pg_paths_aql_substring(_pg_paths_aql_left(v, last + 1), first), part), 0) + _pg_paths_aql_position_of(first) END, 0) - 1;
COMMENT ON FUNCTION _pg_paths_aql_find_first IS 'where a string first has another in it, or -1';

CREATE FUNCTION _pg_paths_aql_starts_with(v text, starts jsonb, fewest numeric DEFAULT 1) RETURNS boolean IMMUTABLE
    RETURN (SELECT count(*) >= fewest FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[starts]))) AS start
            WHERE starts_with(v, _pg_paths_text(start)));
COMMENT ON FUNCTION _pg_paths_aql_starts_with IS 'tests whether a string starts with enough of some others';

CREATE FUNCTION _pg_paths_aql_like(v text, pattern text, ignores_case jsonb DEFAULT NULL) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(ignores_case) THEN _pg_paths_like(lower(v), lower(pattern)) ELSE _pg_paths_like(v, pattern) END;
COMMENT ON FUNCTION _pg_paths_aql_like IS 'matches a string to a pattern with wildcards';

CREATE FUNCTION _pg_paths_aql_regex_test(v text, pattern text, ignores_case jsonb DEFAULT NULL) RETURNS boolean IMMUTABLE
    RETURN CASE WHEN _pg_paths_aql_truth(ignores_case) THEN v ~* pattern ELSE v ~ pattern END;
COMMENT ON FUNCTION _pg_paths_aql_regex_test IS 'matches a string to a regular expression';

CREATE FUNCTION _pg_paths_aql_regex_replace(v text, pattern text, new text, ignores_case jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits((regexp_count(v, pattern, 1, flags) + regexp_count(new, '[$][0-9]')::bigint * length(v)) * length(new))
            THEN regexp_replace(v, pattern, regexp_replace(new, '[$]([1-9])', E'\\\\\\1', 'g'), flags || 'g') END
        FROM (SELECT CASE WHEN _pg_paths_aql_truth(ignores_case) THEN 'i' ELSE 'c' END) AS f(flags));
COMMENT ON FUNCTION _pg_paths_aql_regex_replace IS 'replaces each match of a regular expression';

CREATE FUNCTION _pg_paths_aql_any_of(texts jsonb) RETURNS text IMMUTABLE
    RETURN (SELECT string_agg(regexp_replace(_pg_paths_aql_string(item), '[^[:alnum:]]', E'\\\\\\&', 'g'), '|')
            FROM _pg_paths_items(_pg_paths_aql_flatten(_pg_paths_list_of(ARRAY[texts]))) AS item WHERE _pg_paths_aql_string(item) <> '');
COMMENT ON FUNCTION _pg_paths_aql_any_of IS 'a regular expression for a string, or for any of a list';

CREATE FUNCTION _pg_paths_aql_split(v text, separators jsonb DEFAULT NULL, most numeric DEFAULT -1) RETURNS jsonb IMMUTABLE
    RETURN _pg_paths_slice(
        CASE WHEN separators IS NULL OR v = '' THEN to_jsonb(ARRAY[v])
            WHEN jsonb_typeof(separators) = 'string' THEN _pg_paths_parts(v, _pg_paths_text(separators))
            ELSE (SELECT _pg_paths_collect(to_jsonb(part))
                  FROM regexp_split_to_table(v, coalesce(_pg_paths_aql_any_of(separators), '')) AS part) END,
        0, CASE WHEN most < 0 THEN 2147483647 ELSE _pg_paths_aql_position_of(most) END);
COMMENT ON FUNCTION _pg_paths_aql_split IS 'the parts of a string';

CREATE FUNCTION _pg_paths_aql_replace_all(v text, olds jsonb, news jsonb, most numeric) RETURNS text IMMUTABLE
    RETURN (
        SELECT CASE WHEN _pg_paths_fits(sum(octet_length(piece))) THEN string_agg(piece, '' ORDER BY n) END
        FROM (SELECT n, before || coalesce(CASE WHEN n > most THEN found[1]
                WHEN found IS NOT NULL THEN _pg_paths_aql_string(CASE WHEN _pg_paths_aql_is_list(news)
                    THEN news -> _pg_paths_aql_position(olds, to_jsonb(found[1]), 'true')::integer ELSE news END)
            END, '') AS piece
            FROM coalesce(_pg_paths_aql_any_of(olds), '$.') AS pattern,
                ROWS FROM (regexp_split_to_table(v, pattern), regexp_matches(v, pattern, 'g')) WITH ORDINALITY
                    AS p(before, found, n)) AS pieces);
COMMENT ON FUNCTION _pg_paths_aql_replace_all IS 'replaces the first occurrences of several strings at once';

CREATE FUNCTION _pg_paths_aql_substitute(v text, search jsonb, replacement jsonb DEFAULT NULL, most jsonb DEFAULT NULL) RETURNS text IMMUTABLE
    RETURN CASE jsonb_typeof(search)
        WHEN 'object' THEN _pg_paths_aql_replace_all(v, _pg_paths_aql_attributes(search), _pg_paths_aql_values(search), _pg_paths_aql_scalar_number(replacement))
        ELSE _pg_paths_aql_replace_all(v, _pg_paths_aql_to_array(search), replacement, _pg_paths_aql_scalar_number(most))
    END;
COMMENT ON FUNCTION _pg_paths_aql_substitute IS 'replaces strings, given as lists or as an object';

CREATE FUNCTION _pg_paths_aql_real(name text, x numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(x) > 1e308 THEN NULL ELSE (
        SELECT CASE
            WHEN name = 'sin' THEN sin(f) WHEN name = 'cos' THEN cos(f) WHEN name = 'tan' THEN tan(f)
            WHEN name = 'exp' THEN CASE WHEN f < -700 THEN 0 WHEN f < 709 THEN exp(f) END
            WHEN name = 'sqrt' THEN CASE WHEN f >= 0 THEN sqrt(f) END
            WHEN f <= 0 THEN NULL
            WHEN name = 'log' THEN ln(f) WHEN name = 'log10' THEN log10(f) ELSE log(2, x)::float8
        END FROM (SELECT round(x, 300)::float8 OFFSET 0) AS s(f)) END;
COMMENT ON FUNCTION _pg_paths_aql_real IS 'a function of a real number, or NULL outside its domain';

CREATE FUNCTION _pg_paths_aql_pow(base numeric, exponent numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN base = 0 THEN CASE WHEN exponent >= 0 THEN 0 ^ sign(exponent)::float8 END
        WHEN base < 0 AND exponent <> trunc(exponent) OR exponent * ln(abs(base)) > 709 THEN NULL
        WHEN exponent * ln(abs(base)) < -700 THEN 0
        ELSE base::float8 ^ exponent::float8
    END;
COMMENT ON FUNCTION _pg_paths_aql_pow IS 'a power, or NULL if it is no finite number';

-- Cypher's functions on numbers and strings, where they differ from GQL's

CREATE FUNCTION _pg_paths_not_negative(n integer) RETURNS integer IMMUTABLE
    RETURN CASE WHEN _pg_paths_require(n >= 0, 'a length or position in a string cannot be negative') THEN n END;
COMMENT ON FUNCTION _pg_paths_not_negative IS 'the number, or an error';

CREATE FUNCTION _pg_paths_clamp(n bigint) RETURNS integer IMMUTABLE
    RETURN int8larger(int8smaller(n, 2147483647), -2147483647);
COMMENT ON FUNCTION _pg_paths_clamp IS 'a position as one that a list can be asked for';

CREATE FUNCTION _pg_paths_sqrt(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' ELSE sqrt(v) END;
COMMENT ON FUNCTION _pg_paths_sqrt IS 'sqrt(), or NaN';

CREATE FUNCTION _pg_paths_ln(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' WHEN v = 0 THEN '-Infinity' ELSE ln(v) END;
COMMENT ON FUNCTION _pg_paths_ln IS 'ln(), or NaN';

CREATE FUNCTION _pg_paths_log10(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v < 0 THEN 'NaN' WHEN v = 0 THEN '-Infinity' ELSE log10(v) END;
COMMENT ON FUNCTION _pg_paths_log10 IS 'log10(), or NaN';

CREATE FUNCTION _pg_paths_asin(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(v) > 1 THEN 'NaN' ELSE asin(v) END;
COMMENT ON FUNCTION _pg_paths_asin IS 'asin(), or NaN';

CREATE FUNCTION _pg_paths_acos(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN abs(v) > 1 THEN 'NaN' ELSE acos(v) END;
COMMENT ON FUNCTION _pg_paths_acos IS 'acos(), or NaN';

CREATE FUNCTION _pg_paths_exp(v float8) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN v > 709.782712893384 THEN v + 'Infinity' WHEN v < -745 THEN 0 ELSE exp(v) END;
COMMENT ON FUNCTION _pg_paths_exp IS 'exp(), or infinity';

CREATE FUNCTION _pg_paths_modulo_floats(a numeric, b numeric) RETURNS float8 IMMUTABLE
    RETURN CASE WHEN b = 0 THEN a + 'NaN' ELSE a % b END;
COMMENT ON FUNCTION _pg_paths_modulo_floats IS 'a remainder, or NaN for a division by zero';

CREATE FUNCTION _pg_paths_round(v float8, digits integer DEFAULT 0, mode text DEFAULT NULL) RETURNS float8 IMMUTABLE
    RETURN (
        SELECT CASE coalesce(mode, CASE digits WHEN 0 THEN 'HALF_CEILING' ELSE 'HALF_UP' END)
            WHEN 'HALF_CEILING' THEN floor(n + 0.5) WHEN 'HALF_UP' THEN round(n)
            WHEN 'HALF_DOWN' THEN sign(n) * ceil(abs(n) - 0.5)
            WHEN 'HALF_EVEN' THEN CASE WHEN abs(n % 1) = 0.5 THEN 2 * round(n / 2) ELSE round(n) END
            WHEN 'UP' THEN sign(n) * ceil(abs(n)) WHEN 'DOWN' THEN trunc(n)
            WHEN 'CEILING' THEN ceil(n) WHEN 'FLOOR' THEN floor(n)
            ELSE _pg_paths_require(false, format('unknown rounding mode "%s"', mode))::integer
        END * ('1e' || -digits)::numeric
        FROM (SELECT v::text::numeric * ('1e' || digits)::numeric) AS scaled(n));
COMMENT ON FUNCTION _pg_paths_round IS 'rounds as Neo4j does: to a whole number with halves upward, or else in a mode';

-- AQL's dates, as milliseconds since 1970 in UTC. What is no date from the year 1 to 9999 gives NULL.

CREATE FUNCTION _pg_paths_aql_now() RETURNS numeric STABLE
    RETURN floor(extract(epoch FROM statement_timestamp()) * 1000);
COMMENT ON FUNCTION _pg_paths_aql_now IS 'the start of the statement';

CREATE FUNCTION _pg_paths_aql_in_years(millis numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN millis BETWEEN -62135596800000 AND 253402300799999 THEN trunc(millis) END;
COMMENT ON FUNCTION _pg_paths_aql_in_years IS 'whole milliseconds, if they are a date';

-- Days go apart, since a double cannot count all microseconds.
CREATE FUNCTION _pg_paths_aql_moment(millis numeric) RETURNS timestamp IMMUTABLE
    RETURN (SELECT timestamp 'epoch' + make_interval(days => div(n, 86400000)::integer, secs => n % 86400000 / 1000.0)
            FROM _pg_paths_aql_in_years(millis) AS n);
COMMENT ON FUNCTION _pg_paths_aql_moment IS 'a date as a timestamp';

CREATE FUNCTION _pg_paths_aql_iso(millis numeric) RETURNS text STABLE
    RETURN to_char(_pg_paths_aql_moment(millis), 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"');
COMMENT ON FUNCTION _pg_paths_aql_iso IS 'a date as ISO 8601 text';

-- A day that the month lacks runs on into the next one.
CREATE FUNCTION _pg_paths_aql_millis_at(year numeric, month numeric, day numeric, hour numeric DEFAULT 0,
        minute numeric DEFAULT 0, second numeric DEFAULT 0, millisecond numeric DEFAULT 0) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE WHEN year BETWEEN 1 AND 9999 AND month BETWEEN 1 AND 12 AND least(day, hour, minute, second, millisecond) >= 0
        THEN _pg_paths_aql_in_years(least(trunc(millisecond), 999) + 1000 * (trunc(second) + 60 * (trunc(minute) + 60 * (trunc(hour)
            + 24 * (make_date(trunc(year)::integer, trunc(month)::integer, 1) - date 'epoch' + trunc(day) - 1))))) END;
COMMENT ON FUNCTION _pg_paths_aql_millis_at IS 'the date with some components';

CREATE FUNCTION _pg_paths_aql_read_date(v text) RETURNS numeric IMMUTABLE STRICT
    RETURN CASE WHEN octet_length(v) < 100 THEN (
        SELECT _pg_paths_aql_in_years(
            _pg_paths_aql_millis_at(n[1], coalesce(n[2], 1), coalesce(n[3], 1), coalesce(n[4], 0), coalesce(n[5], 0),
                                    coalesce(n[6], 0), coalesce(n[7], 0) * 1000)
            - coalesce((n[9] * 60 + n[10]) * CASE parts[8] WHEN '-' THEN -60000 ELSE 60000 END, 0))
        FROM regexp_match(v, '^ *([0-9]{1,4})(?:-([0-9]{1,2})(?:-(0?[1-9]|[12][0-9]|3[01]))?)?'
                             '(?:[T ]([01]?[0-9]|2[0-3]):([0-5]?[0-9])(?::([0-5]?[0-9])([.][0-9]+)?)?)?'
                             '(?:[Zz]|([-+])([01]?[0-9]|2[0-3]):([0-5][0-9]))? *$') AS parts,
            CAST(array_replace(array_replace(parts, '-', NULL), '+', NULL) AS numeric[]) AS n) END;
COMMENT ON FUNCTION _pg_paths_aql_read_date IS 'the date in an ISO 8601 text';

CREATE FUNCTION _pg_paths_aql_millis(v jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE jsonb_typeof(v) WHEN 'number' THEN _pg_paths_aql_in_years(v::numeric)
        WHEN 'string' THEN _pg_paths_aql_read_date(_pg_paths_text(v)) END;
COMMENT ON FUNCTION _pg_paths_aql_millis IS 'a number or a string as a date';

CREATE FUNCTION _pg_paths_aql_date_field(millis numeric, field text) RETURNS integer IMMUTABLE
    RETURN floor(pg_catalog.extract(field, _pg_paths_aql_moment(millis))) % CASE field WHEN 'milliseconds' THEN 1000 ELSE 10000 END;
COMMENT ON FUNCTION _pg_paths_aql_date_field IS 'a component of a date';

CREATE FUNCTION _pg_paths_aql_unit(name text) RETURNS text IMMUTABLE
    RETURN (SELECT unit FROM unnest('{year, month, week, day, hour, minute, second, millisecond}'::text[], '{y, m, w, d, h, i, s, f}'::text[])
                AS u(unit, letter)
            WHERE lower(left(name, 20) COLLATE "C") IN (unit, unit || 's', letter));
COMMENT ON FUNCTION _pg_paths_aql_unit IS 'the unit of time that a name or a letter stands for';

CREATE FUNCTION _pg_paths_aql_unit_length(name text) RETURNS numeric IMMUTABLE
    RETURN CASE _pg_paths_aql_unit(name) WHEN 'year' THEN 31556952000 WHEN 'month' THEN 2629746000 WHEN 'week' THEN 604800000
        WHEN 'day' THEN 86400000 WHEN 'hour' THEN 3600000 WHEN 'minute' THEN 60000 WHEN 'second' THEN 1000 WHEN 'millisecond' THEN 1 END;
COMMENT ON FUNCTION _pg_paths_aql_unit_length IS 'the milliseconds in a unit, on average';

CREATE FUNCTION _pg_paths_aql_date_trunc(millis numeric, unit text) RETURNS numeric IMMUTABLE
    RETURN extract(epoch FROM date_trunc(_pg_paths_aql_unit(unit), _pg_paths_aql_moment(millis))) * 1000;
COMMENT ON FUNCTION _pg_paths_aql_date_trunc IS 'the start of the unit of time that a date is in';

-- Counted from the first of the month, so a day that the new month lacks runs on. A part of a month has 30 days.
CREATE FUNCTION _pg_paths_aql_add_months(millis numeric, months numeric) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN months BETWEEN (-62135596800000 - millis) / 2419200000 - 1 AND 120000 THEN (
        SELECT millis - first + trunc(months % 1 * 2592000000)
            + 1000 * extract(epoch FROM _pg_paths_aql_moment(first) + make_interval(months => trunc(months)::integer))
        FROM _pg_paths_aql_date_trunc(millis, 'month') AS first) END;
COMMENT ON FUNCTION _pg_paths_aql_add_months IS 'a date some months later';

CREATE FUNCTION _pg_paths_aql_add_units(millis numeric, sign integer, amount jsonb, unit text) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN jsonb_typeof(amount) = 'number' THEN CASE _pg_paths_aql_unit(unit)
        WHEN 'year' THEN _pg_paths_aql_add_months(millis, sign * amount::numeric * 12)
        WHEN 'month' THEN _pg_paths_aql_add_months(millis, sign * amount::numeric)
        ELSE millis + trunc(sign * amount::numeric * _pg_paths_aql_unit_length(unit)) END END;
COMMENT ON FUNCTION _pg_paths_aql_add_units IS 'a date some units later or earlier';

CREATE FUNCTION _pg_paths_aql_add_duration(millis numeric, sign integer, duration jsonb) RETURNS numeric IMMUTABLE
    RETURN CASE WHEN octet_length(_pg_paths_text(duration)) < 100 THEN (
        SELECT _pg_paths_aql_add_months(millis, sign * (12 * n[1] + n[2]))
            + sign * trunc(1000 * (n[7] + 60 * (n[6] + 60 * (n[5] + 24 * (n[4] + 7 * n[3])))))
        FROM CAST(array_replace(regexp_match(_pg_paths_text(duration),
            '^P(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)W)?(?:([0-9]+)D)?(?:T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:[.][0-9]+)?)S)?)?$'),
            NULL, '0') AS numeric[]) AS n) END;
COMMENT ON FUNCTION _pg_paths_aql_add_duration IS 'a date later or earlier by an ISO 8601 duration';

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

-- Version 0.1.0's functions, where today's have more arguments. A view or a BEGIN ATOMIC function
-- is bound to the very function that it calls, so the update keeps each under a new name. A dump of
-- that view then has the new name, so every installation needs them.

CREATE FUNCTION shortest_path_0_1_0(
    graph text, source bigint, target bigint,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (step integer, vertex bigint, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_paths_0_1_0(
    graph text, source bigint, target bigint, min_hops integer DEFAULT 1, max_hops integer DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION all_cheapest_paths_0_1_0(
    graph text, source bigint, target bigint,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_cheapest_paths_0_1_0(
    graph text, source bigint, target bigint, k bigint,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION shortest_path_0_1_0(
    graph text, source text, target text,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (step integer, vertex text, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_paths_0_1_0(
    graph text, source text, target text, min_hops integer DEFAULT 1, max_hops integer DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION all_cheapest_paths_0_1_0(
    graph text, source text, target text,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_cheapest_paths_0_1_0(
    graph text, source text, target text, k bigint,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION shortest_path_0_1_0(
    graph text, source uuid, target uuid,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (step integer, vertex uuid, edge text, cost float8, total_cost float8)
    LANGUAGE sql STABLE ROWS 20
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_shortest_path(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_paths_0_1_0(
    graph text, source uuid, target uuid, min_hops integer DEFAULT 1, max_hops integer DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 100
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION all_cheapest_paths_0_1_0(
    graph text, source uuid, target uuid,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 2
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_all_cheapest_paths(
        graph, source, target, NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION k_cheapest_paths_0_1_0(
    graph text, source uuid, target uuid, k bigint,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 10
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_k_cheapest_paths(
        graph, source, target, k, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION cheapest_paths_0_1_0(
    graph text, sources bigint[], targets bigint[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source bigint, target bigint, hops integer, cost float8, vertices bigint[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::bigint[], targets::bigint[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION path_costs_0_1_0(
    graph text, sources bigint[], targets bigint[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (source bigint, target bigint, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::bigint[], targets::bigint[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION cheapest_paths_0_1_0(
    graph text, sources text[] DEFAULT NULL, targets text[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION path_costs_0_1_0(
    graph text, sources text[] DEFAULT NULL, targets text[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (source text, target text, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION cheapest_paths_0_1_0(
    graph text, sources uuid[], targets uuid[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source uuid, target uuid, hops integer, cost float8, vertices uuid[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::uuid[], targets::uuid[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION path_costs_0_1_0(
    graph text, sources uuid[], targets uuid[] DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (source uuid, target uuid, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::uuid[], targets::uuid[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION cheapest_paths_0_1_0(
    graph text, sources text, targets text DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (path_id bigint, source text, target text, hops integer, cost float8, vertices text[], edges text[])
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_cheapest_paths(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

CREATE FUNCTION path_costs_0_1_0(
    graph text, sources text, targets text DEFAULT NULL,
    direction text DEFAULT 'outbound', weight text DEFAULT NULL, reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, min_hops integer DEFAULT 0, max_hops integer DEFAULT NULL, max_cost float8 DEFAULT NULL, edge_filter text DEFAULT NULL, vertex_filter text DEFAULT NULL, labels text[] DEFAULT NULL, mode text DEFAULT 'acyclic', allow_negative boolean DEFAULT false, use_cache boolean DEFAULT true
) RETURNS TABLE (source text, target text, cost float8)
    LANGUAGE sql STABLE ROWS 1000
BEGIN ATOMIC
    SELECT (r).* FROM (SELECT _pg_paths_path_costs(
        graph, sources::text[], targets::text[], NULL, direction, weight, reverse_weight, default_weight, min_hops, max_hops, max_cost, edge_filter, vertex_filter, labels, mode, allow_negative, use_cache, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS r) AS s;
END;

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

DO $$
DECLARE
    kept regprocedure;
BEGIN
    FOR kept IN SELECT oid FROM pg_proc WHERE pronamespace = '_pg_paths'::regnamespace AND proname ~ '_0_1_0$' LOOP
        EXECUTE format('COMMENT ON FUNCTION %s IS %L', kept, 'for views and functions that were made with version 0.1.0');
    END LOOP;
END
$$;

-- A dump of version 0.1.0 copies its definitions into tables of these names. The views pass such
-- rows on, and show none, so that a clean-up of the user's schema cannot reach a graph.

CREATE FUNCTION _pg_paths_restore_row() RETURNS trigger
    LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp
    AS $$
BEGIN
    EXECUTE format('INSERT INTO _pg_paths.%I SELECT ($1).*', TG_TABLE_NAME) USING NEW;
    RETURN NEW;
END
$$;
COMMENT ON FUNCTION _pg_paths_restore_row IS 'stores a definition from a dump of version 0.1.0';

CREATE VIEW @extschema@._pg_paths_graph AS
    SELECT graph, owner
    FROM _pg_paths_graph WHERE false;
CREATE TRIGGER restore_row INSTEAD OF INSERT ON @extschema@._pg_paths_graph
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_restore_row();
COMMENT ON VIEW @extschema@._pg_paths_graph IS 'takes rows from a dump of pg_paths 0.1.0';

CREATE VIEW @extschema@._pg_paths_vertex_table AS
    SELECT graph, ordinal, label, relation, key, key_is_guessed, came_with_edges, holds_documents
    FROM _pg_paths_vertex_table WHERE false;
CREATE TRIGGER restore_row INSTEAD OF INSERT ON @extschema@._pg_paths_vertex_table
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_restore_row();
COMMENT ON VIEW @extschema@._pg_paths_vertex_table IS 'takes rows from a dump of pg_paths 0.1.0';

CREATE VIEW @extschema@._pg_paths_edge_table AS
    SELECT graph, ordinal, label, relation, source, source_link, source_label,
           target, target_link, target_label, key, label_column
    FROM _pg_paths_edge_table WHERE false;
CREATE TRIGGER restore_row INSTEAD OF INSERT ON @extschema@._pg_paths_edge_table
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_restore_row();
COMMENT ON VIEW @extschema@._pg_paths_edge_table IS 'takes rows from a dump of pg_paths 0.1.0';

CREATE VIEW @extschema@._pg_paths_index AS
    SELECT graph, ordinal, weight, direction, weight_columns
    FROM _pg_paths_index WHERE false;
CREATE TRIGGER restore_row INSTEAD OF INSERT ON @extschema@._pg_paths_index
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_restore_row();
COMMENT ON VIEW @extschema@._pg_paths_index IS 'takes rows from a dump of pg_paths 0.1.0';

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
