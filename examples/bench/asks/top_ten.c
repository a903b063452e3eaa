/* Which ten of 150 points are highest (Neiswanger, Wang and Ermon, 2021). The answer is 1 or 0 for each point. */
#include "asks.h"

enum { POINTS = 150, CHOSEN = 10 };

static double sinusoid(const instance *a, const double *x) {
    const double s = 20 * x[0] - 10, t = 20 * x[1] - 10;
    (void)a;
    return 2 * fabs(s) * sin(s) + 2 * fabs(t) * sin(t);
}

static void scatter(const instance *a, mesh *m) {
    rng random = {~a->seed};
    m->count = POINTS;
    for (int i = 0; i < 2 * POINTS; i++) m->x[i] = rng_uniform(&random);
}

static void mark_top_ten(const instance *a, sampled f, double *answer) {
    double left[POINTS];
    (void)a;
    for (int i = 0; i < POINTS; i++) left[i] = f.y[i], answer[i] = 0;
    for (int k = 0; k < CHOSEN; k++) {
        const int top = highest(left, POINTS);
        answer[top] = 1;
        left[top] = -HUGE_VAL;
    }
}

/* A mean of answers is a chance for each point, so the likeliest ten are taken. */
static double jaccard_distance(const instance *a, const double *answer) {
    double chosen[POINTS], in_both = 0;
    mark_top_ten(a, on_mesh(&a->fine, answer), chosen);
    for (int i = 0; i < POINTS; i++) in_both += chosen[i] * a->truth[i];
    return 1 - in_both / (2 * CHOSEN - in_both);
}

const task top_ten_task = {.name = "top_ten",
                           .dim = 2,
                           .budget = 70,
                           .numbers = POINTS,
                           .least_error = 0.05,
                           .function = sinusoid,
                           .place = scatter,
                           .question = mark_top_ten,
                           .error = jaccard_distance};
