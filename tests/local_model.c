/* What the local model adds to a search: tilted valleys and kinks, on every kind of axis and in every kind of run. */
#include "studies.h"

enum { SEEDS = 5, BUDGET = 50 };

/* Its floor runs at an angle to both axes, and its walls are a hundred times steeper. The minimum is 0. */
static double valley(const bdc_real *x) {
    const double a = (double)x[0] - 0.37, b = (double)x[1] - 0.58;
    return square(0.8 * a + 0.6 * b) + 1e4 * square(0.6 * a - 0.8 * b);
}

static double crease(const bdc_real *x) { return sqrt(valley(x)); }

static double lowest_told(const bdc_study *study) {
    double lowest = HUGE_VAL;
    for (int i = 0; i < bdc_count(study); i++) lowest = fmin(lowest, (double)reading_of(study, i).y);
    return lowest;
}

static int runs_under(bdc_config config, objective *f, int steps, double limit) {
    int runs = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, f, steps);
        runs += lowest_told(study) < limit;
        close_study(study);
    }
    return runs;
}

TEST(a_tilted_valley_is_followed_to_its_end) {
    CHECK(runs_under(search_in(unit_box, 2, BUDGET), valley, 30, 1e-4) >= SEEDS - 1);
    CHECK(runs_under(search_in(unit_box, 2, 2 * BUDGET), crease, 2 * BUDGET, 0.01) >= SEEDS - 1);
}

static double mixed_valley(const bdc_real *x) {
    const bdc_real plain[] = {R(log10((double)x[0]) / 3), x[1]};
    return valley(plain) + (x[2] == 1 ? 0 : 1000);
}

TEST(it_is_followed_on_logarithmic_and_stepped_axes_beside_a_category_and_a_fixed_axis) {
    const bdc_axis axes[] = {LOGARITHMIC(1, 1000), STEPPED(0, 1, 0.002), CATEGORY(0, 2), LINEAR(5, 5)};
    CHECK(runs_under(search_in(axes, 4, 2 * BUDGET), mixed_valley, 2 * BUDGET, 1e-3) >= SEEDS - 1);
}

static int is_left(const bdc_real *x, void *user) { return !user && x[0] < R(0.5); }
static double failing_valley(const bdc_real *x) { return is_left(x, NULL) ? valley(x) : (double)NAN; }

TEST(it_is_followed_within_what_is_allowed_and_beside_failures) {
    bdc_config config = search_in(unit_box, 2, BUDGET);
    CHECK(runs_under(config, failing_valley, BUDGET, 1e-3) >= SEEDS - 1);
    config.allowed = is_left;
    CHECK(runs_under(config, valley, BUDGET, 1e-3) >= SEEDS - 1);
}

TEST(it_is_followed_by_a_study_that_forgets) {
    bdc_config config = search_in(unit_box, 2, 20);
    config.forget = BDC_FORGET_LEAST_USEFUL;
    CHECK(runs_under(config, valley, BUDGET, 1e-3) >= SEEDS - 1);
}

TEST(it_is_followed_in_batches) {
    bdc_config config = search_in(unit_box, 2, BUDGET);
    int runs = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        point batch[5];
        while (bdc_count(study) < BUDGET) {
            for (int k = 0; k < COUNT(batch); k++) {
                batch[k] = asked(study);
                REQUIRE(bdc_tell_pending(study, batch[k].x, NULL) == BDC_OK);
            }
            for (int k = 0; k < COUNT(batch); k++)
                REQUIRE(bdc_tell(study, batch[k].x, R(valley(batch[k].x))) == BDC_OK);
        }
        runs += lowest_told(study) < 1e-3;
    }
    CHECK(runs >= SEEDS - 1);
}

static int cancels_often(void *user) { return ++*(int *)user % 97 == 0; }

/* The two models share memory, and how much depends on the capacity. */
TEST(neither_capacity_nor_reports_nor_slices_nor_loading_change_a_run) {
    bdc_config config = search_in(unit_box, 2, BUDGET);
    const bdc_study *plain = after_run(&config, crease, BUDGET);
    int polls = 0;
    config.capacity = 128;
    bdc_study *reported = open_study(&config);
    config.capacity = BUDGET + 10;
    config.poll = cancels_often;
    config.user = &polls;
    bdc_study *loaded = open_study(&config);
    for (int i = 0; i < BUDGET; i++) {
        const snapshot save = saved(reported);
        point at = {{0}};
        REQUIRE(bdc_load(loaded, save.bytes, save.size) == BDC_OK);
        for (int slice = 0; bdc_ask(loaded, at.x) == BDC_CANCELLED; slice++)
            if (slice == i % 8) bdc_best(loaded, NULL, NULL);
        CHECK(same_point(at, told(plain, i)));
        REQUIRE(run(reported, crease, 1) == BDC_OK);
        CHECK(bdc_headroom(reported, NULL) == BDC_OK);
    }
    CHECK(same_path(plain, reported));
}

TEST(no_more_than_a_quarter_of_a_large_batch_is_in_one_spot) {
    enum { RESULTS = 8, BATCH = 96 };
    const bdc_config config = search_in(unit_box, 2, RESULTS + BATCH);
    bdc_study *study = after_run(&config, bowl, RESULTS);
    for (int k = 0; k < BATCH; k++) {
        const point at = asked(study);
        REQUIRE(bdc_tell_pending(study, at.x, NULL) == BDC_OK);
    }
    for (int i = RESULTS; i < RESULTS + BATCH; i++) {
        const point centre = told(study, i);
        int crowd = 0;
        for (int k = RESULTS; k < RESULTS + BATCH; k++) {
            const point other = told(study, k);
            crowd += hypot((double)(centre.x[0] - other.x[0]), (double)(centre.x[1] - other.x[1])) < 0.1;
        }
        REQUIRE(crowd <= BATCH / 4);
    }
}

TEST(it_is_followed_after_a_glitch_that_is_too_good) {
    const point glitch = {{R(0.8), R(0.2)}};
    bdc_config config = search_in(unit_box, 2, 2 * BUDGET);
    int runs = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, crease, 10);
        double lowest = HUGE_VAL;
        REQUIRE(bdc_tell(study, glitch.x, -1000) == BDC_OK);
        while (run(study, crease, 1) == BDC_OK)
            lowest = fmin(lowest, (double)reading_of(study, bdc_count(study) - 1).y);
        runs += lowest < 0.02;
    }
    CHECK(runs >= SEEDS - 1);
}

RUN_TESTS(CASE(a_tilted_valley_is_followed_to_its_end),
          CASE(it_is_followed_on_logarithmic_and_stepped_axes_beside_a_category_and_a_fixed_axis),
          CASE(it_is_followed_within_what_is_allowed_and_beside_failures), CASE(it_is_followed_by_a_study_that_forgets),
          CASE(it_is_followed_in_batches), CASE(neither_capacity_nor_reports_nor_slices_nor_loading_change_a_run),
          CASE(no_more_than_a_quarter_of_a_large_batch_is_in_one_spot),
          CASE(it_is_followed_after_a_glitch_that_is_too_good))
