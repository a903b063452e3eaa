/* What the tests of the header's parts share. They may call its private functions. */
#ifndef TESTS_PARTS_H
#define TESTS_PARTS_H
#include "harness.h"

#define BDC_STATIC /* so that only what a test calls is compiled */
#define BDC_IMPLEMENTATION
#include "bdc.h"

#define R(x) ((bdc_real)(x))
#define EPSILON ((double)BDCI_EPSILON)
#define TURN 6.28318530717958647692

/* ---- Seeded inputs: every run sees the same ones ---- */

static bdci_random dice = {2024};

static inline bdc_real between(double low, double high) { return R(low + (high - low) * (double)bdci_uniform(&dice)); }
static inline int whole(int least, int most) { return least + bdci_below(&dice, most - least + 1); }

static inline void scatter(bdc_real *values, int count, double low, double high) {
    for (int i = 0; i < count; i++) values[i] = between(low, high);
}

/* ---- Memory, one buffer at a time and of just the size asked for, so that ASan sees an overrun ---- */

static inline void *fresh_memory(size_t bytes) {
    static void *memory;
    free(memory);
    memory = malloc(bytes + (bytes == 0));
    if (!memory) abort();
    memset(memory, 0xFF, bytes);
    POISON(memory, bytes);
    return memory;
}

/* It lasts until the next fresh_memory. */
static inline bdc_study *fresh_study(const bdc_config *config) {
    bdc_study *study = NULL;
    size_t bytes = bdc_size(config);
    if (bdc_init(&study, config, fresh_memory(bytes), bytes) == BDC_OK) return study;
    printf("%s\n", bdc_check(config));
    exit(EXIT_FAILURE);
}

/* ---- Definitions, in double and with libm ---- */

static const bdc_kernel every_kernel[] = {BDC_KERNEL_MATERN12, BDC_KERNEL_MATERN32, BDC_KERNEL_MATERN52,
                                          BDC_KERNEL_RATIONAL};

static inline double kernel_by_definition(bdc_kernel kernel, double alpha, double r) {
    switch (kernel) {
    case BDC_KERNEL_MATERN12: return exp(-r);
    case BDC_KERNEL_MATERN32: return (1 + sqrt(3) * r) * exp(-sqrt(3) * r);
    case BDC_KERNEL_RATIONAL: return pow(1 + r * r / (2 * alpha), -alpha);
    default: return (1 + sqrt(5) * r + 5 * r * r / 3) * exp(-sqrt(5) * r);
    }
}

/* ---- A probe as nodes and weights, on up to three axes ---- */

enum { MOST_NODES = 16384 };
typedef struct {
    int count, dim;
    bdc_real nodes[3 * MOST_NODES], weights[MOST_NODES];
} rule;

static inline void make_rule(rule *r, const bdc_config *config, const bdc_real *x, const bdc_probe *probe, int order) {
    r->dim = config->dim, r->count = (int)bdc_quadrature_count(probe, config->dim, order);
    if (r->count > MOST_NODES || r->count * r->dim > COUNT(r->nodes)) abort();
    CHECK(bdc_quadrature(config, x, probe, order, r->nodes, r->weights) == BDC_OK);
}

/* Runs a job to its end. The call names its frames `job`. */
#define FINISH(call) for (bdci_job job[BDCI_JOB_DEPTH] = {{0}}; !(call);)

/* The study's Gaussian process, brought up to date. */
static inline bdci_gp *ready_gp(bdc_study *study) {
    CHECK(bdci_update(study));
    return &study->output->gp;
}

/* The model's prior covariance of two readings, in units of the signal's variance. */
static inline double prior_covariance(bdc_study *study, const bdc_real *x, const bdc_probe *probe,
                                      const bdc_real *other_x, const bdc_probe *other) {
    const bdci_gp *gp = ready_gp(study);
    const bdci_space *space = &study->problem.space;
    bdc_real square[BDCI_SQUARE];
    bdci_place_for(study->output, gp->work->batch, 0, x, probe);
    bdci_place_for(study->output, gp->work->batch, 1, other_x, other);
    bdci_load_lanes(&gp->kernel, gp->work, gp->work->batch, 1, 2);
    bdci_covariances(&gp->kernel, gp->work, gp->work->batch, 1, square);
    return (double)square[0] / ((double)bdci_run(space, probe) * (double)bdci_run(space, other));
}

#endif
