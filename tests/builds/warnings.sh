#!/bin/sh
# The header has no warning in any language, precision or selection, under gcc and clang.
. tests/builds/objects.sh

# compiles COMPILER LANGUAGE FLAGS..., in both precisions.
compiles() {
    echo "$*"
    compiler=$1 language=$2
    shift 2
    needs "$compiler"
    echo '#include "bdc.h"' >bdc.c
    for precision in -UBDC_FLOAT -DBDC_FLOAT; do
        strictly "$compiler" -x "${language%%[0-9]*}" -std="$language" -DBDC_IMPLEMENTATION $precision "$@" -c bdc.c
        case $* in -O*) is_lean bdc.o ;; esac
    done
}

in_each_language() {
    for each in c99 c11 c++11 c++20; do
        for selection in -UBDC_STATIC -DBDC_STATIC -DBDC_ONLY_SEARCH; do compiles "$1" $each $selection; done
    done
}

# Optimisers find more warnings, and bring in more library calls.
optimised() {
    compiles "$1" c99 -O2
    compiles "$1" c11 -Os
    compiles "$1" c++11 -O2 -DBDC_ONLY_SEARCH
    compiles "$1" c99 -Os -DBDC_ONLY_SEARCH -DBDC_NO_SIMD
    runs "$1" -std=c99 -O2 -ffast-math "$here/fast_math.c"
}

gcc_in_each_language() { in_each_language gcc; }
gcc_optimised() { optimised gcc; }
clang_in_each_language() { in_each_language clang; }
clang_optimised() { optimised clang; }

run_tests gcc_in_each_language gcc_optimised clang_in_each_language clang_optimised
