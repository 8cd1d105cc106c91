# shellcheck shell=bash
# For the tests that need clusters of their own. Source it after scripts/lib.sh.

# shellcheck disable=SC2034 # cluster_create reads it
CLUSTER_SETTINGS=("${NO_BACKGROUND_WORK[@]}")

# create_roads CLUSTER: a table "roads" with the edges 1 > 2 > 3, and the function costs().
create_roads() {
  cluster_sql "$1" --file "$ROOT/test/support/cached_costs.sql" --command '
    CREATE TABLE roads (source int, target int, km int, PRIMARY KEY (source, target));
    INSERT INTO roads VALUES (1, 2, 10), (2, 3, 10)'
}

# run CLUSTER SQL...: each in a transaction of its own.
run() {
  local sql options=()
  for sql in "${@:2}"; do options+=(--command "$sql"); done
  cluster_sql "$1" "${options[@]}" >/dev/null
}

# expect CLUSTER SQL OUTPUT
expect() {
  local actual
  actual=$(cluster_sql "$1" --command "$2")
  [[ $actual == "$3" ]] || die "line ${BASH_LINENO[0]}: $2 gave \"$actual\" instead of \"$3\""
}

# await CLUSTER SQL: until the server is up and the query gives true.
await() {
  local limit=$((SECONDS + 60))
  until [[ $(cluster_sql "$1" --command "$2" 2>/dev/null) == t ]]; do
    ((SECONDS < limit)) || die "line ${BASH_LINENO[0]}: waited in vain for $2"
    sleep 0.05
  done
}

# For clusters named publisher and subscriber, with a published table "beat" of one row.
await_subscriber() {
  await subscriber "SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel"
  run publisher "UPDATE beat SET count = count + 1"
  await subscriber "SELECT count = $(cluster_sql publisher --command 'TABLE beat') FROM beat"
}

subscribe() {
  run subscriber "CREATE SUBSCRIPTION $1 CONNECTION '$(cluster_conninfo publisher)' PUBLICATION $1"
  await_subscriber
}

has_clients() {
  local postmaster status
  postmaster=$(head -n 1 "$(cluster_data "$1")/postmaster.pid")
  while read -r status; do
    ! grep -qsF 'postgres: postgres ' "${status%status}cmdline" || return 0
  done < <(grep -lsE "^PPid:\s+$postmaster$" /proc/[0-9]*/status)
  return 1
}

# A backend outlives its psql for a while, and keeps the files that it has mapped.
count_cache_files() {
  local limit=$((SECONDS + 60))
  while cluster_running "$1" && has_clients "$1"; do
    ((SECONDS < limit)) || die "cluster $1 still has clients"
    sleep 0.05
  done
  find "$(cluster_data "$1")/base" -name 'pgsql_tmp_paths-*' | wc -l
}

# Runs the SQL on standard input in the cluster in use, and prints the rows that are not empty.
run_sql() {
  cluster_sql "${PGHOST##*/}" --dbname "$PGDATABASE" "$@" | sed '/^$/d'
}

# expect_rows WHAT OUTPUT [psql option...]: the SQL on standard input must print exactly this.
expect_rows() {
  local actual
  actual=$(run_sql "${@:3}") || die "$1: the SQL failed"
  diff --unified <(echo "$2") <(echo "$actual") >&2 || die "$1: expected (-) and actual (+) differ"
}
