/* One run of one optimiser on one problem. */
#ifndef BENCH_SEARCH_H
#define BENCH_SEARCH_H
#include "problems.h"
#include "examples/common/rng.h"

typedef struct {
    const problem *task;
    /* The function without its noise: the task's own, unless a seeded instance takes its place. */
    double (*value)(const void *instance, const double *x);
    const void *instance;
    double step;   /* of every axis; 0 is continuous */
    double enough; /* a regret under this ends the run early */
    int seed, count;
    rng noise;
    double regret, halfway; /* of the best point measured so far, and within half the budget */
} trial;

static inline double problem_value(const void *instance, const double *x) {
    const problem *task = (const problem *)instance;
    return task->f(x, task->dim);
}

static inline trial trial_begin(const problem *task, int seed) {
    trial t = {task, problem_value, task, 0, -HUGE_VAL, seed, 0, {(uint64_t)seed << 32}, HUGE_VAL, HUGE_VAL};
    return t;
}

static inline int trial_over(const trial *t) { return t->count >= t->task->budget || t->regret < t->enough; }

/* What the optimiser is told at x. The regret is kept without the noise. */
static inline double trial_measure(trial *t, const double *x) {
    double value = t->value(t->instance, x);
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
void search_in_float(trial *t);

/* The defaults for a trial's problem. `axes` has room for PROBLEM_MOST_AXES. */
static inline bdc_config trial_config(const trial *t, bdc_axis *axes) {
    for (int j = 0; j < t->task->dim; j++) {
        const double *bounds = problem_bounds(t->task, j);
        axes[j] = (bdc_axis){.lower = (bdc_real)bounds[0], .upper = (bdc_real)bounds[1], .step = (bdc_real)t->step};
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
    trial copy = *t;
    copy.regret = HUGE_VAL;
    trial_read(&copy, x);
    return copy.regret;
}

enum { SEARCH_MOST_BATCH = 4 };

/* Runs a study to the end of the trial, `batch` readings at a time. */
static inline void search_with(trial *t, bdc_rule rule, int rivals, int batch) {
    bdc_axis axes[PROBLEM_MOST_AXES];
    bdc_real x[SEARCH_MOST_BATCH][PROBLEM_MOST_AXES];
    bdc_config config = trial_config(t, axes);
    bdc_study *study;
    config.rule = rule;
    config.rivals = rivals;
    void *memory = must_init(&study, &config);
    while (!trial_over(t)) {
        int asked = 0;
        for (; asked < batch && t->count + asked < config.capacity; asked++) {
            must(bdc_ask(study, x[asked]));
            if (batch > 1) must(bdc_tell_pending(study, x[asked], NULL));
        }
        for (int k = 0; k < asked; k++) must(bdc_tell(study, x[k], trial_read(t, x[k])));
    }
    free(memory);
}

static inline void search_with_defaults(trial *t) { search_with(t, BDC_RULE_DEFAULT, 0, 1); }
#endif

#endif
