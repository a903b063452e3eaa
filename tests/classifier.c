/* The classifier: its parts against closed forms, then where readings fail, and results that only pass or fail. */
#include "harness.h"
#define BDC_IMPLEMENTATION
#include "studies.h"

static double normal_below(double z) { return erfc(-z / sqrt(2)) / 2; }

/* ---- Alone ---- */

enum { ROOM = 8 };

static bdci_classifier *empty_classifier(int room, double noise) {
    static bdci_metric metric = {1, 100, 0};
    static bdci_kernel kernel;
    static unsigned char memory[4096];
    static bdci_classifier classifier;
    kernel.metric = &metric;
    kernel.dim = 1;
    bdci_arena arena = bdci_open_arena(memory, BDCI_ALIGNMENT);
    bdci_carve_classifier(&classifier, &arena, 1, room);
    classifier.kernel = &kernel;
    classifier.rows = 0;
    classifier.scale = 8;
    classifier.noise = R(noise);
    return &classifier;
}

static double chance_of_yes(const bdci_classifier *c, bdc_real x) {
    const bdci_gaussian latent = bdci_predict_latent(c, &x);
    return normal_below((double)(latent.mean / latent.deviation));
}

TEST(the_normal_distribution_is_good_to_a_percent_in_its_tails) {
    for (int i = -60; i <= 60; i++) {
        CHECK_NEAR((double)bdci_log_normal_chance(R(i / 6.0)), log(normal_below(i / 6.0)), 0.01);
        CHECK_NEAR((double)bdci_probit(R(normal_below(i / 20.0))), i / 20.0, 0.01);
    }
}

/* Two normals of correlation r have the same sign with chance 1/2 + asin(r) / pi (Sheppard, 1899). */
TEST(one_reading_gives_nearly_the_exact_chance) {
    bdci_classifier *c = empty_classifier(ROOM, 0.5);
    const bdc_real origin = 0;
    for (int sweep = 0; sweep < 3; sweep++) CHECK_NEAR((double)bdci_learn(c, 0, &origin, 1, 0), 0.5, 1e-3);
    for (int i = 0; i < 10; i++) {
        const double correlation = (1 + 1 / (1 + 4 * square(i / 10.0))) / 2.5;
        CHECK_NEAR(chance_of_yes(c, R(i / 10.0)), 0.5 + asin(correlation) / acos(-1.0), 0.01);
    }
}

TEST(a_few_rows_keep_the_edge_of_many_readings) {
    bdci_classifier *c = empty_classifier(ROOM, 1e-5);
    for (int visit = 0; visit < 3 * 100; visit++) {
        const bdc_real x = R(visit * 37 % 100 / 100.0 - 0.5);
        bdci_learn(c, visit % 100, &x, x < R(0.125) ? 1 : -1, 0);
        REQUIRE(c->rows <= ROOM);
    }
    CHECK(chance_of_yes(c, R(-0.4)) > 0.9 && chance_of_yes(c, R(0.11)) > 0.9);
    CHECK(chance_of_yes(c, R(0.14)) < 0.1 && chance_of_yes(c, R(0.4)) < 0.1);
}

/* ---- Failures ---- */

static double inside_a_disk(const bdc_real *x) {
    return square((double)x[0] - 0.8) + square((double)x[1] - 0.3) < square(0.4) ? bowl(x) : (double)NAN;
}

TEST(an_optimum_on_a_curved_edge_is_found_closely_with_few_failures) {
    enum { RUNS = 6, READINGS = 80, EARLY = 20 };
    bdc_config config = search_in(unit_box, 2, READINGS);
    int failures = 0, close = 0;
    for (config.seed = 0; config.seed < RUNS; config.seed++) {
        bdc_study *study = after_run(&config, inside_a_disk, READINGS);
        for (int i = EARLY; i < READINGS; i++) failures += reading_of(study, i).state == BDC_READING_FAILED;
        close += best_value(study) < square(0.4 * sqrt(2) - 0.4) + 5e-4;
    }
    CHECK(failures < 0.2 * RUNS * (READINGS - EARLY));
    CHECK(close >= RUNS - 1);
}

static double behind_bands(const bdc_real *x) { return fmod((double)x[0] + 0.04, 0.2) < 0.08 ? (double)NAN : bowl(x); }

TEST(narrow_bands_that_fail_are_not_taken_for_flukes) {
    enum { RUNS = 4, READINGS = 100, EARLY = 30 };
    bdc_config config = search_in(unit_box, 2, READINGS);
    int failures = 0;
    for (config.seed = 0; config.seed < RUNS; config.seed++) {
        bdc_study *study = after_run(&config, behind_bands, READINGS);
        for (int i = EARLY; i < READINGS; i++) failures += reading_of(study, i).state == BDC_READING_FAILED;
        CHECK_NEAR(best_value(study), square(0.04), 0.002);
    }
    CHECK(failures < 0.2 * RUNS * (READINGS - EARLY));
}

static double flaky_bowl(const bdc_real *x) { return uniform() < 0.3 ? (double)NAN : bowl(x); }

TEST(bad_luck_at_the_optimum_seldom_hides_it) {
    enum { RUNS = 10 };
    static const point unlucky[] = {{{R(0.4), R(0.7)}}, {{R(0.43), R(0.68)}}};
    bdc_config config = search_in(unit_box, 2, 60);
    int found = 0;
    seed_chance(4);
    for (config.seed = 0; config.seed < RUNS; config.seed++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i < COUNT(unlucky); i++) CHECK(bdc_tell_failed(study, unlucky[i].x) == BDC_OK);
        CHECK(run(study, flaky_bowl, 58) == BDC_OK);
        found += best_value(study) < 1e-4;
    }
    CHECK(found >= RUNS - 2);
}

TEST(the_chance_of_success_counts_both_the_region_and_flukes) {
    const bdc_config config = search_in(unit_box, 1, 200);
    for (int region = 0; region < 2; region++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i < config.capacity; i++) {
            const double x = i * 77 % 200 / 200.0;
            tell(study, x, i % 5 == 0 || (region && x > 0.7) ? (double)NAN : x);
        }
        for (int i = 1; i < 10; i += 2) {
            const bdc_real x = R(i / 10.0);
            bdc_real success = 0;
            CHECK(bdc_chance(study, &x, &success) == BDC_OK);
            if (!region || i < 7) CHECK_NEAR((double)success, 0.8, 0.1);
            if (region && i > 7) CHECK(success < R(0.25));
            if (i == 3) asked(study);
        }
    }
}

/* ---- Pass or fail ---- */

static bdc_config passing(int dim, int capacity, bdc_goal goal) {
    bdc_config config = search_in(unit_box, dim, capacity);
    config.goal = goal;
    config.noise = BDC_NOISE_PASS_FAIL;
    return config;
}

static double response(double dose) { return 1 / (1 + exp((0.35 - dose) / 0.08)); }
static double dose_trial(const bdc_real *x) { return uniform() < response((double)x[0]); }

TEST(predictions_and_answers_are_of_the_chance) {
    const bdc_config config = passing(1, 300, BDC_ESTIMATE);
    bdc_study *study = open_study(&config);
    bdc_real mean, deviation;
    seed_chance(1);
    for (int i = 0; i < config.capacity; i++) {
        const bdc_real x = R(uniform());
        tell(study, (double)x, dose_trial(&x));
    }
    for (int i = 0; i <= 10; i++) CHECK_NEAR(mean_at(study, i / 10.0), response(i / 10.0), 0.15);
    REQUIRE(bdc_answer(study, &mean, &deviation) == BDC_OK);
    CHECK_NEAR((double)mean, 0.649, 0.05); /* the integral of the response */
    CHECK(deviation > R(0.005) && deviation < R(0.04));
}

TEST(a_prediction_has_the_moments_of_the_draws) {
    enum { DRAWS = 600 };
    const bdc_config config = passing(1, 10, BDC_ESTIMATE);
    const bdc_real x = R(0.4);
    bdc_study *study = open_study(&config);
    bdc_real mean, deviation, value;
    double sum = 0, squares = 0;
    for (int i = 0; i < 10; i++) tell(study, i / 9.0, i == 3 || i > 4);
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        REQUIRE(bdc_draw(study, seed, &x, 1, &value) == BDC_OK && value >= 0 && value <= 1);
        sum += (double)value / DRAWS;
        squares += square((double)value) / DRAWS;
    }
    REQUIRE(bdc_predict(study, &x, &mean, &deviation) == BDC_OK);
    CHECK_NEAR((double)mean, sum, 0.04);
    CHECK_NEAR((double)deviation, sqrt(squares - sum * sum), 0.03);
}

static void share_under_four_fifths(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    for (int i = 0; i < sample->count; i++) *answer += R((sample->values[i] < R(0.8)) / (double)sample->count);
}

TEST(a_contour_and_a_question_find_the_dose_that_works_four_times_in_five) {
    enum { RUNS = 4 };
    for (int asking = 0; asking < 2; asking++) {
        bdc_config config = passing(1, 60, asking ? BDC_CUSTOM : BDC_CONTOUR);
        double error = 0;
        config.level = R(0.8);
        config.question = share_under_four_fifths;
        config.rivals = 16;
        config.samples = 32;
        config.mesh = 64;
        seed_chance(2);
        for (config.seed = 0; config.seed < RUNS; config.seed++) {
            bdc_real share = 0;
            CHECK(bdc_answer(after_run(&config, dose_trial, 60), &share, NULL) == BDC_OK);
            error += fabs((double)(asking ? share : 1 - share) - (0.35 + 0.08 * log(4))) / RUNS;
        }
        CHECK(error < 0.07);
    }
}

static double hill_trial(const bdc_real *x) { return uniform() < 0.1 + 0.8 * exp(-bowl(x) / 0.1); }
static double pit_trial(const bdc_real *x) { return 1 - hill_trial(x); }

TEST(a_search_finds_the_highest_chance_or_the_lowest) {
    enum { RUNS = 4 };
    for (int highest = 0; highest < 2; highest++) {
        bdc_config config = passing(2, 80, highest ? BDC_MAXIMIZE : BDC_MINIMIZE);
        int close = 0;
        seed_chance(3);
        for (config.seed = 0; config.seed < RUNS; config.seed++) {
            bdc_study *study = after_run(&config, highest ? hill_trial : pit_trial, 80);
            const point found = best(study);
            close += bowl(found.x) < square(0.15) && fabs(best_value(study) - highest) < 0.4;
        }
        CHECK(close >= RUNS - 1);
    }
}

static double eye_test(const bdc_real *x) { return bowl(x) < square(0.15); }

TEST(a_small_region_that_passes_is_outlined_in_little_memory) {
    bdc_config config = passing(2, 40, BDC_CONTOUR);
    CHECK(bdc_size(&config) <= 8192 * sizeof(bdc_real));
    for (config.seed = 0; config.seed < 4; config.seed++) {
        bdc_study *study = after_run(&config, eye_test, 40);
        point middle = {{0}};
        CHECK(bdc_recommend(study, middle.x, NULL) == BDC_OK && bowl(middle.x) < square(0.015));
        for (int k = 0; k < 16; k++) {
            const double radius = k % 2 ? 0.12 : 0.18;
            const point at = {{R(0.4 + radius * cos(k)), R(0.7 + radius * sin(k))}};
            bdc_real pass = 0;
            CHECK(bdc_predict(study, at.x, &pass, NULL) == BDC_OK && (pass > R(0.5)) == k % 2);
        }
    }
}

static int every_so_often(void *polls) { return ++*(int *)polls % 53 == 0; }

TEST(cancels_reports_and_loads_do_not_change_a_run_of_passes_and_failures) {
    int polls = 0;
    const bdc_config config = passing(2, 30, BDC_CONTOUR);
    bdc_config sliced = config;
    sliced.poll = every_so_often;
    sliced.user = &polls;
    bdc_study *plain = open_study(&config), *busy = open_study(&sliced);
    for (int i = 0; i < config.capacity; i++) {
        const point next = asked(plain);
        const snapshot save = saved(plain);
        const bdc_real y = next.x[0] > R(0.8) ? (bdc_real)NAN : R(bowl(next.x) < 0.1);
        bdc_study *loaded = open_in(&config, 0, 0xFF);
        point again = {{0}};
        while (bdc_ask(busy, again.x) == BDC_CANCELLED) continue;
        CHECK(same_point(again, next));
        CHECK(bdc_load(loaded, save.bytes, save.size) == BDC_OK && same_point(asked(loaded), next));
        close_study(loaded);
        for (int k = 0; k < 2; k++) {
            bdc_study *study = k ? busy : plain;
            CHECK((i % 7 == 6 ? bdc_tell_pending(study, next.x, NULL) : bdc_tell(study, next.x, y)) == BDC_OK);
        }
        for (int k = 0; k < i % 4; k++) bdc_answer(busy, NULL, NULL);
        if (i % 3 == 0) bdc_recommend(busy, NULL, NULL);
        if (i % 2 == 0) bdc_chance(busy, next.x, NULL);
    }
}

TEST(what_is_neither_a_pass_nor_a_fail_is_refused) {
    const bdc_real x = R(0.5);
    bdc_config config = passing(1, 4, BDC_CONTOUR);
    bdc_study *study = open_study(&config);
    CHECK(bdc_tell(study, &x, R(0.5)) == BDC_INVALID && bdc_count(study) == 0);
    config.level = 1;
    CHECK(bdc_check(&config) && strstr(bdc_check(&config), "level"));
    config.level = 0;
    config.noise_deviation = 1;
    CHECK(bdc_check(&config) && strstr(bdc_check(&config), "noise_deviation"));
}

RUN_TESTS(CASE(the_normal_distribution_is_good_to_a_percent_in_its_tails),
          CASE(one_reading_gives_nearly_the_exact_chance), CASE(a_few_rows_keep_the_edge_of_many_readings),
          CASE(an_optimum_on_a_curved_edge_is_found_closely_with_few_failures),
          CASE(narrow_bands_that_fail_are_not_taken_for_flukes), CASE(bad_luck_at_the_optimum_seldom_hides_it),
          CASE(the_chance_of_success_counts_both_the_region_and_flukes),
          CASE(predictions_and_answers_are_of_the_chance), CASE(a_prediction_has_the_moments_of_the_draws),
          CASE(a_contour_and_a_question_find_the_dose_that_works_four_times_in_five),
          CASE(a_search_finds_the_highest_chance_or_the_lowest),
          CASE(a_small_region_that_passes_is_outlined_in_little_memory),
          CASE(cancels_reports_and_loads_do_not_change_a_run_of_passes_and_failures),
          CASE(what_is_neither_a_pass_nor_a_fail_is_refused))
