/* Where the rivals stand, against each goal's acquisition function, which is worked out here from predictions. */
#include "several.h"

enum { READINGS = 6, SIDE = 7, MESH = SIDE * SIDE };

static double wave(const bdc_real *x) { return sin(5 * (double)x[0]) + cos(4 * (double)x[1]); }

/* The textbook's Gaussian process, with too few readings for a local model. */
static bdc_config textbook(bdc_goal goal, int seed) {
    static const bdc_real lengths[] = {R(0.3), R(0.3)};
    bdc_config config = search_in(unit_box, 2, READINGS + 1);
    config.goal = goal, config.seed = (uint64_t)seed, config.kernel = BDC_KERNEL_MATERN52, config.lengths = lengths;
    config.signal_deviation = 1, config.zero_mean = config.no_warp = 1, config.noise = BDC_NOISE_NONE;
    config.rivals = 16, config.samples = 16;
    return config;
}

static bdc_study *with_readings(const bdc_config *config) {
    bdc_study *study = open_study(config);
    seed_chance((int)config->seed);
    for (int i = 0; i < READINGS; i++) {
        const bdc_real x[] = {R((i + uniform()) / READINGS), R(uniform())};
        CHECK(bdc_tell(study, x, R(wave(x))) == BDC_OK);
    }
    return study;
}

typedef double acquisition(bdc_study *study, const bdc_real *x);

/* Asks, and gives the least and the greatest acquisition of the rivals. */
static void range_of_rivals(bdc_study *study, bdc_study *twin, acquisition *value, double *least, double *most) {
    *least = ENDLESS, *most = 0;
    asked(study);
    CHECK(bdc_rival_count(study) > 0);
    for (int rank = 0; rank < bdc_rival_count(study); rank++) {
        bdc_real x[2] = {0};
        CHECK(bdc_get_rival(study, rank, x, NULL) == BDC_OK);
        *least = fmin(*least, value(twin, x)), *most = fmax(*most, value(twin, x));
    }
}

static double expected_improvement(bdc_study *study, const bdc_real *x) {
    bdc_real mean = 0, deviation = 1;
    CHECK(bdc_predict(study, x, &mean, &deviation) == BDC_OK);
    const double z = (best_value(study) - (double)mean) / (double)deviation;
    return (double)deviation * (z * erfc(-z / sqrt(2)) / 2 + exp(-z * z / 2) / 2.5066283);
}

TEST(a_search_keeps_rivals_within_a_factor_of_e_of_the_greatest_expected_improvement) {
    for (int seed = 1; seed <= 8; seed++) {
        const bdc_config config = textbook(BDC_MINIMIZE, seed);
        bdc_study *twin = with_readings(&config);
        double greatest = 0, least, most;
        for (int i = 0; i <= 40; i++)
            for (int k = 0; k <= 40; k++)
                greatest = fmax(greatest, expected_improvement(twin, (bdc_real[]){R(i / 40.0), R(k / 40.0)}));
        range_of_rivals(with_readings(&config), twin, expected_improvement, &least, &most);
        CHECK(most > 0.8 * greatest);
        CHECK(least > exp(-1.5) * most);
    }
}

static bdc_real mesh[MESH][2];

static double total_variance(bdc_study *study) {
    double sum = 0;
    for (int i = 0; i < MESH; i++) {
        bdc_real deviation = 0;
        CHECK(bdc_predict(study, mesh[i], NULL, &deviation) == BDC_OK);
        sum += square((double)deviation);
    }
    return sum;
}

/* With the model given, this does not depend on the result. */
static double variance_removed(bdc_study *study, const bdc_real *x) {
    const double before = total_variance(study);
    CHECK(bdc_tell(study, x, 0) == BDC_OK);
    const double after = total_variance(study);
    CHECK(bdc_remove(study, READINGS) == BDC_OK);
    return before - after;
}

TEST(an_estimate_keeps_rivals_within_8_percent_of_the_most_variance_removed) {
    for (int i = 0; i < SIDE; i++)
        for (int k = 0; k < SIDE; k++)
            mesh[i * SIDE + k][0] = R(i / (SIDE - 1.0)), mesh[i * SIDE + k][1] = R(k / (SIDE - 1.0));
    for (int seed = 1; seed <= 4; seed++) {
        bdc_config config = textbook(BDC_ESTIMATE, seed);
        config.candidates = mesh[0], config.candidate_count = MESH;
        bdc_study *twin = with_readings(&config);
        double greatest = 0, least, most;
        for (int i = 0; i < MESH; i++) greatest = fmax(greatest, variance_removed(twin, mesh[i]));
        range_of_rivals(with_readings(&config), twin, variance_removed, &least, &most);
        CHECK_NEAR(most / greatest, 1, 0.02);
        CHECK_NEAR(least / greatest, 1, 0.1);
    }
}

/* Every point is on the front. A reading in the middle of a gap of width w gains about w^2 / 4. */
TEST(a_front_is_read_in_its_widest_gap) {
    static const bdc_result opposed[] = {LOWEST, HIGHEST};
    for (int gap = 1; gap <= 13; gap += 2) {
        const int lesser = (gap + 8) % 16;
        bdc_config config = results_in(unit_box, 1, 21, opposed, 2);
        config.seed = (uint64_t)gap;
        bdc_study *study = open_study(&config);
        for (int i = 0; i <= 20; i++)
            if ((i <= gap || i >= gap + 5) && i != lesser) tell_pair(study, i / 20.0, i / 20.0, sin(i / 20.0));
        CHECK_NEAR(asked(study).x[0], (gap + 2.5) / 20, 0.1);
    }
}

/* The chance of a pass rises evenly along the axis. */
TEST(a_contour_of_passes_and_failures_is_read_on_the_side_of_its_level) {
    for (int side = -1; side <= 1; side += 2) {
        bdc_config config = search_in(unit_box, 1, 80);
        double sum = 0;
        config.goal = BDC_CONTOUR, config.noise = BDC_NOISE_PASS_FAIL, config.level = R(0.5 + 0.35 * side);
        config.mesh = 32;
        bdc_study *study = open_study(&config);
        for (int i = 0; i < 80; i++) {
            const double x = i < 60 ? (i + 0.5) / 60 : (double)asked(study).x[0];
            tell(study, x, fmod(0.618034 * i, 1) < x);
            sum += i < 60 ? 0 : x;
        }
        CHECK_NEAR(sum / 20, config.level, 0.17);
    }
}

RUN_TESTS(CASE(a_search_keeps_rivals_within_a_factor_of_e_of_the_greatest_expected_improvement),
          CASE(an_estimate_keeps_rivals_within_8_percent_of_the_most_variance_removed),
          CASE(a_front_is_read_in_its_widest_gap),
          CASE(a_contour_of_passes_and_failures_is_read_on_the_side_of_its_level))
