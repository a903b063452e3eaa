/* `cautious` keeps its promises in batches, on coarse steps and on categories. */
#include "several.h"

static bdc_study *open_cautious(const bdc_axis *axes, int capacity, const bdc_result *results, int seed) {
    bdc_config config = results_in(axes, 2, capacity, results, 2);
    config.cautious = 1;
    config.seed = (uint64_t)seed;
    return open_study(&config);
}

static double strain(const bdc_real *x) { return exp(4 * (square((double)x[0]) + 1.5 * square((double)x[1]) - 0.6)); }

static void sum_and_strain(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] + x[1];
    y[1] = R(strain(x));
}

TEST(overstepping_stays_rare_in_batches) {
    enum { SEEDS = 24, BATCH = 8, READINGS = 48 };
    static const bdc_result results[] = {HIGHEST, AT_MOST(1)};
    int over = 0;
    double sum = 0;
    seed_chance(1);
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_study *study = open_cautious(unit_box, READINGS + 1, results, seed);
        point batch[BATCH], safe = {{0}};
        for (int j = 0; j < 2; j++) safe.x[j] = R(0.1 + 0.3 * uniform());
        measure(study, sum_and_strain, safe);
        for (int round = 0; round < READINGS / BATCH; round++) {
            for (int k = 0; k < BATCH; k++) {
                batch[k] = asked(study);
                CHECK(bdc_tell_pending(study, batch[k].x, NULL) == BDC_OK);
                over += strain(batch[k].x) > 1;
            }
            for (int k = BATCH - 1; k >= 0; k--) measure(study, sum_and_strain, batch[k]);
        }
        sum += best_value(study);
        close_study(study);
    }
    CHECK_NEAR(sum / SEEDS, 1, 0.1); /* the highest sum inside the ellipse */
    CHECK_NEAR(over, 0, 0.03 * SEEDS * READINGS);
}

static const bdc_result lowest_under_a_slack_limit[] = {LOWEST, AT_MOST(100)};

static void best_at_six(const bdc_real *x, bdc_real *y) {
    y[0] = R(square((double)x[0] - 0.5) + square(((double)x[1] - 6) / 7));
    y[1] = 20 + 5 * x[0] + x[1];
}

TEST(it_walks_along_an_axis_of_few_steps) {
    static const bdc_axis axes[] = {LINEAR(0, 1), STEPPED(1, 8, 1)};
    const point safe = {{R(0.3), 1}};
    for (int seed = 0; seed < 4; seed++) {
        bdc_study *study = open_cautious(axes, 40, lowest_under_a_slack_limit, seed);
        measure(study, best_at_six, safe);
        CHECK(best(run_results(study, best_at_six, 39)).x[1] == 6);
        close_study(study);
    }
}

/* Categories 2 and 4 have a safe reading, and 5 only an unsafe one. */
TEST(it_keeps_to_the_categories_of_its_safe_readings) {
    static const bdc_axis axes[] = {LINEAR(0, 1), CATEGORY(1, 20)};
    const point first = {{R(0.3), 2}}, second = {{R(0.7), 4}}, unsafe = {{R(0.5), 5}};
    for (int seed = 0; seed < 3; seed++) {
        bdc_study *study = open_cautious(axes, 30, lowest_under_a_slack_limit, seed);
        CHECK(bdc_tell_results(study, unsafe.x, (bdc_real[]){0, 101}) == BDC_OK);
        measure(study, best_at_six, first);
        measure(study, best_at_six, second);
        run_results(study, best_at_six, 27);
        for (int i = 3; i < 30; i++) CHECK(told(study, i).x[1] == 2 || told(study, i).x[1] == 4);
        CHECK(recommended(study).x[1] == 4);
        close_study(study);
    }
}

RUN_TESTS(CASE(overstepping_stays_rare_in_batches), CASE(it_walks_along_an_axis_of_few_steps),
          CASE(it_keeps_to_the_categories_of_its_safe_readings))
