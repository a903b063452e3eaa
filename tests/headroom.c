/* Which places count towards headroom: all that a study may still reach and use, and no others. */
#include "several.h"

static double headroom(bdc_study *study) {
    bdc_real gain = 0;
    CHECK(bdc_headroom(study, &gain) == BDC_OK);
    return (double)gain;
}

/* It has read a fall on the first half of the axis, from 0.5 back to 0. On the other half, 0.5 more is left. */
static bdc_study *half_read(double max_move) {
    const bdc_axis axis = {.upper = 1, .max_move = R(max_move)};
    const bdc_config config = search_in(&axis, 1, 40);
    bdc_study *study = open_study(&config);
    for (int i = 20; i >= 0; i--) tell(study, i / 40.0, -i / 40.0);
    return study;
}

TEST(what_is_more_than_a_move_away_counts) { CHECK(headroom(half_read(0.05)) > 0.4); }

/* The ripples leave the other half in doubt, though its mean promises nothing. */
TEST(what_is_pending_still_counts) {
    const bdc_config config = search_in(unit_box, 1, 60);
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 30; i++) tell(study, i / 60.0, sin(i / 1.5));
    const double before = headroom(study);
    for (int i = 1; i <= 25; i++) CHECK(bdc_tell_pending(study, (bdc_real[]){R(0.5 + i / 50.0)}, NULL) == BDC_OK);
    CHECK_NEAR(headroom(study) / before, 1, 0.2);
}

TEST(where_readings_fail_does_not_count) {
    bdc_study *study = half_read(0);
    for (int i = 0; i < 16; i++) tell(study, 0.52 + 0.03 * i, MISSING);
    CHECK(headroom(study) < 0.25);
}

TEST(nor_does_what_breaks_a_limit) {
    static const bdc_result results[] = {LOWEST, AT_MOST(0.51)};
    const bdc_config config = results_in(unit_box, 1, 21, results, 2);
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 20; i++) tell_pair(study, i / 20.0, -i / 20.0, i / 20.0);
    CHECK(headroom(study) < 0.25);
}

RUN_TESTS(CASE(what_is_more_than_a_move_away_counts), CASE(what_is_pending_still_counts),
          CASE(where_readings_fail_does_not_count), CASE(nor_does_what_breaks_a_limit))
