#!/usr/bin/env bash
# Each program in docs/applications.md prints what the page says, on the real driver.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"
# shellcheck source=scripts/lib/docs.sh
source "$ROOT/scripts/lib/docs.sh"

page=$ROOT/docs/applications.md

# Unpacked, since apt would not install Debian's modules beside a Node.js from elsewhere.
unpack_node_postgres() {
  local folder=$BUILD_DIR/node-postgres packages package
  export NODE_PATH=$folder/usr/share/nodejs
  [[ ! -d $NODE_PATH/pg ]] || return 0
  mapfile -t packages < <(apt-cache depends --recurse --important node-pg | grep '^node-' | sort -u)
  ((${#packages[@]} > 0)) || return 1
  (cd "$WORKSPACE" && quietly apt-get download "${packages[@]}") || return
  mkdir -p "$folder"
  for package in "$WORKSPACE"/*.deb; do dpkg-deb --extract "$package" "$folder"; done
}

# run_program LANGUAGE SOURCE
run_program() {
  case $1 in
    python) /usr/bin/python3 -c "$2" ;;
    js) node --eval "$2" ;;
  esac
}

install_packages python3-psycopg python3-psycopg2 python3-sqlalchemy
command -v node >/dev/null || install_packages nodejs
cluster_up main
unpack_node_postgres || { apt_get update && unpack_node_postgres; } || die "could not get node-pg"
page_script "$page" | quietly cluster_sql main

checked=0 block='' language='' program=''
while IFS= read -r line; do
  if [[ -z $block ]]; then
    [[ $line != '```'* ]] || block=${line#'```'} text=''
  elif [[ $line != '```' ]]; then
    text+=$line$'\n'
  else
    if [[ -n $language ]]; then
      [[ $block == text ]] || die "no output follows this program: $program"
      actual=$(run_program "$language" "$program" </dev/null) || die "this failed: $program"
      diff --unified <(printf %s "$text") <(echo "$actual") || die "in the output of: $program"
      checked=$((checked + 1)) language=''
    elif [[ $block == python || $block == js ]]; then
      language=$block program=$text
    fi
    block=''
  fi
done <"$page"
((checked == $(grep -cE '^```(python|js)$' "$page"))) || die "ran only $checked programs"
