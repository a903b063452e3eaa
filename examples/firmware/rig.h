/* The example's hardware: a heater whose PID loop should be fast, and overshoot by at most a degree. */
#ifndef RIG_H
#define RIG_H
#include "bdc.h"

enum { RIG_GAIN, RIG_INTEGRAL_TIME, RIG_DERIVATIVE_TIME, RIG_SETTINGS };
enum { RIG_ERROR, RIG_OVERSHOOT, RIG_RESULTS };
enum { RIG_TRIALS = 40 };

/* A cautious study of the heater. It fills in `axes`, and points to them. */
bdc_config rig_config(bdc_axis axes[RIG_SETTINGS]);
/* Settings that are slow, but known to keep the limit. */
void rig_safe_settings(float *settings);
/* Steps the set point of the heater with this serial number. The results are in degree seconds, and degrees. */
void rig_trial(uint32_t serial, const float *settings, float *results);

#endif
