/* The user's own formula: its posterior against closed forms, what it chooses to read, and every other kind of run. */
#include "studies.h"

#define NOT_A_NUMBER R(NAN)
static const double noise = 0.1;

/* ---- A straight line. Its unknowns are its value at the middle of the axis, and its slope. ---- */

enum { LEVEL, SLOPE };
static const bdc_axis line_ranges[] = {LINEAR(-4, 4), LINEAR(-4, 4)};
static const double true_level = 1, true_slope = -2;

static bdc_real line(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return unknowns[LEVEL] + unknowns[SLOPE] * (x[0] - R(0.5));
}

static double exact_line(const bdc_real *x) { return true_level + true_slope * ((double)x[0] - 0.5); }
static double noisy_line(const bdc_real *x) { return exact_line(x) + noise * normal(); }

static bdc_config line_config(int capacity, int seed) {
    bdc_config config = search_in(unit_box, 1, capacity);
    config.goal = BDC_ESTIMATE, config.seed = (uint64_t)seed, config.noise_deviation = R(noise);
    config.formula = line, config.parameters = line_ranges, config.parameter_count = 2;
    return config;
}

typedef struct {
    bdc_real means[BDC_MAX_PARAMETERS], deviations[BDC_MAX_PARAMETERS], misfit;
} posterior;

static posterior posterior_of(bdc_study *study) {
    posterior p = {{0}, {0}, 0};
    CHECK(bdc_parameters(study, p.means, p.deviations, &p.misfit) == BDC_OK);
    return p;
}

static bdc_study *after_sweep(const bdc_config *config, objective *f, int count) {
    bdc_study *study = open_study(config);
    for (int i = 0; i < count; i++) {
        const point at = {{R((i + 0.5) / count)}};
        tell(study, (double)at.x[0], f(at.x));
    }
    return study;
}

static void check_line_is_found(bdc_study *study, double tolerance) {
    const posterior p = posterior_of(study);
    CHECK_NEAR(p.means[LEVEL], true_level, tolerance);
    CHECK_NEAR(p.means[SLOPE], true_slope, 3 * tolerance);
}

/* ---- The posterior ---- */

/* On a sweep that is even about the middle, the estimates of least squares are independent. */
typedef struct {
    double means[2], deviations[2];
} line_fit;

static line_fit least_squares(const bdc_study *study) {
    const int count = bdc_count(study);
    double sum = 0, products = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        const double x = (double)told(study, i).x[0] - 0.5, y = (double)reading_of(study, i).y;
        sum += y, products += x * y, squares += x * x;
    }
    return (line_fit){{sum / count, products / squares}, {noise / sqrt(count), noise / sqrt(squares)}};
}

/* The noise's heavy tails move a mean by about a quarter of a deviation, and widen a deviation by about a fifth. */
TEST(a_line_has_the_posterior_of_least_squares) {
    enum { SEEDS = 12 };
    for (int stated = 0; stated < 2; stated++) {
        double squared_errors[2] = {0}, widths[2] = {0};
        for (int seed = 0; seed < SEEDS; seed++) {
            bdc_config config = line_config(24, seed);
            if (!stated) config.noise_deviation = 0;
            seed_chance(seed);
            bdc_study *study = after_sweep(&config, noisy_line, 24);
            const line_fit fit = least_squares(study);
            const posterior p = posterior_of(study);
            for (int k = 0; k < 2; k++) {
                squared_errors[k] += square(((double)p.means[k] - fit.means[k]) / fit.deviations[k]) / SEEDS;
                widths[k] += (double)p.deviations[k] / fit.deviations[k] / SEEDS;
            }
            close_study(study);
        }
        for (int k = 0; k < 2; k++) CHECK_NEAR(sqrt(squared_errors[k]), 0, 0.6), CHECK_NEAR(widths[k], 1.1, 0.3);
    }
}

TEST(predictions_answers_and_draws_follow_from_the_unknowns) {
    enum { DRAWS = 400 };
    const bdc_config config = line_config(12, 0);
    const bdc_real points[] = {0, R(0.5), 1};
    bdc_real mean = 0, deviation = 0, values[3], again[3];
    seed_chance(1);
    bdc_study *study = after_sweep(&config, noisy_line, 12);
    const posterior p = posterior_of(study);
    const double level = (double)p.means[LEVEL], spread = (double)p.deviations[LEVEL];
    CHECK(bdc_predict(study, points + 1, &mean, &deviation) == BDC_OK);
    CHECK_NEAR(mean, level, 1e-4), CHECK_NEAR(deviation, spread, 1e-4);
    CHECK_NEAR(mean_at(study, 1), p.means[LEVEL] + p.means[SLOPE] / 2, 1e-4);
    CHECK(bdc_answer(study, &mean, &deviation) == BDC_OK);
    CHECK_NEAR(mean, level, spread / 4), CHECK_NEAR(deviation, spread, spread / 4);
    double squares = 0;
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        REQUIRE(bdc_draw(study, seed, points, 3, values) == BDC_OK);
        REQUIRE(bdc_draw(study, seed, points + 2, 1, again) == BDC_OK && again[0] == values[2]);
        CHECK_NEAR(values[1], (values[0] + values[2]) / 2, 1e-5);
        squares += square((double)values[1] - level) / DRAWS;
    }
    CHECK_NEAR(sqrt(squares), spread, spread / 4);
}

TEST(each_unknown_is_uniform_on_its_scale_and_steps) {
    enum { SEEDS = 32 };
    static const bdc_axis ranges[] = {LINEAR(2, 8), LOGARITHMIC(1, 100), STEPPED(0, 7, 3), LINEAR(5, 5)};
    const double log_mean = 99 / log(100), log_square = 9999 / (2 * log(100));
    const double means[] = {5, log_mean, 3, 5};
    const double deviations[] = {sqrt(3), sqrt(log_square - square(log_mean)), sqrt(6), 0};
    double mean[COUNT(ranges)] = {0}, deviation[COUNT(ranges)] = {0};
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_config config = line_config(4, seed);
        config.parameters = ranges, config.parameter_count = COUNT(ranges);
        const posterior p = posterior_of(open_study(&config));
        for (int k = 0; k < COUNT(ranges); k++)
            mean[k] += (double)p.means[k] / SEEDS, deviation[k] += (double)p.deviations[k] / SEEDS;
    }
    for (int k = 0; k < COUNT(ranges); k++) {
        CHECK_NEAR(mean[k], means[k], 0.08 * deviations[k] + 1e-5);
        CHECK_NEAR(deviation[k], deviations[k], 0.08 * deviations[k] + 1e-5);
    }
}

TEST(the_ranges_are_copied_and_a_mean_is_not_rounded_to_steps) {
    bdc_axis ranges[] = {STEPPED(0, 1, 1), LINEAR(0, 0)};
    bdc_config config = line_config(4, 0);
    config.parameters = ranges;
    bdc_study *study = open_study(&config);
    ranges[LEVEL].lower = 10, ranges[LEVEL].upper = 11;
    tell(study, 0.5, 0.5);
    const posterior p = posterior_of(study);
    CHECK_NEAR(p.means[LEVEL], 0.5, 0.2), CHECK_NEAR(p.deviations[LEVEL], 0.5, 0.05);
}

TEST(a_reading_counts_by_its_own_noise) {
    const bdc_probe rough = {.noise = 1}, fine = {.noise = R(0.01)};
    const bdc_real middle = R(0.5);
    const bdc_config config = line_config(8, 0);
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 8; i++) CHECK(bdc_tell_probe(study, &middle, i < 5 ? &rough : &fine, i < 5 ? 2 : 1) == BDC_OK);
    const posterior p = posterior_of(study);
    CHECK_NEAR(p.means[LEVEL], 1, 0.01);
    CHECK_NEAR(p.misfit, sqrt(5.0 / 8), 0.1);
}

/* ---- Pass or fail ---- */

static bdc_real coin(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)x, (void)user;
    return unknowns[0];
}

static bdc_config pass_fail_config(int capacity, int seed) {
    bdc_config config = line_config(capacity, seed);
    config.noise = BDC_NOISE_PASS_FAIL, config.noise_deviation = 0;
    config.formula = coin, config.parameters = unit_box, config.parameter_count = 1;
    return config;
}

TEST(a_coin_has_the_beta_posterior) {
    enum { SEEDS = 8, TOSSES = 20, HEADS = 5 };
    const double mean = (HEADS + 1.0) / (TOSSES + 2), deviation = sqrt(mean * (1 - mean) / (TOSSES + 3));
    double means = 0, deviations = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        const bdc_config config = pass_fail_config(TOSSES, seed);
        bdc_study *study = open_study(&config);
        for (int i = 0; i < TOSSES; i++) tell(study, uniform(), i < HEADS);
        const posterior p = posterior_of(study);
        means += (double)p.means[0] / SEEDS, deviations += (double)p.deviations[0] / SEEDS;
        CHECK(isnan(p.misfit));
        CHECK_NEAR(mean_at(study, 0.3), p.means[0], 1e-5);
    }
    CHECK_NEAR(means, mean, deviation / 5), CHECK_NEAR(deviations, deviation, deviation / 5);
}

static bdc_real soft_step(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return R(1 / (1 + exp(fmin((double)(unknowns[0] - x[0]) / 0.002, 50))));
}

static double past_the_step(const bdc_real *x) { return x[0] > R(0.618); }

/* Twelve even readings would leave the step anywhere in a twelfth of the axis. */
TEST(a_threshold_is_bisected) {
    for (int seed = 0; seed < 4; seed++) {
        bdc_config config = pass_fail_config(12, seed);
        config.formula = soft_step;
        const posterior p = posterior_of(after_run(&config, past_the_step, 12));
        CHECK_NEAR(p.means[0], 0.618, 0.008);
    }
}

/* ---- What is read ---- */

/* Readings on the left tell only of the first unknown, and those on the right only of the second. */
static bdc_real two_halves(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return unknowns[x[0] > R(0.5)];
}

static double noise_alone(const bdc_real *x) { return (void)x, noise * normal(); }

static double share_read_on_the_left(bdc_config config) {
    enum { SEEDS = 3, READINGS = 16 };
    int count = 0;
    config.formula = two_halves, config.capacity = READINGS;
    for (config.seed = 0; config.seed < SEEDS; config.seed++) {
        seed_chance((int)config.seed);
        const bdc_study *study = after_run(&config, noise_alone, READINGS);
        for (int i = 0; i < READINGS; i++) count += told(study, i).x[0] <= R(0.5);
    }
    return (double)count / (SEEDS * READINGS);
}

TEST(only_the_wanted_unknowns_are_pursued) {
    bdc_config config = line_config(0, 0);
    CHECK_NEAR(share_read_on_the_left(config), 0.5, 0.15);
    config.wanted = 1;
    CHECK(share_read_on_the_left(config) > 0.68);
}

static void second_unknown_and_its_double(const bdc_sample *sample, bdc_real *answer, void *wrong_samples) {
    *(int *)wrong_samples += sample->count != 0 || sample->dim != 1 || fabs((double)sample->parameters[1]) > 4;
    answer[0] = sample->parameters[1], answer[1] = 2 * sample->parameters[1];
}

TEST(a_question_is_put_to_the_unknowns) {
    int wrong_samples = 0;
    bdc_real means[2] = {0}, deviations[2] = {0};
    bdc_config config = line_config(8, 0);
    config.goal = BDC_CUSTOM, config.question = second_unknown_and_its_double, config.answer_dim = 2;
    config.user = &wrong_samples;
    CHECK(share_read_on_the_left(config) < 0.32);
    bdc_study *study = after_run(&config, noisy_line, 8);
    const posterior p = posterior_of(study);
    CHECK(bdc_answer(study, means, deviations) == BDC_OK);
    for (int k = 0; k < 2; k++) {
        CHECK_NEAR(means[k] / R(k + 1), p.means[SLOPE], p.deviations[SLOPE] / 4);
        CHECK_NEAR(deviations[k] / R(k + 1), p.deviations[SLOPE], p.deviations[SLOPE] / 4);
    }
    CHECK(wrong_samples == 0);
}

static void has_unknowns(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    *answer = sample->parameters != NULL;
}

TEST(without_a_formula_there_are_no_unknowns) {
    bdc_config config = search_in(unit_box, 1, 4);
    bdc_real mean = 1;
    config.goal = BDC_CUSTOM, config.question = has_unknowns, config.mesh = 16;
    bdc_study *study = after_sweep(&config, ripple, 4);
    CHECK(bdc_answer(study, &mean, NULL) == BDC_OK && mean == 0);
    CHECK(bdc_parameters(study, &mean, NULL, NULL) == BDC_INVALID);
    CHECK(bdc_parameters(NULL, &mean, NULL, NULL) == BDC_INVALID);
}

TEST(reports_of_the_gaussian_process_are_invalid) {
    const bdc_config config = line_config(4, 0);
    bdc_study *study = after_sweep(&config, exact_line, 4);
    bdc_real x = 0, y = 0;
    CHECK(bdc_best(study, &x, &y) == BDC_INVALID && bdc_recommend(study, &x, &y) == BDC_INVALID);
    CHECK(bdc_importance(study, &y) == BDC_INVALID && bdc_headroom(study, &y) == BDC_INVALID);
    CHECK(bdc_fitted(study, &x, NULL) == BDC_INVALID);
    CHECK(bdc_parameters(study, NULL, NULL, NULL) == BDC_OK);
}

/* ---- A wrong formula ---- */

static double bent_line(const bdc_real *x) { return noisy_line(x) + 4 * square((double)x[0] - 0.5); }

TEST(misfit_is_the_root_mean_square_of_the_residuals_over_their_noise) {
    const bdc_config config = line_config(40, 0);
    double squares = 0;
    seed_chance(2);
    bdc_study *study = after_sweep(&config, noisy_line, 40);
    const posterior p = posterior_of(study);
    for (int i = 0; i < 40; i++)
        squares += square((double)(reading_of(study, i).y - line(told(study, i).x, p.means, NULL)) / noise);
    CHECK_NEAR(p.misfit, sqrt(squares / 40), 1e-3);
    CHECK_NEAR(p.misfit, 1, 0.4);
}

/* A line is best learned at its ends, where a bend cannot be seen. */
TEST(a_wrong_formula_raises_the_alarm) {
    for (int seed = 0; seed < 4; seed++) {
        const bdc_config config = line_config(20, seed);
        seed_chance(seed);
        CHECK(posterior_of(after_run(&config, bent_line, 20)).misfit > R(1.4));
    }
}

TEST(a_wild_reading_raises_the_alarm_and_neither_moves_nor_collapses_the_posterior) {
    static const double wild[] = {3, -100, 1e6};
    for (int k = 0; k < COUNT(wild); k++) {
        const bdc_config config = line_config(21, k);
        seed_chance(k);
        bdc_study *study = after_sweep(&config, noisy_line, 20);
        const line_fit fit = least_squares(study);
        tell(study, 0.9, wild[k]);
        const posterior p = posterior_of(study);
        CHECK(p.misfit > R(1.4));
        for (int j = 0; j < 2; j++) {
            CHECK_NEAR(p.means[j], fit.means[j], 1.5 * fit.deviations[j]);
            CHECK_NEAR((double)p.deviations[j] / fit.deviations[j], 1.6, 0.9);
        }
    }
}

TEST(there_is_no_misfit_without_a_stated_noise_or_a_reading) {
    bdc_config config = line_config(8, 0);
    CHECK(isnan(posterior_of(open_study(&config)).misfit));
    config.noise_deviation = 0;
    CHECK(isnan(posterior_of(after_sweep(&config, noisy_line, 8)).misfit));
}

/* ---- A formula that gives no number ---- */

/* It is 0 up to its unknown, and undefined past that. */
static bdc_real zero_until(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return x[0] <= unknowns[0] ? 0 : NOT_A_NUMBER;
}

TEST(nan_at_a_told_setting_rules_those_values_out) {
    bdc_config config = line_config(4, 0);
    config.formula = zero_until, config.parameters = unit_box, config.parameter_count = 1;
    bdc_study *study = open_study(&config);
    tell(study, 0.8, 0);
    const posterior p = posterior_of(study);
    CHECK_NEAR(p.means[0], 0.9, 0.025), CHECK_NEAR(p.deviations[0], 0.2 / sqrt(12), 0.015);
}

static bdc_real line_with_a_gap(const bdc_real *x, const bdc_real *unknowns, void *user) {
    return x[0] > R(0.7) ? NOT_A_NUMBER : line(x, unknowns, user);
}

static bdc_real step_with_a_gap(const bdc_real *x, const bdc_real *unknowns, void *user) {
    return x[0] > R(0.4) && x[0] < R(0.55) ? NOT_A_NUMBER : soft_step(x, unknowns, user);
}

/* Bisection would begin in the gap. */
TEST(nan_at_an_untried_setting_makes_it_a_poor_rival_for_pass_or_fail) {
    for (int seed = 0; seed < 4; seed++) {
        bdc_config config = pass_fail_config(12, seed);
        config.formula = step_with_a_gap;
        CHECK_NEAR(posterior_of(after_run(&config, past_the_step, 12)).means[0], 0.618, 0.008);
    }
}

TEST(with_no_values_left_asks_and_reports_are_empty) {
    bdc_config config = line_config(4, 0);
    bdc_real x = R(0.2), y[2] = {0};
    config.formula = line_with_a_gap;
    bdc_study *study = open_study(&config);
    tell(study, 0.3, 1), tell(study, 0.9, 1);
    CHECK(bdc_ask(study, &x) == BDC_EMPTY && bdc_parameters(study, y, NULL, NULL) == BDC_EMPTY);
    CHECK(bdc_predict(study, &x, y, NULL) == BDC_EMPTY && bdc_answer(study, y, NULL) == BDC_EMPTY);
    CHECK(bdc_draw(study, 0, &x, 1, y) == BDC_EMPTY);
    CHECK(bdc_remove(study, 1) == BDC_OK && bdc_ask(study, &x) == BDC_OK);
    CHECK_NEAR(mean_at(study, 0.3), 1, 0.3);
}

/* ---- Rules on the settings, and other kinds of run ---- */

enum { READINGS = 12 };

TEST(suggestions_keep_to_steps_and_max_move) {
    const bdc_axis axis = {.lower = 0, .upper = 1, .step = R(1.0 / 32), .max_move = R(0.25)};
    bdc_config config = line_config(READINGS, 0);
    config.axes = &axis;
    bdc_study *study = after_run(&config, exact_line, READINGS);
    for (int i = 0; i < READINGS; i++) {
        const double x = (double)told(study, i).x[0];
        CHECK(x >= 0 && x <= 1 && 32 * x == round(32 * x));
        if (i > 0) CHECK_NEAR(x, told(study, i - 1).x[0], 0.25);
    }
    check_line_is_found(study, 0.05);
}

TEST(candidates_are_repeated_only_if_readings_are_noisy) {
    static const bdc_real candidates[] = {R(0.1), R(0.45), R(0.8)};
    bdc_config config = line_config(READINGS, 0);
    config.candidates = candidates, config.candidate_count = COUNT(candidates);
    bdc_study *study = after_run(&config, exact_line, READINGS);
    for (int i = 0; i < READINGS; i++) {
        const bdc_real x = told(study, i).x[0];
        CHECK(x == candidates[0] || x == candidates[1] || x == candidates[2]);
    }
    check_line_is_found(study, 0.05);
    config.noise_deviation = 0, config.noise = BDC_NOISE_NONE;
    study = open_study(&config);
    CHECK(run(study, exact_line, READINGS) == BDC_EXHAUSTED && bdc_count(study) == COUNT(candidates));
}

static int away_from_the_ends(const bdc_real *x, void *user) { return (void)user, x[0] > R(0.2) && x[0] < R(0.8); }

TEST(suggestions_are_allowed_and_keep_the_constraints) {
    static const bdc_real both[] = {1, 1};
    static const bdc_constraint rules[] = {{both, R(0.3), R(0.7)}, {both, 1, 1}};
    for (const bdc_constraint *rule = rules; rule < rules + COUNT(rules); rule++) {
        bdc_config config = line_config(READINGS, 0);
        config.dim = 2, config.allowed = away_from_the_ends, config.constraints = rule, config.constraint_count = 1;
        bdc_study *study = after_run(&config, exact_line, READINGS);
        for (int i = 0; i < READINGS; i++) {
            const point at = told(study, i);
            CHECK(away_from_the_ends(at.x, NULL));
            CHECK_NEAR(at.x[0] + at.x[1], (rule->lower + rule->upper) / 2, (rule->upper - rule->lower) / 2 + R(1e-5));
        }
        check_line_is_found(study, 0.1);
    }
}

TEST(a_batch_goes_on_to_learn_something_else_and_no_report_counts_it) {
    for (int seed = 0; seed < 4; seed++) {
        bdc_config config = line_config(3, seed);
        config.formula = two_halves, config.dim = 2;
        bdc_study *study = open_study(&config);
        CHECK(bdc_tell_failed(study, (bdc_real[]){R(0.5), R(0.5)}) == BDC_OK);
        const posterior before = posterior_of(study);
        const point first = asked(study);
        CHECK(bdc_tell_pending(study, first.x, NULL) == BDC_OK);
        CHECK((asked(study).x[0] > R(0.5)) != (first.x[0] > R(0.5)));
        const posterior after = posterior_of(study);
        for (int k = 0; k < 2; k++) CHECK(after.means[k] == before.means[k] && after.deviations[k] > 2);
    }
}

static double failing_on_the_right(const bdc_real *x) { return x[0] > R(0.75) ? (double)NAN : exact_line(x); }

/* The right end would be one of the two best places to read. */
TEST(failures_are_learned_and_tell_nothing_of_the_unknowns) {
    const bdc_config config = line_config(32, 0);
    bdc_study *study = after_run(&config, failing_on_the_right, 32);
    bdc_real left = 0, right = 1;
    int failures = 0;
    for (int i = 0; i < 32; i++) failures += reading_of(study, i).state == BDC_READING_FAILED;
    CHECK(failures > 0 && failures <= 8);
    CHECK(bdc_chance(study, (bdc_real[]){R(0.1)}, &left) == BDC_OK && left > R(0.5));
    CHECK(bdc_chance(study, (bdc_real[]){R(0.95)}, &right) == BDC_OK && right < R(0.5));
    check_line_is_found(study, 0.05);
    CHECK(posterior_of(study).misfit < R(0.5));
}

static int uses_of_the_fine_probe(double its_cost) {
    const bdc_probe probes[] = {{.noise = R(0.3), .cost = 1}, {.noise = R(0.03), .cost = R(its_cost)}};
    bdc_config config = line_config(16, 0);
    int uses = 0;
    config.noise_deviation = 0, config.probes = probes, config.probe_count = COUNT(probes);
    const bdc_study *study = after_run(&config, exact_line, 16);
    for (int i = 0; i < 16; i++) uses += reading_of(study, i).probe.noise == probes[1].noise;
    return uses;
}

TEST(a_point_probe_is_chosen_by_its_noise_and_cost) {
    CHECK(uses_of_the_fine_probe(1) >= 13);
    CHECK(uses_of_the_fine_probe(10000) <= 3);
}

/* ---- The state is the seed and the readings ---- */

enum { MOST_HELD = 10 };
static int polls_left; /* until the poll cancels; 0 is never */
static int poll(void *user) { return (void)user, polls_left > 0 && --polls_left == 0; }

static bdc_real peak(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return unknowns[1] / (1 + 25 * (x[0] - unknowns[0]) * (x[0] - unknowns[0]));
}

static void area(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    *answer = sample->parameters[0] * sample->parameters[1];
}

static bdc_config random_config(int seed) {
    static const bdc_axis axes[][2] = {{LINEAR(0, 1), LINEAR(0, 1)}, {STEPPED(0, 1, 0.01), CATEGORY(0, 2)}};
    static const bdc_axis ranges[] = {LINEAR(0, 1), LOGARITHMIC(0.2, 1)};
    static const bdc_probe probes[] = {{.noise = R(0.2)}, {.noise = R(0.05), .cost = 3}};
    bdc_config config = line_config(6 + below(MOST_HELD - 5), seed);
    config.formula = peak, config.parameters = ranges, config.poll = poll, config.samples = 16;
    config.axes = axes[below(2)];
    config.dim = 1 + below(2);
    config.forget = (bdc_forget)below(3);
    if (below(3) == 0)
        config.goal = BDC_CUSTOM, config.question = area;
    else
        config.wanted = below(3);
    const int sensor = below(4);
    if (sensor > 0) config.noise_deviation = 0;
    if (sensor == 1) config.noise = BDC_NOISE_PASS_FAIL;
    if (sensor == 2) config.probes = probes, config.probe_count = COUNT(probes);
    return config;
}

/* What a study says. Numbers that a call does not write stay 0. */
typedef enum { ASK, PARAMETERS, ANSWER, PREDICT, DRAW, CALLS } call;
typedef struct {
    bdc_status status;
    bdc_real numbers[5];
    bdc_probe probe;
} reply;

static reply make_call(bdc_study *study, call c) {
    static const bdc_real x[] = {R(0.3), 1};
    reply r = {BDC_OK, {0}, PROBE(BDC_PROBE_POINT, 0, 0)};
    r.status = c == ASK          ? bdc_ask_probe(study, r.numbers, &r.probe)
               : c == PARAMETERS ? bdc_parameters(study, r.numbers, r.numbers + 2, r.numbers + 4)
               : c == ANSWER     ? bdc_answer(study, r.numbers, r.numbers + 1)
               : c == PREDICT    ? bdc_predict(study, x, r.numbers, r.numbers + 1)
                                 : bdc_draw(study, 7, x, 1, r.numbers);
    return r;
}

static int same_reply(reply a, reply b) {
    int same = a.status == b.status && same_probe(a.probe, b.probe);
    for (int k = 0; k < COUNT(a.numbers); k++)
        same &= a.numbers[k] == b.numbers[k] || (isnan(a.numbers[k]) && isnan(b.numbers[k]));
    return same;
}

static int cancellations;

static reply call_for_a_slice(bdc_study *study, call c, int most_polls) {
    polls_left = 1 + below(most_polls);
    const reply r = make_call(study, c);
    polls_left = 0;
    cancellations += r.status == BDC_CANCELLED;
    return r;
}

/* Now and then another call, which may itself be left unfinished, comes between two slices. */
static reply call_in_slices(bdc_study *study, call c) {
    for (int slices = 0, interruptions = 0;; slices++) {
        const reply r = call_for_a_slice(study, c, 200 + slices);
        if (r.status != BDC_CANCELLED) return r;
        if (below(8) == 0 && interruptions++ < 2) call_for_a_slice(study, (call)below(CALLS), 2000);
    }
}

static bdc_study *reloaded(const bdc_study *study, const bdc_config *config) {
    const snapshot save = saved(study);
    bdc_study *copy = open_in(config, below(8), 0xA5);
    CHECK(bdc_load(copy, save.bytes, save.size) == BDC_OK);
    return copy;
}

/* Makes one random change to both twins. A study that is full refuses it in both. */
static void change_both(bdc_study *const *twins, const bdc_config *config, reply ask) {
    enum { REMOVE, PEND, FAIL, SETTLE, KINDS = 9 };
    const int count = bdc_count(twins[0]), kind = count > 0 ? below(KINDS) : KINDS, number = below(count);
    bdc_reading old = {BDC_READING_DONE, 0, PROBE(BDC_PROBE_POINT, 0, 0)};
    for (int i = 0; kind == SETTLE && i < count && old.state != BDC_READING_PENDING; i++) {
        old = reading_of(twins[0], i);
        if (old.state == BDC_READING_PENDING) CHECK(bdc_get(twins[0], i, ask.numbers, NULL) == BDC_OK);
        if (old.state == BDC_READING_PENDING) ask.probe = old.probe;
    }
    const double expected = (double)peak(ask.numbers, (bdc_real[]){R(0.4), R(0.8)}, NULL);
    const double y = config->noise == BDC_NOISE_PASS_FAIL ? uniform() < expected : expected + noise * normal();
    for (int k = 0; k < 2; k++) {
        const bdc_status status = kind == REMOVE ? bdc_remove(twins[k], number)
                                  : kind == PEND ? bdc_tell_pending(twins[k], ask.numbers, &ask.probe)
                                  : kind == FAIL ? bdc_tell_failed(twins[k], ask.numbers)
                                                 : bdc_tell_probe(twins[k], ask.numbers, &ask.probe, R(y));
        CHECK(status == BDC_OK || (status == BDC_FULL && count == config->capacity));
    }
}

/* One twin is only asked and changed. The other is also sliced, interrupted, reported on and reloaded. Each is held to
 * a new study, which works everything out again from a save. */
static int twins_agree(int seed) {
    seed_chance(seed);
    const bdc_config config = random_config(seed);
    bdc_study *twins[] = {open_study(&config), open_in(&config, 3, 0xFF)};
    int agree = 1;
    for (int step = 0; step < 16 && agree; step++) {
        const reply ask = make_call(twins[0], ASK);
        agree &= CHECK(ask.status == BDC_OK) && CHECK(same_reply(ask, call_in_slices(twins[1], ASK)));
        if (below(3) == 0) {
            bdc_study *fresh = reloaded(twins[0], &config);
            const call c = (call)below(CALLS);
            agree &= CHECK(same_reply(make_call(fresh, c), call_in_slices(twins[1], c)));
            close_study(fresh);
        }
        if (below(4) == 0) call_for_a_slice(twins[1], (call)below(CALLS), 500);
        change_both(twins, &config, ask);
        if (below(4) == 0) call_for_a_slice(twins[1], (call)below(CALLS), 500);
        if (below(8) == 0) twins[1] = reloaded(twins[1], &config);
    }
    return agree && CHECK(same_reply(make_call(twins[0], PARAMETERS), make_call(twins[1], PARAMETERS)));
}

static int from_environment(const char *name, int otherwise) {
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

TEST(slices_reports_removals_forgetting_and_loading_change_no_bit) {
    const int first = from_environment("TEST_FIRST", 0), seeds = from_environment("TEST_SEEDS", 20);
    for (int seed = first; seed < first + seeds; seed++)
        if (!twins_agree(seed)) printf("with seed %d\n", seed);
    CHECK(cancellations > 16 * seeds);
}

TEST(a_removed_or_forgotten_reading_leaves_no_trace) {
    for (int forget = BDC_FORGET_NOTHING; forget <= BDC_FORGET_OLDEST; forget++) {
        bdc_config config = line_config(6, forget);
        config.forget = (bdc_forget)forget;
        bdc_study *study = after_run(&config, noisy_line, forget == BDC_FORGET_NOTHING ? 6 : 10);
        bdc_study *fresh = open_study(&config);
        if (forget == BDC_FORGET_NOTHING) CHECK(bdc_remove(study, 2) == BDC_OK);
        for (int i = 0; i < bdc_count(study); i++)
            CHECK(bdc_tell(fresh, told(study, i).x, reading_of(study, i).y) == BDC_OK);
        CHECK(same_reply(make_call(study, PARAMETERS), make_call(fresh, PARAMETERS)));
        if (forget == BDC_FORGET_NOTHING) CHECK(same_reply(make_call(study, ASK), make_call(fresh, ASK)));
    }
}

TEST(a_save_loads_under_another_formula_or_none) {
    bdc_config config = line_config(8, 0);
    const bdc_study *study = after_sweep(&config, exact_line, 8);
    config.formula = coin, config.parameter_count = 1;
    CHECK_NEAR(posterior_of(reloaded(study, &config)).means[0], true_level, 0.3);
    config.formula = NULL, config.parameters = NULL, config.parameter_count = 0;
    CHECK(same_path(study, reloaded(study, &config)));
}

/* ---- The config ---- */

static bdc_config changed;

static int is_refused_for(const char *field) {
    const char *fault = bdc_check(&changed);
    return fault && strstr(fault, field) && bdc_size(&changed) == 0;
}

/* After these changes to a sound config, bdc_check's sentence has the field's name in it. */
#define NAMES(field, ...) \
    (changed = line_config(8, 0), __VA_ARGS__, check(is_refused_for(field), #__VA_ARGS__, __FILE__, __LINE__))

TEST(wrong_unknowns_are_named) {
    static const bdc_axis wrong[] = {CATEGORY(0, 3), LINEAR(1, 0),      LOGARITHMIC(0, 1),
                                     LINEAR(0, NAN), STEPPED(0, 1, -1), LINEAR(0, INFINITY)};
    for (int k = 0; k < COUNT(wrong); k++)
        NAMES("parameters", changed.parameters = wrong + k, changed.parameter_count = 1);
    NAMES("parameters", changed.parameters = NULL);
    NAMES("parameter_count", changed.parameter_count = 0);
    NAMES("parameter_count", changed.parameter_count = BDC_MAX_PARAMETERS + 1);
    NAMES("wanted", changed.wanted = -1);
    NAMES("wanted", changed.wanted = 3);
    NAMES("formula", changed.formula = NULL);
}

TEST(what_a_formula_cannot_use_is_named) {
    static const bdc_probe wide = PROBE(BDC_PROBE_BOX, 0.1, 0);
    static const bdc_result result = {.role = BDC_ROLE_MINIMIZE};
    static const bdc_real half = R(0.5);
    NAMES("goal", changed.goal = BDC_MINIMIZE);
    NAMES("goal", changed.goal = BDC_MAXIMIZE);
    NAMES("goal", changed.goal = BDC_CONTOUR);
    NAMES("question", changed.goal = BDC_CUSTOM);
    NAMES("probes", changed.probes = &wide, changed.probe_count = 1);
    NAMES("results", changed.goal = BDC_MINIMIZE, changed.results = &result, changed.result_count = 1);
    NAMES("procedure", changed.procedure = BDC_PROCEDURE_PAPER, changed.candidates = &half,
          changed.candidate_count = 1);
    NAMES("cautious", changed.cautious = 1);
    NAMES("kernel", changed.kernel = BDC_KERNEL_MATERN32);
    NAMES("alpha", changed.alpha = 2);
    NAMES("fit", changed.fit = BDC_FIT_LEAVE_ONE_OUT);
    NAMES("lengths", changed.lengths = &half);
    NAMES("signal_deviation", changed.signal_deviation = 1);
    NAMES("one_length", changed.one_length = 1);
    NAMES("zero_mean", changed.zero_mean = 1);
    NAMES("no_warp", changed.no_warp = 1);
    NAMES("frequencies", changed.frequencies = 16);
}

TEST(four_unknowns_and_forty_readings_take_20_kib_in_float) {
    bdc_config config = line_config(40, 0);
    config.parameters = unit_box, config.parameter_count = 4;
    CHECK(bdc_size(&config) > 0 && bdc_size(&config) <= BY_PRECISION(40, 20) * 1024 + GAP_BYTES);
}

TEST(nan_at_an_untried_setting_only_makes_it_a_poor_rival) {
    for (int seed = 0; seed < 4; seed++) {
        bdc_config config = line_config(16, seed);
        config.formula = line_with_a_gap;
        bdc_study *study = after_run(&config, exact_line, 16);
        for (int i = 0; i < bdc_count(study); i++) CHECK(told(study, i).x[0] <= R(0.7));
        check_line_is_found(study, 0.05);
    }
}

RUN_TESTS(
    CASE(nan_at_an_untried_setting_only_makes_it_a_poor_rival), CASE(a_line_has_the_posterior_of_least_squares),
    CASE(predictions_answers_and_draws_follow_from_the_unknowns), CASE(each_unknown_is_uniform_on_its_scale_and_steps),
    CASE(the_ranges_are_copied_and_a_mean_is_not_rounded_to_steps), CASE(a_reading_counts_by_its_own_noise),
    CASE(a_coin_has_the_beta_posterior), CASE(a_threshold_is_bisected), CASE(only_the_wanted_unknowns_are_pursued),
    CASE(a_question_is_put_to_the_unknowns), CASE(without_a_formula_there_are_no_unknowns),
    CASE(reports_of_the_gaussian_process_are_invalid),
    CASE(misfit_is_the_root_mean_square_of_the_residuals_over_their_noise), CASE(a_wrong_formula_raises_the_alarm),
    CASE(a_wild_reading_raises_the_alarm_and_neither_moves_nor_collapses_the_posterior),
    CASE(there_is_no_misfit_without_a_stated_noise_or_a_reading), CASE(nan_at_a_told_setting_rules_those_values_out),
    CASE(nan_at_an_untried_setting_makes_it_a_poor_rival_for_pass_or_fail),
    CASE(with_no_values_left_asks_and_reports_are_empty), CASE(suggestions_keep_to_steps_and_max_move),
    CASE(candidates_are_repeated_only_if_readings_are_noisy), CASE(suggestions_are_allowed_and_keep_the_constraints),
    CASE(a_batch_goes_on_to_learn_something_else_and_no_report_counts_it),
    CASE(failures_are_learned_and_tell_nothing_of_the_unknowns), CASE(a_point_probe_is_chosen_by_its_noise_and_cost),
    CASE(slices_reports_removals_forgetting_and_loading_change_no_bit),
    CASE(a_removed_or_forgotten_reading_leaves_no_trace), CASE(a_save_loads_under_another_formula_or_none),
    CASE(wrong_unknowns_are_named), CASE(what_a_formula_cannot_use_is_named),
    CASE(four_unknowns_and_forty_readings_take_20_kib_in_float))
