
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
