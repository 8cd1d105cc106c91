# shellcheck shell=bash
# A private temporary folder, $WORKSPACE, for the staged extension, clusters and scratch files.

WORKSPACE=

# The server refuses to run as root.
server_user() {
  if ((EUID != 0)); then
    id -un
  elif id postgres &>/dev/null; then
    echo postgres
  else
    echo nobody
  fi
}

# Runs a command in the workspace as the owner of the clusters, who may be unable to read the
# checkout.
as_server() (
  cd "$WORKSPACE" || exit
  ((EUID == 0)) || exec "$@"
  local user
  user=$(server_user)
  HOME=$WORKSPACE exec setpriv --reuid "$user" --regid "$(id -g "$user")" --clear-groups "$@"
)

# Makes the workspace unless there is one. It goes, with its clusters, when the script exits.
workspace_open() {
  [[ -z $WORKSPACE ]] || return 0
  trap workspace_close EXIT
  local parent
  for parent in "${TMPDIR:-/tmp}" /tmp; do
    # The path of a socket has room for about 100 bytes, and appears unquoted in settings.
    [[ $parent =~ ^/[[:alnum:]/._-]{0,48}$ && -w $parent ]] || continue
    WORKSPACE=$(mktemp -d "$parent/pg_paths.XXXXXX")
    ((EUID != 0)) || chown "$(server_user)" "$WORKSPACE"
    as_server test -w "$WORKSPACE" && return
    rmdir "$WORKSPACE"
    WORKSPACE=
  done
  die "found no temporary folder that $(server_user) can write to"
}

workspace_close() {
  [[ -n $WORKSPACE ]] || return 0
  local data
  for data in "$WORKSPACE"/*/data; do
    [[ -d $data ]] || continue
    cluster_remove "$(basename "${data%/data}")"
  done
  rm -rf "$WORKSPACE"
  WORKSPACE=
}
