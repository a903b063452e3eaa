/* Each shape's nodes and weights, against integrals in closed form. */
#include "parts.h"

static const bdc_axis axes[] = {{.upper = 1}, {.lower = -1, .upper = 1}, {.upper = 2}};
static const bdc_real origin[3] = {0};
static rule r;

static void open_rule(int dim, const bdc_real *x, bdc_probe probe, int order) {
    make_rule(&r, &(bdc_config){.axes = axes, .dim = dim}, x, &probe, order);
}

/* What the rule reads of x^p y^q z^s. */
static double moment(int p, int q, int s) {
    const int powers[] = {p, q, s};
    double sum = 0;
    for (int i = 0; i < r.count; i++) {
        double term = (double)r.weights[i];
        for (int j = 0; j < r.dim && j < COUNT(powers); j++) term *= pow((double)r.nodes[i * r.dim + j], powers[j]);
        sum += term;
    }
    return sum;
}

/* The mean of x^p over [-1, 1]. */
static double line_moment(int p) { return p % 2 ? 0 : 1. / (p + 1); }

TEST(a_box_is_exact_to_degree_2n_less_1) {
    for (int order = 1; order <= 64; order++) {
        open_rule(1, origin, (bdc_probe){.shape = BDC_PROBE_BOX, .size = 2}, order);
        for (int p = 0; p < 2 * order; p++) CHECK_NEAR(moment(p, 0, 0), line_moment(p), 32 * EPSILON);
    }
    open_rule(3, origin, (bdc_probe){.shape = BDC_PROBE_BOX, .size = 2}, 3);
    for (int k = 0; k < 6 * 6 * 6; k++)
        CHECK_NEAR(moment(k % 6, k / 6 % 6, k / 36), line_moment(k % 6) * line_moment(k / 6 % 6) * line_moment(k / 36),
                   32 * EPSILON);
}

TEST(a_disk_is_exact_to_degree_2n_less_1) {
    for (int order = 1; order <= 10; order++) {
        open_rule(2, origin, (bdc_probe){.shape = BDC_PROBE_DISK, .size = 1}, order);
        for (int p = 0; p < 2 * order; p++) {
            for (int q = 0; p + q < 2 * order; q++) {
                double even = tgamma((p + 1) / 2.) * tgamma((q + 1) / 2.) / tgamma((p + q) / 2. + 2) / (TURN / 2);
                CHECK_NEAR(moment(p, q, 0), p % 2 || q % 2 ? 0 : even, 32 * EPSILON);
            }
        }
    }
}

TEST(a_line_is_exact_at_any_angle) {
    for (int trial = 0; trial < 100; trial++) {
        bdc_real angle = between(-7, 7);
        int p = whole(0, 5), q = whole(0, 4);
        open_rule(2, origin, (bdc_probe){.shape = BDC_PROBE_LINE, .size = 2, .angle = angle}, 5);
        CHECK_NEAR(moment(p, q, 0), pow(cos((double)angle), p) * pow(sin((double)angle), q) * line_moment(p + q),
                   32 * EPSILON);
    }
}

/* Smoothing by a deviation w damps a wave of frequency f by exp(-w^2 f^2 / 2). */
TEST(a_slope_reads_the_damped_derivative_of_a_wave) {
    for (int trial = 0; trial < 100; trial++) {
        bdc_probe slope = {.shape = BDC_PROBE_SLOPE, .size = between(0.05, 0.5), .angle = between(-7, 7)};
        bdc_real x[] = {between(0, 1), between(0, 1)};
        double f = (double)between(-8, 8), g = (double)between(-8, 8), sum = 0;
        open_rule(2, x, slope, 32);
        for (int i = 0; i < r.count; i++)
            sum += (double)r.weights[i] * sin(f * (double)r.nodes[2 * i] + g * (double)r.nodes[2 * i + 1]);
        double rise = (f * cos((double)slope.angle) + g * sin((double)slope.angle));
        double damping = exp(-pow((double)slope.size, 2) * (f * f + g * g) / 2);
        CHECK_NEAR(sum, rise * damping * cos(f * (double)x[0] + g * (double)x[1]), BY_PRECISION(1e-7, 2e-5));
    }
}

TEST(a_slope_of_size_0_is_a_plain_derivative) {
    open_rule(1, &(bdc_real){R(0.5)}, (bdc_probe){.shape = BDC_PROBE_SLOPE}, 2);
    CHECK_NEAR(moment(3, 0, 0), 0.75, BY_PRECISION(1e-9, 1e-4));
}

TEST(other_shapes_of_size_0_are_points) {
    const bdc_shape shapes[] = {BDC_PROBE_POINT, BDC_PROBE_BOX, BDC_PROBE_DISK, BDC_PROBE_LINE};
    const bdc_real x[] = {R(0.3), R(-0.2)};
    for (int k = 0; k < COUNT(shapes); k++) {
        open_rule(2, x, (bdc_probe){.shape = shapes[k]}, 8);
        CHECK(r.count == 1 && r.weights[0] == 1 && r.nodes[0] == x[0] && r.nodes[1] == x[1]);
    }
}

static double past_the_edge(double x, const bdc_axis *axis, bdc_edge edge) {
    double low = (double)axis->lower, high = (double)axis->upper;
    while (edge == BDC_EDGE_REFLECT && (x < low || x > high)) x = 2 * (x < low ? low : high) - x;
    return fmin(fmax(x, low), high);
}

TEST(edges_move_the_nodes_and_keep_the_weights) {
    static rule folded;
    for (int trial = 0; trial < 200; trial++) {
        bdc_config config = {.axes = axes, .dim = 2, .edge = trial % 2 ? BDC_EDGE_REFLECT : BDC_EDGE_CLAMP};
        bdc_probe probe = {(bdc_shape)whole(BDC_PROBE_POINT, BDC_PROBE_LINE), between(0, 3), between(0, 7), 0, 0};
        bdc_real x[] = {between(-1, 2), between(-2, 2)};
        open_rule(2, x, probe, 6);
        make_rule(&folded, &config, x, &probe, 6);
        for (int i = 0; i < 2 * r.count; i++) {
            REQUIRE(folded.weights[i / 2] == r.weights[i / 2]);
            double wanted = past_the_edge((double)r.nodes[i], axes + i % 2, config.edge);
            if (!CHECK_NEAR(folded.nodes[i], wanted, 32 * EPSILON)) return;
        }
    }
}

TEST(wrong_arguments_are_refused) {
    const bdc_probe box = {.shape = BDC_PROBE_BOX, .size = 1}, disk = {.shape = BDC_PROBE_DISK, .size = 1};
    const bdc_config config = {.axes = axes, .dim = 1};
    CHECK(bdc_quadrature_count(NULL, 1, 4) == 0 && bdc_quadrature_count(&disk, 3, 4) == 0);
    CHECK(bdc_quadrature_count(&box, 0, 4) == 0 && bdc_quadrature_count(&box, 1, 0) == 0);
    CHECK(bdc_quadrature_count(&box, 64, 2) == 0); /* 2^64 nodes */
    CHECK(bdc_quadrature_count(&(bdc_probe){.shape = BDC_PROBE_BOX, .size = -1}, 1, 4) == 0);
    CHECK(bdc_quadrature(NULL, origin, &box, 4, r.nodes, r.weights) == BDC_INVALID);
    CHECK(bdc_quadrature(&config, NULL, &box, 4, r.nodes, r.weights) == BDC_INVALID);
    CHECK(bdc_quadrature(&config, &(bdc_real){R(NAN)}, &box, 4, r.nodes, r.weights) == BDC_INVALID);
    CHECK(bdc_quadrature(&config, origin, &box, 4, NULL, r.weights) == BDC_INVALID);
}

RUN_TESTS(CASE(a_box_is_exact_to_degree_2n_less_1), CASE(a_disk_is_exact_to_degree_2n_less_1),
          CASE(a_line_is_exact_at_any_angle), CASE(a_slope_reads_the_damped_derivative_of_a_wave),
          CASE(a_slope_of_size_0_is_a_plain_derivative), CASE(other_shapes_of_size_0_are_points),
          CASE(edges_move_the_nodes_and_keep_the_weights), CASE(wrong_arguments_are_refused))
