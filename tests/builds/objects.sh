# What test.sh and warnings.sh share.
. tests/script.sh
here=$root/tests/builds

# strictly COMPILER ARGUMENTS...: with the Makefile's warnings, as errors.
strictly() { "$@" -I"$root" -Werror $(sed -n 's/^WARNINGS = //p' "$root/Makefile"); }

# runs COMPILER ARGUMENTS...
runs() {
    "$@" -I"$root" -o program -lm
    ./program
}

# The manual's first program. Its lines are the indented ones, up to the next heading in capitals.
manual_program() {
    awk '{ sub(/^ \*( |$)/, "") }
         inside && /^ ? ? ?[A-Z][A-Z ,]+$/ { exit }
         inside && /^    /
         /^ *A FIRST PROGRAM$/ { inside = 1 }' "$root/bdc.h"
}

# The object has no writable data, and needs only the square root, the mem functions and the compiler's runtime.
# Constant tables of functions are in .data.rel.ro, which only the loader writes.
is_lean() {
    needs nm
    nm "$1" >symbols
    contains symbols bdc_init
    equal "$(nm -f sysv "$1" | grep '| *[bBdDC] *|' | grep -v '\.data\.rel\.ro')" ""
    equal "$(grep ' U ' symbols | grep -Ev ' _?(sqrtf?|mem(cpy|move|set|cmp)|_GLOBAL_OFFSET_TABLE_|__(cpu|stack_chk)_.*)$')" ""
}
