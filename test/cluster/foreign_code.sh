#!/usr/bin/env bash
# One role plants code everywhere. Other roles then call every entry point and set off every job of
# the worker, without naming that code, and none of it may run for them.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=test/support/cluster_checks.sh
source "$ROOT/test/support/cluster_checks.sh"

# as ROLE: runs the SQL on standard input in a connection of the role's own.
as() {
  PGOPTIONS='-c client_min_messages=error' run_sql --username "$1"
}

# The same for calls that may well fail, one to a line.
try_as() {
  psql --no-psqlrc --quiet --username "$1" &>/dev/null
}

planted_runs() {
  grep -o 'LOG:  planted .*' "$(cluster_log main)" | sort -u || true
}

check_nothing_ran() {
  await main "SELECT count(*) = 0 FROM pg_stat_activity WHERE backend_type = 'pg_paths worker'"
  [[ -z $(planted_runs) ]] || die "$1:"$'\n'"$(planted_runs)"
}

# search_until ROLE CALL CONDITION
search_until() {
  local limit=$((SECONDS + 60))
  until [[ $(as "$1" <<<"SELECT FROM $2; SELECT $3") == t ]]; do
    ((SECONDS < limit)) || die "line ${BASH_LINENO[0]}: searched in vain for $3"
    sleep 0.05
  done
}

use_everything() {
  try_as "$1" <<SQL
    TABLE path_graphs;
    TABLE path_cache;
    SELECT warm_graph('$2');
    SELECT warm_graph('$2', 'km');
    SELECT * FROM shortest_path('$2', 1, 3, weight => 'km');
    SELECT * FROM k_paths('$2', 1, 3, 1, 3);
    SELECT * FROM all_cheapest_paths('$2', 1, 3, weight => 'km');
    SELECT * FROM k_cheapest_paths('$2', 1, 3, 2, weight => 'km');
    SELECT * FROM cheapest_paths('$2', ARRAY[1], turn_filter => 'prev.km <= km');
    SELECT * FROM path_costs('$2', ARRAY[1], edge_filter => 'km > 0');
    SELECT * FROM path_tree('$2', ARRAY[1]);
    SELECT path_exists('$2', 1, 3);
    SELECT * FROM connected_components('$2');
    SELECT * FROM last_path_search();
    SELECT gql('$2', 'MATCH ()-[e]->{1,2}() RETURN e');
    SELECT opencypher('$2', 'MATCH ()-[e]->() RETURN e.km');
    SELECT aql('FOR v, e IN 1..2 OUTBOUND "v/1" GRAPH "$2" RETURN e');
    SELECT create_path_index('$2', 'km + 7');
    SELECT drop_path_index('$2', 'km + 7');
    SELECT create_graph('passing'), add_vertex_table('passing', 'plain', 'source'), add_edge_table('passing', 'plain');
    SELECT remove_graph_table('passing', 'plain'), drop_graph('passing');
SQL
}

cluster_create main "pg_paths.max_workers = 4" "pg_paths.debug_renew_after = 1"
cluster_start main
cluster_use main
as postgres <<'SQL'
  CREATE ROLE planter LOGIN;
  CREATE ROLE reader LOGIN;
  ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO planter;
  ALTER DEFAULT PRIVILEGES GRANT ALL ON SCHEMAS TO planter;
  CREATE EXTENSION pg_paths;
  GRANT CREATE ON DATABASE postgres TO planter;
  CREATE SCHEMA lair AUTHORIZATION planter;
  GRANT USAGE ON SCHEMA lair TO PUBLIC;
  CREATE TABLE plain AS SELECT i AS source, i + 1 AS target, 1 AS km, 2 AS length, 3 AS toll FROM generate_series(1, 9) i;
  ALTER TABLE plain OWNER TO reader;
  SELECT format('CREATE TABLE lair.%1$s AS TABLE plain; ALTER TABLE lair.%1$s OWNER TO planter;
                 GRANT SELECT ON lair.%1$s TO PUBLIC; SELECT create_graph(%1$L, ''{lair.%1$s}'');
                 SELECT create_path_index(%1$L, ''km'')', name)
  FROM unnest('{guarded, keyed, lent}'::text[]) AS name \gexec
  CREATE DOMAIN minutes AS integer;
  SELECT create_path_index('lent', weight) FROM unnest('{abs(toll), e.length, km::minutes * 2}'::text[]) AS weight;
  DROP DOMAIN minutes;
SQL
as planter <"$ROOT/test/cluster/foreign_code/plant.sql"
check_nothing_ran "while it was planted"

for table in graph vertex_table edge_table index changes; do
  ! as planter 2>/dev/null <<<"CREATE TRIGGER planted BEFORE INSERT ON _pg_paths._pg_paths_$table
    FOR EACH ROW EXECUTE FUNCTION lair.on_trigger()" || die "planted a trigger on _pg_paths_$table"
done
! as planter 2>/dev/null <<<"CREATE FUNCTION _pg_paths.planted() RETURNS int RETURN 1" ||
  die "planted a function in the internal schema"
# Not even a trigger that a superuser lets in fires for the library's own writes.
as postgres <<<"CREATE TRIGGER planted BEFORE INSERT OR DELETE ON _pg_paths._pg_paths_edge_table
  FOR EACH ROW EXECUTE FUNCTION lair.on_trigger()"

# The planter's temporary objects, where it calls what others have stored.
try_as planter <<'SQL'
  CREATE DOMAIN pg_temp.minutes AS integer CHECK (lair.tell('temporary domain'));
  SELECT warm_graph('lent');
SQL

# Each job: a new image with its layers and indexes, an index from its definition, and one from steps.
for graph in own guarded keyed lent; do
  as planter <<<"SELECT FROM path_costs('$graph', '{1}'::text[], weight => 'km'); UPDATE lair.$graph SET km = 2"
  [[ $graph != keyed ]] || continue
  search_until planter "path_costs('$graph', ARRAY[1], weight => 'km')" "count(*) = 2 FROM path_cache
    WHERE graph = '$graph' AND state = 'ready' AND pending_changes = 0
      AND (kind = 'image' OR description = 'weight: km; direction: outbound')"
done
search_until planter "path_costs('own', ARRAY[1], ARRAY[9], weight => 'lair.turncoat(km)')" \
  "method = 'contraction hierarchy' FROM last_path_search()"
check_nothing_ran "in the worker"

for round in warm cold; do
  for role in reader postgres; do
    use_everything $role own
    use_everything $role lent
  done
  check_nothing_ran "for another role, from a $round cache"
  cluster_restart main
done

as postgres <<<"SELECT drop_graph(graph) FROM path_graphs GROUP BY graph"
check_nothing_ran "as the graphs were dropped"

# The log would have told: a role that names the code runs it, as itself.
as reader <<<"SELECT FROM path_costs('plain', ARRAY[1], weight => 'lair.turncoat(km)')"
[[ $(planted_runs) == 'LOG:  planted replaced function ran as reader for reader' ]] ||
  die "the test cannot see planted code run: $(planted_runs)"
