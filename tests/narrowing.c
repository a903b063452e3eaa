/* bdc_narrow and bdc_recommend: holding what cannot be set, and using what was learned. */
#include "several.h"

/* The best setting of the first axis follows the second, which is measured and not set. */
static double valley(const bdc_real *x) { return square((double)x[0] - 0.2 - 0.6 * (double)x[1]) + (double)x[1]; }

static void hold(bdc_study *study, int axis, double value) {
    CHECK(bdc_narrow(study, axis, R(value), R(value)) == BDC_OK);
}

/* A study that was told f on a square grid over the unit box. */
static bdc_study *open_mapped(bdc_config config, objective *f, int side) {
    config.capacity = side * side + 4;
    bdc_study *study = open_study(&config);
    for (int i = 0; i < side; i++) {
        for (int k = 0; k < side; k++) {
            const bdc_real x[] = {R(i / (side - 1.0)), R(k / (side - 1.0))};
            CHECK(bdc_tell(study, x, R(f(x))) == BDC_OK);
        }
    }
    return study;
}

/* ---- Narrowing ---- */

TEST(a_wrong_narrowing_is_refused_and_changes_nothing) {
    static const bdc_axis axes[] = {LINEAR(0, 1), CATEGORY(0, 3)};
    const bdc_config config = search_in(axes, 2, 8);
    bdc_study *study = after_run(&config, bowl, 6);
    const point before = asked(study);
    CHECK(bdc_narrow(NULL, 0, 0, 1) == BDC_INVALID);
    CHECK(bdc_narrow(study, -1, 0, 1) == BDC_INVALID && bdc_narrow(study, 2, 0, 1) == BDC_INVALID);
    CHECK(bdc_narrow(study, 0, 1, 0) == BDC_INVALID && bdc_narrow(study, 0, R(NAN), 1) == BDC_INVALID);
    CHECK(bdc_narrow(study, 0, -1, 1) == BDC_INVALID && bdc_narrow(study, 0, 0, R(INFINITY)) == BDC_INVALID);
    CHECK(bdc_narrow(study, 1, R(0.5), R(0.5)) == BDC_INVALID);
    CHECK(same_point(asked(study), before));
}

TEST(asks_stay_within_narrowed_axes_of_every_kind) {
    static const bdc_axis axes[] = {LINEAR(0, 1), STEPPED(0, 1, 0.1), LOGARITHMIC(0.001, 10), CATEGORY(0, 4)};
    static const bdc_real lower[] = {R(0.6), R(0.25), R(0.02), 1}, upper[] = {R(0.7), R(0.55), R(0.03), 2};
    bdc_config config = search_in(axes, 4, 14);
    config.samples = config.mesh = 32;
    for (config.goal = BDC_MINIMIZE; config.goal <= BDC_CONTOUR; config.goal++) {
        bdc_study *study = after_run(&config, bowl, 3);
        for (int j = 0; j < 4; j++) CHECK(bdc_narrow(study, j, lower[j], upper[j]) == BDC_OK);
        CHECK(run(study, bowl, 11) == BDC_OK);
        for (int i = 3; i < bdc_count(study); i++) {
            const point at = told(study, i);
            for (int j = 0; j < 4; j++) CHECK(at.x[j] >= lower[j] && at.x[j] <= upper[j]);
            CHECK_NEAR(remainder((double)at.x[1], 0.1), 0, 1e-6);
            CHECK(at.x[3] == 1 || at.x[3] == 2);
        }
    }
}

TEST(an_axis_is_held_off_its_steps_and_past_max_move) {
    bdc_axis axes[] = {STEPPED(0, 1, 0.25), STEPPED(0, 1, 0.1)};
    axes[1].max_move = R(0.1);
    const bdc_config config = search_in(axes, 2, 16);
    bdc_study *study = open_study(&config);
    for (int k = 0; k < 2; k++) {
        const double value = k ? 0.93 : 0.137;
        hold(study, 1, value);
        CHECK(run(study, bowl, 6) == BDC_EXHAUSTED && bdc_count(study) == 5 * (k + 1));
        for (int i = 5 * k; i < bdc_count(study); i++) CHECK(told(study, i).x[1] == R(value));
        CHECK(recommended(study).x[1] == R(value) && best(study).x[1] == R(value));
    }
}

TEST(narrowing_filters_candidates) {
    static const bdc_real rows[] = {R(0.1), R(0.3), R(0.5), R(0.7), R(0.9)};
    bdc_config config = search_in(unit_box, 1, 8);
    config.candidates = rows;
    config.candidate_count = COUNT(rows);
    bdc_study *study = open_study(&config);
    CHECK(bdc_narrow(study, 0, R(0.5), R(0.8)) == BDC_OK && run(study, parabola, 8) == BDC_EXHAUSTED);
    CHECK(bdc_count(study) == 2 && recommended(study).x[0] == R(0.5));
    CHECK(bdc_narrow(study, 0, 0, 1) == BDC_OK && run(study, parabola, 8) == BDC_EXHAUSTED && bdc_count(study) == 5);
}

TEST(narrowing_binds_the_best_leaves_the_model_and_is_not_saved) {
    const bdc_config config = search_in(unit_box, 1, 12);
    bdc_study *study = open_study(&config), *loaded = open_study(&config);
    for (int i = 0; i <= 8; i++) tell(study, i / 8.0, square(i / 8.0 - 0.4));
    const snapshot save = saved(study);
    const point next = asked(study);
    const double mean = mean_at(study, 0.2);
    CHECK(bdc_narrow(study, 0, R(0.7), 1) == BDC_OK && best(study).x[0] == R(0.75));
    CHECK_NEAR(recommended(study).x[0], 0.7, 0.01);
    CHECK(mean_at(study, 0.2) == mean && unchanged(study, &save));
    CHECK(bdc_load(loaded, save.bytes, save.size) == BDC_OK && same_point(asked(loaded), next));
    CHECK(bdc_load(study, save.bytes, save.size) == BDC_OK && asked(study).x[0] >= R(0.7));
    hold(study, 0, 0.3);
    CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_narrow(study, 0, 0, 1) == BDC_OK && same_point(asked(study), next) && best(study).x[0] == R(0.375));
}

TEST(what_is_learned_under_some_conditions_serves_under_others) {
    bdc_config config = search_in(unit_box, 2, 30);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    bdc_study *study = open_study(&config);
    seed_chance(1);
    for (int i = 0; i < 45; i++) {
        hold(study, 1, uniform());
        CHECK(run(study, valley, 1) == BDC_OK);
    }
    for (int i = 1; i < 5; i++) {
        hold(study, 1, i / 5.0);
        CHECK_NEAR(recommended(study).x[0], 0.2 + 0.6 * i / 5, 0.1);
    }
}

/* ---- Recommending ---- */

TEST(a_recommendation_is_the_optimum_of_the_model_tried_or_not) {
    bdc_study *study = open_mapped(search_in(unit_box, 2, 0), bowl, 5);
    const point next = asked(study);
    bdc_real x[2], y = 1, predicted = 0;
    REQUIRE(bdc_recommend(study, x, &y) == BDC_OK && bdc_predict(study, x, &predicted, NULL) == BDC_OK);
    CHECK(bowl(x) < best_value(study) / 3 && y == predicted && same_point(asked(study), next));
    CHECK(bdc_tell_pending(study, x, NULL) == BDC_OK && bowl(recommended(study).x) < best_value(study) / 3);
}

TEST(a_recommendation_may_be_a_point_that_was_tried) {
    static const bdc_axis axis = STEPPED(0, 1, 0.2);
    bdc_config config = search_in(&axis, 1, 8);
    for (config.goal = BDC_MINIMIZE; config.goal <= BDC_MAXIMIZE; config.goal++) {
        bdc_study *study = after_run(&config, parabola, 6);
        CHECK_NEAR(recommended(study).x[0], config.goal == BDC_MINIMIZE ? 0.4 : 1, 1e-6);
    }
}

static int past_the_fence(const bdc_real *x, void *user) { return x[0] >= *(const bdc_real *)user; }

TEST(a_recommendation_obeys_allowed_and_max_move) {
    bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0, 1)};
    bdc_real fence = R(0.6);
    axes[1].max_move = R(0.1);
    bdc_config config = search_in(axes, 2, 0);
    config.allowed = past_the_fence;
    config.user = &fence;
    bdc_study *study = open_mapped(config, bowl, 5); /* whose last reading is at (1, 1) */
    const point at = recommended(study);
    CHECK(at.x[0] >= fence && at.x[0] < R(0.65) && at.x[1] >= R(0.89999) && at.x[1] < R(0.95));
    fence = 2;
    CHECK(bdc_recommend(study, NULL, NULL) == BDC_EMPTY);
}

static double cliff(const bdc_real *x) { return pow(10, 14 * pow((double)x[1], 3)) + (double)x[0]; }

TEST(there_is_a_recommendation_even_where_all_is_far_worse_than_the_best) {
    bdc_config config = search_in(unit_box, 2, 0);
    for (config.no_warp = 0; config.no_warp < 2; config.no_warp++) {
        bdc_study *study = open_mapped(config, cliff, 6);
        hold(study, 1, 1);
        CHECK(recommended(study).x[1] == 1);
    }
}

/* Above 0 in a disk of radius 0.3 round (0.55, 0.45), and highest well away from its centre. */
static double leaning_hill(const bdc_real *x) {
    return (0.09 - square((double)x[0] - 0.55) - square((double)x[1] - 0.45)) * exp(4 * (double)x[0] - 2);
}

TEST(a_contour_recommends_the_middle_of_its_region) {
    bdc_config config = search_in(unit_box, 2, 0);
    config.goal = BDC_CONTOUR;
    bdc_study *study = open_mapped(config, leaning_hill, 9);
    bdc_real x[2], y = 0;
    CHECK(bdc_recommend(study, x, &y) == BDC_OK && y > 0);
    CHECK_NEAR(x[0], 0.55, 0.08);
    CHECK_NEAR(x[1], 0.45, 0.08);
    hold(study, 1, 0.6);
    CHECK_NEAR(recommended(study).x[0], 0.55, 0.08);
    hold(study, 1, 0.95);
    CHECK(bdc_recommend(study, NULL, NULL) == BDC_EMPTY);
}

static void first_value(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    *answer = sample->values[0];
}

TEST(other_goals_have_no_recommendation_and_no_front) {
    bdc_config config = search_in(unit_box, 2, 0);
    config.question = first_value;
    for (config.goal = BDC_ESTIMATE; config.goal <= BDC_CUSTOM; config.goal++) {
        bdc_study *study = open_mapped(config, bowl, 2);
        CHECK((bdc_recommend(study, NULL, NULL) == BDC_INVALID) == (config.goal != BDC_CONTOUR));
        CHECK(bdc_front(study, NULL, NULL) == BDC_INVALID);
    }
}

static double bowl_past_an_edge(const bdc_real *x) { return x[0] < R(0.5) ? MISSING : bowl(x); }

TEST(a_recommendation_stays_back_from_an_edge_of_failures) {
    bdc_config config = search_in(unit_box, 2, 50);
    for (config.seed = 0; config.seed < 6; config.seed++) {
        const point at = recommended(after_run(&config, bowl_past_an_edge, config.capacity));
        CHECK(at.x[0] >= R(0.5) && at.x[0] < R(0.53));
    }
}

TEST(a_cautious_recommendation_stays_near_the_safe_readings) {
    static const bdc_result results[] = {HIGHEST, AT_MOST(1)};
    bdc_config config = results_in(unit_box, 1, 8, results, 2);
    config.cautious = 1;
    bdc_study *study = open_study(&config);
    for (int i = 2; i <= 6; i++) tell_pair(study, i / 20.0, i / 20.0, 0.1 + i / 40.0);
    CHECK_NEAR(recommended(study).x[0], 0.4, 0.1);
}

/* No point is likely to be inside a limit of no errors, since none is ever under it. */
TEST(a_result_that_sits_on_its_limit_still_has_a_recommendation) {
    static const bdc_result results[] = {LOWEST, AT_MOST(0)};
    bdc_config config = results_in(unit_box, 1, 11, results, 2);
    for (config.cautious = 0; config.cautious < 2; config.cautious++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= 10; i++) tell_pair(study, i / 10.0, i / 10.0, i < 4 ? 4 - i : 0);
        CHECK_NEAR(recommended(study).x[0], 0.5, 0.11);
    }
}

RUN_TESTS(CASE(a_wrong_narrowing_is_refused_and_changes_nothing), CASE(asks_stay_within_narrowed_axes_of_every_kind),
          CASE(an_axis_is_held_off_its_steps_and_past_max_move), CASE(narrowing_filters_candidates),
          CASE(narrowing_binds_the_best_leaves_the_model_and_is_not_saved),
          CASE(what_is_learned_under_some_conditions_serves_under_others),
          CASE(a_recommendation_is_the_optimum_of_the_model_tried_or_not),
          CASE(a_recommendation_may_be_a_point_that_was_tried), CASE(a_recommendation_obeys_allowed_and_max_move),
          CASE(there_is_a_recommendation_even_where_all_is_far_worse_than_the_best),
          CASE(a_contour_recommends_the_middle_of_its_region), CASE(other_goals_have_no_recommendation_and_no_front),
          CASE(a_recommendation_stays_back_from_an_edge_of_failures),
          CASE(a_cautious_recommendation_stays_near_the_safe_readings),
          CASE(a_result_that_sits_on_its_limit_still_has_a_recommendation))
