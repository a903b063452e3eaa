/* Cholesky factors and solves. A residual may be n roundings, as backward stability promises. */
#include "parts.h"

enum { MOST = 200 };
static const int sizes[] = {1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 64, 100, MOST};
static bdc_real a[MOST * MOST], l[MOST * MOST];

/* A covariance of random points, with a little noise, in both a and l. */
static void make_matrix(int n) {
    bdc_real x[MOST];
    scatter(x, n, 0, 10);
    for (int i = 0; i < n * n; i++) l[i] = a[i] = R(exp(-fabs((double)(x[i / n] - x[i % n]))) + 0.1 * (i / n == i % n));
}

static bdc_status factor(int n) { return bdc_cholesky(l, n, fresh_memory(bdc_cholesky_size(n)), bdc_cholesky_size(n)); }

TEST(a_factor_multiplies_back) {
    for (int s = 0; s < COUNT(sizes); s++) {
        int n = sizes[s];
        make_matrix(n);
        for (int i = 0; i < n * n; i++)
            if (i % n > i / n) l[i] = R(NAN); /* the upper triangle is not read */
        REQUIRE(factor(n) == BDC_OK);
        for (int i = 0; i < n * n; i++) {
            double sum = 0;
            for (int k = 0; k < n; k++) sum += (double)l[i / n * n + k] * (double)l[i % n * n + k];
            if (!CHECK_NEAR(sum, a[i], (n + 4) * EPSILON)) return;
            REQUIRE(i % n <= i / n || l[i] == 0);
        }
    }
}

static int check_solution(int n, const bdc_real *x, const bdc_real *b, int step) {
    for (int i = 0; i < n; i++) {
        double sum = 0, size = 0;
        for (int k = 0; k < n; k++) {
            double term = (double)a[i * n + k] * (double)x[k * step];
            sum += term, size += fabs(term);
        }
        if (!CHECK_NEAR(sum, b[i * step], (n + 4) * EPSILON * size)) return 0;
    }
    return 1;
}

TEST(a_solution_multiplies_back) {
    for (int s = 0; s < COUNT(sizes); s++) {
        bdc_real b[MOST], x[MOST];
        make_matrix(sizes[s]), scatter(b, MOST, -1, 1), memcpy(x, b, sizeof x);
        REQUIRE(factor(sizes[s]) == BDC_OK && bdc_solve(l, sizes[s], x) == BDC_OK);
        check_solution(sizes[s], x, b, 1);
    }
}

TEST(what_is_not_positive_definite_is_refused_and_kept) {
    const bdc_real spoilers[] = {-2, R(NAN), R(INFINITY), -BDCI_HUGE};
    for (int trial = 0; trial < 400; trial++) {
        int n = whole(1, 30), row = whole(0, n - 1), at = row * n + whole(0, row);
        make_matrix(n);
        l[at] = a[at] = spoilers[trial % COUNT(spoilers)];
        REQUIRE(factor(n) == BDC_INVALID);
        for (int i = 0; i < n * n; i++) REQUIRE(bdci_to_bits(l[i]) == bdci_to_bits(a[i]));
    }
    l[0] = l[1] = l[2] = l[3] = 1;
    CHECK(factor(2) == BDC_INVALID);
}

TEST(wrong_arguments_are_refused) {
    bdc_real b[2] = {1, R(NAN)}, singular[1] = {0};
    size_t bytes = bdc_cholesky_size(2);
    make_matrix(2);
    CHECK(bdc_cholesky_size(0) == 0 && bdc_cholesky_size(-1) == 0 && bdc_cholesky_size(INT32_MAX) == 0);
    CHECK(bdc_cholesky(NULL, 2, fresh_memory(bytes), bytes) == BDC_INVALID);
    CHECK(bdc_cholesky(l, 2, NULL, bytes) == BDC_INVALID);
    CHECK(bdc_cholesky(l, 2, fresh_memory(bytes), bytes - 1) == BDC_NO_MEMORY);
    CHECK(bdc_solve(NULL, 1, b) == BDC_INVALID && bdc_solve(l, 1, NULL) == BDC_INVALID);
    CHECK(bdc_solve(l, 0, b) == BDC_INVALID && bdc_solve(l, 2, b) == BDC_INVALID);
    CHECK(bdc_solve(singular, 1, b) == BDC_INVALID && b[0] == 1);
}

/* ---- The blocked form that the model keeps ---- */

static bdc_real blocked[2][MOST * (MOST + 8) / 2];

/* Factors the block that holds the last of the first `rows` rows of a, which is n by n. */
static void factor_last_block(bdc_real *blocks, int n, int rows) {
    int first = (rows - 1) / 8 * 8;
    for (int i = first; i < first + 8; i++)
        for (int k = 0; k < first + 8; k++) blocks[bdci_entry_at(i, k)] = i < rows && k < rows ? a[i * n + k] : 0;
    bdci_factor_block(blocks, first / 8, rows, BDCI_JITTER);
}

static void factor_blocks(bdc_real *blocks, int n) {
    for (int first = 0; first < n; first += 8) factor_last_block(blocks, n, bdci_fewer(first + 8, n));
}

TEST(eight_systems_are_solved_at_once) {
    for (int s = 0; s < COUNT(sizes); s++) {
        int n = sizes[s];
        bdc_real b[MOST * 8] = {0}, x[MOST * 8];
        make_matrix(n), scatter(b, n * 8, -1, 1), memcpy(x, b, sizeof x);
        factor_blocks(blocked[0], n);
        bdci_solve_lower(blocked[0], 0, bdci_blocks(n), x);
        bdci_solve_upper(blocked[0], 0, bdci_blocks(n), x);
        for (int lane = 0; lane < 8; lane++) REQUIRE(check_solution(n, x + lane, b + lane, 8));
    }
}

TEST(a_factor_grown_by_rows_has_the_bits_of_a_fresh_one) {
    make_matrix(MOST);
    factor_blocks(blocked[0], MOST);
    for (int rows = 1; rows <= MOST; rows++) {
        factor_last_block(blocked[1], MOST, rows);
        for (int k = 0; k < rows; k++)
            REQUIRE(blocked[1][bdci_entry_at(rows - 1, k)] == blocked[0][bdci_entry_at(rows - 1, k)]);
    }
}

TEST(a_repeated_row_is_dropped_from_solves) {
    const bdc_real twice[] = {4, 4, 2, 4, 4, 2, 2, 2, 5};
    bdc_real x[BDCI_SQUARE] = {[0] = 8, [8] = 8, [16] = 12};
    memcpy(a, twice, sizeof twice);
    factor_blocks(blocked[0], 3);
    bdci_solve_lower(blocked[0], 0, 1, x);
    bdci_solve_upper(blocked[0], 0, 1, x);
    CHECK(x[0] == 1 && x[8] == 0 && x[16] == 2);
}

RUN_TESTS(CASE(a_factor_multiplies_back), CASE(a_solution_multiplies_back),
          CASE(what_is_not_positive_definite_is_refused_and_kept), CASE(wrong_arguments_are_refused),
          CASE(eight_systems_are_solved_at_once), CASE(a_factor_grown_by_rows_has_the_bits_of_a_fresh_one),
          CASE(a_repeated_row_is_dropped_from_solves))
