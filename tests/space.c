/* Where a study may look: irregular axes, `allowed`, max_move and `candidates`. */
#include "studies.h"

enum { SEEDS = 4 };

static const bdc_axis instrument[] = {STEPPED(0, 4095, 1), LOGARITHMIC(1e-3, 1e3), CATEGORY(1, 3), LINEAR(5, 5)};

/* A 12-bit converter, a gain and a filter. The best are 1000, 0.05 and 2. */
static double mistuning(const bdc_real *x) {
    return square(((double)x[0] - 1000) / 2000) + square(log((double)x[1] / 0.05) / 7) + (x[2] == 2 ? 0 : 0.3);
}

TEST(a_mixture_of_axes_is_searched_on_its_steps) {
    bdc_config config = search_in(instrument, 4, 50);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, mistuning, 50);
        CHECK_NEAR(best_value(study), 0, 0.002);
        for (int i = 0; i < 50; i++) {
            point at = told(study, i);
            CHECK(fmod((double)at.x[0], 1) == 0 && fmod((double)at.x[2], 1) == 0 && at.x[3] == 5);
        }
    }
}

TEST(a_log_axis_gives_each_decade_its_share) {
    bdc_config config = search_in(instrument + 1, 1, 24);
    int decades[7] = {0};
    config.starts = 24;
    bdc_study *study = after_run(&config, parabola, 24);
    for (int i = 0; i < 24; i++) decades[(int)(3 + log10((double)told(study, i).x[0]))]++;
    for (int k = 0; k < 6; k++) CHECK(decades[k] >= 2);
}

TEST(categories_have_no_order) {
    static const bdc_axis axis = CATEGORY(0, 9);
    bdc_config config = search_in(&axis, 1, 10);
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 5; i++) tell(study, i, i);
    for (int i = 6; i < 10; i++) CHECK_NEAR(mean_at(study, i), mean_at(study, 5), 1e-4);
}

static double inwards(const bdc_real *x) { return (double)x[0] - (double)x[1]; }

TEST(both_ends_of_a_finely_stepped_axis_are_reached) {
    static const bdc_axis axes[] = {STEPPED(-1.1, 2.2, 3.3 / 4095), STEPPED(-1.1, 2.2, 3.3 / 65535)};
    bdc_config config = search_in(axes, 2, 25);
    point found = best(after_run(&config, inwards, 25));
    CHECK(found.x[0] == axes[0].lower && found.x[1] <= axes[1].upper);
    CHECK_NEAR(found.x[1], axes[1].upper, 16 * ROUNDING);
}

/* Typed in decimals, these differ in their last bits from lower + k * step. */
TEST(a_typed_value_counts_as_its_step) {
    static const double lowers[] = {0, -0.7, 1000, BY_PRECISION(1e13, 1e4)};
    for (int k = 0; k < 2 * COUNT(lowers); k++) {
        bdc_axis axis = STEPPED(lowers[k / 2] + 0.1, lowers[k / 2] + 2, 0.1);
        bdc_config config = search_in(&axis, 1, 21);
        bdc_real typed[20];
        for (int i = 0; i < 20; i++) typed[i] = R((10 * lowers[k / 2] + i + 1) / 10);
        axis.lower = typed[0], axis.upper = typed[19];
        if (k % 2) config.candidates = typed, config.candidate_count = 20;
        bdc_study *study = open_study(&config);
        for (int i = 0; k % 2 == 0 && i < 20; i++) tell(study, (double)typed[i], i);
        CHECK(run(study, parabola, 21) == BDC_EXHAUSTED);
        CHECK_NEAR(bdc_count(study), 20, 0);
    }
}

typedef struct {
    double x, y, radius;
} circle;

static int in_circle(const bdc_real *x, void *user) {
    const circle *c = user;
    return hypot((double)x[0] - c->x, (double)x[1] - c->y) <= c->radius;
}

static bdc_study *open_within(circle *region, int dim, int capacity, int seed) {
    bdc_config config = search_in(unit_box, dim, capacity);
    config.allowed = in_circle, config.user = region, config.seed = (uint64_t)seed;
    return open_study(&config);
}

TEST(a_hundredth_of_the_box_is_enough) {
    circle region = {0.8, 0.3, 0.0564};
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_study *study = open_within(&region, 2, 25, seed);
        CHECK(run(study, bowl, 25) == BDC_OK);
        for (int i = 0; i < bdc_count(study); i++) CHECK(in_circle(told(study, i).x, &region));
        CHECK_NEAR(sqrt(best_value(study)), hypot(0.4, 0.4) - region.radius, 0.005);
    }
}

TEST(a_speck_round_a_told_point_is_enough) {
    static const double radii[] = {1e-2, 1e-4, BY_PRECISION(1e-9, 1e-5)};
    for (int k = 0; k < 2 * COUNT(radii); k++) {
        point start = {{R(0.8), R(0.3), R(0.5), R(0.5)}};
        circle region = {(double)start.x[0], (double)start.x[1], radii[k / 2]};
        bdc_study *study = open_within(&region, k % 2 ? 4 : 2, 16, k);
        CHECK(bdc_tell(study, start.x, R(bowl(start.x))) == BDC_OK);
        CHECK(run(study, bowl, 15) == BDC_OK && repeats_in(study) == 0);
        for (int i = 0; i < bdc_count(study); i++) CHECK(in_circle(told(study, i).x, &region));
    }
}

TEST(allowed_is_asked_anew) {
    circle region = {0.2, 0.2, 0.2};
    bdc_study *study = open_within(&region, 2, 20, 0);
    REQUIRE(run(study, bowl, 10) == BDC_OK);
    point first = asked(study);
    region.x = 0.8;
    CHECK(in_circle(asked(study).x, &region) && bdc_best(study, NULL, NULL) == BDC_EMPTY);
    region.radius = -1;
    CHECK(run(study, bowl, 1) == BDC_EXHAUSTED);
    region.x = region.radius = 0.2;
    CHECK(same_point(asked(study), first) && in_circle(best(study).x, &region));
}

TEST(the_last_allowed_point_of_a_large_grid_is_found) {
    static const bdc_axis axes[] = {STEPPED(0, 499, 1), STEPPED(0, 499, 1)};
    circle region = {123, 456, 1};
    bdc_config config = search_in(axes, 2, 10);
    config.allowed = in_circle, config.user = &region;
    bdc_study *study = open_study(&config);
    CHECK(run(study, bowl, 10) == BDC_EXHAUSTED && bdc_count(study) == 5);
}

TEST(max_move_limits_each_step_and_the_search_still_arrives) {
    bdc_axis axes[] = {LINEAR(0, 1), STEPPED(0, 1, 0.05)};
    bdc_config config = search_in(axes, 2, 45);
    axes[0].max_move = axes[1].max_move = R(0.1);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        tell(study, 1, 0.85);
        REQUIRE(run(study, bowl, 44) == BDC_OK);
        for (int i = 1; i < 45; i++) {
            CHECK_NEAR(told(study, i).x[0], told(study, i - 1).x[0], axes[0].max_move);
            CHECK_NEAR(told(study, i).x[1], told(study, i - 1).x[1], 0.1 + 4 * ROUNDING);
        }
        CHECK_NEAR(best_value(study), 0, 0.003);
    }
}

TEST(the_best_of_100000_candidates_is_nearly_found) {
    enum { ROWS = 100000 };
    static bdc_real rows[ROWS][2];
    bdc_config config = search_in(unit_box, 2, 20);
    int better = 0, listed = 0;
    for (int i = 0; i < ROWS; i++) rows[i][0] = R(uniform()), rows[i][1] = R(uniform());
    config.candidates = rows[0], config.candidate_count = ROWS;
    bdc_study *study = after_run(&config, bowl, 20);
    point found = best(study);
    for (int i = 0; i < ROWS; i++) {
        better += bowl(rows[i]) < bowl(found.x);
        for (int k = 0; k < 20; k++) listed += told(study, k).x[0] == rows[i][0] && told(study, k).x[1] == rows[i][1];
    }
    CHECK(better < 20 && listed == 20);
}

TEST(candidates_that_are_repeated_outside_or_off_the_steps_are_passed_over) {
    static const bdc_axis axis = STEPPED(0, 10, 1);
    static const bdc_real rows[] = {3, 3, 11, 7, R(2.5), -1, 0, 7};
    bdc_config config = search_in(&axis, 1, 10);
    config.candidates = rows, config.candidate_count = COUNT(rows);
    bdc_study *study = open_study(&config);
    REQUIRE(run(study, parabola, 10) == BDC_EXHAUSTED && bdc_count(study) == 3);
    CHECK(repeats_in(study) == 0 && told(study, 0).x[0] + told(study, 1).x[0] + told(study, 2).x[0] == 10);
}

TEST(a_point_is_repeated_only_where_readings_are_noisy) {
    static const bdc_axis axis = STEPPED(0, 1, 0.25);
    enum { UNKNOWN, EXACT, NOISY, STATED, AGREED, DISAGREED, KINDS };
    for (int kind = 0; kind < KINDS; kind++) {
        bdc_config config = search_in(&axis, 1, 20);
        config.noise = kind == EXACT ? BDC_NOISE_NONE : kind == NOISY ? BDC_NOISE_PRESENT : BDC_NOISE_UNKNOWN;
        config.noise_deviation = R(kind == STATED ? 0.1 : 0);
        bdc_study *study = open_study(&config);
        if (kind >= AGREED) tell(study, 0, 0.16), tell(study, 0, kind == AGREED ? 0.16 : 0.2);
        int repeats = kind == NOISY || kind == STATED || kind == DISAGREED;
        CHECK(run(study, parabola, 15) == (repeats ? BDC_OK : BDC_EXHAUSTED));
    }
}

RUN_TESTS(CASE(a_mixture_of_axes_is_searched_on_its_steps), CASE(a_log_axis_gives_each_decade_its_share),
          CASE(categories_have_no_order), CASE(both_ends_of_a_finely_stepped_axis_are_reached),
          CASE(a_typed_value_counts_as_its_step), CASE(a_hundredth_of_the_box_is_enough),
          CASE(a_speck_round_a_told_point_is_enough), CASE(allowed_is_asked_anew),
          CASE(the_last_allowed_point_of_a_large_grid_is_found),
          CASE(max_move_limits_each_step_and_the_search_still_arrives),
          CASE(the_best_of_100000_candidates_is_nearly_found),
          CASE(candidates_that_are_repeated_outside_or_off_the_steps_are_passed_over),
          CASE(a_point_is_repeated_only_where_readings_are_noisy))
