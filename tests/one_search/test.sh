#!/bin/sh
# A build macro leaves features out, and never changes what a search computes.
. tests/script.sh

# Writes the file $1, from trace.c under the compiler arguments that follow. It is in float, as firmware is.
# Unoptimised, it compiles quickly.
trace() {
    file=$1
    shift
    "$CC" -std=c99 -I"$root" -DBDC_IMPLEMENTATION -DBDC_FLOAT "$@" "$root/tests/one_search/trace.c" -o trace -lm
    ./trace >"$file"
}

the_plain_build_runs_every_search() {
    trace ../plain
    contains ../plain '^paper .* fitted 0 '
}

# Shows the search, the step and the call at which each search first differs.
agrees_with_the_plain_build() {
    trace other "$@"
    cmp ../plain other || complain "$(diff ../plain other | awk '$1 == "<" && !seen[$2]++ { print $2, $3, $4 }')"
}

only_search_changes_no_bit() { agrees_with_the_plain_build -DBDC_ONLY_SEARCH; }
nor_does_full_search() { agrees_with_the_plain_build -DBDC_ONLY_SEARCH -DBDC_FULL_SEARCH; }

run_tests the_plain_build_runs_every_search only_search_changes_no_bit nor_does_full_search
