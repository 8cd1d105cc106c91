#!/usr/bin/env bash
# The packages carry the extension's version, and the library exports only its entry points.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"

cluster_up main

version=$(cluster_sql main --command "SELECT extversion FROM pg_extension WHERE extname = 'pg_paths'")
in_meta=$(cluster_sql main --set meta="$(<"$ROOT/META.json")" <<<"
  SELECT :'meta'::jsonb ->> 'version' UNION SELECT :'meta'::jsonb #>> '{provides,pg_paths,version}'")
[[ $in_meta == "$version" ]] || die "META.json has version $in_meta, not $version"
[[ $(head -n 1 "$ROOT/debian/changelog") == "pg-paths ($version-"* ]] ||
  die "debian/changelog does not begin with version $version"

# The scripts of older versions load this library too.
scripts=("$PG_PATHS_STAGE$(pg_config --sharedir)"/extension/pg_paths--*.sql)
declared=$(
  {
    cluster_sql main --command "SELECT prosrc FROM pg_proc WHERE probin = '\$libdir/pg_paths'"
    sed -nE "s/.*'MODULE_PATHNAME', '(\w+)' LANGUAGE.*/\1/p" "${scripts[@]}"
  } | sed 'p; s/^/pg_finfo_/'
  printf '%s\n' _PG_init Pg_magic_func pg_paths_worker_main
)
exported=$(nm --dynamic --defined-only --format=just-symbols \
  "$PG_PATHS_STAGE$(pg_config --pkglibdir)/pg_paths.so")
# scripts/coverage links in gcov's own.
diff <(sort -u <<<"$declared") <(grep -vE '^(__gcov_|mangle_path$)' <<<"$exported" | sort) ||
  die "the library's symbols (>) differ from the functions that the scripts declare (<)"

if [[ ${ASSERTIONS:-yes} == yes ]]; then
  grep -qF 'bytes <= used_' "$PG_PATHS_STAGE$(pg_config --pkglibdir)/pg_paths.so" ||
    die "the library that is tested has no assertions"
fi
