/* Other questions and other sensors, each on a problem whose answer has a closed form. */
#include "studies.h"

#define PI 3.141592653589793
enum { SEEDS = 5, MOST = SEEDS - 1 }; /* what is left to chance must work on most seeds */

static bdc_config config_for(bdc_goal goal, int dim, int capacity, int seed) {
    bdc_config config = search_in(unit_box, dim, capacity);
    config.goal = goal, config.seed = (uint64_t)seed, config.edge = BDC_EDGE_REFLECT;
    config.frequencies = dim == 2 ? 400 : 0, config.mesh = 256; /* for speed */
    seed_chance(seed);
    return config;
}

static double answer_of(bdc_study *study) {
    bdc_real mean = 0;
    CHECK(bdc_answer(study, &mean, NULL) == BDC_OK);
    return (double)mean;
}

/* Reads f with the probes that the study asks for, noise and all. */
static bdc_study *after_survey(const bdc_config *config, objective *f) {
    enum { ORDER = 20, NODES = ORDER * ORDER };
    bdc_study *study = open_study(config);
    for (int i = 0; i < config->capacity; i++) {
        bdc_real x[2] = {0}, nodes[2 * NODES], weights[NODES];
        bdc_probe probe = PROBE(BDC_PROBE_POINT, 0, 0);
        CHECK(bdc_ask_probe(study, x, &probe) == BDC_OK);
        if (!CHECK(bdc_quadrature(config, x, &probe, ORDER, nodes, weights) == BDC_OK)) break;
        double y = (double)probe.noise * normal();
        for (size_t k = 0; k < bdc_quadrature_count(&probe, config->dim, ORDER); k++)
            y += (double)weights[k] * f(nodes + k * (size_t)config->dim);
        CHECK(bdc_tell_probe(study, x, &probe, R(y)) == BDC_OK);
    }
    return study;
}

static int uses_of(const bdc_study *study, bdc_probe probe) {
    int uses = 0;
    for (int i = 0; i < bdc_count(study); i++) uses += same_probe(reading_of(study, i).probe, probe);
    return uses;
}

/* ---- The user's own question ---- */

/* It rises through 1 where 11 x = 7 pi / 6, and again a turn later. */
static double wave(const bdc_real *x) { return -2 * sin(11 * (double)x[0]); }
#define WAVE_CROSSING (7 * PI / 66)

/* NaN if there is none. */
static void first_crossing(const bdc_sample *sample, bdc_real *answer, void *user) {
    const bdc_real *x = sample->points, *y = sample->values;
    (void)user;
    *answer = R(NAN);
    for (int i = sample->count - 1; i > 0; i--)
        if (y[i - 1] < 1 && y[i] >= 1) *answer = x[i] - (x[i] - x[i - 1]) * (y[i] - 1) / (y[i] - y[i - 1]);
}

TEST(a_crossing_is_found_far_more_closely_than_readings_are_spaced) {
    int found = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_config config = config_for(BDC_CUSTOM, 1, 12, seed);
        config.question = first_crossing;
        found += fabs(answer_of(after_run(&config, wave, 12)) - WAVE_CROSSING) < 2e-4;
    }
    CHECK(found >= MOST);
}

TEST(noisy_readings_gather_at_the_crossing) {
    const bdc_probe noisy = {BDC_PROBE_POINT, 0, 0, 0, R(0.05)};
    bdc_config config = config_for(BDC_CUSTOM, 1, 24, 0);
    config.question = first_crossing, config.probes = &noisy, config.probe_count = 1;
    bdc_study *study = after_survey(&config, wave);
    int close = 0;
    for (int i = 0; i < 24; i++) close += fabs((double)told(study, i).x[0] - WAVE_CROSSING) < 0.03;
    CHECK(close >= 8);
    CHECK_NEAR(answer_of(study), WAVE_CROSSING, 0.01);
}

static void both_ends(const bdc_sample *sample, bdc_real *answer, void *calls) {
    ++*(int *)calls;
    answer[0] = sample->values[0], answer[1] = sample->values[sample->count - 1];
}

TEST(each_number_of_an_answer_has_its_own_doubt) {
    int calls = 0;
    bdc_real means[2] = {0}, deviations[2] = {0};
    bdc_config config = config_for(BDC_CUSTOM, 1, 8, 0);
    config.question = both_ends, config.answer_dim = 2, config.user = &calls;
    bdc_study *study = open_study(&config);
    for (int i = 0; i < 8; i++) tell(study, 0.07 * i, 5 + sin(0.77 * i));
    REQUIRE(bdc_answer(study, means, deviations) == BDC_OK);
    CHECK(calls > 0);
    CHECK_NEAR(means[0], 5, 0.02);
    CHECK(deviations[1] > 10 * deviations[0]);
    CHECK(asked(study).x[0] > R(0.9));
}

static void never_answers(const bdc_sample *sample, bdc_real *answer, void *user) {
    (void)sample, (void)user;
    *answer = R(NAN);
}

TEST(a_question_without_an_answer_still_leads_to_new_points) {
    bdc_config config = config_for(BDC_CUSTOM, 1, 10, 0);
    config.question = never_answers;
    bdc_study *study = after_run(&config, wave, 10);
    CHECK(repeats_in(study) == 0);
    CHECK(isnan(answer_of(study)));
}

/* ---- Contours ---- */

static double dome(const bdc_real *x) { return -square((double)x[0] - 0.45) - square((double)x[1] - 0.55); }

TEST(a_contour_encloses_the_area_of_its_circle) {
    bdc_config config = config_for(BDC_CONTOUR, 2, 24, 0);
    config.level = R(-0.09);
    CHECK_NEAR(answer_of(after_run(&config, dome, 24)), PI * 0.09, 0.02);
}

TEST(a_contour_can_be_learned_from_disks_alone) {
    const bdc_probe disk = PROBE(BDC_PROBE_DISK, 0.1, 0);
    bdc_config config = config_for(BDC_CONTOUR, 2, 24, 0);
    config.level = R(-0.09), config.probes = &disk, config.probe_count = 1;
    CHECK_NEAR(answer_of(after_survey(&config, dome)), PI * 0.09, 0.03);
}

TEST(a_level_far_beyond_the_function_has_all_of_it_on_one_side) {
    for (int side = 0; side < 2; side++) {
        bdc_config config = config_for(BDC_CONTOUR, 1, 10, 0);
        config.level = side ? R(-1e9) : R(1e9);
        bdc_study *study = after_run(&config, wave, 10);
        CHECK(repeats_in(study) == 0);
        CHECK_NEAR(answer_of(study), side, 1e-6);
    }
}

/* ---- Sensors ---- */

static double hills(const bdc_real *x) { return 2 * sin(8 * (double)x[0] + 1) * cos(7 * (double)x[1]); }

TEST(a_sharp_probe_is_bought_only_while_it_is_worth_its_price) {
    enum { READINGS = 16 };
    bdc_probe disks[] = {{BDC_PROBE_DISK, R(0.15), 0, 1, R(0.5)}, {BDC_PROBE_DISK, R(0.03), 0, R(1.1), R(0.02)}};
    bdc_config config = config_for(BDC_ESTIMATE, 2, READINGS, 0);
    config.probes = disks, config.probe_count = COUNT(disks);
    CHECK(uses_of(after_survey(&config, hills), disks[1]) >= READINGS * 3 / 4);
    disks[1].cost = 1000;
    CHECK(uses_of(after_survey(&config, hills), disks[1]) <= READINGS / 4);
}

static double spot[2], spot_width;

static double bump(const bdc_real *x) {
    return exp(-square(hypot((double)x[0] - spot[0], (double)x[1] - spot[1]) / spot_width) / 2);
}

static void hide_bump(double width) {
    spot_width = width;
    for (int j = 0; j < 2; j++) spot[j] = 0.25 + 0.5 * uniform();
}

TEST(a_search_zooms_in_on_a_narrow_peak) {
    const bdc_probe disks[] = {{BDC_PROBE_POINT, 0, 0, 0, R(0.005)},
                               {BDC_PROBE_DISK, R(0.08), 0, 0, R(0.005)},
                               {BDC_PROBE_DISK, R(0.2), 0, 0, R(0.005)}};
    int found = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        bdc_config config = config_for(BDC_MAXIMIZE, 2, 30, seed);
        config.probes = disks, config.probe_count = COUNT(disks), config.frequencies = 1000;
        hide_bump(0.04);
        found += bump(best(after_survey(&config, bump)).x) > exp(-0.5);
    }
    CHECK(found >= MOST);
}

TEST(lines_alone_show_where_a_body_is) {
    bdc_probe lines[4];
    for (int k = 0; k < COUNT(lines); k++) lines[k] = (bdc_probe){BDC_PROBE_LINE, 1, R(PI * k / 4), 0, R(0.005)};
    bdc_config config = config_for(BDC_ESTIMATE, 2, 30, 0);
    config.probes = lines, config.probe_count = COUNT(lines);
    hide_bump(0.1);
    bdc_study *study = after_survey(&config, bump);
    double missed = 0, all = 0;
    for (int i = 0; i < 400; i++) {
        bdc_real x[2], mean = 0;
        for (int j = 0; j < 2; j++) x[j] = R(uniform());
        CHECK(bdc_predict(study, x, &mean, NULL) == BDC_OK);
        missed += square((double)mean - bump(x)), all += square(bump(x));
    }
    CHECK(missed < 0.2 * all);
    CHECK_NEAR(answer_of(study), 2 * PI * square(spot_width), 0.01);
}

/* ---- Uncertainty ---- */

/* Cosines with the Matern 5/2 spectrum of length 0.1, so the first coefficient is the mean. */
static double coefficients[40];

static double random_curve(const bdc_real *x) {
    double sum = 0;
    for (int k = 0; k < COUNT(coefficients); k++) sum += coefficients[k] * cos(PI * k * (double)x[0]);
    return sum;
}

TEST(an_answers_error_is_about_as_large_as_its_deviation) {
    enum { CURVES = 40 };
    int within_half = 0, within_two = 0; /* a Gaussian has 38% and 95% there */
    for (int seed = 0; seed < CURVES; seed++) {
        bdc_config config = config_for(BDC_ESTIMATE, 1, 8, seed);
        bdc_real mean = 0, deviation = 0;
        config.mesh = 64;
        for (int k = 0; k < COUNT(coefficients); k++) coefficients[k] = normal() * pow(5 + square(PI * k / 10), -1.5);
        REQUIRE(bdc_answer(after_run(&config, random_curve, 8), &mean, &deviation) == BDC_OK);
        double score = fabs((double)mean - coefficients[0]) / (double)deviation;
        within_half += score < 0.5, within_two += score < 2;
    }
    CHECK(within_half <= CURVES * 3 / 4);
    CHECK(within_two >= CURVES * 3 / 4);
}

RUN_TESTS(CASE(a_crossing_is_found_far_more_closely_than_readings_are_spaced),
          CASE(noisy_readings_gather_at_the_crossing), CASE(each_number_of_an_answer_has_its_own_doubt),
          CASE(a_question_without_an_answer_still_leads_to_new_points), CASE(a_contour_encloses_the_area_of_its_circle),
          CASE(a_contour_can_be_learned_from_disks_alone),
          CASE(a_level_far_beyond_the_function_has_all_of_it_on_one_side),
          CASE(a_sharp_probe_is_bought_only_while_it_is_worth_its_price), CASE(a_search_zooms_in_on_a_narrow_peak),
          CASE(lines_alone_show_where_a_body_is), CASE(an_answers_error_is_about_as_large_as_its_deviation))
