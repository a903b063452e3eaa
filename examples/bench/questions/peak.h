/* A narrow peak of height 1, hidden on a smooth background of deviation 0.02. */
#ifndef QUESTIONS_PEAK_H
#define QUESTIONS_PEAK_H
#include "field.h"

enum { PEAK_WAVES = 8 };
#define PEAK_WIDTH 0.03
#define PEAK_BACKGROUND_LENGTH 0.3

typedef struct {
    double centre[2];
    struct {
        double frequency[2], phase;
    } waves[PEAK_WAVES];
} peak;

static inline peak peak_draw(rng *random) {
    peak p;
    for (int j = 0; j < 2; j++) p.centre[j] = rng_between(random, 0.1, 0.9);
    for (int k = 0; k < PEAK_WAVES; k++) {
        for (int j = 0; j < 2; j++) p.waves[k].frequency[j] = rng_normal(random) / PEAK_BACKGROUND_LENGTH;
        p.waves[k].phase = rng_between(random, 0, 2 * acos(-1.0));
    }
    return p;
}

static inline double peak_distance(const peak *p, const double *x) {
    return hypot(x[0] - p->centre[0], x[1] - p->centre[1]);
}

static inline double peak_at(void *shape, const double *x) {
    const peak *p = shape;
    double waves = 0, z = peak_distance(p, x) / PEAK_WIDTH;
    for (int k = 0; k < PEAK_WAVES; k++)
        waves += cos(p->waves[k].frequency[0] * x[0] + p->waves[k].frequency[1] * x[1] + p->waves[k].phase);
    return exp(-z * z / 2) + 0.02 * sqrt(2.0 / PEAK_WAVES) * waves;
}

#endif
