
-- Change tracking

-- Dumps name these two in the triggers of users' tables, so they stay where version 0.1.0 has them.
CREATE FUNCTION @extschema@._pg_paths_note_row(oid, tid) RETURNS boolean
    AS 'MODULE_PATHNAME', 'pg_paths_note_row' LANGUAGE c STRICT;
COMMENT ON FUNCTION @extschema@._pg_paths_note_row(oid, tid) IS
    'notes a changed row, as the condition of a trigger';
@fresh
-- Every writer runs it, whatever the default privileges are.
GRANT EXECUTE ON FUNCTION @extschema@._pg_paths_note_row(oid, tid) TO PUBLIC;
@end

CREATE FUNCTION @extschema@._pg_paths_track() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION @extschema@._pg_paths_track() IS 'marks the triggers that track the tables of named graphs';

@fresh
CREATE TABLE _pg_paths_changes (
    relation oid NOT NULL,
    xid bigint NOT NULL,
    pruned_through bigint,
    tids bytea
) WITH (vacuum_truncate = false, autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
ALTER TABLE _pg_paths_changes ALTER tids SET STORAGE PLAIN, REPLICA IDENTITY NOTHING;
CREATE INDEX _pg_paths_changes_index ON _pg_paths_changes (relation, xid);
COMMENT ON TABLE _pg_paths_changes IS 'recently changed rows of the tables of named graphs';

-- Rows from the initial copy of a logical subscription, or rows deleted by hand, would mislead.
CREATE FUNCTION _pg_paths_skip_row() RETURNS trigger
    AS 'MODULE_PATHNAME', 'pg_paths_do_nothing' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_skip_row IS 'keeps SQL from changing the change records';

CREATE FUNCTION _pg_paths_before_drop() RETURNS event_trigger
    AS 'MODULE_PATHNAME', 'pg_paths_before_drop' LANGUAGE c;
COMMENT ON FUNCTION _pg_paths_before_drop IS 'removes the cache files when the extension is dropped';
CREATE EVENT TRIGGER _pg_paths_before_drop ON ddl_command_start
    WHEN TAG IN ('DROP EXTENSION', 'DROP SCHEMA') EXECUTE FUNCTION _pg_paths_before_drop();
COMMENT ON EVENT TRIGGER _pg_paths_before_drop IS 'removes the cache files when the extension is dropped';
@end

CREATE TRIGGER skip_row BEFORE INSERT OR UPDATE OR DELETE ON _pg_paths_changes
    FOR EACH ROW EXECUTE FUNCTION _pg_paths_skip_row();
ALTER TABLE _pg_paths_changes ENABLE ALWAYS TRIGGER skip_row;

