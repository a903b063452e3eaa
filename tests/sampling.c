/* Drawn functions have the model's mean and covariance, to five standard errors. */
#include "parts.h"

enum { SITES = 8, MOST_AXES = 10, FUNCTIONS = 600, READINGS = 12 };
static bdc_axis axes[MOST_AXES];
static bdc_real lengths[MOST_AXES], sites[SITES * MOST_AXES];

static bdc_config config_for(int dim, bdc_kernel kernel) {
    for (int j = 0; j < dim; j++)
        axes[j] = (bdc_axis){.lower = -1, .upper = 3}, lengths[j] = between(1, 2) * R(sqrt(dim));
    return (bdc_config){.axes = axes,
                        .dim = dim,
                        .capacity = READINGS,
                        .kernel = kernel,
                        .lengths = lengths,
                        .signal_deviation = 3,
                        .noise_deviation = R(0.6),
                        .no_warp = 1};
}

static void scatter_points(const bdc_config *config, bdc_real *x, int count) {
    for (int k = 0; k < count * config->dim; k++)
        x[k] = axes[k % config->dim].scale == BDC_SCALE_CATEGORY ? R(whole(-1, 1)) : between(-1, 3);
}

static void tell_some(bdc_study *study, const bdc_config *config) {
    for (int i = 0; i < READINGS; i++) {
        bdc_real x[MOST_AXES];
        scatter_points(config, x, 1);
        double y = 10 + 3 * sin(2 * (double)x[0]) + (double)(x[config->dim - 1] + between(-0.5, 0.5));
        CHECK(bdc_tell_probe(study, x, i % 2 ? config->probes : NULL, R(y)) == BDC_OK);
    }
}

/* The model's means and covariances at the sites, in y's units. */
static void find_moments(bdc_study *study, double *means, double covariance[SITES][SITES]) {
    const bdci_gp *gp = ready_gp(study);
    const bdci_warp *warp = &study->output->warp;
    const bdci_workspace *work = gp->work;
    bdci_posterior posterior;
    bdc_real square[BDCI_SQUARE];
    for (int i = 0; i < SITES; i++)
        bdci_place_for(study->output, work->batch, i, sites + i * gp->kernel.dim, &bdci_point_probe);
    bdci_gp_predict(gp, gp->data.observed, work->batch, 0, SITES, &posterior);
    bdci_covariances(&gp->kernel, work, work->batch, SITES, square);
    bdci_multiply(square, -1, bdci_lanes_of(work->panel, gp->data.observed), work->panel);
    double unit = (double)gp->variance * pow((double)(warp->spread / warp->sign), 2);
    for (int i = 0; i < SITES; i++) means[i] = (double)bdci_unwarp(warp, posterior.mean[i], 1);
    for (int k = 0; k < BDCI_SQUARE; k++) covariance[k / SITES][k % SITES] = (double)square[k] * unit;
}

/* How many of their own standard errors the terms' mean is from 0. */
typedef struct {
    double sum, squares;
} tally;
static void add(tally *t, double term) { t->sum += term, t->squares += term * term; }
static double surprise(tally t) { return t.sum / sqrt(t.squares - t.sum * t.sum / FUNCTIONS); }

static void check_draws(bdc_study *study) {
    double means[SITES], covariance[SITES][SITES];
    tally pooled = {0, 0}, offsets[SITES] = {{0, 0}}, products[SITES][SITES] = {{{0, 0}}};
    find_moments(study, means, covariance);
    for (int f = 0; f < FUNCTIONS; f++) {
        bdc_real values[SITES];
        double squares = 0;
        REQUIRE(bdc_draw(study, (uint64_t)f, sites, SITES, values) == BDC_OK);
        for (int i = 0; i < SITES; i++) {
            add(offsets + i, (double)values[i] - means[i]);
            squares += pow((double)values[i] - means[i], 2) / covariance[i][i];
            for (int k = 0; k <= i; k++)
                add(&products[i][k],
                    ((double)values[i] - means[i]) * ((double)values[k] - means[k]) - covariance[i][k]);
        }
        add(&pooled, squares - SITES);
    }
    CHECK_NEAR(surprise(pooled), 0, 5);
    for (int i = 0; i < SITES; i++) {
        CHECK_NEAR(surprise(offsets[i]), 0, 5);
        for (int k = 0; k <= i; k++) CHECK_NEAR(surprise(products[i][k]), 0, 5);
    }
}

static void check_prior_and_posterior(bdc_config config) {
    bdc_study *study = fresh_study(&config);
    scatter_points(&config, sites, SITES);
    check_draws(study);
    tell_some(study, &config);
    check_draws(study);
}

TEST(each_kernel) {
    for (int k = 0; k < COUNT(every_kernel); k++) check_prior_and_posterior(config_for(1 + k % 2, every_kernel[k]));
}

TEST(ten_dimensions) { check_prior_and_posterior(config_for(10, BDC_KERNEL_MATERN52)); }

TEST(categories) {
    bdc_config config = config_for(2, BDC_KERNEL_MATERN32);
    axes[1].scale = BDC_SCALE_CATEGORY;
    check_prior_and_posterior(config);
}

TEST(the_default_kernel_of_a_search) {
    bdc_config config = config_for(3, BDC_KERNEL_DEFAULT);
    config.lengths = NULL, config.signal_deviation = config.noise_deviation = 0;
    axes[1].scale = BDC_SCALE_CATEGORY;
    check_prior_and_posterior(config);
}

TEST(wide_probes) {
    bdc_config config = config_for(2, BDC_KERNEL_MATERN52);
    config.probes = &(bdc_probe){.shape = BDC_PROBE_DISK, .size = R(0.7)}, config.probe_count = 1;
    config.goal = BDC_ESTIMATE, config.edge = BDC_EDGE_REFLECT;
    check_prior_and_posterior(config);
}

TEST(the_prior_is_the_stated_kernel) {
    double means[SITES], covariance[SITES][SITES];
    bdc_config config = config_for(1, BDC_KERNEL_MATERN32);
    scatter_points(&config, sites, SITES);
    find_moments(fresh_study(&config), means, covariance);
    for (int i = 0; i < SITES; i++) {
        double r = fabs((double)((sites[i] - sites[0]) / lengths[0]));
        CHECK(means[i] == 0);
        CHECK_NEAR(covariance[i][0], 9 * kernel_by_definition(config.kernel, 0, r), 256 * EPSILON);
    }
}

TEST(a_seed_names_one_function_however_it_is_read) {
    enum { POINTS = 21 };
    bdc_config config = config_for(3, BDC_KERNEL_MATERN52);
    bdc_real points[POINTS * 3], together[POINTS], alone = 0, other = 0;
    bdc_study *study = fresh_study(&config);
    tell_some(study, &config), scatter_points(&config, points, POINTS);
    REQUIRE(bdc_draw(study, 7, points, POINTS, together) == BDC_OK);
    for (int i = 0; i < POINTS; i++) {
        REQUIRE(bdc_draw(study, 8, points + 3 * i, 1, &other) == BDC_OK);
        REQUIRE(bdc_draw(study, 7, points + 3 * i, 1, &alone) == BDC_OK);
        CHECK_NEAR(alone, together[i], 1000 * EPSILON);
        CHECK(other != alone);
    }
}

RUN_TESTS(CASE(each_kernel), CASE(ten_dimensions), CASE(categories), CASE(the_default_kernel_of_a_search),
          CASE(wide_probes), CASE(the_prior_is_the_stated_kernel), CASE(a_seed_names_one_function_however_it_is_read))
