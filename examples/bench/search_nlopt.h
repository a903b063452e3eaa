/* NLopt's local methods, with restarts, on a trial's problem. Link with -lnlopt. */
#ifndef BENCH_SEARCH_NLOPT_H
#define BENCH_SEARCH_NLOPT_H
#include <nlopt.h>
#include "search.h"

/* As shares of each axis's range. A run starts at random in the middle of the box, and again, further out, once its
 * steps are under the last step. */
static const double local_first_step = 0.2, local_last_step = 1e-5;
static const double local_start_width = 0.5, local_restart_width = 0.8;

typedef struct {
    trial *trial;
    nlopt_opt optimiser;
} local_run;

/* NLopt works on the unit cube. Its type for an objective has a gradient, which these methods never ask for. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static inline double local_objective(unsigned dim, const double *unit, double *gradient, void *context) {
    const local_run *run = context;
    trial *t = run->trial;
    double x[PROBLEM_MOST_AXES] = {0};
    (void)gradient;
    if (trial_over(t)) {
        nlopt_force_stop(run->optimiser);
        return HUGE_VAL;
    }
    for (int j = 0; j < (int)dim; j++) {
        const double *bounds = problem_bounds(t->task, j);
        double offset = unit[j] * (bounds[1] - bounds[0]);
        x[j] = bounds[0] + (t->step > 0 ? t->step * round(offset / t->step) : offset);
    }
    return trial_measure(t, x);
}

static inline void search_with_nlopt(trial *t, nlopt_algorithm algorithm) {
    local_run run = {t, nlopt_create(algorithm, (unsigned)t->task->dim)};
    rng random = {(uint64_t)t->seed};
    if (!run.optimiser) fail("nlopt", "out of memory");
    nlopt_set_min_objective(run.optimiser, local_objective, &run);
    nlopt_set_lower_bounds1(run.optimiser, 0);
    nlopt_set_upper_bounds1(run.optimiser, 1);
    nlopt_set_initial_step1(run.optimiser, local_first_step);
    /* On a stepped axis, a move of less than half a step reads the same point again. */
    const double *bounds = problem_bounds(t->task, 0);
    nlopt_set_xtol_abs1(run.optimiser, fmax(local_last_step, t->step / 2 / (bounds[1] - bounds[0])));
    while (!trial_over(t)) {
        const int before = t->count;
        const double width = before == 0 ? local_start_width : local_restart_width;
        double unit[PROBLEM_MOST_AXES] = {0};
        double least = 0;
        for (int j = 0; j < t->task->dim; j++) unit[j] = 0.5 + width * (rng_uniform(&random) - 0.5);
        nlopt_optimize(run.optimiser, unit, &least);
        if (t->count == before) fail("nlopt", "it took no reading");
    }
    nlopt_destroy(run.optimiser);
}

static inline void search_with_bobyqa(trial *t) { search_with_nlopt(t, NLOPT_LN_BOBYQA); }
static inline void search_with_simplex(trial *t) { search_with_nlopt(t, NLOPT_LN_NELDERMEAD); }

#endif
