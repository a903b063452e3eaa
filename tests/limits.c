/* What keeps a limit: a reading exactly on it, an infinite one, and noisy and exact ones side by side. */
#include "several.h"

TEST(a_reading_exactly_on_its_limit_keeps_it) {
    static const bdc_result results[] = {HIGHEST, {BDC_ROLE_AT_MOST, 0, 0, 100, 0}};
    bdc_config config = results_in(unit_box, 1, 21, results, 2);
    config.noise = BDC_NOISE_NONE;
    bdc_study *study = open_study(&config);
    for (int i = 0; i <= 20; i++) tell_pair(study, i / 20.0, i / 20.0, i > 16 ? square(i - 16) : 0);
    CHECK_NEAR(chance_at(study, 0.2), 1, 0.1);
    CHECK_NEAR(chance_at(study, 0.95), 0, 0.1);
    CHECK(same_point(best(study), told(study, 16)));
}

/* ---- Infinities ---- */

/* On a limit that is at most 1 and on one that is at least 1, each sign of infinity at the highest x. */
TEST(an_infinity_breaks_a_limit_or_keeps_it_and_comes_back_as_told) {
    for (int k = 0; k < 4; k++) {
        const bdc_result results[] = {HIGHEST, RESULT(k < 2 ? BDC_ROLE_AT_MOST : BDC_ROLE_AT_LEAST, 1)};
        const bdc_config config = results_in(unit_box, 1, 9, results, 2);
        const double endless = k % 2 ? -ENDLESS : ENDLESS;
        const int keeps = k == 1 || k == 2;
        bdc_study *study = open_study(&config);
        bdc_real y[2];
        for (int i = 0; i < 8; i++) tell_pair(study, i / 8.0, i, (k < 2 ? 0 : 2) + i / 20.0);
        tell_pair(study, 1, 8, endless);
        CHECK(bdc_get_results(study, 8, y) == BDC_OK && y[0] == 8 && (double)y[1] == endless);
        CHECK(same_point(best(study), told(study, keeps ? 8 : 7)));
        CHECK_NEAR(chance_at(study, 1), keeps, 0.2);
    }
}

static void heat_runs_away(const bdc_real *x, bdc_real *y) {
    y[0] = x[0] + x[1];
    y[1] = x[0] > R(0.7) ? R(INFINITY) : R(0.5) * x[0] + R(0.4) * x[1];
}

TEST(a_search_keeps_out_of_where_a_limit_reads_infinity) {
    enum { SEEDS = 6 };
    static const bdc_result results[] = {HIGHEST, AT_MOST(1.2)};
    bdc_config config = results_in(unit_box, 2, 30, results, 2);
    int recommended_there = 0, read_there = 0;
    double chances = 0;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        bdc_study *study = run_results(open_study(&config), heat_runs_away, 30);
        recommended_there += recommended(study).x[0] > R(0.72);
        for (int i = 0; i < 30; i++) {
            if (told(study, i).x[0] <= R(0.7)) continue;
            chances += chance_of(study, told(study, i));
            read_there++;
        }
        close_study(study);
    }
    CHECK_NEAR(recommended_there, 0, 1);
    CHECK_NEAR(chances / read_there, 0, 0.3);
}

/* ---- Noise belongs to a result ---- */

/* The repeat gives the objective two values, and the limit the same one twice. */
TEST(noise_in_an_objective_does_not_overrule_an_exact_limit) {
    static const bdc_result results[] = {{BDC_ROLE_MAXIMIZE, 0, 0, 0, R(0.01)}, AT_MOST(1)};
    bdc_config config = results_in(unit_box, 1, 31, results, 2);
    seed_chance(1);
    for (config.seed = 0; config.seed < 20; config.seed++) {
        bdc_study *study = open_study(&config);
        double x = 0;
        for (int i = 0; i < 31; i++) {
            if (i < 30) x = i < 20 ? uniform() : 0.58 + 0.04 * uniform();
            tell_pair(study, x, x + 0.01 * normal(), x > 0.6 ? 1.1 : x);
        }
        CHECK(best(study).x[0] <= R(0.6));
        close_study(study);
    }
}

/* The limit's result is x, give or take 0.1, and must be at most 0.5. At 0.75 one reading happens to say 0.48. */
static void check_luck_is_seen_through(bdc_noise noise, double stated, int steps) {
    const bdc_result results[] = {HIGHEST, {BDC_ROLE_AT_MOST, R(0.5), 0, 0, R(stated)}};
    bdc_config config = results_in(unit_box, 1, steps + 1, results, 2);
    config.noise = noise;
    seed_chance(2);
    for (int round = 0; round < 8; round++) {
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= steps; i++) {
            const double x = (double)i / steps;
            tell_pair(study, x, x, 4 * i == 3 * steps ? 0.48 : x + 0.1 * normal());
        }
        CHECK_NEAR(best(study).x[0], 0.45, 0.21);
        CHECK(chance_at(study, 0.75) < 0.5);
        close_study(study);
    }
}

TEST(one_lucky_reading_does_not_decide_a_limit_of_stated_noise) {
    check_luck_is_seen_through(BDC_NOISE_UNKNOWN, 0.1, 20);
}

TEST(nor_one_whose_noise_is_learned_from_many_readings) {
    check_luck_is_seen_through(BDC_NOISE_PRESENT, 0, 80);
    check_luck_is_seen_through(BDC_NOISE_UNKNOWN, 0, 80);
}

RUN_TESTS(CASE(a_reading_exactly_on_its_limit_keeps_it),
          CASE(an_infinity_breaks_a_limit_or_keeps_it_and_comes_back_as_told),
          CASE(a_search_keeps_out_of_where_a_limit_reads_infinity),
          CASE(noise_in_an_objective_does_not_overrule_an_exact_limit),
          CASE(one_lucky_reading_does_not_decide_a_limit_of_stated_noise),
          CASE(nor_one_whose_noise_is_learned_from_many_readings))
