# Write skew: each transaction finds that its edge closes no cycle, and adds it. Together they would
# close one, so one must fail, though neither read the table.

setup {
  CREATE TABLE skewed_tasks (source int, target int);
  INSERT INTO skewed_tasks VALUES (1, 2), (3, 4);
  DO 'BEGIN PERFORM create_graph(''skewed'', ARRAY[''skewed_tasks''::regclass]); END';
}

setup { DO 'BEGIN PERFORM warm_graph(''skewed''); END'; }

teardown {
  DO 'BEGIN PERFORM drop_graph(''skewed''); END';
  DROP TABLE skewed_tasks;
}

session one
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step one_checks {
  SELECT count(*), (SELECT origin FROM last_path_search()) FROM shortest_path('skewed', 3, 2);
}
step one_checks_table { SELECT count(*) FROM shortest_path('skewed_tasks', 3, 2); }
step one_adds { INSERT INTO skewed_tasks VALUES (2, 3); }
step one_adds_unseen {
  ALTER TABLE skewed_tasks DISABLE TRIGGER pg_paths_insert;
  INSERT INTO skewed_tasks VALUES (2, 3);
  ALTER TABLE skewed_tasks ENABLE ALWAYS TRIGGER pg_paths_insert;
}
step one_commits { COMMIT; }

session two
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; DO 'BEGIN PERFORM 1; END'; }
step two_checks {
  SELECT count(*), (SELECT origin FROM last_path_search()) FROM shortest_path('skewed', 1, 4);
}
step two_checks_table { SELECT count(*) FROM shortest_path('skewed_tasks', 1, 4); }
step two_adds { INSERT INTO skewed_tasks VALUES (4, 1); }
step two_commits { COMMIT; }

# The second check comes before the other's write, before its commit, and after it.
permutation one_checks two_checks one_adds two_adds one_commits two_commits
permutation one_checks one_adds two_checks two_adds one_commits two_commits
permutation one_checks one_adds one_commits two_checks two_adds two_commits
permutation one_checks one_adds_unseen one_commits two_checks two_adds two_commits
permutation one_checks_table two_checks_table one_adds two_adds one_commits two_commits

# Without such a cycle of dependencies, both commit.
permutation one_adds two_adds one_commits two_commits
permutation one_checks one_adds two_adds two_commits one_commits
