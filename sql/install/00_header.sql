\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit

-- So that no function or operator that is in the target schema already can stand in for the server's.
SET LOCAL search_path = pg_catalog, pg_temp;
