/* Problems with several results, on the unit cube. The objectives come first, and are minimised. Each limit after them
 * must be at most 0. */
#ifndef RESULTS_TRADES_H
#define RESULTS_TRADES_H
#include "../problems.h"
#include "bdc.h"
#include "hypervolume.h"

enum { TRADE_MOST_AXES = 5, TRADE_MOST_RESULTS = 4, TRADE_MOST_READINGS = 80 };

typedef struct {
    const char *name;
    void (*measure)(const double *u, double *y);
    int dim, budget, objectives, limits;
    double best;          /* the least feasible value, or with several objectives the greatest hypervolume */
    losses reference;     /* the hypervolume's corner, which the optimiser is not told */
    double random_regret; /* the median over those of 400 random searches that found a feasible point */
    double optuna;        /* the recorded score of Optuna 4.8's GPSampler, over 7 seeds */
} trade;

static inline double between(double u, double low, double high) { return low + u * (high - low); }

/* Gramacy's problem: a plane, under a wavy limit and a round one. */
static inline void gramacy(const double *u, double *y) {
    y[0] = u[0] + u[1];
    y[1] = 1.5 - u[0] - 2 * u[1] - sin(2 * pi * (u[0] * u[0] - 2 * u[1])) / 2;
    y[2] = u[0] * u[0] + u[1] * u[1] - 1.5;
}

/* Gardner's problem. Under 2% of the box is feasible. */
static inline void islands(const double *u, double *y) {
    y[0] = sin(6 * u[0]) + 6 * u[1];
    y[1] = sin(6 * u[0]) * sin(6 * u[1]) + 0.95;
}

/* The weight of a coil spring, with limits on its deflection, shear stress and surge frequency. */
static inline void spring(const double *u, double *y) {
    const double wire = between(u[0], 0.05, 0.2), coil = between(u[1], 0.25, 1.3), turns = between(u[2], 2, 15);
    y[0] = (turns + 2) * coil * squared(wire);
    y[1] = 1 - pow(coil, 3) * turns / (71785 * pow(wire, 4));
    y[2] = coil * (4 * coil - wire) / (12566 * pow(wire, 3) * (coil - wire)) + 1 / (5108 * squared(wire)) - 1;
    y[3] = 1 - 140.45 * wire / (squared(coil) * turns);
}

/* The cost of a pressure vessel, with limits on the thickness of its shell and heads, and on its volume. */
static inline void vessel(const double *u, double *y) {
    const double shell = between(u[0], 0.0625, 6.1875), head = between(u[1], 0.0625, 6.1875);
    const double radius = between(u[2], 10, 200), length = between(u[3], 10, 200);
    y[0] = radius * (0.6224 * shell * length + 1.7781 * head * radius) +
           squared(shell) * (3.1661 * length + 19.84 * radius);
    y[1] = 0.0193 * radius - shell;
    y[2] = 0.00954 * radius - head;
    y[3] = 1296000 - pi * squared(radius) * (length + 4 * radius / 3);
}

static inline void branin_currin(const double *u, double *y) {
    const double x[] = {between(u[0], -5, 10), between(u[1], 0, 15)};
    const double a = u[0], decay = u[1] > 0 ? exp(-0.5 / u[1]) : 0;
    y[0] = branin(x, 2);
    y[1] = (1 - decay) * (((2300 * a + 1900) * a + 2092) * a + 60) / (((100 * a + 500) * a + 4) * a + 20);
}

/* The squared distances from two points, in units that differ by 1e4. */
static inline void two_bowls(const double *u, double *y) {
    static const double first[] = {0.15, 0.8, 0.3, 0.65}, second[] = {0.65, 0.3, 0.8, 0.15};
    y[0] = y[1] = 0;
    for (int j = 0; j < 4; j++) {
        y[0] += squared(u[j] - first[j]);
        y[1] += 1e4 * squared(u[j] - second[j]);
    }
}

/* DTLZ2, whose front is an eighth of a sphere, moved away from the middle of the box. */
static inline void octant(const double *u, double *y) {
    const double radius = 1 + squared(u[2] - 0.25) + squared(u[3] - 0.8) + squared(u[4] - 0.3);
    const double latitude = u[0] * pi / 2, longitude = u[1] * pi / 2;
    y[0] = radius * cos(latitude) * cos(longitude);
    y[1] = radius * cos(latitude) * sin(longitude);
    y[2] = radius * sin(latitude);
}

/* A wall takes the best of the two bowls' front away. */
static inline void walled_bowls(const double *u, double *y) {
    two_bowls(u, y);
    y[2] = u[0] + u[1] - 0.75;
}

enum { TRADES = 4 };
static const trade under_limits[TRADES] = {
    {"gramacy", gramacy, 2, 40, 1, 2, 0.5997880520, {{0}}, 0.1941, -3.00},
    {"islands", islands, 2, 40, 1, 1, 0.2532358975, {{0}}, 0.4571, -3.00},
    {"spring", spring, 3, 60, 1, 3, 0.0126652328, {{0}}, 0.02004, -2.86},
    {"vessel", vessel, 4, 80, 1, 3, 5885.332774, {{0}}, 21840, -3.00},
};
static const trade with_fronts[TRADES] = {
    {"branin_currin", branin_currin, 2, 40, 2, 0, 59.39, {{18, 6}}, 47.6, -1.12},
    {"two_bowls", two_bowls, 4, 60, 2, 0, 5e4 / 6, {{1, 1e4}}, 1836, -1.28},
    {"octant", octant, 5, 80, 3, 0, 0.8074012244, {{1.1, 1.1, 1.1}}, 0.4209, -0.21}, /* 1.1^3 - pi / 6 */
    {"walled_bowls", walled_bowls, 4, 60, 2, 1, 7937.35, {{1, 1e4}}, 2956, -1.42},
};

/* The defaults for a problem. It fills in `axes` and `results`, and points to them. */
static inline bdc_config trade_config(const trade *p, int seed, bdc_axis *axes, bdc_result *results) {
    const int count = p->objectives + p->limits;
    for (int j = 0; j < p->dim; j++) axes[j] = (bdc_axis){.upper = 1};
    for (int k = 0; k < count; k++)
        results[k] = (bdc_result){.role = k < p->objectives ? BDC_ROLE_MINIMIZE : BDC_ROLE_AT_MOST};
    return (bdc_config){.axes = axes,
                        .dim = p->dim,
                        .capacity = p->budget,
                        .seed = (uint64_t)seed,
                        .results = results,
                        .result_count = count};
}

/* The objectives of the readings that kept every limit. */
typedef struct {
    losses kept[TRADE_MOST_READINGS];
    int count;
} feasible_readings;

static inline void trade_record(const trade *p, const double *y, feasible_readings *feasible) {
    losses objectives = {{0}};
    for (int k = 0; k < p->limits; k++)
        if (!(y[p->objectives + k] <= 0)) return;
    for (int k = 0; k < p->objectives; k++) objectives.of[k] = y[k];
    feasible->kept[feasible->count++] = objectives;
}

/* The best feasible reading's excess, which is infinite if there is none, or the hypervolume that is missing. */
static inline double trade_regret(const trade *p, feasible_readings *feasible) {
    double least = HUGE_VAL;
    if (p->objectives > 1) return p->best - hypervolume(feasible->kept, feasible->count, p->objectives, p->reference);
    for (int i = 0; i < feasible->count; i++) least = fmin(least, feasible->kept[i].of[0]);
    return least - p->best;
}

/* 0 is random search and -1 is ten times closer. It is held between -3 and 1. */
static inline double trade_score(const trade *p, double regret) {
    return log10(fmin(fmax(regret / p->random_regret, 1e-3), 10));
}

#endif
