/* The spectral route against quadrature, for every shape, edge rule and kernel. */
#include "parts.h"

static const bdc_axis axes[] = {{.lower = 2, .upper = 3}, {.lower = -1, .upper = R(0.25)}, {.upper = 1}};
static const bdc_real lengths[] = {R(0.12), R(0.16), R(0.2)};
static rule first, second;

static bdc_probe random_probe(bdc_shape shape, double scale) {
    double most = shape == BDC_PROBE_SLOPE ? 0.1 : shape == BDC_PROBE_DISK ? 0.25 : 0.5;
    return (bdc_probe){.shape = shape, .size = between(scale * most / 2, scale * most), .angle = between(-7, 7)};
}

static void random_place(bdc_real *x) {
    for (int j = 0; j < COUNT(axes); j++) x[j] = between((double)axes[j].lower, (double)axes[j].upper);
}

/* ---- A probe's features are what its nodes read of each cosine ---- */

/* The largest difference over the terms, whose own size is about 1. */
static double feature_error(const bdc_config *config, const bdc_probe *probe, int order) {
    enum { MOST_TERMS = 64 };
    bdc_real x[3];
    double sums[MOST_TERMS] = {0}, error = 0;
    bdc_study *study = fresh_study(config);
    const bdci_gp *gp = ready_gp(study);
    const bdci_basis *basis = gp->kernel.basis;
    if (!CHECK(basis && basis->count <= MOST_TERMS)) return 0;
    random_place(x), make_rule(&first, config, x, probe, order);
    for (int i = 0; i < first.count; i++) {
        for (int k = 0; k < basis->count; k++) {
            double term = (double)first.weights[i], margin = (double)basis->margin;
            for (int j = 0; j < config->dim; j++) {
                int frequency = basis->picks[k * config->dim + j] - j * (basis->degree + 1);
                double u =
                    (double)((first.nodes[i * config->dim + j] - axes[j].lower) / (axes[j].upper - axes[j].lower));
                term *= frequency ? sqrt(2) * cos(TURN / 2 * frequency * (u + margin) / (1 + 2 * margin)) : 1;
            }
            sums[k] += term * (double)bdci_run(&study->problem.space, probe);
        }
    }
    bdci_place_for(study->output, gp->work->batch, 0, x, probe);
    for (int k = 0; k < basis->count; k++) error = fmax(error, fabs((double)gp->work->batch.features[k] - sums[k]));
    return error;
}

static void check_features(bdc_edge edge, int most_dim, int order, double tolerance) {
    for (int trial = 0; trial < 60; trial++) {
        bdc_probe listed = random_probe((bdc_shape)(BDC_PROBE_BOX + trial % 4), 1);
        bdc_probe unlisted = random_probe(trial % 8 == 1 ? BDC_PROBE_POINT : listed.shape, 1);
        int dim = listed.shape == BDC_PROBE_DISK || listed.shape == BDC_PROBE_LINE ? 2 : whole(1, most_dim);
        bdc_config config = {.axes = axes, .dim = dim, .capacity = 1, .probes = &listed, .probe_count = 1};
        config.edge = edge, config.frequencies = dim == 1 ? 12 : 36;
        if (!CHECK_NEAR(feature_error(&config, trial % 3 ? &listed : &unlisted, order), 0, tolerance))
            printf("shape %d on %d axes\n", (int)listed.shape, dim);
    }
}

/* What is left is the Gaussian rule's own error, of 1e-7 at this order. */
TEST(features_at_open_edges) { check_features(BDC_EDGE_OPEN, 3, 22, BY_PRECISION(1e-6, 2e-5)); }
TEST(features_at_reflecting_edges) { check_features(BDC_EDGE_REFLECT, 3, 22, BY_PRECISION(1e-6, 2e-5)); }
/* A clamped cosine has a kink, so quadrature converges only as 1 / order^2. */
TEST(features_at_clamped_edges) { check_features(BDC_EDGE_CLAMP, 2, 64, 5e-3); }

/* ---- The terms' variances add up to the kernel ---- */

/* Under reflecting edges the prior is the kernel plus its mirror images in the walls. */
static double kernel_between(const bdc_config *config, const bdc_real *u, const bdc_real *v) {
    double sum = 0;
    for (int image = 0; image < (config->edge == BDC_EDGE_REFLECT ? (config->dim == 1 ? 3 : 9) : 1); image++) {
        double r2 = 0;
        for (int j = 0, side = image; j < config->dim && j < COUNT(lengths); j++, side /= 3) {
            bdc_real mirrored = side % 3 ? 2 * (side % 3 == 1 ? axes[j].lower : axes[j].upper) - v[j] : v[j];
            r2 += pow((double)((u[j] - mirrored) / lengths[j]), 2);
        }
        sum += kernel_by_definition(config->kernel, (double)config->alpha, sqrt(r2));
    }
    return sum;
}

static double covariance_by_quadrature(const bdc_config *config) {
    double sum = 0;
    for (int i = 0; i < first.count; i++)
        for (int k = 0; k < second.count; k++)
            sum += (double)(first.weights[i] * second.weights[k]) *
                   kernel_between(config, first.nodes + i * first.dim, second.nodes + k * second.dim);
    return sum;
}

/* To 2% of the prior's variance: even at open edges there is a mirror image four lengths away, and
 * Matern 1/2 is still e^-4 there. */
static void check_covariances(bdc_edge edge) {
    for (int trial = 0; trial < 4 * 5 * 2; trial++) {
        bdc_shape shape = (bdc_shape)(trial % 5);
        bdc_probe probes[] = {random_probe(shape, 0.6), random_probe(BDC_PROBE_BOX, 0.4)};
        int dim = shape == BDC_PROBE_DISK || shape == BDC_PROBE_LINE ? 2 : 1 + trial % 2;
        bdc_config config = {.axes = axes, .dim = dim, .capacity = 1, .probes = probes, .probe_count = 2};
        config.edge = edge, config.kernel = every_kernel[trial / 10], config.alpha = 4, config.lengths = lengths;
        config.goal = BDC_ESTIMATE, config.mesh = 1;
        bdc_real x[3], beside[3];
        random_place(x);
        for (int j = 0; j < dim; j++) beside[j] = bdci_clamp(x[j] + between(-0.2, 0.2), axes[j].lower, axes[j].upper);
        make_rule(&first, &config, x, probes, dim == 1 ? 64 : 24);
        make_rule(&second, &config, beside, probes + 1, dim == 1 ? 64 : 8);
        double spectral = prior_covariance(fresh_study(&config), x, probes, beside, probes + 1);
        double scale = shape == BDC_PROBE_SLOPE ? 1 / (double)lengths[0] : 1;
        if (!CHECK_NEAR(spectral, covariance_by_quadrature(&config), 0.02 * scale))
            printf("shape %d, kernel %d, on %d axes\n", (int)shape, (int)config.kernel, dim);
    }
}

TEST(covariances_at_open_edges) { check_covariances(BDC_EDGE_OPEN); }
TEST(covariances_at_reflecting_edges) { check_covariances(BDC_EDGE_REFLECT); }
TEST(covariances_at_clamped_edges) { check_covariances(BDC_EDGE_CLAMP); }

TEST(variance_past_the_last_frequency_is_not_forgotten) {
    const bdc_probe disk = {.shape = BDC_PROBE_DISK, .size = R(0.1)};
    const bdc_real centre[] = {R(2.53), R(-0.41)};
    for (int k = 0; k < COUNT(every_kernel); k++) {
        bdc_config config = {.axes = axes, .dim = 2, .capacity = 1, .probes = &disk, .probe_count = 1};
        config.kernel = every_kernel[k], config.alpha = 4, config.lengths = lengths, config.frequencies = 200;
        bdc_study *study = fresh_study(&config);
        double own = prior_covariance(study, centre, &bdci_point_probe, centre, &bdci_point_probe);
        CHECK_NEAR(own + (double)study->work->nugget[0], 1, 0.1);
    }
}

RUN_TESTS(CASE(features_at_open_edges), CASE(features_at_reflecting_edges), CASE(features_at_clamped_edges),
          CASE(covariances_at_open_edges), CASE(covariances_at_reflecting_edges), CASE(covariances_at_clamped_edges),
          CASE(variance_past_the_last_frequency_is_not_forgotten))
