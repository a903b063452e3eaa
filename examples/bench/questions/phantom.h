/* A phantom for tomography, which is a sum of random ellipses, and the scanner that reads it. */
#ifndef QUESTIONS_PHANTOM_H
#define QUESTIONS_PHANTOM_H
#include "field.h"

enum { PHANTOM_ELLIPSES = 5, PHANTOM_ANGLES = 12, PHANTOM_LINES = 60, PHANTOM_PIXELS = 512 };

typedef struct {
    double height, centre[2], semi_axis[2], angle;
} ellipse;

typedef struct {
    ellipse ellipses[PHANTOM_ELLIPSES];
} phantom;

static inline phantom phantom_draw(rng *random) {
    phantom p;
    for (ellipse *e = p.ellipses; e < p.ellipses + PHANTOM_ELLIPSES; e++) {
        e->height = rng_between(random, 0.5, 1);
        e->angle = rng_between(random, 0, acos(-1.0));
        for (int j = 0; j < 2; j++) e->centre[j] = 0.5 + rng_between(random, -0.275, 0.275);
        for (int j = 0; j < 2; j++) e->semi_axis[j] = rng_between(random, 0.05, 0.2);
    }
    return p;
}

static inline double phantom_at(void *shape, const double *x) {
    const phantom *p = shape;
    double sum = 0;
    for (const ellipse *e = p->ellipses; e < p->ellipses + PHANTOM_ELLIPSES; e++) {
        double right = x[0] - e->centre[0], up = x[1] - e->centre[1], cosine = cos(e->angle), sine = sin(e->angle);
        double along = (right * cosine + up * sine) / e->semi_axis[0];
        double across = (up * cosine - right * sine) / e->semi_axis[1];
        if (along * along + across * across < 1) sum += e->height;
    }
    return sum;
}

/* The line at one of `angles` evenly spaced angles. */
static inline bdc_probe phantom_line(int angle, int angles) {
    return (bdc_probe){.shape = BDC_PROBE_LINE, .size = 1, .angle = acos(-1.0) * angle / angles, .noise = 0.01};
}

/* A question whose answer is a picture: the function's positive part, since no density is negative. */
static inline void density(const bdc_sample *sample, double *pixels, void *user) {
    (void)user;
    for (int i = 0; i < PHANTOM_PIXELS; i++) pixels[i] = fmax(sample->values[i * sample->count / PHANTOM_PIXELS], 0);
}

#endif
