/* Random curves on the unit interval, and a question to ask of them. */
#ifndef QUESTIONS_CURVE_H
#define QUESTIONS_CURVE_H
#include "../../common/must.h"
#include "../../common/rng.h"

enum { CURVE_STEPS = 2048, CURVE_POINTS = CURVE_STEPS + 1, CURVE_WAVES = 256 };
#define CURVE_LENGTH 0.1
#define CURVE_LIMIT 1.0

typedef struct {
    double x[CURVE_POINTS], y[CURVE_POINTS];
} curve;

/* The Matern 5/2 spectrum, unscaled, on a circle twice as long as the interval. */
static inline double curve_power(int wave) {
    return (wave > 0 ? 2 : 1) * pow(5 + pow(acos(-1.0) * wave * CURVE_LENGTH, 2), -3);
}

/* A draw from the Gaussian process with that spectrum, mean 0 and variance 1. */
static inline void curve_draw(curve *c, rng *random) {
    double total = 0;
    for (int k = 0; k < CURVE_WAVES; k++) total += curve_power(k);
    for (int i = 0; i < CURVE_POINTS; i++) c->x[i] = (double)i / CURVE_STEPS, c->y[i] = 0;
    for (int k = 0; k < CURVE_WAVES; k++) {
        double size = sqrt(curve_power(k) / total), twice_cosine = 2 * cos(acos(-1.0) * k / CURVE_STEPS);
        double now = size * rng_normal(random);
        double before = now * twice_cosine / 2 + size * rng_normal(random) * sin(acos(-1.0) * k / CURVE_STEPS);
        for (int i = 0; i < CURVE_POINTS; i++) { /* every wave obeys Chebyshev's recurrence */
            double next = twice_cosine * now - before;
            c->y[i] += now, before = now, now = next;
        }
    }
}

static inline double curve_at(const curve *c, double x) {
    int i = (int)fmin(x * CURVE_STEPS, CURVE_STEPS - 1);
    return c->y[i] + (x * CURVE_STEPS - i) * (c->y[i + 1] - c->y[i]);
}

/* The true answer to a question. */
static inline double curve_answer(const curve *c, void (*question)(const bdc_sample *, double *, void *)) {
    double answer = 0;
    question(&(bdc_sample){.points = c->x, .values = c->y, .count = CURVE_POINTS, .dim = 1}, &answer, NULL);
    return answer;
}

/* Where a function first reaches the limit, or the end of the interval if it never does. */
static inline void first_crossing(const bdc_sample *sample, double *answer, void *user) {
    const double *x = sample->points, *y = sample->values;
    int i = 0;
    (void)user;
    while (i < sample->count - 1 && y[i] < CURVE_LIMIT) i++;
    *answer = x[i];
    if (i > 0 && y[i] >= CURVE_LIMIT) *answer -= (x[i] - x[i - 1]) * (y[i] - CURVE_LIMIT) / (y[i] - y[i - 1]);
}

/* A curve that starts below the limit, and crosses it. */
static inline void curve_draw_crossing(curve *c, rng *random) {
    do curve_draw(c, random);
    while (c->y[0] >= CURVE_LIMIT || curve_answer(c, first_crossing) >= 1);
}

/* Takes `count` readings where the study asks. */
static inline void curve_survey(const curve *c, bdc_study *study, int count) {
    for (double x = 0; count > 0; count--) {
        must(bdc_ask(study, &x));
        must(bdc_tell(study, &x, curve_at(c, x)));
    }
}

#endif
