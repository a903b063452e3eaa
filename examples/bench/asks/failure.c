/* The chance, of 4% to 10%, that a stress is over a threshold, when its four inputs are normal. */
#include "asks.h"

enum { INPUTS = 4 };

static double stress(const instance *a, const double *x) { return exp(0.5 * random_field(a, x, 0.3)); }

static double halton(int i, int base) {
    double sum = 0;
    for (double weight = 1.0 / base; i > 0; i /= base, weight /= base) sum += i % base * weight;
    return sum;
}

/* Box and Muller's transform of Halton's sequence gives the inputs two at a time. */
static void place_inputs(const instance *a, mesh *m) {
    static const int bases[INPUTS] = {2, 3, 5, 7};
    (void)a;
    m->count = m->fineness;
    for (int i = 0; i < m->count; i++)
        for (int j = 0; j < INPUTS; j += 2) {
            const double radius = 0.14 * sqrt(-2 * log(halton(i + 1, bases[j])));
            const double angle = TURN * halton(i + 1, bases[j + 1]);
            m->x[INPUTS * i + j] = fmin(fmax(0.5 + radius * cos(angle), 0), 1);
            m->x[INPUTS * i + j + 1] = fmin(fmax(0.5 - radius * sin(angle), 0), 1);
        }
}

static void share_over_threshold(const instance *a, sampled f, double *answer) {
    int over = 0;
    for (int i = 0; i < f.count; i++) over += f.y[i] > a->threshold;
    *answer = (double)over / f.count;
}

static void bisect_threshold(instance *a) {
    enum { HALVINGS = 27 };
    for (int k = 0; k < HALVINGS; k++) {
        double share = 0;
        share_over_threshold(a, on_mesh(&a->fine, a->values), &share);
        a->threshold += ldexp(share > drawn(a, 0, 0.04, 0.1) ? 8 : -8, -k);
    }
}

const task failure_task = {.name = "failure",
                           .dim = INPUTS,
                           .budget = 40,
                           .numbers = 1,
                           .coarse = 512,
                           .fine = 4096,
                           .least_error = 5e-3,
                           .function = stress,
                           .place = place_inputs,
                           .prepare = bisect_threshold,
                           .question = share_over_threshold,
                           .error = relative_error};
