#!/usr/bin/env bash
# A script's clusters listen on no TCP port, and are gone however the script ends.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"

if (($# > 0)); then
  umask 077
  cluster_up main
  [[ -z $(cluster_sql main --command 'SHOW listen_addresses') ]] || die "the cluster listens on TCP"
  echo "$WORKSPACE $(head -n 1 "$(cluster_data main)/postmaster.pid")"
  eval "$1"
  exit
fi

for ending in true false 'kill -TERM $$'; do
  report=$(bash "$0" "$ending") || [[ $ending != true ]]
  read -r workspace postmaster <<<"$report"
  [[ -n $postmaster ]] || die "no cluster started"
  [[ ! -e $workspace ]] || die "$workspace is left after: $ending"
  # The process of a stopped server, even one that is yet to be reaped, has no working directory.
  timeout 60 bash -c "while [[ -e /proc/$postmaster/cwd ]]; do sleep 0.1; done" ||
    die "the server still runs after: $ending"
done
