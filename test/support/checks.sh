# shellcheck shell=bash
# Assertions for the cluster tests.

# shellcheck source=scripts/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/lib.sh"

# Runs the SQL on standard input in the cluster in use, and prints the rows that are not empty.
run_sql() {
  cluster_sql "${PGHOST##*/}" --dbname "$PGDATABASE" "$@" | sed '/^$/d'
}

# expect WHAT OUTPUT [psql option...]: the SQL on standard input must print exactly this.
expect() {
  local actual
  actual=$(run_sql "${@:3}") || die "$1: the SQL failed"
  diff --unified <(echo "$2") <(echo "$actual") >&2 || die "$1: expected (-) and actual (+) differ"
}
