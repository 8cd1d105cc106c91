# Changes to definitions wait for each other and then see each other, whatever the isolation level.

setup {
  CREATE TABLE defined_roads (source int, target int);
  CREATE TABLE defined_ferries (source int, target int);
  DO 'BEGIN PERFORM create_graph(''defined''); END';
}

teardown {
  DO 'BEGIN PERFORM drop_graph(''defined'', if_exists => true); END';
  DROP TABLE defined_roads, defined_ferries;
}

session first
setup { BEGIN; }
step add_roads { SELECT add_edge_table('defined', 'defined_roads'); }
step drop_it { SELECT drop_graph('defined'); }
step first_commits { COMMIT; }

session second
setup { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step look { SELECT count(label) FROM path_graphs WHERE graph = 'defined'; }
step add_ferries { SELECT add_edge_table('defined', 'defined_ferries'); }
step second_commits { COMMIT; }
step list { SELECT label FROM path_graphs WHERE graph = 'defined'; }

permutation add_roads look add_ferries first_commits second_commits list
permutation drop_it look add_ferries first_commits second_commits list
