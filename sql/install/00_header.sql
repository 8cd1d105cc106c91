@fresh
\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit

CREATE SCHEMA _pg_paths;
COMMENT ON SCHEMA _pg_paths IS 'the internal objects of the extension pg_paths';
GRANT USAGE ON SCHEMA _pg_paths TO PUBLIC;

@end
-- An object whose name is not qualified is internal. With the extension's own schema off the path,
-- no function or operator that is there already can stand in for the server's.
SET LOCAL search_path = _pg_paths, pg_temp;
