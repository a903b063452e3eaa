/* Readings as experiments give them: failed, noisy, wild, pending, old, and too many to hold. */
#include "studies.h"

enum { SEEDS = 6 };

static int count_in(const bdc_study *study, bdc_state state, int first) {
    int count = 0;
    for (int i = first; i < bdc_count(study); i++) count += reading_of(study, i).state == state;
    return count;
}

/* ---- Failures ---- */

static double cut_bowl(const bdc_real *x) { return x[0] < R(0.4) ? (double)NAN : bowl(x) + 0.5 * ((double)x[0] - 0.4); }

TEST(failures_are_avoided_and_an_optimum_on_their_edge_is_found) {
    bdc_config config = search_in(unit_box, 2, 60);
    int failed = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = after_run(&config, cut_bowl, 60);
        failed += count_in(study, BDC_READING_FAILED, 20);
        CHECK_NEAR(best_value(study), 0, 0.03);
    }
    CHECK(failed < 0.2 * 40 * SEEDS);
}

TEST(failed_and_pending_readings_do_not_bend_the_model) {
    bdc_config config = search_in(unit_box, 1, 20);
    bdc_study *clean = open_study(&config), *mixed = open_study(&config);
    for (int i = 0; i < 8; i++) {
        bdc_real x = R(i / 8.0), beside = x + R(0.05);
        tell(clean, (double)x, ripple(&x)), tell(mixed, (double)x, ripple(&x));
        CHECK((i % 2 ? bdc_tell_failed(mixed, &beside) : bdc_tell_pending(mixed, &beside, NULL)) == BDC_OK);
    }
    for (int i = 0; i <= 20; i++) CHECK_NEAR(mean_at(mixed, i / 20.0), mean_at(clean, i / 20.0), 1e-4);
}

static double flaky_bowl(const bdc_real *x) { return below(5) == 0 ? (double)NAN : bowl(x); }

TEST(failures_at_random_do_not_stop_a_search) {
    bdc_config config = search_in(unit_box, 2, 50);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        seed_chance((int)config.seed);
        CHECK_NEAR(best_value(after_run(&config, flaky_bowl, 50)), 0, 0.003);
    }
}

/* ---- Noise ---- */

static double noisy_ripple(const bdc_real *x) { return ripple(x) + 0.2 * normal(); }

TEST(noise_is_learned_and_the_best_is_judged_by_the_model) {
    bdc_config config = search_in(unit_box, 1, 80);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_summary summary;
        seed_chance((int)config.seed);
        config.noise = config.seed % 2 ? BDC_NOISE_PRESENT : BDC_NOISE_UNKNOWN;
        bdc_study *study = after_run(&config, noisy_ripple, 80);
        REQUIRE(bdc_fitted(study, NULL, &summary) == BDC_OK);
        CHECK_NEAR(log2((double)summary.noise_deviation / 0.2), 0, 1.2); /* under a warp, it is the noise at the best */
        CHECK_NEAR(best(study).x[0], acos(-1) / 4.5 - acos(-1.0 / 9) / 9, 0.05); /* where 9 cos(9 x) = -1 */
        CHECK_NEAR(best_value(study), ripple(best(study).x), 0.15);              /* the luckiest is 0.4 lower */
    }
}

TEST(exact_readings_are_taken_at_their_word) {
    bdc_config config = search_in(unit_box, 1, 20);
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 20; i++) tell(study, i / 20.0, i == 13 ? -4 : sin(i * i));
    for (int i = 0; i < 20; i++) CHECK_NEAR(mean_at(study, i / 20.0), reading_of(study, i).y, 0.02);
    CHECK(best_value(study) == -4);
}

/* Two readings of one point, under a flat prior, have a mean weighted by their precisions. */
TEST(a_reading_counts_by_its_stated_noise) {
    bdc_config config = search_in(unit_box, 1, 2);
    bdc_probe sure = {.noise = R(0.1)}, unsure = {.noise = R(0.3)};
    bdc_real x = R(0.5), mean = 0, deviation = 0;
    config.signal_deviation = 10;
    bdc_study *study = open_study(&config);
    CHECK(bdc_tell_probe(study, &x, &sure, 1) == BDC_OK && bdc_tell_probe(study, &x, &unsure, 2) == BDC_OK);
    CHECK(bdc_predict(study, &x, &mean, &deviation) == BDC_OK && reading_of(study, 1).probe.noise == unsure.noise);
    CHECK_NEAR(mean, 1.1, 0.01);
    CHECK_NEAR(deviation, sqrt(1 / (100 + 100.0 / 9)), 0.002);
}

TEST(one_wild_reading_does_not_wreck_a_run) {
    static const double wild[] = {1e6, 30, -30, -1e6};
    bdc_config config = search_in(unit_box, 2, 45);
    for (int k = 0; k < COUNT(wild); k++) {
        int found = 0;
        for (config.seed = 0; config.seed < SEEDS; config.seed++) {
            bdc_study *study = after_run(&config, bowl, 3 + 2 * (int)config.seed);
            double lowest = 1;
            CHECK(bdc_tell(study, asked(study).x, R(wild[k])) == BDC_OK && run(study, bowl, 45) == BDC_FULL);
            for (int i = 0; i < 45; i++) lowest = fmin(lowest, bowl(told(study, i).x));
            found += lowest < 0.003 && bowl(best(study).x) < 0.01;
        }
        if (!CHECK(found >= SEEDS - 1)) printf("%d runs recovered from %g\n", found, wild[k]);
    }
}

/* ---- Batches ---- */

TEST(a_batch_spreads_out_and_settles_in_any_order) {
    bdc_config config = search_in(unit_box, 2, 36);
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = open_study(&config);
        for (int round = 0; round < 9; round++) {
            point batch[4];
            for (int k = 0; k < 4; k++)
                batch[k] = asked(study), CHECK(bdc_tell_pending(study, batch[k].x, NULL) == BDC_OK);
            for (int k = 0; k < 4; k++) {
                point at = batch[(round + 3 * k) % 4];
                CHECK(bdc_tell(study, at.x, R(bowl(at.x))) == BDC_OK && bdc_count(study) == 4 * round + 4);
                CHECK(same_point(told(study, 4 * round + 3), at));
            }
        }
        CHECK(repeats_in(study) == 0 && count_in(study, BDC_READING_DONE, 0) == 36);
        CHECK_NEAR(best_value(study), 0, 1e-3);
    }
}

TEST(a_withdrawn_reading_leaves_no_trace) {
    bdc_config config = search_in(unit_box, 2, 10);
    bdc_study *study = after_run(&config, bowl, 8);
    point first = asked(study);
    CHECK(bdc_withdraw(study, first.x, NULL) == BDC_INVALID &&
          bdc_withdraw(study, told(study, 0).x, NULL) == BDC_INVALID);
    CHECK(bdc_tell_pending(study, first.x, NULL) == BDC_OK && !same_point(asked(study), first));
    CHECK(bdc_withdraw(study, first.x, NULL) == BDC_OK && bdc_count(study) == 8 && same_point(asked(study), first));
}

TEST(a_result_settles_one_pending_reading_of_its_own_probe) {
    static const bdc_probe probes[] = {PROBE(BDC_PROBE_BOX, 0.1, 0), PROBE(BDC_PROBE_BOX, 0.2, 0)};
    bdc_config config = search_in(unit_box, 1, 3);
    bdc_real x = R(0.5);
    config.probes = probes, config.probe_count = 2;
    bdc_study *study = open_study(&config);
    for (int k = 0; k < 3; k++) CHECK(bdc_tell_pending(study, &x, probes + k % 2) == BDC_OK);
    CHECK(bdc_tell(study, &x, 1) == BDC_FULL);
    CHECK(bdc_tell_probe(study, &x, probes + 1, 1) == BDC_OK);
    CHECK(bdc_tell_probe(study, &x, probes + 1, 1) == BDC_FULL);
    CHECK(bdc_tell_probe(study, &x, probes, 1) == BDC_OK && count_in(study, BDC_READING_PENDING, 0) == 1);
    CHECK(bdc_tell_failed(study, &x) == BDC_OK && count_in(study, BDC_READING_PENDING, 0) == 0);
    CHECK(reading_of(study, 2).state == BDC_READING_FAILED && same_probe(reading_of(study, 2).probe, probes[0]));
}

/* ---- Old data ---- */

TEST(readings_outside_the_bounds_inform_the_model) {
    bdc_config config = search_in(unit_box, 1, 10);
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 4; i++) tell(study, 0.1 * i, 0);
    for (int i = 0; i < 3; i++) tell(study, 1.01 + 0.05 * i, 5);
    CHECK_NEAR(mean_at(study, 1), 5, 0.5);
}

TEST(removing_a_reading_is_as_if_it_had_never_been_told) {
    bdc_config config = search_in(unit_box, 2, 20);
    for (int gone = 0; gone < 18; gone++) {
        bdc_study *study = after_run(&config, bowl, 18), *without = open_study(&config);
        for (int i = 0; i < 18; i++)
            if (i != gone) CHECK(bdc_tell(without, told(study, i).x, reading_of(study, i).y) == BDC_OK);
        CHECK(bdc_best(study, NULL, NULL) == BDC_OK && bdc_remove(study, gone) == BDC_OK);
        CHECK(same_path(study, without) && same_point(asked(study), asked(without)));
    }
}

/* ---- Runs without end ---- */

TEST(forgetting_the_least_useful_keeps_the_best) {
    bdc_config config = search_in(unit_box, 2, 16);
    double lowest = 1e9;
    config.forget = BDC_FORGET_LEAST_USEFUL;
    bdc_study *study = open_study(&config);
    for (int step = 0; step < 300; step++) {
        REQUIRE(run(study, bowl, 1) == BDC_OK);
        lowest = fmin(lowest, (double)reading_of(study, bdc_count(study) - 1).y);
        REQUIRE(best_value(study) <= lowest + 1e-4);
    }
    CHECK(bdc_count(study) == 16 && lowest < 1e-5);
}

static double centre;
static double drifting(const bdc_real *x) { return square((double)x[0] - centre); }

TEST(forgetting_the_oldest_follows_a_drift) {
    bdc_config config = search_in(unit_box, 1, 20);
    double lag = 0;
    config.forget = BDC_FORGET_OLDEST;
    bdc_study *study = open_study(&config);
    for (int step = 0; step < 400; step++) {
        centre = 0.2 + 0.6 * step / 400;
        point second = step >= 20 ? told(study, 1) : asked(study);
        REQUIRE(run(study, drifting, 1) == BDC_OK && (step < 20 || same_point(told(study, 0), second)));
        if (step >= 100) lag += fabs((double)best(study).x[0] - centre) / 300;
    }
    CHECK_NEAR(lag, 0, 0.06);
}

TEST(a_pending_reading_is_never_forgotten) {
    bdc_config config = search_in(unit_box, 1, 4);
    for (int forget = BDC_FORGET_LEAST_USEFUL; forget <= BDC_FORGET_OLDEST; forget++) {
        config.forget = (bdc_forget)forget;
        bdc_study *study = open_study(&config);
        for (int k = 1; k <= 4; k++) {
            CHECK(run(study, parabola, 6) == BDC_OK && bdc_tell_pending(study, asked(study).x, NULL) == BDC_OK);
            CHECK(count_in(study, BDC_READING_PENDING, 0) == k);
        }
        CHECK(run(study, parabola, 1) == BDC_FULL);
    }
}

RUN_TESTS(CASE(failures_are_avoided_and_an_optimum_on_their_edge_is_found),
          CASE(failed_and_pending_readings_do_not_bend_the_model), CASE(failures_at_random_do_not_stop_a_search),
          CASE(noise_is_learned_and_the_best_is_judged_by_the_model), CASE(exact_readings_are_taken_at_their_word),
          CASE(a_reading_counts_by_its_stated_noise), CASE(one_wild_reading_does_not_wreck_a_run),
          CASE(a_batch_spreads_out_and_settles_in_any_order), CASE(a_withdrawn_reading_leaves_no_trace),
          CASE(a_result_settles_one_pending_reading_of_its_own_probe),
          CASE(readings_outside_the_bounds_inform_the_model), CASE(removing_a_reading_is_as_if_it_had_never_been_told),
          CASE(forgetting_the_least_useful_keeps_the_best), CASE(forgetting_the_oldest_follows_a_drift),
          CASE(a_pending_reading_is_never_forgotten))
