/* A simulated solar module of 60 cells (9 A, 37.8 V), in three substrings with bypass diodes. Two are shaded, so its
 * power has several peaks over the voltage that a converter sets. The weather is measured, and cannot be set. */
#ifndef COMMON_SOLAR_H
#define COMMON_SOLAR_H
#include "rng.h"

enum { SOLAR_SUBSTRINGS = 3, SOLAR_LOWEST_VOLTS = 5, SOLAR_HIGHEST_VOLTS = 38 };
#define SOLAR_NOISE 0.2 /* the deviation of a measured power, in watts */

typedef struct {
    double lit[SOLAR_SUBSTRINGS]; /* each one's share of the light */
    double phases[3];             /* of the weather's cycles */
} solar_module;

typedef struct {
    double irradiance; /* W/m^2, from 230 to 970 */
    double celsius;    /* of the cells, from 20 to 60 */
} weather;

static inline solar_module solar_make(uint64_t seed) {
    rng random = {seed * 31 + 2};
    solar_module module = {{1}, {0}};
    module.lit[1] = rng_between(&random, 0.4, 1);
    module.lit[2] = rng_between(&random, 0.15, 0.7);
    for (int i = 0; i < 3; i++) module.phases[i] = rng_between(&random, 0, 2 * acos(-1.0));
    return module;
}

static inline weather solar_weather(const solar_module *module, int tick) {
    weather now;
    now.irradiance = 600 + 250 * sin(tick / 40.0 + module->phases[0]) + 120 * sin(tick / 9.0 + module->phases[1]);
    now.celsius = 40 + 20 * sin(tick / 110.0 + module->phases[2]);
    return now;
}

/* The single-diode model, for substrings of 20 cells with an ideality of 1.1 and 0.1 ohms in series. */
static inline double solar_volts(const solar_module *module, weather now, double amps) {
    const double bypass_volts = -0.5;
    const double thermal_volts = 20 * 1.1 * 8.617e-5 * (now.celsius + 273.15);
    const double open_volts = 12.6 * (1 - 0.0032 * (now.celsius - 25));
    const double dark_amps = 9 / expm1(open_volts / thermal_volts);
    double volts = 0;
    for (int i = 0; i < SOLAR_SUBSTRINGS; i++) {
        const double spare_amps = 9 * now.irradiance / 1000 * module->lit[i] * (1 + 0.0005 * (now.celsius - 25)) - amps;
        volts += spare_amps > 0 ? fmax(bypass_volts, thermal_volts * log1p(spare_amps / dark_amps) - 0.1 * amps)
                                : bypass_volts;
    }
    return volts;
}

/* The power at a voltage, without noise. The current is found by bisection. */
static inline double solar_watts(const solar_module *module, weather now, double volts) {
    double low = 0, high = 10;
    for (int i = 0; i < 20; i++) {
        const double amps = (low + high) / 2;
        if (solar_volts(module, now, amps) > volts)
            low = amps;
        else
            high = amps;
    }
    return volts * low;
}

/* The most power at any current, in steps of 20 mA. */
static inline double solar_most_watts(const solar_module *module, weather now) {
    double most = 0;
    for (int step = 1; step < 475; step++) most = fmax(most, 0.02 * step * solar_volts(module, now, 0.02 * step));
    return most;
}

#endif
