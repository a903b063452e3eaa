/* Inputs that broke other libraries, each with others of its kind. Unless a test says otherwise, it
 * minimises on [0, 1]. */
#include "studies.h"

enum { SEEDS = 3 };

static bdc_study *seeded(const bdc_axis *axes, int dim, int capacity, int seed) {
    bdc_config config = search_in(axes, dim, capacity);
    config.seed = (uint64_t)seed;
    return open_study(&config);
}

static bdc_study *searched(const bdc_axis *axes, int dim, objective *f, int steps, int seed) {
    bdc_study *study = seeded(axes, dim, steps, seed);
    CHECK(run(study, f, steps) == BDC_OK);
    return study;
}

static int stays_in_bounds(const bdc_study *study, const bdc_axis *axes, int dim) {
    int inside = 1;
    for (int i = 0; i < bdc_count(study); i++)
        for (int j = 0; j < dim; j++)
            inside &= told(study, i).x[j] >= axes[j].lower && told(study, i).x[j] <= axes[j].upper;
    return inside;
}

static void check_predictions_are_sound(bdc_study *study) {
    for (int i = 0; i <= 40; i++) {
        bdc_real x = R(i / 40.0), mean = 0, deviation = -1;
        REQUIRE(bdc_predict(study, &x, &mean, &deviation) == BDC_OK);
        REQUIRE(isfinite(mean) && isfinite(deviation) && deviation >= 0);
    }
}

/* ---- Readings ---- */

static double rising(const bdc_real *x) { return 3 * (double)x[0]; }
static double falling(const bdc_real *x) { return -rising(x); }
static double tilted(const bdc_real *x) { return (double)x[0] - 2 * (double)x[1]; }
static double flat(const bdc_real *x) { return 0 * (double)x[0]; }
static double stairs(const bdc_real *x) { return floor(10 * fabs((double)x[0] - 0.4)); }
static double vee(const bdc_real *x) { return fabs((double)x[0] - 0.4); }

TEST(a_long_search_of_a_simple_shape_finds_its_bottom_and_never_repeats) {
    static const struct {
        objective *f;
        int dim;
        double lowest, within;
    } shapes[] = {{rising, 1, 0, 0}, {falling, 1, -3, 0}, {tilted, 2, -2, 0},    {flat, 1, 0, 0},
                  {stairs, 1, 0, 0}, {vee, 1, 0, 1e-3},   {parabola, 1, 0, 1e-6}};
    for (int k = 0; k < COUNT(shapes); k++) {
        bdc_study *study = searched(unit_box, shapes[k].dim, shapes[k].f, 120, k);
        CHECK_NEAR(best_value(study), shapes[k].lowest, shapes[k].within);
        CHECK(repeats_in(study) == 0 && stays_in_bounds(study, unit_box, shapes[k].dim));
    }
}

TEST(one_x_can_be_told_many_times) {
    for (int differ = 0; differ < 2; differ++) {
        bdc_study *study = seeded(unit_box, 1, 50, 0);
        for (int i = 0; i < 30; i++) {
            tell(study, 0.5, 1 + differ * (i % 2));
            CHECK(isfinite(asked(study).x[0]));
        }
        CHECK(bdc_count(study) == 30);
        CHECK_NEAR(mean_at(study, 0.5), 1 + differ * 0.5, 0.2);
        CHECK_NEAR(best_value(study), 1 + differ * 0.5, 0.2);
        check_predictions_are_sound(study);
        CHECK(run(study, parabola, 10) == BDC_OK);
    }
}

TEST(crowded_points_break_nothing) {
    static const double widths[] = {1e-15, 1e-9, 1e-6, 1e-4};
    for (int k = 0; k < 3 * COUNT(widths); k++) {
        bdc_config config = search_in(unit_box, 1, 40);
        config.noise = (bdc_noise)(k % 3);
        bdc_study *study = open_study(&config);
        seed_chance(k);
        for (int i = 0; i < 30; i++) {
            double x = (k % 2 ? 0.5 : 0) + widths[k / 3] * uniform();
            tell(study, x, k % 4 < 2 ? square(x - 0.4) : normal());
        }
        check_predictions_are_sound(study);
        CHECK(run(study, parabola, 10) == BDC_OK);
        check_predictions_are_sound(study);
    }
}

TEST(equal_readings_predict_their_value_and_lead_somewhere_new) {
    const double values[] = {0.1, 0, -7e20, 1e-30, (double)LARGEST};
    for (int k = 0; k < COUNT(values); k++) {
        bdc_study *study = seeded(unit_box, 1, 20, k);
        for (int i = 1; i <= 12; i++) {
            tell(study, fmod(0.37 * i, 1), values[k]);
            for (int other = 0; other < i; other++) CHECK(!same_point(asked(study), told(study, other)));
            CHECK_NEAR(mean_at(study, 0.123), values[k], 4 * ROUNDING * fabs(values[k]));
            CHECK(best_value(study) == (double)R(values[k]));
        }
        check_predictions_are_sound(study);
    }
}

TEST(results_that_are_not_finite_are_failures) {
    const bdc_real results[] = {R(NAN), R(INFINITY), R(-INFINITY)};
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_study *study = seeded(unit_box, 1, 50, seed);
        for (int i = 0; i < 10; i++) {
            CHECK(bdc_tell(study, asked(study).x, results[(seed + i) % 3]) == BDC_OK);
            CHECK(reading_of(study, i).state == BDC_READING_FAILED);
            CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY);
        }
        CHECK(run(study, parabola, 1) == BDC_OK && same_point(best(study), told(study, 10)));
        CHECK(run(study, parabola, 39) == BDC_OK && repeats_in(study) == 0);
        CHECK_NEAR(best(study).x[0], 0.4, 0.02);
    }
}

static double penalty, scale, offset;
static double penalised(const bdc_real *x) { return x[0] > R(0.7) ? penalty : parabola(x); }
static double mostly_penalised(const bdc_real *x) { return fabs((double)x[0] - 0.45) > 0.15 ? penalty : parabola(x); }
static double sloping_penalty(const bdc_real *x) { return x[0] > R(0.7) ? penalty * (double)x[0] : parabola(x); }

TEST(a_huge_penalty_does_not_hide_the_optimum) {
    const double penalties[] = {(double)LARGEST, 1e30, 1e9, 1000};
    objective *const shapes[] = {penalised, mostly_penalised, sloping_penalty};
    for (int k = 0; k < COUNT(penalties) * COUNT(shapes) * SEEDS; k++) {
        penalty = penalties[k % COUNT(penalties)];
        bdc_study *study = searched(unit_box, 1, shapes[k % COUNT(shapes)], 30, k);
        if (!CHECK_NEAR(best(study).x[0], 0.4, 0.01)) printf("with shape %d, penalty %g\n", k % COUNT(shapes), penalty);
        check_predictions_are_sound(study);
    }
}

static double narrow_well(const bdc_real *x) { return fabs((double)x[0] - 0.4) > 0.04 ? penalty : parabola(x); }

TEST(a_plateau_is_searched_evenly_until_its_well_is_found) {
    for (int seed = 0; seed < 12; seed++) {
        penalty = seed % 2 ? (double)LARGEST : 1;
        CHECK_NEAR(best(searched(unit_box, 1, narrow_well, 35, seed)).x[0], 0.4, 0.02);
    }
}

TEST(the_largest_values_of_both_signs_overflow_nothing) {
    for (int goal = BDC_MINIMIZE; goal <= BDC_CONTOUR; goal++) {
        bdc_config config = search_in(unit_box, 1, 20);
        config.goal = (bdc_goal)goal, config.mesh = 32, config.samples = 16;
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 12; i++) tell(study, (double)asked(study).x[0], (double)LARGEST * (i % 3 - 1));
        check_predictions_are_sound(study);
        CHECK(isfinite(best_value(study)) && isfinite(asked(study).x[0]));
    }
}

static double rescaled(const bdc_real *x) { return scale * (double)R(ripple(x) + bowl(x)); }

TEST(the_units_and_the_sign_of_y_change_no_suggestion) {
    const double scales[] = {
        0x1p60, 0x1p-60, 2, -1, -0x1p60, BY_PRECISION(0x1p900, 0x1p100), BY_PRECISION(0x1p-900, 0x1p-80)};
    static const bdc_probe probes[] = {PROBE(BDC_PROBE_POINT, 0, 0), PROBE(BDC_PROBE_BOX, 0.3, 0)};
    for (int kind = 0; kind < 5; kind++) {
        bdc_config config = search_in(unit_box, kind == 1 ? 2 : 1, 25);
        if (kind == 2) config.noise = BDC_NOISE_PRESENT;
        if (kind >= 3) config.probes = probes, config.probe_count = 2, config.mesh = 32, config.samples = 16;
        config.goal = kind == 4 ? BDC_ESTIMATE : BDC_MINIMIZE, scale = 1;
        bdc_study *plain = after_run(&config, rescaled, 25);
        for (int k = 0; k < COUNT(scales); k++) {
            scale = kind == 4 ? fabs(scales[k]) : scales[k];
            if (kind < 4) config.goal = scale < 0 ? BDC_MAXIMIZE : BDC_MINIMIZE;
            if (!CHECK(same_path(after_run(&config, rescaled, 25), plain))) printf("kind %d, times %g\n", kind, scale);
        }
    }
}

static double shifted(const bdc_real *x) { return offset + 0.001 * parabola(x); }

/* Within sqrt(1000 offset ROUNDING) of 0.4, y itself is flat. */
TEST(an_offset_in_y_costs_only_its_rounding) {
    const double offsets[] = {0, BY_PRECISION(1000, 0.01), BY_PRECISION(-1e6, -0.1)};
    for (int k = 0; k < COUNT(offsets) * SEEDS; k++) {
        offset = offsets[k % COUNT(offsets)];
        bdc_study *study = searched(unit_box, 1, shifted, 25, k);
        CHECK_NEAR(best(study).x[0], 0.4, 1e-3 + sqrt(1000 * fabs(offset) * ROUNDING));
    }
}

TEST(one_lucky_reading_is_not_the_best) {
    static const double steady[] = {5, 5.1, 4.9, 5}, lucky[] = {6, 1, 2, 1};
    for (int k = 0; k < 16; k++) {
        bdc_config config = search_in(unit_box, 1, 8);
        double sign = k & 1 ? -1 : 1;
        config.goal = k & 1 ? BDC_MINIMIZE : BDC_MAXIMIZE, config.noise = k & 2 ? BDC_NOISE_PRESENT : BDC_NOISE_UNKNOWN;
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 8; i++) {
            int at = k & 4 ? i / 2 : i % 4, second = (k & 4 ? i % 2 : i / 4) == (k & 8 ? 0 : 1);
            tell(study, second ? 0.8 : 0.2, sign * (second ? lucky : steady)[at]);
        }
        CHECK(best(study).x[0] == R(0.2));
        CHECK_NEAR(sign * best_value(study), 5, 0.6);
    }
}

TEST(an_old_reading_outside_the_bounds_is_never_the_best) {
    const double places[] = {1.5, -0.01, 1 + 2 * ROUNDING, -1e30, (double)LARGEST}, values[] = {-1, -1000};
    for (int k = 0; k < COUNT(places) * COUNT(values); k++) {
        bdc_study *study = seeded(unit_box, 1, 31, k);
        tell(study, places[k / 2], values[k % 2]);
        CHECK(bdc_best(study, NULL, NULL) == BDC_EMPTY);
        CHECK(run(study, parabola, 30) == BDC_OK);
        if (!CHECK_NEAR(best(study).x[0], 0.4, 0.03)) printf("after %g at %g\n", values[k % 2], places[k / 2]);
        CHECK(best_value(study) > -0.01);
        CHECK(bdc_remove(study, 0) == BDC_OK && stays_in_bounds(study, unit_box, 1));
    }
}

TEST(an_x_that_is_not_finite_is_refused) {
    const bdc_real wrong[][2] = {{R(NAN), 0}, {0, R(NAN)}, {R(INFINITY), 0}, {0, R(-INFINITY)}};
    bdc_study *study = seeded(unit_box, 2, 10, 0);
    REQUIRE(run(study, bowl, 7) == BDC_OK);
    snapshot before = saved(study);
    point next = asked(study);
    for (int k = 0; k < COUNT(wrong); k++) {
        CHECK(bdc_tell(study, wrong[k], 1) == BDC_INVALID && bdc_tell_failed(study, wrong[k]) == BDC_INVALID);
        CHECK(bdc_tell_pending(study, wrong[k], NULL) == BDC_INVALID);
        CHECK(bdc_withdraw(study, wrong[k], NULL) == BDC_INVALID);
        CHECK(bdc_predict(study, wrong[k], NULL, NULL) == BDC_INVALID);
        CHECK(bdc_draw(study, 0, wrong[k], 1, NULL) == BDC_INVALID);
    }
    CHECK(unchanged(study, &before) && same_point(asked(study), next));
}

/* ---- Axes ---- */

static const bdc_axis *stretch;

static double stretched_bowl(const bdc_real *x) {
    bdc_real shares[2];
    for (int j = 0; j < 2; j++)
        shares[j] = (x[j] / 2 - stretch[j].lower / 2) / (stretch[j].upper / 2 - stretch[j].lower / 2);
    return bowl(shares);
}

TEST(the_units_of_x_do_not_matter) {
    static const bdc_axis boxes[][2] = {
        {LINEAR(0, 1), LINEAR(0, 1)},
        {LINEAR(0, 5e9), LINEAR(0, 1e-12)},
        {LINEAR(BY_PRECISION(1e12, 1e3), BY_PRECISION(1e12, 1e3) + 1), LINEAR(-1e-20, -0.9e-20)},
        {LINEAR(-LARGEST, LARGEST), LINEAR(0, BY_PRECISION(1e-300, 1e-33))}};
    for (int k = 0; k < COUNT(boxes) * SEEDS; k++) {
        stretch = boxes[k / SEEDS];
        bdc_study *study = searched(stretch, 2, stretched_bowl, 25, k % SEEDS);
        CHECK_NEAR(best_value(study), 0, 1e-4);
        CHECK(repeats_in(study) == 0 && stays_in_bounds(study, stretch, 2));
    }
}

static double leaning(const bdc_real *x) { return scale * (stretch->scale ? log((double)x[0]) : (double)x[0]); }

TEST(an_optimum_at_an_end_is_reached_and_never_passed) {
    static const bdc_axis axes[] = {LINEAR(0.3, 0.9),         LINEAR(-0.7, 0.1),      LINEAR(-1e-3, 1e7),
                                    LOGARITHMIC(0.003, 10),   LOGARITHMIC(0.7, 0.71), LOGARITHMIC(1e-30, 1e30),
                                    LOGARITHMIC(1e3, LARGEST)};
    for (int k = 0; k < 2 * COUNT(axes); k++) {
        stretch = axes + k / 2, scale = k % 2 ? -1 : 1;
        bdc_study *study = searched(stretch, 1, leaning, 30, k);
        CHECK(best(study).x[0] == (k % 2 ? stretch->upper : stretch->lower));
        CHECK(repeats_in(study) == 0 && stays_in_bounds(study, stretch, 1));
    }
}

TEST(equal_bounds_fix_an_axis) {
    static const bdc_axis axes[] = {LINEAR(0, 1), LINEAR(0.1, 0.1), LOGARITHMIC(0.3, 0.3), CATEGORY(2, 2)};
    bdc_study *some = searched(axes, 4, parabola, 20, 0), *all = seeded(axes + 1, 3, 5, 0);
    CHECK(stays_in_bounds(some, axes, 4));
    CHECK_NEAR(best(some).x[0], 0.4, 0.01);
    CHECK(run(all, parabola, 5) == BDC_EXHAUSTED && bdc_count(all) == 1 && stays_in_bounds(all, axes + 1, 3));
}

TEST(a_finite_space_is_tried_once_and_then_exhausted) {
    static const struct {
        bdc_axis axes[2];
        int points;
    } grids[] = {{{STEPPED(0, 0.3, 0.1)}, 4},
                 {{STEPPED(0.1, 0.7, 0.2)}, 4},
                 {{STEPPED(-0.9, 0.9, 0.3)}, 7},
                 {{STEPPED(0, 1, 0.3)}, 4},
                 {{STEPPED(0, 1, 5)}, 1},
                 {{STEPPED(1000.1, 1000.8, 0.1)}, 8},
                 {{STEPPED(0, 1, 1), STEPPED(0, 2, 1)}, 6},
                 {{CATEGORY(0, 2), AXIS(1, 16, 1, BDC_SCALE_LOG)}, 48},
                 {{LINEAR(1, 1 + 4 * ROUNDING)}, 5}};
    for (int k = 0; k < COUNT(grids); k++) {
        bdc_study *study = seeded(grids[k].axes, 2, 60, k);
        CHECK(run(study, bowl, 60) == BDC_EXHAUSTED);
        CHECK_NEAR(bdc_count(study), grids[k].points, 0);
        CHECK(repeats_in(study) == 0 && stays_in_bounds(study, grids[k].axes, 2));
    }
}

static int sum_is_at_most_7(const bdc_real *x, void *calls) {
    ++*(long *)calls;
    return x[0] + x[1] <= 7;
}

TEST(allowed_holds_for_the_rounded_point) {
    static const bdc_axis axes[] = {STEPPED(0, 10, 1), STEPPED(0, 10, 1)};
    long calls = 0;
    bdc_config config = search_in(axes, 2, 50);
    config.allowed = sum_is_at_most_7, config.user = &calls;
    bdc_study *study = open_study(&config);
    CHECK(run(study, falling, 50) == BDC_EXHAUSTED && bdc_count(study) == 8 * 9 / 2 && repeats_in(study) == 0);
    for (int i = 0; i < bdc_count(study); i++) CHECK(sum_is_at_most_7(told(study, i).x, &calls));
}

TEST(nothing_allowed_is_soon_exhausted) {
    static const bdc_axis boxes[][2] = {
        {LINEAR(4, 5), LINEAR(4, 5)}, {STEPPED(4, 9, 1), CATEGORY(4, 6)}, {STEPPED(4, 1e6, 1), STEPPED(4, 1e6, 1)}};
    for (int k = 0; k < COUNT(boxes); k++) {
        long calls = 0;
        bdc_config config = search_in(boxes[k], 2, 10);
        config.allowed = sum_is_at_most_7, config.user = &calls;
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 8; i++, calls = 0) {
            point at = {{R(4 + i), 4}}, next = at;
            CHECK(bdc_ask(study, next.x) == BDC_EXHAUSTED && same_point(next, at) && calls < 100000);
            CHECK(bdc_tell(study, at.x, R(i)) == BDC_OK && bdc_best(study, NULL, NULL) == BDC_EMPTY);
        }
    }
}

/* ---- Runs. tests/saving.c has those that are saved and loaded. ---- */

TEST(two_studies_stepped_in_turn_do_not_meet) {
    bdc_study *a = seeded(unit_box, 2, 20, 5), *b = seeded(unit_box, 2, 20, 5);
    for (int i = 0; i < 20; i++) CHECK(run(a, bowl, 1) == BDC_OK && run(b, ripple, 1) == BDC_OK);
    CHECK(same_path(a, searched(unit_box, 2, bowl, 20, 5)) && same_path(b, searched(unit_box, 2, ripple, 20, 5)));
    CHECK(!same_path(a, searched(unit_box, 2, bowl, 20, 6)));
}

TEST(reports_between_steps_change_no_suggestion) {
    bdc_study *study = seeded(unit_box, 2, 20, 0);
    for (int i = 0; i < 20; i++) {
        point out;
        CHECK(run(study, bowl, 1) == BDC_OK);
        CHECK(bdc_predict(study, best(study).x, out.x, out.x + 1) == BDC_OK);
        CHECK(bdc_draw(study, 1, asked(study).x, 1, out.x) == BDC_OK);
        CHECK(bdc_headroom(study, out.x) == BDC_OK && bdc_importance(study, out.x) == BDC_OK);
        CHECK(bdc_fitted(study, out.x, NULL) == BDC_OK && (i % 4 || bdc_answer(study, out.x, NULL) == BDC_OK));
    }
    CHECK(same_path(study, searched(unit_box, 2, bowl, 20, 0)));
}

TEST(the_buffer_and_its_size_change_no_suggestion) {
    bdc_study *plain = searched(unit_box, 2, bowl, 20, 0);
    for (int k = 0; k < 8; k++) {
        bdc_config config = search_in(unit_box, 2, 20 + 37 * k);
        bdc_study *study = open_in(&config, 1 + 5 * k, 0xFF >> k);
        CHECK(run(study, bowl, 20) == BDC_OK && same_path(study, plain));
    }
}

RUN_TESTS(CASE(a_long_search_of_a_simple_shape_finds_its_bottom_and_never_repeats), CASE(one_x_can_be_told_many_times),
          CASE(crowded_points_break_nothing), CASE(equal_readings_predict_their_value_and_lead_somewhere_new),
          CASE(results_that_are_not_finite_are_failures), CASE(a_huge_penalty_does_not_hide_the_optimum),
          CASE(a_plateau_is_searched_evenly_until_its_well_is_found),
          CASE(the_largest_values_of_both_signs_overflow_nothing),
          CASE(the_units_and_the_sign_of_y_change_no_suggestion), CASE(an_offset_in_y_costs_only_its_rounding),
          CASE(one_lucky_reading_is_not_the_best), CASE(an_old_reading_outside_the_bounds_is_never_the_best),
          CASE(an_x_that_is_not_finite_is_refused), CASE(the_units_of_x_do_not_matter),
          CASE(an_optimum_at_an_end_is_reached_and_never_passed), CASE(equal_bounds_fix_an_axis),
          CASE(a_finite_space_is_tried_once_and_then_exhausted), CASE(allowed_holds_for_the_rounded_point),
          CASE(nothing_allowed_is_soon_exhausted), CASE(two_studies_stepped_in_turn_do_not_meet),
          CASE(reports_between_steps_change_no_suggestion), CASE(the_buffer_and_its_size_change_no_suggestion))
