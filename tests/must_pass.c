/* BDC_ROLE_MUST_PASS: a limit that only passes or fails, beside results that are numbers. */
#include "several.h"

/* The film holds inside a circle. There, the highest first result is 1, at (0.5, 0.5, 0.3, 0.6). */
static int holds(const bdc_real *x) { return square((double)x[0]) + square((double)x[1]) < 0.5; }

static void film(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] + x[1] - R(square((double)x[2] - 0.3) + square((double)x[3] - 0.6));
    y[1] = R(holds(x));
}

static int is_good_film(point at) {
    bdc_real y[2];
    film(at.x, y);
    return y[0] * y[1] >= R(0.9);
}

TEST(a_search_ends_near_the_best_that_passes) {
    enum { SEEDS = 6 };
    static const bdc_result results[] = {HIGHEST, MUST_PASS};
    bdc_config config = results_in(unit_box, 4, 60, results, 2);
    int good_bests = 0, good_recommendations = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = run_results(open_study(&config), film, 60);
        CHECK(holds(best(study).x));
        good_bests += is_good_film(best(study));
        good_recommendations += is_good_film(recommended(study));
        close_study(study);
    }
    CHECK_NEAR(good_bests, SEEDS, 2);
    CHECK_NEAR(good_recommendations, SEEDS, 2);
}

/* The objective is x. It passes up to 0.6, and the other limit holds from 0.2. */
TEST(it_may_stand_anywhere_among_the_results) {
    static const bdc_result listed[] = {MUST_PASS, HIGHEST, AT_LEAST(0.2)};
    for (int place = 0; place < 3; place++) {
        bdc_result results[3];
        bdc_real y[3];
        for (int k = 0; k < 3; k++) results[(place + k) % 3] = listed[k];
        const bdc_config config = results_in(unit_box, 1, 41, results, 3);
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= 40; i++) {
            y[0] = y[1] = y[2] = R(i / 40.0);
            y[place] = R(i <= 24);
            CHECK(bdc_tell_results(study, (bdc_real[]){R(i / 40.0)}, y) == BDC_OK);
        }
        CHECK(same_point(best(study), told(study, 24)));
        CHECK_NEAR(recommended(study).x[0], 0.53, 0.1);
        for (int i = 4; i < 40; i += 16) {
            CHECK(bdc_predict_results(study, told(study, i).x, y, NULL) == BDC_OK);
            CHECK_NEAR(y[place], i <= 24, 0.25);
            CHECK_NEAR(y[(place + 1) % 3], i / 40.0, 0.01);
            CHECK_NEAR(chance_at(study, i / 40.0), i == 20, 0.25);
        }
    }
}

static int in_the_patch(const bdc_real *x) { return bowl(x) < square(0.2); }
static void patch(const bdc_real *x, bdc_real *y) { y[0] = R(in_the_patch(x)); }

TEST(alone_it_finds_a_setting_that_passes) {
    static const bdc_result result = MUST_PASS;
    bdc_config config = results_in(unit_box, 2, 40, &result, 1);
    for (config.seed = 0; config.seed < 3; config.seed++) {
        bdc_study *study = run_results(open_study(&config), patch, 40);
        CHECK(in_the_patch(best(study).x) && in_the_patch(recommended(study).x));
        CHECK(bdc_headroom(study, NULL) == BDC_INVALID);
    }
}

static void sum_that_holds(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] + x[1];
    y[1] = R(holds(x));
}

/* Nothing warns of the edge, so a reading may cross it, but only by a short step. */
TEST(a_cautious_search_needs_a_pass_and_seldom_fails) {
    enum { SEEDS = 3, READINGS = 40 };
    static const bdc_result results[] = {HIGHEST, MUST_PASS};
    const point failing = {{R(0.9), R(0.9)}}, passing = {{R(0.2), R(0.2)}};
    bdc_config config = results_in(unit_box, 2, READINGS, results, 2);
    int failures = 0;
    config.cautious = 1;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        bdc_real x[2];
        measure(study, sum_that_holds, failing);
        CHECK(bdc_ask(study, x) == BDC_EMPTY);
        measure(study, sum_that_holds, passing);
        run_results(study, sum_that_holds, READINGS - 2);
        for (int i = 2; i < READINGS; i++) {
            const point at = told(study, i);
            failures += !holds(at.x);
            CHECK(hypot((double)at.x[0], (double)at.x[1]) < sqrt(0.5) + 0.15);
        }
        CHECK(best_value(study) > 0.6);
    }
    CHECK_NEAR(failures, 0, 0.15 * SEEDS * READINGS);
}

TEST(only_1_and_0_are_its_values) {
    static const bdc_result results[] = {LOWEST, MUST_PASS};
    static const double wrong[] = {0.5, 2, -1, 1e-30};
    const bdc_config config = results_in(unit_box, 1, 8, results, 2);
    const bdc_real x = R(0.5);
    bdc_study *study = open_study(&config);
    bdc_real y[2];
    tell_pair(study, 0.1, 0.5, 1);
    tell_pair(study, 0.2, 0.25, 0);
    tell_pair(study, 0.3, 2, MISSING);
    const snapshot before = saved(study);
    for (int k = 0; k < COUNT(wrong); k++)
        CHECK(bdc_tell_results(study, &x, (bdc_real[]){1, R(wrong[k])}) == BDC_INVALID && unchanged(study, &before));
    for (int i = 0; i < 3; i++)
        CHECK(bdc_get_results(study, i, y) == BDC_OK && (i < 2 ? y[1] == R(1 - i) : isnan(y[1])));
    CHECK(same_point(best(study), told(study, 0)));
}

TEST(its_other_fields_are_not_read) {
    static const bdc_result plain[] = {HIGHEST, MUST_PASS}, filled[] = {HIGHEST, {BDC_ROLE_MUST_PASS, 7, 3, 5, 2}};
    const bdc_config a = results_in(unit_box, 2, 15, plain, 2), b = results_in(unit_box, 2, 15, filled, 2);
    CHECK(same_path(run_results(open_study(&a), sum_that_holds, 15), run_results(open_study(&b), sum_that_holds, 15)));
}

RUN_TESTS(CASE(a_search_ends_near_the_best_that_passes), CASE(it_may_stand_anywhere_among_the_results),
          CASE(alone_it_finds_a_setting_that_passes), CASE(a_cautious_search_needs_a_pass_and_seldom_fails),
          CASE(only_1_and_0_are_its_values), CASE(its_other_fields_are_not_read))
