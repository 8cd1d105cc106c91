# Each snapshot gets its own answer from one shared image, whichever of the two is older. No step
# waits, except where two writers meet on a row.

setup {
  CREATE SCHEMA snapshots;
  CREATE TABLE snapshots.roads (source int, target int, km int) PARTITION BY RANGE (source);
  CREATE TABLE snapshots.near PARTITION OF snapshots.roads FOR VALUES FROM (1) TO (4);
  CREATE TABLE snapshots.far AS SELECT 4 AS source, 5 AS target, 1 AS km;
  INSERT INTO snapshots.roads VALUES (1, 2, 10), (2, 3, 10);
  CREATE FUNCTION snapshots.costs(weight text DEFAULT 'km') RETURNS text STABLE BEGIN ATOMIC
    SELECT string_agg(target || '=' || cost, ' ' ORDER BY target)
    FROM path_costs('snapshots', ARRAY[1::bigint], weight => weight) WHERE target > 1;
  END;
  CREATE VIEW snapshots.answer AS SELECT snapshots.costs(), (SELECT origin FROM last_path_search());
  DO 'BEGIN PERFORM create_graph(''snapshots'', ARRAY[''snapshots.roads''::regclass]); END';
}

teardown {
  DO 'BEGIN PERFORM drop_graph(''snapshots''); END';
  SET client_min_messages = warning;
  DROP SCHEMA snapshots CASCADE;
}

session reader
setup { SET search_path = snapshots, public; }
step freeze { BEGIN ISOLATION LEVEL REPEATABLE READ; DO 'BEGIN PERFORM 1; END'; }
step begin_reading { BEGIN; }
step read { TABLE answer; }
step read_doubled { SELECT costs('km * 2'), (SELECT origin FROM last_path_search()); }
step thaw { COMMIT; }

session early
setup { SET search_path = snapshots, public; }
step early_adds { BEGIN; INSERT INTO roads VALUES (3, 4, 1); }
step early_updates { BEGIN; UPDATE roads SET km = km + 1 WHERE source = 1; }
step early_reads { TABLE answer; }
step early_commits { COMMIT; }
step early_aborts { ROLLBACK; }

session late
setup { SET search_path = snapshots, public; }
step shorten { UPDATE roads SET km = km - 5 WHERE source = 1; }
step add_many { INSERT INTO roads SELECT 1, 3, 7 FROM generate_series(1, 2000); }
step warm { DO 'BEGIN PERFORM warm_graph(''snapshots'', ''km''); END'; }
step late_reads { TABLE answer; }
step late_reads_doubled { SELECT costs('km * 2'); }
step rewrite { VACUUM FULL roads; }
step refill { TRUNCATE roads; INSERT INTO roads VALUES (1, 9, 9); }
step attach { ALTER TABLE roads ATTACH PARTITION far FOR VALUES FROM (4) TO (9); }
step write_unseen {
  ALTER TABLE near DISABLE TRIGGER USER;
  UPDATE roads SET km = 1;
  DO 'BEGIN PERFORM warm_graph(''snapshots''); END';
}

# A reader older than the image, older than a layer, and one that builds the image for newer ones
permutation freeze shorten warm read thaw read
permutation warm freeze shorten late_reads_doubled read_doubled thaw read_doubled
permutation freeze shorten read late_reads thaw

# Too old for the image: it loads a copy, which neither replaces the image nor outlasts the snapshot.
permutation freeze add_many warm read read late_reads thaw read

# Commits out of xid order, before and after the image is made
permutation early_adds shorten read early_commits read
permutation warm early_adds shorten read early_commits read

# A writer builds the image, and nobody else sees its row.
permutation early_adds early_reads read early_aborts early_reads

# An update that waits, and then changes the row's newer version
permutation warm early_updates shorten early_commits read

# Rows that moved, were truncated (which shows to old snapshots too) or changed with no record
permutation warm freeze shorten rewrite warm read thaw read
permutation warm freeze refill warm read thaw read
permutation warm freeze write_unseen warm read thaw read

# A partition arrives while the reader's transaction holds its locks.
permutation early_adds early_commits begin_reading read attach read thaw
