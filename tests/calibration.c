/* Inputs on which a model is easily sure and wrong. What it reports must agree with the readings and the truth. */
#include "studies.h"

static void tell_at_random(bdc_study *study, objective *f, int count) {
    for (int i = 0; i < count; i++) {
        point at = {{0}};
        for (int j = 0; j < 2; j++) at.x[j] = R(uniform());
        CHECK(bdc_tell(study, at.x, R(f(at.x))) == BDC_OK);
    }
}

static int within_two_deviations(bdc_study *study, objective *f, point at) {
    bdc_real mean = 0, deviation = 0;
    CHECK(bdc_predict(study, at.x, &mean, &deviation) == BDC_OK);
    return fabs(f(at.x) - (double)mean) <= 2 * (double)deviation;
}

/* Tells exact readings at 0, 0.1 ... 1. The model must give each back, to a hundredth of their range. */
static void check_believed(objective *f, double range) {
    for (int sign = -1; sign <= 1; sign += 2) {
        bdc_config config = search_in(unit_box, 1, 11);
        config.noise = BDC_NOISE_NONE;
        config.goal = sign > 0 ? BDC_MINIMIZE : BDC_MAXIMIZE;
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= 10; i++) tell(study, i / 10.0, sign * f(&(bdc_real){R(i / 10.0)}));
        for (int i = 0; i <= 10; i++) CHECK_NEAR(mean_at(study, i / 10.0), reading_of(study, i).y, range / 100);
        close_study(study);
    }
}

static double parabola_with_a_pit(const bdc_real *x) {
    return fabs((double)x[0] - 0.7) < 0.01 ? -20 : square((double)x[0] - 0.3);
}

static double parabola_with_a_cliff(const bdc_real *x) {
    return x[0] > R(0.75) ? 500 + 100 * (double)x[0] : square((double)x[0] - 0.3);
}

TEST(an_exact_pit_is_believed) { check_believed(parabola_with_a_pit, 20); }
TEST(an_exact_cliff_is_believed) { check_believed(parabola_with_a_cliff, 600); }

TEST(an_exact_pit_is_in_the_answer_and_the_draws) {
    bdc_config config = search_in(unit_box, 1, 11);
    const bdc_real pit = R(0.7);
    bdc_real lowest = 0, drawn = 0;
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 10; i++) tell(study, i / 10.0, parabola_with_a_pit(&(bdc_real){R(i / 10.0)}));
    CHECK(bdc_answer(study, &lowest, NULL) == BDC_OK && bdc_draw(study, 1, &pit, 1, &drawn) == BDC_OK);
    CHECK_NEAR(lowest, -20, 1);
    CHECK_NEAR(drawn, -20, 0.2);
    CHECK(within_two_deviations(study, parabola_with_a_pit, (point){{R(0.66)}}));
    close_study(study);
}

static double slope_with_a_cliff(const bdc_real *x) { return (double)x[1] + (x[0] > R(0.8) ? 1000 + (double)x[0] : 0); }

TEST(importance_is_in_the_units_of_the_readings) {
    const bdc_config config = search_in(unit_box, 2, 60);
    for (int seed = 1; seed <= 3; seed++) {
        bdc_study *study = open_study(&config);
        bdc_real shares[2] = {0};
        seed_chance(seed);
        tell_at_random(study, slope_with_a_cliff, 60);
        CHECK(bdc_importance(study, shares) == BDC_OK);
        CHECK_NEAR(shares[0], 1, 0.1);
        close_study(study);
    }
}

static double from_well(const bdc_real *x) { return hypot((double)x[0] - 0.6, (double)x[1] - 0.5); }

static double bowl_with_a_well(const bdc_real *x) {
    return square((double)x[0] - 0.3) + square((double)x[1] - 0.3) - exp(-square(from_well(x) / 0.01) / 2);
}

TEST(a_surprising_best_is_checked_before_it_is_doubted) {
    const point lucky = {{R(0.603), R(0.503)}};
    bdc_config config = search_in(unit_box, 2, 60);
    for (config.seed = 0; config.seed < 4; config.seed++) {
        bdc_study *study = open_study(&config);
        int beside = 0;
        CHECK(bdc_tell(study, lucky.x, R(bowl_with_a_well(lucky.x))) == BDC_OK);
        CHECK(run(study, bowl_with_a_well, 59) == BDC_OK);
        for (int i = 1; i < bdc_count(study); i++) beside += from_well(told(study, i).x) < 0.02;
        CHECK(beside > 0);
        CHECK(from_well(best(study).x) < 0.01);
        CHECK_NEAR(best_value(study), -0.87, 0.1); /* the floor is at -0.87, and the lucky reading is -0.78 */
        close_study(study);
    }
}

TEST(a_glitch_is_believed_until_a_reading_beside_it_says_otherwise) {
    const point glitch = {{R(0.8), R(0.8)}};
    bdc_config config = search_in(unit_box, 2, 30);
    for (config.seed = 0; config.seed < 4; config.seed++) {
        bdc_study *study = after_run(&config, bowl, 20);
        CHECK(bdc_tell(study, glitch.x, -100) == BDC_OK && best_value(study) == -100);
        CHECK(run(study, bowl, 1) == BDC_OK);
        for (int j = 0; j < 2; j++) CHECK_NEAR(told(study, 21).x[j], glitch.x[j], 0.005);
        CHECK(run(study, bowl, 8) == BDC_OK);
        CHECK_NEAR(bowl(best(study).x), 0, 0.01);
        close_study(study);
    }
}

static double egg_box(const bdc_real *x) { return sin(50 * (double)x[0]) * sin(50 * (double)x[1]); }

TEST(fine_detail_in_many_readings_is_not_called_noise) {
    enum { READINGS = 2000, CHECKS = 200 };
    const bdc_config config = search_in(unit_box, 2, READINGS);
    bdc_study *study = open_study(&config);
    int held = 0;
    seed_chance(1);
    tell_at_random(study, egg_box, READINGS);
    CHECK_NEAR(egg_box(best(study).x), -1, 0.05);
    CHECK_NEAR(best_value(study), -1, 0.1);
    for (int i = 0; i < CHECKS; i++) {
        point at = {{0}};
        for (int j = 0; j < 2; j++) at.x[j] = R(uniform());
        held += within_two_deviations(study, egg_box, at);
    }
    CHECK_NEAR((double)held / CHECKS, 1, 0.15);
    close_study(study);
}

TEST(fine_detail_on_a_grid_is_not_called_noise) {
    enum { SIDE = 40 };
    const bdc_config config = search_in(unit_box, 2, SIDE * SIDE);
    bdc_study *study = open_study(&config);
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const point at = {{R(row / (SIDE - 1.0)), R(column / (SIDE - 1.0))}};
            CHECK(bdc_tell(study, at.x, R(egg_box(at.x))) == BDC_OK);
        }
    }
    CHECK_NEAR(egg_box(best(study).x), -1, 0.05);
    close_study(study);
}

static double narrow_valley(const bdc_real *x) {
    return square((double)(x[0] + x[1]) - 0.9) + 1000 * square((double)(x[0] - x[1]) - 0.1);
}

/* A search crowds its readings along the valley, and its length scales learn little of the walls. */
TEST(deviations_near_the_best_and_headroom_hold_the_truth) {
    enum { SEEDS = 20, CHECKS = 25, READINGS = 30 };
    bdc_config config = search_in(unit_box, 2, READINGS);
    int held = 0, covered = 0;
    seed_chance(1);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, narrow_valley, READINGS);
        bdc_real gain = 0;
        for (int i = 0; i < CHECKS; i++) {
            point at = best(study);
            for (int j = 0; j < 2; j++) at.x[j] += R(0.1 * uniform() - 0.05);
            held += within_two_deviations(study, narrow_valley, at);
        }
        CHECK(bdc_headroom(study, &gain) == BDC_OK);
        covered += (double)gain >= narrow_valley(best(study).x);
        close_study(study);
    }
    CHECK_NEAR((double)held / SEEDS / CHECKS, 1, 0.15);
    CHECK_NEAR(covered, SEEDS, 4);
}

TEST(headroom_stays_within_twice_the_range_of_the_readings) {
    const bdc_config config = search_in(unit_box, 1, 8);
    bdc_study *study = open_study(&config);
    bdc_real gain = 0;
    for (int i = 0; i < 8; i++) tell(study, 0.02 * i, -i);
    CHECK(bdc_headroom(study, &gain) == BDC_OK && gain > 7 && gain <= 14);
    close_study(study);
}

static double fading_wave(const bdc_real *x) { return sin(11 * (double)x[0]) * (1 - (double)x[0]) + (double)x[0]; }
static double noisy_fading_wave(const bdc_real *x) { return fading_wave(x) + 0.1 * normal(); }

TEST(a_noisy_search_knows_how_little_it_knows) {
    enum { SEEDS = 30, CHECKS = 50 };
    bdc_config config = search_in(unit_box, 1, 30);
    int held = 0;
    config.noise = BDC_NOISE_PRESENT;
    seed_chance(1);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, noisy_fading_wave, 30);
        for (int i = 0; i < CHECKS; i++)
            held += within_two_deviations(study, fading_wave, (point){{R((i + 0.5) / CHECKS)}});
        close_study(study);
    }
    CHECK_NEAR((double)held / SEEDS / CHECKS, 1, 0.15);
}

/* A quartz crystal's frequency error over temperature, which spans about 19. */
static double cubic(const bdc_real *x) {
    const double t = (double)x[0] - 27;
    return t * (-0.25 + 1e-4 * t * t);
}

TEST(a_smooth_curve_gets_a_smooth_model) {
    static const bdc_axis celsius = LINEAR(-40, 85);
    bdc_config config = search_in(&celsius, 1, 9);
    config.goal = BDC_ESTIMATE;
    for (config.seed = 0; config.seed < 4; config.seed++) {
        bdc_study *study = after_run(&config, cubic, 9);
        double worst = 0;
        for (int degree = -40; degree <= 85; degree++)
            worst = fmax(worst, fabs(mean_at(study, degree) - cubic(&(bdc_real){R(degree)})));
        CHECK_NEAR(worst, 0, 1);
        close_study(study);
    }
}

TEST(a_surprising_best_is_checked_under_a_limit_too) {
    static const bdc_result results[] = {{BDC_ROLE_MINIMIZE, 0, 0, 0, 0}, {BDC_ROLE_AT_MOST, R(0.9), 0, 0, 0}};
    bdc_config config = search_in(unit_box, 2, 60);
    config.results = results;
    config.result_count = 2;
    for (config.seed = 0; config.seed < 6; config.seed++) {
        bdc_study *study = open_study(&config);
        for (point at = {{R(0.603), R(0.503)}}; bdc_count(study) < config.capacity; at = asked(study))
            REQUIRE(bdc_tell_results(study, at.x, (const bdc_real[]){R(bowl_with_a_well(at.x)), at.x[0]}) == BDC_OK);
        CHECK_NEAR(best_value(study), -0.87, 0.1);
        close_study(study);
    }
}

TEST(an_answer_leaves_out_candidates_that_are_narrowed_away) {
    static const bdc_real rows[] = {0, R(0.25), R(0.5), R(0.75), 1};
    bdc_config config = search_in(unit_box, 1, COUNT(rows));
    bdc_real mean = 0;
    config.goal = BDC_ESTIMATE;
    config.candidates = rows;
    config.candidate_count = COUNT(rows);
    bdc_study *study = after_run(&config, parabola, COUNT(rows));
    CHECK(bdc_narrow(study, 0, 0, R(0.5)) == BDC_OK && bdc_answer(study, &mean, NULL) == BDC_OK);
    CHECK_NEAR(mean, (0.16 + 0.0225 + 0.01) / 3, 0.003);
}

/* The function is soon known, and its mean is a half for each axis. What is left is the error of the mesh. */
TEST(an_answer_on_many_axes_allows_for_its_mesh) {
    enum { AXES = 12, READINGS = 60 };
    bdc_axis axes[AXES];
    bdc_real x[AXES], mean = 0, deviation = 0;
    for (int j = 0; j < AXES; j++) axes[j] = unit_box[0];
    bdc_config config = search_in(axes, AXES, READINGS);
    config.goal = BDC_ESTIMATE;
    bdc_study *study = open_study(&config);
    seed_chance(1);
    for (int i = 0; i < READINGS; i++) {
        bdc_real sum = 0;
        for (int j = 0; j < AXES; j++) sum += x[j] = R(uniform());
        REQUIRE(bdc_tell(study, x, sum) == BDC_OK);
    }
    CHECK(bdc_answer(study, &mean, &deviation) == BDC_OK && deviation < R(0.1));
    CHECK_NEAR(mean, AXES / 2.0, 3 * deviation);
}

RUN_TESTS(CASE(an_exact_pit_is_believed), CASE(an_exact_cliff_is_believed),
          CASE(an_exact_pit_is_in_the_answer_and_the_draws),
          CASE(a_glitch_is_believed_until_a_reading_beside_it_says_otherwise),
          CASE(fine_detail_on_a_grid_is_not_called_noise), CASE(deviations_near_the_best_and_headroom_hold_the_truth),
          CASE(headroom_stays_within_twice_the_range_of_the_readings), CASE(importance_is_in_the_units_of_the_readings),
          CASE(a_surprising_best_is_checked_before_it_is_doubted),
          CASE(fine_detail_in_many_readings_is_not_called_noise), CASE(a_noisy_search_knows_how_little_it_knows),
          CASE(a_smooth_curve_gets_a_smooth_model), CASE(a_surprising_best_is_checked_under_a_limit_too),
          CASE(an_answer_leaves_out_candidates_that_are_narrowed_away),
          CASE(an_answer_on_many_axes_allows_for_its_mesh))
