# shellcheck shell=bash
# What the scripts and the cluster tests share. docs/development.md lists the functions.

set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
JOBS=${JOBS:-$(nproc)}

note() {
  printf '%s\n' "$*" >&2
}

die() {
  note "${0##*/}: $*"
  exit 1
}

# Prints the comment at the top of the running script.
usage() {
  sed -n '2,/^$/s/^# \{0,1\}//p' "$0"
}

usage_error() {
  usage >&2
  exit 2
}

# Shows a command's output only if it fails.
quietly() {
  local output
  if ! output=$("$@" 2>&1); then
    note "$output"
    return 1
  fi
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root or sudo: $*"
  fi
}

# shellcheck source=scripts/lib/packages.sh
source "$ROOT/scripts/lib/packages.sh"
# shellcheck source=scripts/lib/workspace.sh
source "$ROOT/scripts/lib/workspace.sh"
# shellcheck source=scripts/lib/build.sh
source "$ROOT/scripts/lib/build.sh"
# shellcheck source=scripts/lib/cluster.sh
source "$ROOT/scripts/lib/cluster.sh"
