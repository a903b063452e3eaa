/* A simulated heater under PID control: two lags and a delay, with a drive that saturates. */
#ifndef PLANT_H
#define PLANT_H
#include "bdc.h"

enum { KP, KI, KD, GAINS };
extern const bdc_axis gain_axes[GAINS];

/* Steps the set point from 0 to 1, and gives the integral of time * |error| (ITAE) over 30 seconds.
 * Returns 0 if the overheating cut-out trips, which is a failed reading. */
int plant_step_response(const float *gains, float *itae);

#endif
