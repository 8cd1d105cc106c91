#!/usr/bin/env bash
# The demo runs, and prints the routes that can be worked out from examples/rail_network.sql.

# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/../../scripts/lib.sh"

output=$("$ROOT/scripts/demo" --psql <<<"SELECT 'in psql with ' || count(*) FROM stations" | tr -s ' ')

while IFS= read -r line; do
  grep -qxF -- " $line" <<<"$output" || die "\"$line\" is missing from: $output"
done <<'END'
3 | Elmsgate | 40 | 85
85 | Alderwick > Brackenford > Dunmarsh > Gullhaven
85 | Alderwick > Cinderby > Dunmarsh > Gullhaven
1 | 130 | Alderwick > Gullhaven
95 | Alderwick > Cinderby > Foxhollow > Gullhaven
105 | Alderwick > Brackenford > Elmsgate > Gullhaven
in psql with 7
END
