/* Nelder and Mead's simplex method, with the usual coefficients, on three axes of the unit cube. */
#ifndef RESULTS_SIMPLEX_H
#define RESULTS_SIMPLEX_H
#include "../../common/stats.h"

enum { SIMPLEX_AXES = 3, SIMPLEX_VERTICES = SIMPLEX_AXES + 1 };

typedef struct {
    double value; /* first, so that stats_compare sorts by it */
    double x[SIMPLEX_AXES];
} vertex;

typedef struct {
    double (*f)(const double *x, void *context);
    void *context;
    int readings_left;
} simplex_search;

/* Reads `share` of the way from one point to another, clipped to the cube. Past the budget it is infinite. */
static inline vertex simplex_read(simplex_search *search, const double *from, const double *to, double share) {
    vertex v = {HUGE_VAL, {0}};
    for (int j = 0; j < SIMPLEX_AXES; j++) v.x[j] = fmin(fmax(from[j] + share * (to[j] - from[j]), 0), 1);
    if (search->readings_left-- > 0) v.value = search->f(v.x, search->context);
    return v;
}

/* The vertices are sorted, best first. */
static inline void simplex_step(simplex_search *search, vertex *vertices) {
    vertex *worst = vertices + SIMPLEX_AXES;
    double centroid[SIMPLEX_AXES] = {0};
    for (int i = 0; i < SIMPLEX_AXES; i++)
        for (int j = 0; j < SIMPLEX_AXES; j++) centroid[j] += vertices[i].x[j] / SIMPLEX_AXES;
    const vertex reflected = simplex_read(search, centroid, worst->x, -1);
    if (reflected.value < vertices[0].value) {
        const vertex expanded = simplex_read(search, centroid, worst->x, -2);
        *worst = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < worst[-1].value) {
        *worst = reflected;
    } else {
        const vertex contracted = simplex_read(search, centroid, worst->x, reflected.value < worst->value ? -0.5 : 0.5);
        if (contracted.value < fmin(reflected.value, worst->value))
            *worst = contracted;
        else
            for (vertex *v = vertices + 1; v <= worst; v++) *v = simplex_read(search, vertices[0].x, v->x, 0.5);
    }
}

/* The first simplex is the start, and a step up each axis from it. */
static inline void simplex_minimize(simplex_search search, const double *start, double step) {
    vertex vertices[SIMPLEX_VERTICES];
    for (int i = 0; i < SIMPLEX_VERTICES; i++) {
        double corner[SIMPLEX_AXES];
        for (int j = 0; j < SIMPLEX_AXES; j++) corner[j] = start[j] + (i == j + 1 ? step : 0);
        vertices[i] = simplex_read(&search, start, corner, 1);
    }
    while (search.readings_left > 0) {
        qsort(vertices, SIMPLEX_VERTICES, sizeof *vertices, stats_compare);
        simplex_step(&search, vertices);
    }
}

#endif
