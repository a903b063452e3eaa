/* A simulated AT-cut quartz crystal, whose frequency error over temperature is a cubic with a small ripple. */
#ifndef COMMON_CRYSTAL_H
#define COMMON_CRYSTAL_H
#include "rng.h"

enum { CRYSTAL_COLDEST = -40, CRYSTAL_HOTTEST = 85 }; /* degrees Celsius */
#define CRYSTAL_NOISE 0.02                            /* the deviation of a measured error, in ppm */

typedef struct {
    double offset, linear, cubic, inflection, phase;
} crystal;

static inline crystal crystal_make(uint64_t seed) {
    rng random = {seed * 29 + 7};
    crystal cut;
    cut.offset = rng_between(&random, -5, 5);
    cut.linear = rng_between(&random, -0.4, -0.1);
    cut.cubic = rng_between(&random, 0.9e-4, 1.1e-4);
    cut.inflection = rng_between(&random, 24, 30);
    cut.phase = rng_between(&random, 0, 2 * acos(-1.0));
    return cut;
}

/* The error in parts per million, without noise. */
static inline double crystal_ppm(const crystal *cut, double celsius) {
    const double t = celsius - cut->inflection;
    return cut->offset + t * (cut->linear + cut->cubic * t * t) + 0.15 * sin(t / 11 + cut->phase);
}

#endif
