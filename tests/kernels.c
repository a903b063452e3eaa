/* Values, derivatives and spectra, against the formulas. */
#include "parts.h"

enum { DIM = 4, ROWS = 8 };

TEST(values_follow_the_formulas) {
    for (int trial = 0; trial < 20000; trial++) {
        bdc_kernel kernel = (bdc_kernel)whole(BDC_KERNEL_DEFAULT, BDC_KERNEL_RATIONAL);
        bdc_real alpha = between(0.1, 10), r = between(0, trial % 2 ? 1 : 20);
        double wanted = kernel_by_definition(kernel, (double)alpha, (double)r);
        if (!CHECK_NEAR(bdc_kernel_value(kernel, alpha, r), wanted, 16 * EPSILON)) return;
    }
    CHECK(bdc_kernel_value(BDC_KERNEL_RATIONAL, 0, 2) == bdc_kernel_value(BDC_KERNEL_RATIONAL, 1, 2));
}

TEST(values_fall_from_1_to_0) {
    for (int k = 0; k < COUNT(every_kernel); k++) {
        CHECK(bdc_kernel_value(every_kernel[k], 0, 0) == 1);
        CHECK_NEAR(bdc_kernel_value(every_kernel[k], 0, BDCI_HUGE), 0, EPSILON);
    }
}

/* The two differ by under 0.28 / alpha. */
TEST(the_rational_kernel_tends_to_the_squared_exponential) {
    for (int power = 2; power <= BY_PRECISION(300, 36); power += 2)
        for (int i = 0; i <= 20; i++) {
            const double alpha = pow(10, power), r = i / 4.0;
            const bdc_real got = bdc_kernel_value(BDC_KERNEL_RATIONAL, (bdc_real)alpha, (bdc_real)r);
            if (!CHECK_NEAR(got, exp(-r * r / 2), 0.28 / alpha + 64 * EPSILON)) return;
        }
}

TEST(wrong_arguments_give_nan) {
    CHECK(isnan(bdc_kernel_value((bdc_kernel)(BDC_KERNEL_RATIONAL + 1), 1, 1)));
    CHECK(isnan(bdc_kernel_value(BDC_KERNEL_RATIONAL, -1, 1)));
    CHECK(isnan(bdc_kernel_value(BDC_KERNEL_RATIONAL, R(NAN), 1)));
    CHECK(isnan(bdc_kernel_value(BDC_KERNEL_MATERN52, 0, R(NAN))));
}

/* ---- Panels of the whole kernel. The last axis has a category's cap. ---- */

static bdci_metric metric[DIM];
static bdc_real points[ROWS * DIM], lanes[DIM * 8];
static bdc_real values[BDCI_SQUARE], slope[BDCI_SQUARE], additive[BDCI_SQUARE], quadratic[BDCI_SQUARE];

static bdci_kernel random_panel(bdc_kernel family, int extras) {
    bdci_kernel kernel = {.metric = metric, .dim = DIM};
    bdci_kernel_terms parts = {slope, additive, quadratic};
    bdci_choose_family(&kernel, family, 2);
    if (extras)
        kernel.additive = between(0.1, 1), kernel.sharpness = between(0.5, 3), kernel.quadratic = between(0.1, 1);
    for (int j = 0; j < DIM; j++)
        metric[j] = (bdci_metric){between(0.2, 20), j < DIM - 1 ? BDCI_HUGE : R(0.1), between(0, 1)};
    scatter(points, COUNT(points), -0.5, 0.5), scatter(lanes, COUNT(lanes), -0.5, 0.5);
    bdci_kernel_panel(&kernel, points, ROWS, lanes, values, &parts);
    return kernel;
}

/* One entry of the panel, with the length of `axis` times e^stretch. */
static double entry_by_definition(const bdci_kernel *k, bdc_kernel family, int at, int axis, double stretch) {
    double r2 = 0, alone = 0, along = 0.5;
    for (int j = 0; j < DIM; j++) {
        double u = (double)points[at / 8 * DIM + j], v = (double)lanes[j * 8 + at % 8];
        double t = fmin((u - v) * (u - v), (double)metric[j].cap) * (double)metric[j].weight;
        if (j == axis) t *= exp(-2 * stretch);
        r2 += t, alone += 1 / (1 + (double)k->sharpness * t), along += (double)metric[j].tilt * u * v;
    }
    return kernel_by_definition(family, 2, sqrt(r2)) + (double)k->additive * alone +
           (double)k->quadratic * along * along;
}

TEST(panels_follow_the_formula) {
    for (int trial = 0; trial < 200; trial++) {
        bdc_kernel family = every_kernel[trial % 4];
        bdci_kernel kernel = random_panel(family, trial / 4 % 2);
        for (int at = 0; at < BDCI_SQUARE; at++)
            if (!CHECK_NEAR(values[at], entry_by_definition(&kernel, family, at, 0, 0), 32 * EPSILON)) return;
        for (int j = 0; j < DIM; j++) lanes[j * 8] = points[j];
        CHECK_NEAR(bdci_kernel_variance(&kernel, points), entry_by_definition(&kernel, family, 0, 0, 0), 32 * EPSILON);
    }
}

TEST(derivatives_by_length_match_differences) {
    const double h = 1e-5;
    for (int trial = 0; trial < 200; trial++) {
        bdc_kernel family = every_kernel[trial % 4];
        bdci_kernel kernel = random_panel(family, trial / 4 % 2);
        bdc_real got[BDCI_SQUARE], alone[BDCI_SQUARE] = {0};
        int axis = whole(0, DIM - 1);
        bdci_length_slopes(&kernel, axis, points, ROWS, lanes, slope, got, alone);
        for (int at = 0; at < BDCI_SQUARE; at++) {
            double rise =
                entry_by_definition(&kernel, family, at, axis, h) - entry_by_definition(&kernel, family, at, axis, -h);
            if (!CHECK_NEAR(got[at], rise / (2 * h), BY_PRECISION(1e-9, 1e-6))) return;
        }
    }
}

/* The rule has few nodes for many decades of tau, so this is its own error, and not rounding. */
TEST(a_mixture_of_gaussians_gives_each_kernel) {
    const double alphas[] = {1, 1, 1, 1, 0.2, 5, 1000};
    for (int k = 0; k < COUNT(alphas); k++) {
        bdci_kernel kernel;
        bdc_kernel family = every_kernel[bdci_fewer(k, 3)];
        bdci_choose_family(&kernel, family, R(alphas[k]));
        bdci_mixture mixture = bdci_mixture_of(&kernel);
        for (int step = 0; step < 50; step++) {
            double r = step * step / 250., sum = 0;
            for (int node = 0; node < BDCI_MIXTURE_NODES; node++) {
                bdc_real tau, density = bdci_mixture_at(&mixture, R((node + 0.5) / BDCI_MIXTURE_NODES), &tau);
                sum += (double)density / BDCI_MIXTURE_NODES * exp(-(double)tau * r * r / 2);
            }
            if (!CHECK_NEAR(sum, kernel_by_definition(family, alphas[k], r), 1e-4)) break;
        }
    }
}

RUN_TESTS(CASE(values_follow_the_formulas), CASE(values_fall_from_1_to_0),
          CASE(the_rational_kernel_tends_to_the_squared_exponential), CASE(wrong_arguments_give_nan),
          CASE(panels_follow_the_formula), CASE(derivatives_by_length_match_differences),
          CASE(a_mixture_of_gaussians_gives_each_kernel))
