/* A simulated 13.56 MHz loop antenna, to be matched to 50 ohms by a series and a shunt bank of capacitors. */
#ifndef COMMON_ANTENNA_H
#define COMMON_ANTENNA_H
#include "rng.h"

enum { ANTENNA_TOP_CODE = 127 }; /* each bank takes a code from 0 to this */
#define ANTENNA_NOISE 0.003      /* the deviation of a measured reflection */
#define ANTENNA_MATCHED 0.2      /* the reflection at a standing wave ratio of 1.5 */
#define ANTENNA_RADIANS_A_SECOND (2 * acos(-1.0) * 13.56e6)

typedef struct {
    double henries, ohms;
} antenna;

/* 1 uH, give or take 12%, with a quality factor within about 20% of the one given. */
static inline antenna antenna_make(uint64_t seed, double quality) {
    rng random = {seed * 13 + 3};
    antenna loop;
    loop.henries = rng_between(&random, 0.88e-6, 1.12e-6);
    loop.ohms = ANTENNA_RADIANS_A_SECOND * loop.henries / quality * rng_between(&random, 0.8, 1.2);
    return loop;
}

/* |Z - 50| / |Z + 50|, without noise, where Z is the series bank, then the shunt bank across the loop. */
static inline double antenna_reflection(const antenna *loop, double series_code, double shunt_code) {
    const double omega = ANTENNA_RADIANS_A_SECOND;
    const double series_farads = (10 + 0.5 * series_code) * 1e-12;
    const double shunt_farads = (65 + 0.6 * shunt_code) * 1e-12;
    const double loop_reactance = omega * loop->henries;
    const double impedance_squared = loop->ohms * loop->ohms + loop_reactance * loop_reactance;
    const double conductance = loop->ohms / impedance_squared;
    const double susceptance = omega * shunt_farads - loop_reactance / impedance_squared;
    const double admittance_squared = conductance * conductance + susceptance * susceptance;
    const double resistance = conductance / admittance_squared;
    const double reactance = -susceptance / admittance_squared - 1 / (omega * series_farads);
    return hypot(resistance - 50, reactance) / hypot(resistance + 50, reactance);
}

#endif
