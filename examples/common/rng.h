/* Seeded random numbers. Any value is a good seed: rng random = {42}; */
#ifndef COMMON_RNG_H
#define COMMON_RNG_H
#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} rng;

/* SplitMix64, by Steele, Lea and Flood. */
static inline uint64_t rng_bits(rng *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

/* Between 0 and 1, and never either. */
static inline double rng_uniform(rng *random) { return ((double)(rng_bits(random) >> 12) + 0.5) / 0x1p52; }

static inline double rng_between(rng *random, double low, double high) {
    return low + (high - low) * rng_uniform(random);
}

/* One of 0 .. count - 1. */
static inline int rng_below(rng *random, int count) { return (int)(rng_uniform(random) * count); }

/* Mean 0 and deviation 1, by Box and Muller's transform. */
static inline double rng_normal(rng *random) {
    double radius = sqrt(-2 * log(rng_uniform(random)));
    return radius * cos(2 * acos(-1.0) * rng_uniform(random));
}

#endif
