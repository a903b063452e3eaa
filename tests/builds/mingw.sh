#!/bin/sh
# The header and the lessons compile and link for 64-bit Windows. Nothing is run.
. tests/builds/objects.sh
mingw=x86_64-w64-mingw32

links_after_windows_h() {
    needs $mingw-gcc
    for precision in -UBDC_FLOAT -DBDC_FLOAT; do
        strictly $mingw-gcc -std=c99 $precision -DBDC_IMPLEMENTATION -include windows.h "$here/caller.c" -o caller.exe
    done
}

# GCC does not align the stack for AVX on Windows, so a spill of a wide register would fault.
has_no_avx() {
    needs $mingw-gcc
    strictly $mingw-gcc -std=c99 -O1 -DBDC_ONLY_SEARCH -DBDC_IMPLEMENTATION -x c -S "$root/bdc.h" -o bdc.s
    contains bdc.s '%xmm'
    equal "$(grep -c '%ymm' bdc.s)" 0
}

the_lessons_link_with_a_dll() {
    needs $mingw-gcc
    $mingw-gcc -std=c99 -shared -DBDC_IMPLEMENTATION -x c "$root/bdc.h" -o bdc.dll
    for lesson in "$root"/examples/*.c; do $mingw-gcc -std=c99 -I"$root" "$lesson" bdc.dll -o lesson.exe -pthread; done
}

run_tests links_after_windows_h has_no_avx the_lessons_link_with_a_dll
