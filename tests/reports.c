/* What a study says it has learned. */
#include "studies.h"

static bdc_study *told_evenly(const bdc_config *config, objective *f, int count) {
    bdc_study *study = open_study(config);
    for (int i = 0; i < count; i++) {
        bdc_real x = R(i / (count - 1.0));
        tell(study, (double)x, f(&x));
    }
    return study;
}

static void check_reports_give(bdc_study *study, bdc_status status) {
    bdc_real x = R(0.3);
    CHECK(bdc_best(study, NULL, NULL) == status && bdc_predict(study, &x, NULL, NULL) == status);
    CHECK(bdc_predict_probe(study, &x, NULL, NULL, NULL) == status && bdc_headroom(study, NULL) == status);
    CHECK(bdc_importance(study, NULL) == status && bdc_fitted(study, NULL, NULL) == status);
    CHECK(bdc_answer(study, NULL, NULL) == status && bdc_draw(study, 0, &x, 1, NULL) == BDC_OK);
}

TEST(reports_need_a_successful_reading_and_no_output) {
    bdc_config config = search_in(unit_box, 1, 5);
    bdc_study *study = open_study(&config);
    check_reports_give(study, BDC_EMPTY);
    CHECK(bdc_tell_failed(study, asked(study).x) == BDC_OK && bdc_tell_pending(study, asked(study).x, NULL) == BDC_OK);
    check_reports_give(study, BDC_EMPTY);
    tell(study, 0.5, 1);
    check_reports_give(study, BDC_OK);
}

static double rough(const bdc_real *x) { return fabs(sin(13 * (double)x[0])) + parabola(x); }
static double steep(const bdc_real *x) { return exp(20 * fabs((double)x[0] - 0.4)); }

TEST(the_best_of_clean_readings_is_the_best_told) {
    objective *const shapes[] = {parabola, ripple, rough, steep};
    int doubted = 0;
    for (int k = 0; k < 2 * COUNT(shapes); k++) {
        bdc_config config = search_in(unit_box, 1, 30);
        double sign = k % 2 ? -1 : 1, lowest = HUGE_VAL;
        config.goal = k % 2 ? BDC_MAXIMIZE : BDC_MINIMIZE, config.seed = (uint64_t)k;
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 30; i++) {
            REQUIRE(run(study, shapes[k / 2], 1) == BDC_OK);
            lowest = fmin(lowest, sign * (double)reading_of(study, i).y);
            doubted += sign * best_value(study) != lowest;
        }
    }
    CHECK_NEAR(doubted, 0, 5); /* of 240: readings piled on a kink can pass for noise for a few steps */
}

TEST(predictions_follow_the_function_and_are_less_sure_far_away) {
    bdc_config config = search_in(unit_box, 1, 20);
    bdc_study *study = told_evenly(&config, ripple, 20);
    bdc_real far = 3, doubt_far = 0;
    REQUIRE(bdc_predict(study, &far, NULL, &doubt_far) == BDC_OK);
    for (int i = 0; i < 50; i++) {
        bdc_real x = R(i / 49.0), mean = 0, doubt = 0;
        CHECK(bdc_predict(study, &x, &mean, &doubt) == BDC_OK && doubt < doubt_far / 10);
        CHECK_NEAR(mean, ripple(&x), fmin(0.03, 4 * (double)doubt + 1e-3));
        CHECK_NEAR(mean_at(study, (double)x), mean, 1e-4);
    }
}

TEST(headroom_is_in_the_units_of_y_and_falls_as_a_search_ends) {
    int covered = 0;
    for (int seed = 0; seed < 10; seed++) {
        bdc_config config = search_in(unit_box, 2, 40), mirrored = config;
        bdc_real early = 0, scaled = 0, late = 0;
        mirrored.seed = config.seed = (uint64_t)seed, mirrored.goal = BDC_MAXIMIZE;
        bdc_study *study = after_run(&config, bowl, 8), *other = open_study(&mirrored);
        for (int i = 0; i < 8; i++) CHECK(bdc_tell(other, told(study, i).x, -1024 * reading_of(study, i).y) == BDC_OK);
        CHECK(bdc_headroom(study, &early) == BDC_OK && bdc_headroom(other, &scaled) == BDC_OK &&
              scaled == 1024 * early);
        covered += (double)early >= best_value(study);
        CHECK(run(study, bowl, 32) == BDC_OK && bdc_headroom(study, &late) == BDC_OK);
        CHECK(late >= 0 && late < early / 10);
    }
    CHECK(covered >= 7);
}

static double weighted(const bdc_real *x) { return 2 * (double)x[0] - (double)x[2]; }
static double constant(const bdc_real *x) { return 0 * (double)x[0] + 3; }

/* The variances of the two terms are as 4 to 1. */
TEST(importance_is_each_axis_share_of_the_variance) {
    static const bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0, 1), LINEAR(0, 1), LINEAR(2, 2)};
    static const double wanted[] = {0.8, 0, 0.2, 0};
    bdc_config config = search_in(axes, 4, 30);
    bdc_real shares[4] = {0}, none[4] = {1, 1, 1, 1};
    config.starts = 30;
    CHECK(bdc_importance(after_run(&config, weighted, 30), shares) == BDC_OK);
    CHECK(bdc_importance(after_run(&config, constant, 30), none) == BDC_OK);
    for (int j = 0; j < 4; j++) CHECK_NEAR(shares[j], wanted[j], 0.04), CHECK(none[j] == 0);
    CHECK_NEAR(shares[0] + shares[1] + shares[2], 1, 4 * ROUNDING);
}

static double ridges(const bdc_real *x) { return sin((double)x[0] / 10) + 0.2 * (double)x[1]; }

TEST(fitted_lengths_are_in_the_axes_units) {
    static const bdc_axis axes[] = {LINEAR(0, 100), LINEAR(0, 1)};
    const bdc_real stated[] = {7, R(0.5)};
    bdc_config config = search_in(axes, 2, 30);
    bdc_real lengths[2] = {0};
    bdc_summary summary = {0};
    config.starts = 30, config.kernel = BDC_KERNEL_MATERN52, config.no_warp = 1;
    CHECK(bdc_fitted(after_run(&config, ridges, 30), lengths, &summary) == BDC_OK);
    CHECK(lengths[0] > 10 && lengths[0] < 100 && lengths[1] > 2 * lengths[0] / 100 && !summary.warped);
    config.one_length = 1;
    CHECK(bdc_fitted(after_run(&config, ridges, 30), lengths, NULL) == BDC_OK);
    CHECK_NEAR(lengths[0] / lengths[1], 100, 0.01);
    config.lengths = stated, config.signal_deviation = 3, config.noise_deviation = R(0.25), config.zero_mean = 1;
    CHECK(bdc_fitted(after_run(&config, ridges, 30), lengths, &summary) == BDC_OK);
    CHECK_NEAR(lengths[0], 7, 1e-4), CHECK_NEAR(lengths[1], 0.5, 1e-5);
    CHECK_NEAR(summary.signal_deviation, 3, 1e-5), CHECK_NEAR(summary.noise_deviation, 0.25, 1e-6);
    CHECK(summary.mean == 0);
}

TEST(a_function_that_spans_decades_is_warped) {
    bdc_config config = search_in(unit_box, 1, 15);
    bdc_summary summary = {0};
    CHECK(bdc_fitted(told_evenly(&config, steep, 15), NULL, &summary) == BDC_OK && summary.warped);
}

static void both_ends(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    answer[0] = sample->values[0], answer[1] = sample->values[sample->count - 1];
}

/* For (x - 0.4)^2: its least and greatest values, its mean, the share above 0.09, and both ends. */
TEST(each_goal_has_its_answer) {
    static const double wanted[][2] = {{0}, {0.36}, {0.28 / 3}, {0.4}, {0.16, 0.36}};
    for (int goal = BDC_MINIMIZE; goal <= BDC_CUSTOM; goal++) {
        bdc_config config = search_in(unit_box, 1, 15);
        bdc_real mean[2] = {0}, doubt[2] = {0};
        config.goal = (bdc_goal)goal, config.level = R(0.09), config.question = both_ends, config.answer_dim = 2;
        CHECK(bdc_answer(told_evenly(&config, parabola, 15), mean, doubt) == BDC_OK);
        for (int j = 0; j < 2; j++) CHECK_NEAR(mean[j], wanted[goal][j], 0.01), CHECK_NEAR(doubt[j], 0, 0.01);
    }
}

TEST(a_seed_names_one_function_in_every_call) {
    bdc_config config = search_in(unit_box, 1, 6);
    bdc_real points[21], whole[21] = {0}, other[21] = {0}, one = 0;
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = told_evenly(&config, ripple, 6);
    for (int i = 0; i < 21; i++) points[i] = R(i / 20.0);
    CHECK(bdc_draw(study, 5, points, 21, whole) == BDC_OK && bdc_draw(study, 6, points, 21, other) == BDC_OK);
    for (int i = 0; i < 21; i++) {
        CHECK(bdc_draw(study, 5, points + i, 1, &one) == BDC_OK);
        CHECK_NEAR(one, whole[i], 1e-4);
        if (i % 4 == 0) CHECK_NEAR(whole[i], ripple(points + i), 0.02);
        if (i % 4 == 2) CHECK(whole[i] != other[i]);
    }
}

/* Smooth and dense data make the covariance as nearly singular as it can be. */
TEST(predictions_stay_right_with_a_thousand_readings) {
    bdc_config config = search_in(unit_box, 2, 1000);
    bdc_study *study = open_study(&config);
    seed_chance(1);
    for (int i = 0; i < 1050; i++) {
        bdc_real x[2], mean = 0;
        for (int j = 0; j < 2; j++) x[j] = R(uniform());
        if (i < 1000) CHECK(bdc_tell(study, x, R(bowl(x) + ripple(x))) == BDC_OK);
        if (i >= 1000 && CHECK(bdc_predict(study, x, &mean, NULL) == BDC_OK))
            CHECK_NEAR(mean, bowl(x) + ripple(x), 0.01);
    }
}

/* ---- bdc_predict and bdc_draw are one posterior ---- */

static const bdc_axis valley_box[] = {LINEAR(-2, 2), LINEAR(-1, 3)};

static double rosenbrock(const bdc_real *x) {
    return 100 * square((double)x[1] - square((double)x[0])) + square(1 - (double)x[0]);
}

static int ascending(const void *a, const void *b) {
    const bdc_real *first = a, *second = b;
    return (*first > *second) - (*first < *second);
}

/* The deviation is the distance from the median to the further of the quantiles at 16% and 84%. */
TEST(draws_spread_as_far_as_predictions_say) {
    enum { POINTS = 41, DRAWS = 101 };
    static bdc_real points[POINTS][2], values[POINTS], draws[POINTS][DRAWS], ratios[POINTS];
    bdc_config config = search_in(valley_box, 2, 30);
    seed_chance(1);
    for (config.seed = 0; config.seed < 3; config.seed++) {
        bdc_study *study = after_run(&config, rosenbrock, 30);
        for (int i = 0; i < POINTS; i++)
            for (int j = 0; j < 2; j++) points[i][j] = valley_box[j].lower + R(4 * uniform());
        for (int k = 0; k < DRAWS; k++) {
            REQUIRE(bdc_draw(study, (uint64_t)k, &points[0][0], POINTS, values) == BDC_OK);
            for (int i = 0; i < POINTS; i++) draws[i][k] = values[i];
        }
        for (int i = 0; i < POINTS; i++) {
            qsort(draws[i], DRAWS, sizeof(bdc_real), ascending);
            REQUIRE(bdc_predict(study, points[i], NULL, ratios + i) == BDC_OK);
            ratios[i] /= R(fmax((double)(draws[i][84] - draws[i][50]), (double)(draws[i][50] - draws[i][16])));
        }
        qsort(ratios, POINTS, sizeof(bdc_real), ascending);
        CHECK_NEAR(log((double)ratios[POINTS / 2]), 0, log(2));
    }
}

TEST(the_deviation_has_no_jumps) {
    bdc_config config = search_in(valley_box, 2, 30);
    for (config.seed = 0; config.seed < 5; config.seed++) {
        bdc_study *study = after_run(&config, rosenbrock, 30);
        bdc_real before = 0, deviation = 0;
        for (int i = 0; i <= 5000; i++, before = deviation) {
            REQUIRE(bdc_predict(study, (bdc_real[]){R(-2 + i / 1250.0), R(0.5)}, NULL, &deviation) == BDC_OK);
            REQUIRE(i == 0 || (deviation < 2 * before && before < 2 * deviation));
        }
    }
}

RUN_TESTS(CASE(predictions_stay_right_with_a_thousand_readings), CASE(reports_need_a_successful_reading_and_no_output),
          CASE(the_best_of_clean_readings_is_the_best_told),
          CASE(predictions_follow_the_function_and_are_less_sure_far_away),
          CASE(headroom_is_in_the_units_of_y_and_falls_as_a_search_ends),
          CASE(importance_is_each_axis_share_of_the_variance), CASE(fitted_lengths_are_in_the_axes_units),
          CASE(a_function_that_spans_decades_is_warped), CASE(each_goal_has_its_answer),
          CASE(a_seed_names_one_function_in_every_call), CASE(draws_spread_as_far_as_predictions_say),
          CASE(the_deviation_has_no_jumps))
