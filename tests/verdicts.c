/* Under every goal, a surprising reading is checked before it is doubted, and what is believed is predicted back. */
#include "studies.h"

static double wave(const bdc_real *x) { return sin(3 * (double)x[0]); }
static double wave_with_a_peak(const bdc_real *x) { return wave(x) + 5 * exp(-square(((double)x[0] - 0.6) / 0.012)); }

/* It is told the wave at 0, 0.05 ... 1, but 5 more at 0.6. Its next nine readings are of f. */
static bdc_study *after_a_surprise(bdc_goal goal, objective *f) {
    bdc_config config = search_in(unit_box, 1, 30);
    config.goal = goal;
    config.level = R(0.5);
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 20; i++) tell(study, i / 20.0, sin(3 * i / 20.0) + 5 * (i == 12));
    CHECK(run(study, f, 9) == BDC_OK);
    return study;
}

TEST(a_survey_keeps_a_narrow_peak) {
    CHECK_NEAR(mean_at(after_a_surprise(BDC_ESTIMATE, wave_with_a_peak), 0.6), sin(1.8) + 5, 0.5);
}

TEST(a_contour_keeps_a_narrow_peak) {
    CHECK_NEAR(mean_at(after_a_surprise(BDC_CONTOUR, wave_with_a_peak), 0.6), sin(1.8) + 5, 0.5);
}

TEST(a_contour_drops_a_glitch) { CHECK_NEAR(mean_at(after_a_surprise(BDC_CONTOUR, wave), 0.6), sin(1.8), 0.1); }
TEST(a_survey_drops_a_glitch) { CHECK_NEAR(mean_at(after_a_surprise(BDC_ESTIMATE, wave), 0.6), sin(1.8), 0.1); }

static double bowl_with_one_good_cell(const bdc_real *x) {
    return x[0] == 5 && x[1] == 2 ? -3 : 0.1 * (square((double)x[0] - 2) + square((double)x[1] - 4));
}

/* Its neighbours are other settings, so only a repeat could contradict it. */
TEST(one_good_cell_of_a_coarse_grid_is_the_best) {
    static const bdc_axis axes[] = {STEPPED(0, 7, 1), STEPPED(0, 7, 1)};
    const bdc_config config = search_in(axes, 2, 70);
    const point cell = {{5, 2}};
    bdc_study *study = open_study(&config);
    CHECK(run(study, bowl_with_one_good_cell, 70) == BDC_EXHAUSTED);
    CHECK(same_point(best(study), cell) && best_value(study) == -3);
}

/* Training diverges above a rate of 0.03. */
static double noisy_loss(const bdc_real *x) {
    const double rate = (double)x[0];
    return (rate > 0.03 ? 3 : 0.4 + 0.04 * square(log10(rate) + 2.7) + 0.1 * (double)x[1]) + 0.05 * normal();
}

TEST(a_region_that_diverges_is_predicted_as_it_was_read) {
    enum { READINGS = 50, SEEDS = 40 };
    static const bdc_axis axes[] = {LOGARITHMIC(1e-5, 0.1), LINEAR(0, 1), LINEAR(0, 1), STEPPED(1, 6, 1)};
    const point fast = {{R(0.07), R(0.5), R(0.5), 3}}, slow = {{R(0.002), R(0.5), R(0.5), 3}};
    bdc_config config = search_in(axes, 4, READINGS);
    int wrong = 0;
    seed_chance(1);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        bdc_real diverged = 0, trained = 0;
        for (int i = 0; i < READINGS; i++) {
            point at = in_unit_box(3);
            at.x[0] = R(pow(10, -5 + 4 * (i + (double)at.x[0]) / READINGS));
            at.x[3] = R(1 + below(6));
            CHECK(bdc_tell(study, at.x, R(noisy_loss(at.x))) == BDC_OK);
        }
        CHECK(bdc_predict(study, fast.x, &diverged, NULL) == BDC_OK);
        CHECK(bdc_predict(study, slow.x, &trained, NULL) == BDC_OK);
        wrong += fabs((double)diverged - 3) > 0.75 || trained > R(0.8);
        close_study(study);
    }
    CHECK_NEAR(wrong, 0, SEEDS / 4.0);
}

RUN_TESTS(CASE(a_survey_keeps_a_narrow_peak), CASE(a_contour_keeps_a_narrow_peak), CASE(a_survey_drops_a_glitch),
          CASE(a_contour_drops_a_glitch), CASE(one_good_cell_of_a_coarse_grid_is_the_best),
          CASE(a_region_that_diverges_is_predicted_as_it_was_read))
