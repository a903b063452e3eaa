/* Twelve families of problems to minimise on the unit cube. A seed turns and moves each one, so that no axis is
 * special and the optimum is not near the middle. Every minimum is 0. */
#ifndef BENCH_FAMILIES_H
#define BENCH_FAMILIES_H
#include "examples/common/stats.h"
#include "options.h"
#include "search.h"

enum { FAMILY_WELLS = 12, FAMILY_RANDOM_RUNS = 31, FAMILY_MOST_SIZES = 8 };
/* The deviation of a noisy family's noise, as a share of random search's regret. */
static const double family_noise = 0.2;

typedef struct family family;
typedef struct {
    const family *kind;
    problem task;
    double rotation[PROBLEM_MOST_AXES][PROBLEM_MOST_AXES];
    double optimum[PROBLEM_MOST_AXES];
    double wells[FAMILY_WELLS][PROBLEM_MOST_AXES]; /* their centres, in the instance's own frame */
} instance;

struct family {
    const char *name;
    double (*formula)(const instance *p, const double *z); /* z is x in the instance's own frame */
    enum { FAMILY_PLAIN, FAMILY_WALLED, FAMILY_NOISY } trait;
    double best_other; /* the best recorded score of bdc.h 0.1, lq-CMA-ES, dlib, BOBYQA and Nelder-Mead */
};

/* z = 10 * rotation * (x - optimum) */
static inline void instance_frame(const instance *p, const double *x, double *z) {
    for (int i = 0; i < p->task.dim; i++) {
        z[i] = 0;
        for (int j = 0; j < p->task.dim; j++) z[i] += 10 * p->rotation[i][j] * (x[j] - p->optimum[j]);
    }
}

/* A quadratic whose curvature grows geometrically, by a factor of `condition` from the first axis to the last. */
static inline double conditioned_bowl(const instance *p, const double *z, double condition) {
    const double growth = pow(condition, 1 / (p->task.dim - 1.0));
    double sum = 0;
    for (int i = p->task.dim - 1; i >= 0; i--) sum = growth * sum + z[i] * z[i];
    return sum;
}

static inline double family_ellipsoid(const instance *p, const double *z) { return conditioned_bowl(p, z, 1e4); }
static inline double family_valley(const instance *p, const double *z) { return conditioned_bowl(p, z, 100); }

static inline double family_discus(const instance *p, const double *z) {
    return conditioned_bowl(p, z, 1) + 1e3 * z[0] * z[0];
}

/* Rosenbrock's function of 1 + z / 2. */
static inline double family_banana(const instance *p, const double *z) {
    double shifted[PROBLEM_MOST_AXES] = {0};
    for (int i = 0; i < p->task.dim; i++) shifted[i] = 1 + z[i] / 2;
    return rosenbrock(shifted, p->task.dim);
}

static inline double family_ridge(const instance *p, const double *z) {
    double across = 0;
    for (int i = 1; i < p->task.dim; i++) across += z[i] * z[i];
    return z[0] * z[0] + 30 * sqrt(across);
}

static inline double family_powers(const instance *p, const double *z) {
    double sum = 0;
    for (int i = 0; i < p->task.dim; i++) sum += pow(fabs(z[i]), 2 + 4.0 * i / (p->task.dim - 1));
    return sqrt(sum);
}

static inline double family_lopsided(const instance *p, const double *z) {
    double stretched[PROBLEM_MOST_AXES] = {0};
    for (int i = 0; i < p->task.dim; i++) stretched[i] = z[i] > 0 ? 10 * z[i] : z[i];
    return conditioned_bowl(p, stretched, 10);
}

static inline double family_terraces(const instance *p, const double *z) {
    double rounded[PROBLEM_MOST_AXES] = {0};
    for (int i = 0; i < p->task.dim; i++) rounded[i] = floor(4 * z[i] + 0.5) / 4;
    return family_valley(p, rounded) + 1e-4 * family_valley(p, z);
}

/* Rastrigin's function, with gentler ripples. */
static inline double family_ripples(const instance *p, const double *z) {
    double sum = 0;
    for (int i = 0; i < p->task.dim; i++) sum += z[i] * z[i] + 3 * (1 - cos(4 * z[i]));
    return sum;
}

static inline double family_well(const instance *p, const double *z) {
    return 1 - exp(-conditioned_bowl(p, z, 30) / (60 * p->task.dim));
}

/* Gaussian wells of two shapes in turn, each with its own centre. The first is the deepest. */
static inline double family_wells(const instance *p, const double *z) {
    double deepest = 0;
    for (int w = 0; w < FAMILY_WELLS; w++) {
        double from_well[PROBLEM_MOST_AXES] = {0};
        for (int i = 0; i < p->task.dim; i++) from_well[i] = z[i] - p->wells[w][i];
        const double depth = w == 0 ? 1 : 0.85 - 0.05 * w;
        const double distance = w % 2 ? conditioned_bowl(p, from_well, 0.1) : conditioned_bowl(p, from_well, 10) / 8;
        deepest = fmax(deepest, depth * exp(-distance / p->task.dim));
    }
    return 1 - deepest;
}

/* A family's place in this list is part of its instances' seeds. */
static const family families[] = {
    {"ellipsoid", family_ellipsoid, FAMILY_PLAIN, -3.00}, {"discus", family_discus, FAMILY_PLAIN, -3.00},
    {"banana", family_banana, FAMILY_PLAIN, -2.10},       {"ridge", family_ridge, FAMILY_PLAIN, -2.54},
    {"powers", family_powers, FAMILY_PLAIN, -2.84},       {"lopsided", family_lopsided, FAMILY_PLAIN, -2.27},
    {"terraces", family_terraces, FAMILY_PLAIN, -2.53},   {"on_a_wall", family_valley, FAMILY_WALLED, -3.00},
    {"ripples", family_ripples, FAMILY_PLAIN, -1.95},     {"wells", family_wells, FAMILY_PLAIN, -1.85},
    {"noisy_valley", family_valley, FAMILY_NOISY, -1.74}, {"noisy_well", family_well, FAMILY_NOISY, -1.86},
};
enum { FAMILIES = sizeof families / sizeof families[0] };

/* In a walled family, every other axis slopes down to an optimum on its lower bound. */
static inline int ends_on_wall(const instance *p, int axis) { return p->kind->trait == FAMILY_WALLED && axis % 2 == 0; }

static inline double instance_value(const void *shape, const double *x) {
    const instance *p = shape;
    double z[PROBLEM_MOST_AXES] = {0};
    double slope = 0;
    instance_frame(p, x, z);
    for (int j = 0; j < p->task.dim; j++)
        if (ends_on_wall(p, j)) slope += 100 * x[j];
    return slope + p->kind->formula(p, z);
}

/* Gram-Schmidt on Gaussian rows. */
static inline void instance_rotate(instance *p, rng *random) {
    const int dim = p->task.dim;
    for (int i = 0; i < dim; i++) {
        double *row = p->rotation[i];
        for (int j = 0; j < dim; j++) row[j] = rng_normal(random);
        for (int k = 0; k <= i; k++) {
            double dot = 0;
            for (int j = 0; j < dim; j++) dot += row[j] * p->rotation[k][j];
            for (int j = 0; j < dim; j++) row[j] = k < i ? row[j] - dot * p->rotation[k][j] : row[j] / sqrt(dot);
        }
    }
}

static inline void instance_move(instance *p, rng *random) {
    for (int w = 0; w < FAMILY_WELLS; w++) {
        double centre[PROBLEM_MOST_AXES] = {0};
        for (int j = 0; j < p->task.dim; j++) centre[j] = ends_on_wall(p, j) ? 0 : rng_between(random, 0.1, 0.9);
        if (w == 0) memcpy(p->optimum, centre, sizeof centre);
        instance_frame(p, centre, p->wells[w]);
    }
}

static inline double instance_random_regret(const instance *p, rng *random) {
    double regrets[FAMILY_RANDOM_RUNS];
    double x[PROBLEM_MOST_AXES] = {0};
    for (int run = 0; run < FAMILY_RANDOM_RUNS; run++) {
        regrets[run] = HUGE_VAL;
        for (int i = 0; i < p->task.budget; i++) {
            for (int j = 0; j < p->task.dim; j++) x[j] = rng_uniform(random);
            regrets[run] = fmin(regrets[run], instance_value(p, x));
        }
    }
    return stats_median(regrets, FAMILY_RANDOM_RUNS);
}

/* Makes a family's instance on 2 or more axes, and gives a trial of it, which must not outlive `p`. */
static inline trial instance_begin(instance *p, int kind, int dim, int seed) {
    rng random = {0x2545f4914f6cdd1d * (10007 * (uint64_t)seed + (uint64_t)(101 * dim + kind))};
    p->kind = families + kind;
    p->task = (problem){.name = p->kind->name, .dim = dim, .budget = 20 * dim + 20, .even = {0, 1}, .odd = {0, 1}};
    instance_rotate(p, &random);
    instance_move(p, &random);
    p->task.random_regret = instance_random_regret(p, &random);
    if (p->kind->trait == FAMILY_NOISY) p->task.noise = family_noise * p->task.random_regret;
    trial t = trial_begin(&p->task, seed);
    t.value = instance_value;
    t.instance = p;
    return t;
}

/* --axes: the numbers of axes to run on. Returns how many there are. */
static inline int option_axes(options given, int dims[FAMILY_MOST_SIZES]) {
    const char *list = option_text(given, "--axes", "2,3,5,10");
    return option_numbers("--axes", list, 2, PROBLEM_MOST_AXES, dims, FAMILY_MOST_SIZES);
}

#endif
