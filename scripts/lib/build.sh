# shellcheck shell=bash
# The two builds. Warnings are errors in both if WERROR is set.

BUILD_DIR=${BUILD_DIR:-$ROOT/build}

# make_in FOLDER [make argument...]
make_in() {
  make --silent --no-print-directory -j "$JOBS" -C "$@"
}

# Builds the extension and installs it under $PG_PATHS_STAGE, where new clusters look for it.
# It checks its assertions, unless ASSERTIONS is "no".
stage_extension() {
  require_postgres
  workspace_open
  export PG_PATHS_STAGE=$WORKSPACE/stage
  make_in "$ROOT" install DESTDIR="$PG_PATHS_STAGE" ASSERTIONS="${ASSERTIONS:-yes}" >&2 ||
    die "could not build the extension"
  chmod -R a+rX "$PG_PATHS_STAGE"
}

# Arguments go to cmake.
cmake_configure() {
  quietly cmake -S "$ROOT" -B "$BUILD_DIR" -DPG_CONFIG="$PG_CONFIG" -DWERROR="${WERROR:+ON}" \
    -DPROFILE="${PROFILE:-}" -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_TARGET_MESSAGES=OFF "$@"
}

# Builds the given targets in $BUILD_DIR.
cmake_build() {
  require_test_tools
  cmake_configure || die "could not configure the CMake build"
  cmake --build "$BUILD_DIR" --parallel "$JOBS" --target "$@" >&2 || die "could not build $*"
}

extension_version() {
  sed -n "s/^default_version = '\(.*\)'/\1/p" "$ROOT/pg_paths.control"
}

# release_commit VERSION: prints the last commit that had this version.
release_commit() {
  local next
  next=$(git -C "$ROOT" log -1 --format=%H -G "^default_version = '$1'" -- pg_paths.control)
  [[ -n $next ]] || die "the history has no version $1"
  if [[ $(extension_version) == "$1" ]]; then echo HEAD; else echo "$next^"; fi
}

# stage_release VERSION FOLDER: as stage_extension, for a release that is built from the history.
stage_release() {
  local commit sources=$BUILD_DIR/release-$1
  [[ -f $ROOT/sql/released/pg_paths--$1.sql ]] || die "there is no release \"$1\""
  commit=$(release_commit "$1")
  mkdir -p "$sources"
  git -C "$ROOT" archive "$commit" | tar -x -C "$sources"
  make_in "$sources" install DESTDIR="$2" WERROR= >&2 || die "could not build release $1"
  chmod -R a+rX "$2"
}
