
-- The cache and path indexes

CREATE FUNCTION @extschema@.warm_graph(
    graph text, weight text DEFAULT NULL,
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void
    AS 'MODULE_PATHNAME', 'pg_paths_warm_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.warm_graph(text, text, text, float8, boolean) IS
    'loads a graph into the cache, and rebuilds its path indexes';

CREATE FUNCTION @extschema@.create_path_index(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound',
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_path_index(text, text, text, text, float8, boolean) IS
    'speeds up cheapest paths on a road-like named graph';

CREATE FUNCTION @extschema@.drop_path_index(
    graph text, weight text DEFAULT NULL, direction text DEFAULT 'outbound',
    reverse_weight text DEFAULT NULL, default_weight float8 DEFAULT 1, one_way boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_drop_path_index' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.drop_path_index(text, text, text, text, float8, boolean) IS
    'removes a path index';

-- src/store/indexing/order_table.cpp reads the columns by position. As with _pg_paths_changes,
-- nothing is dumped or published, and vacuuming takes no lock that would cancel a standby's queries.
CREATE TABLE _pg_paths_order (
    graph text COLLATE pg_catalog."C" NOT NULL,
    made_at timestamptz NOT NULL,
    words bytea NOT NULL
) USING heap WITH (vacuum_truncate = false, toast.vacuum_truncate = false);
ALTER TABLE _pg_paths_order ALTER words SET STORAGE EXTERNAL, REPLICA IDENTITY NOTHING;
COMMENT ON TABLE _pg_paths_order IS 'the order of the vertices of each graph that has a path index';
CREATE TRIGGER skip_row BEFORE INSERT OR UPDATE OR DELETE ON _pg_paths_order
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_skip_row();
ALTER TABLE _pg_paths_order ENABLE ALWAYS TRIGGER skip_row;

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
@fresh
GRANT SELECT ON @extschema@.path_cache TO PUBLIC;
@end
