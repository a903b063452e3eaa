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

# The object needs only the square root and the mem functions. It has no writable data, but for one byte on
# x86-64, which notes whether the processor has AVX2.
is_lean() {
    needs nm
    nm "$1" >symbols
    contains symbols bdc_init
    writable=$(nm -S -t d "$1" | awk '/ [bBdDC] / { bytes += NF == 4 ? $2 : 1 } END { print bytes + 0 }')
    [ "$writable" -eq 0 ] || equal "$writable byte on $(uname -m)" "1 byte on x86_64"
    equal "$(grep ' U ' symbols | grep -Ev ' _?(sqrtf?|mem(cpy|move|set|cmp)|_GLOBAL_OFFSET_TABLE_|__stack_chk_.*)$')" ""
}
