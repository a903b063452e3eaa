/* bdc_dcor against its definition and on awkward data, and the permutation test. */
#include "parts.h"

enum { MILLION = 1000000 };
static bdc_real x[MILLION], y[MILLION];
#define ROUNDING (256 * EPSILON) /* centring cancels a digit or two */

static bdc_pairs pairs_of(int count, int x_dim, int y_dim, double exponent) {
    return (bdc_pairs){(size_t)count, x, y, x_dim, y_dim, R(exponent)};
}

static bdc_dependence dependence_of(bdc_pairs pairs) {
    bdc_dependence found = {0};
    size_t bytes = bdc_dcor_size(&pairs);
    CHECK(bdc_dcor(&pairs, fresh_memory(bytes), bytes, &found) == BDC_OK);
    return found;
}

static double p_value_of(bdc_pairs pairs, int shuffles, uint64_t seed) {
    bdc_real p = 0;
    size_t bytes = bdc_dcor_size(&pairs);
    CHECK(bdc_dcor_test(&pairs, shuffles, seed, fresh_memory(bytes), bytes, &p) == BDC_OK);
    return (double)p;
}

/* ---- The definition, with whole matrices ---- */

enum { MOST = 600 };

static void centre(const bdc_real *values, int n, int dim, double exponent, int corrected, double *a) {
    double rows[MOST] = {0}, total = 0, p = corrected ? n - 2 : n, q = corrected ? (n - 1.) * (n - 2) : 1. * n * n;
    for (int k = 0; k < n * n; k++) {
        double sum = 0;
        for (int j = 0; j < dim; j++) sum += pow((double)values[k / n * dim + j] - (double)values[k % n * dim + j], 2);
        a[k] = pow(sum, exponent / 2), rows[k / n] += a[k], total += a[k];
    }
    for (int k = 0; k < n * n; k++) a[k] += total / q - (rows[k / n] + rows[k % n]) / p;
    for (int i = 0; corrected && i < n; i++) a[i * n + i] = 0;
}

static double squared_dcor_by_definition(bdc_pairs pairs, int corrected) {
    static double a[MOST * MOST], b[MOST * MOST];
    const int n = (int)pairs.count;
    long double ab = 0, aa = 0, bb = 0;
    centre(x, n, pairs.x_dim, (double)pairs.exponent, corrected, a);
    centre(y, n, pairs.y_dim, (double)pairs.exponent, corrected, b);
    for (int k = 0; k < n * n; k++)
        ab += (long double)(a[k] * b[k]), aa += (long double)(a[k] * a[k]), bb += (long double)(b[k] * b[k]);
    return (double)ab / sqrt((double)(aa * bb));
}

/* Partly dependent, and with many ties if `tied`. */
static void make_data(bdc_pairs pairs, int tied) {
    const int n = (int)pairs.count;
    scatter(x, n * pairs.x_dim, -3, 3), scatter(y, n * pairs.y_dim, -3, 3);
    for (int i = 0; i < n; i++) y[i * pairs.y_dim] += x[i * pairs.x_dim] * x[i * pairs.x_dim] / 2;
    for (int k = 0; tied && k < n * pairs.x_dim; k++) x[k] = bdci_nearest(x[k]);
    for (int k = 0; tied && k < n * pairs.y_dim; k++) y[k] = bdci_nearest(y[k]);
}

TEST(random_data_follows_the_definition) {
    for (int trial = 0; trial < 300; trial++) {
        int n = trial < 4 ? whole(520, MOST) : whole(10, 70), sorted = trial % 3 == 0;
        bdc_pairs pairs = sorted ? pairs_of(n, 1, 1, 1)
                                 : pairs_of(n, whole(1, 5), whole(1, 3), trial % 3 == 1 ? 1 : whole(1, 19) / 10.);
        make_data(pairs, trial % 2);
        bdc_dependence found = dependence_of(pairs);
        double tolerance = ROUNDING / pow((double)pairs.exponent, 2); /* small powers are alike, so more cancels */
        CHECK_NEAR(found.dcor * found.dcor, squared_dcor_by_definition(pairs, 0), tolerance);
        CHECK_NEAR(found.dcor2_unbiased, squared_dcor_by_definition(pairs, 1), tolerance);
    }
}

/* The choosing loop has its own route: many outcomes against one set of answers, kept or not. */
TEST(the_choosing_loop_follows_the_definition) {
    enum { SAMPLES = 64 };
    static bdc_real panels[3 * SAMPLES], kept[SAMPLES * SAMPLES], rows[4][SAMPLES];
    for (int trial = 0; trial < 100; trial++) {
        const int n = whole(10, SAMPLES), dim = whole(1, 3), corrected = trial % 2;
        bdc_pairs pairs = pairs_of(n, dim, 1, whole(1, 3) / 2.);
        bdci_comparison c = {.answers = {panels, dim}, .count = n, .corrected = corrected, .exponent = pairs.exponent};
        c.kept = trial % 4 < 2 ? kept : NULL, c.a = rows[0], c.b = rows[1], c.a_sums = rows[2], c.b_sums = rows[3];
        make_data(pairs, 0);
        for (int k = 0; k < n * dim; k++) bdci_cloud_point(c.answers, (size_t)(k / dim))[k % dim * 8] = x[k];
        double wanted = fmax(squared_dcor_by_definition(pairs, corrected), 0);
        for (int i = 0; i < c.count; i++) bdci_take_answer(&c, i);
        CHECK_NEAR(bdci_compare(&c, (bdci_cloud){y, 1}), wanted, ROUNDING);
    }
}

/* ---- Awkward data, as scalars, which are sorted, and beside a constant column, which are not ---- */

static bdc_dependence repeated(const double (*rows)[2], int count, int n, int x_dim, double offset, double scale) {
    for (int i = 0; i < n; i++) {
        x[i * x_dim + x_dim - 1] = R(offset);
        x[i * x_dim] = R(offset + scale * rows[i % count][0]), y[i] = R(offset + scale * rows[i % count][1]);
    }
    return dependence_of(pairs_of(n, x_dim, 1, 1));
}

TEST(offsets_and_scales_change_nothing) {
    const double rows[][2] = {{0, 5}, {1, 1}, {3, 4}, {7, 0}, {8, 9}, {12, 2}};
    const double changes[][2] = {{0, 1},    {BY_PRECISION(1e9, 1e7), 1}, {0, 1e-12},
                                 {0, 1e12}, {0, 16 * (double)BDCI_TINY}, {0, (double)BDCI_HUGE / -16}};
    for (int k = 0; k < 2 * COUNT(changes); k++) {
        bdc_dependence found = repeated(rows, 6, 6, 1 + k % 2, changes[k / 2][0], changes[k / 2][1]);
        CHECK_NEAR(found.dcor, 0.4854461939635014, ROUNDING);
        CHECK_NEAR(found.dcor2_unbiased, -0.31246621438986827, ROUNDING);
        CHECK_NEAR((double)found.dcov / fabs(changes[k / 2][1]), repeated(rows, 6, 6, 1, 0, 1).dcov, ROUNDING);
    }
}

TEST(repeating_every_row_changes_nothing) {
    const double rows[][2] = {{0, 7}, {2, 1}, {5, 4}};
    const int sizes[][2] = {{3, 1}, {3, 2}, {3000, 2}, {300000, 1}, {MILLION - 1, 1}};
    for (int k = 0; k < COUNT(sizes); k++)
        CHECK_NEAR(repeated(rows, 3, sizes[k][0], sizes[k][1], 0, 1).dcor, 0.7952707287670506, 1e-10 + ROUNDING);
}

TEST(a_full_grid_is_exactly_independent) {
    const double rows[][2] = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
    for (int x_dim = 1; x_dim <= 2; x_dim++) {
        bdc_dependence found = repeated(rows, 4, 4, x_dim, 0, 1);
        CHECK(found.dcor == 0 && found.dcov == 0);
        CHECK_NEAR(found.dcor2_unbiased, -0.5, ROUNDING);
    }
}

TEST(a_straight_line_gives_1_and_never_more) {
    for (int n = 2; n < 200; n++) {
        for (int i = 0; i < n; i++) x[i] = R(BY_PRECISION(4e15, 4e6) + i), y[i] = R(BY_PRECISION(9e14, 9e5) + 3 * i);
        bdc_dependence found = dependence_of(pairs_of(n, 1, 1, n % 2 ? 1 : 0.5));
        CHECK_NEAR(found.dcor, 1, ROUNDING);
        CHECK(found.dcor <= 1 && !(found.dcor2_unbiased > 1));
    }
}

TEST(a_constant_side_gives_0_and_a_p_value_of_1) {
    for (int y_dim = 1; y_dim <= 2; y_dim++) {
        bdc_pairs pairs = pairs_of(50, 1, y_dim, 1);
        make_data(pairs, 0);
        for (int i = 0; i < 50; i++) x[i] = R(0.1);
        bdc_dependence found = dependence_of(pairs);
        CHECK(found.dcor == 0 && found.dcov == 0 && found.dcor2_unbiased == 0 && p_value_of(pairs, 99, 1) == 1);
    }
}

/* The closed form is Theorem 7 of Szekely, Rizzo and Bakirov (2007). Sampling error is under 0.001. */
TEST(a_million_normal_pairs_give_the_population_value) {
    const double rho = 0.6;
    for (int i = 0; i < MILLION; i++) x[i] = bdci_normal(&dice), y[i] = R(rho) * x[i] + R(0.8) * bdci_normal(&dice);
    for (int i = 0; i < MILLION; i++) x[i] += R(BY_PRECISION(1e9, 1e3));
    double above = rho * asin(rho) + sqrt(1 - rho * rho) - rho * asin(rho / 2) - sqrt(4 - rho * rho) + 1;
    CHECK_NEAR(dependence_of(pairs_of(MILLION, 1, 1, 1)).dcor, sqrt(above / (1 + TURN / 6 - sqrt(3))), 0.004);
}

TEST(memory_is_linear) {
    for (int n = 30000; n <= 3 * MILLION; n *= 10) {
        bdc_pairs scalars = pairs_of(n, 1, 1, 1), others = pairs_of(n, 1, 1, 0.7);
        CHECK(bdc_dcor_size(&scalars) <= (size_t)n * 80 && bdc_dcor_size(&others) <= (size_t)n * 80);
    }
}

TEST(wrong_arguments_are_refused) {
    const bdc_pairs good = pairs_of(10, 1, 1, 1);
    const bdc_pairs wrong[] = {pairs_of(0, 1, 1, 1),   pairs_of(10, -1, 1, 1),  pairs_of(10, 1, 1, 2),
                               pairs_of(10, 1, 1, -1), pairs_of(10, 1, 1, NAN), {SIZE_MAX / 4, x, y, 1, 1, 1}};
    size_t bytes = bdc_dcor_size(&good);
    void *memory = fresh_memory(bytes);
    bdc_dependence found;
    bdc_real p;
    make_data(good, 0);
    for (int k = 0; k < COUNT(wrong); k++)
        CHECK(bdc_dcor_size(wrong + k) == 0 && bdc_dcor(wrong + k, memory, bytes, &found) == BDC_INVALID);
    CHECK(bdc_dcor(NULL, memory, bytes, &found) == BDC_INVALID && bdc_dcor(&good, memory, bytes, NULL) == BDC_INVALID);
    CHECK(bdc_dcor(&good, memory, bytes - 1, &found) == BDC_NO_MEMORY);
    CHECK(bdc_dcor_test(&good, -1, 0, memory, bytes, &p) == BDC_INVALID);
    y[9] = R(NAN);
    CHECK(bdc_dcor(&good, memory, bytes, &found) == BDC_INVALID);
    CHECK(bdc_dcor_test(&good, 9, 0, memory, bytes, &p) == BDC_INVALID);
}

/* ---- The permutation test ---- */

TEST(a_clear_dependence_gets_the_least_p_value) {
    bdc_pairs pairs = pairs_of(200, 1, 1, 1);
    make_data(pairs, 0);
    CHECK_NEAR(p_value_of(pairs, 0, 1), 0.001, EPSILON);
    CHECK_NEAR(p_value_of(pairs_of(200, 1, 1, 0.5), 19, 1), 0.05, EPSILON);
}

TEST(p_values_of_independent_data_are_uniform) {
    enum { TRIALS = 1000 };
    int quarters[4] = {0};
    for (int trial = 0; trial < TRIALS; trial++) {
        scatter(x, 40, 0, 1), scatter(y, 40, 0, 1);
        quarters[(int)(4 * p_value_of(pairs_of(20, 1, 1 + trial % 2, 1), 19, (uint64_t)trial) - 0.1)]++;
    }
    for (int k = 0; k < 4; k++) CHECK_NEAR(quarters[k], TRIALS / 4., 4 * sqrt(TRIALS * 3. / 16));
}

/* Of the 24 orders of four evenly spaced values, only ascending and descending lie on a line. */
TEST(shuffles_that_tie_count_as_dependent) {
    for (int i = 0; i < 4; i++) x[i] = R(0.1) * R(i), y[i] = R(0.3) * R(i);
    CHECK_NEAR(p_value_of(pairs_of(4, 1, 1, 1), 20000, 1), 2. / 24, 0.01);
    CHECK_NEAR(p_value_of(pairs_of(4, 1, 1, 1.5), 20000, 1), 2. / 24, 0.01);
}

TEST(the_seed_alone_decides_the_shuffles) {
    const bdc_pairs pairs = pairs_of(20, 1, 1, 1);
    scatter(x, 20, 0, 1), scatter(y, 20, 0, 1);
    double p = p_value_of(pairs, 0, 1);
    CHECK(p_value_of(pairs, 0, 1) == p);
    CHECK(p_value_of(pairs, 0, 2) != p || p_value_of(pairs, 0, 3) != p);
}

RUN_TESTS(CASE(random_data_follows_the_definition), CASE(the_choosing_loop_follows_the_definition),
          CASE(offsets_and_scales_change_nothing), CASE(repeating_every_row_changes_nothing),
          CASE(a_full_grid_is_exactly_independent), CASE(a_straight_line_gives_1_and_never_more),
          CASE(a_constant_side_gives_0_and_a_p_value_of_1), CASE(a_million_normal_pairs_give_the_population_value),
          CASE(memory_is_linear), CASE(wrong_arguments_are_refused), CASE(a_clear_dependence_gets_the_least_p_value),
          CASE(p_values_of_independent_data_are_uniform), CASE(shuffles_that_tie_count_as_dependent),
          CASE(the_seed_alone_decides_the_shuffles))
