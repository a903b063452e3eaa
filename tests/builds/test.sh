#!/bin/sh
# The ways in which the header is built into a program. warnings.sh has the slow ones.
. tests/builds/objects.sh
double=$root/build/bdc.o
build build/bdc.o

the_object_is_lean() { is_lean "$double"; }
a_caller_in_another_file_links() { runs $CC "$here/caller.c" "$double"; }
a_static_copy_links_beside_another() { runs $CC -DBDC_STATIC -DBDC_IMPLEMENTATION "$here/caller.c" "$double"; }

a_cplusplus_caller_links_with_c() {
    needs c++
    runs c++ -x c++ "$here/caller.c" -x none "$double"
}

float_and_double_do_not_link() {
    $CC -DBDC_FLOAT -DBDC_IMPLEMENTATION -x c -c "$root/bdc.h" -o float.o
    runs $CC -DBDC_FLOAT "$here/caller.c" float.o
    $CC -I"$root" -DBDC_FLOAT "$here/caller.c" "$double" -lm 2>errors || :
    contains errors bdc_init_float
    $CC -I"$root" "$here/caller.c" float.o -lm 2>errors || :
    contains errors bdc_init
}

tcc_builds_it() {
    needs tcc
    for precision in -UBDC_FLOAT -DBDC_FLOAT; do runs tcc -Wall -Werror $precision -DBDC_IMPLEMENTATION "$here/caller.c"; done
}

it_compiles_after_arduino_and_windows() { strictly $CC -std=c99 -fsyntax-only "$here/macros.c"; }
nan_is_noticed_under_fast_math() { runs $CC -std=c99 -O1 -ffast-math "$here/fast_math.c"; }

the_program_in_the_readme_runs() {
    awk '/^```c$/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md" >first.c
    runs $CC -std=c99 -Wall -Werror first.c
}

# Its lines are the indented ones, up to the next heading in capitals.
the_program_in_the_manual_runs() {
    awk '{ sub(/^ \*( |$)/, "") }
         inside && /^ ? ? ?[A-Z][A-Z ,]+$/ { exit }
         inside && /^    /
         /^ *A FIRST PROGRAM$/ { inside = 1 }' "$root/bdc.h" >first.c
    runs $CC -std=c99 -Wall -Werror first.c
}

run_tests the_object_is_lean a_caller_in_another_file_links a_static_copy_links_beside_another \
    a_cplusplus_caller_links_with_c float_and_double_do_not_link tcc_builds_it it_compiles_after_arduino_and_windows \
    nan_is_noticed_under_fast_math the_program_in_the_readme_runs the_program_in_the_manual_runs
