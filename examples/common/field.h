/* Functions on the unit square, whose edges reflect, and what probes read of them. */
#ifndef COMMON_FIELD_H
#define COMMON_FIELD_H
#include "must.h"
#include "rng.h"
#include "stats.h"

typedef struct {
    double (*at)(void *shape, const double *x);
    void *shape;
} field;

static const bdc_axis unit_axes[] = {{.upper = 1}, {.upper = 1}};

/* What a probe centred on x reads, with its noise. */
static inline double field_read(field f, const double *x, const bdc_probe *probe, rng *random) {
    const int order = probe->shape == BDC_PROBE_LINE ? 256 : 40;
    const bdc_config square = {.axes = unit_axes, .dim = 2, .edge = BDC_EDGE_REFLECT};
    const size_t count = bdc_quadrature_count(probe, 2, order);
    double *nodes = must_allocate(3 * count, sizeof *nodes), *weights = nodes + 2 * count, sum = 0;
    must(bdc_quadrature(&square, x, probe, order, nodes, weights));
    for (size_t i = 0; i < count; i++) sum += weights[i] * f.at(f.shape, nodes + 2 * i);
    free(nodes);
    return sum + probe->noise * rng_normal(random);
}

static inline double field_predict(void *study, const double *x) {
    double mean = 0;
    must(bdc_predict(study, x, &mean, NULL));
    return mean;
}

/* The mean of a study's model. */
static inline field field_estimate(bdc_study *study) { return (field){field_predict, study}; }

/* The centre of a cell of a side x side grid, counted from the top left. */
static inline void field_cell(int cell, int side, double *x) {
    int row = cell / side;
    x[0] = (cell % side + 0.5) / side;
    x[1] = 1 - (row + 0.5) / side;
}

/* The value in every cell, for the caller to free. */
static inline double *field_grid(field f, int side) {
    double *values = must_allocate((size_t)side * (size_t)side, sizeof *values), x[2];
    for (int cell = 0; cell < side * side; cell++) {
        field_cell(cell, side, x);
        values[cell] = f.at(f.shape, x);
    }
    return values;
}

static inline double field_r2(field truth, field estimate) {
    enum { SIDE = 40 };
    double *wanted = field_grid(truth, SIDE), *got = field_grid(estimate, SIDE);
    double r2 = stats_r2(wanted, got, SIDE * SIDE);
    free(wanted);
    free(got);
    return r2;
}

#endif
