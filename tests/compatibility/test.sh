#!/bin/sh
# Programs written for the first release keep working. frozen/ holds its declarations and its ctypes program.
. tests/script.sh
here=$root/tests/compatibility
float_library=build/tests-compatibility/libbdc.so.0
build build/bdc.o shared $float_library || exit 1

the_frozen_files_are_unchanged() {
    equal "$(cat "$here/frozen/bdc.h" "$here/frozen/search.py" | cksum | xargs)" '689056502 19652'
}

# Compiles and links the program that holds a header's folder to the old declarations. The rest are compiler arguments.
declarations_hold() {
    folder=$1
    shift
    sed '/^#include/d' "$here/frozen/bdc.h" | "$CC" -E -P -x c - | tr '\n' ' ' | awk -f "$here/declarations.awk" >held.c
    "$CC" -std=c99 -pedantic -Werror -I"$folder" held.c "$here/macros.c" "$@" -o held -lm
}

the_declarations_hold_in_double() { declarations_hold "$root" "$root/build/bdc.o"; }
the_declarations_hold_in_float() { declarations_hold "$root" -DBDC_FLOAT "$root/$float_library"; }

# The check itself, on edited copies of the old header.
holds_after() { sed "$1" "$here/frozen/bdc.h" >bdc.h; declarations_hold . "$root/build/bdc.o"; }
a_changed_declaration_is_noticed() {
    holds_after 's/^} bdc_config;/int more; &/'
    for change in 's/^} bdc_probe;/int more; &/' 's/int starts; /int more, starts;/' 's/int warped;/unsigned warped;/' \
        's/BDC_RULE_Y, BDC_RULE_X/BDC_RULE_X, BDC_RULE_Y/' 's/int number);/long number);/' '/bdc_headroom/d'; do
        if holds_after "$change"; then complain "$change went unnoticed"; fi
    done
}

# The old program, with a table of every old function, so that it links only if all of their symbols are there.
old_program_runs() {
    echo '#include "bdc.h"' >symbols.c
    sed -n 's/^BDCI_API [^(]*\(bdc_[a-z_]*\)(.*/void (*keep_\1)(void) = (void (*)(void))\1;/p' "$here/frozen/bdc.h" >>symbols.c
    "$CC" -std=c99 -I"$here/frozen" "$here/old_program.c" symbols.c "$@" -o old -lm
    ./old
}

an_old_program_with_the_object_file() { old_program_runs "$root/build/bdc.o"; }
an_old_program_with_the_shared_library() { old_program_runs -L"$root/build" -lbdc -Wl,-rpath,"$root/build"; }
an_old_float_program_with_the_shared_library() {
    old_program_runs -DBDC_FLOAT "$root/$float_library" -Wl,-rpath,"$root/${float_library%/*}"
}

the_old_ctypes_program() {
    needs python3
    python3 "$here/frozen/search.py" "$root/build/libbdc.so" >out
    awk '$1 == "best" && $2 < 0.01 { found = 1 } END { exit !found }' out
}

run_tests the_frozen_files_are_unchanged the_declarations_hold_in_double the_declarations_hold_in_float \
    a_changed_declaration_is_noticed an_old_program_with_the_object_file an_old_program_with_the_shared_library \
    an_old_float_program_with_the_shared_library the_old_ctypes_program
