# shellcheck shell=bash
# Throwaway clusters. Each has a name, and listens only on a socket in the workspace.

# For tests, whose output must not depend on when a background process runs.
# shellcheck disable=SC2034
NO_BACKGROUND_WORK=("autovacuum = off" "pg_paths.max_workers = 0")

cluster_socket() {
  echo "$WORKSPACE/$1"
}

cluster_data() {
  echo "$WORKSPACE/$1/data"
}

cluster_log() {
  echo "$WORKSPACE/$1/server.log"
}

# cluster_conninfo NAME [DATABASE]
cluster_conninfo() {
  echo "host=$(cluster_socket "$1") port=5432 user=postgres dbname=${2:-postgres}"
}

# cluster_configure NAME ["setting = value"...]: takes effect at the next start or reload.
cluster_configure() {
  printf '%s\n' "${@:2}" >>"$(cluster_data "$1")/postgresql.conf"
}

# Lets a server find the staged extension: as PostgreSQL does since 18, or by Debian's own setting.
staging_settings() {
  if ((PG_MAJOR >= 18)); then
    echo "extension_control_path = '$PG_PATHS_STAGE$("$PG_CONFIG" --sharedir):\$system'"
    echo "dynamic_library_path = '$PG_PATHS_STAGE$("$PG_CONFIG" --pkglibdir):\$libdir'"
  else
    echo "extension_destdir = '$PG_PATHS_STAGE'"
  fi
}

# cluster_create NAME ["setting = value"...]: stages the extension first, unless that has been done.
# The array INITDB_OPTIONS adds to initdb's options, and CLUSTER_SETTINGS to the settings.
cluster_create() {
  [[ -n ${PG_PATHS_STAGE:-} ]] || stage_extension
  workspace_open
  forget_connection_settings
  quietly as_server initdb --pgdata "$(cluster_data "$1")" --username postgres --auth trust \
    --encoding UTF8 --no-locale --no-sync "${INITDB_OPTIONS[@]}" || die "could not create cluster $1"
  cluster_configure "$1" \
    "listen_addresses = ''" \
    "port = 5432" \
    "unix_socket_directories = '$(cluster_socket "$1")'" \
    "$(staging_settings)" \
    "fsync = off" \
    "max_prepared_transactions = 10" \
    "${CLUSTER_SETTINGS[@]}" \
    "${@:2}"
}

# cluster_create_standby NAME PRIMARY ["setting = value"...]
cluster_create_standby() {
  quietly as_server pg_basebackup --dbname "$(cluster_conninfo "$2")" --checkpoint fast --no-sync \
    --pgdata "$(cluster_data "$1")" --write-recovery-conf || die "could not copy cluster $2"
  cluster_configure "$1" "unix_socket_directories = '$(cluster_socket "$1")'" "${@:3}"
}

# cluster_start NAME [pg_ctl option...]: runs $PG_PATHS_SERVER in place of postgres, if that is set.
cluster_start() {
  if ! quietly cluster_ctl "$1" start --log "$(cluster_log "$1")" \
    ${PG_PATHS_SERVER:+-p "$PG_PATHS_SERVER"} "${@:2}"; then
    tail -n 20 "$(cluster_log "$1")" >&2
    die "could not start cluster $1"
  fi
}

# cluster_stop NAME [smart|fast|immediate]
cluster_stop() {
  quietly cluster_ctl "$1" stop --mode "${2:-fast}"
}

cluster_restart() {
  cluster_stop "$1"
  cluster_start "$1"
}

cluster_running() {
  cluster_ctl "$1" status &>/dev/null
}

cluster_remove() {
  if cluster_running "$1"; then
    cluster_stop "$1" immediate || true
  fi
  rm -rf "${WORKSPACE:?}/${1:?}"
}

# cluster_ctl NAME ACTION [pg_ctl option...]
cluster_ctl() {
  as_server pg_ctl --pgdata "$(cluster_data "$1")" --wait "${@:2}" </dev/null
}

# The caller's own settings could lead a client to some other server, or change its output.
forget_connection_settings() {
  unset PGHOSTADDR PGSERVICE PGOPTIONS PGREQUIREPEER PGREQUIREAUTH PGCHANNELBINDING \
    PGGSSENCMODE PGTARGETSESSIONATTRS PGDATESTYLE PGTZ
}

# Points psql and every other libpq program at the cluster.
cluster_use() {
  PGHOST=$(cluster_socket "$1")
  export PGHOST PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
}

# cluster_up NAME ["setting = value"...]: creates, starts and uses a cluster, with the extension in
# its database "postgres".
cluster_up() {
  cluster_create "$@"
  cluster_start "$1"
  cluster_use "$1"
  cluster_sql "$1" --command 'CREATE EXTENSION pg_paths'
}

# cluster_sql NAME [psql option...]: prints bare values, and fails at the first error.
cluster_sql() {
  PGHOST=$(cluster_socket "$1") PGPORT=5432 PGUSER=postgres PGDATABASE=postgres \
    psql --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1 "${@:2}"
}

# create_database NAME: a fresh one with the extension, in the cluster in use.
create_database() {
  createdb --template template0 "$1"
  psql --no-psqlrc --quiet --dbname "$1" --command 'CREATE EXTENSION pg_paths'
}
