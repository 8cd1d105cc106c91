# shellcheck shell=bash
# Checks the examples and links of a Markdown page.

DOCS_MARKER='-- end of example --'

# The page's sql blocks as one psql script, which prints a marker after each.
page_script() {
  local line inside=false
  while IFS= read -r line; do
    if ! $inside; then
      [[ $line != '```sql' ]] || inside=true
    elif [[ $line == '```' ]]; then
      inside=false
      printf '%s\n' "\\echo '$DOCS_MARKER'"
    else
      printf '%s\n' "$line"
    fi
  done <"$1"
}

# Runs the page in a fresh database, which has the extension unless the page creates it.
page_output() {
  local script
  script=$(page_script "$1")
  PGOPTIONS='-c client_min_messages=warning' dropdb --if-exists docs
  if grep -qiE '^CREATE EXTENSION (IF NOT EXISTS )?pg_paths' <<<"$script"; then
    createdb --template template0 docs
  else
    create_database docs
  fi
  PGCLIENTENCODING=UTF8 PGTZ=UTC LC_ALL=C psql --no-psqlrc --quiet --dbname docs <<<"$script" 2>&1 |
    sed 's/ *$//'
}

# Reads what the next example printed from descriptor 3.
next_example_output() {
  local line
  while IFS= read -r -u 3 line; do
    [[ $line != "$DOCS_MARKER" ]] || return 0
    printf '%s\n' "$line"
  done
  echo 'ERROR:  psql ended before this example did'
}

# Prints the page with the real output in each text block that follows an sql block. An error that
# has no such block gets one, so that it shows as a difference.
page_with_output() {
  local line outputs output='' state=prose
  outputs=$(page_output "$1")
  while IFS= read -r line; do
    case $state:$line in
      sql:'```') state=after_sql; output=$(next_example_output) ;;
      sql:* | after_sql:) ;;
      after_sql:'```text') state=text ;;
      after_sql:*) print_unexpected_error "$output"; state=prose ;;&
      text:'```') state=prose; [[ -z $output ]] || printf '%s\n' "$output" ;;
      text:*) continue ;;
      *:'```sql') state=sql ;;
    esac
    printf '%s\n' "$line"
  done <"$1" 3<<<"$outputs"
  [[ $state != after_sql ]] || print_unexpected_error "$output"
}

print_unexpected_error() {
  if grep -qE '^(ERROR|FATAL): |^invalid command ' <<<"$1"; then
    printf '%s\n' '```text' "$1" '```' ''
  fi
}

# The page's headings, as links name them.
page_anchors() {
  sed -n 's/^#\+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

# Prints the links that lead to no file or heading of the project, and fails if there are any.
check_links() {
  local link file status=0
  # shellcheck disable=SC2016 # the backticks are Markdown's
  while read -r link; do
    file=$1
    [[ $link == '#'* ]] || file=$(dirname "$1")/${link%%#*}
    if [[ ! -e $file ]] || { [[ $link == *'#'* ]] && ! grep -qx -- "${link#*#}" <(page_anchors "$file"); }; then
      echo "$1: $link leads nowhere"
      status=1
    fi
  done < <(sed -e '/^```/,/^```/d' -e 's/`[^`]*`//g' "$1" | grep -oP '\]\(\K[^):]+(?=\))')
  return $status
}
