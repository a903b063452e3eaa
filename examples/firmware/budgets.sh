#!/bin/sh
# Prints what the library costs on a Cortex-M4F, and fails if anything is over its budget.
# The arguments are the folder in which `make firmware` has left its files, the folder of its runs, and the parts to show.
set -eu
built=$1 runs=$2 over=0 KiB=1024
shift 2

measured() { awk -v name="$1" '$1 == name { print $2 }' "$runs/$part.txt"; }
most() { awk -v name="$1" '$1 ~ name { print $2 }' "$runs/$part.txt" | sort -n | tail -n 1; }
step() { echo $(($(measured "$1ask.instructions") + $(measured "$1tell.instructions"))); }
flash() { "${ARM}size" "$built/$1.elf" | awk 'NR == 2 { print $1 + $2 }'; }
writable() { "${ARM}size" "$built/$1.elf" | awk 'NR == 2 { print $2 + $3 }'; }
symbols() { "${ARM}nm" "$built/whole.elf" | grep -Ec "$1" || true; }
sentences() { "${ARM}strings" "$built/$1.elf" | grep -c ' must be ' || true; }

heading() { printf '\n%-62s %10s %10s\n' "$part: $1" measured budget; }
row() {
    verdict=
    [ "$2" -le "${3:-$2}" ] || verdict='  OVER' over=1
    printf '  %-60s %10s %10s%s\n' "$1" "$2" "${3:-}" "$verdict"
}

# The deepest chain of frames in a call graph. Each function's own is left in a file beside it.
stack_row() {
    awk -f "$(dirname "$0")/stack.awk" bdc.h "$built/$2.ci" >"$built/$2-stack.txt"
    row "$1" "$(sort -n "$built/$2-stack.txt" | awk 'END { print $1 }')" "${3:-$KiB}"
}
painted_row() { row 'stack: any call, painted' "$(most '\.stack$')" $KiB; }
unpolled_row() { row 'instructions: between two polls' "$(most "^($1)\\.unpolled")" "${2:-}"; }

show_code() {
    heading 'bytes, with BDC_FLOAT at -Os'
    row 'flash: init, ask, tell, best, save, load; BDC_ONLY_SEARCH' "$(flash search)" $((44 * KiB))
    row 'flash: a program that calls those, whose config is a constant' "$(flash constant)" $((52 * KiB))
    [ "$(sentences whole)" -gt 0 ] # or the next row would prove nothing
    row "sentences of bdc_check in that" "$(sentences search)" 0
    row 'flash: the whole library' "$(flash whole)" $((102 * KiB))
    stack_row 'stack: any call at any size, by the call graph' whole
    row 'writable globals' "$(writable whole)" 0
    row 'heap routines' "$(symbols 'alloc|sbrk')" 0
    row 'double-precision routines' "$(symbols '__aeabi_(c?d|.*2d$)|df[23]$')" 0
}

show_optimised() {
    heading 'the stack of any call, by the call graph'
    stack_row 'at -O2' O2
    stack_row 'at -O3' O3 1280
}

show_example() {
    printf '\n'
    cat "$runs/example.txt"
    heading 'the program above'
    row 'flash, with its simulated heater' "$(flash example)"
    grep -q ' 20 readings imported' "$runs/example.txt" # or the update lost them
}

show_searches() {
    heading '3 axes and 40 readings, with BDC_ONLY_SEARCH'
    row 'RAM: bdc_size' "$(measured search.bytes)" $((12 * KiB))
    row 'RAM: BDC_BYTES' "$(measured search.static_bytes)" $((12 * KiB))
    row 'a save' "$(measured search.save_bytes)" $((2 * KiB - 1))
    row 'stack: bdc_ask, painted' "$(measured ask.stack)" $KiB
    painted_row
    row 'instructions (not cycles): the worst ask and tell' "$(step '')" 16000000
    row 'instructions: the first ask after a load' "$(measured resume.instructions)"
    unpolled_row 'ask|resume|best' 100000
    row 'instructions: bdc_tell' "$(measured tell.instructions)" 10000
    for call in best save load; do row "instructions: bdc_$call" "$(measured $call.instructions)"; done
}

show_no_fpu() {
    heading 'the worst of those searches again, on a Cortex-M0'
    row 'instructions: the worst ask and tell' "$(step '')" 560000000
}

show_forgetting() {
    heading 'such searches past their capacity, in the whole library'
    painted_row
    row 'instructions: the worst ask and tell' "$(step '')" 30000000
    unpolled_row ask 100000
    row 'instructions: bdc_tell that must choose what to forget' "$(measured tell.instructions)" 200000
}

show_reports() {
    heading 'every call that uses the model'
    row 'stack: painted, up to 20 axes and 120 readings' "$(most '\.stack$')" $KiB
    row 'instructions: between two polls, at 3 axes and 40 readings' "$(measured small.unpolled)" 100000
}

show_slices() {
    heading 'asks cut into a million instructions at a time'
    row 'asks that never finish' "$(measured slices.unfinished)" 0
    row 'numbers that differ from those of an unbroken ask' "$(measured slices.different)" 0
    row 'instructions: the longest slice' "$(measured slices.longest)" 1200000
    row 'the most work, as a percentage of the unbroken ask' "$(measured slices.percent)" 150
}

show_survey() {
    heading 'one axis, by 24 readings of two probes'
    row 'RAM: bdc_size' "$(measured bytes)" $((40 * KiB))
    painted_row
    row 'instructions: the worst ask and tell' "$(step '')" 20000000
    unpolled_row ask 150000
}

show_heater() {
    heading '3 axes, 40 trials, an objective and a limit'
    row 'RAM: bdc_size' "$(measured bytes)" $((20 * KiB))
    row 'RAM: BDC_RESULTS_BYTES' "$(measured static_bytes)"
    row 'a save' "$(measured save_bytes)" $((2 * KiB - 1))
    painted_row
    row 'instructions: the worst ask and tell' "$(step '')" 30000000
    row 'instructions: the same, cautious' "$(step cautious_)" 30000000
    unpolled_row 'ask|cautious_ask' 100000
}

show_eye() {
    heading '2 axes, by 40 tests that pass or fail'
    row 'RAM: bdc_size' "$(measured bytes)" $((32 * KiB))
    painted_row
    row 'instructions: the worst ask and tell' "$(step '')"
    row 'instructions: bdc_recommend' "$(measured recommend.instructions)"
    unpolled_row 'ask|recommend'
}

show_formula() {
    heading "a resonance's 4 unknowns, by 40 readings"
    row 'RAM: bdc_size' "$(measured bytes)" $((20 * KiB))
    painted_row
    row 'instructions: the worst ask and tell' "$(step '')"
    row 'instructions: the first ask after a load' "$(measured resume.instructions)"
    unpolled_row 'ask|resume'
}

for part; do "show_$part"; done
exit $over
