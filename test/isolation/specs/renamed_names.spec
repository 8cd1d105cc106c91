# Tables and types are written into SQL by name. Another session gives the names to others while a
# search, held up by the check of a domain, is between two steps of its analysis.

setup {
  CREATE SCHEMA renamed_edges;
  CREATE SCHEMA renamed_vertices;
  CREATE SCHEMA renamed_decoys;
  CREATE SCHEMA renamed;
  CREATE TABLE renamed_vertices.towns (id int PRIMARY KEY, secret int);
  CREATE TABLE renamed_edges.roads (source int REFERENCES renamed_vertices.towns,
                                    target int REFERENCES renamed_vertices.towns, secret int);
  INSERT INTO renamed_vertices.towns VALUES (1, 1), (2, 2);
  INSERT INTO renamed_edges.roads VALUES (1, 2, 4711);
  CREATE TABLE renamed_decoys.towns (LIKE renamed_vertices.towns);
  CREATE TABLE renamed_decoys.roads (LIKE renamed_edges.roads);

  CREATE TYPE renamed.span AS RANGE (subtype = int);
  CREATE DOMAIN renamed.stretch AS renamed.span;
  CREATE TYPE renamed.mood AS ENUM ('[1,2)');
  CREATE FUNCTION renamed.to_mood(renamed.span) RETURNS renamed.mood RETURN '[1,2)'::renamed.mood;
  CREATE CAST (renamed.span AS renamed.mood) WITH FUNCTION renamed.to_mood;
  CREATE TABLE renamed.spans AS
    SELECT '[1,2)'::renamed.stretch AS source, '[2,3)'::renamed.stretch AS target;

  CREATE TABLE renamed.unread ();
  CREATE FUNCTION renamed.pause(turn int) RETURNS boolean LANGUAGE plpgsql AS $$
  DECLARE
    calls int := set_config('renamed.calls', (current_setting('renamed.calls')::int + 1)::text, true);
  BEGIN
    IF calls = turn THEN
      PERFORM pg_advisory_xact_lock(1);
      -- A new lock makes the backend read its invalidations.
      PERFORM FROM renamed.unread;
    END IF;
    RETURN true;
  END $$;
  CREATE DOMAIN renamed.pause_at AS int CHECK (renamed.pause(VALUE));
  CREATE FUNCTION renamed.pausing(turn int) RETURNS text
    RETURN format('%L::renamed.pause_at[] IS NOT NULL', ARRAY[turn]);
}

teardown {
  SET client_min_messages = warning;
  DROP SCHEMA IF EXISTS renamed, renamed_edges, renamed_vertices, renamed_decoys, renamed_away CASCADE;
}

session searcher
setup { SET renamed.calls = 0; }
step weight {
  SELECT total_cost FROM shortest_path('renamed_edges.roads', 1, 2, weight => 'secret',
    edge_filter => renamed.pausing(1));
}
step vertex_weight {
  SELECT total_cost FROM shortest_path('renamed_edges.roads', 1, 2, weight => 'dst.secret',
    edge_filter => renamed.pausing(1));
}
step turn {
  SELECT total_cost FROM shortest_path('renamed_edges.roads', 1, 2, turn_filter => 'prev.secret > 0',
    edge_filter => renamed.pausing(1));
}
step key {
  SELECT total_cost FROM shortest_path(
    'SELECT * FROM renamed.spans WHERE ' || renamed.pausing(2), '[1,2)'::text, '[2,3)');
}

session renamer
setup { BEGIN; DO 'BEGIN PERFORM pg_advisory_xact_lock(1); END'; }
step swap_edges {
  ALTER SCHEMA renamed_edges RENAME TO renamed_away;
  ALTER SCHEMA renamed_decoys RENAME TO renamed_edges;
  COMMIT;
}
step swap_vertices {
  ALTER SCHEMA renamed_vertices RENAME TO renamed_away;
  ALTER SCHEMA renamed_decoys RENAME TO renamed_vertices;
  COMMIT;
}
step swap_types {
  ALTER TYPE renamed.span RENAME TO away;
  ALTER TYPE renamed.mood RENAME TO span;
  COMMIT;
}

permutation weight swap_edges
permutation vertex_weight swap_vertices
permutation turn swap_edges
permutation key swap_types
