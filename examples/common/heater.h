/* A simulated heater block under PID control: two lags and a dead time, a drive from 0 to 1, and a sensor that reads
 * sixteenths of a degree. A trial is a step of 50 degrees, watched for 400 seconds. */
#ifndef COMMON_HEATER_H
#define COMMON_HEATER_H
#include "rng.h"

/* The settings: the gain a degree, and the integral and derivative times in seconds. Their scales are logarithmic. */
enum { HEATER_GAIN, HEATER_INTEGRAL_TIME, HEATER_DERIVATIVE_TIME, HEATER_SETTINGS };
static const double heater_lowest[HEATER_SETTINGS] = {0.005, 10, 0.3};
static const double heater_highest[HEATER_SETTINGS] = {1, 1000, 30};
static const double heater_safe[HEATER_SETTINGS] = {0.01, 200, 1}; /* keeps the limit on every unit */
#define HEATER_LIMIT 1.0                                           /* degrees of overshoot */

enum { HEATER_TICKS = 800, HEATER_LONGEST_DELAY = 16 };

typedef struct {
    double full_rise;             /* degrees at full drive */
    double block_lag, sensor_lag; /* seconds */
    int delay;                    /* ticks */
} heater;

typedef struct {
    double error;     /* the integral of its absolute value, in degree seconds */
    double overshoot; /* degrees */
} heater_response;

static inline heater heater_make(uint64_t seed) {
    rng random = {seed * 77 + 1};
    heater unit;
    unit.full_rise = rng_between(&random, 150, 250);
    unit.block_lag = rng_between(&random, 80, 140);
    unit.sensor_lag = rng_between(&random, 6, 14);
    unit.delay = (int)rng_between(&random, 6, 14);
    return unit;
}

/* The sensor has no noise if `noise` is null. */
static inline heater_response heater_trial(const heater *unit, const double *settings, rng *noise) {
    const double tick = 0.5, target = 50, derivative_time = settings[HEATER_DERIVATIVE_TIME];
    double drives[HEATER_LONGEST_DELAY] = {0};
    double block = 0, sensor = 0, integral = 0, slope = 0, last_seen = 0;
    heater_response response = {0, 0};
    for (int t = 0; t < HEATER_TICKS; t++) {
        const double seen = round(16 * (sensor + (noise ? 0.03 * rng_normal(noise) : 0))) / 16;
        const double error = target - seen;
        slope += ((seen - last_seen) / tick - slope) * tick / (tick + derivative_time / 8);
        last_seen = seen;
        const double wanted =
            settings[HEATER_GAIN] * (error + integral / settings[HEATER_INTEGRAL_TIME] - derivative_time * slope);
        const double drive = fmin(1, fmax(0, wanted));
        if (drive == wanted) integral += error * tick; /* no wind-up while the drive is saturated */
        drives[t % HEATER_LONGEST_DELAY] = drive;
        const double delayed = drives[(t + HEATER_LONGEST_DELAY - unit->delay) % HEATER_LONGEST_DELAY];
        block += (unit->full_rise * delayed - block) * tick / unit->block_lag;
        sensor += (block - sensor) * tick / unit->sensor_lag;
        response.error += fabs(error) * tick;
        response.overshoot = fmax(response.overshoot, -error);
    }
    return response;
}

#endif
