\echo Use "CREATE EXTENSION pg_paths" to load this file. \quit
