#!/usr/bin/env bash
# On tiny graphs, the benchmark's contenders agree, and its reader takes or refuses each kind of
# file. Speed is not judged.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"

cmake_build path_bench
install_packages "postgresql-$PG_MAJOR-pgrouting"
cluster_up bench "jit = off"
# In place of a release, which would take long to build.
create_database twin
cd "$WORKSPACE"

"$BUILD_DIR/path_bench" --quick --markdown results.md --chart chart.svg \
  --restart-command "$(printf %q "$ROOT/bench/restart-server")" --release-server "$(cluster_conninfo bench twin)"
mapfile -t targets < <("$BUILD_DIR/path_bench" --help | sed -nE 's/^    ([a-z_]+) .*/\1/p' | grep -vx huge_graph)
((${#targets[@]} >= 30)) || die "--help lists only ${#targets[@]} kinds of work"
for target in "${targets[@]}"; do
  grep -q "^| $target |" results.md || die "target $target has no row"
done
grep -qE ' [1-9][0-9,]* answers compared, 0 failures' results.md || die "no answers were compared"
grep -q '>pgr_dijkstra</text>' chart.svg || die "the chart has no bars"

"$BUILD_DIR/path_bench" --quick --no-peers --runs 3 --targets unweighted_pair --markdown medians.md
[[ $(grep -cE '^\| unweighted_pair \|.* [0-9.]+ to [0-9.]+ \|$' medians.md) == 1 ]] || die "three runs gave no one row"

! output=$("$BUILD_DIR/path_bench" --targets warm_pair,B 2>&1) || die "took an unknown kind of work"
[[ $output == *'--help lists, not "B"'* ]] || die "an unknown kind of work gave: $output"

read_file() {
  "$BUILD_DIR/path_bench" --quick --no-peers --targets warm_pair --graphs road --road graph 2>&1
}

# expect_edges EXPECTED: the file "graph" loads as these rows.
expect_edges() {
  local edges
  quietly read_file || die "could not read the file with edges $1"
  edges=$(cluster_sql bench --command "SELECT string_agg(format('%s>%s', source, target), ' ' ORDER BY id)
    FROM paths_bench.road_edges")
  [[ $edges == "$1" ]] || die "expected edges $1, not $edges"
}

# expect_refusal MESSAGE
expect_refusal() {
  local output
  ! output=$(read_file) || die "took a file that should give: $1"
  [[ $output == *"$1"* ]] || die "expected \"$1\", not \"$output\""
}

printf 'c roads\np sp 3 2\na 1 2 7\na 2 3 0\n' | gzip >graph
expect_edges '1>2 2>3'
[[ $(cluster_sql bench --command 'SELECT sum(cost) FROM paths_bench.road_edges') == 7 ]] ||
  die "the lengths of the arcs were lost"
printf '\xef\xbb\xbf# ties\r\n0\t5000000000\r\n\r\n 5000000000  4' >graph
expect_edges '0>5000000000 5000000000>4'
printf '"6", 2,-4\r2;5;10\r' >graph
expect_edges '6>2 2>5'
printf '# é\r\n8 9\r\n' | iconv -f UTF-8 -t UTF-16 >graph
expect_edges '8>9'

printf 'p sp 3 2\na 1 2 7\n' >graph
expect_refusal 'graph:2: the file has 1 arcs, but its "p" line promises 2'
printf 'p sp 3 1\na 1 2 -7\n' >graph
expect_refusal 'graph:2: length "-7"'
printf 'p sp 3 1\na 1 4 7\n' >graph
expect_refusal 'graph:2: vertex "4" is not a whole number from 1 to 3'
printf 'from,to\n1,2\n' >graph
expect_refusal 'start a heading line with "#"'
printf '1,2\n3,,4\n' >graph
expect_refusal 'graph:2: the line has 3 fields'
printf '1 2\n#N/A 3\n' >graph
expect_refusal 'graph:2: vertex "#N/A"'
printf '1 2\n' | iconv -t UTF-16LE >graph
expect_refusal 'save it as UTF-8'
seq 1000 | paste - - | gzip | head -c -100 >graph
expect_refusal 'graph: unexpected end of file'
: >graph
expect_refusal 'no edge between two vertices'
