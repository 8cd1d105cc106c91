
-- Named graphs. An argument that is left out or NULL is inferred.

CREATE FUNCTION @extschema@.create_graph(
  name text, edge_tables regclass[] DEFAULT '{}', vertex_tables regclass[] DEFAULT '{}',
  replace boolean DEFAULT false
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_create_graph' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.create_graph(text, regclass[], regclass[], boolean) IS
  'names a graph, which is then cached for all connections';

CREATE FUNCTION @extschema@.add_vertex_table(
  graph text, vertex_table regclass, key text DEFAULT NULL, label text DEFAULT NULL,
  extra_labels text[] DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_vertex_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_vertex_table(text, regclass, text, text, text[]) IS
  'adds a table of vertices to a named graph';

CREATE FUNCTION @extschema@.add_edge_table(
  graph text, edge_table regclass, source text DEFAULT NULL, target text DEFAULT NULL,
  source_table regclass DEFAULT NULL, target_table regclass DEFAULT NULL,
  key text DEFAULT NULL, label text DEFAULT NULL, label_column text DEFAULT NULL,
  extra_labels text[] DEFAULT NULL
) RETURNS void AS 'MODULE_PATHNAME', 'pg_paths_add_edge_table' LANGUAGE c;
COMMENT ON FUNCTION @extschema@.add_edge_table(text, regclass, text, text, regclass, regclass, text, text, text, text[]) IS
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
  SELECT graph, ordinal, label, extra_labels, coalesce(handle, label) AS handle, holds_documents,
         relation, _pg_paths_reference_table(relation) AS graph_table,
         _pg_paths_reference_names(coalesce(composite_key, ARRAY[key])) AS key
  FROM _pg_paths_vertex_table
), handles AS (
  SELECT DISTINCT ON (graph, handle) graph, handle, graph_table FROM vertices ORDER BY graph, handle, ordinal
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
  LEFT JOIN handles s ON s.graph = e.graph AND s.handle = e.source_label
  LEFT JOIN handles t ON t.graph = e.graph AND t.handle = e.target_label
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
@fresh
GRANT SELECT ON @extschema@.path_graphs TO PUBLIC;
@end
