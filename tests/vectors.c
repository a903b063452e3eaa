/* Each hot loop against its definition, on random shapes. This tests the wide forms where the
 * processor has them, and the plain forms under BDC_NO_SIMD. Inputs are below 1, so a sum of n
 * products is right to a few n roundings. */
#include "parts.h"

enum { TRIALS = 200, MOST = 40, PANEL = MOST * BDCI_LANES };
static bdc_real a[MOST * MOST], b[PANEL], before[PANEL], out[PANEL];

static void shuffle_inputs(void) {
    scatter(a, COUNT(a), -1, 1), scatter(b, PANEL, -1, 1), scatter(before, PANEL, -1, 1);
    memcpy(out, before, sizeof out);
}

TEST(products_are_added_to_just_their_rows) {
    for (int trial = 0; trial < TRIALS; trial++) {
        bdci_matrix m = {a, whole(0, MOST), whole(0, MOST), trial % 2 ? 1 : MOST, trial % 2 ? MOST : 1};
        bdc_real sign = between(-1, 1);
        shuffle_inputs();
        bdci_multiply(out, sign, m, b);
        for (int i = 0; i < PANEL; i++) {
            double sum = 0;
            for (int k = 0; i / 8 < m.rows && k < m.depth; k++)
                sum += (double)a[i / 8 * m.row_step + k * m.step] * (double)b[k * 8 + i % 8];
            if (!CHECK_NEAR(out[i], (double)before[i] + (double)sign * sum, MOST * EPSILON)) return;
        }
    }
}

TEST(substitution_inverts_a_triangle) {
    for (int trial = 0; trial < TRIALS; trial++) {
        shuffle_inputs();
        for (int i = 0; i < 8; i++) a[i * 9] = between(0.25, 0.5);
        bdci_substitute(a, 8, 1, out, 8);
        for (int i = 0; i < BDCI_SQUARE; i++) {
            double sum = (double)out[i] / (double)a[i / 8 * 9];
            for (int k = 0; k < i / 8; k++) sum += (double)a[i / 8 * 8 + k] * (double)out[k * 8 + i % 8];
            if (!CHECK_NEAR(sum, before[i], 16 * EPSILON)) return;
        }
    }
}

TEST(each_lane_has_its_own_dot_product) {
    for (int rows = 0; rows <= MOST; rows++) {
        double sums[8] = {0};
        shuffle_inputs();
        bdci_lane_dots(a, b, rows, out);
        for (int i = 0; i < rows * 8; i++) sums[i % 8] += (double)a[i] * (double)b[i];
        for (int l = 0; l < 8; l++) CHECK_NEAR(out[l], sums[l], MOST * EPSILON);
    }
}

TEST(distances_are_euclidean) {
    for (int trial = 0; trial < TRIALS; trial++) {
        int dim = whole(1, 9), blocks = whole(1, 20);
        shuffle_inputs();
        bdci_distances(a, dim, b, blocks, out);
        for (int i = 0; i < blocks * 8; i++) {
            double sum = 0;
            for (int j = 0; j < dim; j++) sum += pow((double)a[(i / 8 * dim + j) * 8 + i % 8] - (double)b[j * 8], 2);
            if (!CHECK_NEAR(out[i], sqrt(sum), 16 * EPSILON)) return;
        }
    }
}

TEST(a_tally_has_three_totals) {
    for (int blocks = 0; blocks <= MOST; blocks++) {
        bdc_real totals[3];
        double sums[3] = {0};
        shuffle_inputs();
        bdci_tally(a, b, blocks, out, totals);
        for (int i = 0; i < blocks * 8; i++) {
            sums[0] += (double)b[i], sums[1] += (double)(b[i] * b[i]), sums[2] += (double)(a[i] * b[i]);
            REQUIRE(out[i] == before[i] + b[i]);
        }
        for (int k = 0; k < 3; k++) CHECK_NEAR(totals[k], sums[k], 2 * PANEL * EPSILON);
    }
}

TEST(sines_agree_with_libm) {
    for (int trial = 0; trial < TRIALS; trial++) {
        scatter(before, PANEL, -trial - 1, trial + 1);
        memcpy(out, before, sizeof out);
        bdci_sines(out, MOST);
        for (int i = 0; i < PANEL; i++)
            if (!CHECK_NEAR(out[i], sin(TURN * remainder((double)before[i], 1)), 4 * EPSILON)) return;
    }
}

RUN_TESTS(CASE(products_are_added_to_just_their_rows), CASE(substitution_inverts_a_triangle),
          CASE(each_lane_has_its_own_dot_product), CASE(distances_are_euclidean), CASE(a_tally_has_three_totals),
          CASE(sines_agree_with_libm))
