/* One run of one optimiser on one problem. */
#ifndef BENCH_SEARCH_H
#define BENCH_SEARCH_H
#include "problems.h"
#include "examples/common/rng.h"

typedef struct {
    const problem *task;
    int seed, count;
    rng noise;
    double regret, halfway; /* of the best point measured so far, and within half the budget */
} trial;

static inline trial trial_begin(const problem *task, int seed) {
    trial t = {task, seed, 0, {(uint64_t)seed << 32}, HUGE_VAL, HUGE_VAL};
    return t;
}

/* What the optimiser is told at x. The regret is kept without the noise. */
static inline double trial_measure(trial *t, const double *x) {
    double value = t->task->f(x, t->task->dim);
    t->regret = fmin(t->regret, value - t->task->minimum);
    if (++t->count <= t->task->budget / 2) t->halfway = t->regret;
    return value + t->task->noise * rng_normal(&t->noise);
}

/* 0 is random search, -1 is ten times closer, and -3 is the floor. */
static inline double score_of(double regret, double random_regret) { return log10(fmax(regret / random_regret, 1e-3)); }

#ifdef __cplusplus
extern "C" void search_with_dlib(trial *t);
#else
#include "examples/common/must.h"
void search_with_dlib(trial *t);

/* The defaults for a trial's problem. `axes` has room for PROBLEM_MOST_AXES. */
static inline bdc_config trial_config(const trial *t, bdc_axis *axes) {
    for (int j = 0; j < t->task->dim; j++) {
        const double *bounds = problem_bounds(t->task, j);
        axes[j] = (bdc_axis){.lower = (bdc_real)bounds[0], .upper = (bdc_real)bounds[1]};
    }
    return (bdc_config){.axes = axes, .dim = t->task->dim, .capacity = t->task->budget, .seed = (uint64_t)t->seed};
}

static inline bdc_real trial_read(trial *t, const bdc_real *x) {
    double wide[PROBLEM_MOST_AXES] = {0};
    for (int j = 0; j < t->task->dim; j++) wide[j] = (double)x[j];
    return (bdc_real)trial_measure(t, wide);
}

/* The regret at x, which does not count as a measurement. */
static inline double trial_regret_at(const trial *t, const bdc_real *x) {
    trial fresh = trial_begin(t->task, 0);
    trial_read(&fresh, x);
    return fresh.regret;
}
#endif

#endif
