-- A grid of 6 by 6, with edges to the right and down.
CREATE TABLE points (id integer PRIMARY KEY, open boolean NOT NULL DEFAULT true);
INSERT INTO points SELECT generate_series(1, 36);
CREATE TABLE links (
  id serial PRIMARY KEY, source integer REFERENCES points, target integer REFERENCES points, km integer);
INSERT INTO links (source, target, km)
SELECT id, id + step, 1 + id * step % 7 FROM points, unnest('{1, 6}'::integer[]) AS step
WHERE id + step <= 36 AND (step = 6 OR id % 6 > 0) ORDER BY id, step;
CREATE INDEX ON links (source);
CREATE INDEX ON links (target);
CREATE TABLE named_links AS SELECT 'e' || id AS id, 'v' || source AS source, 'v' || target AS target FROM links;
CREATE TABLE still_links AS TABLE links;
SELECT create_graph('grid', '{links}'), create_graph('still', '{still_links}');
SELECT create_path_index('still', 'km');

-- What this backend holds. Its C++ memory is in no memory context, so the kernel is asked: for what
-- is allocated, since what is resident jumps when the kernel makes a huge page of it.
CREATE FUNCTION holdings(OUT kilobytes bigint, OUT files bigint, OUT mappings bigint)
BEGIN ATOMIC
  SELECT substring(pg_read_file('/proc/self/status') FROM 'VmData:\s*(\d+)')::bigint,
         (SELECT count(*) FROM pg_ls_dir('/proc/self/fd')),
         regexp_count(pg_read_file('/proc/self/maps'), 'pgsql_tmp_paths');
END;

CREATE FUNCTION growth_since(earlier regclass, OUT kilobytes bigint, OUT files bigint, OUT mappings bigint)
LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('SELECT h.kilobytes - e.kilobytes, h.files - e.files, h.mappings - e.mappings
                  FROM holdings() h, %s e', earlier) INTO kilobytes, files, mappings;
END
$$;
