/* A simulated data eye of a memory interface, over a delay tap and a reference voltage's code. A test only passes or
 * fails, and jitter blurs the edge. */
#ifndef COMMON_EYE_H
#define COMMON_EYE_H
#include "rng.h"

enum { EYE_TOP_TAP = 127, EYE_TOP_VREF = 63 }; /* both are whole numbers from 0 */
#define EYE_JITTER 0.04                        /* the deviation of the margin in one test */

typedef struct {
    double tap, vref; /* its centre */
    double half_width, half_height;
} eye;

static inline eye eye_make(uint64_t seed) {
    rng random = {seed * 17 + 4};
    eye opening;
    opening.tap = rng_between(&random, 30, 98);
    opening.vref = rng_between(&random, 20, 44);
    opening.half_width = rng_between(&random, 10, 24);
    opening.half_height = rng_between(&random, 8, 16);
    return opening;
}

/* 1 at the centre and 0 at the edge, whose shape is between a diamond and an ellipse. */
static inline double eye_margin(const eye *opening, double tap, double vref) {
    const double across = fabs(tap - opening->tap) / opening->half_width;
    const double up = fabs(vref - opening->vref) / opening->half_height;
    return 1 - pow(pow(across, 1.5) + pow(up, 1.5), 1 / 1.5);
}

static inline int eye_passes(const eye *opening, double tap, double vref, rng *jitter) {
    return eye_margin(opening, tap, vref) + EYE_JITTER * rng_normal(jitter) > 0;
}

#endif
