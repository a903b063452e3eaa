/* Test functions to minimise, from their published formulas, with boxes, budgets and known minima. */
#ifndef BENCH_PROBLEMS_H
#define BENCH_PROBLEMS_H
#include <math.h>

enum { PROBLEM_MOST_AXES = 40 };

typedef struct {
    const char *name;
    double (*f)(const double *x, int dim);
    int dim, budget;
    double minimum;
    double noise;                 /* the deviation of the Gaussian noise on what the optimiser is told */
    double even[2], odd[2];       /* the bounds of axes 0, 2, 4... and of axes 1, 3, 5... */
    const double (*box)[2];       /* or of each axis, if this is not NULL */
    double random_regret;         /* random search's median regret over 400 seeds; 0 to measure it */
    double optuna, botorch, dlib; /* recorded scores: see examples/bench/README.md */
} problem;

static inline const double *problem_bounds(const problem *p, int axis) {
    return p->box ? p->box[axis] : axis % 2 ? p->odd : p->even;
}

static const double pi = 3.14159265358979323846;
static inline double squared(double v) { return v * v; }

static inline double branin(const double *x, int dim) {
    double valley = x[dim - 1] - 5.1 * squared(x[0] / (2 * pi)) + 5 * x[0] / pi - 6;
    return squared(valley) + (10 - 10 / (8 * pi)) * cos(x[0]) + 10;
}

static inline double goldstein_price(const double *x, int dim) {
    double sum = x[0] + x[dim - 1], mix = 2 * x[0] - 3 * x[dim - 1];
    return (1 + squared(sum + 1) * (19 - 14 * sum + 3 * sum * sum)) *
           (30 + mix * mix * (18 - 16 * mix + 3 * mix * mix));
}

static inline double himmelblau(const double *x, int dim) {
    double a = x[0], b = x[dim - 1];
    return squared(a * a + b - 11) + squared(b * b + a - 7);
}

static inline double eggholder(const double *x, int dim) {
    double a = x[0], b = x[dim - 1] + 47;
    return -b * sin(sqrt(fabs(a / 2 + b))) - a * sin(sqrt(fabs(a - b)));
}

/* Four Gaussian wells, in three or six dimensions. */
static inline double hartmann(const double *x, int dim) {
    static const struct {
        double depth, sharp[2][6], centre[2][6];
    } wells[] = {{1.0,
                  {{3, 10, 30}, {10, 3, 17, 3.5, 1.7, 8}},
                  {{.3689, .1170, .2673}, {.1312, .1696, .5569, .0124, .8283, .5886}}},
                 {1.2,
                  {{.1, 10, 35}, {.05, 10, 17, .1, 8, 14}},
                  {{.4699, .4387, .7470}, {.2329, .4135, .8307, .3736, .1004, .9991}}},
                 {3.0,
                  {{3, 10, 30}, {3, 3.5, 1.7, 10, 17, 8}},
                  {{.1091, .8732, .5547}, {.2348, .1451, .3522, .2883, .3047, .6650}}},
                 {3.2,
                  {{.1, 10, 35}, {17, 8, .05, 10, .1, 14}},
                  {{.0381, .5743, .8828}, {.4047, .8828, .8732, .5743, .1091, .0381}}}};
    double value = 0;
    for (int w = 0; w < 4; w++) {
        double distance = 0;
        for (int j = 0; j < dim; j++)
            distance += wells[w].sharp[dim > 3][j] * squared(x[j] - wells[w].centre[dim > 3][j]);
        value -= wells[w].depth * exp(-distance);
    }
    return value;
}

static inline double rosenbrock(const double *x, int dim) {
    double value = 0;
    for (int j = 1; j < dim; j++) value += squared(10 * (x[j] - x[j - 1] * x[j - 1])) + squared(x[j - 1] - 1);
    return value;
}

static inline double ackley(const double *x, int dim) {
    double squares = 0, ripples = 0;
    for (int j = 0; j < dim; j++) squares += x[j] * x[j], ripples += cos(2 * pi * x[j]);
    return 20 * (1 - exp(-sqrt(squares / dim) / 5)) + exp(1.0) - exp(ripples / dim);
}

static inline double styblinski_tang(const double *x, int dim) {
    double value = 0;
    for (int j = 0; j < dim; j++) value += x[j] * (2.5 + x[j] * (x[j] * x[j] / 2 - 8));
    return value;
}

static inline double levy(const double *x, int dim) {
    double value = squared(sin(pi * (x[0] + 3) / 4));
    for (int j = 0; j < dim; j++) {
        double w = (x[j] + 3) / 4;
        value += squared(w - 1) * (1 + (j + 1 < dim ? 10 * squared(sin(pi * w + 1)) : squared(sin(2 * pi * w))));
    }
    return value;
}

static const double ackley_box[][2] = {{-10, 25}, {-22, 13}, {-14, 21}, {-25, 10}};

/* The suite on which the peers were scored. */
static const problem suite[] = {
    {"branin", branin, 2, 50, 0.397887357729738, 0, {-5, 10}, {0, 15}, 0, 0.7111, -2.98, -2.30, -2.94},
    {"goldstein_price", goldstein_price, 2, 50, 3, 0, {-2, 2}, {-2, 2}, 0, 29.08, -0.65, -0.06, -2.60},
    {"himmelblau", himmelblau, 2, 50, 0, 0, {-6, 6}, {-6, 6}, 0, 4.486, -2.48, -1.60, -2.98},
    {"eggholder", eggholder, 2, 50, -959.640662720851, 0, {-512, 512}, {-512, 512}, 0, 268.8, -0.32, -0.45, -0.23},
    {"hartmann3", hartmann, 3, 50, -3.86277979, 0, {0, 1}, {0, 1}, 0, 0.3455, -3.00, -1.85, -2.20},
    {"rosenbrock4", rosenbrock, 4, 80, 0, 0, {-5, 10}, {-5, 10}, 0, 1364, -1.37, -1.05, -2.15},
    {"ackley4", ackley, 4, 80, 0, 0, {0, 0}, {0, 0}, ackley_box, 11.77, -0.53, -0.43, -0.17},
    {"styblinski5", styblinski_tang, 5, 80, -195.830828518857, 0, {-5, 5}, {-5, 5}, 0, 55.26, -0.21, -0.41, -0.33},
    {"hartmann6", hartmann, 6, 100, -3.32236801141552, 0, {0, 1}, {0, 1}, 0, 1.341, -2.46, -1.37, -0.77},
    {"levy8", levy, 8, 100, 0, 0, {-6, 14}, {-12, 8}, 0, 19.81, -0.90, -1.02, -0.78},
    {"branin_noisy", branin, 2, 50, 0.397887357729738, 3, {-5, 10}, {0, 15}, 0, 0.7111, -1.36, -1.43, -0.56},
    {"hartmann3_noisy", hartmann, 3, 50, -3.86277979, 0.1, {0, 1}, {0, 1}, 0, 0.3455, -1.48, -1.53, -0.76},
};

/* Coordinate k of x in a basis that mixes every axis: an orthonormal cosine transform. */
static inline double mixed(const double *x, int dim, int k) {
    double sum = 0;
    for (int j = 0; j < dim; j++) sum += x[j] * cos(pi * (j + 0.5) * (k + 0.5) / dim);
    return sum * sqrt(2.0 / dim);
}

/* A quadratic with a condition number of 100. */
static inline double coupled_bowl(const double *x, int dim) {
    double value = 0;
    for (int k = 0; k < dim; k++) value += pow(100, k / (dim - 1.0)) * squared(mixed(x, dim, k));
    return value;
}

/* Smooth and coupled, but steeper on one side, as a tuned gain often is. */
static inline double skewed_bowl(const double *x, int dim) {
    double value = 0;
    for (int k = 0; k < dim; k++) value += (1 + 2 * k) * (exp(mixed(x, dim, k)) - mixed(x, dim, k) - 1);
    return value;
}

static inline double saturating_bowl(const double *x, int dim) { return log(1 + coupled_bowl(x, dim)); }

static inline double rotated_levy(const double *x, int dim) {
    double turned[PROBLEM_MOST_AXES] = {0};
    for (int k = 0; k < dim; k++) turned[k] = 1 + mixed(x, dim, k);
    return levy(turned, dim);
}

static inline double camel(const double *x, int dim) {
    double a = x[0] * x[0], b = x[dim - 1] * x[dim - 1];
    return (4 - 2.1 * a + a * a / 3) * a + x[0] * x[dim - 1] + 4 * (b - 1) * b;
}

static inline double beale(const double *x, int dim) {
    double a = x[0], b = x[dim - 1];
    return squared(1.5 - a * (1 - b)) + squared(2.25 - a * (1 - b * b)) + squared(2.625 - a * (1 - b * b * b));
}

static inline double griewank(const double *x, int dim) {
    double sum = 1, product = 1;
    for (int j = 0; j < dim; j++) sum += x[j] * x[j] / 4000, product *= cos(x[j] / sqrt(j + 1.0));
    return sum - product;
}

static inline double rastrigin(const double *x, int dim) {
    double value = 0;
    for (int j = 0; j < dim; j++) value += x[j] * x[j] + 10 * (1 - cos(2 * pi * x[j]));
    return value;
}

static inline double shekel(const double *x, int dim) {
    static const double wells[][3] = {{4, 4, .1}, {1, 1, .2}, {8, 8, .2}, {6, 6, .4}, {3, 7, .4}};
    double value = 0;
    for (int w = 0; w < 5; w++) {
        double distance = wells[w][2];
        for (int j = 0; j < dim; j++) distance += squared(x[j] - wells[w][j % 2]);
        value -= 1 / distance;
    }
    return value;
}

static inline double hidden_branin(const double *x, int dim) { return branin(x + dim - 2, 2); }

/* A second set, of kinds that the suite lacks: coupled axes, narrow wells, and axes that do nothing. */
static const problem others[] = {
    {"coupled_bowl6", coupled_bowl, 6, 80, 0, 0, {-3, 7}, {-6, 4}, 0, 0, 0, 0, 0},
    {"skewed_bowl4", skewed_bowl, 4, 60, 0, 0, {-1, 3}, {-2.5, 1.5}, 0, 0, 0, 0, 0},
    {"saturating_bowl3", saturating_bowl, 3, 50, 0, 0, {-1, 3}, {-2.5, 1.5}, 0, 0, 0, 0, 0},
    {"noisy_bowl4", skewed_bowl, 4, 60, 0, 0.5, {-1, 2}, {-2, 1}, 0, 0, 0, 0, 0},
    {"rotated_levy5", rotated_levy, 5, 80, 0, 0, {-6, 14}, {-12, 8}, 0, 0, 0, 0, 0},
    {"camel", camel, 2, 40, -1.031628453489877, 0, {-3, 3}, {-2, 2}, 0, 0, 0, 0, 0},
    {"beale", beale, 2, 50, 0, 0, {-4.5, 4.5}, {-4.5, 4.5}, 0, 0, 0, 0, 0},
    {"griewank3", griewank, 3, 60, 0, 0, {-4, 9}, {-8, 5}, 0, 0, 0, 0, 0},
    {"rastrigin3", rastrigin, 3, 60, 0, 0, {-3, 7}, {-6, 4}, 0, 0, 0, 0, 0},
    {"shekel4", shekel, 4, 80, -10.1531996790582, 0, {0, 10}, {0, 10}, 0, 0, 0, 0, 0},
    {"branin_in_10", hidden_branin, 10, 80, 0.397887357729738, 0, {-5, 10}, {0, 15}, 0, 0, 0, 0, 0},
};

#endif
