/* Where readings fail is learned, and kept in mind however long the run. Failures by chance teach nothing. */
#include "several.h"

static double bowl_at(const bdc_real *x, double a, double b) {
    return square((double)x[0] - a) + square((double)x[1] - b);
}

static double failing_over_its_optimum(const bdc_real *x) {
    return x[0] < R(0.35) ? (double)NAN : bowl_at(x, 0.3, 0.6);
}

/* Each of these fails on 40% of the box. */
static double clear_of_a_wall(const bdc_real *x) { return x[0] > R(0.6) ? (double)NAN : bowl_at(x, 0.3, 0.6); }

static double behind_a_diagonal(const bdc_real *x) {
    return (double)(x[0] + x[1]) > 2 - sqrt(0.8) ? (double)NAN : bowl_at(x, 0.8, 0.7);
}

static double in_a_hole(const bdc_real *x) {
    return bowl_at(x, 0.6, 0.6) < 0.4 / acos(-1.0) ? (double)NAN : bowl_at(x, 0.48, 0.44);
}

static int failures_among(const bdc_study *study, int first, int count) {
    int failures = 0;
    for (int i = first; i < first + count; i++) failures += reading_of(study, i).state == BDC_READING_FAILED;
    return failures;
}

/* In each stretch of 50 readings, over a few runs, under a fifth fail. Keeping away must not cost the optimum. */
static void check_failures_stay_rare(objective *f, double least, int readings, int seeds) {
    enum { STRETCH = 50, MOST_STRETCHES = 6 };
    bdc_config config = search_in(unit_box, 2, readings);
    int failures[MOST_STRETCHES] = {0};
    for (int seed = 0; seed < seeds; seed++) {
        config.seed = (uint64_t)seed;
        bdc_study *study = after_run(&config, f, readings);
        for (int k = 0; k < readings / STRETCH; k++) failures[k] += failures_among(study, k * STRETCH, STRETCH);
        CHECK_NEAR(best_value(study), least, 0.01);
        close_study(study);
    }
    for (int k = 0; k < readings / STRETCH; k++) {
        const double share = (double)failures[k] / STRETCH / seeds;
        if (!CHECK(share < 0.2)) printf("  %.0f%% of the 50 from reading %d\n", 100 * share, k * STRETCH);
    }
}

TEST(failures_stay_rare_in_a_long_run) { check_failures_stay_rare(failing_over_its_optimum, square(0.05), 300, 2); }
TEST(failures_stay_rare_once_the_optimum_is_found) { check_failures_stay_rare(clear_of_a_wall, 0, 150, 3); }

TEST(failures_stay_rare_along_a_diagonal) {
    check_failures_stay_rare(behind_a_diagonal, square(1.5 - (2 - sqrt(0.8))) / 2, 150, 3);
}

TEST(failures_stay_rare_round_a_hole) {
    check_failures_stay_rare(in_a_hole, square(sqrt(0.4 / acos(-1.0)) - 0.2), 150, 3);
}

static double flaky_bowl(const bdc_real *x) { return uniform() < 0.3 ? (double)NAN : bowl(x); }

TEST(failures_by_chance_wall_off_nothing) {
    bdc_config config = search_in(unit_box, 2, 50);
    seed_chance(1);
    for (config.seed = 0; config.seed < 10; config.seed++) {
        bdc_study *study = after_run(&config, flaky_bowl, 50);
        CHECK_NEAR(best_value(study), 0, 1e-4);
        close_study(study);
    }
}

static double flaky_setting(const bdc_real *x) {
    return uniform() < 0.1 ? (double)NAN : 0.05 * square((double)x[0] - 3) + 0.1 * normal();
}

TEST(failures_by_chance_do_not_use_up_a_grid) {
    static const bdc_axis axis = STEPPED(0, 5, 1);
    bdc_config config = search_in(&axis, 1, 100);
    config.noise = BDC_NOISE_PRESENT;
    seed_chance(1);
    for (config.seed = 0; config.seed < 5; config.seed++) {
        bdc_study *study = open_study(&config);
        CHECK(run(study, flaky_setting, 100) == BDC_OK);
        close_study(study);
    }
}

/* The dark squares of a 4 by 4 board. */
static int is_dark(point at) { return ((int)(4 * at.x[0]) + (int)(4 * at.x[1])) % 2; }

TEST(many_patches_of_failure_are_learned) {
    enum { SEEDS = 3, READINGS = 400 };
    const bdc_config config = search_in(unit_box, 2, READINGS);
    int wrong = 0;
    seed_chance(1);
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i < READINGS; i++) {
            const point at = in_unit_box(2);
            CHECK(bdc_tell(study, at.x, is_dark(at) ? R(NAN) : at.x[0] + at.x[1]) == BDC_OK);
        }
        for (int row = 0; row < 4; row++)
            for (int column = 0; column < 4; column++) {
                const point middle = {{R((row + 0.5) / 4), R((column + 0.5) / 4)}};
                wrong += fabs(chance_of(study, middle) - !is_dark(middle)) > 0.3;
            }
        close_study(study);
    }
    CHECK_NEAR(wrong, 0, 0.05 * 16 * SEEDS);
}

/* Where the cost is lowest, there is no yield. */
static void yield_and_cost(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] < R(0.3) ? R(NAN) : R(1 - bowl_at(x, 0.8, 0.6));
    y[1] = x[0] + R(0.3) * x[1];
}

TEST(where_one_result_cannot_be_had_is_learned_as_a_failure_is) {
    enum { SEEDS = 3, READINGS = 40 };
    static const bdc_result results[][2] = {{HIGHEST, LOWEST}, {AT_LEAST(0.5), LOWEST}};
    for (int k = 0; k < COUNT(results); k++) {
        bdc_config config = results_in(unit_box, 2, READINGS, results[k], 2);
        int lost = 0;
        for (config.seed = 0; config.seed < SEEDS; config.seed++) {
            bdc_study *study = run_results(open_study(&config), yield_and_cost, READINGS);
            for (int i = 0; i < READINGS; i++) lost += told(study, i).x[0] < R(0.3);
            close_study(study);
        }
        CHECK_NEAR(lost, 0, 0.35 * SEEDS * READINGS);
    }
}

TEST(failures_stay_rare_while_a_study_forgets) {
    enum { CAPACITY = 40, READINGS = 160, SEEDS = 2 };
    bdc_config config = search_in(unit_box, 2, CAPACITY);
    for (int oldest = 0; oldest < 2; oldest++) {
        int failures = 0;
        config.forget = oldest ? BDC_FORGET_OLDEST : BDC_FORGET_LEAST_USEFUL;
        for (config.seed = 0; config.seed < SEEDS; config.seed++) {
            bdc_study *study = after_run(&config, failing_over_its_optimum, CAPACITY);
            for (int i = 0; i < READINGS; i++) {
                REQUIRE(run(study, failing_over_its_optimum, 1) == BDC_OK);
                failures += failures_among(study, CAPACITY - 1, 1);
            }
            close_study(study);
        }
        CHECK_NEAR(failures, 0, 0.2 * SEEDS * READINGS);
    }
}

RUN_TESTS(CASE(failures_stay_rare_in_a_long_run), CASE(failures_stay_rare_once_the_optimum_is_found),
          CASE(failures_stay_rare_along_a_diagonal), CASE(failures_stay_rare_round_a_hole),
          CASE(failures_by_chance_wall_off_nothing), CASE(failures_by_chance_do_not_use_up_a_grid),
          CASE(many_patches_of_failure_are_learned), CASE(where_one_result_cannot_be_had_is_learned_as_a_failure_is),
          CASE(failures_stay_rare_while_a_study_forgets))
