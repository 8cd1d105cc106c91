\echo Use "ALTER EXTENSION pg_paths UPDATE" to load this file. \quit

SET LOCAL search_path = pg_catalog, pg_temp;

@parts
