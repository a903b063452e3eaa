/* The questions whose answers are settings. Their error is the regret: how much worse those are than the best. */
#include "asks.h"

/* ---- The setting with the best mean yield when each of its two axes may be 0.1 off. Tall peaks are narrow ---- */

static double five_peaks(const instance *a, const double *x) {
    double sum = 0;
    for (int k = 0; k < 5; k++) {
        const double width = 0.05 + 0.025 * k, height = (1.5 - 0.2 * k) * drawn(a, 3 * k, 0.8, 1.2);
        const double distance = hypot(x[0] - drawn(a, 3 * k + 1, 0.1, 0.9), x[1] - drawn(a, 3 * k + 2, 0.1, 0.9));
        sum += height * exp(-square(distance / width) / 2);
    }
    return sum;
}

static double trapezium_mean(const double *middle, int reach, int stride) {
    double sum = (middle[-reach * stride] + middle[reach * stride]) / 2;
    for (int k = 1 - reach; k < reach; k++) sum += middle[k * stride];
    return sum / (2 * reach);
}

/* The mean over the window round each point of a square grid, or minus infinity where the window leaves the grid. */
static void window_means(int side, const double *y, double *means) {
    const int reach = side / 10;
    double along_rows[MOST_POINTS] = {0};
    for (int i = 0; i < side * side; i++) means[i] = -HUGE_VAL;
    for (int i = 0; i < side; i++)
        for (int j = reach; j < side - reach; j++)
            along_rows[i * side + j] = trapezium_mean(y + i * side + j, reach, 1);
    for (int i = reach; i < side - reach; i++)
        for (int j = reach; j < side - reach; j++)
            means[i * side + j] = trapezium_mean(along_rows + i * side + j, reach, side);
}

static void robust_optimum(const instance *a, sampled f, double *answer) {
    double means[MOST_POINTS];
    (void)a;
    window_means(f.fineness, f.y, means);
    const int top = highest(means, f.count);
    for (int j = 0; j < 2; j++) answer[j] = f.x[2 * top + j];
}

static double regret_on_square(const double *y, int side, const double *x) {
    return y[highest(y, side * side)] - y[nearest_point(x[0], side) * side + nearest_point(x[1], side)];
}

static double robust_regret(const instance *a, const double *answer) {
    double means[MOST_POINTS];
    window_means(a->fine.fineness, a->values, means);
    return regret_on_square(means, a->fine.fineness, answer);
}

const task robust_task = {.name = "robust",
                          .dim = 2,
                          .budget = 40,
                          .numbers = 2,
                          .coarse = 21,
                          .fine = 61,
                          .noise = 0.03,
                          .least_error = 1e-3,
                          .function = five_peaks,
                          .place = place_evenly,
                          .question = robust_optimum,
                          .error = robust_regret};

/* ---- A table of the best two settings at each of six loads, which are the first axis ---- */

enum { LOADS = 6 };

static double efficiency(const instance *a, const double *x) {
    const double s = x[1] - 0.5 - 0.3 * sin(drawn(a, 0, 0, TURN) + drawn(a, 1, 2, 4) * x[0]);
    const double t = x[2] - 0.5 - 0.3 * sin(drawn(a, 2, 0, TURN) + drawn(a, 3, 2, 4) * x[0]);
    return (1 - 0.4 * x[0]) * exp(-6 * (s * s + t * t + drawn(a, 4, -1, 1) * s * t)) + 0.08 * random_field(a, x, 0.3);
}

static void place_loads(const instance *a, mesh *m) {
    const int sides[MOST_AXES] = {LOADS, m->fineness, m->fineness};
    place_grid(m, a->task->dim, sides);
}

static void best_at_each_load(const instance *a, sampled f, double *answer) {
    const int each = f.count / LOADS;
    (void)a;
    for (int load = 0; load < LOADS; load++) {
        const int top = load * each + highest(f.y + load * each, each);
        for (int j = 0; j < 2; j++) answer[2 * load + j] = f.x[3 * top + 1 + j];
    }
}

static double mean_regret(const instance *a, const double *answer) {
    const int side = a->fine.fineness;
    double sum = 0;
    for (int load = 0; load < LOADS; load++)
        sum += regret_on_square(a->values + load * side * side, side, answer + 2 * load);
    return sum / LOADS;
}

const task table_task = {.name = "table",
                         .dim = 3,
                         .budget = 50,
                         .numbers = 2 * LOADS,
                         .coarse = 9,
                         .fine = 25,
                         .noise = 0.02,
                         .least_error = 1e-3,
                         .function = efficiency,
                         .place = place_loads,
                         .question = best_at_each_load,
                         .error = mean_regret};

/* ---- The design, on the first axis, whose worst loss over the conditions, on the second, is least ---- */

static double loss(const instance *a, const double *x) { return random_field(a, x, 0.15) + 4 * square(x[0] - 0.5); }

static void place_conditions(const instance *a, mesh *m) {
    const int sides[MOST_AXES] = {m->fineness, m->fineness == a->task->fine ? 25 : 13};
    place_grid(m, a->task->dim, sides);
}

static double worst_loss(sampled f, int design) {
    const int conditions = f.count / f.fineness;
    const double *losses = f.y + design * conditions;
    return losses[highest(losses, conditions)];
}

static void minimax_design(const instance *a, sampled f, double *answer) {
    int best = 0;
    (void)a;
    for (int design = 1; design < f.fineness; design++)
        if (worst_loss(f, design) < worst_loss(f, best)) best = design;
    *answer = best / (f.fineness - 1.0);
}

static double minimax_regret(const instance *a, const double *answer) {
    const sampled f = on_mesh(&a->fine, a->values);
    return worst_loss(f, nearest_point(*answer, f.fineness)) - worst_loss(f, nearest_point(*a->truth, f.fineness));
}

const task minimax_task = {.name = "minimax",
                           .dim = 2,
                           .budget = 35,
                           .numbers = 1,
                           .coarse = 33,
                           .fine = 129,
                           .least_error = 2e-3,
                           .function = loss,
                           .place = place_conditions,
                           .question = minimax_design,
                           .error = minimax_regret};
