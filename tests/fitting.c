/* The fit's objective and gradient, and what it recovers from functions of known length and noise. */
#include "parts.h"

enum { MOST = 160 };
static const bdc_axis axes[] = {{.upper = 2}, {.lower = 10, .upper = 14}, {.upper = 2, .scale = BDC_SCALE_CATEGORY}};
static const bdc_real true_lengths[] = {R(0.24), R(1.2)};
static bdc_real x[MOST][3], y[MOST];

static double true_correlation(int i, int k) {
    double r = hypot((double)((x[i][0] - x[k][0]) / true_lengths[0]), (double)((x[i][1] - x[k][1]) / true_lengths[1]));
    return kernel_by_definition(BDC_KERNEL_MATERN52, 0, r);
}

/* Readings of a Matern 5/2 function with a deviation of 2, drawn by the textbook's route. */
static void make_readings(int n, double noise) {
    static bdc_real l[MOST * MOST];
    bdc_real normals[MOST];
    for (int i = 0; i < n; i++) x[i][0] = between(0, 2), x[i][1] = between(10, 14), x[i][2] = R(whole(0, 2));
    for (int i = 0; i < n * n; i++) l[i] = R(4 * true_correlation(i / n, i % n) + (i / n == i % n) * noise * noise);
    CHECK(bdc_cholesky(l, n, fresh_memory(bdc_cholesky_size(n)), bdc_cholesky_size(n)) == BDC_OK);
    for (int i = 0; i < n; i++) {
        normals[i] = bdci_normal(&dice), y[i] = 0;
        for (int k = 0; k <= i; k++) y[i] += l[i * n + k] * normals[k];
    }
}

static bdc_study *study_of(bdc_config config, int n) {
    config.axes = axes, config.dim = config.dim ? config.dim : 2, config.capacity = n, config.no_warp = 1;
    bdc_study *study = fresh_study(&config);
    for (int i = 0; i < n; i++)
        CHECK(bdc_tell_probe(study, x[i], config.probes ? config.probes + i % config.probe_count : NULL, y[i]) ==
              BDC_OK);
    CHECK(bdci_update(study));
    return study;
}

/* ---- The gradient, away from the optimum, against central differences ---- */

/* What the fit maximises, at the output's theta. */
static bdc_real score_of(bdci_output *o) {
    FINISH(bdci_try_theta(o->fit, job)) continue;
    return o->fit->trial;
}

static void check_gradient(bdc_config config, double tolerance) {
    const int rows = 21;
    const bdc_real h = R(BY_PRECISION(1e-4, 3e-2));
    make_readings(rows, 0.3);
    bdci_output *o = study_of(config, rows)->output;
    bdci_fit *f = o->fit;
    const int dim = o->gp.kernel.dim, parameters = bdci_parameter_count(&o->gp);
    bdci_prepare_fit(o, config.kernel, 1, 0);
    for (int p = 0; p < parameters; p++)
        if (f->prior[p].deviation > 0) o->theta[p] = p < dim ? between(-1.8, -1) : between(-2, 0);
    score_of(o);
    FINISH(bdci_find_gradient(f, job)) continue;
    for (int p = 0; p < parameters; p++) {
        if (f->prior[p].deviation == 0 || (p == dim + BDCI_SIGNAL && !o->gp.known_signal)) continue;
        bdc_real held = o->theta[p], scores[2];
        for (int side = 0; side < 2; side++) {
            o->theta[p] = held + (side ? h : -h);
            scores[side] = score_of(o);
        }
        o->theta[p] = held;
        double slope = (double)((scores[1] - scores[0]) / (2 * h));
        if (!CHECK_NEAR(f->gradient[p], slope, tolerance * (1 + fabs(slope)))) printf("hyperparameter %d\n", p);
    }
}

#define BY_DIFFERENCES BY_PRECISION(1e-6, 3e-3) /* h^2, and rounding over h */

TEST(gradient_for_each_kernel) {
    for (int k = 0; k < COUNT(every_kernel); k++)
        check_gradient((bdc_config){.kernel = every_kernel[k]}, BY_DIFFERENCES);
}

TEST(gradient_for_the_default_kernel_with_a_category) { check_gradient((bdc_config){.dim = 3}, BY_DIFFERENCES); }

TEST(gradient_with_stated_noise_or_signal) {
    check_gradient((bdc_config){.noise_deviation = R(0.3)}, BY_DIFFERENCES);
    check_gradient((bdc_config){.signal_deviation = 2, .zero_mean = 1}, BY_DIFFERENCES);
}

/* The header itself takes a forward difference of 0.01 here, so it is right to a few times that. */
TEST(gradient_with_wide_probes) {
    const bdc_probe probes[] = {{.shape = BDC_PROBE_POINT},
                                {.shape = BDC_PROBE_DISK, .size = R(0.3)},
                                {.shape = BDC_PROBE_SLOPE, .size = R(0.2), .angle = 1}};
    check_gradient((bdc_config){.goal = BDC_ESTIMATE, .probes = probes, .probe_count = 3, .frequencies = 200}, 0.05);
}

/* ---- Recovery: the geometric mean over ten functions is within a factor of 4/3 of the truth.
 * The signal gets 5/3, since a larger one with longer lengths fits almost as well. ---- */

static void check_recovery(bdc_config config) {
    enum { FUNCTIONS = 10 };
    const double truth[] = {(double)true_lengths[0], (double)true_lengths[1], 2, 0.2};
    double errors[COUNT(truth)] = {0};
    for (int f = 0; f < FUNCTIONS; f++) {
        bdc_real lengths[2] = {0};
        bdc_summary summary = {0};
        make_readings(MOST, truth[3]);
        REQUIRE(bdc_fitted(study_of(config, MOST), lengths, &summary) == BDC_OK);
        const bdc_real fitted[] = {lengths[0], lengths[1], summary.signal_deviation, summary.noise_deviation};
        for (int k = 0; k < COUNT(truth); k++) errors[k] += log((double)fitted[k] / truth[k]) / FUNCTIONS;
    }
    for (int k = 0; k < COUNT(truth); k++)
        if (!CHECK_NEAR(errors[k], 0, log(k == 2 ? 5. / 3 : 4. / 3)))
            printf("number %d of: two lengths, signal, noise\n", k);
}

TEST(likelihood_recovers_lengths_signal_and_noise) { check_recovery((bdc_config){.kernel = BDC_KERNEL_MATERN52}); }
TEST(so_it_does_with_stated_noise) { check_recovery((bdc_config){.goal = BDC_ESTIMATE, .noise_deviation = R(0.2)}); }

TEST(so_it_does_through_the_basis) {
    const bdc_probe speck = {.shape = BDC_PROBE_BOX, .size = R(1e-3)};
    check_recovery((bdc_config){.goal = BDC_ESTIMATE, .probes = &speck, .probe_count = 1});
}

TEST(so_does_leave_one_out) {
    check_recovery((bdc_config){.kernel = BDC_KERNEL_MATERN52, .fit = BDC_FIT_LEAVE_ONE_OUT});
}

TEST(one_length_is_the_same_share_of_each_axis) {
    bdc_real lengths[2] = {0};
    make_readings(40, 0.2);
    REQUIRE(bdc_fitted(study_of((bdc_config){.one_length = 1}, 40), lengths, NULL) == BDC_OK);
    CHECK_NEAR(lengths[1] / lengths[0], 2, 16 * EPSILON);
}

/* ---- Leave-one-out's score, against really leaving each reading out ---- */

static double score_by_leaving_out(bdc_study *study, int n, double noise) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
        bdc_real mean = 0, deviation = 0;
        CHECK(bdc_remove(study, 0) == BDC_OK && bdc_predict(study, x[i], &mean, &deviation) == BDC_OK);
        double variance = pow((double)deviation, 2) + noise * noise;
        sum -= (log(variance) + pow((double)(y[i] - mean), 2) / variance) / 2;
        CHECK(bdc_tell(study, x[i], y[i]) == BDC_OK);
    }
    return sum;
}

TEST(the_leave_one_out_score_is_as_defined) {
    const int n = 19;
    double excess[2]; /* the score leaves out a constant */
    make_readings(n, 0.3);
    for (int k = 0; k < 2; k++) {
        const bdc_real lengths[] = {between(0.2, 1), between(1, 3)};
        bdc_config config = {.lengths = lengths, .signal_deviation = 2, .noise_deviation = R(0.3), .zero_mean = 1};
        bdc_study *study = study_of(config, n);
        excess[k] = (double)bdci_leave_one_out(ready_gp(study));
        excess[k] -= score_by_leaving_out(study, n, 0.3);
    }
    CHECK_NEAR(excess[0], excess[1], BY_PRECISION(1e-8, 1e-2));
}

RUN_TESTS(CASE(gradient_for_each_kernel), CASE(gradient_for_the_default_kernel_with_a_category),
          CASE(gradient_with_stated_noise_or_signal), CASE(gradient_with_wide_probes),
          CASE(likelihood_recovers_lengths_signal_and_noise), CASE(so_it_does_with_stated_noise),
          CASE(so_it_does_through_the_basis), CASE(so_does_leave_one_out),
          CASE(one_length_is_the_same_share_of_each_axis), CASE(the_leave_one_out_score_is_as_defined))
