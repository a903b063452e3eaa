#!/bin/sh
# The command, as its users meet it. BDC may name another build of it.
. tests/script.sh
[ -n "$BDC" ] || build build/bdc || exit 1
BDC=$root/${BDC:-build/bdc}
bdc() { "$BDC" "$@"; }

axes='--axis temp=20:80 --axis rate=0.01:10:log --axis layers=1:8:1 --axis solvent=water,ethanol'

# The yield peaks at 55 degrees, gains a little from layers and water, and ignores the rate.
awk 'BEGIN {
    print "temp,rate,layers,solvent,yield"
    for (i = 0; i < 16; i++) {
        t = 20.5 + i * 23 % 59; l = 1 + i * 3 % 8; w = i % 3 > 0
        printf "%s,%.2f,%d,%s,%.2f\n", t, 0.01 * 1.5 ^ (i * 7 % 16), l, w ? "water" : "ethanol", 80 - (t - 55) ^ 2 / 20 + l + 3 * w
    }
}' >"$scratch/runs.csv"
runs=$scratch/runs.csv

# The command must fail with this message, and print no result.
refuses() {
    wanted=$1
    shift
    if bdc "$@" >out 2>err; then complain "it accepted: $*"; fi
    contains err "$wanted"
    equal "$(cat out)" ""
}

# Every row of a CSV file but the first must meet a condition in awk.
all_rows() { awk -F, "NR > 1 && !($2) { print; bad = 1 } END { exit bad || NR < 2 }" "$1"; }

near() { awk "BEGIN { exit (${1:-1e9} - $2) ^ 2 > $3 ^ 2 }" || complain "\"$1\" is not within $3 of $2"; }

. tests/cli/files.sh
. tests/cli/commands.sh
. tests/cli/sheets.sh
. tests/cli/goals.sh
. tests/cli/results.sh
. tests/cli/limits.sh
. tests/cli/patterns.sh
. tests/cli/pictures.sh
. tests/cli/tune.sh
