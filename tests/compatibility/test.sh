#!/bin/sh
# Programs written for earlier releases keep working. frozen/ holds the declarations and the ctypes program of 0.1.0,
# and frozen/0.2.0/ that release's declarations.
. tests/script.sh
here=$root/tests/compatibility
float_library=build/tests-compatibility/libbdc.so.0
build build/bdc.o shared $float_library || exit 1

the_frozen_files_are_unchanged() {
    equal "$(cat "$here/frozen/bdc.h" "$here/frozen/search.py" | cksum | xargs)" '689056502 19652'
    equal "$(cksum <"$here/frozen/0.2.0/bdc.h" | xargs)" '1066278378 24376'
}

# A frozen header's declarations, on one line, with its inline wrappers as plain functions.
declarations_in() {
    sed -e '/^#include/d' -e '/^#define bdc_.* bdci_/d' -e 's/__GNUC__/NOT_DEFINED/' "$1/bdc.h" |
        "$CC" -E -P -DDBL_MANT_DIG=53 -x c - | tr '\n' ' ' | sed 's/static inline\([^{]*\) {[^}]*}/extern\1;/g'
}

# Compiles and links the program that holds the header in folder $2 to the frozen one in folder $1. The rest are
# compiler arguments.
declarations_hold() {
    old=$1 new=$2
    shift 2
    declarations_in "$old" | awk -f "$here/declarations.awk" >held.c
    sed -n 's/^#define \(BDC_[A-Z_]*\).*/\1/p' "$old/bdc.h" |
        awk '{ print "#ifndef " $1; print "#error " $1 " is gone"; print "#endif" }' >>held.c
    "$CC" -std=c99 -pedantic -Werror -I"$new" held.c "$@" -o held -lm
}

both_releases_hold() {
    for release in "$here/frozen" "$here/frozen/0.2.0"; do declarations_hold "$release" "$root" "$here/macros.c" "$@"; done
}
the_declarations_hold_in_double() { both_releases_hold "$root/build/bdc.o"; }
the_declarations_hold_in_float() { both_releases_hold -DBDC_FLOAT "$root/$float_library"; }

# The check itself, on edited copies of an old header.
holds_after() { sed "$1" "$release/bdc.h" >bdc.h; declarations_hold "$release" . "$root/build/bdc.o"; }
only_appending_goes_unnoticed() {
    holds_after 's/^} bdc_config;/int more; &/'
    for change; do
        if holds_after "$change"; then complain "$change went unnoticed"; fi
    done
}

a_changed_declaration_is_noticed() {
    release=$here/frozen
    only_appending_goes_unnoticed 's/^} bdc_probe;/int more; &/' 's/int starts; /int more, starts;/' \
        's/int warped;/unsigned warped;/' 's/BDC_RULE_Y, BDC_RULE_X/BDC_RULE_X, BDC_RULE_Y/' \
        's/int number);/long number);/' '/bdc_headroom/d'
    release=$here/frozen/0.2.0
    only_appending_goes_unnoticed 's/^} bdc_result;/int more; &/' 's/int cautious;/unsigned cautious;/' \
        's/BDC_ROLE_AT_MOST,/BDC_ROLE_MORE, &/' 's/int axis,/long axis,/' '/define bdc_size /d; /WRAPPER size_t/d' \
        '/define BDC_MAX_RESULTS/d'
}

# The program $2, with a table of every function of the frozen header in folder $1, so that it links only if all of
# their symbols are there. The rest are compiler arguments.
program_runs() {
    old=$1 program=$2
    shift 2
    echo '#include "bdc.h"' >symbols.c
    sed -n 's/^BDCI_API [^(]*\(bdc_[a-z_]*\)(.*/void (*keep_\1)(void) = (void (*)(void))\1;/p' "$old/bdc.h" >>symbols.c
    "$CC" -std=c99 -I"$old" "$here/$program" symbols.c "$@" -o old -lm
    ./old
}

with_the_object_file() { "$@" "$root/build/bdc.o"; }
with_the_shared_library() { "$@" -L"$root/build" -lbdc -Wl,-rpath,"$root/build"; }
with_the_float_library() { "$@" -DBDC_FLOAT "$root/$float_library" -Wl,-rpath,"$root/${float_library%/*}"; }
program_0_1() { program_runs "$here/frozen" old_program.c "$@"; }
program_0_2() { program_runs "$here/frozen/0.2.0" program_0_2.c "$@"; }
only_search_0_2() { "$CC" -std=c99 -DBDC_ONLY_SEARCH "$here/program_0_2.c" "$@" -o old -lm; ./old; }

an_old_program_with_the_object_file() { with_the_object_file program_0_1; }
an_old_program_with_the_shared_library() { with_the_shared_library program_0_1; }
an_old_float_program_with_the_shared_library() { with_the_float_library program_0_1; }
a_0_2_program_with_the_shared_library() { with_the_shared_library program_0_2; }
a_0_2_float_program_with_the_shared_library() { with_the_float_library program_0_2; }
a_0_2_program_that_only_searches() { with_the_shared_library only_search_0_2; }
a_0_2_float_program_that_only_searches() { with_the_float_library only_search_0_2; }

the_old_ctypes_program() {
    needs python3
    python3 "$here/frozen/search.py" "$root/build/libbdc.so" >out
    awk '$1 == "best" && $2 < 0.01 { found = 1 } END { exit !found }' out
}

run_tests the_frozen_files_are_unchanged the_declarations_hold_in_double the_declarations_hold_in_float \
    a_changed_declaration_is_noticed an_old_program_with_the_object_file an_old_program_with_the_shared_library \
    an_old_float_program_with_the_shared_library a_0_2_program_with_the_shared_library \
    a_0_2_float_program_with_the_shared_library a_0_2_program_that_only_searches \
    a_0_2_float_program_that_only_searches the_old_ctypes_program
