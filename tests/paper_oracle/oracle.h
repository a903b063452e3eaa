/* Compares a study with a lesson, which is included first and gives N, M, T, noise and x_hat. Both have the same
 * readings and hyperparameters but their own random numbers, so each repeats the step, and the means are compared. */
#ifndef TESTS_ORACLE_H
#define TESTS_ORACLE_H
#include "../harness.h"
#include "examples/common/stats.h"

enum { REPEATS = 16, STANDARD_ERRORS = 5 };

/* What each side found on each repeat. A rival is numbered as in the lesson's DC-list. */
typedef struct {
    double dcor[N][REPEATS];
    int pick[REPEATS];
} findings;

static inline double truth(double x) { return sin(7 * x + 1) + 0.5 * sin(19 * x); }
static inline int mesh_number(double x) { return (int)lround(x * (N - 1)); }

/* The paper's procedure, with the lesson's mesh and model. */
static inline bdc_config paper_config(bdc_goal goal, const double *length, int seed) {
    static const bdc_axis axis = {.upper = 1};
    static double mesh[N];
    for (int n = 0; n < N; n++) mesh[n] = x_hat(n);
    return (bdc_config){.axes = &axis,
                        .dim = 1,
                        .capacity = T,
                        .goal = goal,
                        .seed = (uint64_t)seed,
                        .samples = M,
                        .candidates = mesh,
                        .candidate_count = N,
                        .kernel = BDC_KERNEL_MATERN52,
                        .lengths = length,
                        .signal_deviation = 1,
                        .noise_deviation = noise,
                        .zero_mean = 1,
                        .no_warp = 1,
                        .procedure = BDC_PROCEDURE_PAPER};
}

/* `bias` is what the two may differ by, however many repeats there are. */
static inline void check_correlations(const findings *library, const findings *lesson, int rivals, double bias) {
    for (int k = 0; k < rivals; k++) {
        const average got = stats_average(library->dcor[k], REPEATS), wanted = stats_average(lesson->dcor[k], REPEATS);
        if (!CHECK_NEAR(got.mean, wanted.mean, STANDARD_ERRORS * hypot(got.error, wanted.error) + bias)) return;
        /* A scatter far wider than the lesson's would have widened that tolerance. */
        if (!CHECK(got.error <= 3 * wanted.error + bias / 2)) return;
    }
}

/* Near ties go either way, so a pick is judged by its mean distance correlation in the lesson. */
static inline void check_picks(const findings *library, const findings *lesson, double bias) {
    double got[REPEATS], wanted[REPEATS];
    for (int r = 0; r < REPEATS; r++) {
        got[r] = stats_average(lesson->dcor[library->pick[r]], REPEATS).mean;
        wanted[r] = stats_average(lesson->dcor[lesson->pick[r]], REPEATS).mean;
    }
    const average gap = stats_paired(got, wanted, REPEATS);
    CHECK_NEAR(gap.mean, 0, STANDARD_ERRORS * gap.error + bias);
}

#endif
