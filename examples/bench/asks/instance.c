#include "../../common/must.h"
#include "asks.h"

instance *make_instance(const task *t, uint64_t seed) {
    instance *a = must_allocate(1, sizeof *a);
    rng random = {seed};
    a->task = t;
    a->seed = seed;
    for (int k = 0; k < DRAWS; k++) a->draws[k] = rng_uniform(&random);
    for (int k = 0; k < WAVES; k++) {
        for (int j = 0; j < MOST_AXES; j++) a->waves[k].frequencies[j] = rng_normal(&random);
        a->waves[k].phase = TURN * rng_uniform(&random);
    }
    a->coarse.fineness = t->coarse;
    a->fine.fineness = t->fine;
    t->place(a, &a->coarse);
    t->place(a, &a->fine);
    for (int i = 0; i < a->fine.count; i++) a->values[i] = t->function(a, a->fine.x + i * t->dim);
    if (t->prepare) t->prepare(a);
    t->question(a, on_mesh(&a->fine, a->values), a->truth);
    return a;
}

double take_reading(const instance *a, const double *x, int number) {
    rng random = {a->seed ^ (uint64_t)(number + 1) << 40};
    return a->task->function(a, x) + a->task->noise * rng_normal(&random);
}

double random_field(const instance *a, const double *x, double length) {
    double sum = 0;
    for (int k = 0; k < WAVES; k++) {
        double phase = a->waves[k].phase;
        for (int j = 0; j < a->task->dim; j++) phase += a->waves[k].frequencies[j] * x[j] / length;
        sum += cos(phase);
    }
    return sum * sqrt(2.0 / WAVES);
}

int highest(const double *y, int count) {
    int top = 0;
    for (int i = 1; i < count; i++)
        if (y[i] > y[top]) top = i;
    return top;
}

int nearest_point(double x, int side) { return (int)lround(fmin(fmax(x, 0), 1) * (side - 1)); }

void place_grid(mesh *m, int dim, const int *sides) {
    m->count = 1;
    for (int j = 0; j < dim; j++) m->count *= sides[j];
    for (int j = 0, stride = m->count; j < dim; j++) {
        stride /= sides[j];
        for (int i = 0; i < m->count; i++) m->x[i * dim + j] = i / stride % sides[j] / (sides[j] - 1.0);
    }
}

void place_evenly(const instance *a, mesh *m) {
    const int sides[] = {m->fineness, m->fineness};
    place_grid(m, a->task->dim == 1 ? 1 : 2, sides);
}

double relative_error(const instance *a, const double *answer) { return fabs(*answer / *a->truth - 1); }
