/* Scale comes from the readings, and not only from the box or from the largest result. */
#include "several.h"

/* The axis may end far beyond the readings, as a timestamp's must. */
TEST(readings_in_a_small_part_of_an_axis_are_not_noise) {
    for (int k = 0; k < 10; k++) {
        const bdc_axis axis = LINEAR(0, pow(10, 2 + k % 5));
        bdc_config config = search_in(&axis, 1, 40);
        config.goal = k < 5 ? BDC_MAXIMIZE : BDC_ESTIMATE;
        bdc_study *study = open_study(&config);
        for (int t = 0; t < 40; t++) tell(study, t, sin(t / 8.0));
        CHECK_NEAR(mean_at(study, 12.5), sin(12.5 / 8), 0.02);
        close_study(study);
    }
}

static double over_decades(const bdc_real *x) { return exp(20 * (double)x[0] * (1 + (double)x[1]) - 12); }

TEST(a_small_target_among_decades_is_hit) {
    enum { SEEDS = 12 };
    static const bdc_result target = TARGET(1e-3);
    bdc_config config = results_in(unit_box, 2, 40, &target, 1);
    int hits = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, over_decades, 40);
        hits += fabs(over_decades(recommended(study).x) / 1e-3 - 1) < 0.1;
        close_study(study);
    }
    CHECK_NEAR(hits, SEEDS, SEEDS / 4.0);
}

static const double *curvatures;

/* Only category 1 goes under 0.3, and it is the steepest. */
static double a_bowl_in_each_category(const bdc_real *x) {
    static const double floors[] = {0.3, 0, 0.6}, centres[][2] = {{0.2, 0.3}, {0.8, 0.7}, {0.5, 0.9}};
    const int k = (int)x[0];
    return floors[k] + curvatures[k] * (square((double)x[1] - centres[k][0]) + square((double)x[2] - centres[k][1]));
}

TEST(a_steep_category_is_not_passed_over_for_a_flat_one) {
    enum { SEEDS = 20 };
    static const double unlike[][3] = {{1, 10, 3}, {0.3, 30, 3}};
    static const bdc_axis axes[] = {CATEGORY(0, 2), LINEAR(0, 1), LINEAR(0, 1)};
    bdc_config config = search_in(axes, 3, 50);
    int stuck = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        curvatures = unlike[config.seed % 2];
        bdc_study *study = after_run(&config, a_bowl_in_each_category, 50);
        stuck += best(study).x[0] != 1;
        close_study(study);
    }
    CHECK_NEAR(stuck, 0, SEEDS / 5.0);
}

static double kinked_valley(const bdc_real *at) {
    const double x = (double)at[0], y = (double)at[1], z = (double)at[2];
    return 1 + square(x + y + z - 1.3) + 100 * pow(fabs(x - y - 0.1), 1.5) + 30 * square(x + y - 2 * z);
}

/* The mean log regret of searches that begin with one x told twice, so many roundings apart. */
static double log_regret_after_a_repeat(int roundings) {
    enum { SEEDS = 10 };
    const point first = {{R(0.2), R(0.8), R(0.5)}};
    const bdc_real y = R(kinked_valley(first.x));
    bdc_config config = search_in(unit_box, 3, 40);
    double sum = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        CHECK(bdc_tell(study, first.x, y) == BDC_OK);
        CHECK(bdc_tell(study, first.x, y * R(1 + roundings * ROUNDING)) == BDC_OK);
        CHECK(run(study, kinked_valley, 38) == BDC_OK && repeats_in(study) == 1);
        sum += log(kinked_valley(best(study).x) - 1 + 1e-9);
        close_study(study);
    }
    return sum / SEEDS;
}

TEST(a_difference_of_a_rounding_is_no_noise) {
    CHECK_NEAR(log_regret_after_a_repeat(1), log_regret_after_a_repeat(0), log(4));
}

RUN_TESTS(CASE(readings_in_a_small_part_of_an_axis_are_not_noise), CASE(a_small_target_among_decades_is_hit),
          CASE(a_steep_category_is_not_passed_over_for_a_flat_one), CASE(a_difference_of_a_rounding_is_no_noise))
