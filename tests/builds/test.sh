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
    contains errors bdc_init_sized_float
    $CC -I"$root" "$here/caller.c" float.o -lm 2>errors || :
    contains errors bdc_init
}

functions_in() { nm -g "$1" | sed -n 's/.* T _\{0,1\}\(bdc_\)/\1/p' | sort; }

# A float caller that uses a symbol which the double build defines would link. Only functions that never meet a real may.
float_calls_no_function_of_doubles() {
    needs nm
    [ "$(uname -s)" = Linux ] || skip
    functions_in "$double" >double.txt
    contains double.txt bdc_predict
    { echo '#include "bdc.h"' && sed 's/.*/void (*use_&)(void) = (void (*)(void))&;/' double.txt; } >uses.c
    $CC -DBDC_FLOAT -I"$root" -c uses.c
    nm uses.o | sed -n 's/.* U \(bdc_\)/\1/p' | sort >float.txt
    contains float.txt bdc_predict
    without_reals='strerror|count|remove|rival_count|cholesky_size|save|save_size|save_counter|load|import'
    equal "$(comm -12 float.txt double.txt | grep -Ev "^bdc_($without_reals)$")" ""
}

# For the same chip, an enum is as short as can be under arm-none-eabi-gcc, and an int under clang.
short_and_long_enums_do_not_link() {
    needs arm-none-eabi-gcc clang
    set -- -mcpu=cortex-m0 -mthumb -DBDC_FLOAT -DBDC_ONLY_SEARCH -I"$root"
    newlib=$(arm-none-eabi-gcc -M -include stdio.h -x c /dev/null | tr ' ' '\n' | sed -n 's|/stdio\.h$||p' | head -n 1)
    arm-none-eabi-gcc "$@" -DBDC_IMPLEMENTATION -x c -c "$root/bdc.h" -o bdc.o
    clang --target=arm-none-eabi "$@" -isystem "$newlib" -c "$here/caller.c" -o long.o
    clang --target=arm-none-eabi "$@" -isystem "$newlib" -fshort-enums -c "$here/caller.c" -o short.o
    arm-none-eabi-gcc "$@" --specs=nosys.specs short.o bdc.o -lm
    arm-none-eabi-gcc "$@" --specs=nosys.specs long.o bdc.o -lm 2>errors || :
    contains errors 'undefined reference to .bdc_init'
}

# Elsewhere the compiler itself may call its runtime, for arithmetic that the processor lacks.
on_x86_64_linux() { [ "$(uname -sm)" = 'Linux x86_64' ] || skip; }

# Only the choice of AVX2 at run time needs it.
without_the_choice() { $CC -O1 -DBDC_IMPLEMENTATION "$@" -x c -c "$root/bdc.h" -o fixed.o; }

it_can_do_without_the_compilers_runtime() {
    on_x86_64_linux
    without_the_choice -mavx2 -mfma
    $CC -I"$root" "$here/caller.c" fixed.o -nodefaultlibs -lc -lm
    without_the_choice -DBDC_NO_SIMD
    runs $CC "$here/caller.c" fixed.o -nodefaultlibs -lc
    needs tcc
    runs tcc "$here/caller.c" fixed.o
}

tcc_builds_it() {
    needs tcc
    for precision in -UBDC_FLOAT -DBDC_FLOAT; do runs tcc -Wall -Werror $precision -DBDC_IMPLEMENTATION "$here/caller.c"; done
}

it_compiles_after_arduino_and_windows() { strictly $CC -std=c99 -fsyntax-only "$here/macros.c"; }
nan_is_noticed_under_fast_math() { runs $CC -std=c99 -O1 -ffast-math "$here/fast_math.c"; }

# Prints the README's blocks of C, from number $1 to number $2.
readme_code() { awk -v from="$1" -v to="$2" '/^```/ { inside = /c$/ && ++n >= from && n <= to; next } inside' "$root/README.md"; }

the_program_in_the_readme_runs() {
    readme_code 1 1 >first.c
    $CC -std=c99 -Wall -Werror -I"$root" first.c -lm
    equal "$(./a.out)" 'f(1.00, -2.00) = 0.0000'
}

the_question_and_the_formula_in_the_readme_run() {
    readme_code 2 3 >readme.h
    runs $CC -std=c99 -Wall -Werror -I. "$here/readme.c" "$double"
}

the_program_in_the_manual_runs() {
    manual_program >first.c
    runs $CC -std=c99 -Wall -Werror first.c
}

the_recipes_in_the_manual_run() {
    awk -f "$here/recipes.awk" "$root/bdc.h" >recipes.h
    runs $CC -std=c99 -Wall -Werror -I. "$here/recipes.c"
}

run_tests the_object_is_lean a_caller_in_another_file_links a_static_copy_links_beside_another \
    a_cplusplus_caller_links_with_c float_and_double_do_not_link float_calls_no_function_of_doubles \
    short_and_long_enums_do_not_link it_can_do_without_the_compilers_runtime \
    tcc_builds_it it_compiles_after_arduino_and_windows \
    nan_is_noticed_under_fast_math the_program_in_the_readme_runs the_program_in_the_manual_runs \
    the_question_and_the_formula_in_the_readme_run the_recipes_in_the_manual_run
