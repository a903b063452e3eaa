/* The Gaussian process by itself, with no study, against the textbook's formulas. */
#include "parts.h"

enum { DIM = 2, ROWS = 19, PARAMETERS = DIM + BDCI_EXTRA_PARAMETERS };

/* One regression, and what it was made from. */
typedef struct {
    bdci_gp gp;
    bdc_kernel family;
    double length, signal, noise;
    bdc_real targets[ROWS];
} regression;

static const bdci_sizes sizes = {.dim = DIM, .rows = 24, .parameters = PARAMETERS};

static void carve(regression *pair, bdci_workspace *work, bdci_fit *fit, bdci_arena *arena) {
    bdci_carve_workspace(work, arena, &sizes);
    bdci_carve_fit(fit, arena, &sizes);
    for (int k = 0; k < 2; k++) {
        bdci_carve_gp(&pair[k].gp, arena, &sizes, ROWS);
        pair[k].gp.factor = bdci_carve_factor(arena, ROWS);
    }
}

/* Two processes with one workspace, each with its own points and targets. */
static void make_pair(regression *pair, bdci_workspace *work, bdci_fit *fit) {
    bdci_arena arena = bdci_open_arena(NULL, BDCI_ALIGNMENT);
    carve(pair, work, fit, &arena);
    arena = bdci_open_arena(fresh_memory(bdci_arena_size(&arena)), BDCI_ALIGNMENT);
    carve(pair, work, fit, &arena);
    for (regression *r = pair; r < pair + 2; r++) {
        bdci_gp *gp = &r->gp;
        gp->work = work;
        gp->kernel.covariance = &bdci_direct;
        gp->data.count = gp->data.observed = ROWS;
        gp->data.unit = 1;
        bdci_choose_family(&gp->kernel, r->family, 1);
        for (int j = 0; j < DIM; j++) gp->kernel.metric[j] = (bdci_metric){.cap = BDCI_HUGE};
        scatter(gp->data.sites.cube, ROWS * DIM, -0.5, 0.5);
        for (int i = 0; i < ROWS; i++) {
            gp->data.noise[i] = R(r->noise);
            r->targets[i] = R(r->signal * sin((double)gp->data.sites.cube[i * DIM] / r->length));
        }
    }
}

static void condition(void *owner) {
    regression *r = owner;
    const bdc_real no_jacobian = 0;
    bdc_real *targets = bdci_gp_targets(&r->gp);
    for (int i = 0; i < ROWS; i++) targets[bdci_row(i)] = r->targets[i];
    bdci_gp_condition(&r->gp, 1, &no_jacobian);
}

static double covariance(const regression *r, const bdc_real *a, const bdc_real *b) {
    double distance = hypot((double)(a[0] - b[0]), (double)(a[1] - b[1]));
    return r->signal * r->signal * kernel_by_definition(r->family, 1, distance / r->length);
}

/* Rasmussen and Williams, equations 2.25 and 2.26. */
static void check_prediction(const regression *r, const bdc_real *x, bdc_real mean, bdc_real variance) {
    const bdc_real *points = r->gp.data.sites.cube;
    static unsigned char memory[8192];
    bdc_real matrix[ROWS * ROWS], weights[ROWS];
    double true_mean = 0, true_variance = covariance(r, x, x);
    for (int i = 0; i < ROWS; i++) {
        weights[i] = R(covariance(r, points + i * DIM, x));
        for (int k = 0; k < ROWS; k++)
            matrix[i * ROWS + k] =
                R(covariance(r, points + i * DIM, points + k * DIM) + (i == k) * r->noise * r->noise);
    }
    REQUIRE(bdc_cholesky(matrix, ROWS, memory, sizeof memory) == BDC_OK && bdc_solve(matrix, ROWS, weights) == BDC_OK);
    for (int i = 0; i < ROWS; i++) {
        true_mean += (double)(weights[i] * r->targets[i]);
        true_variance -= (double)weights[i] * covariance(r, points + i * DIM, x);
    }
    CHECK_NEAR(mean, true_mean, BY_PRECISION(1e-9, 1e-3));
    CHECK_NEAR(variance, true_variance, BY_PRECISION(1e-9, 1e-3));
}

TEST(two_processes_side_by_side_each_give_the_textbook_posterior) {
    regression pair[2] = {{.family = BDC_KERNEL_MATERN52, .length = 0.3, .signal = 2, .noise = 0.2},
                          {.family = BDC_KERNEL_MATERN12, .length = 0.1, .signal = 0.5, .noise = 0.05}};
    bdci_workspace work = {0};
    bdci_fit fit = {0};
    make_pair(pair, &work, &fit);
    for (regression *r = pair; r < pair + 2; r++) {
        bdc_real theta[PARAMETERS];
        for (int p = 0; p < PARAMETERS; p++) theta[p] = p < DIM ? R(log(r->length)) : BDCI_ABSENT;
        r->gp.known_signal = r->gp.zero_mean = 1;
        bdci_gp_set(&r->gp, theta, R(r->signal));
    }
    while (pair[1].gp.factored < ROWS) /* by turns, so that neither can leave anything in the workspace */
        for (int k = 0; k < 2; k++) bdci_gp_grow(&pair[k].gp);
    for (int k = 0; k < 2; k++) condition(pair + k);
    scatter(work.batch.cube, BDCI_LANES * DIM, -0.5, 0.5);
    for (int k = 0; k < 2; k++) {
        bdci_posterior posterior;
        bdci_gp_predict(&pair[k].gp, ROWS, work.batch, 0, BDCI_LANES, &posterior);
        for (int l = 0; l < BDCI_LANES; l++)
            check_prediction(pair + k, work.batch.cube + l * DIM, posterior.mean[l], posterior.variance[l]);
    }
}

/* The targets are sines along the first axis, and one is four times as fine as the other. */
TEST(one_fit_serves_both_and_finds_which_is_finer) {
    regression pair[2] = {{.length = 0.4, .signal = 1}, {.length = 0.1, .signal = 1}};
    static bdc_real theta[2][PARAMETERS], curvature[BDCI_SQUARE];
    bdci_workspace work = {0};
    bdci_fit fit = {.condition = condition, .curvature = curvature};
    make_pair(pair, &work, &fit);
    for (int p = 0; p < PARAMETERS; p++) fit.prior[p] = bdci_gaussian_of(p < DIM ? -1 : BDCI_ABSENT, p < DIM ? 2 : 0);
    fit.prior[DIM + BDCI_SIGNAL] = bdci_free_signal_prior;
    for (int k = 0; k < 2; k++) {
        fit.gp = &pair[k].gp;
        fit.theta = theta[k];
        fit.owner = pair + k;
        bdci_start_at_prior(&fit);
        FINISH(bdci_fit_hyperparameters(&fit, job)) continue;
        CHECK(theta[k][1] > theta[k][0] + 1); /* the second axis does nothing */
    }
    CHECK(theta[0][0] > theta[1][0] + R(0.7));
}

RUN_TESTS(CASE(two_processes_side_by_side_each_give_the_textbook_posterior),
          CASE(one_fit_serves_both_and_finds_which_is_finer))
