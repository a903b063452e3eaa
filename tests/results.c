/* Several results from one reading: objectives, targets, limits, missing results and cautious asks. */
#include "several.h"

static const bdc_result lowest_under_limit[] = {LOWEST, AT_MOST(0.5)}, both_lowest[] = {LOWEST, LOWEST};

/* With the second at most 0.5, the first is lowest at (0.1, 0.4), where it is 0.18. */
static void bowl_and_sum(const bdc_real *x, bdc_real *y) {
    y[0] = R(bowl(x));
    y[1] = x[0] + x[1];
}

/* The front is the segment from (0.2, 0.5) to (0.8, 0.5). */
static void two_bowls(const bdc_real *x, bdc_real *y) {
    y[0] = R(square((double)x[0] - 0.2) + square((double)x[1] - 0.5));
    y[1] = R(square((double)x[0] - 0.8) + square((double)x[1] - 0.5));
}

static bdc_study *open_pair(const bdc_result *results, int capacity) {
    const bdc_config config = results_in(unit_box, 1, capacity, results, 2);
    return open_study(&config);
}

static int front_size(bdc_study *study) {
    int count = -1;
    CHECK(bdc_front(study, NULL, &count) == BDC_OK);
    return count;
}

/* ---- Telling and getting ---- */

TEST(results_come_back_as_told_and_one_y_is_the_first) {
    bdc_study *study = open_pair(both_lowest, 8);
    const bdc_real x = R(0.9);
    bdc_real y[2];
    tell_pair(study, 0.1, 3, 4);
    tell_pair(study, 0.2, MISSING, 5);
    tell_pair(study, 0.3, 6, ENDLESS);
    tell_pair(study, 0.4, MISSING, MISSING);
    tell(study, 0.5, 7);
    CHECK(bdc_tell_pending(study, &x, NULL) == BDC_OK);
    CHECK(bdc_get_results(study, 0, y) == BDC_OK && y[0] == 3 && y[1] == 4 && reading_of(study, 0).y == 3);
    CHECK(bdc_get_results(study, 1, y) == BDC_OK && isnan(y[0]) && y[1] == 5);
    CHECK(reading_of(study, 1).state == BDC_READING_DONE && isnan(reading_of(study, 1).y));
    CHECK(bdc_get_results(study, 2, y) == BDC_OK && y[0] == 6 && isnan(y[1]));
    CHECK(bdc_get_results(study, 3, y) == BDC_OK && isnan(y[0]) && isnan(y[1]));
    CHECK(reading_of(study, 3).state == BDC_READING_FAILED);
    CHECK(bdc_get_results(study, 4, y) == BDC_OK && y[0] == 7 && isnan(y[1]));
    CHECK(bdc_get_results(study, 5, y) == BDC_OK && isnan(y[0]) && isnan(y[1]));
    tell_pair(study, 0.9, 8, 9);
    CHECK(bdc_count(study) == 6 && bdc_remove(study, 0) == BDC_OK);
    CHECK(bdc_get_results(study, 4, y) == BDC_OK && y[0] == 8 && y[1] == 9);
}

TEST(wrong_arguments_and_empty_studies_are_refused) {
    bdc_study *study = open_pair(lowest_under_limit, 1);
    const bdc_real x = R(0.5), nowhere = R(NAN), y[] = {1, 0};
    CHECK(bdc_tell_results(NULL, &x, y) == BDC_INVALID && bdc_tell_results(study, NULL, y) == BDC_INVALID);
    CHECK(bdc_tell_results(study, &x, NULL) == BDC_INVALID && bdc_tell_results(study, &nowhere, y) == BDC_INVALID);
    CHECK(bdc_get_results(NULL, 0, NULL) == BDC_INVALID && bdc_get_results(study, 0, NULL) == BDC_INVALID);
    CHECK(bdc_front(NULL, NULL, NULL) == BDC_INVALID && bdc_recommend(NULL, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_chance(NULL, &x, NULL) == BDC_INVALID && bdc_predict_results(NULL, &x, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_front(study, NULL, NULL) == BDC_EMPTY && bdc_recommend(study, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_chance(study, &x, NULL) == BDC_EMPTY && bdc_predict_results(study, &x, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_tell_results(study, &x, y) == BDC_OK);
    CHECK(bdc_tell_results(study, &x, y) == BDC_FULL);
    CHECK(bdc_chance(study, &nowhere, NULL) == BDC_INVALID && bdc_chance(study, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_predict_results(study, &nowhere, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_chance(study, &x, NULL) == BDC_OK && bdc_predict_results(study, &x, NULL, NULL) == BDC_OK);
    CHECK(bdc_front(study, NULL, NULL) == BDC_OK && bdc_get_results(study, 0, NULL) == BDC_OK);
}

TEST(one_plain_result_is_the_same_as_a_goal) {
    static const bdc_result plain[] = {LOWEST, HIGHEST};
    for (int k = 0; k < 2; k++) {
        bdc_config by_role = results_in(unit_box, 1, 10, plain + k, 1), by_goal = search_in(unit_box, 1, 10);
        by_goal.goal = k ? BDC_MAXIMIZE : BDC_MINIMIZE;
        bdc_study *a = after_run(&by_role, ripple, 10), *b = after_run(&by_goal, ripple, 10);
        int numbers[10], count = 0;
        CHECK(same_path(a, b) && same_point(best(a), best(b)) && chance_at(b, 0.5) > 0.8);
        CHECK(bdc_front(b, numbers, &count) == BDC_OK && count == 1 && same_point(told(b, numbers[0]), best(b)));
    }
}

/* ---- The front ---- */

enum { MOST_ROWS = 24, MOST_RESULTS = 5 };

static int off_the_wall(const bdc_real *x, void *user) {
    (void)user;
    return x[0] > R(0.15);
}

static void check_front(bdc_study *study, const bdc_config *c, bdc_real (*y)[MOST_RESULTS], const int *counts) {
    int numbers[MOST_ROWS], count = -1, listed[MOST_ROWS] = {0}, first = 0;
    while (first < c->result_count && is_limit(c->results + first)) first++;
    REQUIRE(bdc_front(study, numbers, &count) == BDC_OK && count == front_size(study));
    for (int k = 0; k < count; k++) listed[numbers[k]]++;
    for (int i = 0; i < bdc_count(study); i++) {
        int wanted = counts[i];
        for (int other = 0; other < bdc_count(study); other++) wanted &= !(counts[other] && beats(c, y[other], y[i]));
        CHECK(listed[i] == wanted);
    }
    for (int k = 1; k < count && first < c->result_count; k++)
        CHECK(goodness(c->results + first, y[numbers[k - 1]][first]) >=
              goodness(c->results + first, y[numbers[k]][first]));
    if (count == 0)
        CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY);
    else
        CHECK(same_point(best(study), told(study, numbers[0])) && best_value(study) == (double)y[numbers[0]][0]);
}

/* Small whole numbers make many ties, and many results that are exactly at a limit. */
TEST(the_front_is_as_its_definition_says) {
    for (int seed = 1; seed <= 150 && test_outcome == PASSED; seed++) {
        bdc_result results[MOST_RESULTS] = {LOWEST};
        bdc_real y[MOST_ROWS][MOST_RESULTS];
        int counts[MOST_ROWS];
        seed_chance(seed);
        bdc_config c = results_in(unit_box, 2, MOST_ROWS, results, 2 + below(MOST_RESULTS - 1));
        c.noise = BDC_NOISE_NONE;
        c.allowed = off_the_wall;
        for (int k = 0; k < c.result_count; k++) {
            results[k].role = (bdc_role)below(5);
            results[k].value = R(below(3) - 1);
        }
        bdc_study *study = open_study(&c);
        const bdc_real top = R(below(2) ? 1 : 0.7);
        CHECK(bdc_narrow(study, 1, 0, top) == BDC_OK);
        for (int i = 0, rows = 1 + below(MOST_ROWS); i < rows; i++) {
            point at = {{R(1.1 * uniform())}};
            at.x[1] = R(uniform());
            for (int k = 0; k < c.result_count; k++) y[i][k] = i > 0 && below(12) == 0 ? R(NAN) : R(below(7) - 3);
            const int pending = i > 0 && below(10) == 0;
            CHECK((pending ? bdc_tell_pending(study, at.x, NULL) : bdc_tell_results(study, at.x, y[i])) == BDC_OK);
            counts[i] = !pending && qualifies(&c, y[i]) && off_the_wall(at.x, NULL) && at.x[0] <= 1 && at.x[1] <= top;
        }
        check_front(study, &c, y, counts);
        if (test_outcome == FAILED) printf("with seed %d\n", seed);
        close_study(study);
    }
}

/* The thirds of the true front that have a reading of the study's front close by. */
static int thirds_covered(bdc_study *study) {
    int numbers[64], count = 0, covered[3] = {0};
    CHECK(bdc_front(study, numbers, &count) == BDC_OK);
    for (int k = 0; k < count; k++) {
        const point at = told(study, numbers[k]);
        if (fabs((double)at.x[1] - 0.5) < 0.1) covered[(at.x[0] > R(0.4)) + (at.x[0] > R(0.6))] = 1;
    }
    return covered[0] + covered[1] + covered[2];
}

TEST(two_objectives_spread_along_their_front) {
    const bdc_config config = results_in(unit_box, 2, 30, both_lowest, 2);
    bdc_study *study = run_results(open_study(&config), two_bowls, 30);
    CHECK(thirds_covered(study) == 3 && front_size(study) >= 12 && repeats_in(study) == 0);
    CHECK_NEAR(recommended(study).x[0], 0.2, 0.1);
}

TEST(batches_spread_along_the_front_too) {
    const bdc_config config = results_in(unit_box, 2, 32, both_lowest, 2);
    bdc_study *study = open_study(&config);
    for (int round = 0; round < 8; round++) {
        point batch[4];
        for (int k = 0; k < 4; k++) {
            batch[k] = asked(study);
            CHECK(bdc_tell_pending(study, batch[k].x, NULL) == BDC_OK);
        }
        for (int k = 3; k >= 0; k--) measure(study, two_bowls, batch[k]);
    }
    CHECK(bdc_count(study) == 32 && repeats_in(study) == 0 && thirds_covered(study) == 3);
}

static void two_bowls_in_turn(const bdc_real *x, bdc_real *y) {
    two_bowls(x, y);
    const int lost = below(4);
    if (lost < 2) y[lost] = R(NAN);
}

TEST(a_front_is_found_when_half_the_readings_lack_a_result) {
    const bdc_config config = results_in(unit_box, 2, 50, both_lowest, 2);
    seed_chance(1);
    CHECK(thirds_covered(run_results(open_study(&config), two_bowls_in_turn, 50)) >= 2);
}

static void sixteen_results(const bdc_real *x, bdc_real *y) {
    for (int k = 0; k < BDC_MAX_RESULTS; k++) y[k] = R(sin(k + 3 * (double)x[k % 2]));
}

TEST(a_search_runs_with_the_most_results) {
    bdc_result results[BDC_MAX_RESULTS];
    for (int k = 0; k < BDC_MAX_RESULTS; k++) {
        const bdc_result result = RESULT((bdc_role)(k % 5), k % 5 == BDC_ROLE_AT_MOST ? 2 : -2);
        results[k] = result;
    }
    const bdc_config config = results_in(unit_box, 2, 10, results, BDC_MAX_RESULTS);
    bdc_study *study = run_results(open_study(&config), sixteen_results, 10);
    CHECK(front_size(study) >= 5 && repeats_in(study) == 0);
}

/* ---- Limits and targets ---- */

static void check_near_the_limited_optimum(bdc_study *study, double margin) {
    const point at = best(study), advice = recommended(study);
    CHECK(at.x[0] + at.x[1] <= R(0.5) && best_value(study) < 0.18 + margin);
    CHECK(advice.x[0] + advice.x[1] <= R(0.51) && bowl(advice.x) < 0.18 + margin);
}

TEST(a_search_ends_at_the_edge_of_a_limit) {
    const bdc_config config = results_in(unit_box, 2, 30, lowest_under_limit, 2);
    check_near_the_limited_optimum(run_results(open_study(&config), bowl_and_sum, 30), 0.02);
}

static void mirrored_and_swapped(const bdc_real *x, bdc_real *y) {
    y[0] = R(1e6) * (1 - x[0] - x[1]);
    y[1] = R(-1e-6 * bowl(x));
}

TEST(a_limit_may_come_first_and_units_do_not_matter) {
    static const bdc_result results[] = {AT_LEAST(5e5), HIGHEST};
    const bdc_config config = results_in(unit_box, 2, 30, results, 2);
    bdc_study *study = run_results(open_study(&config), mirrored_and_swapped, 30);
    CHECK(best_value(study) >= 5e5 && bowl(best(study).x) < 0.2 && bowl(recommended(study).x) < 0.2);
}

static void sum_and_bowl(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] + x[1];
    y[1] = R(bowl(x));
}

/* The limit is kept in half a percent of the box. */
TEST(a_small_region_that_keeps_the_limit_is_found) {
    static const bdc_result results[] = {LOWEST, AT_MOST(0.0016)};
    bdc_config config = results_in(unit_box, 2, 30, results, 2);
    CHECK(bowl(best(run_results(open_study(&config), sum_and_bowl, 30)).x) <= 0.00161);
    config.results = results + 1;
    config.result_count = 1;
    CHECK(best_value(after_run(&config, bowl, 30)) <= 0.00161);
}

TEST(nothing_is_best_while_every_reading_breaks_a_limit) {
    bdc_study *study = open_pair(lowest_under_limit, 12);
    for (int i = 0; i <= 10; i++) tell_pair(study, i / 10.0, i, 5 + i / 10.0);
    CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY && bdc_recommend(study, NULL, NULL) == BDC_EMPTY);
    CHECK(front_size(study) == 0 && bdc_headroom(study, NULL) == BDC_EMPTY);
    asked(study);
}

TEST(a_sensor_that_reads_full_scale_leaves_the_reports_finite) {
    static const bdc_result limit = AT_MOST(0.5);
    const bdc_config config = results_in(unit_box, 1, 12, &limit, 1);
    bdc_study *study = open_study(&config);
    bdc_real share = 0;
    for (int i = 0; i < 4; i++) tell(study, i / 4.0, i / 4.0);
    tell(study, 1, (double)LARGEST / 100);
    CHECK(bdc_importance(study, &share) == BDC_OK && share == 1);
    CHECK(isfinite(mean_at(study, 0.1)) && best_value(study) <= 0.5);
}

static double cube(const bdc_real *x) { return 100 * pow((double)x[0], 3); }

TEST(a_target_is_hit_and_its_model_is_of_the_result_itself) {
    static const bdc_result target = TARGET(21.6);
    const bdc_config config = results_in(unit_box, 1, 14, &target, 1);
    bdc_study *study = after_run(&config, cube, 14);
    CHECK_NEAR(best_value(study), 21.6, 0.5);
    CHECK_NEAR(recommended(study).x[0], 0.6, 0.005);
    CHECK_NEAR(mean_at(study, 0.55), 16.64, 2);
    CHECK_NEAR(mean_at(study, 0.65), 27.46, 2);
}

/* The second category is the better, and in it the limit stops the first axis at 0.1. */
static void dose_and_kind(const bdc_real *x, bdc_real *y) {
    y[0] = R(square(log10((double)x[0])) + (x[1] == 2 ? 0 : 3));
    y[1] = R(log10((double)x[0]) + 1.5);
}

TEST(limits_work_on_log_and_category_axes) {
    static const bdc_axis axes[] = {LOGARITHMIC(1e-4, 10), CATEGORY(1, 3)};
    const bdc_config config = results_in(axes, 2, 30, lowest_under_limit, 2);
    const point at = best(run_results(open_study(&config), dose_and_kind, 30));
    CHECK(at.x[1] == 2 && at.x[0] > R(0.06) && at.x[0] < R(0.10001));
}

TEST(limits_work_with_candidates) {
    static bdc_real rows[17 * 17][2];
    bdc_config config = results_in(unit_box, 2, 30, lowest_under_limit, 2);
    for (int i = 0; i < COUNT(rows); i++) {
        const div_t cell = div(i, 17);
        rows[i][0] = R(cell.quot / 16.0);
        rows[i][1] = R(cell.rem / 16.0);
    }
    config.candidates = rows[0];
    config.candidate_count = COUNT(rows);
    bdc_study *study = run_results(open_study(&config), bowl_and_sum, 30);
    check_near_the_limited_optimum(study, 0.06);
    CHECK(fmod((double)recommended(study).x[0], 0.0625) == 0 && repeats_in(study) == 0);
}

TEST(limits_work_with_max_move) {
    bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0, 1)};
    axes[0].max_move = axes[1].max_move = R(0.15);
    const bdc_config config = results_in(axes, 2, 40, lowest_under_limit, 2);
    bdc_study *study = run_results(open_study(&config), bowl_and_sum, 40);
    for (int i = 1; i < 40; i++)
        for (int j = 0; j < 2; j++) CHECK_NEAR(told(study, i).x[j], told(study, i - 1).x[j], R(0.15));
    CHECK(best_value(study) < 0.22);
}

/* ---- Forgetting ---- */

TEST(forgetting_never_loses_the_best_under_a_limit) {
    bdc_config config = results_in(unit_box, 2, 12, lowest_under_limit, 2);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = open_study(&config);
    double lowest = ENDLESS;
    for (int i = 0; i < 50; i++) {
        const point at = told(run_results(study, bowl_and_sum, 1), i < 12 ? i : 11);
        if (at.x[0] + at.x[1] <= R(0.5)) lowest = fmin(lowest, (double)R(bowl(at.x)));
    }
    CHECK(best_value(study) == lowest && lowest < 0.21);
}

static bdc_study *open_forgetful(const bdc_result *results, int capacity) {
    bdc_config config = results_in(unit_box, 1, capacity, results, 2);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    config.noise = BDC_NOISE_NONE;
    return open_study(&config);
}

TEST(a_reading_whose_limit_is_missing_does_not_displace_the_best) {
    bdc_study *study = open_forgetful(lowest_under_limit, 4);
    tell_pair(study, 0.5, 1, 0);
    tell_pair(study, 0.1, 0, MISSING);
    for (int i = 1; i <= 6; i++) tell_pair(study, 0.5 + 0.01 * i * i, 2, 0);
    CHECK(best_value(study) == 1);
}

TEST(forgetting_keeps_the_front_even_if_old_data_out_of_bounds_beats_it) {
    for (int old_data = 0; old_data < 2; old_data++) {
        bdc_study *study = open_forgetful(both_lowest, 7);
        if (old_data) tell_pair(study, 2, -1, -1);
        for (int i = 0; i < 3; i++) tell_pair(study, 0.5 + 0.001 * i, i, 2 - i);
        for (int i = 0; i < 10; i++) tell_pair(study, 0.11 * i, 5 + i, 5 + i);
        CHECK(front_size(study) == 3);
    }
}

/* ---- Predictions and chances ---- */

TEST(each_result_is_predicted_from_the_readings_that_have_it) {
    bdc_study *study = open_pair(lowest_under_limit, 21);
    for (int i = 0; i <= 20; i++) {
        const double x = i / 20.0;
        tell_pair(study, x, i % 2 ? MISSING : sin(3 * x), i % 2 ? 100 * x : MISSING);
    }
    const bdc_real x = R(0.42);
    bdc_real means[2], deviations[2];
    REQUIRE(bdc_predict_results(study, &x, means, deviations) == BDC_OK);
    CHECK_NEAR(means[0], sin(1.26), 0.03);
    CHECK_NEAR(means[1], 42, 2);
    CHECK((double)means[0] == mean_at(study, 0.42) && deviations[0] < R(0.1) && deviations[1] < 5);
}

TEST(nothing_is_said_of_a_result_that_was_never_measured) {
    bdc_study *study = open_pair(both_lowest, 8);
    const bdc_real x = R(0.5);
    bdc_real means[2], deviations[2];
    for (int i = 0; i < 6; i++) tell_pair(study, i / 5.0, MISSING, i);
    CHECK(bdc_predict_results(study, &x, means, deviations) == BDC_OK && isnan(means[0]) && isnan(deviations[0]));
    CHECK_NEAR(means[1], 2.5, 0.3);
    CHECK(bdc_predict(study, &x, NULL, NULL) == BDC_EMPTY && bdc_best(study, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_recommend(study, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_fitted(study, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_importance(study, NULL) == BDC_EMPTY);
    CHECK(bdc_answer(study, NULL, NULL) == BDC_EMPTY);
    asked(study);
}

TEST(no_report_passes_what_a_result_can_physically_be) {
    static const bdc_result yield = {BDC_ROLE_MAXIMIZE, 0, 0, 100, 0};
    const bdc_config config = results_in(unit_box, 1, 8, &yield, 1);
    bdc_study *study = open_study(&config);
    bdc_real y = 0, x = 1;
    for (int i = 0; i < 6; i++) tell(study, 0.1 * i, 19.8 * i);
    for (int i = 0; i <= 20; i++) CHECK_NEAR(mean_at(study, i / 20.0), 50, 50);
    CHECK(bdc_headroom(study, &y) == BDC_OK && y <= R(1.001));
    CHECK(bdc_recommend(study, NULL, &y) == BDC_OK && y <= 100);
    CHECK(bdc_answer(study, &y, NULL) == BDC_OK && y <= 100);
    for (uint64_t seed = 0; seed < 8; seed++) REQUIRE(bdc_draw(study, seed, &x, 1, &y) == BDC_OK && y <= 100);
}

/* The limited result is x plus noise, so the chance is the normal distribution's at (0.5 - x) / 0.1. */
TEST(the_chance_of_keeping_a_limit_counts_its_noise) {
    static const bdc_result results[] = {LOWEST, {BDC_ROLE_AT_MOST, R(0.5), 0, 0, R(0.1)}};
    bdc_study *study = open_pair(results, 120);
    seed_chance(1);
    for (int i = 0; i < 120; i++) tell_pair(study, i / 119.0, -i, i / 119.0 + 0.1 * normal());
    for (int i = 1; i < 10; i++) CHECK_NEAR(chance_at(study, i / 10.0), erfc((i - 5) / sqrt(2)) / 2, 0.17);
    CHECK(chance_at(study, 0.38) < 0.98 && chance_at(study, 0.62) > 0.02);
    CHECK_NEAR(best(study).x[0], 0.45, 0.12); /* a lucky reading far past the limit is not the best */
}

TEST(the_chance_is_low_where_readings_fail) {
    bdc_study *study = open_pair(lowest_under_limit, 21);
    for (int i = 0; i <= 20; i++) tell_pair(study, i / 20.0, i > 10 ? MISSING : i, i > 10 ? MISSING : -i);
    CHECK(chance_at(study, 0.22) > 0.7);
    CHECK(chance_at(study, 0.82) < 0.3);
}

/* ---- Cautious asks ---- */

static bdc_study *open_cautious(const bdc_axis *axes, int dim, int seed) {
    bdc_config config = results_in(axes, dim, 40, lowest_under_limit, 2);
    config.cautious = 1;
    config.seed = (uint64_t)seed;
    return open_study(&config);
}

TEST(a_cautious_study_needs_a_safe_reading) {
    bdc_study *study = open_cautious(unit_box, 1, 0);
    bdc_real x;
    CHECK(bdc_ask(study, &x) == BDC_EMPTY);
    tell_pair(study, 0.7, 1, MISSING);
    CHECK(bdc_ask(study, &x) == BDC_EMPTY);
    tell_pair(study, 0.9, 1, 0.9);
    CHECK(bdc_ask(study, &x) == BDC_EMPTY);
    tell_pair(study, 0.1, 1, 0.1);
    CHECK(bdc_ask(study, &x) == BDC_OK && x < R(0.5));
}

TEST(a_cautious_search_improves_and_seldom_oversteps) {
    int over = 0;
    for (int seed = 0; seed < 3; seed++) {
        bdc_study *study = open_cautious(unit_box, 2, seed);
        const point safe = {{R(0.1), R(0.05)}};
        measure(study, bowl_and_sum, safe);
        run_results(study, bowl_and_sum, 30);
        for (int i = 0; i < bdc_count(study); i++) {
            const point at = told(study, i);
            over += at.x[0] + at.x[1] > R(0.5);
            CHECK(at.x[0] + at.x[1] < R(0.65));
        }
        CHECK(best_value(study) < 0.23);
    }
    CHECK(over <= 12);
}

TEST(a_cautious_study_stops_when_only_unsafe_points_are_left) {
    static const bdc_axis axis = STEPPED(0, 1, 0.04);
    bdc_study *study = open_cautious(&axis, 1, 0);
    bdc_real x = 0;
    bdc_status status = BDC_OK;
    int over = 0;
    for (; status == BDC_OK; status = bdc_ask(study, &x)) {
        tell_pair(study, (double)x, -(double)x, (double)x);
        over += x > R(0.5);
    }
    CHECK(status == BDC_EXHAUSTED && over <= 2 && best_value(study) < -0.4);
}

/* Both ends are safe, and the far one is the better, but the limit is broken all the way between them. */
TEST(a_cautious_study_does_not_travel_through_danger) {
    bdc_axis axis = LINEAR(0, 1);
    axis.max_move = R(0.1);
    bdc_study *study = open_cautious(&axis, 1, 0);
    for (int i = 12; i >= 0; i--) tell_pair(study, 0.07 * i + 0.05, -i, sin(3.1 * (0.07 * i + 0.05)));
    for (int i = 0; i < 8; i++) {
        const double x = (double)asked(study).x[0];
        REQUIRE(sin(3.1 * x) < 0.6);
        tell_pair(study, x, (0.05 - x) / 0.07, sin(3.1 * x));
    }
}

TEST(a_cautious_batch_does_not_lean_on_pending_readings) {
    bdc_study *study = open_cautious(unit_box, 1, 0);
    tell_pair(study, 0.05, 1, 0.05);
    for (int k = 0; k < 12; k++) {
        const point at = asked(study);
        CHECK(at.x[0] < R(0.5) && bdc_tell_pending(study, at.x, NULL) == BDC_OK);
    }
}

RUN_TESTS(CASE(results_come_back_as_told_and_one_y_is_the_first), CASE(wrong_arguments_and_empty_studies_are_refused),
          CASE(one_plain_result_is_the_same_as_a_goal), CASE(the_front_is_as_its_definition_says),
          CASE(two_objectives_spread_along_their_front), CASE(batches_spread_along_the_front_too),
          CASE(a_front_is_found_when_half_the_readings_lack_a_result), CASE(a_search_runs_with_the_most_results),
          CASE(a_search_ends_at_the_edge_of_a_limit), CASE(a_limit_may_come_first_and_units_do_not_matter),
          CASE(a_small_region_that_keeps_the_limit_is_found), CASE(nothing_is_best_while_every_reading_breaks_a_limit),
          CASE(a_sensor_that_reads_full_scale_leaves_the_reports_finite),
          CASE(a_target_is_hit_and_its_model_is_of_the_result_itself), CASE(limits_work_on_log_and_category_axes),
          CASE(limits_work_with_candidates), CASE(limits_work_with_max_move),
          CASE(forgetting_never_loses_the_best_under_a_limit),
          CASE(a_reading_whose_limit_is_missing_does_not_displace_the_best),
          CASE(forgetting_keeps_the_front_even_if_old_data_out_of_bounds_beats_it),
          CASE(each_result_is_predicted_from_the_readings_that_have_it),
          CASE(nothing_is_said_of_a_result_that_was_never_measured),
          CASE(no_report_passes_what_a_result_can_physically_be), CASE(the_chance_of_keeping_a_limit_counts_its_noise),
          CASE(the_chance_is_low_where_readings_fail), CASE(a_cautious_study_needs_a_safe_reading),
          CASE(a_cautious_search_improves_and_seldom_oversteps),
          CASE(a_cautious_study_stops_when_only_unsafe_points_are_left),
          CASE(a_cautious_study_does_not_travel_through_danger),
          CASE(a_cautious_batch_does_not_lean_on_pending_readings))
