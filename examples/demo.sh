#!/bin/sh
# A short tour of helly, which `make demo` runs. It works in a scratch folder.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$(dirname "$0")" "$scratch/examples"
cd "$scratch"

say() { printf '\n# %s\n' "$*"; }
# show STATUS COMMAND...: print the command and run it; any other exit status ends the tour.
show() {
  wanted=$1
  shift
  printf '$ %s\n' "$*"
  status=0
  "$@" || status=$?
  [ "$status" = "$wanted" ] || { echo "the exit status was $status, not $wanted" >&2; exit 1; }
}

say "What follows from a day's plan, and a timeline that fits it"
show 0 helly query examples/day.csv breakfast lunch
show 0 helly solve examples/day.csv --sparse

say "An annotated news story with a wrong link: why it clashes, and the fewest links to drop"
show 1 helly explain examples/storm.tml
show 0 helly repair examples/storm.tml -o repaired.tml

say "A map of a million regions and four million facts, checked from its file"
show 0 helly generate map --side 1000 -o map.csp
show 0 helly check map.csp

say "Solve it once, then ask the saved index about any pair"
show 0 helly index map.csp -o map.helly
show 0 helly query map.helly 0 1000000

say "All two million pairs of 2,000 intervals"
show 0 helly generate planted -c ia -n 2000 -d 10 --labels C_IA -o intervals.csp
show 0 helly close intervals.csp --count

say "Random networks that only a search can decide"
show 0 helly generate random -c ia -n 60 -d 10.5 -l 6.5 --count 4 -o hard.csp
show 1 helly check hard.csp

say "Now try your own files: $(command -v helly) --help"
