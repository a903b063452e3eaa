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

/* ---- It is right for every role and kind of axis ---- */

/* The objective falls by 10 along the axis, of which half is read. The limit is slack, and in far smaller units. */
TEST(it_is_of_the_objective_even_if_a_limit_comes_first) {
    static const bdc_result limit_last[] = {LOWEST, AT_MOST(1000)}, limit_first[] = {AT_MOST(1000), LOWEST};
    const bdc_config a = results_in(unit_box, 1, 21, limit_last, 2), b = results_in(unit_box, 1, 21, limit_first, 2);
    bdc_study *last = open_study(&a), *first = open_study(&b);
    for (int i = 0; i <= 20; i++) {
        tell_pair(last, i / 40.0, -i / 4.0, 100 + i);
        tell_pair(first, i / 40.0, 100 + i, -i / 4.0);
    }
    CHECK_NEAR(headroom(first), 6, 3);
    CHECK_NEAR(headroom(first) / headroom(last), 1, 0.1);
}

/* y is x, read up to `end`. */
static double headroom_towards(double target, double end) {
    const bdc_result result = TARGET(target);
    const bdc_config config = results_in(unit_box, 1, 21, &result, 1);
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 20; i++) tell(study, end * i / 20, end * i / 20);
    return headroom(study);
}

TEST(a_target_out_of_reach_leaves_only_what_can_be_reached) {
    CHECK_NEAR(headroom_towards(5, 1), 0, 0.1);
    CHECK_NEAR(headroom_towards(-5, 1), 0, 0.1);
    CHECK_NEAR(headroom_towards(5, 0.5), 0.7, 0.4);
}

TEST(a_target_within_reach_leaves_the_miss_and_no_more) { CHECK_NEAR(headroom_towards(0.6, 0.5), 0.08, 0.021); }

static double passes_near_a_peak(const bdc_real *x) { return uniform() < 0.05 + 0.85 * exp(-8 * bowl(x)); }

TEST(a_chance_and_its_headroom_come_to_at_most_1) {
    bdc_config config = search_in(unit_box, 2, 60);
    config.goal = BDC_MAXIMIZE;
    config.noise = BDC_NOISE_PASS_FAIL;
    seed_chance(1);
    for (config.seed = 0; config.seed < 3; config.seed++) {
        bdc_study *study = after_run(&config, passes_near_a_peak, 60);
        CHECK(best_value(study) + headroom(study) <= 1.001);
        close_study(study);
    }
}

static double null[2];

static double decibels(const bdc_real *x) {
    return 10 * log10(1 + square((double)x[0] - null[0]) + square((double)x[1] - null[1]));
}
static double noisy_decibels(const bdc_real *x) { return decibels(x) + 0.2 * normal(); }

/* A null of 0 dB, on two axes of a 10-bit converter. */
TEST(on_fine_steps_it_is_not_0_while_much_is_left) {
    static const bdc_axis axes[] = {STEPPED(0, 1023, 1), STEPPED(0, 1023, 1)};
    bdc_config config = search_in(axes, 2, 24);
    int unfinished = 0;
    seed_chance(1);
    for (config.seed = 0; config.seed < 20; config.seed++) {
        for (int j = 0; j < 2; j++) null[j] = 200 + below(600);
        bdc_study *study = after_run(&config, noisy_decibels, 20);
        if (decibels(best(study).x) > 3) unfinished += CHECK(headroom(study) > 0.3);
        close_study(study);
    }
    CHECK(unfinished > 0);
}

RUN_TESTS(CASE(what_is_more_than_a_move_away_counts), CASE(what_is_pending_still_counts),
          CASE(where_readings_fail_does_not_count), CASE(nor_does_what_breaks_a_limit),
          CASE(it_is_of_the_objective_even_if_a_limit_comes_first),
          CASE(a_target_out_of_reach_leaves_only_what_can_be_reached),
          CASE(a_target_within_reach_leaves_the_miss_and_no_more), CASE(a_chance_and_its_headroom_come_to_at_most_1),
          CASE(on_fine_steps_it_is_not_0_while_much_is_left))
