#!/bin/sh
# The lessons, `make run` and `make paper`, judged by what they print and draw.
. tests/script.sh
build build/minimize build/regression build/wide_sensor build/correlation build/terrain \
    build/algorithm1 build/algorithm2 build/crossing build/zoom build/phantom build/heater build/eye build/front \
    build/resonance build/paper build/tests-examples/instruments build/tests-examples/print_pgm \
    build/tests-examples/update || exit 1

run() { mkdir -p build/figures; program=$1; shift; "$root/build/$program" "$@" >out; }
# The awk condition holds at the end, given the awk rules that come before it.
shows() { awk "$1 END { exit !($2) }" out || { cat out; complain "not so: $2"; }; }
is_picture() {
    equal "$(tail -n 1 "$1")" "</svg>"
    if sed 's/base64,[^>]*//' "$1" | grep -E "[' ,-](nan|inf)"; then complain "$1 has a number that is not finite"; fi
}

minimize_finds_a_minimum() {
    run minimize
    shows '{ best = $2; residual = $3 * $3 + $4 - 11 }' 'NR == 9 && best < 0.1 && residual ^ 2 < 0.1'
}

regression_learns_the_noise() {
    run regression
    shows '/noise/ { noise = $3 } /covered/ { covered = $2 + 0 }' 'noise > 0.1 && noise < 0.2 && covered >= 80'
    is_picture build/regression.svg
}

the_sensor_starts_wide_and_narrows() {
    run wide_sensor
    shows 'NR > 1 && NR <= 5 { early += $3 } NR > 13 { late += $3; r2 = $5 }' 'early > 2 * late && r2 > 0.7'
}

distance_correlation_sees_what_pearson_misses() {
    run correlation
    shows '/parabola|wave|ring/ { seen += $2 ^ 2 < 0.02 && $4 < 0.01 } /unrelated/ { p = $4 }' 'seen == 3 && p > 0.05'
}

caution_keeps_the_heater_near_its_limit() {
    run heater
    shows '/^bold/ { bold = $2 } /^cautious/ { over = $2 } /^(bold|cautious)/ { tuned += $4 < 0.5 * $3 && $5 < 1.5 }' \
        'tuned == 2 && over <= 8 && over < bold'
    is_picture build/heater.svg
}

the_middle_of_the_eye_is_recommended() {
    run eye
    shows '/^after/ { chance = $NF } /margin/ { margin = $NF }' 'chance > 0.7 && margin > 0.7'
    is_picture build/eye.svg
}

# Each row is held against the highest yield that its cost can buy, by a scan of the reaction's formula.
the_front_is_wide_and_near_the_true_one() {
    run front
    shows '/^[01]/ {
            most = 0
            for (heat = 0; heat <= 1; heat += 0.002) {
                catalyst = ($4 - 1 - 2 * heat) / 7
                made = 100 * (1 - exp(-(0.1 + 1.2 * catalyst) * exp(2 * heat))) * exp(-1.2 * heat ^ 4)
                if (catalyst >= 0 && catalyst <= 1 && made > most) most = made
            }
            near += $3 > most - 3
            if (rows++) beaten += $3 > yield || $4 > cost; else highest = $3
            yield = $3; cost = $4
        }' 'rows >= 10 && near > 0.7 * rows && !beaten && highest > 65 && cost < 3'
    is_picture build/front.svg
}

algorithm_1_maps_the_curve() {
    run algorithm1
    shows 'NR > 1 && NR <= 5 { early += $5 } NR > 16 { late += $5; error = $3 }' 'NR == 20 && early > 2 * late && error < 0.2'
}

algorithm_2_finds_the_maximum_by_both_rules() {
    run algorithm2
    shows '$1 == 1 { far += $5 > 0.2 } $1 == 15 { near += $5 < 0.15 }' 'far > 0 && near == 2'
}

the_first_crossing_is_found() {
    run crossing
    shows '/^after/ { found = $8 } /truly/ { truth = $5 }' 'truth > 0 && truth < 1 && (found - truth) ^ 2 < 0.03 ^ 2'
    is_picture build/crossing.svg
}

the_resonance_is_pinned_down() {
    run resonance
    shows '/^after/ { centre = $7; q = $14 } /truly/ { off = centre - $4; ratio = q / $6 } /misfit/ { misfit = $4 + 0 }' \
        'off ^ 2 < 0.25 ^ 2 && (ratio - 1) ^ 2 < 0.15 ^ 2 && misfit > 0 && misfit < 1.4'
    is_picture build/resonance.svg
}

zooming_finds_the_peak() {
    run zoom
    tr -d '(,)' <out >plain && mv plain out
    shows '/^found/ { x = $7; y = $8 } /truly/ { miss = (x - $6) ^ 2 + (y - $7) ^ 2 }' 'x > 0 && miss < 0.05 ^ 2'
    is_picture build/zoom.svg
}

lines_picture_the_phantom() {
    run phantom
    shows '/^after 60/ { r2 = $6 }' 'r2 > 0.5'
    is_picture build/phantom.svg
}

a_lesson_needs_only_the_header_and_common() {
    cp -R "$root/bdc.h" "$root"/examples/*.c "$root/examples/common" .
    for lesson in *.c; do "$CC" -std=c99 -I. -E "$lesson" >/dev/null; done
}

# A stand-in for macOS under _POSIX_C_SOURCE, with seven cores.
cores_are_counted_where_sysconf_cannot() {
    cat >cores.c <<'END'
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#undef _SC_NPROCESSORS_ONLN
#undef __APPLE__
#undef __FreeBSD__
#ifdef AS_MACOS
#define __APPLE__ 1
#endif
#define sysctlbyname seven_cores
#include "examples/common/jobs.h"
int seven_cores(const char *name, void *value, size_t *size, void *new_value, size_t new_size) {
    *(int *)value = 7;
    return strcmp(name, "hw.ncpu") != 0 || *size != sizeof(int) || new_value || new_size;
}
int main(void) { return printf("%ld\n", jobs_threads()) < 0; }
END
    "$CC" -std=c99 -I"$root" -DAS_MACOS cores.c -o macos -pthread
    "$CC" -std=c99 -I"$root" cores.c -o unknown -pthread
    equal "$(JOBS= ./macos) $(JOBS= ./unknown) $(JOBS=3 ./macos)" '7 1 3'
}

# Stand-ins for macOS's F_FULLFSYNC: a command that succeeds on any open file, and one that the system refuses.
a_full_sync_is_tried_before_fsync() {
    cat >sync.c <<'END'
#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>
#undef F_FULLFSYNC
#define F_FULLFSYNC COMMAND
#define fsync(descriptor) (puts("fsync") < 0)
#include "examples/common/sync.h"
int main(void) { return sync_to_disk(STDOUT_FILENO); }
END
    "$CC" -std=c99 -I"$root" -DCOMMAND=F_GETFD sync.c -o taken
    "$CC" -std=c99 -I"$root" -DCOMMAND=-1 sync.c -o refused
    equal "$(./taken),$(./refused)" ,fsync
}

chosen_disks_map_the_terrain_best() {
    run terrain "$root/examples/terrain/jacksboro.pgm" map.svg
    shows '/^chosen/ { ours = $3 + $6 + $9 } /^random/ { random = $3 + $6 + $9 } /^points/ { points = $3 + $6 + $9 }' \
        'ours > 1.6 && ours > random && ours > points && points > 0'
    shows '/^Summit/ { higher = $(NF - 5) + 0; searched = 1 }' 'searched && higher < 3'
    is_picture map.svg
    equal "$(grep -c 'image/png' map.svg)" 3
}

reads() { printf "$1" >image; equal "$("$root/build/tests-examples/print_pgm" image)" "$2"; }
refuses() {
    printf "$1" >image
    if "$root/build/terrain" image map.svg 2>err; then complain "$1 was read"; fi
    contains err "^image: .*$2"
}

every_kind_of_pgm_is_read() {
    reads 'P2 3 1 255 0 7 255' '3x1 0 7 255'
    reads '\357\273\277P2\r\n# 9 9\r\n1 2# rows\r\n65535\r\n\t300\r\n\r\n65535\r\n' '1x2 300 65535'
    reads 'P5\n2 1\n255\n\n#' '2x1 10 35'
    reads 'P5\n# a comment\n2 1\n256\n\1\0\0\377' '2x1 256 255'
    reads 'P5\r\n2 1\r\n255\r\nAB' '2x1 65 66'
    reads 'P5\r2 1\r255\r\nB' '2x1 10 66'
}

a_bad_map_is_refused_with_its_cause() {
    refuses '' 'P2 or P5'
    refuses 'P6 1 1 255 abc' 'P2 or P5'
    refuses 'P2 0 1 255' 'width'
    refuses 'P2 99999999999999999999 1 255' 'width'
    refuses 'P5 100000 100000 255 ' 'more than'
    refuses 'P2 1 1 65536 1' '65535'
    refuses 'P5 2 2 255 abc' 'row 2, column 2 is missing'
    refuses 'P2 2 1 9 1 10' 'row 1, column 2 is not'
    refuses 'P2 2 1 9 1.5 2' 'row 1, column 1 is not'
    refuses 'P2 2 1 9 1 2 3' 'more pixels'
    refuses 'P2 2 1 9 4 4' 'flat'
}

the_papers_experiments_are_judged_and_drawn() {
    run paper --quick boxes curves
    shows '/^  claim / { claims++ } /^  target / { targets++ } /claims hold/ { said = $3 " " $12 }' \
        'claims > 0 && said == claims " " targets'
    shows '/^  defaults/ && !r2 { r2 = $8 } /^  EI / { ei = $2 } /^  Brent/ { brent = $2 }' 'r2 > 0.7 && ei < brent'
    equal "$(ls build/figures | wc -l | tr -d ' ')" 7
    for figure in build/figures/*; do is_picture "$figure"; done
    mv out first
    JOBS=1 run paper --quick boxes curves
    cmp first out
}

run_tests minimize_finds_a_minimum regression_learns_the_noise the_sensor_starts_wide_and_narrows \
    distance_correlation_sees_what_pearson_misses caution_keeps_the_heater_near_its_limit \
    the_middle_of_the_eye_is_recommended the_front_is_wide_and_near_the_true_one \
    algorithm_1_maps_the_curve algorithm_2_finds_the_maximum_by_both_rules the_first_crossing_is_found \
    zooming_finds_the_peak lines_picture_the_phantom a_lesson_needs_only_the_header_and_common \
    the_resonance_is_pinned_down cores_are_counted_where_sysconf_cannot \
    a_full_sync_is_tried_before_fsync \
    chosen_disks_map_the_terrain_best every_kind_of_pgm_is_read a_bad_map_is_refused_with_its_cause \
    the_papers_experiments_are_judged_and_drawn
build/tests-examples/update 2>/dev/null
build/tests-examples/instruments 2>/dev/null
