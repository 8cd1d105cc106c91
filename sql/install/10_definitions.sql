@fresh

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
REVOKE ALL ON FUNCTION _pg_paths_definition_changed FROM PUBLIC;

SELECT pg_catalog.pg_extension_config_dump('_pg_paths_graph', '');
SELECT pg_catalog.pg_extension_config_dump('_pg_paths_vertex_table', '');
SELECT pg_catalog.pg_extension_config_dump('_pg_paths_edge_table', '');
SELECT pg_catalog.pg_extension_config_dump('_pg_paths_index', '');
@end

COMMENT ON FUNCTION _pg_paths_definition_changed IS 'tells all connections of a definition that SQL has changed';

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

CREATE FUNCTION _pg_paths_definition_restored() RETURNS trigger
  AS 'MODULE_PATHNAME', 'pg_paths_definition_restored' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_definition_restored IS 'checks a definition that a dump inserts';
REVOKE ALL ON FUNCTION _pg_paths_definition_restored FROM PUBLIC;

-- These guard the tables against SQL; the library's own writes fire no trigger. Logical replication
-- fires only row triggers, and only those that are enabled for it.
SET LOCAL search_path = pg_catalog, pg_temp;
DO $$
DECLARE
  stored pg_catalog.regclass;
BEGIN
  FOREACH stored IN ARRAY ARRAY[
    '_pg_paths._pg_paths_graph', '_pg_paths._pg_paths_vertex_table',
    '_pg_paths._pg_paths_edge_table', '_pg_paths._pg_paths_index']::regclass[]
  LOOP
    EXECUTE pg_catalog.format($commands$
      CREATE TRIGGER received BEFORE INSERT OR UPDATE OR DELETE ON %1$s
        FOR EACH ROW EXECUTE FUNCTION _pg_paths._pg_paths_definition_received();
      CREATE TRIGGER restored BEFORE INSERT ON %1$s
        FOR EACH ROW EXECUTE FUNCTION _pg_paths._pg_paths_definition_restored();
      CREATE TRIGGER changed AFTER UPDATE OR DELETE ON %1$s
        FOR EACH ROW EXECUTE FUNCTION _pg_paths._pg_paths_definition_changed();
      CREATE TRIGGER truncated AFTER TRUNCATE ON %1$s
        EXECUTE FUNCTION _pg_paths._pg_paths_definition_changed();
      ALTER TABLE %1$s ENABLE REPLICA TRIGGER received, ENABLE ALWAYS TRIGGER restored,
        ENABLE ALWAYS TRIGGER changed, ENABLE ALWAYS TRIGGER truncated
    $commands$, stored);
  END LOOP;
END
$$;
SET LOCAL search_path = _pg_paths, pg_temp;
