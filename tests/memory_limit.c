/* memory_limit: a study keeps within it, keeps what the user set, and still does its job. */
#include "studies.h"

#define SMALL_PART (BY_PRECISION(64, 32) * 1024 + GAP_BYTES)
static const bdc_probe two_points[] = {{.noise = R(0.1)}, {.noise = R(0.02), .cost = 4}};

/* Where a curve first reaches 1, or the end of the axis. */
static void first_crossing(const bdc_sample *sample, bdc_real *answer, void *user) {
    const bdc_real *x = sample->points, *y = sample->values;
    int i = 0;
    (void)user;
    while (i < sample->count - 1 && y[i] < 1) i++;
    *answer = x[i];
    if (i > 0 && y[i] >= 1) *answer -= (x[i] - x[i - 1]) * (y[i] - 1) / (y[i] - y[i - 1]);
}

static bdc_real proportional(const bdc_real *x, const bdc_real *unknowns, void *user) {
    (void)user;
    return unknowns[0] * x[0];
}

static void last_value(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)user;
    *answer = sample->parameters ? sample->parameters[0] : sample->values[sample->count - 1];
}

/* ---- The size ---- */

static bdc_config random_config(void) {
    enum { POINT_PROBES, WIDE_PROBE, PASS_FAIL, RESULTS, CONSTRAINT, FORMULA, KINDS = 8 };
    static const bdc_probe wide = PROBE(BDC_PROBE_BOX, 0.2, 0);
    static const bdc_result results[] = {{.role = BDC_ROLE_MINIMIZE}, {.role = BDC_ROLE_MAXIMIZE}};
    static const bdc_real ones[MOST_AXES] = {1, 1, 1, 1};
    static const bdc_constraint rule = {ones, 0, R(0.9)};
    const int kind = below(KINDS), dim = 1 + below(kind == WIDE_PROBE ? 2 : MOST_AXES);
    bdc_config config = search_in(unit_box, dim, 8 + below(60));
    config.goal = (bdc_goal)(kind == RESULTS   ? 0
                             : kind == FORMULA ? BDC_ESTIMATE + 2 * below(2)
                                               : below(BDC_CUSTOM + 1));
    if (config.goal == BDC_CUSTOM) config.question = last_value;
    if (config.goal == BDC_CONTOUR) config.level = R(0.5);
    if (kind == POINT_PROBES) config.probes = two_points, config.probe_count = COUNT(two_points);
    if (kind == WIDE_PROBE) config.probes = &wide, config.probe_count = 1;
    if (kind == PASS_FAIL && config.goal != BDC_CUSTOM) config.noise = BDC_NOISE_PASS_FAIL;
    if (kind == RESULTS) config.results = results, config.result_count = COUNT(results);
    if (kind == CONSTRAINT) config.constraints = &rule, config.constraint_count = 1;
    if (kind == FORMULA) config.formula = proportional, config.parameters = unit_box, config.parameter_count = 1;
    return config;
}

static size_t size_within(bdc_config config, size_t limit) {
    config.memory_limit = limit;
    return bdc_size(&config);
}

static size_t least_limit(bdc_config config) {
    size_t refused = 1, met = 2 * bdc_size(&config);
    while (met - refused > 1) {
        const size_t middle = (refused + met) / 2;
        *(size_within(config, middle) > 0 ? &met : &refused) = middle;
    }
    return met;
}

TEST(every_limit_from_the_least_up_is_kept) {
    for (int seed = 0; seed < 200; seed++) {
        seed_chance(seed);
        const bdc_config config = random_config();
        REQUIRE(bdc_check(&config) == NULL);
        const size_t unlimited = bdc_size(&config), least = least_limit(config);
        CHECK(least < unlimited);
        for (int k = 0; k < 8; k++) {
            const size_t limit = (size_t)((double)least * pow(2.0 * (double)unlimited / (double)least, uniform()));
            const size_t size = size_within(config, limit);
            CHECK(size > 0 && size <= limit && size <= unlimited);
        }
        CHECK(size_within(config, 2 * unlimited) == unlimited && size_within(config, SIZE_MAX) == unlimited);
    }
}

TEST(a_limit_that_is_too_small_is_refused_in_words) {
    static unsigned char memory[SMALL_PART];
    for (int seed = 0; seed < 20; seed++) {
        seed_chance(seed);
        bdc_config config = random_config();
        bdc_study *study = NULL;
        config.memory_limit = seed % 2 ? 1 : least_limit(config) - 1;
        const char *fault = bdc_check(&config);
        CHECK(fault && strstr(fault, "memory_limit"));
        CHECK(bdc_init(&study, &config, memory, sizeof memory) == BDC_INVALID);
    }
}

/* Some of its readings fail, so that the classifier's rows are used. */
static void run_any_study(const bdc_config *config, int steps) {
    bdc_study *study = open_study(config);
    for (int i = 0; i < steps; i++) {
        bdc_real x[MOST_AXES] = {0};
        bdc_probe probe;
        REQUIRE(bdc_ask_probe(study, x, &probe) == BDC_OK);
        for (int j = 0; j < config->dim; j++) CHECK(x[j] >= 0 && x[j] <= 1);
        const bdc_real y[] = {config->noise == BDC_NOISE_PASS_FAIL ? R(x[0] > R(0.4)) : R(ripple(x)), x[0]};
        CHECK((i % 5 == 4        ? bdc_tell_failed(study, x)
               : config->results ? bdc_tell_results(study, x, y)
                                 : bdc_tell_probe(study, x, &probe, y[0])) == BDC_OK);
    }
    CHECK(bdc_answer(study, NULL, NULL) == BDC_OK);
    close_study(study);
}

TEST(the_smallest_study_of_every_kind_runs) {
    for (int seed = 0; seed < 40; seed++) {
        seed_chance(seed);
        bdc_config config = random_config();
        config.capacity = 20;
        config.memory_limit = least_limit(config);
        run_any_study(&config, config.capacity);
    }
}

TEST(a_generous_limit_changes_no_suggestion) {
    for (int goal = BDC_MINIMIZE; goal <= BDC_CONTOUR; goal++) {
        bdc_config config = search_in(unit_box, 1, 8);
        config.goal = (bdc_goal)goal;
        const bdc_study *unlimited = after_run(&config, ripple, 8);
        config.memory_limit = 2 * bdc_size(&config);
        CHECK(same_path(unlimited, after_run(&config, ripple, 8)));
    }
}

/* ---- What the user has set ---- */

static int questions_put, points_seen;

static void count_questions(const bdc_sample *sample, bdc_real *answer, void *user) {
    questions_put++, points_seen = sample->count;
    last_value(sample, answer, user);
}

/* Counts in one ask of a study that is as small as it can be. Gives its rivals. */
static int ask_smallest(bdc_config config) {
    config.memory_limit = least_limit(config);
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 10; i++) tell(study, i / 9.0, sin(3 * i));
    questions_put = 0;
    asked(study);
    return bdc_rival_count(study);
}

TEST(only_the_defaults_shrink) {
    enum { MESH = 100, SAMPLES = 96, RIVALS = 40 };
    bdc_config defaults = search_in(unit_box, 1, 12);
    defaults.goal = BDC_CUSTOM, defaults.question = count_questions;
    bdc_config config = defaults;
    CHECK(ask_smallest(config) < RIVALS / 2 && points_seen < MESH && questions_put < SAMPLES);
    config.mesh = MESH;
    CHECK(ask_smallest(config) < RIVALS / 2 && points_seen == MESH && questions_put < SAMPLES);
    config.samples = SAMPLES;
    CHECK(ask_smallest(config) < RIVALS / 2 && points_seen == MESH && questions_put == SAMPLES);
    config.rivals = RIVALS;
    CHECK(ask_smallest(config) > RIVALS / 2 && points_seen == MESH && questions_put == SAMPLES);
}

TEST(with_every_size_set_the_suggestions_stay) {
    static const bdc_probe wide = PROBE(BDC_PROBE_BOX, 0.2, 0);
    bdc_config config = search_in(unit_box, 1, 8);
    config.goal = BDC_ESTIMATE, config.probes = &wide, config.probe_count = 1;
    config.mesh = 40, config.samples = 32, config.rivals = 3, config.frequencies = 48;
    const bdc_study *unlimited = after_run(&config, ripple, 8);
    config.memory_limit = least_limit(config);
    CHECK(same_path(unlimited, after_run(&config, ripple, 8)));
}

/* ---- What it costs ---- */

static double phase;
static double wavy(double x) {
    return sin(11 * x + phase) + 0.5 * sin(29 * x + 2 * phase) + exp(-square((x - 0.6) / 0.05));
}

/* The share of the curve's variance that a map from 24 readings explains. */
static double r_squared(const bdc_config *config) {
    enum { POINTS = 200 };
    bdc_study *study = open_study(config);
    double sum = 0, squares = 0, missed = 0;
    for (int i = 0; i < config->capacity; i++) {
        bdc_real x = 0;
        bdc_probe probe = {.shape = BDC_PROBE_POINT};
        CHECK(bdc_ask_probe(study, &x, &probe) == BDC_OK);
        CHECK(bdc_tell_probe(study, &x, &probe, R(wavy((double)x) + (double)probe.noise * normal())) == BDC_OK);
    }
    for (int i = 0; i < POINTS; i++) {
        const double x = (i + 0.5) / POINTS, y = wavy(x);
        sum += y, squares += y * y, missed += square(y - mean_at(study, x));
    }
    close_study(study);
    return 1 - missed / (squares - sum * sum / POINTS);
}

TEST(a_map_of_one_axis_fits_a_small_part_and_loses_little) {
    enum { SEEDS = 3 };
    for (int probes = 0; probes <= 2; probes++) {
        double unlimited = 0, limited = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            bdc_config config = search_in(unit_box, 1, 24);
            config.goal = BDC_ESTIMATE, config.seed = (uint64_t)seed;
            config.probes = probes ? two_points : NULL, config.probe_count = probes;
            phase = 2 * seed;
            REQUIRE(bdc_size(&config) > SMALL_PART);
            seed_chance(seed), unlimited += r_squared(&config) / SEEDS;
            config.memory_limit = SMALL_PART;
            seed_chance(seed), limited += r_squared(&config) / SEEDS;
        }
        CHECK(unlimited > 0.9 && limited >= unlimited - 0.05);
    }
}

/* It rises through 1 at x = 0.43, after it has come near, and later falls back and crosses again. */
static double crosses_twice(const bdc_real *x) {
    const double past = (double)x[0] - 0.43;
    return 1 + 2 * past + (0.5 + 0.8 * past) * sin(20 * past);
}

TEST(a_first_crossing_is_still_found_in_a_small_part) {
    for (int seed = 0; seed < 6; seed++) {
        bdc_config config = search_in(unit_box, 1, 24);
        bdc_real crossing = 0;
        config.goal = BDC_CUSTOM, config.question = first_crossing, config.seed = (uint64_t)seed;
        config.memory_limit = SMALL_PART;
        CHECK(bdc_answer(after_run(&config, crosses_twice, 24), &crossing, NULL) == BDC_OK);
        CHECK_NEAR(crossing, 0.43, 0.01);
    }
}

RUN_TESTS(CASE(every_limit_from_the_least_up_is_kept), CASE(a_limit_that_is_too_small_is_refused_in_words),
          CASE(the_smallest_study_of_every_kind_runs), CASE(a_generous_limit_changes_no_suggestion),
          CASE(only_the_defaults_shrink), CASE(with_every_size_set_the_suggestions_stay),
          CASE(a_map_of_one_axis_fits_a_small_part_and_loses_little),
          CASE(a_first_crossing_is_still_found_in_a_small_part))
