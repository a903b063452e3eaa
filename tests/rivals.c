/* The rivals' figures, against independent ones: the definition of distance correlation over functions from bdc_draw,
 * with each goal's answer as the manual's table gives it, and the merit as bdc_rival defines it. */
#include "several.h"

enum { DRAWS = 384, SIDE = 6, MESH = SIDE * SIDE, MOST_RIVALS = MESH, READINGS = 6, DIRECTIONS = 12 };

/* ---- Distance correlation, by its definition ---- */

/* Some numbers for each drawn function. */
typedef struct {
    int dim;
    double rows[DRAWS][MESH];
} cloud;

typedef double distances[DRAWS][DRAWS];

/* Centred as Szekely and Rizzo (2014) do, so that many numbers do not bias the correlation. An exponent of 0
 * means 1, as in a config. */
static void find_distances(const cloud *c, double exponent, distances out) {
    double sums[DRAWS] = {0}, total = 0;
    for (int a = 0; a < DRAWS; a++)
        for (int b = 0; b < a; b++) {
            double squares = 0;
            for (int j = 0; j < c->dim; j++) squares += square(c->rows[a][j] - c->rows[b][j]);
            out[a][b] = exponent == 0 ? sqrt(squares) : pow(squares, exponent / 2);
            sums[a] += out[a][b], sums[b] += out[a][b], total += 2 * out[a][b];
        }
    for (int a = 0; a < DRAWS; a++)
        for (int b = 0; b < a; b++) out[a][b] += (total / (DRAWS - 1) - sums[a] - sums[b]) / (DRAWS - 2);
}

static double inner(distances first, distances second) {
    double sum = 0;
    for (int a = 0; a < DRAWS; a++)
        for (int b = 0; b < a; b++) sum += first[a][b] * second[a][b];
    return sum;
}

static double squared_correlation(distances a, distances b) { return inner(a, b) / sqrt(inner(a, a) * inner(b, b)); }

/* ---- Studies whose model is given, with too few readings for a local one ---- */

static bdc_real mesh[MESH][2];

static bdc_config on_the_mesh(bdc_goal goal, int seed) {
    static const bdc_real lengths[] = {R(0.4), R(0.4)};
    bdc_config config = search_in(unit_box, 2, READINGS);
    for (int i = 0; i < MESH; i++)
        mesh[i][0] = R(i % SIDE / (SIDE - 1.0)), mesh[i][1] = R(floor(i / (double)SIDE) / (SIDE - 1));
    config.candidates = mesh[0], config.candidate_count = MESH, config.goal = goal, config.seed = (uint64_t)seed;
    config.kernel = BDC_KERNEL_MATERN52, config.lengths = lengths, config.no_warp = 1, config.noise = BDC_NOISE_NONE;
    config.samples = 512, config.frequencies = 64, config.starts = 2;
    return config;
}

static int row_of(const bdc_real *x) {
    int row = 0;
    while (row < MESH - 1 && (mesh[row][0] != x[0] || mesh[row][1] != x[1])) row++;
    return row;
}

static double wave(const bdc_real *x) { return sin(5 * (double)x[0]) + cos(4 * (double)x[1]); }
static double slope(const bdc_real *x) { return (double)x[0] - sin(3 * (double)x[1]); }
static double passes(const bdc_real *x) { return wave(x) > 0; }

/* The config's seed places the readings. */
static bdc_study *with_readings(const bdc_config *config, objective *first, objective *second) {
    bdc_study *study = open_study(config);
    seed_chance((int)config->seed);
    for (int i = 0; i < READINGS; i++) {
        const bdc_real x[] = {R((i + uniform()) / READINGS), R(uniform())}, y[] = {R(first(x)), R(second(x))};
        CHECK(bdc_tell_results(study, x, y) == BDC_OK);
    }
    return study;
}

typedef struct {
    int count;
    bdc_real x[MOST_RIVALS + 1][2]; /* with room for the best reading */
    bdc_rival figures[MOST_RIVALS];
} shortlist;

/* Asks, and checks that the suggestion is the rival of greatest merit. */
static shortlist rivals_of(bdc_study *study) {
    shortlist list = {0};
    bdc_real x[2] = {0};
    bdc_probe probe = PROBE(BDC_PROBE_POINT, 0, 0);
    CHECK(bdc_ask_probe(study, x, &probe) == BDC_OK);
    if (!CHECK(bdc_rival_count(study) > 0 && bdc_rival_count(study) <= MOST_RIVALS)) return list;
    list.count = bdc_rival_count(study);
    for (int k = 0; k < list.count; k++) {
        CHECK(bdc_get_rival(study, k, list.x[k], list.figures + k) == BDC_OK);
        CHECK(k == 0 || list.figures[k].merit <= list.figures[k - 1].merit);
    }
    CHECK(x[0] == list.x[0][0] && x[1] == list.x[0][1] && same_probe(probe, list.figures[0].probe));
    return list;
}

/* ---- Distance correlations ---- */

static cloud answers, outcomes;
static distances between_answers, between_outcomes;
static bdc_real drawn[2][DRAWS][MOST_RIVALS + 1]; /* of each result, at the rivals */

/* `batch` names the functions. */
static void draw(bdc_study *study, uint64_t batch, const bdc_real *points, int count,
                 bdc_real (*out)[MOST_RIVALS + 1]) {
    for (uint64_t i = 0; i < DRAWS; i++) CHECK(bdc_draw(study, batch * DRAWS + i, points, count, out[i]) == BDC_OK);
}

/* The sampling error of either side is about 0.04. The mean of several is held more closely than each. */
static double total_error;
static int compared;

static void compare(const bdc_rival *rival, double exponent) {
    find_distances(&outcomes, exponent, between_outcomes);
    const double wanted = squared_correlation(between_answers, between_outcomes);
    CHECK_NEAR(square((double)rival->dcor), wanted, 0.22);
    total_error += fabs(square((double)rival->dcor) - wanted), compared++;
}

static void check_the_mean_error(int fewest) {
    if (CHECK(compared >= fewest)) CHECK_NEAR(total_error / compared, 0, 0.09);
    total_error = compared = 0;
}

/* The first result's draws are the outcomes. */
static void compare_rivals(const shortlist *list, double exponent) {
    find_distances(&answers, exponent, between_answers);
    outcomes.dim = 1;
    for (int k = 0; k < list->count; k++) {
        for (int i = 0; i < DRAWS; i++) outcomes.rows[i][0] = (double)drawn[0][i][k];
        compare(list->figures + k, exponent);
    }
}

static void check_searches(bdc_rule rule) {
    for (int seed = 1; seed <= 6; seed++) {
        bdc_config config = on_the_mesh((bdc_goal)(seed % 2), seed);
        const bdc_real sign = config.goal == BDC_MAXIMIZE ? 1 : -1;
        config.rule = rule;
        if (seed > 2) config.candidates = NULL, config.candidate_count = 0;
        bdc_study *study = with_readings(&config, wave, wave);
        shortlist list = rivals_of(study);
        CHECK(bdc_best(study, list.x[list.count], NULL) == BDC_OK);
        draw(study, config.seed, list.x[0], list.count + 1, drawn[0]);
        answers.dim = rule == BDC_RULE_X ? 2 : 1;
        for (int i = 0; i < DRAWS; i++) {
            int top = 0;
            for (int k = 1; k <= list.count; k++)
                if (sign * drawn[0][i][k] > sign * drawn[0][i][top]) top = k;
            for (int j = 0; j < answers.dim; j++)
                answers.rows[i][j] = (double)(rule == BDC_RULE_X ? list.x[top][j] : drawn[0][i][top]);
        }
        compare_rivals(&list, 0);
    }
    check_the_mean_error(10);
}

TEST(a_search_correlates_with_the_best_value) { check_searches(BDC_RULE_DEFAULT); }
TEST(or_with_its_place) { check_searches(BDC_RULE_X); }

static void two_differences(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    answer[0] = sample->values[7] - sample->values[10], answer[1] = sample->values[30] - sample->values[35];
}

/* The inverse of the normal distribution, by bisection. */
static double probit(double share) {
    double z = 0;
    for (int k = 0; k < 16; k++) z += ldexp(erfc(-z / sqrt(2)) / 2 < share ? 4 : -4, -k);
    return z;
}

static void check_survey(bdc_config config, objective *f) {
    static bdc_real functions[DRAWS][MOST_RIVALS + 1];
    config.question = two_differences, config.answer_dim = 2;
    bdc_study *study = with_readings(&config, f, f);
    const shortlist list = rivals_of(study);
    draw(study, config.seed, mesh[0], MESH, functions);
    answers.dim = config.goal == BDC_CUSTOM ? 2 : MESH;
    for (int i = 0; i < DRAWS; i++) {
        const bdc_sample sample = {.points = mesh[0], .values = functions[i], .count = MESH, .dim = 2};
        for (int k = 0; k < list.count; k++) {
            const bdc_real value = functions[i][row_of(list.x[k])];
            drawn[0][i][k] = config.noise == BDC_NOISE_PASS_FAIL ? R(probit((double)value)) : value;
        }
        if (config.goal == BDC_CUSTOM) two_differences(&sample, functions[i], NULL);
        for (int j = 0; j < answers.dim; j++)
            answers.rows[i][j] = config.goal == BDC_CONTOUR ? functions[i][j] > config.level : (double)functions[i][j];
    }
    compare_rivals(&list, (double)config.exponent);
}

TEST(an_estimate_correlates_with_the_whole_function) {
    for (int seed = 1; seed <= 3; seed++) check_survey(on_the_mesh(BDC_ESTIMATE, seed), wave);
    check_the_mean_error(3);
}

TEST(the_distances_are_raised_to_the_exponent) {
    for (int seed = 1; seed <= 2; seed++) {
        bdc_config config = on_the_mesh(BDC_ESTIMATE, seed);
        config.exponent = R(0.1);
        check_survey(config, wave);
    }
    check_the_mean_error(2);
}

TEST(a_contour_correlates_with_where_it_is_above_the_level) {
    for (int seed = 1; seed <= 3; seed++) {
        bdc_config config = on_the_mesh(BDC_CONTOUR, seed);
        config.level = R(seed % 2 ? 1.5 : -1.5);
        check_survey(config, wave);
    }
    check_the_mean_error(3);
}

TEST(so_does_one_of_passes_and_failures) {
    for (int seed = 1; seed <= 3; seed++) {
        bdc_config config = on_the_mesh(BDC_CONTOUR, seed);
        config.noise = BDC_NOISE_PASS_FAIL, config.kernel = BDC_KERNEL_DEFAULT, config.level = R(0.7);
        check_survey(config, passes);
    }
    check_the_mean_error(3);
}

TEST(a_question_correlates_with_its_numbers) {
    check_survey(on_the_mesh(BDC_CUSTOM, 1), wave);
    check_the_mean_error(MESH / 2);
}

static void only_if_high_there(const bdc_sample *sample, bdc_real *answer, void *user) {
    *answer = sample->values[MESH - 1] > *(const bdc_real *)user ? 1 : R(MISSING);
}

/* The outcome at that point decides it. The squared distance correlation of a normal with its sign is
 * (sqrt(2) - 1) / sqrt(1 + pi / 3 - sqrt(3)). */
TEST(to_have_no_answer_is_an_answer_too) {
    bdc_config config = on_the_mesh(BDC_CUSTOM, 1);
    bdc_real median = 0;
    config.question = only_if_high_there, config.user = &median;
    bdc_study *study = with_readings(&config, wave, wave);
    CHECK(bdc_predict(study, mesh[MESH - 1], &median, NULL) == BDC_OK);
    const shortlist list = rivals_of(study);
    CHECK(row_of(list.x[0]) == MESH - 1);
    CHECK_NEAR(square((double)list.figures[0].dcor), 0.7378, 0.1);
}

typedef struct {
    double mean, squares;
    int count;
} spread;

static void note_the_spread(const bdc_sample *sample, bdc_real *answer, void *user) {
    spread *seen = user;
    *answer = sample->values[0];
    seen->squares += square((double)*answer - seen->mean), seen->count++;
}

TEST(while_choosing_a_question_sees_samples_of_the_posterior) {
    bdc_config config = on_the_mesh(BDC_CUSTOM, 1);
    bdc_real mean = 0, deviation = 1;
    spread seen = {0, 0, 0};
    config.question = note_the_spread, config.user = &seen, config.rivals = 2;
    bdc_study *study = with_readings(&config, wave, wave);
    CHECK(bdc_predict(study, mesh[0], &mean, &deviation) == BDC_OK);
    seen.mean = (double)mean;
    asked(study);
    CHECK_NEAR(sqrt(seen.squares / seen.count) / (double)deviation, 1, 0.15);
}

/* Raises each of `reaches` to how far a pair of results reaches along its direction, from the worst of each
 * towards the best. Both are minimised. */
static void reach(double *reaches, const bdc_real *y, double (*ends)[2]) {
    for (int d = 0; d < DIRECTIONS; d++) {
        const double angle = 1.5707963 * (d + 0.5) / DIRECTIONS, weights[] = {cos(angle), sin(angle)};
        double least = ENDLESS;
        for (int r = 0; r < 2; r++)
            least = fmin(least, (ends[r][1] - (double)y[r]) / (ends[r][1] - ends[r][0]) / weights[r]);
        reaches[d] = fmax(reaches[d], least);
    }
}

/* Each result's best on the front, and a little past its worst there. */
static void find_ends(bdc_study *study, double (*ends)[2]) {
    int numbers[READINGS], count = 0;
    CHECK(bdc_front(study, numbers, &count) == BDC_OK && count > 1);
    for (int r = 0; r < 2; r++) {
        ends[r][0] = ENDLESS, ends[r][1] = -ENDLESS;
        for (int i = 0; i < count; i++) {
            bdc_real y[2] = {0};
            CHECK(bdc_get_results(study, numbers[i], y) == BDC_OK);
            ends[r][0] = fmin(ends[r][0], (double)y[r]), ends[r][1] = fmax(ends[r][1], (double)y[r]);
        }
        ends[r][1] += 0.2 * (ends[r][1] - ends[r][0]);
    }
}

/* bdc_draw is of the first result, so a second study has the results the other way round. */
static void draw_both(bdc_study *study, bdc_config config, const shortlist *list) {
    const bdc_result swapped[] = {config.results[1], config.results[0]};
    config.results = swapped;
    draw(study, 2 * config.seed, list->x[0], list->count, drawn[0]);
    draw(with_readings(&config, slope, wave), 2 * config.seed + 1, list->x[0], list->count, drawn[1]);
}

/* An objective's outcome counts in its own deviations, and that of an upper limit by whether it is kept. */
static void compare_pairs(bdc_study *study, const bdc_config *config, const shortlist *list) {
    find_distances(&answers, 0, between_answers);
    outcomes.dim = 2;
    for (int k = 0; k < list->count; k++) {
        bdc_real deviations[2] = {1, 1};
        CHECK(bdc_predict_results(study, list->x[k], NULL, deviations) == BDC_OK);
        for (int r = 0; r < 2; r++)
            for (int i = 0; i < DRAWS; i++)
                outcomes.rows[i][r] = is_limit(config->results + r)
                                          ? copysign(1, (double)(drawn[r][i][k] - config->results[r].value))
                                          : (double)(drawn[r][i][k] / deviations[r]);
        compare(list->figures + k, 0);
    }
}

TEST(a_front_correlates_with_how_far_it_would_reach) {
    static const bdc_result both[] = {LOWEST, LOWEST};
    for (int seed = 1; seed <= 4; seed++) {
        bdc_config config = on_the_mesh(BDC_MINIMIZE, seed);
        config.results = both, config.result_count = 2;
        bdc_study *study = with_readings(&config, wave, slope);
        const shortlist list = rivals_of(study);
        double ends[2][2], so_far[DIRECTIONS] = {0};
        find_ends(study, ends);
        draw_both(study, config, &list);
        for (int i = 0; i < READINGS; i++) {
            bdc_real y[2] = {0};
            CHECK(bdc_get_results(study, i, y) == BDC_OK);
            reach(so_far, y, ends);
        }
        answers.dim = DIRECTIONS;
        for (int i = 0; i < DRAWS; i++) {
            memcpy(answers.rows[i], so_far, sizeof so_far);
            for (int k = 0; k < list.count; k++)
                reach(answers.rows[i], (bdc_real[]){drawn[0][i][k], drawn[1][i][k]}, ends);
        }
        compare_pairs(study, &config, &list);
    }
    check_the_mean_error(6);
}

TEST(under_a_limit_only_the_rivals_that_keep_it_reach_further) {
    static const bdc_result limited[] = {LOWEST, AT_MOST(0)};
    for (int seed = 1; seed <= 6; seed++) {
        bdc_config config = on_the_mesh(BDC_MINIMIZE, seed);
        config.results = limited, config.result_count = 2, config.rivals = 2;
        bdc_study *study = with_readings(&config, wave, slope);
        const shortlist list = rivals_of(study);
        const double so_far = best_value(study);
        draw_both(study, config, &list);
        answers.dim = 1;
        for (int i = 0; i < DRAWS; i++) {
            answers.rows[i][0] = so_far;
            for (int k = 0; k < list.count; k++)
                if (drawn[1][i][k] <= 0) answers.rows[i][0] = fmin(answers.rows[i][0], (double)drawn[0][i][k]);
        }
        compare_pairs(study, &config, &list);
    }
    check_the_mean_error(6);
}

TEST(until_a_reading_keeps_the_limit_the_answer_is_whether_a_rival_does) {
    for (int seed = 1; seed <= 3; seed++) {
        bdc_config config = on_the_mesh(BDC_MINIMIZE, seed);
        const bdc_result limited[] = {LOWEST, AT_MOST(best_value(with_readings(&config, slope, slope)) - 0.01)};
        config.results = limited, config.result_count = 2, config.rivals = 1;
        bdc_study *study = with_readings(&config, wave, slope);
        const shortlist list = rivals_of(study);
        draw_both(study, config, &list);
        answers.dim = 1;
        for (int i = 0; i < DRAWS; i++) answers.rows[i][0] = drawn[1][i][0] <= limited[1].value;
        compare_pairs(study, &config, &list);
    }
    check_the_mean_error(3);
}

/* ---- Merits ---- */

TEST(with_any_roles_the_rival_of_greatest_merit_is_taken) {
    static const bdc_result roles[][2] = {{LOWEST, HIGHEST}, {LOWEST, AT_MOST(0)}, {TARGET(0.3), AT_LEAST(-0.5)}};
    for (int r = 0; r < COUNT(roles); r++) {
        int contested = 0;
        for (int seed = 1; seed <= 24; seed++) {
            bdc_config config = results_in(unit_box, 2, READINGS, roles[r], 2);
            config.seed = (uint64_t)seed, config.noise = BDC_NOISE_NONE;
            const shortlist list = rivals_of(with_readings(&config, wave, slope));
            for (int k = 0; k < list.count; k++)
                CHECK_NEAR(list.figures[k].merit, square((double)list.figures[k].dcor), 0.01);
            contested += list.count > 1 && list.figures[0].merit > list.figures[list.count - 1].merit;
        }
        CHECK(contested >= 3);
    }
}

TEST(under_every_goal_merit_is_divided_by_cost) {
    static const bdc_probe probes[] = {{BDC_PROBE_POINT, 0, 0, 4, 0}, {BDC_PROBE_BOX, R(0.3), 0, R(2.5), 0}};
    for (int goal = BDC_MINIMIZE; goal <= BDC_CUSTOM; goal++) {
        bdc_config config = on_the_mesh((bdc_goal)goal, 1);
        config.probes = probes, config.probe_count = 2, config.rivals = 4, config.samples = 64;
        config.question = two_differences, config.answer_dim = 2, config.frequencies = 400;
        const shortlist list = rivals_of(with_readings(&config, wave, wave));
        CHECK(list.figures[0].dcor > R(0.1));
        for (const bdc_rival *rival = list.figures; rival < list.figures + list.count; rival++) {
            const double wanted = square((double)rival->dcor) / (double)rival->probe.cost;
            CHECK_NEAR(rival->merit, wanted, 0.1 * wanted); /* detail past the last frequency counts as noise */
        }
    }
}

/* A map is discounted further while much of it is unknown. */
TEST(under_every_goal_merit_is_discounted_for_noise) {
    for (int goal = BDC_MINIMIZE; goal <= BDC_CUSTOM; goal++) {
        bdc_config config = on_the_mesh((bdc_goal)goal, 1);
        config.noise = BDC_NOISE_PRESENT, config.noise_deviation = R(0.8), config.signal_deviation = 1;
        config.question = two_differences, config.answer_dim = 2, config.samples = 64;
        bdc_study *study = with_readings(&config, wave, wave);
        const shortlist list = rivals_of(study);
        CHECK(list.figures[0].dcor > R(0.1) && list.figures[0].merit > 0);
        for (int k = 0; k < list.count; k++) {
            bdc_real deviation = 0;
            CHECK(bdc_predict(study, list.x[k], NULL, &deviation) == BDC_OK);
            const double variance = square((double)deviation), merit = (double)list.figures[k].merit;
            const double wanted = square((double)list.figures[k].dcor) * variance / (variance + square(0.8));
            CHECK(merit <= 1.02 * wanted);
            CHECK(merit >= 0.98 * wanted || goal == BDC_ESTIMATE || goal == BDC_CONTOUR);
        }
    }
}

RUN_TESTS(CASE(a_search_correlates_with_the_best_value), CASE(or_with_its_place),
          CASE(an_estimate_correlates_with_the_whole_function),
          CASE(a_contour_correlates_with_where_it_is_above_the_level), CASE(so_does_one_of_passes_and_failures),
          CASE(the_distances_are_raised_to_the_exponent), CASE(to_have_no_answer_is_an_answer_too),
          CASE(a_question_correlates_with_its_numbers), CASE(while_choosing_a_question_sees_samples_of_the_posterior),
          CASE(a_front_correlates_with_how_far_it_would_reach),
          CASE(under_a_limit_only_the_rivals_that_keep_it_reach_further),
          CASE(until_a_reading_keeps_the_limit_the_answer_is_whether_a_rival_does),
          CASE(with_any_roles_the_rival_of_greatest_merit_is_taken), CASE(under_every_goal_merit_is_divided_by_cost),
          CASE(under_every_goal_merit_is_discounted_for_noise))
