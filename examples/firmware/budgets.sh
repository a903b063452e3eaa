#!/bin/sh
# Prints what the library costs on a Cortex-M4F, and fails if anything is over its budget.
# The argument is the folder in which `make firmware` has left its files.
set -eu
built=$1 over=0 KiB=1024

measured() { awk -v name="$1" '$1 == name { print $2 }' "$built/measured.txt" "$built/no_fpu.txt" "$built/slices.txt"; }
most() { awk -v name="$1" '$1 ~ name { print $2 }' "$built/measured.txt" | sort -n | tail -n 1; }
step() { echo $(($(measured "$1ask.instructions") + $(measured "$1tell.instructions"))); }
flash() { "${ARM}size" "$built/$1.elf" | awk 'NR == 2 { print $1 + $2 }'; }
writable() { "${ARM}size" "$built/$1.elf" | awk 'NR == 2 { print $2 + $3 }'; }
symbols() { "${ARM}nm" "$built/whole.elf" | grep -Ec "$1" || true; }
sentences() { "${ARM}strings" "$built/$1.elf" | grep -c ' must be ' || true; }

heading() { printf '\n%-62s %10s %10s\n' "$1" measured budget; }
row() {
    verdict=
    [ "$2" -le "${3:-$2}" ] || verdict='  OVER' over=1
    printf '  %-60s %10s %10s%s\n' "$1" "$2" "${3:-}" "$verdict"
}

# The deepest chain of frames in a call graph. Each function's own is left in a file beside it.
stack_row() {
    awk -f "$(dirname "$0")/stack.awk" "$built/$2.ci" >"$built/$2-stack.txt"
    row "$1" "$(sort -n "$built/$2-stack.txt" | awk 'END { print $1 }')" $KiB
}

heading 'Bytes, with BDC_FLOAT at -Os'
row 'flash: init, ask, tell, best, save, load; BDC_ONLY_SEARCH' "$(flash search)" $((32 * KiB))
[ "$(sentences whole)" -gt 0 ] # or the next row would prove nothing
row "sentences of bdc_check in that" "$(sentences search)" 0
row 'flash: the whole library' "$(flash whole)" $((64 * KiB))
row 'flash: the PID example' "$(flash pid)"
row 'RAM: bdc_size of 3 axes and 40 readings' "$(measured search.bytes)" $((12 * KiB))
row 'RAM: BDC_BYTES(3, 40)' "$(measured search.static_bytes)" $((12 * KiB))
row 'a save' "$(measured search.save_bytes)" $((2 * KiB - 1))
row 'stack: bdc_ask, painted' "$(measured ask.stack)" $KiB
row 'stack: any call, painted, up to 20 axes and 120 readings' "$(most '\.stack$')" $KiB
stack_row 'stack: any call at any size, by the call graph' whole
stack_row 'the same at -O2' O2
stack_row 'the same at -O3' O3
row 'writable globals' "$(writable whole)" 0
row 'heap routines' "$(symbols 'alloc|sbrk')" 0
row 'double-precision routines' "$(symbols '__aeabi_(c?d|.*2d$)|df[23]$')" 0

heading 'Instructions (not cycles), with 3 axes and 40 readings'
row 'the worst ask and tell' "$(step '')" 15000000
row 'that search again without an FPU, on a Cortex-M0' "$(step no_fpu_)" 315000000
row 'the worst ask and tell in a study that forgets' "$(step forgetting_)" 30000000
row 'the first ask after a load' "$(measured resume.instructions)"
row 'between two polls, in any call that uses the model' "$(most '^(ask|forgetting_ask|resume|best|reports)\.unpolled')" 100000
row 'bdc_tell' "$(measured tell.instructions)" 10000
row 'bdc_tell that must choose what to forget' "$(measured forgetting_tell.instructions)" 200000
row 'bdc_best' "$(measured best.instructions)"
row 'bdc_save' "$(measured save.instructions)"
row 'bdc_load' "$(measured load.instructions)"

heading 'Asks cut into slices of a million instructions'
row 'asks that never finish' "$(measured slices.unfinished)" 0
row 'numbers that differ from those of an unbroken ask' "$(measured slices.different)" 0
row 'instructions: the longest slice' "$(measured slices.longest)" 1200000
row 'the most work, as a percentage of the unbroken ask' "$(measured slices.percent)" 150

heading 'A survey of one axis, by 24 readings of two probes'
row 'RAM: bdc_size' "$(measured survey.bytes)" $((40 * KiB))
row 'stack, painted' "$(measured survey_ask.stack)" $KiB
row 'instructions: the worst ask and tell' "$(step survey_)" 20000000
row 'instructions: between two polls' "$(measured survey_ask.unpolled)" 150000
exit $over
